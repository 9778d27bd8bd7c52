"""Reactions from SymPy's beam solver, which shares nothing with Gearmark."""

from functools import cache

import sympy
from sympy.physics.continuum_mechanics.beam import Beam

_FORCE, _COUPLE = -1, -2  # the solver's orders of load


def beam_reactions(span, forces, couples=()):
    """Of supports at 0 and `span`, positive against a positive force. Loads are pairs of place and size.

    A load may lie beyond the span. A positive couple loads the far support.
    """
    loads = [(_FORCE, *force) for force in forces] + [(_COUPLE, at, -size) for at, size in couples]
    return [
        -sum(size * _of_a_unit_load(order)(span, at)[support] for order, at, size in loads)
        for support in (0, 1)
    ]


@cache
def _of_a_unit_load(order):
    span, at = sympy.symbols("span at", positive=True)
    supports = sympy.symbols("near far")
    beam = Beam(span + at + 1, 1, 1)
    beam.apply_load(supports[0], 0, _FORCE)
    beam.apply_load(supports[1], span, _FORCE)
    beam.apply_load(1, at, order)
    beam.solve_for_reaction_loads(*supports)
    return sympy.lambdify((span, at), [beam.reaction_loads[support] for support in supports])
