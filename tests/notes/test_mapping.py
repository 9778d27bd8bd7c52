"""A note's values as the helical reducer's quantities."""

import pytest

from gearmark.course.loader import load_course
from gearmark.notes.coursework import read_work
from gearmark.notes.mapping.title_page import variant_in_name
from support.notes_example import VALUES, reducer_note

GEARS = "# Розрахунок зубчастої передачі\n\nψ_ba = 0,4\n\n"
GEARS += "n_2 = 2500/4 = 625 об/хв\n\nM_2 = 10450/65,4 = 160 Н·м\n\n"


@pytest.fixture(scope="module")
def course():
    return load_course("helical-reducer")


def values(work):
    return {name: answer.value for name, answer in work.answers.items() if answer.value is not None}


def read(course, text):
    return read_work(text.encode(), "note.md", course)


def test_a_word_note_gives_its_values_in_the_courses_units(course):
    work = read_work(reducer_note(), "записка.docx", course)
    assert values(work) == VALUES
    assert work.answers["M2"].where.render("uk") == "«2 Розрахунок зубчастої передачі», абзац 7"
    assert (work.title_page.name, list(work.title_page.variants)) == ("Студент 07", ["28"])


@pytest.mark.parametrize("torque", ["16", "176", "1"])
def test_a_wrong_value_is_placed_like_a_right_one(course, torque):
    assert read_work(reducer_note(torque=torque), "a.docx", course).answers["M2"].value == float(torque)


def test_what_is_not_found_is_missing_only_with_its_whole_section(course):
    answers = read_work(reducer_note(), "a.docx", course).answers
    assert answers["d_f1"].doubtful
    assert "R_C" not in answers
    assert answers["d_hub"].doubtful  # it belongs on a drawing


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a_w = 430·∛(160/47400) = 64,5 мм. Приймаємо a_w = 80 мм.", {"a_w_calc": 64.5, "a_w": 80}),
        ("a_w = 430·∛(160/47400) = 64,5 мм.\n\nПриймаємо за таблицею 80.", {"a_w_calc": 64.5}),
        ("z_1 = 100/3,5 = 28,57 (приймаємо 29)", {"z1_calc": 28.57, "z1": 29}),
        ("z_1 = 100/3,5 = 29", {"z1": 29}),
        ("b_2 = 0,4·79 = 31,6 мм, конструктивно принимаем 32 мм", {"b2": 32}),
        ("a_w = 64,5 мм", {}),
        ("b_2 = 0,4·79 = 31,6 мм. Округлюємо до стандартного.", {}),
        ("Приймаємо m_n = 2 мм.\n\nОстаточно m_n = 2,5 мм.", {}),
        ("d_a1 = 50 + 4 = 54 мм\n\nd_a1 = 60 + 4 = 64 мм", {}),
        ("d_a1 = 50 + 4 = 54 мм\n\nd_a1 = 60 + 4 = 64 мм\n\n| Діаметр, мм | d_a1 | 64 |", {"d_a1": 64}),
        ("d_a1 = 50 + 4 = 54 Н", {}),
        ("| Число зубів | z_2 | 96 | Діаметр, мм | d_a1 | 64 |", {"z2": 96, "d_a1": 64}),
        ("b_2 = 0,4 a_w = 0,4·80 = 32 мм", {"b2": 32}),
        ("b_2 = 0,4 a_w = 32 мм", {}),
        ("F_r = 0; далі z_2 = 17 є межею.", {}),
        ("Приймаємо ступінь точності 8.", {"accuracy_grade": 8}),
        ("# Підбір підшипників\n\nОбираємо підшипники 7205 та 7206.", {}),
        (
            "# Підбір підшипників\n\n| Вал | Швидкохідний | Тихохідний |\n| Марка | 7205 | 7206 |",
            {"bearing1": "7205", "bearing2": "7206"},
        ),
        ("# Вибір шпонки\n\nШирина шпонки b = 10 мм, висота шпонки h = 8 мм.", {"key_b": 10, "key_h": 8}),
        ("# Шпонка\n\nПриймаємо шпонку b×h = 10×8 мм.", {"key_b": 10, "key_h": 8}),
        ("ω_2 = π·625/30 = 65,4 с⁻¹", {"omega2": 65.4}),
        ("w2=3.14*625/30=65.4 рад/с", {"omega2": 65.4}),
        ("[σ]H=570/1.1=518 МПа", {"sigma_H_allow": 518}),
        ("σ_{H lim b} = 2·250 + 70 = 570 МПа", {"sigma_H0": 570}),
        ("z_1 = 161/5 = 32,2 → 32", {"z1_calc": 32.2, "z1": 32}),
        ("a_w = 430·∛(160/12550) = 100 мм", {"a_w_calc": 100}),
        (
            "v = 3,14·50·2500/60000 = 6,54 м/с. Призначаємо 8-й ступінь точності.",
            {"v": 6.54, "accuracy_grade": 8},
        ),
        ("F_t = 160·5/(0,125·4) = 1600 Н\n\nF_t = 2·160/0,202 = 1584 Н", {"F_t_prelim": 1600, "F_t": 1584}),
        (
            "| Параметр | Формула | Шестерня | Колесо |\n| Ділильний діаметр, мм | d = mz | 50 | 200 |",
            {"d_w1": 50, "d_w2": 200},
        ),
        ("# Привод\n\nПотрібна потужність P_1 = 8000/0,95 = 8421 Вт", {"N1_req": 8421}),
        ("# Привод\n\nБеремо електродвигун АИР132М2.", {"motor": "АИР132М2"}),
        ("# Підшипники\n\nR_Cy = R_Dy = 1600/2 = 800 Н", {"R_yC": 800, "R_yD": 800}),
        (
            "# Підшипники\n\nДля ведучого вала приймаємо 7306, для веденого – 7208.",
            {"bearing1": "7306", "bearing2": "7208"},
        ),
        ("# Підшипники\n\n## Ведений вал\n\nПриймаємо підшипник 7208.", {"bearing2": "7208"}),
        ("# Підшипники\n\nПотрібна довговічність підшипника L_h = 36000 год.", {}),
        ("# Выбор шпонки\n\nШирина b = 10 мм", {"key_b": 10}),
        ("v ≤ 0,5·20 = 10 м/с", {}),
        ("# Розрахунок пружини\n\nh = 4·0,7 = 2,8 мм", {}),
    ],
)
def test_a_value_is_placed_only_with_confidence(course, text, expected):
    assert values(read(course, GEARS + text)) == {"psi_ba": 0.4, "n2": 625, "M2": 160, **expected}


