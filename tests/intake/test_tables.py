import io

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

CLEAN = {"07": {"F_t": 879.5, "bearing": "7205"}, "08": {"F_t": 1450.0}}


@pytest.mark.parametrize(
    "table",
    [
        "student,variant,F_t,bearing\n07,01,879.5,7205\n08,02,1450,\n",
        "student,variant,quantity,value\n07,01,F_t,879.5\n08,02,F_t,1450\n07,01,bearing,7205\n",
        "21\n\n№;Студент;Варіант;Колова сила, кН;Підшипник\n1; 07 ;1;0,8795;7205\n;;;;\n2;08;№2;1,45;—\n",
        "id\tvariant\tFt\tbearing\n\t\tкН\t\n07\t01\t0,8795\t7205\n08\t02\t1,45\n",
        "Студент;Варіант;Вал;\n;;Ft;bearing\n07;01;879,5;7205\n08;02;1 450;\n",
        "student,variant,F_t,bearing\n07,01,879.5,7205\nstudent,variant,F_t,bearing\n08,02,1450,\n",
        "Студент;Вариант;Величина;Значение;Ед. изм.\n07;1;Ft;879,5;Н\n07;;bearing;7205;\n08;2;Ft;1,45;кН\n",
        "ID,Start time,Completion time,Student,Your variant,1. Ft,bearing\n"
        "1,,5/1/26 9:00:00,07,1,879.5,7205\n2,,5/1/26 9:05:00,08,2,1450,\n",
    ],
    ids=[
        "wide",
        "long",
        "titles",
        "units row",
        "merged header",
        "repeated header",
        "long with units",
        "form",
    ],
)
def test_the_same_work_in_any_layout(take, table):
    taken = take(table)
    assert (taken.values, taken.keys, taken.outcomes) == (CLEAN, [], {"t.csv": "read"})
    assert [student.variant for student in taken.students.values()] == ["01", "02"]


def test_bad_input_is_placed_and_costs_only_its_own_student(take):
    taken = take(
        "student,variant,F_t,F_tt\n1,77,5,1\n2,01,879 мм,1\n3,01,879,1\n4,,5,1\n,01,5,1\n5,01,879,5,1\n"
    )
    assert taken.values == {"1": {}, "2": {"F_t": None}, "3": {"F_t": 879}, "4": {}, "5": {}}
    assert [student.refused for student in taken.students.values()] == [True, False, False, True, True]
    assert taken.outcomes == {"t.csv": "partly_read"}
    for said in (
        "t.csv, row 2, column B (variant): there is no variant “77”",
        "t.csv, row 3, column C (F_t): student 2, F_t: “879 мм”",
        "t.csv, column D: “F_tt” was not read. No quantity has this name; the nearest is F_t",
        "t.csv, row 5: student 4 has no variant",
        "t.csv, row 6: the student is not named",
        "t.csv, row 7: there are more cells than headers",
    ):
        assert said in taken.said


def test_long_table_faults(take):
    rows = ["1,01,F_t,5", "1,01,F_t,6", "1,01,M2,49,9", "1,01,Fq,1", "2,01,F_t,5", "2,02,M2,5"]
    taken = take("\n".join(["student,variant,quantity,value", *rows]))
    assert taken.values == {"1": {"F_t": 6, "M2": None}, "2": {}}
    assert taken.students["1"].answers["M2"].doubtful
    assert taken.keys == ["repeated_value", "unknown_quantity", "unreadable", "two_variants"]
    assert "t.csv, row 3, column D (value): F_t is repeated" in taken.said


def test_a_merged_student_cell_is_said_to_be_filled_down(take):
    taken = take("student,variant,quantity,value\n07,01,F_t,879.5\n,,bearing,7205\n08,02,F_t,1450\n")
    assert (taken.values, taken.keys) == (CLEAN, ["student_above"])


def test_two_columns_for_one_quantity_must_agree(take):
    taken = take("student,variant,F_t,Ft (kN)\n1,01,879,0.879\n2,01,879,1\n3,01,,1\n")
    assert taken.values == {"1": {"F_t": 879}, "2": {"F_t": None}, "3": {"F_t": 1000}}
    assert taken.students["2"].answers["F_t"].doubtful


