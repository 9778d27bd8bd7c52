"""A sheet loses no points for a value that its course asks for only later, and gains none by losing a row."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import gearmark
from support.libreoffice import needs_libreoffice, resave

STORED = Path(__file__).with_name("cbd37cb")
ADDED = '\n[steps.added]\ntitle = "Added later"\nformula = "2 * F_t"\n'


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "copy"))


def ask_for_more(course):
    with Path(course, "course.toml").open("a", encoding="utf-8") as file:
        file.write(ADDED)


def edited(file, change):
    book = openpyxl.load_workbook(file)
    change(book.worksheets[0])
    book.save("edited.xlsx")
    return "edited.xlsx"


def without_row(file, name):
    return edited(file, lambda sheet: sheet.delete_rows(next(c.row for c in sheet["F"] if c.value == name)))


def new_sheet(folder="given", **options):
    """Handed out today, and filled in with the stored flawless work."""
    rows = openpyxl.load_workbook("work/007.xlsx").worksheets[0].iter_rows(min_col=5, values_only=True)
    values = {name: value for value, name in rows if name}
    file = gearmark.sheets("own-course", "roster.csv", folder, **options).path / "007 Student 07.xlsx"
    book = openpyxl.load_workbook(file)
    for value, name in book.worksheets[0].iter_rows(min_col=5):
        if name.value and value.value is None:
            value.value = values.get(name.value)
    book.save(file)
    return file


def graded(course, work):
    """The score, and all that is not right."""
    tables = gearmark.grade(course, work).tables
    findings = tables["findings"].fillna({"cause": ""}).query("verdict != 'correct'")
    return tables["grades"].score[0], findings[["quantity", "verdict", "cause"]].values.tolist()


def test_a_released_sheet_of_a_built_in_course_keeps_full_marks():
    gearmark.copy_course("helical-reducer", "later")
    ask_for_more("later")
    assert graded("later", "sheets/helical-reducer.xlsx") == (100, [])
    (said,) = gearmark.grade("later", "sheets/helical-reducer.xlsx").problems
    assert "not yet asked for" in said and "added" in said and "007" in said


def test_so_it_does_where_a_helper_becomes_an_asked_value():
    Path("all.toml").write_text('format = 1\nask = ["mesh", "z_sum"]\n')
    outcome = gearmark.grade("involute-mesh", "sheets/involute-mesh.xlsx", rules="all.toml")
    assert outcome.tables["grades"].score[0] == 100 and "z_sum" in outcome.problems[0]


def test_a_row_deleted_from_it_is_still_missing():
    score, faults = graded("helical-reducer", without_row("sheets/helical-reducer.xlsx", "F_t"))
    assert score < 100 and faults == [["F_t", "missing", ""]]


def test_on_a_released_sheet_of_an_own_course_the_instructor_decides():
    ask_for_more("own-course")
    assert graded("own-course", "work/007.xlsx") == (100, [["added", "unchecked", "not_on_sheet"]])
    (said,) = gearmark.grade("own-course", "work/007.xlsx").problems
    assert "scores are too high" in said and "added" in said and "007" in said


def test_the_decision_that_the_warning_asks_for_settles_it():
    Path("decided.csv").write_text("student,quantity,points\n007,F_t,0\n")
    outcome = gearmark.grade("own-course", without_row("work/007.xlsx", "F_t"), overrides="decided.csv")
    assert outcome.tables["grades"].score[0] == 93.8 and not outcome.problems  # 15 of 16


def test_a_row_that_most_of_the_group_has_was_deleted():
    def as_student(student):
        def rename(sheet):
            next(c for c in sheet["F"] if c.value == "student").offset(column=-1).value = student

        return Path(edited("work/007.xlsx", rename)).rename(f"{student}.xlsx")

    group = [as_student("001"), as_student("002"), without_row("work/007.xlsx", "F_t")]
    ask_for_more("own-course")
    score, faults = graded("own-course", group)
    assert score == 100 and [fault[:2] for fault in faults] == [
        *[["added", "unchecked"]] * 2,
        ["F_t", "missing"],
        ["added", "unchecked"],
    ]


@pytest.mark.parametrize("sheet", [new_sheet, lambda: "work/007.xlsx"])
def test_a_requirement_on_a_later_value_costs_nothing(sheet):
    file = sheet()
    ask_for_more("own-course")
    with Path("own-course/course.toml").open("a", encoding="utf-8") as course:
        course.write('[steps.margin]\ntitle = "Margin"\nformula = "L_h_C / life"\n')
        course.write('[checks.ample]\ntitle = "Ample"\nrequire = "margin > 40"\nadjust = ["bearing"]\n')
    score, faults = graded("own-course", file)
    assert score == 100 and ["ample", "unchecked", "not_on_sheet"] in faults


def test_such_a_sheet_with_most_rows_deleted_gets_no_grade():
    work = edited("work/007.xlsx", lambda sheet: sheet.delete_rows(14, sheet.max_row - 15))
    assert gearmark.grade("own-course", work).tables["grades"].score.isna().all()


def test_todays_sheet_tells_a_later_value_from_a_deleted_row():
    file = new_sheet()
    ask_for_more("own-course")
    assert graded("own-course", file) == (100, [])
    assert graded("own-course", without_row(file, "F_t")) == (93.8, [["F_t", "missing", ""]])  # 15 of 16


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods", "csv"])
def test_it_does_so_after_another_program_has_saved_it(suffix):
    (file,) = resave([new_sheet().resolve()], suffix, Path("saved").resolve())
    ask_for_more("own-course")
    assert graded("own-course", file) == (100, [])


def test_a_sheet_handed_out_after_the_change_is_asked_for_the_value():
    ask_for_more("own-course")
    assert graded("own-course", new_sheet()) == (94.1, [["added", "missing", ""]])  # 16 of 17


def test_an_edited_record_counts_as_none():
    def strike_out(sheet):
        record = sheet.cell(sheet.max_row, 1)
        record.value = record.value.replace(" F_t ", " ")

    work = edited(without_row(new_sheet(), "F_t"), strike_out)
    assert graded("own-course", work)[1] == [["F_t", "unchecked", "not_on_sheet"]]


def test_a_sheet_for_one_section_does_not_excuse_the_others():
    Path("part.toml").write_text('format = 1\nask = ["loads"]\n')
    score, faults = graded("own-course", new_sheet(rules="part.toml"))
    assert score == 56.3 and {verdict for _, verdict, _ in faults} == {"missing"}  # 9 of 16


def test_a_later_value_that_is_handed_in_all_the_same_is_marked():
    file = new_sheet()
    ask_for_more("own-course")
    work = edited(file, lambda sheet: sheet.append(["", "Added later", "", "", "5", ""]))
    assert [fault[:2] for fault in graded("own-course", work)[1]] == [["added", "wrong"]]
