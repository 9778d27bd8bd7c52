import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearmark.text.numbers import parse_number

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,450", 1.45),
        ("1.450", 1.45),
        ("1\u00a0450,5", 1450.5),
        ("1,450.5", 1450.5),
        ("1.450,5", 1450.5),
        ("1,234,567", 1234567),
        ("1'450", 1450),
        ("– 72,4", -72.4),
        (",5", 0.5),
        ("+3", 3),
        ("1,06Е+06", 1060000),
        ("2,1 × 10^(-3)", 0.0021),
        ("2.1*10**5", 210000),
        ("10⁻³", 0.001),
    ],
)
def test_spellings(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        "nan",
        "inf",
        "-Infinity",
        "1e999",
        "9·10^999",
        "1_000",
        "1,2,3",
        "01.05.2026",
        "12 34",
        "10E",
        "2²",
        "٣",
    ],
)
def test_what_is_no_number(text):
    assert parse_number(text) is None


@seeded
@given(
    st.integers(-(10**9), 10**9),
    st.integers(0, 999),
    st.sampled_from([("", "."), ("", ","), (" ", ","), ("\u202f", ","), (",", "."), (".", ",")]),
    st.sampled_from("-−–"),
)
def test_any_locale_reads_back(whole, thousandths, marks, minus):
    text = f"{whole:_}".replace("_", marks[0]).replace("-", minus) + f"{marks[1]}{thousandths:03}"
    assert parse_number(text) == float(f"{whole}.{thousandths:03}")


@seeded
@given(st.text("0123456789.,-−+eE ·x^()⁵⁻naif_"))
def test_the_result_is_finite_or_none(text):
    number = parse_number(text)
    assert number is None or math.isfinite(number)
