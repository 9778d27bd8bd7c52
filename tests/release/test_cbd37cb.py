"""What users wrote for, and stored with, the release at commit cbd37cb goes on working.

The folder `cbd37cb` holds files that this release wrote or read. They are never made anew: a test that
fails here calls for a change in the product. Its students are synthetic, and their values come from plain
scripts.
"""

import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import openpyxl
import pytest

from gearmark.course.loader import load_course
from gearmark.course.toml_files import bundled
from gearmark.formula.library import functions
from support.commands import by, gearmark, read_csv, write_csv

STORED = Path(__file__).with_name("cbd37cb")
NAMES = tomllib.loads((STORED / "names.toml").read_text("utf-8"))
GRADE = shlex.split(
    "grade own-course work --roster handout/roster.csv --rules rules.toml --overrides overrides.csv"
    " --worksheet worksheet.csv --out results"
)


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "copy"))


def lost(released, present):
    """By kind, the released names that are gone."""
    gone = {kind: set(released.get(kind, "").split()) - set(names) for kind, names in present.items()}
    return {kind: names for kind, names in gone.items() if names}


def assert_holds_all_of(file):
    """Columns may be added to a stored table. Numbers may differ in their last digits."""
    then, now = read_csv(STORED / file), read_csv(Path(file))
    assert len(now) >= len(then) > 0
    assert list(now[0])[: len(then[0])] == list(then[0])
    kept = [{name: comparable(row[name]) for name in then[0]} for row in now]
    assert [row for row in then if {name: comparable(row[name]) for name in row} not in kept] == []


def comparable(cell):
    try:
        return f"{float(cell):.9g}" if "." in cell else cell
    except ValueError:
        return cell


@pytest.mark.parametrize("course", NAMES["courses"])
def test_a_flawless_sheet_is_read_whole_and_keeps_full_marks(course):
    gearmark("grade", course, f"sheets/{course}.xlsx", "--format", "csv", "--out", "graded")
    (grade,) = read_csv(Path("graded/grades.csv"))
    assert (grade["student"], grade["name"], grade["score"]) == ("007", "Student 07", "100")
    findings = read_csv(Path("graded/findings.csv"))
    assert {row["verdict"] for row in findings} == {"correct"}
    assert {row["quantity"] for row in findings if row["submitted"]} == answered(f"sheets/{course}.xlsx")


def answered(file):
    """The ids beside the yellow cells that are filled in."""
    rows = openpyxl.load_workbook(file).worksheets[0].iter_rows(min_col=5)
    return {name.value for value, name in rows if value.value and value.fill.fgColor.rgb == "FFFFFBE6"}


def test_a_results_folder_is_graded_again_as_it_was():
    assert "edited" not in gearmark(*GRADE).stderr
    for table in ("grades", "findings", "decisions", "moodle/worksheet", "moodle/gradebook-import"):
        assert_holds_all_of(f"results/{table}.csv")
    stored = [file.relative_to(STORED) for file in (STORED / "results").rglob("*")]
    assert [file for file in stored if not file.exists()] == []


def test_a_results_folder_remembers_the_values_that_were_ruled_on():
    written = {row["quantity"]: row["submitted"] for row in read_csv(Path("results/findings.csv"))}
    changed = {name: value for name, value in written.items() if value} | {"sigma_crush": "70"}
    Path("work/008.xlsx").unlink()
    write_csv(Path("work/008.csv"), [{"student": "008", **changed}])
    gearmark(*GRADE)
    decisions = by(read_csv(Path("results/decisions.csv")), "student")
    assert (decisions["008"]["ruled_on"], decisions["008"]["work_changed"]) == ("62.5", "yes")
    assert decisions["009"]["work_changed"] == "no"


def test_a_handout_folder_is_written_again_with_the_same_variants():
    result = gearmark("sheets", "own-course", "--roster", "roster.csv", "--out", "handout")
    assert "edited" not in result.stderr
    assert_holds_all_of("handout/roster.csv")


def test_a_script_still_runs():
    assert runpy.run_path("script.py")["graded"].complete


def test_the_command_lines_still_work():
    for line in (STORED / "commands.txt").read_text("utf-8").splitlines()[1:]:
        status, written, _, *arguments = shlex.split(line)
        gearmark(*arguments, status=int(status))
        assert written == "-" or Path(written).is_file(), line


def test_the_other_tables_keep_their_columns():
    gearmark("audit", "helical-reducer", "--out", "out")
    gearmark("proofread", "note.md", "--out", "out")
    assert Path("out/audit.csv").read_text("utf-8").startswith("variant,problem,detail,quantity,solvable")
    columns = "file,location,text,written,computed,verdict,reason"
    assert Path("out/arithmetic.csv").read_text("utf-8").startswith(columns)


@pytest.mark.parametrize("name", NAMES["courses"])
def test_a_course_keeps_its_ids(name):
    course = load_course(name)
    tags = {tag for item in course.items.values() for tag in item.tags}
    present = {"sections": course.sections, "tables": course.tables, "givens": course.givens}
    assert lost(NAMES["courses"][name], present | {"tags": tags, "items": course.items}) == {}


@pytest.mark.parametrize("name", NAMES["blocks"])
def test_a_block_keeps_its_names_and_needs_no_new_parameter(name):
    block = tomllib.loads((bundled("rules") / f"blocks/{name}.toml").read_text("utf-8"))
    released = NAMES["blocks"][name]
    kinds = ("parameters", "words", "steps", "checks")
    assert lost(released, {kind: block.get(kind, {}) for kind in kinds}) == {}
    required = {
        parameter
        for parameter, about in block["parameters"].items()
        if isinstance(about, str) or "default" not in about
    }
    assert required <= set(released.get("required", "").split())


def test_formulas_keep_their_functions():
    assert lost(NAMES, {"functions": functions()}) == {}
