"""Statuses as people meet them: pages, the gradebook, Moodle's files and the instructor's decisions."""

import re
import zipfile

import openpyxl
import pytest

from support.commands import by, gearmark, read_csv, write_csv
from support.courses import write_course
from support.publishing import text_of

STEPS = """
main_results = ["life"]
steps.torque = { title = "Torque", formula = "100" }
steps.d = { title = "Diameter", choice = { from = [50, 63, 80, 100, 200], min = "torque / 2" } }
steps.force = { title = "Force", formula = "2000 * torque / d" }
steps.life = { title = "Life", formula = "100000 / force" }
checks.lasts = { title = "The bearing lasts", require = "life >= 20" }
checks.agree = { title = "The force matches the torque", identity = "force * d == 2000 * torque" }
""" + "".join(f'steps.s{number}.formula = "7"\n' for number in range(56))
RIGHT = {"torque": 100, "d": 50, "force": 4000, "life": 25} | {f"s{number}": 7 for number in range(56)}
WORKS = {
    "1": RIGHT | {"s1": 9, "s2": "", "s3": "", "s4": ""},
    "2": RIGHT | {"force": 5555, "life": 18},
    "3": RIGHT | {"d": 200, "force": 1000, "life": 100},
}
WORKSHEET = "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (grade)\n" + "".join(
    f"Participant 4{student},Student 0{student},Submitted,,100.00,-\n" for student in WORKS
)


@pytest.fixture
def grade(tmp_path):
    write_course(tmp_path, STEPS)
    (tmp_path / "worksheet.csv").write_text(WORKSHEET)

    def run(*options, works=WORKS, overrides=None, rules=None):
        rows = [
            {"student": key, "name": f"Student 0{key}", "variant": "1", **work} for key, work in works.items()
        ]
        for flag, text in (("overrides", overrides), ("rules", rules)):
            if text is not None:
                (file := tmp_path / f"{flag}.{'toml' if flag == 'rules' else 'csv'}").write_text(
                    text, "utf-8"
                )
                options += (f"--{flag}", file)
        options += ("--worksheet", tmp_path / "worksheet.csv", "--out", tmp_path / "out")
        return gearmark("grade", tmp_path, write_csv(tmp_path / "work.csv", rows), *options)

    return run


def statuses(tmp_path):
    return [(row["status"], row["score"]) for row in read_csv(tmp_path / "out/grades.csv")]


def page(tmp_path, name):
    return text_of((tmp_path / f"out/{name}.html").read_text("utf-8"))


def test_work_in_review_reaches_no_gradebook_or_moodle_file(grade, tmp_path):
    printed = grade().stdout
    assert statuses(tmp_path) == [("accepted", "91"), ("rework", "59"), ("review", "100")]
    assert "Accepted: 1. Rework: 1. For your review: 1." in printed
    assert re.search(r"Student 03 .* Review +\(100\)", printed)
    assert [row["Grade"] for row in read_csv(tmp_path / "out/moodle/worksheet.csv")] == ["91.00", "59.00", ""]
    assert list(by(read_csv(tmp_path / "out/moodle/gradebook-import.csv"), "student")) == ["1", "2"]
    with zipfile.ZipFile(tmp_path / "out/moodle/feedback.zip") as archive:
        assert [name[:10] for name in archive.namelist()] == ["Student 01", "Student 02"]
    header, *rows = openpyxl.load_workbook(tmp_path / "out/gradebook.xlsx").worksheets[0].values
    cells = [
        (row[header.index("Status")], row[header.index("Score")], row[header.index("ECTS")]) for row in rows
    ]
    assert cells == [("Accepted", 91, "A"), ("Rework", 59, "FX"), ("Review", None, None)]


