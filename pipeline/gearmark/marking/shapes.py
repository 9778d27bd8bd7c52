"""The arrays that marking works on. Each type says what its axes are."""

from typing import TypeVar

import numpy as np

T = TypeVar("T", bound=np.generic)

ByStudent = np.ndarray[tuple[int], np.dtype[T]]
ByItemAndStudent = np.ndarray[tuple[int, int], np.dtype[T]]  # an item is a step or a check

VerdictCode = np.int8  # see `results.CODE`
CauseText = np.object_
ErrorSet = np.object_  # wrong values, as a Python int with a bit per item
