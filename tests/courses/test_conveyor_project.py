"""The real student's project, graded from the shipped table. Expected values were recomputed separately."""

import csv
from pathlib import Path

import pytest

from gearmark.jobs.grade import Inputs, Presentation, grade_group
from support.marking import built_in, finding, grounds, mark_one, with_verdict

TABLE = Path(__file__).parents[2] / "examples" / "conveyor-drive" / "project.csv"
REACTIONS = ["R_Ay", "R_By", "R_Ax", "R_Bx", "M_y_left", "M_y_right", "M_By", "M_x"]


def rows_of(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return {row["quantity"]: row for row in csv.DictReader(stream)}


def printed():
    return built_in("conveyor-drive").course.examples[0].values


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    out = tmp_path_factory.mktemp("project")
    grade_group(built_in("conveyor-drive"), Inputs([TABLE]), out, Presentation(csv_only=True))
    return rows_of(out / "findings.csv")


@pytest.fixture(scope="module")
def result():
    return mark_one(built_in("conveyor-drive"), "55", printed())


def test_the_shipped_table_is_the_courses_example(findings):
    assert list(rows_of(TABLE)) == list(printed())
    for name, value in printed().items():
        submitted = findings[name]["submitted"]
        assert (submitted if isinstance(value, str) else float(submitted)) == value


@pytest.mark.parametrize(
    ("quantity", "right"),
    [
        ("K_z", 1.667),
        ("F_chain", 5487),
        ("d_section", 30),
        ("R_A", 1689.1),
        ("R_B", 4440.7),
        ("d2", 235.86),
        ("thrust_to_C0", 0.00846),
        ("psi_bd", 1.2),
        ("F_t", 1455.1),
        ("slip", 3),
        ("z_v1", 32.37),
        ("z_v2", 161.8),
    ],
)
def test_a_miscalculated_value_is_wrong(result, quantity, right):
    found = finding(result, quantity)
    assert (found.verdict, found.expected) == ("wrong", pytest.approx(right, rel=5e-4))


@pytest.mark.parametrize(("quantity", "least"), [("d_end1", 22.5), ("d_end2", 38.1), ("a_w", 127.4)])
def test_a_size_below_the_required_one_is_wrong(result, quantity, least):
    found = finding(result, quantity)
    assert (found.verdict, found.cause) == ("wrong", "not_permitted")
    assert finding(result, f"{quantity}_calc").expected == pytest.approx(least, abs=0.06)


def test_nothing_else_is_wrong_and_nothing_is_left_unchecked(result):
    assert set(with_verdict(result, "wrong")) == set(built_in("conveyor-drive").course.examples[0].wrong)
    assert with_verdict(result, "unchecked", "unreadable") == []


@pytest.mark.parametrize("quantity", [*REACTIONS, "F_sprocket", "F_r", "F_a", "P_design", "F_E", "L_h"])
def test_what_follows_from_the_students_own_numbers_is_not_blamed(result, quantity):
    found = finding(result, quantity)
    assert (found.verdict, found.points) == ("carried", found.weight)


def test_the_chain_passes_only_because_of_the_tooth_factor(result):
    found = finding(result, "chain_lasts")
    assert (found.cause, found.roots) == ("passes_by_slip", ("K_z",))
    assert result.right["P_strand"] == pytest.approx(5.81, rel=5e-3)


def test_the_bearing_passes_only_because_of_the_chain_pull(result):
    found = finding(result, "life_reached")
    assert (found.cause, found.roots) == ("passes_by_slip", ("F_chain",))
    assert ("unsafe", "life_reached") in grounds(result)


def test_the_shaft_passes_only_because_of_the_pull_and_the_larger_journal(result):
    found = finding(result, "fatigue_safe")
    assert found.cause == "passes_by_slip"
    assert set(found.roots) == {"F_chain", "d_section"}


def test_with_the_true_pull_the_45_mm_shaft_and_its_bearing_fail():
    values = {name: value for name, value in printed().items() if name not in REACTIONS}
    for name in ("F_chain", "F_sprocket", "R_A", "R_B", "thrust_to_radial", "F_E", "L_h", "d2"):
        del values[name]
    own = mark_one(built_in("conveyor-drive"), "55", values).own
    assert [own["R_B"], own["n_safety"], own["L_h"]] == pytest.approx([11067, 1.05, 3167], rel=5e-3)


@pytest.mark.parametrize(
    ("quantity", "cause"),
    [
        ("K_z", "wrong_formula"),
        ("psi_bd", "wrong_formula"),
        ("slip", "wrong_formula"),
        ("F_t", "wrong_input"),
        ("thrust_to_C0", "power_of_ten"),
        ("R_A", "swapped"),
        ("R_B", "swapped"),
        ("delta_H", "wrong_table_row"),
        ("delta_F", "wrong_table_row"),
        ("d2", "digit_slip"),
    ],
)
def test_a_known_mistake_gets_its_cause(findings, quantity, cause):
    assert findings[quantity]["cause"] == cause
