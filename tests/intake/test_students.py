"""Rosters, and which of a student's attempts counts."""

import os
from datetime import datetime

import pytest
import xlsxwriter

from gearmark.intake.people.dealing import deal
from gearmark.intake.people.roster import RosterEntry, same_person
from gearmark.text.messages import GearmarkError

HEADER = "student,name,variant,F_t\n"
ROSTER = "student,name,variant,cohort\n0071,Student A,01,cadet\n0072,Student B,02,\n0073,Student B,03,\n"


def test_the_roster_rules_and_lists_who_handed_in_nothing(take, roster):
    taken = take("student,variant,cohort,F_t\n0071,04,student,5\n9,02,,6\n", roster(ROSTER))
    assert list(taken.values.items()) == [("0071", {"F_t": 5}), ("0072", {}), ("0073", {}), ("9", {"F_t": 6})]
    first = taken.students["0071"]
    assert (first.name, first.variant, first.settings) == ("Student A", "01", {"cohort": "cadet"})
    assert (taken.keys, taken.refused) == (["not_in_roster", "roster_variant", "roster_setting"], False)


def test_lost_zeros_are_matched_with_a_warning_if_that_is_unambiguous(take, roster):
    taken = take(HEADER + "71,,,5\n", roster(ROSTER))
    assert (taken.values["0071"], taken.keys) == ({"F_t": 5}, ["matched"])
    taken = take(HEADER + "71,,,5\n", roster(ROSTER + "071,Student C,04,\n"))
    assert (any(taken.values.values()), taken.keys, taken.refused) == (False, ["several_match"], True)


def test_a_name_finds_its_student_only_if_it_is_theirs_alone(take, roster):
    taken = take("name,F_t\nA Student,5\nStudent B,6\n", roster(ROSTER))
    assert taken.values == {"0071": {"F_t": 5}, "0072": {}, "0073": {}}
    assert taken.keys == ["matched", "several_match"]


def test_a_namesake_outside_the_roster_replaces_nobody(take, roster):
    taken = take(HEADER + "0071,Student A,01,5\n0099,Student A,02,6\n", roster(ROSTER))
    assert (taken.values["0071"], taken.values["0099"]) == ({"F_t": 5}, {"F_t": 6})


def test_a_mistyped_id_does_not_replace_a_classmates_work(take, roster):
    taken = take(HEADER + "0072,Student B,02,5\n0072,Student A,01,6\n", roster(ROSTER))
    assert (taken.values["0072"], taken.keys) == ({"F_t": 5}, ["id_and_name"])
    taken = take(HEADER + "0072,Student B,02,5\n0072,Student A,01,6\n")
    assert (taken.values, taken.keys) == ({"0072": {}}, ["two_people"])


@pytest.mark.parametrize(
    ("stamps", "value"),
    [
        (["02.05.2026 9:00:00", "01.06.2026 8:00:00", "30.04.2026 23:00:00"], 1),
        (["2026/05/01 1:00:00 PM GMT+3", "2026/05/01 12:30:00 PM GMT+3", "2026/05/01 11:00:00 AM GMT+3"], 0),
        (["5/13/2026 9:00:00", "6/1/2026 9:00:00", "5/2/2026 9:00:00"], 1),
        (["4/12/2026 9:00:00", "5/1/2026 9:00:00", "5/2/2026 9:00:00"], 2),
        (["2026-05-02T09:00:00Z", "yesterday", "2026-05-01T09:00:00Z"], 2),
    ],
)
def test_the_latest_form_response_counts(take, stamps, value):
    rows = [f"{stamp},07,01,{index}" for index, stamp in enumerate(stamps)]
    taken = take("\n".join(["Позначка часу,student,variant,F_t", *rows]))
    assert (taken.values, taken.keys) == ({"07": {"F_t": value}}, ["several_attempts"])
    assert f"counts is in/t.csv, row {value + 2}" in taken.said
    assert str(taken.students["07"].remarks[0]) == "Attempts handed in: 3. The latest counts."


def test_the_file_saved_last_counts_and_a_blank_one_never_does(take, tmp_path):
    take(
        {
            "a.csv": HEADER + "07,,01,5\n",
            "b.csv": "student,variant,F_t,M2\n07,01,6,1\n",
            "c.csv": HEADER + "07,,01,",
        }
    )
    os.utime(tmp_path / "in" / "b.csv", (1.7e9, 1.7e9))
    taken = take({})
    assert taken.values == {"07": {"F_t": 5}}
    assert taken.outcomes == {"a.csv": "read", "b.csv": "superseded", "c.csv": "read"}


def test_a_workbooks_own_time_counts_before_its_files(take, tmp_path):
    """Copying or unpacking gives files new times, in any order."""
    (tmp_path / "in").mkdir()
    for name, value, saved, copied in (("a", 5, 2024, 1.8e9), ("b", 6, 2025, 1.7e9), ("c", 7, 2023, 1.75e9)):
        with xlsxwriter.Workbook(file := tmp_path / "in" / f"{name}.xlsx") as book:
            book.set_properties({"created": datetime(saved, 6, 1)})
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["student", "variant", "F_t"])
            sheet.write_row(1, 0, ["07", "01", value])
        os.utime(file, (copied, copied))
    assert take({}).values == {"07": {"F_t": 6}}


def test_roster_columns(roster):
    read = roster(
        "Список групи\n№;ПІБ;Залікова книжка;Варіант;Категорія;Телефон\n"
        "1;Студент 01;21-0128;;курсант;\n2;Студент 02;21-0101;4;;\n3;Студент 03;21-0177;;;\n"
    )
    assert [(entry.student, entry.variant) for entry in read.entries] == [
        ("21-0128", "28"),
        ("21-0101", "04"),
        ("21-0177", ""),
    ]
    assert read.entries[0].settings == {"cohort": "cadet"}
    assert "roster.csv, row 5, column C" in str(read.entries[2].fault)
    assert "Телефон" in str(read.problems[0].message)


def test_a_faulty_roster_row_costs_only_its_student(take, roster):
    taken = take(
        HEADER + "1,,01,5\n2,,01,5\n3,,01,5\n", roster("student,variant\n1,77\n2,01\n2,02\n3,03\n3,03\n")
    )
    assert taken.values == {"1": {}, "2": {}, "3": {"F_t": 5}}
    assert taken.keys == ["roster_repeat", "unknown_variant", "roster_clash", "roster_variant"]


@pytest.mark.parametrize("text", ["a,b\n1,2\n", "student,name\n"])
def test_what_is_no_roster(roster, text):
    with pytest.raises(GearmarkError, match="roster"):
        roster(text)


def test_names():
    assert same_person("Студент П. Д.", "Перший Другий Студент")
    assert not same_person("Student 07", "Student 08")
    assert not same_person("Студент Перший", "Студент Правий")


def test_dealing(small):
    entries = [RosterEntry(str(number)) for number in range(9)]
    dealt = deal([*entries[:4], RosterEntry("fixed", variant="05")], small.matrix)
    assert sorted(dealt.values()) == ["02", "03", "04", "05", "28"]  # 05 is the same assignment as 01
    nine = deal(entries, small.matrix)
    assert deal(entries[:6], small.matrix).items() <= nine.items()
    assert sorted(map(list(nine.values()).count, set(nine.values()))) == [1, 2, 2, 2, 2]
