"""Earlier results that lie among the work, and values that the whole group left out."""

import html
import re

import openpyxl
import pytest

from support.commands import gearmark, read_csv, write_csv

COURSE = "helical-reducer"


def group(speed):
    return [{"student": f"S{number}", "variant": "12", "n2": speed} for number in range(4)]


def test_results_of_other_runs_are_not_taken_for_work(tmp_path):
    write_csv(tmp_path / "work.csv", group(1))
    gearmark("grade", COURSE, tmp_path, "--out", tmp_path / "first")
    gearmark("key", COURSE, "--variant", "12", "--format", "csv", "--out", tmp_path / "key")
    book = tmp_path / "first" / "gradebook.xlsx"
    book.with_stem("gradebook.edited-1").write_bytes(book.read_bytes())
    write_csv(tmp_path / "work.csv", group(600))

    result = gearmark("grade", COURSE, tmp_path, "--out", tmp_path / "second", "--format", "csv")

    assert result.stderr == ""
    findings = read_csv(tmp_path / "second" / "findings.csv")
    assert {(row["quantity"], row["submitted"]) for row in findings if row["submitted"]} == {("n2", "600")}


def test_each_edit_of_the_gradebook_is_kept_and_none_is_taken_for_work(tmp_path):
    write_csv(tmp_path / "work.csv", group(600))
    book = tmp_path / "out" / "gradebook.xlsx"
    for edit in ("first", "second", None):
        gearmark("grade", COURSE, tmp_path, "--out", book.parent)
        if edit:
            edited = openpyxl.Workbook()
            edited.active.append(["student", "variant", "n2", "comment"])
            edited.active.append(["S0", "12", 1, edit])
            edited.save(book)

    kept = [openpyxl.load_workbook(book.with_stem(f"gradebook.edited-{number}")) for number in (1, 2)]
    assert [each.active["D2"].value for each in kept] == ["first", "second"]
    gearmark("grade", COURSE, tmp_path, "--out", tmp_path / "other")
    assert {row["submitted"] for row in read_csv(tmp_path / "other/findings.csv")} == {"600", ""}
    assert "edited-" not in (tmp_path / "other/index.html").read_text("utf-8")


def test_the_group_page_gives_the_rules_that_leave_out_what_nobody_handed_in(tmp_path):
    work, page = write_csv(tmp_path / "work.csv", group(600)), tmp_path / "out" / "index.html"
    gearmark("grade", COURSE, work, "--out", page.parent)
    lines = re.search("<code>(format = 2<br>skip.*?)</code>", page.read_text(encoding="utf-8"))[1]
    (tmp_path / "rules.toml").write_text(html.unescape(lines).replace("<br>", "\n"), encoding="utf-8")

    gearmark("grade", COURSE, work, "--rules", tmp_path / "rules.toml", "--out", page.parent)

    assert {row["score"] for row in read_csv(page.with_name("grades.csv"))} == {"100"}
    assert "nobody handed in" not in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_a_copy_of_the_gradebook_is_not_taken_for_work(tmp_path, lang):
    work, out = tmp_path / "work", tmp_path / "out"
    work.mkdir()
    gearmark("grade", COURSE, write_csv(work / "group.csv", group(1)), "--lang", lang, "--out", out)
    (work / "marks.xlsx").write_bytes((out / "gradebook.xlsx").read_bytes())

    assert gearmark("grade", COURSE, work, "--out", out).stderr == ""
    assert "A gradebook that Gearmark wrote" in (out / "index.html").read_text(encoding="utf-8")
