import pytest

from gearmark.marking.run import mark
from gearmark.submission import Answer
from support.courses import small_course
from support.marking import finding, grounds, mark_one, scored, submission, with_verdict

# With power 1000 and speed 10: torque 100, d 50 or more, force 4000, half 2000, life 25.
SHAFT = """
steps.power.given.default = 1000
steps.speed.given.default = 10
steps.torque.formula = "power / speed"
steps.d = { choice = { from = [40, 50, 80, 100], min = "torque / 2" }, critical = true }
steps.force.formula = "2000 * torque / d"
steps.k.choice = { min = 1, max = 2 }
steps.load.formula = "k * force"
steps.half.formula = "force / 2"
steps.rest.formula = "force / 2"
steps.life.formula = "100000 / load"
checks.lasts.require = "life >= 20"
checks.balance.identity = "half + rest == force"
"""
RIGHT = {"torque": 100, "d": 50, "force": 4000, "k": 1, "load": 4000, "half": 2000, "rest": 2000, "life": 25}


@pytest.fixture
def marked(tmp_path):
    def mark_changed(rules="", without=(), **changes):
        values = {name: value for name, value in (RIGHT | changes).items() if name not in without}
        return mark_one(small_course(tmp_path, SHAFT, rules=rules), "1", values)

    return mark_changed


def test_right_work_scores_100(marked):
    result = marked()
    assert with_verdict(result, "correct") == [*RIGHT, "lasts", "balance"]
    assert (result.grade.score, result.grade.band.ects) == (100, "A")


@pytest.mark.parametrize(
    ("rules", "score"), [("", 87.5), ("carried_credit = 0.5", 62.5), ("quantities.force.weight = 3", 70)]
)
def test_one_slip_is_one_error(marked, rules, score):
    result = marked(rules, force=3000, load=3000, half=1500, rest=1500, life=33.3)
    assert with_verdict(result, "wrong") == ["force"]
    assert {name: finding(result, name).roots for name in with_verdict(result, "carried")} == dict.fromkeys(
        ["load", "half", "rest", "life"], ("force",)
    )
    assert (finding(result, "load").expected, finding(result, "load").key) == (3000, 4000)
    assert result.grade.score == score


def test_a_second_error_after_a_first_is_found(marked):
    result = marked(force=3000, load=3500, half=1500, rest=1500, life=28.6)
    assert with_verdict(result, "wrong") == ["force", "load"]
    assert finding(result, "life").roots == ("load",)


def test_a_slip_of_the_pen_spoils_nothing_after_it(marked):
    result = marked(torque=10)
    assert (with_verdict(result, "wrong"), with_verdict(result, "carried")) == (["torque"], [])


def test_each_wrong_input_may_have_been_used_or_not(marked):
    result = marked(force=3000, k=2.5, load=10000, life=10)
    assert with_verdict(result, "wrong") == ["force", "k"]
    assert finding(result, "load").roots == ("k",)


def test_a_mistyped_choice_may_stand_for_any_permitted_one(marked):
    result = marked(d=8, force=2500, load=2500, half=1250, rest=1250, life=40)
    assert (with_verdict(result, "wrong"), with_verdict(result, "carried", "unchecked")) == (["d"], [])


def test_another_permitted_choice_is_no_error(marked):
    result = marked(d=80, force=2500, k=1.6, half=1250, rest=1250)
    assert result.grade.score == 100


def test_omitted_choices_are_inferred(marked):
    result = marked(without=["d", "k"], force=2500, half=1250, rest=1250)
    assert with_verdict(result, "missing") == ["d", "k"]
    assert with_verdict(result, "wrong", "carried", "unchecked") == []
    assert result.own["d"] == 80


def test_a_value_that_no_omitted_choice_explains_is_wrong(marked):
    assert with_verdict(
        marked(without=["d"], force=3000, load=3000, half=1500, rest=1500, life=33.3), "wrong"
    ) == ["force"]


def test_values_that_point_to_different_omitted_choices_are_not_all_passed(marked):
    result = marked(without=["d", "force"], half=1250, rest=1000, load=4000)
    assert with_verdict(result, "wrong") == []
    assert {finding(result, name).cause for name in with_verdict(result, "unchecked")} == {"omitted_choice"}


