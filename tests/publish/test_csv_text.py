import csv
import io

import pytest

from gearmark.publish.files.csv_text import csv_bytes


def read_back(value, delimiter=","):
    text = csv_bytes(["a", "b"], [["x", value]]).decode("utf-8")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))[1]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        (-72.4, "-72.4"),
        ("-72,4", "-72,4"),
        (55.0, "55"),
        (-0.0, "0"),
        (0.1 + 0.2, "0.30000000000000004"),
        (float("nan"), ""),
        ('Студент "07",\nдва', 'Студент "07",\nдва'),
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-1+A1", "'-1+A1"),
    ],
)
def test_cells(value, cell):
    assert read_back(value) == ["x", cell]


def test_no_formula_appears_where_excel_splits_at_semicolons():
    assert read_back("a;=1+1;", delimiter=";")[1] == "'=1+1"