def test_one_symbol_for_two_supports_is_told_apart_by_its_operands(course):
    text = """# Підбір підшипників
R_C = √(440² + 413²) = 603 Н
R_D = √(440² + 72,4²) = 446 Н
F_S = 0,83·0,36·446 = 133 Н
F_S = 0,83·0,36·603 = 180 Н
"""
    assert values(read(course, text)) == {"R_C": 603, "R_D": 446, "F_SD": 133, "F_SC": 180}


def test_a_bare_symbol_is_not_placed_by_a_word_of_its_heading(course):
    assert "M_torsion" not in values(read(course, GEARS + "# Shaft check\n\nM = √(32.5² + 33.6²) = 46.7 N·m"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("n_1 = 2500 об/хв\n\n# Підшипники\n\nL_h = 10⁶·40000/(60·2500) = 266667 год", "L_h"),
        (
            "# Підшипники\n\n## Ведучий вал\n\nF_a1 = 0,83·0,34·906 = 256 Н\n\n"
            "## Ведений вал\n\nF_SC = 0,83·0,38·1147 = 362 Н",
            "F_aC",
        ),
        (
            "# Шпонки\n\nt_1 = 3,5 мм\n\nσ_зм = 2·42000/(20·(6 − 3,5)·28) = 60 МПа\n\n"
            "σ_зм = 2·160000/(47·3,5·63) = 30,9 МПа",
            "key_t1",
        ),
        (
            "# Ланцюгова передача\n\nПриймаємо z_1 = 15\n\n# Зубчаста передача\n\nz_1 = 160/5 = 32",
            "z1",
        ),
        ("# Підшипники\n\nРесурс редуктора L_h = 5·300·24 = 36000 год", "L_h"),
        ("d_w1 = 1,5·32/0,966 = 49,69 мм\n\nУточнюємо ψ_bd = 53/49,69 = 1,07", "psi_bd"),
        ("# Перевірочний розрахунок веденого вала\n\nДля сталі σ_max = 100 МПа", "sigma_max"),
        ("a_w = 430·∛(160/12400) = 101 мм. Стандартні значення: a_w = 100; 125; 160 мм.", "a_w"),
        ("b_1 = 1,12·50 = 56 мм, але конструктивно 53 мм.", "b1"),
    ],
)
def test_a_figure_that_may_be_of_something_else_is_left_for_the_instructor(course, text, name):
    answer = read(course, GEARS + text).answers[name]
    assert (answer.value, answer.doubtful) == (None, True)