def test_commas_that_may_group_thousands(take):
    assert take('student,variant,F_t,M2\n1,01,"1,450",49.9\n').values["1"]["F_t"] == 1.45
    answers = take('student,variant,F_t,M2\n1,01,"1,450","2,090.5"\n').students["1"].answers
    assert (answers["F_t"].doubtful, answers["M2"].value) == (True, 2090.5)


def test_givens_settings_and_identity(take):
    taken = take(
        "student,Прізвище,Ім'я,E-mail,variant,cohort,n1,F_t\n1,Студент,01,a@example.org,01,Курсант,1000,5\n"
    )
    student = taken.students["1"]
    assert (student.name, student.identity) == ("Студент 01", {"email": "a@example.org"})
    assert (student.settings, taken.values["1"]) == ({"cohort": "cadet"}, {"n1": 1000, "F_t": 5})
    assert take("student,variant,cohort,F_t\n1,01,pilot,5\n").keys == ["bad_setting"]


def test_ids_are_text_and_names_are_not_ids(take):
    taken = take(
        "student,name,variant,F_t\n10,Student A,01,1\n07,Student A,01,2\n7,Student A,01,3\n9,B,01,\n"
    )
    assert list(taken.values.items()) == [
        ("07", {"F_t": 2}),
        ("7", {"F_t": 3}),
        ("9", {}),
        ("10", {"F_t": 1}),
    ]


@pytest.mark.parametrize(
    ("table", "student"),
    [
        ("Студент: 07\nВаріант;28\nВеличина;Значення\nFt;879\nM2;49,9\n", "07"),
        ("student,07\nvariant,28\nF_t,879\nM2,49.9\n", "07"),
        ("variant,F_t,M2\n28,879,49.9\n", "t"),
    ],
)
def test_one_students_own_table(take, table, student):
    taken = take(table)
    assert taken.values == {student: {"F_t": 879, "M2": 49.9}}
    assert taken.students[student].variant == "28"


@pytest.mark.parametrize(
    ("table", "outcome", "keys"),
    [
        ("student,name,variant,cohort\n1,A,01,cadet\n", "ignored", []),
        ("student,quantity,verdict,comment\n1,F_t,correct,\n", "ignored", []),
        ("variant,F_t\n01,5\n02,6\n", "refused", ["no_student_column"]),
        ("student,variant,Fq\n1,01,5\n", "refused", ["no_known_column"]),
        ("apples,pears\n1,2\n", "refused", ["no_header"]),
    ],
)
def test_tables_with_no_work(take, table, outcome, keys):
    taken = take(table)
    assert (taken.values, taken.outcomes, taken.keys) == ({}, {"t.csv": outcome}, keys)


