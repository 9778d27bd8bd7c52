"""Notation of students' Word files. The right sides were worked out apart from the program."""

import pytest

from support.notes import checked, docx, omml, paragraph, raised, verdicts


def equation(*parts):
    return paragraph(omml(*parts))


def in_word(*blocks):
    return verdicts(docx(*blocks), "note.docx")


GRAM_CM_PER_RAD = ("brackets", ("frac", "г·см", "рад"))

# What stands before the result, the right result, a wrong one, and what follows it.
STEPS = {
    "a cube root as the power 0,3": (["d=(2744)", ("sup", "0,3"), "="], "14", "12,4", []),
    "ten thirds as the power 3,3": (["L=27", ("sup", "3,3"), "="], "59049", "64000", []),
    "0,3 meant as it stands": (["k=1024", ("sup", "0,3"), "="], "8", "9,3", []),
    "a doubled function": (["F=800coscos 60°="], "400", "693", [" Н"]),
    "a doubled logarithm": (["L=3+10lglg (1000)="], "33", "43", [" дБ"]),
    "a logarithm really taken twice": (["y=5lglg (10", ("sup", "100"), ")="], "10", "17", []),
    "centinewtons": (["M=1,5·240="], "360", "410", [" сН·см"]),
    "a unit as a bracketed fraction": (["c=", ("frac", "7·12", "4"), "="], "21", "27", [GRAM_CM_PER_RAD]),
    "a unit known by its second part": (["n=120/8="], "15", "19", [" ход/хв"]),
    "the degree sign after the C": (["t=20+95="], "115", "135", [" C°"]),
    "amperes with no space": (["I=3·4+0,5="], "12,5", "14,5", ["А"]),
    "a currency sign": (["C=1200-450="], "750", "850", [" ₴"]),
    "an aside after the result": (["z=90/4="], "22,5", "27,5", [" (z=23)"]),
    "an operand formatted as a superscript": (["ω=4·", ("sup", "12,5"), "="], "50", "58", [" рад/с"]),
}


@pytest.mark.parametrize(("before", "right", "wrong", "after"), STEPS.values(), ids=STEPS)
def test_the_right_result_agrees_and_a_wrong_one_differs(before, right, wrong, after):
    assert in_word(equation(*before, right, *after)) == ["agrees"]
    assert in_word(equation(*before, wrong, *after)) == ["differs"]


def test_a_raised_digit_after_a_sign_is_still_the_degree_of_a_root():
    assert in_word(paragraph("d = 5·", raised("3"), "√64 = 20 мм")) == ["agrees"]


def test_pi_beside_degrees_is_no_difference():
    assert in_word("γ = (π/2 − 20°)·0,5 = 35°") == ["unchecked"]
    assert in_word("γ = (π/2 − 20°)·0,5 = 48°") == ["differs"]


def test_an_unknown_function_is_not_dropped():
    assert in_word("z = 2 entier (47/3) = 30") == ["unchecked"]


def test_a_figure_that_differs_is_not_held_against_the_steps_that_use_it():
    later = ["a = 0,5 м", "l = a + 2·c = 0,58 м"]
    assert in_word("c = 0,4 м = 40 мм", *later) == ["differs", "unchecked"]
    assert in_word("c = 0,1·0,4 = 0,4 м", *later) == ["differs", "unchecked"]
    assert in_word("c = 0,1·4 = 0,4 м", *later) == ["agrees", "differs"]


def test_a_prime_and_a_power_in_one_superscript():
    formula = equation("R=", ("root", "", ["X", ("sup", "′2"), "+Y", ("sup", "′′2")]), "=50 Н")
    assert in_word("X′ = 30 Н; Y′′ = 40 Н", formula) == ["agrees"]


def test_a_closing_quotation_mark_is_no_prime():
    assert in_word('Для марки "Сталь" ρ = 7800 кг/м³', "V = 0,002 м³", "m = ρ·V = 15,6 кг") == ["agrees"]


def test_a_size_in_an_aside_is_a_value_and_no_step():
    note = checked(docx("d = M16 (d1 = 13,835 мм)"), "note.docx")
    assert note.steps == []
    assert (note.statements[-1].names, note.statements[-1].figure.value) == (("d_1",), 13.835)


def test_a_power_after_a_product_that_has_a_value_is_no_difference():
    assert in_word("rω = 6 м/с", "a = rω² = 90 м/с²") == ["unchecked"]
    assert in_word("v = 6 м/с", "k = v² = 90") == ["differs"]
