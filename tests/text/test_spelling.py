import pytest

from gearmark.text.spelling import fold, fold_keeping_case


@pytest.mark.parametrize(
    ("first", "second"),
    [("40Х", "40x"), ("Н7/р6", "h7 / P6"), ("КНβ", "khβ"), ("d₁", "D1"), ("ім’я", "ІМ'Я"), ("1–2", "1-2")],
)
def test_what_looks_the_same_is_the_same(first, second):
    assert fold(first) == fold(second)


@pytest.mark.parametrize(("first", "second"), [("07", "7"), ("40Х", "40ХН"), ("β", "B"), ("H7/p6", "P7/h6")])
def test_what_differs_stays_apart(first, second):
    assert fold(first) != fold(second)


def test_case_can_be_kept():
    assert fold_keeping_case("М 1") == fold_keeping_case("M1") != fold_keeping_case("m1")
