"""An external spur pair of module 1, cut by the standard rack (GOST 13755-81) and meshing without backlash.

The geometry is that of GOST 16532-70. Shifts may be arrays of any shapes that broadcast; where a pair cannot
exist, the results are NaN, so call this under `np.errstate`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearmark.formula.library.involute import arcinv, inv
from gearmark.formula.values import Floats

_ALPHA = math.radians(20)
_INV_ALPHA = math.tan(_ALPHA) - _ALPHA
_DEDENDUM, _RACK_TIP_RADIUS = 1.25, 0.38
_FILLET_ITERATIONS = 25

# Fitted: with it, the line of equal root stress runs through the bending pairs of the published tables.
FRICTION = 0.08


@dataclass(frozen=True)
class Wheel:
    teeth: Floats | float
    shift: Floats
    tip_radius: Floats

    @cached_property
    def base_radius(self) -> Floats | float:
        return self.teeth / 2 * math.cos(_ALPHA)

    @cached_property
    def tip_curvature(self) -> Floats:
        """The profile's radius of curvature at the tip."""
        return np.sqrt(self.tip_radius**2 - self.base_radius**2)

    @cached_property
    def limit_curvature(self) -> Floats:
        """The same where the involute begins; negative on an undercut tooth."""
        return self.teeth / 2 * math.sin(_ALPHA) - (1 - self.shift) / math.sin(_ALPHA)

    @cached_property
    def tip_angle(self) -> Floats:
        return np.arctan(self.tip_curvature / self.base_radius)

    @cached_property
    def tip_half_angle(self) -> Floats:
        at_base = (math.pi / 2 + 2 * self.shift * math.tan(_ALPHA)) / self.teeth + _INV_ALPHA
        return at_base - self.tip_curvature / self.base_radius + self.tip_angle

    @property
    def tip_thickness(self) -> Floats:
        return 2 * self.tip_radius * self.tip_half_angle

    def root_stress(self, friction: float) -> Floats:
        """Bending less compression under a unit force at the tip. Friction towards the tip is positive."""
        thickness, root = self._critical_section()
        slope = self.tip_angle - self.tip_half_angle - math.atan(friction)
        arm = self.tip_radius * np.cos(self.tip_half_angle + slope) - root * np.cos(slope)
        return 6 * arm / thickness**2 - np.sin(slope) / thickness

    def _critical_section(self) -> tuple[Floats, Floats]:
        """Where tangents at 30° touch the fillets (ISO 6336-3): the chord, and its distance from the axis."""
        z, radius = self.teeth, _RACK_TIP_RADIUS
        e = math.pi / 4 - _DEDENDUM * math.tan(_ALPHA) - (1 - math.sin(_ALPHA)) * radius / math.cos(_ALPHA)
        g = radius - _DEDENDUM + self.shift
        h = 2 / z * (math.pi / 2 - e) - math.pi / 3
        theta = np.full_like(g, math.pi / 6)
        for _ in range(_FILLET_ITERATIONS):
            theta = 2 * g / z * np.tan(theta) - h
        offset = g / np.cos(theta) - radius
        chord = z * np.sin(math.pi / 3 - theta) + math.sqrt(3) * offset
        return chord, (z * np.cos(math.pi / 3 - theta) + offset) / 2


class Pair:
    """
    >>> pair = Pair(16, 28, np.float64(0.62), np.float64(0.64))
    >>> round(float(pair.contact_ratio), 2), round(float(pair.pinion.tip_thickness), 2)
    (1.21, 0.58)
    """

    def __init__(self, z1: Floats | float, z2: Floats | float, x1: Floats, x2: Floats) -> None:
        angle = np.radians(arcinv(2 * (x1 + x2) * math.tan(_ALPHA) / (z1 + z2) + inv(np.array(20.0))))
        distance = (z1 + z2) / 2 * math.cos(_ALPHA) / np.cos(angle)
        # Each tip clears the other wheel's root by the rack's own clearance.
        self.pinion = Wheel(z1, x1, distance - z2 / 2 + 1 - x2)
        self.wheel = Wheel(z2, x2, distance - z1 / 2 + 1 - x1)
        line_of_action = distance * np.sin(angle)
        self.lowest_contact = (
            line_of_action - self.wheel.tip_curvature,
            line_of_action - self.pinion.tip_curvature,
        )
        path = self.pinion.tip_curvature - self.lowest_contact[0]
        self.contact_ratio: Floats = path / (math.pi * math.cos(_ALPHA))

    def margins(self, thinnest_tip: float, least_contact_ratio: float) -> dict[str, Floats]:
        """Each is positive inside its limit of the blocking contour."""
        return {
            "contact_ratio": self.contact_ratio - least_contact_ratio,
            "undercut_1": self.pinion.limit_curvature,
            "undercut_2": self.wheel.limit_curvature,
            "pointing_1": self.pinion.tip_thickness - thinnest_tip,
            "pointing_2": self.wheel.tip_thickness - thinnest_tip,
            "interference_1": self.lowest_contact[0] - self.pinion.limit_curvature,
            "interference_2": self.lowest_contact[1] - self.wheel.limit_curvature,
        }

    def sliding_imbalance(self) -> Floats:
        """Zero where both roots have the same specific sliding."""
        ratio = self.wheel.teeth / self.pinion.teeth
        at_pinion = self.wheel.tip_curvature / self.lowest_contact[0] / ratio
        at_wheel = self.pinion.tip_curvature / self.lowest_contact[1] * ratio
        return np.log(at_pinion / at_wheel)

    def bending_imbalance(self) -> Floats:
        """Zero where both roots have the same stress. The pinion drives, so friction loads it more."""
        return np.log(self.pinion.root_stress(FRICTION) / self.wheel.root_stress(-FRICTION))
