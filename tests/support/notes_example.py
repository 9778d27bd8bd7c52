"""A short Ukrainian note on the helical reducer, written as a student would: variant 28, first two sections.

The figures were worked out by calculator for n1 = 2500 rpm, u = 4, β = 15°, N2 = 8 kW, HB 250.
"""

from support.notes import docx, heading, lowered, omml, paragraph, table

VALUES = {
    "N1_req": 8420,
    "N1": 11000,
    "motor": "АИР132М2",
    "N2_act": 10450,
    "psi_ba": 0.4,
    "psi_bd": 1.0,
    "K_Hbeta": 1.1,
    "sigma_H0": 570,
    "sigma_H_allow": 518,
    "n2": 625,
    "omega2": 65.4,
    "M2": 160,
    "a_w_calc": 100.6,
    "a_w": 125,
    "b2": 50,
    "m_n": 2,
    "z_sum_calc": 120.7,
    "z_sum": 120,
    "beta_act": 16.26,
    "z1_calc": 24,
    "z1": 24,
    "z2": 96,
    "d_w1": 50,
    "d_w2": 200,
    "F_t": 1600,
    "F_x": 467,
}


def _line(symbol, index, *rest):
    return paragraph(omml(symbol, ("sub", index), *rest))


def reducer_note(author="Студент 07", variant="28", torque="160", extra=()):
    return docx(
        "Курсова робота з прикладної механіки",
        f"Варіант № {variant}" if variant else "Редуктор",
        "Виконав: студент групи ПБ-21",
        author,
        "Перевірив: викладач",
        heading("1 Вибір електродвигуна"),
        "Потрібна потужність двигуна:",
        _line("N", "1", "=", ("frac", "8", "0,95"), "=8,42 кВт"),
        paragraph("Обираємо двигун АИР132М2, для якого N", lowered("1"), " = 11 кВт."),
        "Потужність на тихохідному валу:",
        _line("N", "2", "=11000∙0,95=10450 Вт"),
        heading("2 Розрахунок зубчастої передачі"),
        paragraph("Приймаємо ψ", lowered("ba"), " = 0,4, тоді ψ", lowered("bd"), " = 0,5·0,4·(4 + 1) = 1,0."),
        paragraph("За таблицею К", lowered("Нβ"), " = 1,1."),
        _line("σ", "Hlim", "=2∙250+70=570 МПа"),
        paragraph("[σ]", lowered("Н"), " = 570/1,1 = 518 МПа"),
        "n2 = n1/u = 2500/4 = 625 об/хв; ω2 = π·625/30 = 65,4 рад/с",
        "Момент на колесі:",
        _line("T", "2", "=", ("frac", "10450", "65,4"), f"={torque} Н∙м"),
        "Міжосьова відстань:",
        _line(
            "a", "w", "=430∙5∙", ("root", "3", ("frac", "160∙1,1", ["16∙0,4∙518", ("sup", "2")])), "=100,6 мм"
        ),
        "Приймаємо 125 мм.",
        _line("b", "2", "=0,4∙125=50 мм"),
        "Приймаємо модуль m = 2 мм.",
        _line("Z", "Σ", "=", ("frac", "2∙125∙cos15°", "2"), "=120,7≈120"),
        "Дійсний кут нахилу зубів β = arccos(120·2/250) = 16,26°.",
        "z1 = 120/5 = 24; z2 = 120 – 24 = 96",
        "Ділильні діаметри:",
        "d1 = 2·24/cos 16,26° = 50 мм",
        "d2 = 2·96/cos 16,26° = 200 мм",
        "Окружна сила Ft = 2·160/0,2 = 1,6 кН",
        "Осьова сила Fa = 1600·tg 16,26° = 467 Н",
        table(["Параметр", "Позначення", "Значення"], ["Число зубів шестерні", "z1", "24"]),
        *extra,
    )
