"""The Python door: tables, work in DataFrames, bad arguments and the version."""

import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gearmark
from support import commands
from support.publishing import beam

# For 1000 N on a 50 mm overhang, R_B is 1250 N and R_A -250 N. The second student slips once and goes on.
RIGHT = {"R_B": 1250, "R_A": -250, "K": 1.2, "W_min": 1000, "d": 40, "stress": 7.96}
WORK = pd.DataFrame(
    [
        {"student": "007", "variant": "1", **RIGHT},
        {"student": "=1+1", "variant": "1", **RIGHT, "R_B": 12500, "R_A": -11500, "K": "x", "stress": None},
    ]
)
VERDICTS = {"R_B": "wrong", "R_A": "carried", "K": "unreadable", "stress": "missing"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    beam(tmp_path / "beam")
    WORK.to_csv("work.csv", index=False)
    Path("note.md").write_text("F = 2·40/0,1 = 900 Н\n\nb = (1,2…1,5)·36 = 50 мм\n", encoding="utf-8")
    Path("roster.csv").write_text("student,variant\n007,1\n009,1\n")
    return tmp_path


def files():
    return set(Path().rglob("*"))


def faults(outcome, student="=1+1"):
    findings = outcome.tables["findings"]
    theirs = findings[(findings.student == student) & (findings.verdict != "correct")]
    return dict(zip(theirs.quantity, theirs.verdict, strict=True))


JOBS = {
    "grade": lambda out: gearmark.grade("beam", "work.csv", out, roster="roster.csv"),
    "demo": lambda out: gearmark.demo(out, lang="uk"),
    "key": lambda out: gearmark.key("helical-reducer", out, only=["01", "28"]),
    "unsolved key": lambda out: gearmark.key("beam", out),
    "audit": lambda out: gearmark.audit("helical-reducer", out),
    "proofread": lambda out: gearmark.proofread("note.md", out),
}


@pytest.mark.parametrize("job", JOBS)
def test_tables_hold_what_the_csv_files_do_and_need_no_folder(job):
    before = files()
    outcome = JOBS[job](None)
    assert (outcome.path, files()) == (None, before)
    assert "None" not in outcome.summary
    written = JOBS[job]("out")
    assert {f"{name}.csv" for name in outcome.tables} == {file.name for file in Path("out").glob("*.csv")}
    for name, table in outcome.tables.items():
        pd.testing.assert_frame_equal(table, written.tables[name])
        rows = commands.read_csv(Path(f"out/{name}.csv"))
        assert list(table.columns) == list(rows[0]) and len(table) == len(rows)
        for row, cells in zip(rows, table.itertuples(index=False), strict=True):
            for text, cell in zip(row.values(), cells, strict=True):
                if isinstance(cell, str):
                    assert cell == text.removeprefix("'") != ""
                else:
                    assert pd.isna(cell) if text == "" else cell == float(text)


def test_ids_stay_text_and_numbers_are_numbers():
    grades = gearmark.grade("beam", "work.csv", roster="roster.csv").tables["grades"]
    assert grades.student.tolist() == ["007", "009", "=1+1"]
    assert grades.score.tolist() == pytest.approx([100, np.nan, 50], nan_ok=True)
    assert (grades.score.dtype, grades.wrong.dtype) == ("float64", "int64")
    key = gearmark.key("helical-reducer", only="01").tables["key"]
    assert key.variant.tolist() == ["01"] and isinstance(key.bearing1[0], str)


def test_a_table_with_no_rows_keeps_its_columns():
    audit = gearmark.audit("conveyor-drive").tables["audit"]
    assert (len(audit), list(audit.columns)[:2]) == (0, ["variant", "problem"])


LONG = WORK.melt(["student", "variant"], var_name="quantity")


@pytest.mark.parametrize(
    "work",
    [
        WORK,
        LONG,
        WORK.set_index("student"),
        WORK.set_index(["student", "variant"]),
        WORK.set_index("student", drop=False),
        WORK.convert_dtypes(),
        WORK.astype({"variant": float, "R_B": "float32", "student": "category"}),
        WORK.assign(R_B=WORK.R_B / 1000).rename(columns={"R_B": "R_B, kN", "student": "Студент"}),
        [WORK[:1], WORK[1:]],
    ],
)
def test_work_may_be_a_dataframe(work):
    outcome = gearmark.grade("beam", work)
    assert (faults(outcome, "007"), faults(outcome)) == ({}, VERDICTS)
    assert outcome.tables["grades"].student.tolist() == ["007", "=1+1"]


def test_a_dataframe_is_left_as_it_was_and_counts_over_a_file():
    mended = pd.DataFrame([{"student": "=1+1", "variant": 1, **RIGHT}]).set_index("student")
    kept = mended.copy()
    assert faults(gearmark.grade("beam", [mended, "work.csv"], "out")) == {}
    pd.testing.assert_frame_equal(mended, kept)
    assert "DataFrame" in Path("out/index.html").read_text("utf-8")


def test_a_float32_is_read_as_it_is_shown():
    work = pd.DataFrame({"student": ["007"], "variant": ["1"], "K": np.float32(1.2)})
    findings = gearmark.grade("beam", work).tables["findings"].set_index("quantity")
    assert findings.submitted["K"] == 1.2


@pytest.mark.parametrize("work", [pd.DataFrame(), WORK[:0], WORK.drop(columns="student"), []])
def test_a_dataframe_without_work_is_refused(work):
    with pytest.raises(gearmark.GearmarkError, match="Nothing was graded"):
        gearmark.grade("beam", work)


def test_tables_travel_to_another_process():
    outcome = pickle.loads(pickle.dumps(gearmark.grade("beam", WORK)))
    assert faults(outcome) == VERDICTS


def test_pandas_is_loaded_only_when_a_table_is_read():
    script = """
import sys, gearmark
assert "numpy" not in sys.modules
outcome = gearmark.grade("beam", "work.csv", "out")
assert "grades" in outcome.tables and repr(outcome) and "pandas" not in sys.modules
assert len(outcome.tables["grades"]) == 2
"""
    subprocess.run([sys.executable, "-c", script], check=True)


CALLS = {
    gearmark.copy_course: {"course": "beam", "out": "out"},
    gearmark.check_course: {"course": "beam"},
    gearmark.key: {"course": "beam", "out": "out"},
    gearmark.audit: {"course": "beam", "out": "out"},
    gearmark.sheets: {"course": "beam", "roster": "roster.csv", "out": "out"},
    gearmark.grade: {"course": "beam", "paths": "work.csv", "out": "out"},
    gearmark.demo: {"out": "out"},
    gearmark.proofread: {"paths": "note.md", "out": "out"},
}
BAD_PATHS = [7, b"file", "a\0b", "work.csv/inside", "x" * 5000]
BAD = {
    "lang": ["ru", "EN", None, ["en"]],
    "format": ["xlsx", None],
    "settings": ["F=1", ["F=1"], {1: 45}, pd.Series({"lost": 1}), WORK],
    "only": ["lost", 1.5],
    "progress": [True],
    "out": [*BAD_PATHS, "work.csv"],
    "course": [*BAD_PATHS, None, "lost"],
    "paths": [*BAD_PATHS, None, "lost.csv"],
    **{name: [*BAD_PATHS, "lost.csv", "beam", WORK] for name in ("roster", "rules", "overrides")},
    **{name: [*BAD_PATHS, "lost.csv", "beam"] for name in ("worksheet", "variants")},
}


@pytest.mark.parametrize("function", CALLS)
def test_a_bad_language_format_or_path_is_refused_and_nothing_is_written(function):
    before = files()
    for name in BAD.keys() & inspect.signature(function).parameters:
        for value in BAD[name]:
            with pytest.raises(gearmark.GearmarkError) as caught:
                function(**CALLS[function] | {name: value})
            assert str(caught.value) == caught.value.message.render("en") != caught.value.message.render("uk")
            assert files() == before, (name, value)


def test_a_melted_frame_needs_no_renaming():
    assert faults(gearmark.grade("beam", WORK.melt(["student", "variant"]))) == VERDICTS


def test_a_bad_argument_is_named():
    with pytest.raises(gearmark.GearmarkError, match=r"format='xlsx' .* all, csv"):
        gearmark.key("beam", format="xlsx")
    with pytest.raises(gearmark.GearmarkError, match="roster: 7 is not the path"):
        gearmark.grade("beam", WORK, roster=7)
    assert "work.csv" in commands.gearmark("key", "beam", "--out", "work.csv/inside", status=2).stderr


@pytest.mark.parametrize("function", [gearmark.courses, *CALLS])
def test_a_docstring_has_every_parameter_and_an_example(function):
    arguments = inspect.getdoc(function).partition("Args:")[2].partition("Returns:")[0]
    assert re.findall(r"^ {4}(\w+): ", arguments, re.MULTILINE) == [*inspect.signature(function).parameters]
    assert ">>> " in function.__doc__


def test_the_version_is_shown():
    assert re.fullmatch(r"\d+\.\d+\.\d+", gearmark.__version__)
    assert commands.gearmark("--version").stdout == f"gearmark {gearmark.__version__}\n"
    assert f"Gearmark {gearmark.__version__}" in gearmark.grade("beam", WORK, "out").path.read_text("utf-8")
