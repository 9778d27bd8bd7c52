import datetime
import io
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter

from gearmark.tabular import limits
from gearmark.tabular.formats import read_grids
from gearmark.text.messages import GearmarkError
from support.libreoffice import resave


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def refusal(data):
    with pytest.raises(GearmarkError) as caught:
        read_grids(data, "t")
    return caught.value.message.key


@pytest.fixture(scope="module")
def resaved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    book = workbook(
        [], [None, "07", 7205.0, 0.1 + 0.2, datetime.date(2026, 5, 1), 0.0207, 0.5, 0.25, "=2*3", "=1/0"]
    )
    book.active.title = "Аркуш & 1"
    for cell, shown in (("F2", "0.00%"), ("G2", "0%"), ("H2", "0.0 %")):
        book.active[cell].number_format = shown
    book.save(folder / "t.xlsx")
    return {
        suffix: resave([folder / "t.xlsx"], suffix, folder / suffix)[0] for suffix in ("xlsx", "xls", "ods")
    }


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_format_gives_the_same_text(resaved, suffix):
    (grid,) = read_grids(resaved[suffix].read_bytes(), "t")
    assert grid.rows[1] == ["", "07", "7205", "0.3", "2026-05-01", "2.07%", "50%", "25%", "6", "#DIV/0!"]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_file_cut_short_is_refused(resaved, suffix):
    data = resaved[suffix].read_bytes()
    for length in random.Random(1).sample(range(8, len(data) // 2), 10):
        assert refusal(data[:length]) in ("tabular.corrupt", "tabular.not_a_table")


def test_a_formula_that_was_never_calculated_is_no_blank_and_no_zero():
    assert read_grids(saved(workbook([1, "=A1*2"])), "t")[0].rows == [["1", "=A1*2"]]
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet().write_row(0, 0, [1, "=A1*2"])
    assert read_grids(stream.getvalue(), "t")[0].rows == [["1", "=A1*2"]]


def test_a_csv_file_that_lies_in_column_a():
    assert read_grids(saved(workbook(["a;b;c"], ["1,5;2;3"])), "t")[0].rows == [
        ["a", "b", "c"],
        ["1,5", "2", "3"],
    ]


def test_a_stray_value_in_the_far_corner_is_refused_before_the_sheet_is_allocated():
    book = workbook([1])
    book.active["ZZ1000000"] = 1
    assert refusal(saved(book)) == "tabular.too_many_cells"


def test_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1000)
    assert refusal(saved(workbook([1]))) == "tabular.unpacks_too_large"


def test_passwords(resaved):
    xls = resaved["xls"].read_bytes()
    # An encrypted xlsx file is an OLE file with a stream of this name.
    at = xls.index("Workbook".encode("utf-16-le"))
    entry = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + (34).to_bytes(2, "little")
    assert refusal(xls[:at] + entry + xls[at + len(entry) :]) == "tabular.password"
    # An encrypted xls file has a FILEPASS record after the first one.
    at = xls.index(b"\x09\x08\x10\x00") + 20
    assert refusal(xls[:at] + b"\x2f\x00" + xls[at + 2 :]) == "tabular.password"
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        package.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
        package.writestr("encrypted-package", b"\x93\x07")
    assert refusal(stream.getvalue()) == "tabular.password"


def test_an_xls_file_that_claims_an_impossible_size(resaved):
    xls = resaved["xls"].read_bytes()
    at = xls.index(b"\x00\x02\x0e\x00") + 8  # the last row, in the DIMENSIONS record
    assert refusal(xls[:at] + b"\xff\xff\xff\x7f" + xls[at + 4 :]) == "tabular.corrupt"
