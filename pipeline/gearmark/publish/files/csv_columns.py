"""Whole columns of values as CSV cells: each distinct value is formatted once."""

from collections.abc import Iterable
from itertools import starmap

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from gearmark.formula.values import Floats, Indices, decode
from gearmark.publish.files.csv_text import csv_cell

Cells = NDArray[np.object_]

# Neighbouring columns are joined in advance while their values make no more combinations than this.
_MOST_COMBINATIONS = 600


def value_cells(values: Floats, is_text: bool) -> Cells:
    """Numbers at full precision, text decoded, and nothing for NaN."""
    texts, positions = _distinct(values, is_text)
    return np.array(texts, dtype=object)[positions]


def joined_columns(columns: Iterable[tuple[Floats, bool]]) -> list[list[bytes]]:
    """The same cells, encoded and in fewer columns: a row costs by the piece, and most columns vary little.

    >>> joined_columns([(np.array([1.0, 2.5, 1.0]), False), (np.array([7.0, 7.0, np.nan]), False)])
    [[b'1,7', b'2.5,7', b'1,']]
    """
    joined: list[tuple[list[str], Indices]] = []
    for texts, positions in starmap(_distinct, columns):
        if joined and len(joined[-1][0]) * len(texts) <= _MOST_COMBINATIONS:
            before, earlier = joined.pop()
            joined.append(
                ([f"{left},{right}" for left in before for right in texts], earlier * len(texts) + positions)
            )
        else:
            joined.append((texts, positions))
    return [np.array(encoded(texts), dtype=object)[positions].tolist() for texts, positions in joined]


def encoded(cells: Iterable[str]) -> list[bytes]:
    return [cell.encode(errors="replace") for cell in cells]


def _distinct(values: Floats, is_text: bool) -> tuple[list[str], Indices]:
    """The cells that occur, and which of them each value takes."""
    distinct, positions = np.unique(values + 0.0, return_inverse=True)  # -0.0 + 0.0 is 0
    if is_text:
        return [csv_cell(decode(code, is_text)) for code in distinct.tolist()], positions
    # Several times quicker than repr, and as short.
    numbers = to_json(distinct.tolist(), inf_nan_mode="null")[1:-1].decode() + ","
    return numbers.replace("null", "").replace(".0,", ",").split(",")[: len(distinct)], positions
