import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearmark.intake.tables.cells import plain_answers, read_answer

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


def read(small, unit, typed):
    return read_answer(replace(small.course.steps["F_t"], unit=unit), typed)


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        ("N", "1 450,5", 1450.5),
        ("mm", "1,450", 1.45),
        ("N", "−72,4", -72.4),
        ("h", "2,1·10⁵", 210000),
        ("h", "2,1х10^5", 210000),
        ("h", "1.06E+06", 1060000),
        ("mm", "200,0", 200),
        ("mm", "≈ 64,5 мм", 64.5),
        ("W", "2,09 кВт", 2090),
        ("N·m", "49900 Н·мм", 49.9),
        ("N·m", "49,9 Нм", 49.9),
        ("deg", "20°21'36\"", 20.36),
        ("rpm", "400 об/хв", 400),
        ("rpm", "400 мин⁻¹", 400),
        ("N", "Ft = 879 H", 879),
        ("N", "Ft = 2T/d = 2·49900/113,6 = 879 Н.", 879),
        ("N", "0.879kN", 879),
        ("N", "879 (Н)", 879),
        ("N", "=879", 879),
        ("W", "2090 Вт = 2,09 кВт", 2090),
        ("N·m", "49,9 Н м", 49.9),
        ("N·m", "49,9 H*м", 49.9),
        ("N·m", "49.9 N.m", 49.9),
        ("N·m", "49.9 N-m", 49.9),
        ("N·m", "49,9·10³ Н×мм", 49.9),
        ("MPa", "518 мПа", 518),
        ("MPa", "518 Н/мм²", 518),
        ("MPa", "518 N/mm^2", 518),
        ("h", "36 000 год.", 36000),
        ("h", "36000 ч", 36000),
        ("rpm", "400 об./хв.", 400),
        ("rpm", "400 1/min", 400),
        ("rpm", "400 хв-1", 400),
        ("rad/s", "41,9 с⁻¹", 41.9),
        ("rad/s", "60 rpm", pytest.approx(2 * math.pi)),
        ("m/s", "2,38 м/с", 2.38),
        ("deg", "20,36º", 20.36),
        ("deg", "20° 30′", 20.5),
        ("rad", "90°", pytest.approx(math.pi / 2)),
        ("mm", "Ø25", 25),
        ("mm", "М8", 8),
        ("mm", "d ≥ 14,4", 14.4),
        ("mm^3", "2,5 см³", 2500),
        ("Mrev", "864 млн. об.", 864),
        ("%", "2,07 %", 2.07),
        ("", "97%", 0.97),
        ("", "29 зубів", 29),
        ("", "НВ 250", 250),
        ("mm", "1,5×45°", 1.5),
        ("mm", "Приймаємо 80 мм", 80),
        ("", "8-й", 8),
        ("", "8-В", 8),
        ("h", "1,06 млн год", 1060000),
        ("h", "36 тыс. ч", 36000),
        ("MPa", "σ = 18,5 МПа ≤ [σсм]", 18.5),
        ("MPa^0.5", "190 MPa^0.5", 190),
    ],
)
def test_typed_values(small, unit, typed, value):
    answer = read(small, unit, typed)
    assert (answer.value, answer.raw, answer.problem) == (value, typed, None)


@pytest.mark.parametrize("typed", ["", "—", "-", "--", "–", "н/д"])
def test_a_dash_is_no_answer(small, typed):
    assert read(small, "N", typed) is None


@pytest.mark.parametrize(
    ("unit", "typed", "why"),
    [
        ("N", "879 мм", "a length where a force is due"),
        ("mm", "80 або 100", "two values"),
        ("mm", "01.трав", "a spreadsheet made a date of it"),
        ("N", "#DIV/0!", "a spreadsheet error"),
        ("N", "nan", "not a number"),
        ("N", "#ДЕЛ/0!", "a spreadsheet error"),
        ("mm", "1-May", "date"),
        ("mm", "2026-05-01", "date"),
        ("mm", "01.05.2026", "date"),
        ("mm", "0,2…0,4", "two values"),
        ("h", "36000 < 90000", "two values"),
        ("mm", "8x45", "two values"),
        ("mm", "8x7", "two values"),
        ("mm", "80 10", "two values"),
        ("mm", "80 1", "two values"),
        ("mm", "47,3=48", "two values"),
        ("mm", "d1 = 46, d2 = 113", "two values"),
        ("MPa", "σ=90<[σ]=120", "two values"),
        ("N", "2*440", "an expression"),
        ("mm", "25²", "two values"),
        ("deg", "20 %", "a pure number where an angle is due"),
        ("rpm", "41,9 с⁻¹", "not a unit of this quantity"),
        ("N", "879 папуг", "not a known unit"),
        ("N", "9" * 300, "too long"),
    ],
)
def test_unreadable_values_say_why(small, unit, typed, why):
    answer = read(small, unit, typed)
    assert answer.value is None and not answer.doubtful
    assert why in answer.problem.render("en") and answer.problem.render("uk")