def test_every_sheet_of_a_workbook_is_read_or_accounted_for(take):
    book = openpyxl.Workbook()
    sheets = {
        "Drive": [["student", "variant", "M2", "u_error"], [7, 1, "=1+1", 0.0207]],
        "Shaft": [["student", "variant", "bearing"], [7, 1, 7205.0]],
        "Rough": [[1, 2]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["Drive"]["D2"].number_format = "0.00%"
    book.save(stream := io.BytesIO())
    taken = take({"t.xlsx": stream.getvalue()})
    assert taken.values == {"7": {"M2": None, "u_error": 2.07, "bearing": "7205"}}
    assert taken.keys == ["sheet_not_read", "joined", "unreadable"]
    assert "t.xlsx, sheet “Drive”, row 2, column C (M2)" in taken.said and "never calculated" in taken.said


def test_a_table_in_capitals_cannot_tell_quantities_apart_by_case(take):
    taken = take("STUDENT,VARIANT,N1,U_ERROR,F_T,U\n1,01,1000,2,879,2.5\n")
    assert taken.values["1"] == {"u_error": 2, "F_t": 879, "u": 2.5}
    assert "“N1” was not read. It fits several quantities: n1, N1" in taken.said
    # With no given in the table, it is the value that students work out.
    taken = take("student,variant,quantity,value\n1,01,n1,2090\n1,01,f_t,879\n1,01,m2,49.9\n")
    assert taken.values["1"] == {"N1": 2090, "F_t": 879, "M2": 49.9}


def test_a_row_of_totals_is_no_student(take):
    taken = take("student,variant,F_t\n1,01,5\nСереднє:,,5\n")
    assert (taken.values, taken.keys, taken.refused) == ({"1": {"F_t": 5}}, ["summary_row"], False)


WORDS = (
    "student name variant quantity value unit symbol quantity_id id timestamp surname cohort F_t N1 bearing"
)
CELLS = st.sampled_from(
    [*WORDS.split(), "", "", "01", "5", "kN", "cadet", '"', "1.1.2026", "gearmark:1:small"]
)


@settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.lists(CELLS, max_size=6), max_size=6))
def test_any_jumble_is_accounted_for(take, rows):
    taken = take("\n".join(map(",".join, rows)))
    assert list(taken.outcomes) == ["t.csv"]
    assert taken.refused == (taken.outcomes["t.csv"] in ("refused", "partly_read"))


@pytest.mark.parametrize(
    "table",
    [
        "Студент;Варіант;Зусилля, кН;Крутний, Н·мм\n;;Ft;M2\n07;01;0,8795;49900\n",
        ";;Колова сила, кН;Крутний (Н·мм)\nСтудент;Варіант;Ft;M2\n07;01;0,8795;49900\n",
        "Студент;Варіант;Сили, кН;\n;;Ft, Н;M2\n07;01;879,5;49,9\n",
        "Студент: 07;;Варіант №1\nПараметр;Позначення;Значення\nЗусилля, кН;Ft;0,8795\nТе, Н·мм;M2;49900\n",
    ],
    ids=["under unknown titles", "under a known title", "the nearer unit counts", "beside unknown titles"],
)
def test_a_unit_in_the_title_holds_for_the_symbol_with_it(take, table):
    taken = take(table)
    assert taken.values == {"07": {"F_t": 879.5, "M2": 49.9}}
    assert taken.students["07"].variant == "01"


def test_a_merged_title_gives_its_unit_to_every_column_that_it_fits(take):
    taken = take("Студент;Варіант;Результати, кН;\n;;M2;Ft\n07;01;49,9;0,8795\n")
    assert taken.values == {"07": {"F_t": 879.5, "M2": 49.9}}


@pytest.mark.parametrize(
    "header",
    ["Прізвище І.Б.;Варіант №", "ПІБ курсанта;№ варіанта завдання", "Фамилия И.О.;Номер варианта"],
)
def test_ordinary_ways_to_head_the_name_and_the_variant(take, header):
    taken = take(f"Взвод;{header};Ft\n21;Студент А.;01;879\n")
    assert (taken.values, taken.keys) == ({"Студент А.": {"F_t": 879}}, [])


def test_an_anonymous_form_does_not_make_one_student_of_all(take):
    taken = take(
        "ID,Start time,Completion time,Email,Name,ПІБ,Варіант,Ft\n"
        "1,,5/1/26 9:00:00,anonymous,,Студент А,1,879\n2,,5/1/26 9:05:00,anonymous,,Студент Б,2,1450\n"
    )
    assert (taken.values, taken.keys) == ({"Студент А": {"F_t": 879}, "Студент Б": {"F_t": 1450}}, [])


def test_an_address_is_one_student_whatever_its_case(take):
    taken = take("email,variant,F_t\ns07@example.org,01,800\nS07@example.org,01,879\n")
    assert taken.values == {"s07@example.org": {"F_t": 879}}


def test_a_last_row_of_totals_is_no_student_though_it_adds_up_the_variants(take):
    taken = take("student,variant,F_t\n07,1,800\n08,1,900\nРазом,2,1700\n")
    assert (list(taken.values), taken.keys) == (["07", "08"], ["summary_row"])
