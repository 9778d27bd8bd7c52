"""How values are held: one float64 per row, NaN for "there is none".

Text (a steel, a bearing's number) is held as a code, so that it travels through the same arrays. Truth is
1 or 0, and NaN where a condition reads a value that does not exist.
"""

import hashlib
import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Indices = NDArray[np.intp]
Value = float | str

# Far above float noise, far below anything a person writes: 2.2 * 25 is 55, and 1.01 is within 1.00 ± 0.01.
NOISE = 1e-9

_texts: dict[float, str] = {}


def encode(value: Value) -> float:
    """A number as it is, a text as its code. The code is the same in every process."""
    if not isinstance(value, str):
        return float(value)
    code = float(int.from_bytes(hashlib.blake2b(value.encode(errors="replace"), digest_size=6).digest()))
    _texts[code] = value
    return code


def decode(number: float, is_text: bool) -> Value | None:
    if not math.isfinite(number):
        return None
    return _texts.get(number) if is_text else float(number)


def slack(values: Floats) -> Floats:
    """The distance within which two floats count as the same number."""
    return NOISE * np.abs(values)
