"""Whole works through the public function, to their statuses and scores.

The students in `works` are synthetic. Models wrote them from the manuals and the answer sheets alone.
"""

from functools import cache
from pathlib import Path

import pytest

import gearmark

WORKS = Path(__file__).with_name("works")
COURSES = {course.partition("-")[0]: course for course in gearmark.courses()}
# Where the manuals say to take the nearest size: a shaft end of 30 for 25 mm, and a key of 14 for 10 mm.
TOOK_MORE_THAN_THE_NEAREST = {
    "helical-reducer": ("Student 14", "d_end1"),
    "point-machine": ("Student 11", "l_key"),
}


@cache
def graded(name, **settings):
    course = COURSES[name.removeprefix("honest-").partition("-")[0]]
    return gearmark.grade(course, WORKS / f"{name}.csv", settings=settings)


def outcomes(name, **settings):
    grades = graded(name, **settings).tables["grades"]
    return {row.student: (row.status, row.score) for row in grades.itertuples()}


def wrong(name, **settings):
    findings = graded(name, **settings).tables["findings"]
    return list(findings[findings.verdict == "wrong"].quantity)


@pytest.mark.parametrize("course", COURSES.values())
def test_no_honest_student_is_accused_or_sent_back(course):
    found = outcomes(f"honest-{course}")
    student, size = TOOK_MORE_THAN_THE_NEAREST.get(course, (None, None))
    if student:
        assert found.pop(student) == ("accepted", 92)
    assert wrong(f"honest-{course}") == ([size] if student else [])
    assert set(found.values()) <= {("accepted", 100), ("review", 100)}


@pytest.mark.parametrize(
    "name",
    [
        "helical-motor-speed",
        "helical-wall-gap",
        "helical-rim-rounded",
        "point-recalled",
        "point-unasked-diameters",
        "involute-printed-sliding",
        "two-one-rounded-factor",
    ],
)
def test_following_the_manual_or_another_book_costs_nothing(name):
    assert set(outcomes(name).values()) == {("accepted", 100)}


def test_the_instructor_hears_of_the_misprint_that_was_followed():
    told = " ".join(graded("involute-printed-sliding").problems)
    assert all(words in told for words in ("misprint", "literal", "Formula 20", "Formula 21"))


@pytest.mark.parametrize("name", ["helical-unsafe", "involute-unsafe"])
def test_an_unsafe_design_goes_back(name):
    assert set(outcomes(name).values()) == {("rework", 59)}


def test_work_without_its_checks_goes_back():
    (grade,) = graded("helical-no-checks").tables["grades"].itertuples()
    assert (grade.status, grade.grade) == ("rework", "FX")
    assert all(part in grade.status_reason for part in ("Bearings", "Output shaft check", "Crushing stress"))


def test_equals_signs_are_blanks():
    found = outcomes("helical-equals-signs")
    assert found["equals"] == found["blank"]
    assert found["blank"][0] == "rework"


def test_a_far_too_large_reducer_is_not_passed():
    assert wrong("helical-oversized") == ["d_end1", "d_end2"]
    (grade,) = graded("helical-oversized").tables["grades"].itertuples()
    assert grade.status == "review" and "Centre distance" in grade.status_reason


def test_forbidden_choices_are_wrong():
    assert wrong("helical-holes") == ["d_holes"]
    assert wrong("point-forbidden") == ["d_shaft", "d_journal", "l_key", "d_shaft"]


def test_the_other_hand_of_helix_is_one_error():
    assert wrong("helical-left-hand", hand="left") == ["R_zD"]
    assert outcomes("helical-left-hand", hand="left") == {"printed_formulas": ("accepted", 92)}


def test_the_demo_has_every_status_and_a_spread_of_grades(tmp_path):
    grades = gearmark.demo(tmp_path).tables["grades"]
    assert set(grades.status) == {"accepted", "rework", "review"}
    assert set(grades[grades.status != "review"].grade) == {"A", "B", "C", "D", "E", "FX", "F"}
