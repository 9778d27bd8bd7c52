import math

import lxml.html
import pytest

from gearmark.publish import figures
from gearmark.text.messages import GearmarkError
from support.publishing import beam

RIGHT = {"F": 1000.0, "a": 50.0, "R_A": -250.0, "R_B": 1250.0}


def panels(setup, **values):
    drawing = figures.draw(setup.course.figures[0], values, "en")
    return [svg and lxml.html.fromstring(str(svg)) for _, svg in drawing.panels]


def outline(svg, style="area"):
    numbers = [float(number) for number in svg.find_class(style)[0].get("d").strip("MZ").split()]
    return list(dict.fromkeys(zip(numbers[::2], numbers[1::2], strict=True)))


def test_an_overhung_load_bends_the_shaft_most_at_the_near_support(tmp_path):
    (svg,) = panels(beam(tmp_path), key=RIGHT)
    (x_a, y_a), (x_b, y_b), (x_f, y_f) = outline(svg)
    assert (x_b - x_a) / (x_f - x_a) == pytest.approx(200 / 250, abs=0.001)
    assert y_a == y_f < y_b
    assert "−50" in [text.text_content() for text in svg.iter("text")]  # 1000 N on 50 mm, hogging


def test_a_couple_makes_a_jump(tmp_path):
    setup = beam(tmp_path, items='{ type = "couple", at = 100, value = 40 },')
    # About B: R_A · 0.2 + 40 + 1000 · 0.05 = 0.
    (svg,) = panels(setup, key=RIGHT | {"R_A": -450.0, "R_B": 1450.0})
    assert {"−45", "−5", "−50"} <= {text.text_content() for text in svg.iter("text")}


def test_both_views_share_a_scale_and_only_a_wrong_one_is_overlaid(tmp_path):
    setup = beam(tmp_path)
    own, right = panels(
        setup, own={name: value * (1 if name == "a" else 2) for name, value in RIGHT.items()}, right=RIGHT
    )
    depths = [outline(svg)[1][1] - outline(svg)[0][1] for svg in (own, right)]
    assert depths[0] == pytest.approx(2 * depths[1], abs=0.2)
    assert outline(own, "ghost") == outline(right)
    (only,) = panels(setup, own=RIGHT, right=RIGHT)
    assert not only.find_class("ghost")


@pytest.mark.parametrize("value", [math.nan, 1e100])
def test_impossible_values_cost_only_their_own_panel(tmp_path, value):
    own, right = panels(beam(tmp_path), own=RIGHT | {"R_B": value}, right=RIGHT)
    assert own is None
    assert right is not None


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"kind": "svg"}, "shaft"),
        ({"items": '{ type = "spring", at = 0 }'}, "spring"),
        ({"items": '{ type = "force", at = 0 }'}, "value"),
        ({"items": '{ type = "gear", at = 0, teeth = 20 }'}, "teeth"),
    ],
)
def test_a_faulty_figure_names_file_figure_and_cause(tmp_path, change, named):
    with pytest.raises(GearmarkError) as caught:
        figures.check_figures(beam(tmp_path, **change).course)
    for lang in ("en", "uk"):
        assert all(word in caught.value.message.render(lang) for word in ("course.toml", "scheme", named))
