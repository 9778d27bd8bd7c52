"""Reactions from anaStruct, a finite-element solver that shares nothing with Gearmark."""

from anastruct import SystemElements


def beam_reactions(span, loads):
    """Of supports at 0 and `span`, positive against a positive load. `loads`: pairs of position and force.

    A load may lie beyond the span. The loads must not sum to zero, since their sum fixes the solver's sign.
    """
    beam = SystemElements()
    points = sorted({0, span, *(position for position, _ in loads)})
    beam.add_sequential_elements([[position, 0] for position in points])
    supports = [points.index(position) + 1 for position in (0, span)]
    beam.add_support_hinged(supports[0])
    beam.add_support_roll(supports[1])
    for position, force in loads:
        beam.point_load(points.index(position) + 1, Fy=force)
    beam.solve()
    reactions = [beam.get_node_results_system(node)["Fy"] for node in supports]
    direction = round(sum(force for _, force in loads) / sum(reactions))
    return [reaction * direction for reaction in reactions]
