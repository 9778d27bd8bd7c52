"""The involute function and its inverse (ISO 21771; GOST 16532-70)."""

import numpy as np

from gearmark.formula.library import function
from gearmark.formula.values import Floats

# The first guess is within 0.4 % of the angle, and each step doubles the number of right digits.
_NEWTON_STEPS = 3


@function()
def inv(angle: Floats) -> Floats:
    """inv α = tan α − α: the polar angle, in radians, of the involute's point with pressure angle α (°).

    >>> round(float(inv(np.float64(20))), 6)
    0.014904
    """
    alpha = np.radians(angle)
    return np.tan(alpha) - alpha


@function()
def arcinv(value: Floats) -> Floats:
    """The angle between 0° and 90° whose involute is `value`. A negative value has none.

    Newton's method on t − atan t = value, where t = tan α; in t it converges for every value.

    >>> round(float(arcinv(np.float64(0.053751))), 3)
    30.0
    """
    with np.errstate(all="ignore"):
        target = np.where(value > 0, value, np.nan)
        small_angle = np.cbrt(3 * target)
        tangent = target + np.arctan(small_angle + 0.6 * target)
        for _ in range(_NEWTON_STEPS):
            tangent = tangent - (tangent - np.arctan(tangent) - target) * (1 + 1 / tangent**2)
        # Below this the subtraction above has lost its digits, and inv α = α³/3 is exact enough.
        alpha = np.where(target < 1e-15, small_angle, np.arctan(tangent))
    return np.where(value == 0, 0.0, np.degrees(alpha))
