import pytest

from gearmark.intake.tables.headers import Headers


@pytest.mark.parametrize(
    ("header", "step", "unit"),
    [
        ("F_t", "F_t", ""),
        ("ft", "F_t", ""),
        ("Fт, Н", "F_t", ""),
        ("Ft (kN)", "F_t", "kN"),
        ("F_t [кН]", "F_t", "кН"),
        ("КОЛОВА  СИЛА", "F_t", ""),
        ("Окружная сила, Н", "F_t", ""),
        ("Колова сила Ft, кН", "F_t", "кН"),
        ("Ft — Tangential force (N)", "F_t", ""),
        ("М2, Н м", "M2", ""),
        ("М₂\nН·мм", "M2", "Н·мм"),
        ("[σН], МПа", "sigma_H_allow", ""),
        ("σ_H_allow", "sigma_H_allow", ""),
        ("Δu, %", "u_error", ""),
        ("N1", "N1", ""),
        ("n1", "n1", ""),
        ("N_1", "N1", ""),
        ("N1, об/хв", "n1", ""),
        ("n1, kW", "N1", "kW"),
    ],
)
def test_a_header_names_its_quantity(small, header, step, unit):
    heading = Headers(small.course).find(header)
    assert (heading.step.id, heading.unit) == (step, unit)


@pytest.mark.parametrize(
    ("header", "nearest"),
    [("Колова сла", "F_t"), ("F_t max", "F_t"), ("sigma_H", "sigma_H_allow"), ("F_t 1", "F_t")],
)
def test_a_near_miss_is_not_guessed(small, header, nearest):
    headers = Headers(small.course)
    assert headers.find(header) is None
    assert headers.why_unknown(header).args == {"nearest": nearest}


@pytest.mark.parametrize(
    ("header", "step"),
    [
        ("Окружна сила, Н", "F_t"),
        ("Сила Ft, Н", "F_t"),
        ("Force Ft (N)", "F_t"),
        ("Колова сила Fк", "F_t"),
        ("Q2. Введіть Ft, Н =", "F_t"),
        ("Попередня сила Ft", None),
        ("Колова сила F′", None),
        ("Колова сила max", None),
        ("Колова сила u", None),
    ],
)
def test_other_words_name_a_quantity_only_if_they_add_no_meaning(small, header, step):
    heading = Headers(small.course).find(header)
    assert (heading and heading.step.id) == step
