"""The kinematic diagram."""

from itertools import combinations

import pytest

from gearmark.engine.solve import solve
from gearmark.publish import figures
from gearmark.publish.figures import Item, View, kinematic
from gearmark.publish.figures.drive_plan import Plan, bounds
from support.marking import built_in


def part(kind, label="", group="", **flags):
    return Item(kind, label, group, flags)


def drive(first, second):
    return Plan([part("motor", "m"), part("coupling", "c"), first, second, part("output", "o")])


def shafts(plan):
    """From the motor's to the output. They are drawn straight after the housing."""
    return [stroke.points for stroke in plan.strokes[1:4]]


GEARS = part("gears", "g", "reducer")


@pytest.mark.parametrize("flag", ["coaxial", "internal"])
def test_a_coaxial_output_is_in_line_with_the_input_and_apart_from_it(flag):
    (_, first_end), (middle, _), (last_start, _) = shafts(
        drive(GEARS, part("gears", "s", "reducer", **{flag: 1}))
    )
    assert first_end[1] == last_start[1] != middle[1]
    assert first_end[0] < last_start[0]


@pytest.mark.parametrize("kind", ["bevel", "worm"])
def test_a_bevel_or_a_worm_turns_the_shafts_by_a_right_angle(kind):
    lines = shafts(drive(part(kind, "f", "reducer"), GEARS))
    assert [start[0] == end[0] for start, end in lines] == [False, True, True]


def test_the_housing_holds_the_stages_and_nothing_else():
    plan = drive(GEARS, GEARS)
    (left, top), (right, bottom) = bounds(plan.strokes[0].points)
    assert [label for (x, y), label in plan.legend if left < x < right and top < y < bottom] == ["g", "g"]


def test_a_label_stays_text():
    [svg] = kinematic.draw([View("key", (part("motor", "<b>&"),))], "en")
    assert "1 — &lt;b&gt;&amp;" in svg


@pytest.mark.parametrize("items", [(), (part("shaft", "I"),)])
def test_no_parts_make_no_drawing(items):
    assert kinematic.draw([View("key", items)], "en") == [None]


def test_every_scheme_is_drawn_from_its_givens_with_marks_that_stand_apart(monkeypatch):
    setup, plans = built_in("two-stage-drive"), []
    figure = next(figure for figure in setup.course.figures if figure.kind == "kinematic")
    assert figures.reads_only_givens(setup.course, figure)
    monkeypatch.setattr(kinematic, "Plan", lambda items: plans.append(Plan(items)) or plans[-1])
    key = solve(setup.course, setup.matrix.assignments([f"{scheme}-1-1" for scheme in range(1, 50)]))
    pictures = [figures.draw(figure, {"key": key.row(row)}, "en").panels[0][1] for row in range(49)]
    assert "V-belt" in pictures[1] and "chain" not in pictures[1]
    assert "3 — worm stage" in pictures[45] and "4 — worm stage" in pictures[47]
    for plan in plans:
        assert len(plan.legend) == 6
        assert [name for _, name in plan.shaft_names] == ["I", "II", "III"]
        for (one, _), (other, _) in combinations(plan.legend + plan.shaft_names, 2):
            assert max(abs(one[0] - other[0]), abs(one[1] - other[1])) >= 12
