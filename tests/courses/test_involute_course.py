"""The key, the manual's examples and the choice of profile shifts."""

import random

import pytest

from gearmark.diagnosis.diagnose import diagnose
from gearmark.engine.explain import permitted_values
from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from gearmark.intake.tables.headers import Headers
from gearmark.jobs.setup import set_up
from gearmark.marking.run import mark
from support.marking import (
    accusations,
    built_in,
    finding,
    mark_all,
    mark_one,
    scored,
    submission,
    with_verdict,
)
from support.pencil import Pencil
from support.solvers import involute as plain

COURSE = "involute-mesh"
OWN_VARIANTS = """variant,z1,z2,m,criterion
note,16,28,10,wear_at_1.2
summary,12,17,10,any
small,9,31,1.5,bending
large,35,90,6,any
fast,40,14,4,contact
ratio,10,12,5,wear_at_1.2
none,9,9,10,wear
half,16.5,28,10,wear
"""


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    table = tmp_path_factory.mktemp("involute") / "variants.csv"
    table.write_text(OWN_VARIANTS, encoding="utf-8")
    return set_up(COURSE, variants=table)


def keys(setup):
    solution = solve(setup.course, setup.matrix)
    gaps = {solution.ids[row]: [gap.problem for gap in found] for row, found in find_gaps(solution).items()}
    return {variant: solution.row(row) for row, variant in enumerate(solution.ids)}, gaps


def wrong_with(variant, x1, x2, **settings):
    z1, z2 = map(int, variant.split("-")[:2])
    return with_verdict(mark_one(built_in(COURSE, **settings), variant, plain.exact(z1, z2, x1, x2)), "wrong")


def test_every_key_agrees_with_a_separate_calculation_and_passes_the_manuals_checks(own):
    every = keys(built_in(COURSE))[0]
    assert sorted(every) == sorted(plain.VARIANTS)
    every |= {variant: key for variant, key in keys(own)[0].items() if variant != "none"}
    for variant, key in every.items():
        values = plain.exact(*(key[name] for name in ("z1", "z2", "x1", "x2", "m")))
        assert {name: key[name] for name in values} == pytest.approx(values, abs=1e-6), variant
        assert plain.failed_checks(values, key["m"]) == [], variant


def test_the_key_takes_the_printed_pair_unless_a_check_fails_and_then_says_which():
    every, gaps = keys(built_in(COURSE))
    faults = {}
    for variant, key in every.items():
        failed = plain.failed_checks(plain.exact(key["z1"], key["z2"], *plain.PRINTED[variant]))
        assert ((key["x1"], key["x2"]) == plain.PRINTED[variant]) == (not failed), variant
        if failed:
            faults[variant] = [f"shift_pair_{failed[0]}"]
    assert len(faults) == 9
    assert gaps == faults


def test_own_variants_get_a_remark_where_they_are_unsound(own):
    assert keys(own)[1] == {
        "ratio": ["contact_ratio_out_of_reach"],
        "none": ["empty_range"],
        "half": ["teeth_not_whole"],
    }


def test_a_student_is_not_blamed_for_teeth_that_make_no_sound_pair(own):
    result = mark_one(own, "none", plain.exact(9, 9, 0.45, 0.45))
    assert with_verdict(result, "wrong") == []
    assert finding(result, "x1").cause == "no_valid_design"


def test_both_tables_of_the_manual_are_right_throughout(own):
    assert len(own.course.examples) == 2
    for example in own.course.examples:
        assert set(with_verdict(mark_one(own, example.id, example.values), "correct")) >= set(example.values)


def test_the_other_wheel_shift_that_the_manual_prints_for_its_example_is_permitted(own):
    assert accusations([mark_one(own, "note", plain.exact(16, 28, 0.62, 0.68))]) == []


@pytest.mark.parametrize(
    ("variant", "x1", "x2", "wrong"),
    [
        ("18-34-wear", 0.67, 0.82, []),
        ("18-34-wear", 0.675, 0.825, []),
        ("18-34-wear", 0.81, 1.12, []),  # equal sliding at the contour's edge
        ("18-34-contact", 0.49, 1.50, []),  # where a line at 45° touches it
        ("18-34-bending", 0.30, 1.30, ["x1", "x2"]),  # the pair for another criterion
        ("18-34-contact", 0.40, 0.60, ["x2"]),  # sound, but far from the optimum
        ("18-34-contact", 0.60, 1.60, ["x2"]),  # too small a contact ratio
        ("12-28-contact", 0.29, 0.90, ["x1"]),  # undercut
        ("12-12-bending", 0.47, 0.20, ["x2"]),  # beside faulty pairs of appendix Е
        ("22-42-bending", 1.15, 1.38, ["x2"]),
        ("28-42-contact", 0.72, 2.30, ["x2"]),
    ],
)
def test_a_pair_that_is_not_permitted_is_wrong_and_nothing_after_it(variant, x1, x2, wrong):
    assert wrong_with(variant, x1, x2) == wrong


def test_a_tip_between_the_manuals_two_limits_is_accepted_unless_the_instructor_says_otherwise():
    assert wrong_with("12-34-bending", 0.75, 0.22) == []
    assert len(wrong_with("12-34-bending", 0.75, 0.22, tip_min=0.3)) == 1


def test_the_instructor_may_widen_the_zone():
    assert wrong_with("18-34-contact", 0.40, 0.60, shift_leeway=0.7) == []


def test_a_pair_in_a_hollow_of_the_contour_fails_the_check_that_it_breaks():
    assert plain.failed_checks(plain.exact(28, 50, 0.7, -1.2)) == ["interference"]
    assert wrong_with("28-50-wear", 0.7, -1.2, criterion="any")[0].startswith("no_interference")


@pytest.mark.parametrize("omitted", [(), ("x1",), ("x2",), ("x1", "x2", "x_sum")])
def test_the_very_edges_of_a_zone_are_permitted_with_or_without_the_shifts_written(own, omitted):
    rng, works, steps = random.Random(6), [], own.course.steps
    for variant, key in keys(own)[0].items():
        for first, last in permitted_values(steps["x1"], key):
            for x1 in (first, last, round(rng.uniform(first, last), 2)):
                for x2 in permitted_values(steps["x2"], key | {"x1": x1})[0]:
                    values = plain.calculate(Pencil(), key["z1"], key["z2"], key["m"], x1, x2)
                    works.append((variant, {name: values[name] for name in values.keys() - omitted}))
    assert len(works) == 42
    assert accusations(mark_all(own, works)) == []


@pytest.mark.parametrize(
    ("variant", "changed", "cause"),
    [
        ("18-28-wear", {"d_a2": 280 + 20 * 1.72}, "tip_not_shortened"),
        ("18-28-wear", {"d_f1": 180 - 20 * 1.88}, "shift_reversed"),
        ("18-28-wear", {"a_w": 230}, "shifts_ignored"),
    ],
)
def test_a_known_mistake_is_named(variant, changed, cause):
    setup = built_in(COURSE)
    work = submission(variant, plain.work(variant, Pencil()) | changed)
    marks = mark(setup.course, setup.rules, setup.matrix, [work])
    marks = diagnose(marks, setup.matrix)
    wrong = [(found.quantity, found.cause) for found in scored(marks, 0).findings if found.verdict == "wrong"]
    assert wrong == [(*changed, cause)]


def test_russian_headers_tell_the_pinion_from_the_wheel():
    headers = Headers(built_in("involute-mesh").course)
    found = [headers.find(f"Делительный диаметр {gear}").step.id for gear in ("шестерни", "колеса")]
    assert found == ["d1", "d2"]
