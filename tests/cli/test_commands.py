"""key, audit, courses and demo, and the public functions behind them."""

import subprocess
import sys
from collections import Counter

import pytest

import gearmark as package
from gearmark.course.loader import load_course
from gearmark.course.toml_files import bundled
from support.browser import browser, open_page  # noqa: F401
from support.commands import by, gearmark, read_csv
from support.courses import write_course


def test_help_imports_neither_numpy_nor_pandas():
    command = [sys.executable, "-X", "importtime", "-m", "gearmark", "--help"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported and not {"numpy", "pandas", "pydantic"} & imported


def test_the_public_names():
    names = "GearmarkError Outcome audit check_course copy_course courses demo grade key proofread sheets"
    assert package.__all__ == names.split()


def test_the_key_of_one_variant(tmp_path):
    result = gearmark("key", "helical-reducer", "--variant", "28", "--out", tmp_path)
    (key,) = read_csv(tmp_path / "key.csv")
    assert [key[name] for name in ("variant", "n1", "u", "beta", "N2", "motor")] == [
        "28",
        "2500",
        "4",
        "15",
        "8",
        "АИР132М2",
    ]
    assert [page.name for page in (tmp_path / "key").iterdir()] == ["28.html"]
    assert "first_digit=row" in result.stdout
    assert (
        "from 00 to 99"
        in gearmark("key", "helical-reducer", "--variant", "x", "--out", tmp_path, status=2).stderr
    )


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_the_audit_finds_the_motorless_and_the_off_table_variants(tmp_path, open_page, lang):  # noqa: F811
    outcome = package.audit("helical-reducer", tmp_path, lang=lang)
    package.key("helical-reducer", tmp_path, format="csv")
    rows, keys = read_csv(tmp_path / "audit.csv"), by(read_csv(tmp_path / "key.csv"), "variant")
    assert Counter(row["problem"] for row in rows) == {"no_catalogue_entry": 40, "off_table": 20}
    assert {keys[row["variant"]]["n1"] for row in rows if row["problem"] == "no_catalogue_entry"} == {
        "2000",
        "2500",
    }
    assert {keys[row["variant"]]["u"] for row in rows if row["problem"] == "off_table"} == {"6.3"}
    assert open_page(outcome.path).locator("section").count() == 2


def test_the_audit_works_from_the_instructors_own_variants(tmp_path):
    table = "variant,n1,u,beta,N2,life\n"
    table += "A,1000,2.5,20,2,\nB,1000,2.5,20,2,\nC,1000,2.5,20,30,\nD,1000,2.5,20,2,1e15\n"
    (tmp_path / "own.csv").write_text(table)
    gearmark("audit", "helical-reducer", "--variants", tmp_path / "own.csv", "--out", tmp_path)
    found = [
        (row["variant"], row["problem"], row["quantity"], row["solvable"])
        for row in read_csv(tmp_path / "audit.csv")
    ]
    assert found == [
        ("B", "same_assignment", "", "yes"),
        ("C", "no_catalogue_entry", "N1", "no"),
        ("D", "requirement_unmet", "life_reached", "no"),
    ]


def test_courses_lists_the_built_in_ones():
    listed = gearmark("courses", "--lang", "uk").stdout
    assert all(name in listed for name in package.courses()) and "редуктор" in listed


@pytest.mark.parametrize("course", package.courses())
def test_a_copy_of_each_built_in_course_stands_alone_and_passes_its_check(tmp_path, course):
    gearmark("courses", "copy", course, "--out", tmp_path)
    assert "in order" in gearmark("courses", "check", tmp_path).stdout
    assert not [file for file in load_course(tmp_path).files if file.is_relative_to(bundled("rules").parent)]
    assert "already holds" in gearmark("courses", "copy", course, "--out", tmp_path, status=2).stderr


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("examples.book.values = { a = 3 }", "examples.book, a: the example has 3, and the course gives 2"),
        ('examples.book = { values = { a = 2 }, wrong = ["a"] }', "listed as wrong"),
        ('checks.sum.identity = "a == 3"', "sum: the key of variant 1"),
        ('steps.b.formula = "sqrt(-a)"', "no variant can be solved"),
    ],
)
def test_the_check_finds_a_fault(tmp_path, more, said):
    write_course(tmp_path, f'steps.a.formula = "2"\n{more}')
    assert said in gearmark("courses", "check", tmp_path, status=1).stderr


def test_the_demo_says_that_it_is_synthetic_and_where_its_pages_are(tmp_path):
    printed = gearmark("demo", "--out", tmp_path).stdout
    assert "synthetic" in printed and str(tmp_path / "index.html") in printed
    pages = list((tmp_path / "students").iterdir())
    assert len(pages) == 30 and all("synthetic" in page.read_text("utf-8") for page in pages)
