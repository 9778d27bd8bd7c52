"""Diagnosis knows no course: here it meets one written on the spot, and two real documents."""

from dataclasses import replace

import pytest

from gearmark.diagnosis.causes import Cause
from gearmark.diagnosis.copying import find_resemblances
from gearmark.text.messages import LANGUAGES, translate
from support.courses import small_course
from support.diagnosing import diagnosed, errors
from support.marking import built_in

SPRING = """
[steps.load]
unit = "N"
given = true

[steps.preload]
given = true

[steps.rate]
unit = "N/mm"
given = true

[steps.travel]
unit = "mm"
formula = "(load - preload) / rate"

[steps.coils]
formula = "ceil(travel / 1.3)"

[steps.energy]
formula = "load * travel / 2"
"""
KNOWN = """
[mistakes.preload_forgotten]
step = "travel"
formula = "load / rate"
text = { en = "The preload does no travel.", uk = "Попереднє навантаження ходу не дає." }
"""
VARIANTS = "variant,load,preload,rate\n1,873,151,23.7\n2,500,500,11\n3,860,80,20\n"


def causes(folder, course, variant, **values):
    marks = diagnosed([(variant, values)], small_course(folder, course, VARIANTS))
    return errors(marks)


def test_a_dropped_term_is_derived_from_the_formula(tmp_path):
    found = causes(tmp_path, SPRING, "1", travel=36.8)["travel"]
    assert found.cause == "wrong_formula"
    assert "the term preload is left out" in str(found.explanation)


def test_a_declared_mistake_beats_the_general_one(tmp_path):
    found = causes(tmp_path, SPRING + KNOWN, "1", travel=36.8)["travel"]
    assert found.cause == "preload_forgotten"
    assert found.explanation.render("uk") == "Попереднє навантаження ходу не дає."


def test_rounding_down_inside_a_formula(tmp_path):
    assert causes(tmp_path, SPRING, "1", travel=30.5, coils=23)["coils"].cause == "rounded_down"


def test_explanations_that_the_numbers_cannot_tell_apart_are_both_named(tmp_path):
    # 860/20 − 9 is 34, and 43 is both that without its term and that with its digits transposed.
    course = SPRING.replace('"(load - preload) / rate"', '"load / rate - 9"')
    found = causes(tmp_path, course, "3", travel=43)["travel"]
    assert found.cause == "digit_slip|wrong_formula"
    assert all(words in str(found.explanation) for words in ("Two explanations", "43 for 34", "the term 9"))


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_cause_has_a_short_name_of_its_own(lang):
    assert len({translate(f"causes.{cause}", lang) for cause in Cause}) == len(Cause)


def test_the_helical_manuals_example_keeps_its_two_wrong_values():
    setup = built_in("helical-reducer", n1=1000, u=2.5, beta=20, N2=1.8, HB=300)
    marks = diagnosed([("82", setup.course.examples[0].values)], setup)
    assert list(errors(marks)) == ["sigma_H0", "R_C"]
    assert "stale_value" not in {found.cause for found in errors(marks).values()}
    assert find_resemblances(marks, setup.matrix) == []


@pytest.mark.parametrize("declared", [True, False], ids=["as shipped", "with no declared mistakes"])
def test_the_real_conveyor_project(declared):
    setup = built_in("conveyor-drive")
    project = setup.course.examples[0]
    if not declared:
        setup = replace(setup, course=replace(setup.course, mistakes=()))
    marks = diagnosed([(project.variant, project.values)], setup)
    found = {name: each.cause for name, each in errors(marks).items()}
    expected = {
        "K_z": "wrong_formula",
        "R_A": "swapped",
        "thrust_to_C0": "power_of_ten",
        "F_t": "wrong_input",
    }
    if not declared:
        del expected["thrust_to_C0"]  # 0.086 for 0.0846 is too far off for a general rule to be sure of
    assert {name: found[name] for name in expected} == expected
    assert "R_B" not in found
    assert (found["d2"], found["F_chain"]) == ("digit_slip", "unexplained")
    # Among twenty errors, a few always come close to some other variant's values.
    assert not {"other_variant", "stale_value"} & set(found.values())
    assert find_resemblances(marks, setup.matrix) == []
