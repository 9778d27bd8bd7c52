"""Kinds of notation, one line each. The right sides were worked out apart from the program."""

import pytest

from support.notes import checked, verdicts

AGREES = [
    # signs and numbers
    "d = 5∙18 = 90 мм",
    "d = 5⋅18 = 90 мм",
    "d = 5*18*2 = 180",
    "d = 5×18 = 90",
    "S = 8x12 = 96 мм²",
    "a = 0,5(80 + 155) = 117.5 мм",
    "L = 2х(3 + 4) = 14",
    "H = (269 + 302)/2 = 285,5 HB",
    "L = (2 + 3)(4 + 1) = 25",
    "N = 60·840·12 000 = 604 800 000",
    "N = 60 * 840 * 12,000 = 604,800,000 cycles",
    "N = 60·840·12000 = 6,05·10⁸ циклів",
    "N = 60*840*12000 = 6.05e8",
    "u = 1430 : 286 = 5",
    "u = 1430 ÷ 286 = 5",
    "z = 100 – 29 = 71",
    "M = −413·0,0381 = −15,7 Н·м",
    "l = 2π·40 = 251,3 мм",
    "l = 3,14·80 = 251,3 мм",
    "Δ = |2,448 − 2,5|/2,5·100 % = 2,08 %",
    "Δ = (2,5 − 2,448)/2,5 = 2,08 %",
    "c = max(8; 0,025·80 + 1) = 8 мм",
    "z = ⌈100/3,5⌉ = 29",
    "k = 2½ + 1 = 3,5",
    # powers and roots
    "R = √(440² + 413²) = 603 Н",
    "R = √440² + 413² = 603 Н",
    "R = sqrt(440^2 + 413^2) = 603.5 N",
    "R = √(440² + -72,4²) = 446 Н",
    "d = ³√(140·21,2) = 14,4 мм",
    "d = ∛2968 = 14,4 мм",
    "L = 0,65·(31000/1300)^(10/3) = 25400 млн. обертів",
    "F = 2·49,9/(113,6·10^-3) = 879 Н",
    "F = 2·49,9·103/113,6 = 879 Н",
    r"$Z = \sqrt[20]{\frac{2.24\cdot10^7}{6.04\cdot10^8}} = 0{,}85$",
    "d = 7,5³√15,9 = 18,86 мм",
    "d = 7,5·3√15,9 = 18,86 мм",
    "d = (140*21.2)^1/3 = 14.4 mm",
    "L = 0,65(31000/1300)10/3 = 25400",
    "F = 49,9/(113,6·10-3) = 439 Н",
    "F = 879·tg 200 = 320 Н",
    "P = 2040·0,5^0,75·91,1<sup>0</sup>·1,316 = 1596 Н",
    "α = 180<sup>0</sup> − 57<sup>0</sup>·0,375 = 158,6<sup>0</sup>",
    "t = 0,5\u03872 = 1 мм",
    "$S = 650/29.3 = 22.2 K_1 = 2$",
    "k = e^(0,3·2,9) = 2,39",
    "n = 1,85 lg 448 = 4,9",
    # angles
    "F = 879·tg 20,36° = 326 Н",
    "F = 879·tg20º = 320 Н",
    "F = 879·tg 20<sup>о</sup> = 320 Н",
    "F = 879·tg 20<sup>0</sup> = 320 Н",
    "k = tg(25)·sin(π/6) = 0,233",
    "k = sin(0,5236)·100 = 50",
    "z = 25/cos(15°)³ = 27,74",
    "z = 25/cos³15° = 27,74",
    "z = 25/соs 15° = 25,88",
    "Y = 0,4 ctg 14° = 1,604",
    "β = arccos 0,9375 = 20°21′51″",
    "β = arccos(0,9375) = 0,355 рад",
    "β = cos⁻¹(0,9375) = 20,36°",
    "θ = inv 20° = 0,0149",
    "d = 1,5·29/cos 20°22′ = 46,4 мм",
    # how far a slash reaches
    "v = 3,14·46,4·1000/60·1000 = 2,43 м/с",
    "v = 100/2π = 15,9",
    # rounding
    "ω = π·1000/30 = 104 рад/с",
    "N = 1800/0,95 = 1890 Вт",
    "F = (0,4·446 + 1,604·510)·1,3 = 1300 Н",
    "M = -413·0,0381 + 326·0,1136/2 = 2,79 Н·м",
    "ΣF = 287,6 + 8,03 − 295,7 = 0",
    # units
    "P = 3000/0,8 = 3,75 кВт",
    "F = 2·49,9/113,6 = 879 Н",
    "F = 2·49,9 Н·м/0,1136 м = 879 Н",
    "l = 120 + 130 = 25 см",
    "M = 0,0027 Н·м = 2,7 Н·мм",
    "α = 0,354 рад = 20,3°",
    "I = 38/47 = 0,81 А",
    "R = 38/1.14 = 33.3 Ω",
    "T = 159.7 N m = 159700 N mm",
    # ranges and adopted sizes
    "l = (1,2…1,5)·36 = 43,2…54 мм",
    "l = (1.2..1.5)*36 = 50 мм",
    "b = 32 + (2÷5) = 34÷37 мм",
    "r = (0,25-0,4)·40 = 10…16 мм",
    "a = 47,3 = 48 мм",
    "d = 7,5·∛15,9 = 20 мм",
    "d = 1,55·56 ≈ 90 мм",
    # what stands around a chain
    "σ = 2·45 = 90 < [σ] = 120 МПа",
    "σ = 2·45 = 90 МПа ≤ 120 МПа",
    "N = 2200·0,95 = 2090 Вт (3.1.2)",
    "n = 7·0,7 = 4,9 (2.4)",
    "z = 100/3,5 = 28,57 (приймаємо 29).",
    "2) 5·18 = 90 мм [1, с. 49]",
    "Вал 2: d = 5·18 = 90 мм – діаметр шківа",
    "a = 5 b = 6·7 = 42 c = 8",
    "$a = 5$ $\\frac{6}{2} = 3$",
    "2·80 = 46,40 + 113,60",
    "L = 36 + 2·8 +\n+ 2·9 =\n= 70 мм",
    "M = 5·8 −\n\n− 3·4 = 28",
    "$$\\begin{aligned} L &= 36 + 16 \\\\ &+ 18 \\\\ &= 70 \\end{aligned}$$",
    "Hence the force is F = 2 * 40 / 0.1 = 800 N and it acts at 20 mm.",
]

