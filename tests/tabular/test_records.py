import subprocess
import sys

import pytest

from gearmark.tabular import limits
from gearmark.tabular.records import read_records
from gearmark.text.messages import GearmarkError

TABLE = [("варіант", "сталь", "потужність"), ("01", "40Х", "1,8"), ("02", "Сталь 45", "2,5")]


def refusal(data):
    with pytest.raises(GearmarkError) as caught:
        read_records(data, "t.csv")
    assert "t.csv" in caught.value.message.render("uk")
    return caught.value.message


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8_u"]
)
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_separators(encoding, separator, newline):
    quoted = [[f'"{cell}"' if separator in cell else f" {cell} " for cell in row] for row in TABLE]
    lines = ["Група 21, весна", "", *(separator.join(row) for row in quoted), separator * 2]
    records = read_records(newline.join(lines).encode(encoding), "t.csv")
    assert (records.header, records.rows) == (TABLE[0], [(4, TABLE[1]), (5, TABLE[2])])


def test_expected_headers_tell_the_header_from_a_wide_title():
    records = read_records(b"Group,21,2026\nVariant,n1,u\n1,1000\n", "t.csv", ["variant"])
    assert (records.header, records.rows) == (("Variant", "n1", "u"), [(3, ("1", "1000", ""))])


def test_declared_separator_and_guarded_text():
    assert read_records(b'sep=;\na;b,c\n="07";\'=x\n', "t.csv").rows == [(2, ("07", "=x"))]


def test_a_stray_quotation_mark_swallows_nothing():
    assert read_records(b'a,b\n"x,1\ny,2\n', "t.csv").rows == [(2, ('"x', "1")), (3, ("y", "2"))]


def test_a_line_break_in_a_cell_does_not_shift_row_numbers():
    assert read_records(b'a,b\n"x\ny",1\nz,2\n', "t.csv").rows[1] == (3, ("z", "2"))


def test_an_unquoted_decimal_comma_is_refused_with_its_row():
    message = refusal(b"a,b\n1,2\n1,2,5\n")
    assert (message.key, message.args["row"]) == ("tabular.row_too_long", 3)


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (b"", "empty"),
        (b'n1,u\n"1,000",2.5', "maybe_thousands"),
        (b"n1;u\n1.000;2,5", "maybe_thousands"),
        (b"\x89PNG\r\n\x1a\n\x00\x01" + bytes(range(256)), "not_a_table"),
        (b"<html><table></table></html>", "not_a_table"),
        (b"PK\x03\x04 cut short", "corrupt"),
        ("a;b\nСталь;1\n".encode() + "Сталь;2".encode("cp1251"), "broken_encoding"),
        (b"a,b\n1," + b"x" * 40_000, "cell_too_long"),
        (b"a,b\n1," + b"x" * 200_000, "cell_too_long"),
        (b"a," * 3000, "too_many_columns"),
        (b"\n" * (limits.ROWS + 1), "too_many_rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, key):
    assert refusal(data).key == f"tabular.{key}"


def test_a_plain_file_imports_nothing_heavy():
    script = (
        "import sys; from gearmark.tabular.records import read_records; read_records(b'a,b\\n1,2', 't');"
        "print({'python_calamine', 'charset_normalizer', 'pint', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("word", "encoding"), [("Müller", "cp1252"), ("bеаring", "cp1251"), ("40Х", "cp1251")]
)
def test_a_code_page_is_told_from_a_single_word(word, encoding):
    assert read_records(f"a,b\n{word},1".encode(encoding), "t.csv").rows == [(2, (word, "1"))]
