"""The three drawings of a spur pair."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from gearmark.engine.solve import solve
from gearmark.publish import figures
from gearmark.publish.figures.involute_mesh import DrawnWheel, Mesh
from gearmark.publish.figures.plot import level_lines
from support.browser import browser, open_page  # noqa: F401
from support.marking import built_in, submission
from support.publishing import publish_grades, report_of
from support.solvers import involute as plain

COURSE, VARIANT = "involute-mesh", "18-28-wear"
# Table 2.1 of the manual.
EXAMPLE = Mesh(
    (
        DrawnWheel(16, 80, 150.36 / 2, 188.91 / 2, 147.40 / 2, 20.21),
        DrawnWheel(28, 140, 263.13 / 2, 309.31 / 2, 267.80 / 2, 20.36),
    ),
    230.85,
)


@pytest.fixture(scope="module")
def key():
    setup = built_in(COURSE)
    return solve(setup.course, setup.matrix.assignments([VARIANT])).row(0)


def panels(name, lang="en", **views):
    figure = next(figure for figure in built_in(COURSE).course.figures if figure.id == name)
    drawing = figures.draw(figure, views, lang)
    return [svg for _, svg in drawing.panels] if drawing else []


def distance_to(point, line):
    start, along = line[:-1], np.diff(line, axis=0)
    share = np.clip(((point - start) * along).sum(axis=1) / ((along**2).sum(axis=1) + 1e-30), 0, 1)
    return np.hypot(*(start + share[:, None] * along - point).T).min()


def encloses(path, point):
    corners = np.array(re.findall(r"-?[\d.]+", path), dtype=float).reshape(-1, 2) - point
    turns = np.diff(np.unwrap(np.arctan2(*np.vstack([corners, corners[:1]]).T)))
    return abs(turns.sum()) > math.pi


def test_the_teeth_have_the_printed_thicknesses():
    for wheel, printed in zip(EXAMPLE.wheels, [(21.23, 17.70, 5.83), (23.05, 15.22, 7.17)], strict=True):
        radii = np.array([wheel.base, EXAMPLE.working(wheel), wheel.tip])
        assert 2 * radii * wheel.half_angle(radii) == pytest.approx(printed, abs=0.04)


def test_the_teeth_touch_on_both_lines_of_action_a_base_pitch_apart():
    """Only involutes do. Without backlash, the other flanks touch on the mirrored line."""
    stations, pitch = EXAMPLE.stations(), 29.52
    assert (stations["b"] - stations["a"]) / pitch == pytest.approx(1.21, abs=0.005)
    back = 17.70 * 150.36 / 167.89  # the pinion's working thickness, along the line
    touching = [*EXAMPLE.on_line(np.array([0.0])), *EXAMPLE.on_line(np.array([back, back - pitch])) * (-1, 1)]
    for index in (0, 1):
        assert max(distance_to(point, EXAMPLE.teeth(index, 60)) for point in touching) < 0.05


def test_level_lines_close_round_a_hill_and_stay_open_on_a_slope():
    x = y = np.linspace(-2, 2, 41)
    (circle,) = level_lines(x, y, 1.03 - np.hypot(x[:, None], y))
    assert np.hypot(*circle.T) == pytest.approx(1.03, abs=0.002)
    assert (circle[0] == circle[-1]).all()
    (line,) = level_lines(x, y, x[:, None] - 0.5 * y - 0.01)
    assert sorted(line[[0, -1], 1]) == [-2, 2]


@pytest.mark.parametrize(
    ("x1", "x2", "in_contour", "in_zone"),
    [(0.63, 0.72, True, True), (0.3, 0.3, True, False), (0.9, 1.2, False, False)],
)
def test_the_point_is_drawn_where_it_belongs(key, x1, x2, in_contour, in_zone):
    svg = ElementTree.fromstring(panels("contour", own=key | {"x1": x1, "x2": x2}, right=key)[0])
    point = [float(svg.find("circle").get(axis)) for axis in ("cx", "cy")]
    outlines = [svg.find(f"path[@class='{style}']").get("d") for style in ("area", "load")]
    assert [encloses(outline, point) for outline in outlines] == [in_contour, in_zone]


@pytest.mark.parametrize(("name", "slip"), [("teeth", {"d_a1": 216.0}), ("sliding", {"theta12_3": 0.4})])
def test_the_right_shape_shows_through_a_wrong_one_only(key, name, slip):
    assert 'class="ghost"' in panels(name, own=key | slip, right=key)[0]
    assert 'class="ghost"' not in panels(name, own=key | slip)[0]
    rounded = {quantity: float(f"{value:.3g}") for quantity, value in key.items()}
    assert 'class="ghost"' not in panels(name, own=rounded, right=key)[0]


def test_the_optimum_is_not_shown_without_the_right_values(key):
    assert "near the optimum" in panels("contour", key=key)[0]
    assert 'class="hatch"' not in panels("contour", own=key)[0]


@pytest.mark.parametrize("value", [0.0, -5.0, 1e-30, 1e7, 1e100, math.nan])
def test_absurd_values_give_a_sound_picture_or_none(key, value):
    for figure in built_in(COURSE).course.figures:
        read = {name for item in figure.items for part in item.values.values() for name in part.names}
        for name in sorted(
            read - {"criterion"} - {f"theta{side}_{k}" for side in (12, 21) for k in range(2, 10)}
        ):
            *_, right = drawn = panels(figure.id, "uk", own=key | {name: value}, right=key)
            assert right
            for svg in filter(None, drawn):
                ElementTree.fromstring(svg)
                assert not re.search("nan|inf", svg) and len(svg) < 20_000, name


def test_a_students_page_draws_all_three_unless_answers_are_hidden(tmp_path, open_page):  # noqa: F811
    work = submission(VARIANT, plain.exact(18, 28, -0.3, 0.3), "01")
    report = report_of([work], built_in(COURSE))
    (shown,) = (publish_grades(tmp_path / "shown", report, "uk") / "students").glob("*.html")
    page = open_page(shown)
    assert page.locator("figure").count() == 3
    spilled = """[...document.querySelectorAll("figure text")].filter(text => {
        const box = text.getBBox();
        return box.x < -1 || box.x + box.width > 361;
    }).map(text => text.textContent)"""
    assert page.evaluate(spilled) == []
    (hidden,) = (publish_grades(tmp_path / "hidden", report, "uk", hide_answers=True) / "students").glob(
        "*.html"
    )
    assert "x₁ = 0,63" in shown.read_text(encoding="utf-8")
    assert not re.search("0,63|допустима зона", hidden.read_text(encoding="utf-8"))