DIFFERS = [
    ("R = √(440² + 413²) = 616 Н", 603.46),
    ("d = m·z = 5·18 = 80 мм", 90),
    ("a = 2·(80 + 155) = 490 мм", 470),
    ("P = 2·2,87/0,7 = 7,2 Вт", 8.2),
    ("i = 3*3*6*7,5 = 441", 405),
    ("α = 180° − 57°·(155 − 80)/200 = 136,28°", 158.625),
    ("σ = 2·357,1·10³/(40·3·38) = 102,6 < [σ] = 160 МПа", 156.62),
    ("N = 30·230 = 1,397·10⁷ циклів", 6900),
    ("z = 100 − 29 = 61", 71),
    ("d = 46,4 + 2·1,5 = 46,4 мм", 49.4),
    ("F = 879·tg 20° = 1966 Н", 319.93),
    ("F = 2·49,9/0,1136 = 87,9 Н", 878.52),
    ("P = 3000/0,8 = 4,75 кВт", 3.75),
    ("l = (1,2…1,5)·36 = 70 мм", 43.2),
    ("ΣF = 500 + 300 − 700 = 0", 100),
    ("M = 0,0027 Н·м = 27 Н·мм", 2.7),
    ("x = 0,03 − 0,004 = −0,026", 0.026),
    ("2·80 = 46,4 + 103,6", 160),
    ("a = 17,25/2 + 5,52 = 9,625 + 5,52 = 14,145", 14.145),
    ("d = 5·18 =\n\n= 80 мм", 90),
    ("I = 38/47 = 0.91 A", 0.80851),
    ("z = 12-3 = 35", 9),
    ("z = 2·5 + 12-3 = 46", 19),
]

UNCHECKED = [
    ("F = 2T/d = 800 Н", "undefined"),
    ("F = 2·40/(0,1 = 800 Н", "unreadable"),
    ("d = 20 + 2 2,5 = 25 мм", "unreadable"),
    ("M = 5·0,0.37 = 1,85", "unreadable"),
    ("$S = \\sum 2 \\cdot 3 = 12$", "unreadable"),
    ("k = 5/0 = 1", "no_value"),
    ("k = 9^9^9 = 1", "no_value"),
    ("F = 1885,66/18 = 104,07 Н", "small_gap"),
    ("R = 100 − 172,4 = 72,4 Н", "sign"),
    ("d = ∛(43,16/(0,2·20)) = 22,1 мм", "maybe_units"),
    ("v = 3,14·0,08·1430 = 5,99 м/с", "maybe_units"),
    ("R = √(4402 + 4132) = 603 Н", "notation"),
    ("a = 46,4 + 113,6/2 = 80 мм", "notation"),
    ("tg γ = 5/10 = 26,6°", "notation"),
    ("R = 440² + 413² = 603 Н", "notation"),
    ("F = 2·49,9 = 879 Н\n0,1136", "notation"),
    ("| F = | 2·49,9 | = 879 Н |\n| | 0,1136 | |", "notation"),
    ("t = 1,5·60 = 1 год 30 хв", "maybe_units"),
    ("k = (2 + 3).4·2 = 40", "notation"),
    ("d = 20 + 2·3 = 30 мм", "maybe_adopted"),
    ("k = 8·6,4 = 51<sub>10</sub>", "unreadable"),
    ("d = 8·5 = 40k6", "unreadable"),
    ("k = 2, 5·3 = 7,5", "notation"),
    ("корінь з 9 + 16 = 5", "notation"),
    ("ширина + 2·3 = 16", "notation"),
    ("k = 1,2-0,8-0,75 = 0,72", "notation"),
    ("1 + 1 = 0", "notation"),
]

