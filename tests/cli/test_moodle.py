import pytest

from support.commands import gearmark, read_csv, write_csv
from support.courses import write_course

WORK = [
    {"student": "a1", "name": "Student 01", "variant": "1", "a": 2, "b": 3},
    {"student": "a2", "name": "Student 02", "variant": "1", "a": 2, "b": 9},
    {"student": "a3", "name": "Student 02", "variant": "1", "a": 9, "b": 9},
]


def grade(folder, worksheet, *options, status=0):
    write_course(folder, 'steps.a.formula = "2"\nsteps.b.formula = "3"')
    (folder / "sheet.csv").write_text(worksheet, encoding="utf-8")
    table = write_csv(folder / "work.csv", WORK)
    return gearmark(
        "grade",
        folder,
        table,
        "--worksheet",
        folder / "sheet.csv",
        "--out",
        folder / "out",
        *options,
        status=status,
    )


def test_a_worksheet_in_any_language_is_matched_by_id(tmp_path):
    grade(
        tmp_path,
        "ID,Name,Nr,Gruppe,Bewertung,Bestwertung\nTeilnehmer/in7,X,a2,3,,12.00\nTeilnehmer/in8,Y,a3,3,,12.00\nTeilnehmer/in9,Z,a9,3,5.00,12.00\n",
    )
    assert [row["Bewertung"] for row in read_csv(tmp_path / "out/moodle/worksheet.csv")] == [
        "6.00",
        "0.00",
        "5.00",
    ]


def test_a_name_that_two_students_share_is_not_guessed(tmp_path):
    result = grade(
        tmp_path,
        "Identifier,Full name,Grade,Maximum grade\nParticipant 1,Student 01,,100\n"
        "Participant 2,Student 02,,100\n",
    )
    assert [row["Grade"] for row in read_csv(tmp_path / "out/moodle/worksheet.csv")] == ["100.00", ""]
    assert "surely that of a2" in result.stderr and "surely that of a3" in result.stderr


def test_a_student_who_is_not_on_the_roster_is_left_out_of_the_import(tmp_path):
    roster = write_csv(tmp_path / "roster.csv", [{"student": "a1"}, {"student": "a2"}, {"student": "a4"}])
    result = grade(
        tmp_path,
        "Identifier,Full name,Grade,Maximum grade\nParticipant 1,Student 01,,100\n",
        "--roster",
        roster,
    )
    assert read_csv(tmp_path / "out/moodle/gradebook-import.csv") == [
        {"student": "a1", "score": "100"},
        {"student": "a2", "score": "50"},
    ]
    assert "not on the roster: a3" in result.stderr


@pytest.mark.parametrize(
    ("worksheet", "said"),
    [
        ("Identifier,Full name,Grade,Scale\nParticipant 1,Student 01,,Pass\n", "not on a scale"),
        ("Name,Grade,Maximum grade\nStudent,,100\n", "row 2, column A"),
    ],
)
def test_a_file_that_cannot_be_filled_in_is_refused(tmp_path, worksheet, said):
    assert said in grade(tmp_path, worksheet, status=2).stderr