def test_zeros_earn_no_carried_credit(marked):
    result = marked(torque=0, force=0, load=0, half=0, rest=0, life=0)
    assert with_verdict(result, "wrong") == ["torque"]
    assert with_verdict(result, "carried") == []
    assert result.grade.score == 25


def test_a_zero_diameter_is_wrong_and_the_force_unchecked(marked):
    result = marked(d=0, force=1234)
    assert (finding(result, "d").verdict, finding(result, "force").verdict) == ("wrong", "unchecked")
    assert finding(result, "load").verdict == "correct"


@pytest.mark.parametrize(("torque", "verdict"), [(1e9, "unchecked"), (-100, "unchecked"), (0.1, "carried")])
def test_a_slip_of_units_is_carried_and_an_absurd_value_is_not(marked, torque, verdict):
    assert finding(marked(torque=torque, force=40 * torque), "force").verdict == verdict


def test_a_broken_identity_points_at_its_root_and_costs_nothing(marked):
    result = marked(half=2500)
    balance = finding(result, "balance")
    assert (balance.verdict, balance.cause, balance.roots) == ("carried", "identity_broken", ("half",))
    assert result.grade.score == 87.5


def test_a_requirement_that_permitted_choices_fail_is_an_error(marked):
    result = marked(k=2, load=8000, life=12.5)
    assert with_verdict(result, "wrong") == ["lasts"]
    assert (result.grade.uncapped, result.grade.score) == (88.9, 59)
    assert grounds(result) == [("fails", "lasts")]


@pytest.mark.parametrize(("d", "why"), [(40, [("fails", "d")]), (55, [("sound",)])])
def test_a_size_below_the_students_own_limit_sends_the_work_back(marked, d, why):
    assert grounds(marked(d=d)) == why


def test_a_design_that_passes_only_by_a_slip_is_flagged(marked):
    result = marked(k=2, load=4000)
    assert (finding(result, "lasts").cause, finding(result, "lasts").roots) == ("passes_by_slip", ("load",))
    assert grounds(result) == [("unsafe", "lasts")]


def test_a_size_too_small_for_the_true_load_is_flagged(marked):
    result = marked(torque=80, d=40)
    assert (finding(result, "d").verdict, finding(result, "d").cause) == ("carried", "passes_by_slip")


def test_only_what_is_asked_for_counts_and_its_roots_are_still_named(marked):
    result = marked('ask = ["load", "life"]', force=3000, load=3000, life=33.3, half=1)
    assert [(found.quantity, found.weight) for found in result.findings] == [
        ("force", 0),
        ("load", 1),
        ("life", 1),
    ]
    assert result.grade.score == 100


def test_no_submission_is_no_grade(marked):
    assert marked(without=RIGHT).grade is None


def test_nobody_is_blamed_where_there_is_no_valid_design(tmp_path):
    setup = small_course(tmp_path, SHAFT, "variant,power\n1,3000\n")
    result = mark_one(setup, "1", {"torque": 300, "d": 100, "force": 6000, "k": 1})
    assert with_verdict(result, "wrong", "missing") == []
    assert finding(result, "d").cause == "no_valid_design"


RECALLED = """
tables.factors = { columns = ["x", "k"], rows = [[1, 2]], basis = "recalled", doubt = 0.2 }
steps.k.lookup.from = "factors.k"
steps.stress.formula = "100 * k"
"""


@pytest.mark.parametrize(
    ("values", "rules", "verdicts"),
    [
        ({"k": 2.2, "stress": 220}, "", ["unchecked", "correct"]),
        ({"stress": 220}, "", ["missing", "unchecked"]),
        ({"stress": 300}, "", ["missing", "wrong"]),
        ({"k": 2, "stress": 220}, "", ["correct", "wrong"]),
        ({"k": 2.2, "stress": 220}, 'confirmed = ["factors"]', ["wrong", "carried"]),
        ({"stress": 220}, 'confirmed = ["factors"]', ["missing", "wrong"]),
    ],
)
def test_a_recalled_table_accuses_nobody_until_it_is_confirmed(tmp_path, values, rules, verdicts):
    result = mark_one(small_course(tmp_path, RECALLED, rules=rules), "1", values)
    assert [found.verdict for found in result.findings] == verdicts


