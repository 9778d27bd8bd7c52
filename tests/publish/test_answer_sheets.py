import csv
import zipfile
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
from typer.testing import CliRunner

import gearmark.api
from gearmark.cli.commands import app
from gearmark.intake.collect import collect
from gearmark.intake.people.roster import read_roster
from gearmark.jobs import hand_out as job
from gearmark.jobs.setup import set_up
from support.libreoffice import resave

COURSE = Path(__file__).parents[1] / "intake" / "course" / "course.toml"
ROSTER = "student,name,variant,cohort\n007,Студент 07,01,cadet\n008,=1+1,03,\n../9,{=A1},,\n"
TYPED = {"N1": "2,09 кВт", "M2": 49.9, "sigma_H_allow": "518", "bearing": 7205, "fit": "H7/p6"}
READ = {"n1": 1000, "u": 2.5, "N1": 2090, "M2": 49.9, "sigma_H_allow": 518, "bearing": "7205", "fit": "H7/p6"}


@pytest.fixture(scope="module")
def small():
    return set_up(COURSE)


def hand_out(setup, folder, lang="uk", roster=ROSTER):
    folder.mkdir(exist_ok=True)
    (folder / "group.csv").write_text(roster, encoding="utf-8")
    sheets = job.hand_out(setup, folder / "group.csv", folder / "out", lang).path
    entries = read_roster(folder / "group.csv", setup.course, setup.matrix).entries
    files = {openpyxl.load_workbook(file).active["E4"].value: file for file in sorted(sheets.iterdir())}
    return SimpleNamespace(files=files, handouts=job.handouts_for(setup, entries))


def rows_by_id(sheet):
    return {row[5].value: row for row in sheet.iter_rows() if row[5].value}


def filled(file):
    book = openpyxl.load_workbook(file)
    for name, value in TYPED.items():
        rows_by_id(book.active)[name][4].value = value
    return book


def read_back(setup, file):
    intake = collect([file], setup.course, setup.matrix)
    (student,) = intake.submissions
    assert (student.student, student.name, student.variant) == ("007", "Студент 07", "01")
    assert student.settings == {"cohort": "cadet"}
    assert {name: answer.value for name, answer in student.answers.items()} == READ
    return [problem.message.key for problem in intake.problems]


def test_a_sheet_holds_the_givens_and_no_answer(small, tmp_path):
    files = hand_out(small, tmp_path, "en").files
    book = openpyxl.load_workbook(files["007"])
    rows = {name: [cell.value for cell in row[:5]] for name, row in rows_by_id(book.active).items()}
    assert rows["n1"] == ["Given", "Input speed", "n1", "rpm", 1000]
    assert rows["F_t"] == ["Shaft", "Tangential force", "Ft", "N", None]
    assert {name for name, row in rows.items() if row[4]} == {
        *("quantity_id", "student", "name", "variant", "n1", "u", "cohort")
    }
    lists = [
        [cell for cell in column if cell] for column in book["gearmark-lists"].iter_cols(values_only=True)
    ]
    assert lists == [["7204", "7205", "7206", "7305"], ["H7/p6", "H7/r6", "H7/js6"]]
    assert len(book.active.data_validations.dataValidation) == 2
    assert "d_idler" not in rows and "d_idler" in rows_by_id(openpyxl.load_workbook(files["008"]).active)


def test_students_text_stays_text(small, tmp_path):
    files = hand_out(small, tmp_path).files
    assert {file.parent for file in files.values()} == {tmp_path / "out" / "sheets"}
    for file in [*files.values(), tmp_path / "out" / "group.xlsx"]:
        assert "f" not in {cell.data_type for row in openpyxl.load_workbook(file).active for cell in row}


def test_the_roster_reads_back_and_blank_sheets_are_no_work(small, tmp_path):
    handouts = hand_out(small, tmp_path).handouts
    roster = read_roster(tmp_path / "out" / "roster.csv", small.course, small.matrix)
    intake = collect([tmp_path / "out"], small.course, small.matrix, roster)
    assert intake.problems == []
    assert [(one.student, one.name, one.variant, one.answers) for one in intake.submissions] == [
        (one.student, one.name, one.variant, {}) for one in handouts
    ]


def test_the_same_roster_gives_the_same_bytes(small, tmp_path):
    first, second = (hand_out(small, tmp_path / name).files.values() for name in "ab")
    assert [file.read_bytes() for file in first] == [file.read_bytes() for file in second]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_sheet_reads_after_libreoffice_has_saved_it(small, tmp_path, suffix):
    for lang in ("en", "uk"):
        filled(hand_out(small, tmp_path / lang, lang).files["007"]).save(tmp_path / f"{lang}.xlsx")
    for file in resave([tmp_path / "en.xlsx", tmp_path / "uk.xlsx"], suffix, tmp_path / "saved"):
        assert read_back(small, file) == []


