"""The involute and the blocking contour, against the manual's tables and a separate plain calculation."""

import random

import numpy as np
import pytest

from gearmark.formula.library import profile_shift as shift
from gearmark.formula.library.involute import arcinv, inv
from gearmark.formula.library.shift_zones import Aim, grid
from gearmark.formula.library.spur_pair import Pair
from support.solvers import involute as plain

SOUND = {variant: pair for variant, pair in plain.PRINTED.items() if variant not in plain.MENDED}


def task(variant):
    z1, z2, criterion = variant.split("-")
    return int(z1), int(z2), Aim[criterion.upper()]


def optimum(*arguments):
    return tuple(
        float(find(*np.array(arguments, dtype=float))) for find in (shift.pinion_shift, shift.wheel_shift)
    )


def permits(z1, z2, aim, x1, x2, tip=0.3):
    zone = np.array([z1, z2, aim, 0.1, tip])
    in_x1 = shift.pinion_shift_min(*zone) <= x1 <= shift.pinion_shift_max(*zone)
    return in_x1 and shift.wheel_shift_min(*zone, x1) <= x2 <= shift.wheel_shift_max(*zone, x1)


@pytest.mark.parametrize(
    ("angle", "printed"), [(5, 0.00022220), (14.5, 0.0055448), (30, 0.053751), (50, 0.31909)]
)
def test_the_involute_agrees_with_printed_tables(angle, printed):
    assert inv(np.float64(angle)) == pytest.approx(printed, rel=5e-5)
    assert arcinv(np.float64(printed)) == pytest.approx(angle, abs=1e-3)


def test_the_inverse_holds_at_every_angle_and_has_no_value_below_zero():
    angles = np.linspace(0, 89.9, 900)
    np.testing.assert_allclose(arcinv(inv(angles)), angles, atol=1e-8)
    assert np.isnan(arcinv(np.array([-0.01, np.nan]))).all()


def test_the_contour_is_where_the_manuals_checks_pass():
    rng, inside = random.Random(1), 0
    for z1, z2 in [(12, 12), (16, 28), (28, 50), (9, 40), (45, 17)]:
        points = grid(z1, z2)
        for _ in range(200):
            column, row = rng.randrange(len(points.x1)), rng.randrange(len(points.x2))
            if points.x1[column] + points.x2[row] > -0.02 * (z1 + z2):  # else the wheels cannot mesh at all
                values = plain.exact(z1, z2, points.x1[column], points.x2[row])
                sound = "eps_alpha" in values and not plain.failed_checks(values)
                assert points.inside(0.3)[column, row] == sound
                inside += sound
    assert inside > 200


@pytest.mark.parametrize("teeth", [(12, 12), (12, 50), (28, 50), (10, 100), (40, 80)])
def test_the_search_does_not_cut_the_contour_short(teeth):
    inside = grid(*teeth).inside(0.25)
    assert inside.any()
    assert not inside[[0, -1]].any() and not inside[:, [0, -1]].any()


def test_every_sound_printed_pair_lies_in_the_computed_zone():
    assert len(SOUND) == 81
    assert [variant for variant, pair in SOUND.items() if not permits(*task(variant), *pair)] == []


def test_the_optima_for_contact_and_wear_are_the_printed_ones():
    """The tables were read off graphs. Contact strength fixes only the sum: its limit runs at nearly 45°."""
    for variant, printed in SOUND.items():
        best = optimum(*task(variant))
        if variant.endswith("contact"):
            assert sum(best) == pytest.approx(sum(printed), abs=0.125), variant
        elif variant.endswith("wear"):
            assert best == pytest.approx(printed, abs=0.065), variant


def test_the_line_of_equal_bending_strength_runs_through_the_printed_pairs():
    moves, misses = np.arange(-0.3, 0.3, 0.005), []
    for variant, (x1, x2) in plain.PRINTED.items():
        if variant.endswith("bending") and x2 < 1:
            imbalance = Pair(*task(variant)[:2], x1 + moves, x2 - moves).bending_imbalance()
            misses.append(moves[np.abs(imbalance).argmin()])
    assert len(misses) == 29
    assert np.sqrt(np.mean(np.square(misses))) < 0.05 and np.abs(misses).max() < 0.125


def test_the_optimum_of_the_worked_example_has_equal_sliding_at_the_usual_ratio():
    values = plain.exact(16, 28, *optimum(16, 28, Aim.WEAR_AT_USUAL_RATIO))
    line = values["rho_p1"] + values["B2"]
    pinion = 1 - 16 / 28 * (line / values["rho_p1"] - 1)
    wheel = 1 - 28 / 16 * (line / values["rho_p2"] - 1)
    assert pinion == pytest.approx(wheel, abs=0.03)
    assert values["eps_alpha"] == pytest.approx(1.2, abs=0.005)


@pytest.mark.parametrize("teeth", [(9, 9), (4, 40), (20, 5000), (np.nan, 20)])
def test_teeth_that_make_no_sound_pair_have_no_shifts(teeth):
    assert np.isnan(optimum(*teeth, Aim.WEAR)).all()
    assert np.isnan(shift.pinion_shift_min(*np.array([*teeth, Aim.ANY, 0.1, 0.25])))


def test_rows_of_different_assignments_keep_their_places():
    z = np.array([[28.0, 22], [np.nan, 28]])
    found = shift.pinion_shift(z, z, np.float64(Aim.WEAR))
    np.testing.assert_allclose(found, [[0.85, 0.67], [np.nan, 0.85]], atol=0.011)
