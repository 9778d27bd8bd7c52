"""`gearmark grade` on tables, as an instructor would run it."""

import openpyxl
import pytest

from support.commands import by, gearmark, read_csv, write_csv
from support.pencil import Pencil
from support.solvers.helical import work


def row(student, variant, slip="", cadet=False, **cells):
    values = work(variant, Pencil(carries_rounded=True, slip=slip), cadet)
    return {"student": student, "name": f"Student {student}", "variant": variant, **values, **cells}


def grade(folder, rows, *options, status=0):
    table = write_csv(folder / "work.csv", rows)
    result = gearmark("grade", "helical-reducer", table, "--out", folder / "out", *options, status=status)
    findings = by(read_csv(folder / "out/findings.csv"), "student", "quantity")
    return result, findings, by(read_csv(folder / "out/grades.csv"), "student")


def test_a_slip_is_named_with_what_follows_from_it(tmp_path):
    result, findings, grades = grade(tmp_path, [row("07", "28", slip="M2"), row("08", "01")])
    assert [key for key, found in findings.items() if found["verdict"] == "wrong"] == [("07", "M2")]
    assert (findings["07", "F_t"]["verdict"], findings["07", "F_t"]["root"]) == ("carried", "M2")
    assert float(findings["07", "M2"]["key"]) == pytest.approx(10450 / (625 * 3.14159265 / 30))
    assert (grades["08"]["score"], grades["08"]["grade"], grades["07"]["wrong"]) == ("100", "A", "1")
    assert "Student 07" in result.stdout and "M2" in result.stdout


def test_long_and_wide_tables_give_the_same_files(tmp_path):
    wide = row("07", "28", slip="R_C")
    grade(tmp_path, [wide])
    first = [
        (tmp_path / "out" / name).read_bytes() for name in ("findings.csv", "grades.csv", "students/07.html")
    ]
    who = {name: wide.pop(name) for name in ("student", "name", "variant")}
    grade(tmp_path, [who | {"quantity": name, "value": value} for name, value in wide.items()])
    assert [
        (tmp_path / "out" / name).read_bytes() for name in ("findings.csv", "grades.csv", "students/07.html")
    ] == first


def test_the_page_the_table_and_the_workbook_show_one_total(tmp_path):
    (tmp_path / "rules.toml").write_text("format = 1\ncarried_credit = 0.5")
    _, _, grades = grade(tmp_path, [row("07", "28", slip="F_t")], "--rules", tmp_path / "rules.toml")
    score = grades["07"]["score"]
    assert 80 < float(score) < 98
    assert f">{score}<" in (tmp_path / "out/students/07.html").read_text("utf-8")
    cells = next(
        openpyxl.load_workbook(tmp_path / "out/gradebook.xlsx")
        .worksheets[0]
        .iter_rows(min_row=2, values_only=True)
    )
    assert float(score) in cells


def test_cadets_by_a_setting_or_by_a_column(tmp_path):
    _, _, grades = grade(tmp_path, [row("1", "33", cadet=True)], "--set", "cohort=cadet")
    assert grades["1"]["score"] == "100"
    _, _, grades = grade(tmp_path, [row("1", "33", cadet=True, cohort="курсант"), row("2", "33", cohort="")])
    assert [grades[student]["score"] for student in "12"] == ["100", "100"]


def test_bad_rows_are_reported_and_everyone_else_is_graded(tmp_path):
    rows = [
        row("1", "28"),
        row("2", "28") | {"variant": "777"},
        row("3", "11", M2="багато"),
        row("1", "28", M2=1),
    ]
    result, findings, grades = grade(tmp_path, rows, status=1)
    for place in ("work.csv, row 3, column C", "work.csv, row 4, column", "row 5"):
        assert place in result.stderr
    assert (findings["3", "M2"]["verdict"], findings["3", "M2"]["submitted"]) == ("unreadable", "багато")
    assert grades["2"]["score"] == "" and float(grades["3"]["score"]) > 99


def test_students_text_stays_text(tmp_path):
    rows = [row("../../x", "28", name="=HYPERLINK(1)<script>", M2="<b>@SUM(A1)")]
    _, _, grades = grade(tmp_path, rows)
    assert grades["../../x"]["name"].startswith("'=")
    (page,) = (tmp_path / "out/students").iterdir()
    assert "<script" not in page.read_text("utf-8") and "<b>@" not in page.read_text("utf-8")
    book = openpyxl.load_workbook(tmp_path / "out/gradebook.xlsx")
    assert not [
        cell for sheet in book for cells in sheet.iter_rows() for cell in cells if cell.data_type == "f"
    ]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "work.csv"]


def test_the_key_itself_gets_full_marks(tmp_path):
    gearmark("key", "helical-reducer", "--format", "csv", "--out", tmp_path / "key")
    rows = [{"student": f"S{key['variant']}", **key} for key in read_csv(tmp_path / "key/key.csv")]
    result, _, grades = grade(tmp_path, rows, "--format", "csv")
    assert {found["score"] for found in grades.values()} == {"100"} and len(grades) == 100
    assert result.stderr == ""
    assert sorted(path.name for path in (tmp_path / "out").glob("[!.]*")) == ["findings.csv", "grades.csv"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["helical-reducer", "absent.csv"], "absent.csv"),
        (["helical", "work.csv"], "helical-reducer"),
        (["helical-reducer", "work.csv", "--set", "cohort"], "NAME=VALUE"),
        (["helical-reducer", "work.csv", "--rules", "work.csv"], "not valid TOML"),
        (["helical-reducer", "work.csv", "--roster", "absent.csv"], "absent.csv"),
        (["helical-reducer", "work.csv", "--overrides", "work.csv"], "verdict or points"),
        (["helical", "work.csv", "--lang", "uk"], "Курсу «helical» немає"),
    ],
)
def test_when_nothing_can_be_done_the_status_is_2_and_nothing_is_written(
    tmp_path, monkeypatch, arguments, said
):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "work.csv", [row("1", "28")])
    assert said in gearmark("grade", *arguments, "--out", "out", status=2).stderr
    assert not (tmp_path / "out").exists()
