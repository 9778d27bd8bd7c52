"""The rules of docs/grades.md on every built-in course, with seeded students from the plain scripts."""

import random
from contextlib import suppress
from dataclasses import replace
from functools import cache

import pytest

from gearmark.engine.solve import solve
from gearmark.formula.values import decode
from gearmark.marking.per_student import result_of
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.submission import Answer
from support.marking import built_in, finding, grounds, mark_all, submission, with_verdict
from support.pencil import Pencil
from support.solvers import conveyor, helical, involute, point_machine, two_stage

SCRIPTS = {
    "conveyor-drive": conveyor.work,
    "helical-reducer": helical.work,
    "involute-mesh": involute.work,
    "point-machine": point_machine.work,
    "two-stage-drive": two_stage.work,
}
STUDENTS = 12
pytestmark = pytest.mark.parametrize("course", SCRIPTS)


@cache
def flawless(course):
    variants = random.Random(11).sample(built_in(course).matrix.ids, STUDENTS)
    return [(variant, SCRIPTS[course](variant, Pencil(writes_rounded=True))) for variant in variants]


def calculated(course, values):
    """The manual's own calculated values that no requirement reads, and that are not next to nothing."""
    setup = built_in(course)
    judged = {name for check in setup.course.checks.values() if not check.sides for name in check.inputs}
    return [
        name
        for name, step in setup.course.steps.items()
        if step.formula and not (step.doubted or step.is_text or name in judged)
        if setup.rules.of(name).asked and abs(values.get(name, 0)) > 0.5
    ]


def miscopied(values, names, rng):
    return values | {name: values[name] * rng.uniform(2.6, 2.9) for name in names}


def with_slips(course, count, seed):
    rng = random.Random(seed)
    return [
        (variant, miscopied(values, rng.sample(calculated(course, values), count), rng))
        for variant, values in flawless(course)
    ]


@cache
def with_one_carried(course):
    rng, works = random.Random(12), []
    for variant, values in flawless(course):
        for name in rng.sample(calculated(course, values), 5):
            pencil = Pencil(writes_rounded=True, slip=name, factor=rng.choice([0.9, 1.1]))
            with suppress(AssertionError):  # the script finds no design after this error
                works.append((variant, SCRIPTS[course](variant, pencil)))
    return works


def marked(course, works):
    return mark_all(built_in(course), works)


def scores(course, works):
    return [result.grade.score for result in marked(course, works)]


def having_errors(results, count):
    chosen = [each for each in results if len(with_verdict(each, "wrong")) == count]
    assert len(chosen) >= len(results) // 2
    return chosen


def test_no_critical_size_can_be_hidden_by_a_blank(course):
    setup = built_in(course)
    assert {step.id for step in setup.course.order if step.critical} <= set(setup.rules.main_results)


def test_flawless_work_is_accepted_with_100(course):
    assert {(each.standing.status, each.grade.score) for each in marked(course, flawless(course))} == {
        ("accepted", 100)
    }


def test_one_slip_that_nothing_rests_on_gives_95_to_97(course):
    for result in having_errors(marked(course, with_slips(course, 1, seed=1)), 1):
        assert 95 <= result.grade.score <= 97 and result.standing.status == "accepted"


def test_one_error_carried_through_a_design_that_holds_gives_90_to_94(course):
    steps = built_in(course).course.steps
    results = having_errors(marked(course, with_one_carried(course)), 1)
    complete = [each for each in results if not with_verdict(each, "missing")]
    carried = [each for each in complete if steps.keys() & with_verdict(each, "carried")]
    holding = [each for each in carried if not {"fails", "unsafe"} & {kind for kind, *_ in grounds(each)}]
    assert holding and all(90 <= each.grade.score <= 94 for each in holding)
    assert all(each.grade.score <= 59 for each in carried if each not in holding)


def test_three_errors_give_74_to_89(course):
    assert all(
        74 <= each.grade.score <= 89 for each in having_errors(marked(course, with_slips(course, 3, 3)), 3)
    )


