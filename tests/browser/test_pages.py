import re

import pytest

from gearmark.engine.solve import solve
from gearmark.formula.values import decode
from gearmark.marking.results import CODE, NO_FINDING, Verdict
from support.browser import PHONE, browser, open_page  # noqa: F401
from support.marking import built_in, submission
from support.publishing import beam, mixed_group, publish_grades, publish_key, redrafted, report_of

# ruff: noqa: F811


@pytest.fixture(scope="module", params=["en", "uk"])
def out(request, tmp_path_factory):
    folder = publish_grades(tmp_path_factory.mktemp(request.param), mixed_group(), request.param)
    return publish_key(folder, built_in("helical-reducer"), ["82"], request.param)


def test_every_page_fits_a_phone_and_needs_nothing_else(out, open_page):
    files = sorted(out.rglob("*.html"))
    assert len(files) == 8
    for file in files:
        assert open_page(file).locator("h1").is_visible()


def test_pages_without_answers_do_too(tmp_path, open_page):
    publish_grades(tmp_path, mixed_group(), "uk", hide_answers=True)
    assert open_page(tmp_path / "students/03.html").locator("#error-1").is_visible()


def test_a_long_formula_stays_within_the_page(tmp_path, open_page):
    terms = " + ".join(f"{factor} * F * a" for factor in range(11, 31))
    steps = f"""wide = {{ title = "Wide", formula = "sqrt(({terms}) / a)" }}
long = {{ title = "Long", formula = "2 * ({terms})" }}"""
    report = report_of([submission("1", {"wide": 1, "long": 1})], beam(tmp_path, steps))
    page = open_page(publish_grades(tmp_path / "out", report) / "students/S.html")
    lines = {round(part.bounding_box()["y"]) for part in page.locator("#error-2 math").all()}
    assert len(lines) > 5


def test_a_click_on_a_heading_sorts_the_grades(out, open_page):
    page = open_page(out / "index.html")
    names, score = page.locator(".sortable tbody th"), page.locator(".sortable th button").nth(4)
    score.click()
    assert names.all_inner_texts()[:2] == ["Student 05", "Student 02"]
    score.click()
    assert names.first.inner_text() == "Student 01"


def test_a_students_page_prints_on_a4(out, open_page):
    pdf = open_page(out / "students/03.html").pdf(prefer_css_page_size=True)
    sheets = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert {(round(float(width)), round(float(height))) for width, height in sheets} == {(595, 842)}
    assert len(sheets) <= 8


@pytest.mark.parametrize("course", ["conveyor-drive", "involute-mesh", "point-machine", "two-stage-drive"])
def test_every_step_of_a_course_can_be_shown_as_an_error(tmp_path, open_page, course):
    setup = built_in(course)
    variant = setup.matrix.ids[len(setup.matrix) // 2]
    key = solve(setup.course, setup.matrix.assignments([variant])).row(0)
    values = {name: decode(key[name], step.is_text) for name, step in setup.course.steps.items() if step.ask}
    report = report_of(
        [submission(variant, {name: value for name, value in values.items() if value is not None})], setup
    )
    draft = report.marks.draft()
    draft.verdict[draft.verdict != NO_FINDING] = CODE[Verdict.WRONG]
    report = redrafted(report, draft)
    publish_grades(tmp_path, report, "uk")
    page = open_page(tmp_path / "students/S.html")
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert page.locator(".error").count() > 10
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
