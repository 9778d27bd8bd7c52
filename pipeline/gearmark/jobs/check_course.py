"""Checking a course: that it solves, that its own key would get full marks, and its worked examples."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from gearmark.course.model import Example, VariantTable
from gearmark.course.rules import Rules
from gearmark.engine.gaps import find_gaps
from gearmark.engine.solve import Solution, solve
from gearmark.formula.values import Value, decode
from gearmark.jobs.outcome import Outcome, in_language
from gearmark.jobs.setup import Setup
from gearmark.marking.per_student import result_of
from gearmark.marking.results import Finding, Verdict
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.matrix.expand import expand
from gearmark.publish.figures import check_figures
from gearmark.submission import Answer, Submission
from gearmark.text.messages import Language, Message

_MOST_KEYS_MARKED = 600


def check(setup: Setup, lang: Language) -> Outcome:
    course = setup.course
    check_figures(course)
    # The course is tested against its own figures, recalled or not, and all of it.
    asking_all = {name: replace(rule, asked=True) for name, rule in setup.rules.by_item.items()}
    rules = replace(setup.rules, by_item=asking_all).all_confirmed()
    solution = solve(course, setup.matrix)
    fatal = [own for gaps in find_gaps(solution).values() if (own := [gap for gap in gaps if gap.fatal])]
    faults = list(_faults_of_key(setup, rules, solution))
    if len(fatal) == len(solution.ids):
        faults.append(Message("jobs.never_solved", file=course.file, detail=fatal[0][0].detail))
    lines = [
        Message("jobs.check_loaded", file=course.file, steps=len(course.steps), checks=len(course.checks)),
        Message("jobs.check_solved", solved=len(solution.ids) - len(fatal), total=len(solution.ids)),
    ]
    for example in course.examples:
        found = list(_faults_of_example(setup, rules, example))
        lines.append(Message("jobs.example_fails" if found else "jobs.example_holds", name=example.id))
        faults += found
    lines.append(Message("jobs.check_failed" if faults else "jobs.check_passed"))
    return Outcome(
        course.files[0], "\n".join(in_language(lines, lang)), in_language(faults, lang), not faults
    )


def _submission(variant: str, values: Mapping[str, Value | None], givens: Mapping[str, Value]) -> Submission:
    answers = {name: Answer(str(value), value) for name, value in values.items() if value is not None}
    return Submission(variant, "", variant, answers, dict(givens))


def _faults_of_key(setup: Setup, rules: Rules, solution: Solution) -> Iterator[Message]:
    """A key that fails its own marking shows an identity that is none, or a default that is not permitted."""
    course, count = setup.course, len(solution.ids)
    rows = np.random.default_rng(0).permutation(count)[:_MOST_KEYS_MARKED]
    keys = [
        _submission(
            solution.ids[row],
            {name: decode(value, course.steps[name].is_text) for name, value in solution.row(row).items()},
            {},
        )
        for row in sorted(rows.tolist())
    ]
    marks = mark(course, rules, setup.matrix, keys)
    for name, wrong in zip(marks.items, marks.having(Verdict.WRONG), strict=True):
        if wrong.any():
            variant = keys[wrong.argmax()].variant
            yield Message("jobs.key_fails", file=course.items[name].file, name=name, variant=variant)


def _faults_of_example(setup: Setup, rules: Rules, example: Example) -> Iterator[Message]:
    course = setup.course
    if example.variant:
        matrix = expand(course)
        variant = matrix.require(example.variant)
    else:
        variant = example.id
        row = {"variant": variant} | {name: str(value) for name, value in example.givens.items()}
        matrix = expand(course, table=VariantTable(course.file, ("variant",), (row,), (1,)))
    marks = mark(course, rules, matrix, [_submission(variant, example.values, example.givens)])
    findings = {finding.quantity: finding for finding in result_of(marks, score(marks), 0).findings}
    for name, finding in findings.items():
        if finding.verdict is Verdict.WRONG and name not in example.wrong:
            yield _difference(example, finding)
        elif finding.verdict is Verdict.UNCHECKED and name in example.values and not example.wrong:
            yield Message("jobs.example_unchecked", example=example.id, name=name, why=finding.explanation)
    for name in example.wrong:
        if name not in findings or findings[name].verdict is not Verdict.WRONG:
            yield Message("jobs.example_not_wrong", example=example.id, name=name)


def _difference(example: Example, finding: Finding) -> Message:
    about = {"example": example.id, "name": finding.quantity}
    if finding.submitted is None:
        return Message("jobs.example_breaks", **about)
    return Message("jobs.example_differs", written=finding.submitted, expected=finding.expected, **about)
