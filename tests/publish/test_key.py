import csv

import openpyxl
import pytest

from support.marking import built_in
from support.publishing import beam, publish_key, text_of


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("key")
    return publish_key(folder / "out", beam(folder), ["1", "2"])


def test_csv_and_workbook_hold_the_key_and_invent_nothing(out):
    first, second = csv.DictReader((out / "key.csv").read_text("utf-8").splitlines())
    assert (first["variant"], first["R_A"], first["d"]) == ("1", "-250", "40")
    assert float(first["stress"]) == 1000 * 50 / 6280
    assert (second["d"], second["stress"]) == ("", "")
    book = openpyxl.load_workbook(out / "key.xlsx")
    _, _, ids, *rows = book["Key"].values
    assert [row[ids.index("d")] for row in rows] == [40, None]
    assert [cell.value for cell in book["Remarks"][2]][:2] == ["2", "No valid design"]


def test_the_worked_solution_states_what_it_rests_on(out):
    text = text_of((out / "key/1.html").read_text("utf-8"))
    assert "Settings in force Overhanga = 50 mm" in text
    assert "Load factor recalled" in text
    assert "first candidate was passed over to meet: Strong enough" in text
    assert "no valid design" not in text


def test_a_variant_without_a_design_says_so(out):
    text = text_of((out / "key/2.html").read_text("utf-8"))
    assert "This variant has no valid design. Diameter: the catalogue" in text
    assert "Take" not in text
    assert "Variants with no valid design: 1" in text_of((out / "key.html").read_text("utf-8"))


def test_csv_alone(tmp_path):
    seen = []
    publish_key(
        tmp_path, built_in("helical-reducer"), ["82"], csv_only=True, progress=lambda *at: seen.append(at)
    )
    assert [file.name for file in tmp_path.glob("[!.]*")] == ["key.csv"]
    rows = {
        row["variant"]: row for row in csv.DictReader((tmp_path / "key.csv").read_text("utf-8").splitlines())
    }
    assert (len(rows), rows["07"]["steel"]) == (100, "40Х")
    assert seen[-1] == (100, 100)