def test_a_sheet_reads_after_rows_and_columns_were_added_and_moved(small, tmp_path):
    book = filled(hand_out(small, tmp_path).files["007"])
    sheet = book.active
    for name in ("student", "M2", "quantity_id"):
        row = rows_by_id(sheet)[name][0].row
        sheet.move_range(f"A{row}:F{row}", rows=40)
    row = rows_by_id(sheet)["N1"][0].row
    sheet.move_range(f"A{row}:E{row}", rows=60)  # without its id
    sheet["C90"], sheet["E90"], sheet["B91"], sheet["E91"] = "M2", 1, "чернетка", 2
    sheet.insert_rows(5, 3)
    sheet.insert_cols(6)
    book.create_sheet("Rough").append(["F_t", "M2"])
    book.save(tmp_path / "moved.xlsx")
    keys = read_back(small, tmp_path / "moved.xlsx")
    assert keys == ["intake.unknown_quantity", "intake.repeated_value", "intake.sheet_not_read"]


@pytest.mark.parametrize(
    ("mark", "key"), [("gearmark:2:small", "newer_sheet"), ("gearmark:1:x", "other_course")]
)
def test_a_sheet_of_another_format_or_course_is_refused(small, tmp_path, mark, key):
    book = filled(hand_out(small, tmp_path).files["007"])
    rows_by_id(book.active)["gearmark:1:small"][5].value = mark
    book.save(tmp_path / "other.xlsx")
    (problem,) = collect([tmp_path / "other.xlsx"], small.course, small.matrix).problems
    assert (problem.message.key, problem.refused) == (f"intake.{key}", True)


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_the_group_table_reads_back(small, tmp_path, lang):
    hand_out(small, tmp_path, lang)
    book = openpyxl.load_workbook(tmp_path / "out" / "group.xlsx")
    columns = {cell.value: cell.column for cell in book.active[3]}
    book.active.cell(4, columns["N1"], "2090,5")
    book.save(tmp_path / "group.xlsx")
    intake = collect([tmp_path / "group.xlsx"], small.course, small.matrix)
    first = next(one for one in intake.submissions if one.student == "007")
    assert (first.answers["N1"].value, first.settings, intake.problems) == (2090.5, {"cohort": "cadet"}, [])


def test_the_command(tmp_path):
    (tmp_path / "r.csv").write_text("student,variant\n1,01\n2,05\n3,77\n", encoding="utf-8")
    (tmp_path / "rules.toml").write_text('format = 1\nask = ["drive"]\n', encoding="utf-8")
    options = {"--roster": tmp_path / "r.csv", "--out": tmp_path / "out", "--rules": tmp_path / "rules.toml"}
    result = CliRunner().invoke(
        app, ["sheets", str(COURSE), "--lang=en", *(f"{k}={v}" for k, v in options.items())]
    )
    assert result.exit_code == 1
    assert "r.csv, row 4, column B" in result.output and "same assignment as another: 1, 2" in result.output
    with (tmp_path / "out" / "roster.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert [row["student"] for row in csv.DictReader(stream)] == ["1", "2"]
    asked = rows_by_id(openpyxl.load_workbook(tmp_path / "out" / "sheets" / "1.xlsx").active)
    assert "M2" in asked and "F_t" not in asked


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize("course", gearmark.api.courses())
def test_every_row_of_a_built_in_courses_sheet_reads_back(tmp_path, course, lang):
    setup = set_up(course)
    result = hand_out(setup, tmp_path, lang, "student\n1\n")
    book = openpyxl.load_workbook(result.files["1"])
    rows, typed = rows_by_id(book.active), {}
    for number, step in enumerate(result.handouts[0].asked, 1):
        typed[step.id] = next(iter(step.spellings.values())) if step.is_text else number
        rows[step.id][4].value = f"{typed[step.id]} {rows[step.id][3].value or ''}"
    book.save(tmp_path / "filled.xlsx")
    intake = collect([tmp_path / "filled.xlsx"], setup.course, setup.matrix)
    (student,) = intake.submissions
    read = {name: answer.value for name, answer in student.answers.items()}
    assert [str(problem.message) for problem in intake.problems] == []
    assert read | student.settings == pytest.approx(typed | result.handouts[0].givens)


def test_a_sheet_shows_the_scheme_and_only_its_steps(tmp_path):
    setup = set_up("two-stage-drive")
    handed = hand_out(setup, tmp_path, roster="student,variant\n1,27-3-5\n2,48-3-5\n")
    ids = {}
    for student, file in handed.files.items():
        ids[student] = set(rows_by_id(openpyxl.load_workbook(file).worksheets[0]))
        with zipfile.ZipFile(file) as book:
            assert book.read("xl/media/image1.png").startswith(b"\x89PNG")
    assert "k_fan" in ids["2"] - ids["1"]