def test_a_symbol_of_the_students_own_is_not_taken_for_the_courses():
    note = """n_дв = 1460 об/хв; z_1 = 14; z_2 = 68; m_12 = 1,5 мм
# Геометрія
d_1 = 1,5·14 = 21 мм; d_2 = 1,5·68 = 102 мм; n_2 = 1460/4,86 = 300 об/хв
Ширина колеса b_2 = 0,3·61,5 = 18,45 мм, приймаємо b_2 = 19 мм
# Шпонкове з’єднання
l_р = 2·7650/(14·2·125) = 4,37 мм
Довжина шпонки l = 4,37 + 5 = 9,37 мм, приймаємо l = 10 мм
"""
    found = values(read(load_course("point-machine"), note))
    assert (found["d2"], found["l_key"], found.get("b2")) == (102, 10, None)


def test_a_section_in_other_words_and_symbols_is_not_missing(course):
    assert "N1_req" not in read(course, GEARS).answers
    assert read(course, GEARS + "# Привод\n\nQ = 8/0,95 = 8,42 кВт").answers["N1_req"].doubtful


def test_a_miswritten_result_does_not_hide_the_steps_that_use_the_right_one(course):
    text = "# Підшипники\n\nR_D = √(798² + 224²) = 928 Н\n\nF_S = 0,83·0,38·829 = 261 Н"
    found = values(read(course, GEARS + text))
    assert (found["R_D"], found["F_SD"]) == (928, 261)


def test_a_value_with_no_unit_is_not_taken_for_a_thousandth(course):
    note = GEARS + "# Підбір електродвигуна\n\nN_1 = 1800/0,95 = 1890 Вт\n\nПриймаємо N_1 = 2,2"
    answer = read(course, note).answers["N1"]
    assert (answer.raw, answer.value, answer.doubtful) == ("2,2", None, True)


def test_a_note_on_something_else_gives_no_answers(course):
    springs = "".join(f"s_{n} = {n}·36 = {n * 36} мм\n\n" for n in range(1, 15))
    assert read(course, GEARS + "# Пружина\n\n" + springs).answers == {}


@pytest.mark.parametrize(
    ("front", "name", "variants", "cohort"),
    [
        ("Виконав: курсант 21 взводу\n\nПрізвище І. Б.\n\nВаріант 07", "Прізвище І. Б.", ["07"], "cadet"),
        ("Выполнила студентка группы М-3 И.О. Фамилия\n\n28 вариант", "И.О. Фамилия", ["28"], None),
        ("Submitted by Given Family\n\nVariant No. 5", "Given Family", ["5"], None),
        ("Студента ____ групи\n\nКерівник: доцент Прізвище І. Б.", "", [], None),
        ("| № варіанта | n_1 | u |\n|---|---|---|\n| 82 | 1000 | 2,5 |", "", ["82"], None),
        ("Додаток 7. Варіанти завдань 65", "", [], None),
    ],
)
def test_the_title_page(course, front, name, variants, cohort):
    page = read(course, f"{front}\n\n{GEARS}Варіант 2 компоновки.").title_page
    assert (page.name, list(page.variants), page.settings.get("cohort", [None])[0]) == (
        name,
        variants,
        cohort,
    )


def test_the_variant_in_a_files_name():
    names = ["Студент 07 варіант 28.docx", "07_вар.28.docx", "a/var28.md", "Студент 07.docx", "Каварі 2.docx"]
    assert list(map(variant_in_name, names)) == ["28", "28", "28", "", ""]
