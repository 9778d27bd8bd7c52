import csv
import os

import lxml.html
import openpyxl
import pytest

from gearmark.publish.grades import page_workers
from support.publishing import ODD_CELL, ODD_NAME, mixed_group, publish_grades


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return publish_grades(tmp_path_factory.mktemp("grades"), mixed_group())


def rows(file):
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_page_csv_and_workbook_show_one_total(out):
    in_csv = {row["student"]: row["score"] for row in rows(out / "grades.csv")}
    in_book = {row[0]: row[3] for row in openpyxl.load_workbook(out / "gradebook.xlsx")["Grades"].values}
    for student in ("01", "02", "03", "04"):
        page = lxml.html.parse(out / f"students/{student}.html").getroot()
        assert page.get_element_by_id("score").text == in_csv[student] == str(in_book[student])
    assert in_csv["01"] == "100" != in_csv["03"]
    assert (in_csv["05"], in_book["05"]) == ("", None)
    assert not (out / "students/05.html").exists()


def test_findings_name_roots_and_keep_unreadable_text(out):
    found = {(row["student"], row["quantity"]): row for row in rows(out / "findings.csv")}
    slip = found["03", "M2"]
    assert (slip["variant"], slip["verdict"], slip["root"]) == ("23", "wrong", "")
    assert float(slip["submitted"]) == pytest.approx(1.1 * float(slip["expected"]), rel=0.005)
    assert (found["03", "F_t"]["verdict"], found["03", "F_t"]["root"]) == ("carried", "M2")
    assert (found["04", "M2"]["verdict"], found["04", "M2"]["submitted"]) == ("unreadable", f"'{ODD_CELL}")
    assert (found["04", "v"]["verdict"], found["04", "v"]["submitted"]) == ("missing", "")
    assert found["01", "motor"]["submitted"].startswith("АИР")
    assert "05" not in {student for student, _ in found}


def test_students_text_stays_text(out):
    assert rows(out / "grades.csv")[-1]["name"] == f"'{ODD_NAME}"
    cells = [
        cell for sheet in openpyxl.load_workbook(out / "gradebook.xlsx") for row in sheet for cell in row
    ]
    assert {ODD_NAME, ODD_CELL, "01"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    assert all(b"<script" not in page.read_bytes() for page in out.glob("students/*"))
    assert (out / "index.html").read_bytes().count(b"<script") == 1
    assert len(list(out.glob("students/*"))) == 5


def test_findings_are_the_same_in_every_language(out, tmp_path):
    publish_grades(tmp_path, mixed_group(), "uk", csv_only=True)
    assert sorted(file.name for file in tmp_path.glob("[!.]*")) == ["findings.csv", "grades.csv"]
    assert (tmp_path / "findings.csv").read_bytes() == (out / "findings.csv").read_bytes()


@pytest.mark.parametrize("worker_fails", [False, True])
def test_the_same_bytes_come_out_again_with_a_worker(out, tmp_path, monkeypatch, worker_fails):
    started, start = [], page_workers._start

    def spy(payload):
        started.append(start(b"" if worker_fails else payload))
        started[-1].wait()  # else so few pages would all be taken before it is up
        return started[-1]

    monkeypatch.setattr(page_workers, "PAGES_PER_WORKER", 2)
    monkeypatch.setattr(page_workers, "_start", spy)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    assert contents(publish_grades(tmp_path, mixed_group())) == contents(out)
    assert [bool(process.returncode) for process in started] == [worker_fails]
