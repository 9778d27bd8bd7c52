import pytest

from gearmark import GearmarkError
from support.courses import small_course

STEPS = """
sections = { one.title = "One", two.title = "Two" }
steps.g.given.default = 1
steps.a = { formula = "g", tags = ["force"] }
steps.b = { formula = "a", tags = ["force"], section = "two" }
steps.c = { choice.from = [1, 2], section = "two" }
steps.d = { formula = "b", section = "two" }
"""


def test_the_most_particular_rule_wins(tmp_path):
    rules = """
    default = { relative = "2 %", weight = 2 }
    sections.two = { absolute = 3, weight = 3 }
    tags.force = { significant = 4 }
    quantities.a = { decimals = 1, magnitude = true }
    """
    of = small_course(tmp_path, STEPS, rules=rules).rules.of
    found = {name: (of(name).tolerance.kind, of(name).tolerance.amount, of(name).weight) for name in "gabcd"}
    assert found == {
        "g": ("relative", 0.02, 2),
        "a": ("decimals", 1, 2),
        "b": ("significant", 4, 3),
        "c": ("exact", 0, 3),
        "d": ("absolute", 3, 3),
    }


@pytest.mark.parametrize(
    ("rules", "asked"),
    [
        ("", "abcd"),
        ('skip = ["quantities.b"]', "acd"),
        ('ask = ["two"]', "bcd"),
        ('ask = ["force", "d"]', "abd"),
        ('ask = ["two"]\nskip = ["choice"]', "bd"),
    ],
)
def test_what_is_asked_for(tmp_path, rules, asked):
    of = small_course(tmp_path, STEPS, rules=rules).rules.of
    assert "".join(name for name in "gabcd" if of(name).asked) == asked


@pytest.mark.parametrize(
    ("score", "ects", "national"),
    [
        (100, "A", "відмінно"),
        (89.9, "B", "добре"),
        (74, "C", "добре"),
        (60, "E", "задовільно"),
        (59.9, "FX", "незадовільно"),
        (0, "F", "незадовільно"),
    ],
)
def test_the_default_bands(tmp_path, score, ects, national):
    band = small_course(tmp_path, STEPS).rules.band(score)
    assert (band.ects, band.national.uk, band.passed) == (ects, national, score >= 60)


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("quantities.e.weight = 1", ["quantities.e", "unknown name"]),
        ('ask = ["twoo"]', ["ask", "“two”"]),
        ("default.relative = 2", ["default", '"2%"']),
        ("default = { relative = 0.1, exact = true }", ["only one"]),
        ("default.weight = -1", ["default.weight", "at least 0"]),
        ("default.weight = nan", ["default.weight", "number"]),
        ("carried_credit = 50", ["carried_credit", "at most 1"]),
        ("caried_credit = 1", ["“carried_credit”"]),
        ('bands = [{ from = 50, ects = "P", national = "pass" }]', ["bands", "at 0"]),
    ],
)
def test_a_faulty_rules_file_is_named_with_its_place(tmp_path, rules, said):
    with pytest.raises(GearmarkError) as error:
        small_course(tmp_path, STEPS, rules=rules)
    assert [part for part in ["overlay.toml", *said] if part not in str(error.value)] == [], error.value