def test_twelve_errors_fail(course):
    for result in having_errors(marked(course, with_slips(course, 12, seed=12)), 12):
        assert result.grade.score < 60 and result.standing.status == "rework"


def test_the_score_is_never_above_the_share_earned(course):
    rng = random.Random(4)
    works = [
        (variant, {name: value for name, value in values.items() if rng.random() > 0.1})
        for variant, values in with_slips(course, 2, seed=4)
    ]
    for result in marked(course, works):
        assert result.grade.score <= 100 * result.grade.points / result.grade.possible + 0.05


def test_another_error_never_raises_a_score(course):
    rng, works = random.Random(5), [*with_one_carried(course), *with_slips(course, 9, seed=5)]
    before = [(variant, values) for variant, values in works if len(values) > 50]  # some scripts give up
    after = []
    for (variant, values), result in zip(before, marked(course, before), strict=True):
        sound = [name for name in calculated(course, values) if finding(result, name).verdict != "wrong"]
        after.append((variant, miscopied(values, [rng.choice(sound)], rng)))
    assert all(then >= now for then, now in zip(scores(course, before), scores(course, after), strict=True))


@pytest.mark.parametrize("other_errors", [0, 10])
def test_deleting_a_wrong_main_result_never_raises_a_score(course, other_errors):
    rng, deleted, before, after = random.Random(6), [], [], []
    for variant, values in with_slips(course, other_errors, seed=6):
        results = [
            name for name in built_in(course).rules.main_results if isinstance(values.get(name), float | int)
        ]
        for name in rng.sample(results, 3):
            deleted.append(name)
            before.append((variant, values | {name: values[name] * rng.choice([0.53, 1.87])}))
            after.append((variant, {other: value for other, value in values.items() if other != name}))
    cases = zip(deleted, marked(course, before), scores(course, after), strict=True)
    pairs = [(then.grade.score, now) for name, then, now in cases if finding(then, name).verdict == "wrong"]
    assert len(pairs) > STUDENTS and all(then >= now for then, now in pairs)


@pytest.mark.parametrize("cell", [Answer("see the note", None), Answer("=2*3", None, doubtful=True)])
def test_text_in_place_of_a_blank_never_raises_a_score(course, cell):
    setup, rng, works = built_in(course), random.Random(7), []
    for variant, values in with_slips(course, 1, seed=7):
        gaps = rng.sample(sorted(values), rng.randint(1, len(values) // 8))
        blank = submission(variant, {name: value for name, value in values.items() if name not in gaps})
        works += [blank, replace(blank, answers=blank.answers | dict.fromkeys(gaps, cell))]
    marks = mark(setup.course, setup.rules, setup.matrix, works)
    found = score(marks)
    totals = [result_of(marks, found, student).grade.score for student in range(len(works))]
    assert all(blank >= typed for blank, typed in zip(totals[::2], totals[1::2], strict=True))


def test_a_slip_in_a_supplied_value_makes_no_other_value_wrong(course):
    """The key only stands in for a student here: no expected value comes from it."""
    setup, variants = built_in(course), [variant for variant, _ in flawless(course)]
    steps, keys = setup.course.steps, solve(setup.course, setup.matrix.assignments(variants))
    cases = {}
    for row, variant in enumerate(variants):
        key = {
            name: decode(value, steps[name].is_text)
            for name, value in keys.row(row).items()
            if steps[name].ask
        }
        key = {name: value for name, value in key.items() if value is not None}
        for name in (name for name in key if steps[name].doubted and not steps[name].is_text):
            cases.setdefault(name, (variant, key | {name: 1.1 * key[name]}))
    cases = list(cases.items())
    results = marked(course, [work for _, work in cases])
    found = [(name, with_verdict(result, "wrong")) for (name, _), result in zip(cases, results, strict=True)]
    assert [(name, wrong) for name, wrong in found if set(wrong) - {name}] == []
