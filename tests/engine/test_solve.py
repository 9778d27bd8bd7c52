import math

import pytest

from gearmark.engine.explain import permitted_values
from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import solve
from support.courses import small_course

PLATE = """
steps.need.given = true
steps.width.choice.from = [10, 20]
steps.height.choice.from = [1, 2, 3]
steps.area.formula = "width * height"
steps.twice.formula = "2 * need"
checks.enough = { require = "area >= need", adjust = ["height", "width"] }
"""
TABLE = """
tables.t = { columns = ["x", "k"], rows = [[1, 10], [2, 20], [4, 30]] }
steps.x.given = true
steps.k.lookup = { from = "t.k", along = "x", at = "x", reading = "READING", beyond = "BEYOND" }
"""


def solved(folder, steps, name, value):
    setup = small_course(folder, steps, f"variant,{name}\n1,{value}\n")
    return solve(setup.course, setup.matrix)


def problems(solution):
    return [(gap.problem, gap.item, gap.fatal) for gap in find_gaps(solution).get(0, [])]


@pytest.mark.parametrize(("need", "width", "height"), [(5, 10, 1), (25, 10, 3), (35, 20, 2), (60, 20, 3)])
def test_the_key_takes_the_next_size_until_the_requirement_holds(tmp_path, need, width, height):
    solution = solved(tmp_path, PLATE, "need", need)
    assert (solution.row(0)["width"], solution.row(0)["height"]) == (width, height)
    assert problems(solution) == []


def test_where_no_choice_will_do_the_key_invents_nothing(tmp_path):
    solution = solved(tmp_path, PLATE, "need", 61)
    assert [name for name, value in solution.row(0).items() if math.isnan(value)] == [
        "width",
        "height",
        "area",
    ]
    assert problems(solution) == [("requirement_unmet", "enough", True)]


def test_a_range_is_moved_on_by_its_step(tmp_path):
    steps = "steps.g.given = true\nsteps.z.choice = { min = 17, max = 30, step = 1 }\n"
    steps += 'checks.c = { require = "z^2 > g", adjust = ["z"] }'
    assert solved(tmp_path, steps, "g", 400).row(0)["z"] == 21


def test_only_the_first_lacking_value_is_a_gap(tmp_path):
    steps = 'steps.g.given = true\nsteps.d.choice = { from = [1, 2], min = "g" }\nsteps.r.formula = "d / 2"'
    assert problems(solved(tmp_path, steps, "g", 3)) == [("no_catalogue_entry", "d", True)]


def test_a_step_that_does_not_apply_is_no_gap_but_reading_it_is(tmp_path):
    steps = 'steps.g.given = true\nsteps.a = { formula = "g", when = "g > 5" }\nsteps.b.formula = "a"'
    assert problems(solved(tmp_path, steps, "g", 3)) == [("not_computable", "b", True)]


@pytest.mark.parametrize(
    ("x", "reading", "beyond", "taken", "band"),
    [
        (2.5, "linear", "refuse", 22.5, (20, 30)),
        (2.5, "up", "refuse", 30, (20, 30)),
        (2.5, "nearest", "refuse", 20, (20, 30)),
        (2, "up", "refuse", 20, (20, 20)),
        (5, "linear", "last", 30, (30, 30)),
        (5, "linear", "extrapolate", 30, (30, 40)),
    ],
)
def test_reading_a_table(tmp_path, x, reading, beyond, taken, band):
    solution = solved(tmp_path, TABLE.replace("READING", reading).replace("BEYOND", beyond), "x", x)
    assert solution.row(0)["k"] == taken
    assert permitted_values(solution.course.steps["k"], solution.row(0)) == [band]
    assert problems(solution) == ([("off_table", "k", False)] if x > 4 else [])


def test_past_the_end_of_a_table_there_is_no_value_by_default(tmp_path):
    solution = solved(tmp_path, TABLE.replace("READING", "up").replace("BEYOND", "refuse"), "x", 5)
    assert problems(solution) == [("off_table", "k", True)]


def test_a_large_batch_gets_the_same_picks_as_single_rows(tmp_path):
    steps = "steps.a.given = true\nsteps.b.given = true\n"
    steps += 'steps.d.choice = { from = [2, 4, 6, 8], min = "a", max = "b" }'
    pairs = [(row % 7, row % 11) for row in range(1500)]
    table = "variant,a,b\n" + "".join(f"{row},{a},{b}\n" for row, (a, b) in enumerate(pairs))
    setup = small_course(tmp_path, steps, table)
    expected = [next((d for d in (2, 4, 6, 8) if a <= d <= b), math.nan) for a, b in pairs]
    assert solve(setup.course, setup.matrix).values["d"].tolist() == pytest.approx(expected, nan_ok=True)
