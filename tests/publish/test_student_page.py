import re

import lxml.html
import pytest

from gearmark.marking.results import CODE, Decision, Verdict
from gearmark.publish.grades.student_page import StudentPages
from gearmark.text.messages import Message
from support.marking import submission
from support.publishing import beam, mixed_group, redrafted, report_of, text_of

# For 1000 N on a 50 mm overhang, R_B is 1250 N, R_A is -250 N, and bars of 30 and 40 mm are permitted.
SLIPPED = {"R_B": 1730, "R_A": -730, "K": 1.2, "W_min": 1000, "d": 40, "stress": 7.96}


def page(report, student=0, lang="en", **options):
    return StudentPages(report, lang=lang, **options).html(report.result(student))


def part(html, anchor):
    return text_of(
        lxml.html.tostring(lxml.html.fromstring(html).get_element_by_id(anchor), encoding="unicode")
    )


def beam_report(folder, values, **options):
    return report_of([submission("1", values)], beam(folder, **options))


def test_an_error_is_worked_with_the_students_numbers_and_tied_to_what_follows(tmp_path):
    html = page(beam_report(tmp_path, SLIPPED | {"W_min": 1400}))
    card = part(html, "error-1")
    assert all(
        words in card for words in ("You wrote1730 N", "Should be1250 N", "1000·(200+50)", "Carried into RA")
    )
    assert "Carried from 1 RB once corrected: −250 N" in part(html, "q-R_A")
    assert "There are 2 errors to fix." in text_of(html)
    assert html.count("<svg") == 2
    tree = lxml.html.fromstring(html)
    assert {link[1:] for link in tree.xpath("//a/@href")} <= set(tree.xpath("//@id"))


def test_hidden_answers_are_nowhere_in_the_source(tmp_path):
    report = beam_report(tmp_path, {"R_B": 1730, "R_A": -730, "K": 1.2, "d": 20})
    cell = report.marks.index["R_B"], 0
    draft = report.marks.draft()
    draft.cause[cell] = "digit_slip"
    draft.explanations[cell] = Message("student_page.row_expected", value=1250)
    report = redrafted(report, draft)
    secrets = re.compile(r"(?<![\d.])(?:1250|250|6280|30, 40|63\.69)(?!\d)|<svg|<math")
    assert len(set(secrets.findall(page(report)))) == 7
    hidden = page(report, hide_answers=True)
    assert not secrets.search(hidden)
    assert "1730 N Kind of error: a slip in the digits" in part(hidden, "error-1")
    assert "does not permit" in part(hidden, "error-2")


def test_the_instructors_decisions_are_shown_as_hers(tmp_path):
    report = beam_report(tmp_path, SLIPPED)
    marks, cell = report.marks.draft(), (report.marks.index["R_B"], 0)
    marks.verdict[cell], marks.decisions[cell] = CODE[Verdict.CORRECT], Decision("We <agreed>", Verdict.WRONG)
    marks.work_decisions[0] = Decision("Late", None, points=77.0)
    html = page(redrafted(report, marks))
    assert "Right Instructor’s decision: We <agreed>" in part(html, "q-R_B")
    assert (part(html, "score"), "The instructor has decided so. Late" in text_of(html)) == ("77", True)


def test_a_narrow_miss_shows_enough_digits_to_be_seen(tmp_path):
    report = beam_report(tmp_path, {"d": 40, "stress": 7.9616667}, rules="quantities.stress.decimals = 6")
    assert "You wrote7.9617 MPa ✓ Should be7.9618 MPa" in part(page(report), "error-1")


@pytest.mark.parametrize("value", [0.0, -1.0, 1e300, 1e-300])
def test_absurd_values_still_make_a_page(value):
    works = mixed_group().marks.submissions[0]
    absurd = {name: value for name, answer in works.answers.items() if isinstance(answer.value, float)}
    text = text_of(page(report_of([submission("11", absurd)])))
    assert "errors to fix" in text
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_a_page_says_nothing_of_other_students():
    html = page(mixed_group(), 2)
    assert set(re.findall(r"Student \d+", html)) == {"Student 03"}
    assert "group.csv" not in html


def test_a_ukrainian_page_has_commas_and_ukrainian_units():
    text = text_of(page(mixed_group(), 2, "uk"))
    assert "63,9 Н·м" in text
    assert not re.search(
        r"\d\.\d+ [А-Яа-я]|\b(mm|MPa|rpm|table|formula)\b", re.sub(r"\d\.\d+\.\d+", "", text)
    )


def test_a_sign_that_is_only_a_convention_does_not_turn_the_diagram_over(tmp_path):
    report = beam_report(tmp_path, {"R_B": 1250, "R_A": 250}, rules="quantities.R_A.magnitude = true")
    assert "−50" in lxml.html.fromstring(page(report)).xpath("(//svg)[1]/text/text()")
