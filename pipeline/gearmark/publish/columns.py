"""Whole columns of values as CSV cells: each distinct value is formatted once."""

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from gearmark.formula.values import Floats, decode
from gearmark.publish.csvfile import csv_cell

Cells = NDArray[np.object_]


def value_cells(values: Floats, is_text: bool) -> Cells:
    """Numbers at full precision, text decoded, and nothing for NaN."""
    distinct, positions = np.unique(values + 0.0, return_inverse=True)  # -0.0 + 0.0 is 0
    if is_text:
        texts = [csv_cell(decode(code, is_text)) for code in distinct.tolist()]
    else:
        # Several times quicker than repr, and as short.
        texts = (
            (to_json(distinct.tolist())[1:-1].decode() + ",").replace(".0,", ",").split(",")[: len(distinct)]
        )
    cells = np.array(texts, dtype=object)
    cells[~np.isfinite(distinct)] = ""
    return cells[positions]
