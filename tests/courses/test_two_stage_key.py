"""The key of all 16,170 assignments."""

from collections import Counter
from math import cos, radians, sin
from pathlib import Path

import numpy as np
import pytest

from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from gearmark.formula.values import decode
from support.beams import beam_reactions
from support.marking import built_in
from support.solvers.two_stage import scheme

OTHER_SETTINGS = {"unnamed_drive": "open_gear", "unnamed_teeth": "spur", "bevel_teeth": "spiral"}


@pytest.fixture(scope="module")
def key():
    setup = built_in("two-stage-drive")
    return solve(setup.course, setup.matrix)


def assert_complete(key):
    for name, values in key.values.items():
        assert np.isfinite(values[key.applies[name]]).all(), name
    for check in key.course.checks.values():
        if check.kind == "requirement":
            assert (check.holds(key.values) == 1)[key.applies[check.id]].all(), check.id


def test_every_assignment_has_a_whole_design_that_meets_every_requirement(key):
    assert len(key.ids) == 49 * 30 * 11
    assert_complete(key)


def test_so_has_every_scheme_and_row_with_the_other_teeth_and_open_drive():
    setup = built_in("two-stage-drive")
    ids = [name for name in setup.matrix.ids if name.endswith("-1")]
    assert_complete(solve(setup.course, setup.matrix.assignments(ids, [OTHER_SETTINGS] * len(ids))))


def test_assumptions_touch_the_assignments_that_the_data_say(key):
    counts = Counter(gap.item or gap.problem for gaps in find_gaps(key).values() for gap in gaps)
    assert counts["speed_up_drive"] == 2 * 49 * 11  # rows 8 and 10
    assert counts["hardness_misprint"] == 49 * 11  # row 19
    assert counts["low_worm_ratio"] == 11 * 6 * 11  # the rows with a ratio of 10 or 12
    assert counts["ratio_over_limit"] == 2 * 4 * 11  # the rows with 40 or 50


def test_the_table_of_schemes_agrees_with_a_second_reading_of_the_manual(key):
    layouts = {"internal": "coaxial_internal", "bevel": "bevel_first"}
    for number in range(1, 50):
        row = key.row(key.ids.index(f"{number}-1-1"))
        layout, stages, drive, _ = scheme(number)
        if layout == "worm":
            layout = "worm_first" if stages[0] == "worm" else "worm_second"
        teeth = [stage if stage in ("spur", "helical") else None for stage in stages]
        found = [decode(row[name], True) for name in ("layout", "fast_teeth", "slow_teeth", "open_drive")]
        assert found == [layouts.get(layout, layout), *teeth, drive]


def test_the_designs_could_be_built(key):
    values = key.values
    for stage in ("fast", "slow"):
        spur = key.applies[f"{stage}_a_w"] & ~key.applies[f"{stage}_beta"]
        assert values[f"{stage}_z_sum"][spur] == pytest.approx(values[f"{stage}_z_sum_calc"][spur])
        helix = values[f"{stage}_beta_act"][key.applies[f"{stage}_beta"]]
        assert helix.min() >= 8
    coaxial = np.array([20 <= int(name.split("-")[0]) <= 36 for name in key.ids])
    assert np.array_equal(values["fast_a_w"][coaxial], values["slow_a_w"][coaxial])
    assert np.abs(values["u_fast"] * values["u_slow"] / values["u"] - 1).max() <= 0.045
    assert np.nanmax(values["vee_z"]) <= 6


@pytest.mark.parametrize(
    ("variant", "shaft", "forces"),
    [
        ("2-1-1", "in", ("fast_F_t", "fast_F_r", "fast_d_w1")),
        ("37-3-5", "in", ("bevel_F_t", "bevel_F_r1", "bevel_d_m1")),
        ("46-2-3", "in", ("worm_F_t1", "worm_F_r", "worm_d1")),
        ("11-21-2", "out", ("slow_F_t", "slow_F_r", "slow_d_w2")),
        ("48-11-4", "out", ("worm_F_t2", "worm_F_r", "worm_d2")),
    ],
)
def test_reactions_of_the_end_shafts_agree_with_a_beam_solver(key, variant, shaft, forces):
    row = key.row(key.ids.index(variant))
    tangential, radial, diameter = (row[name] for name in forces)
    l1, l2, l3, pull, angle, thrust = (
        row[f"{shaft}_{name}"] for name in ("l1", "l2", "l3", "pull", "pull_angle", "thrust")
    )
    span, angle = l1 + l2, radians(angle)
    found = beam_reactions(
        span, [(l1, radial), (span + l3, pull * cos(angle))], [(l1, thrust * diameter / 2)]
    )
    found += beam_reactions(span, [(l1, tangential), (span + l3, pull * sin(angle))], [])
    assert [abs(row[f"{shaft}_R_{name}"]) for name in ("Ay", "By", "Ax", "Bx")] == pytest.approx(
        np.abs(found), rel=1e-4
    )


@pytest.mark.parametrize(("variant", "side"), [("11-2-1", 1), ("30-2-1", -1)])
def test_reactions_of_the_intermediate_shaft_agree_with_a_beam_solver(key, variant, side):
    """Meshes on opposite sides add their tangential forces and oppose their radial ones."""
    row = key.row(key.ids.index(variant))
    wheel, pinion = row["mid_l1"], row["mid_l1"] + row["mid_l2"]
    span = pinion + row["mid_l3"]
    couples = [
        (wheel, row["mid_wheel_thrust"] * row["fast_d_w2"] / 2),
        (pinion, -side * row["mid_pinion_thrust"] * row["slow_d_w1"] / 2),
    ]
    found = beam_reactions(span, [(wheel, row["fast_F_t"]), (pinion, side * row["slow_F_t"])], [])
    found += beam_reactions(span, [(wheel, row["fast_F_r"]), (pinion, -side * row["slow_F_r"])], couples)
    assert [abs(row[f"mid_R_{name}"]) for name in ("Ax", "Bx", "Ay", "By")] == pytest.approx(
        np.abs(found), rel=1e-4
    )


def test_the_course_page_names_every_recalled_figure(key):
    page = (Path(__file__).parents[2] / "docs/courses/two-stage-drive.md").read_text(encoding="utf-8")
    recalled = {name for step in key.course.steps.values() for name in step.doubted}
    assert [name for name in sorted(recalled) if f"`{name}`" not in page] == []
