"""Whole columns of values as CSV cells: each distinct value is formatted once."""

import numpy as np
from numpy.typing import NDArray

from gearmark.formula.values import Floats, decode
from gearmark.publish.csvfile import csv_cell

Cells = NDArray[np.object_]


def value_cells(values: Floats, is_text: bool) -> Cells:
    """Numbers at full precision, text decoded, and nothing for NaN."""
    distinct, positions = np.unique(values + 0.0, return_inverse=True)  # -0.0 + 0.0 is 0
    if is_text:
        texts = [csv_cell(decode(code, is_text)) for code in distinct.tolist()]
    else:
        texts = [text.removesuffix(".0") for text in map(repr, distinct.tolist())]
    cells = np.array(texts, dtype=object)
    cells[~np.isfinite(distinct)] = ""
    return cells[positions]
