"""The involute mesh accuses nobody for what its manual prints, nor by a limit of ours."""

from math import floor

import pytest

from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from support.marking import accusations, built_in, finding, mark_all, mark_one, with_verdict
from support.pencil import CAREFUL_STUDENTS
from support.solvers import involute as plain

COURSE = "involute-mesh"


def teeth(variant):
    return [int(count) for count in variant.split("-")[:2]]


def worked(variant, x1, x2):
    return plain.exact(*teeth(variant), x1, x2)


def marked(variant, values):
    return mark_one(built_in(COURSE), variant, values)


FAULTY = [variant for variant, pair in plain.PRINTED.items() if plain.failed_checks(worked(variant, *pair))]


def test_each_variant_with_a_faulty_pair_has_a_caveat():
    setup = built_in(COURSE)
    solution = solve(setup.course, setup.matrix)
    assert len(FAULTY) == 9
    assert {solution.ids[row] for row in find_gaps(solution)} == set(FAULTY)


@pytest.mark.parametrize("tip", [0.25, 0.3])
@pytest.mark.parametrize("habit", ["carries three figures", "writes three figures, carries all"])
def test_no_printed_pair_is_an_error_or_fails_a_requirement(habit, tip):
    works = [
        (variant, plain.calculate(CAREFUL_STUDENTS[habit](None), *teeth(variant), 10, *pair))
        for variant, pair in plain.PRINTED.items()
    ]
    results = mark_all(built_in(COURSE, tip_min=tip), works)
    assert accusations(results) == []
    assert {variant for variant, *_ in accusations(results, ("unchecked",))} <= set(FAULTY)


@pytest.mark.parametrize("variant", ["12-12-bending", "22-42-bending", "28-42-contact", "28-50-wear"])
def test_the_instructor_decides_on_a_pair_that_is_plainly_misprinted(variant):
    shift = finding(marked(variant, worked(variant, *plain.PRINTED[variant])), "x2")
    assert (shift.verdict, shift.cause) == ("unchecked", "as_printed")


@pytest.mark.parametrize("variant", FAULTY)
def test_a_slip_after_a_faulty_pair_is_the_only_error_and_fails_no_requirement(variant):
    result = marked(variant, worked(variant, *plain.PRINTED[variant]) | {"p": 35})
    assert with_verdict(result, "wrong", "carried") == ["p"]


@pytest.mark.parametrize(
    ("variant", "x1", "x2", "wrong", "fails"),
    [
        ("12-22-wear", 1.2, 0.4, ["x1"], "no_pointing1"),
        ("12-15-bending", 0, 0, ["x1", "x2"], "no_undercut1"),
        ("18-28-wear", 1.3, 1.5, ["x1", "x2"], "contact_continuous"),
        ("12-12-bending", 0.47, 0.1, ["x2"], "no_undercut2"),  # not the printed pair, though its x1
    ],
)
def test_an_unsound_pair_of_ones_own_fails_its_requirement(variant, x1, x2, wrong, fails):
    result = marked(variant, worked(variant, x1, x2))
    assert with_verdict(result, "wrong") == wrong
    assert finding(result, fails).cause == "requirement_unmet"
    assert result.standing.status == "rework"


@pytest.mark.parametrize(
    ("variant", "x1", "x2"),
    [("18-34-wear", 0.45, 0.3), ("18-34-contact", 0.5, 0.9), ("18-34-bending", 0.67, 0.3)],
)
def test_a_sound_pair_past_our_leeway_goes_to_the_instructor(variant, x1, x2):
    assert with_verdict(marked(variant, worked(variant, x1, x2)), "wrong", "unchecked") == ["criterion_met"]


@pytest.mark.parametrize(
    "written", [lambda value: round(value, 2), lambda value: floor(round(100 * value, 9)) / 100]
)
def test_sliding_by_the_misprinted_formulas_is_right_and_reported(written):
    works = []
    for variant in plain.VARIANTS[2::3]:
        z1, z2 = teeth(variant)
        values = {f"theta12_{k}": written(1 - z1 * k / (z2 * (10 - k))) for k in range(1, 10)}
        values |= {f"theta21_{k}": written(1 - z2 * (10 - k) / (z1 * k)) for k in range(1, 10)}
        works.append((variant, values))
    results = mark_all(built_in(COURSE), works)
    assert accusations(results, ("wrong", "carried", "unchecked")) == []
    assert {finding(result, "theta21_1").cause for result in results} == {"as_printed"}


def test_sliding_by_neither_formula_is_wrong():
    assert with_verdict(marked("18-42-wear", {"theta12_1": 2.86, "theta21_1": 0.74}), "wrong") == [
        "theta12_1"
    ]


def test_a_tip_worked_with_a_misprinted_involute_is_not_an_error():
    values = worked("18-34-wear", 0.66, 0.85)
    # Appendix Д has 0.058809 at 31°, and 0.060335 is right at 31°05′.
    involute = 0.058809 + (0.060335 - 0.058809) * 12 * (values["alpha_a2"] - 31)
    assert 31 < values["alpha_a2"] < 31 + 1 / 24
    tip = finding(marked("18-34-wear", values | {"S_a2": values["d_a2"] * (values["A2"] - involute)}), "S_a2")
    assert (tip.verdict, tip.cause) == ("unchecked", "as_printed")


def test_nor_is_one_worked_with_the_nearest_entry():
    works = []
    for variant in sorted(set(plain.VARIANTS) - set(FAULTY)):
        values = worked(variant, *plain.PRINTED[variant])
        for i in "12":
            entry = plain.inv(round(12 * values[f"alpha_a{i}"]) / 12)
            values[f"S_a{i}"] = values[f"d_a{i}"] * (values[f"A{i}"] - entry)
        works.append((variant, values))
    assert accusations(mark_all(built_in(COURSE), works), ("wrong", "carried", "unchecked")) == []


def test_the_tip_angles_may_be_left_blank():
    values = worked("18-34-wear", 0.67, 0.82)
    del values["alpha_a1"], values["alpha_a2"]
    assert {found.verdict for found in marked("18-34-wear", values).findings} == {"correct"}


@pytest.mark.parametrize(("ratio", "verdict"), [(1.2, "correct"), (1.3, "wrong")])
def test_a_contact_ratio_may_be_rounded_to_two_figures(ratio, verdict):
    values = worked("18-34-wear", 0.67, 0.82) | {"eps_alpha": ratio}
    assert finding(marked("18-34-wear", values), "eps_alpha").verdict == verdict


def test_all_that_the_checks_and_diagrams_need_is_required():
    course = built_in(COURSE).course
    assert set(course.required_sections) == set(course.sections) - {"task", "checks"}
    judged = {
        name for check in course.checks.values() if check.kind == "requirement" for name in check.inputs
    }
    assert {name for name in judged if course.steps[name].ask} <= set(course.main_results)