def test_an_uncalculated_formula_is_not_the_students_error(small):
    answer = read(small, "N", "=B2*2")
    assert (answer.value, answer.doubtful, answer.problem.key) == (None, True, "intake.not_calculated")


@pytest.mark.parametrize(
    ("step", "typed", "value"),
    [
        ("bearing", "7205", "7205"),
        ("bearing", "7205,0", "7205"),
        ("bearing", "7 205", "7205"),
        ("bearing", "Підшипник 7205", "7205"),
        ("bearing", "№7205 ГОСТ 333-79", "7205"),
        ("bearing", "7926", "7926"),
        ("bearing", "підшипник 7926", "7926"),
        ("bearing", "205", "205"),
        ("bearing", "7205 або 7305", None),
        ("bearing", "7205 або 7926", None),
        ("bearing", "див. с. 12", None),
        ("bearing", "конічний", None),
        ("bearing", "2026-05-01", None),
        ("fit", "Ø35 Н7 / р6", "H7/p6"),
        ("fit", "Ø35H7/p6", "H7/p6"),
        ("fit", "H7/k6", "H7/k6"),
        ("fit", "з натягом", None),
    ],
)
def test_catalogue_values(small, step, typed, value):
    answer = read_answer(small.course.steps[step], typed)
    assert answer.value == value
    assert (answer.problem is None) == (value is not None)


@seeded
@given(
    st.integers(-999_999, 999_999),
    st.sampled_from([("", 1), (" Н", 1), ("N", 1), (" H", 1), (" кН", 1000), ("\u00a0kN", 1000)]),
    st.sampled_from(["", "≈", "Ft = ", "F_t=2T/d="]),
    st.sampled_from(".,"),
)
def test_a_dressed_number_keeps_its_value(small, hundredths, unit, prefix, mark):
    typed = prefix + f"{hundredths / 100:.2f}".replace(".", mark) + unit[0]
    assert read_answer(small.course.steps["F_t"], typed).value == pytest.approx(hundredths * unit[1] / 100)


@seeded
@given(
    st.integers(0, 9999), st.integers(0, 9999), st.sampled_from([" або ", "; ", "/", "-", "…", ", ", " or "])
)
def test_two_numbers_are_never_one(small, first, second, between):
    assert read_answer(small.course.steps["F_t"], f"{first}{between}{second}").value is None


@seeded
@given(st.text() | st.text("019.,-=e·^⁵°'\"/()% Нмкh"), st.sampled_from(["F_t", "u", "u_error", "bearing"]))
def test_any_text_gives_a_value_or_a_reason(small, text, step):
    answer = read_answer(small.course.steps[step], text)
    if answer is not None:
        assert (answer.value is None) != (answer.problem is None)
        assert not isinstance(answer.value, float) or math.isfinite(answer.value)


@seeded
@given(st.lists(st.text("0159.,-e|", min_size=1, max_size=5), min_size=1, max_size=2))
def test_the_fast_path_agrees_with_the_slow_one(small, texts):
    assert plain_answers(texts) in (None, [read_answer(small.course.steps["F_t"], text) for text in texts])
    assert [answer.value for answer in plain_answers(["1,5", "-2e3"])] == [1.5, -2000]


@pytest.mark.parametrize("typed", ["АІР80В4", "AIR 80 B4", "двигун аир80в4"])
def test_a_cyrillic_model_in_other_letters(small, typed):
    step = replace(small.course.steps["bearing"], spellings={name: name for name in ("АИР80А4", "АИР80В4")})
    assert read_answer(step, typed).value == "АИР80В4"