@pytest.mark.parametrize(
    ("decision", "expected"),
    [
        ({"overrides": "student,quantity,verdict\n3,d,correct\n"}, ("accepted", "100")),
        ({"overrides": "student,quantity,verdict\n3,d,wrong\n"}, ("accepted", "96")),
        ({"overrides": "student,quantity,verdict\n3,,accepted\n"}, ("accepted", "100")),
        ({"overrides": "Студент,Величина,Рішення\n3,,на доопрацювання\n"}, ("rework", "59")),
        ({"overrides": "student,quantity,points\n3,,75\n"}, ("accepted", "75")),
        ({"rules": 'format = 2\naccept = ["d"]'}, ("accepted", "100")),
    ],
)
def test_a_decision_releases_it(grade, tmp_path, decision, expected):
    grade(**decision)
    assert statuses(tmp_path)[2] == expected
    assert float(read_csv(tmp_path / "out/moodle/worksheet.csv")[2]["Grade"]) == float(expected[1])


def test_a_long_reason_gets_a_row_that_holds_it(grade, tmp_path):
    grade()
    heights = openpyxl.load_workbook(tmp_path / "out/gradebook.xlsx").worksheets[0].row_dimensions
    assert heights[3].height >= 30  # two sentences, in a column of 60 letters


def test_the_instructor_may_admit_work_that_would_go_back(grade, tmp_path):
    grade(overrides="student,quantity,verdict\n2,,accepted\n")
    assert statuses(tmp_path)[1] == ("accepted", "92")


@pytest.mark.parametrize("options", [(), ("--hide-answers",)])
def test_a_student_sent_back_reads_first_what_fails_why_and_where_to_start(grade, tmp_path, options):
    grade(*options)
    lead = page(tmp_path, "students/2").partition("/ 100")[0]
    assert re.search("rework.*Not met: “The bearing lasts”.*error in “Force”.*Redo from: Force", lead)
    assert "4000" not in lead


def test_a_failed_identity_does_not_read_as_true(grade, tmp_path):
    grade()
    text = page(tmp_path, "students/2")
    assert text.count("The force matches the torque") == text.count("Does not hold: “The force matches") > 0


@pytest.mark.parametrize(("student", "lost"), [("1", ["4", "5"]), ("2", ["8", "33"])])
def test_the_page_says_where_each_point_went(grade, tmp_path, student, lost):
    grade()
    html = (tmp_path / f"out/students/{student}.html").read_text("utf-8")
    assert re.findall(r'class="number">−([\d.]+)<', html) == lost


def test_the_group_page_does_not_say_that_nobody_erred_beside_failed_work(grade, tmp_path):
    grade(works={"1": {"torque": 100}})
    assert "Nobody made an error" not in page(tmp_path, "index")
    grade(works={"1": RIGHT})
    assert "Nobody made an error" in page(tmp_path, "index")


def test_the_group_page_offers_one_decision_for_everybody(grade, tmp_path):
    grade()
    assert 'accept = ["d"]' in page(tmp_path, "index")


def test_a_plain_share_that_passes_work_sent_back_is_pointed_out(grade, tmp_path):
    said = grade(rules="format = 1\ncarried_credit = 1").stderr
    assert statuses(tmp_path)[1] == ("rework", "98.3")
    assert "Sent back, yet with a passing score: 2." in said


def test_sheets_warn_of_each_faulty_variant(tmp_path):
    rows = [{"student": "A", "variant": "12-42-bending"}, {"student": "B", "variant": "18-28-wear"}]
    said = gearmark(
        "sheets", "involute-mesh", "--roster", write_csv(tmp_path / "r.csv", rows), "--out", tmp_path / "s"
    )
    assert "A (12-42-bending)" in said.stderr and "18-28" not in said.stderr


def test_sheets_warn_of_a_variant_with_no_design(tmp_path):
    write_course(
        tmp_path,
        'steps.p.given = true\nsteps.d.choice = { from = [1, 2], min = "p" }',
        "variant,p\n1,1\n2,3\n",
    )
    roster = write_csv(tmp_path / "r.csv", [{"student": "A"}, {"student": "B"}])
    said = gearmark("sheets", tmp_path, "--roster", roster, "--out", tmp_path / "s").stderr
    assert re.search(r"no valid design: [AB] \(2\)\.", said)