NO_STEPS = [
    "Шпонка b×h = 8x12, ГОСТ 23360-78",
    "m = 6 – для сталей; K = 1,15…1,4",
    "ΣM = F·a − R·b = 0",
    "Посадка H7/k6, 2013-2014 р., табл. 3.2.1",
    "F = 510 > F_S = 133",
    "U=-2765.88 M=45.26",
    "See https://example.org/a?sr=8-1&th=1 for the motor.",
]


@pytest.mark.parametrize("line", AGREES)
def test_agrees(line):
    assert verdicts(line) == ["agrees"]


@pytest.mark.parametrize(("line", "right"), DIFFERS)
def test_differs(line, right):
    (step,) = checked(line).steps
    assert (step.verdict, step.computed) == ("differs", pytest.approx(right, rel=1e-4))


@pytest.mark.parametrize(("line", "reason"), UNCHECKED)
def test_is_neither_passed_nor_accused(line, reason):
    assert [(step.verdict, step.reason) for step in checked(line).steps] == [("unchecked", reason)]


@pytest.mark.parametrize("line", NO_STEPS)
def test_is_no_calculation(line):
    assert verdicts(line) == []


@pytest.mark.parametrize(
    ("note", "value"),
    [
        ("The ratio is 2.5, and the force F = 1,147 N", 1147),
        ("The ratio is 2,5, and the force F = 1,147 N", 1.147),
        ("Передаточне число 2.5, а сила F = 1,147 кН", 1.147),
        ("The ratio is 2.5, and the force F = 0,147 N", 0.147),
    ],
)
def test_a_comma_groups_thousands_only_in_english_with_decimal_points(note, value):
    assert checked(note).statements[-1].figure.value == value


def test_a_calculation_may_go_on_from_its_result():
    assert "differs" not in verdicts("5 + 3 = 8·2 = 16")


def test_a_rounded_result_may_be_carried_in_full():
    assert verdicts("M = 17/3,1 = 5 Н·м\n\nF = 5·100 = 548 Н") == ["agrees", "agrees"]
    assert verdicts("F = 5·100 = 548 Н") == ["differs"]


def test_tenfold_is_a_change_of_unit_only_in_a_note_with_centimetres():
    line = "l = 12,5·2 = 250 мм"
    assert verdicts(line) == ["differs"]
    assert verdicts(f"Крок t = 12,5 см.\n\n{line}") == ["unchecked"]


GIVEN = "Т = 40 Н·м; d = 100 мм.\n\n"  # a Cyrillic Т


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        (GIVEN + "F = 2T/d = 800 Н", "agrees"),
        (GIVEN + "F = 2T/d = 650 Н", "differs"),
        ("F = 2T/d = 800 Н,\n\nде T = 40 Н·м; d = 0,1 м", "agrees"),
        (GIVEN + "d = 80 мм\n\nF = 2T/d = 650 Н", "unchecked"),
        (GIVEN + "d = m·z\n\nF = 2T/d = 650 Н", "unchecked"),
        (GIVEN + "d_2 = 123 мм\n\nF = 2T/d = 650 Н", "unchecked"),
        (GIVEN + "| Діаметр | d | 123 |\n\nF = 2T/d = 600 Н", "unchecked"),
        ("T = 40 Н·м; d = 4·23 = 92 мм.\n\nОкруглюємо до стандартного.\n\nF = 2T/d = 650 Н", "unchecked"),
        ("T = 40 Н·м; d = 4·23 = 92 мм.\n\nОкруглюємо до 100 мм.\n\nF = 2T/d = 800 Н", "agrees"),
        ("m = 2 кг; v = 3 м/с\n\nE = mv²/2 = 9 Дж", "agrees"),
        ("P = 2,2 кВт; n = 1000 об/хв\n\nT = P/n = 21 Н·м", "unchecked"),
    ],
)
def test_a_step_with_no_substitution(note, verdict):
    assert verdicts(note)[-1] == verdict
