"""`gearmark grade` on notes: whose they are, what counts, and the table of what was read."""

import csv
import zipfile

import openpyxl
import pytest

from gearmark import api
from support.browser import browser, open_page  # noqa: F401
from support.notes import docx
from support.notes_example import VALUES, reducer_note

SHEET = "student,name,variant,n2,M2\n07,Студент 07,28,625,160\n"


def grade(tmp_path, files, **options):
    for name, content in files.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(content.encode() if isinstance(content, str) else content)
    if roster := options.pop("roster", None):
        options["roster"] = tmp_path / "roster.csv"
        options["roster"].write_text(roster, encoding="utf-8")
    return api.grade("helical-reducer", tmp_path / "in", tmp_path / "out", **{"format": "csv", **options})


def table(file):
    with file.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def verdicts(out):
    return {row["quantity"]: row["verdict"] for row in table(out / "findings.csv")}


def students(out):
    return [(row["student"], row["variant"]) for row in table(out / "grades.csv") if row["score"]]


def test_a_right_note_is_accused_of_nothing(tmp_path):
    outcome = grade(tmp_path, {"07.docx": reducer_note()})
    found = verdicts(tmp_path / "out")
    assert {found[name] for name in VALUES} == {"correct"}
    assert (found["d_f1"], found["R_C"]) == ("unchecked", "missing")
    assert "wrong" not in found.values()
    assert (outcome.complete, len(outcome.problems), students(tmp_path / "out")) == (True, 1, [("07", "28")])


ROSTER = "student,name,variant\n07,Студент 07,\n08,Студент 08,\n"


@pytest.mark.parametrize(
    ("name", "author", "roster", "student"),
    [
        ("ПЗ_07.docx", "", None, "07"),
        ("Пояснювальна записка.docx", "Студент 08", None, "Студент 08"),
        ("08/РПЗ.docx", "", None, "08"),
        ("Курсова робота.docx", "Студент 08", ROSTER, "08"),
        ("Студент 07.docx", "Студент 08", ROSTER, "07"),
        ("механіка 08.docx", "", ROSTER, "08"),
        ("Студент 08_4711_assignsubmission_file/a.docx", "Студент 07", ROSTER, "08"),
    ],
)
def test_whose_note_it_is(tmp_path, name, author, roster, student):
    outcome = grade(tmp_path, {name: reducer_note(author)}, roster=roster)
    assert students(tmp_path / "out") == [(student, "28")]
    is_anothers = bool(author) and not author.endswith(student)
    assert any("title page names" in problem for problem in outcome.problems) == is_anothers


def test_the_roster_then_the_files_name_then_the_title_page_give_the_variant(tmp_path):
    files = {"07 варіант 11.docx": reducer_note(), "08 варіант 12.docx": reducer_note("Студент 08")}
    grade(tmp_path, files, roster="student,variant\n07,13\n08,\n")
    assert students(tmp_path / "out") == [("07", "13"), ("08", "12")]


def test_a_table_counts_over_the_same_students_note_and_pdf(tmp_path):
    with zipfile.ZipFile(tmp_path / "moodle.zip", "w") as archive:
        folder = "Студент 07_4711_assignsubmission_file/"
        archive.writestr(folder + "a.csv", SHEET)
        archive.writestr(folder + "z.docx", reducer_note(torque="176"))
        archive.writestr(folder + "z.pdf", "%PDF-1.7")
    outcome = grade(tmp_path, {"moodle.zip": (tmp_path / "moodle.zip").read_bytes()})
    assert (outcome.complete, students(tmp_path / "out")) == (True, [("07", "28")])
    assert verdicts(tmp_path / "out")["M2"] == "correct"
    assert ["far more values" in problem for problem in outcome.problems] == [True]


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [("08.pdf", "%PDF-1.7", ".docx"), ("08.docx", docx("Пружина: s = 2·3 = 6 мм"), "proofread")],
    ids=["pdf", "other subject"],
)
def test_a_note_that_cannot_be_graded_is_refused_with_advice(tmp_path, name, content, advice):
    outcome = grade(tmp_path, {"07.docx": reducer_note(), name: content, "README.md": "# Група"})
    assert (outcome.complete, students(tmp_path / "out")) == (False, [("07", "28")])
    assert [advice in problem for problem in outcome.problems if name in problem or "README" in problem] == [
        True
    ]


def test_a_text_file_is_a_note_when_it_has_calculations(tmp_path):
    lines = ["n_2 = 2500/4 = 625", "ω_2 = π·625/30 = 65,4", "M_2 = 10450/65,4 = 176", "d_a1 = 50 + 4 = 54"]
    grade(tmp_path, {"08 вар 28.txt": "\n".join([*lines, "d_a2 = 200 + 4 = 204"]), "07.txt": SHEET})
    assert students(tmp_path / "out") == [("07", "28"), ("08", "28")]


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_the_extracted_table_grades_as_the_note_did_and_takes_corrections(tmp_path, lang):
    grade(tmp_path, {"07.docx": reducer_note(torque="176")}, format="all", lang=lang)
    first, out = verdicts(tmp_path / "out"), tmp_path / "out"
    assert first["M2"] == "wrong"
    outcome = api.grade("helical-reducer", out / "extracted.xlsx", tmp_path / "again", format="csv")
    assert (verdicts(tmp_path / "again"), outcome.problems) == (first, ())

    book = openpyxl.load_workbook(out / "extracted.xlsx")
    cells = {row[3].value: row[5] for row in book.active.iter_rows()}
    assert (cells["M2"].value, cells["d_f1"].value, cells["R_C"].value) == (176, "?", None)
    cells["M2"].value, cells["d_f1"].value = 160, 45
    book.save(tmp_path / "corrected.xlsx")
    api.grade("helical-reducer", tmp_path / "corrected.xlsx", tmp_path / "again", format="csv")
    assert [verdicts(tmp_path / "again")[name] for name in ("M2", "d_f1", "d_f2")] == [
        "correct",
        "correct",
        "unchecked",
    ]


@pytest.mark.parametrize("hide_answers", [False, True])
def test_the_students_page_has_places_and_arithmetic(tmp_path, open_page, hide_answers):  # noqa: F811
    grade(tmp_path, {"07.docx": reducer_note(torque="176")}, format="all", hide_answers=hide_answers)
    file = tmp_path / "out" / "students" / "07.html"
    page = open_page(file)
    assert "“1 Вибір електродвигуна”, paragraph 2" in page.inner_text("#q-N1_req")
    assert "“2 Розрахунок зубчастої передачі”, paragraph 7" in page.inner_text("#error-1")
    assert "not found in the note" in page.inner_text("#q-d_f1")
    assert "176" in page.inner_text(".slip")
    assert ("159.8" in file.read_text(encoding="utf-8")) is not hide_answers
    assert "07.docx" not in page.content()