def test_an_unsafe_design_is_put_down_to_the_error_that_hides_it(marked):
    result = marked(torque=98, k=2, force=2000, half=1000, rest=1000)
    assert with_verdict(result, "wrong") == ["torque", "force"]
    assert (finding(result, "lasts").cause, finding(result, "lasts").roots) == ("passes_by_slip", ("force",))


@pytest.mark.parametrize(("doubtful", "score"), [(4, 50), (5, None)])
def test_work_that_is_mostly_undecided_gets_no_grade(tmp_path, doubtful, score):
    setup, work = small_course(tmp_path, SHAFT), submission("1", RIGHT)
    work.answers |= {name: Answer("?", None, doubtful=True) for name in list(RIGHT)[-doubtful:]}
    grade = scored(mark(setup.course, setup.rules, setup.matrix, [work]), 0).grade
    assert (grade and grade.score) == score


@pytest.mark.parametrize(("rest", "wrong"), [(2500, ["half"]), (2800, ["half", "rest"])])
def test_an_error_in_a_blank_value_is_one_error(marked, rest, wrong):
    result = marked(without=["force", "load", "life"], half=2500, rest=rest)
    assert with_verdict(result, "wrong") == wrong


def test_a_choice_written_as_one_number_and_used_as_another_is_one_error(tmp_path):
    steps = "steps.l.choice = { min = 40, max = 60 }\n"
    steps += "".join(
        f'steps.{name}.formula = "{size} / l"\n' for name, size in (("a", 100), ("b", 300), ("c", 700))
    )
    result = mark_one(small_course(tmp_path, steps), "1", {"l": 55, "a": 2, "b": 6, "c": 14})
    assert (with_verdict(result, "wrong"), with_verdict(result, "carried")) == (["a"], ["b", "c"])


def test_a_step_that_only_an_error_calls_for_is_not_missing(tmp_path):
    steps = 'steps.d.formula = "100"\nsteps.web = { formula = "d / 10", when = "d > 150" }'
    result = mark_one(small_course(tmp_path, steps), "1", {"d": 200})
    assert [(found.quantity, found.verdict) for found in result.findings] == [("d", "wrong")]


def test_a_second_error_after_an_absurd_value_is_still_found(marked):
    result = marked(torque=-100, force=-4000, load=-4000, half=-2000, rest=-700, life=-25)
    assert with_verdict(result, "wrong") == ["torque", "rest"]


def test_a_mistake_that_does_not_show_in_a_value_is_not_its_root(tmp_path):
    steps = 'steps.a.formula = "100"\nsteps.b.formula = "10"\nsteps.c.formula = "max(a, b)"'
    result = mark_one(small_course(tmp_path, steps), "1", {"a": 120, "b": 12, "c": 120})
    assert finding(result, "c").roots == ("a",)


@pytest.mark.parametrize(
    ("life", "half", "verdict"), [("25.0", 2000, "unchecked"), ("25,0", 2000, "wrong"), ("25.0", 2, "wrong")]
)
def test_a_comma_that_may_group_thousands_is_no_accusation(tmp_path, life, half, verdict):
    setup, work = small_course(tmp_path, SHAFT), submission("1", RIGHT | {"half": half})
    work.answers |= {"force": Answer("4,000", 4.0), "life": Answer(life, 25.0)}
    result = scored(mark(setup.course, setup.rules, setup.matrix, [work]), 0)
    assert finding(result, "force").verdict == verdict
    assert (with_verdict(result, "wrong", "carried") == []) == (verdict == "unchecked")


@pytest.mark.parametrize(
    ("values", "wrong"),
    [((10, 20, 30), []), ((20, 40, 60), []), ((20, 20, 30), ["a"]), ((10, 40, 60), ["a"])],
)
def test_values_outvote_one_that_speaks_for_another_reading(tmp_path, values, wrong):
    steps = "steps.k = { choice = { from = [1, 2] }, ask = false }\n"
    steps += 'steps.a.formula = "10 * k"\nsteps.b.formula = "20 * k"\nsteps.c.formula = "30 * k"'
    result = mark_one(small_course(tmp_path, steps), "1", dict(zip("abc", values, strict=True)))
    assert (with_verdict(result, "wrong"), with_verdict(result, "unchecked")) == (wrong, [])
