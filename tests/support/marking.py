"""Marking plain dictionaries of values, with no files in between."""

from functools import cache

from gearmark.jobs.setup import set_up
from gearmark.marking.per_student import result_of
from gearmark.marking.run import mark
from gearmark.marking.scoring import score
from gearmark.submission import Answer, Submission


@cache
def built_in(course, **settings):
    return set_up(course, settings=settings)


def submission(variant, values, student="S", **settings):
    answers = {
        name: Answer(str(value), value if isinstance(value, str) else float(value))
        for name, value in values.items()
    }
    return Submission(student, "", variant, answers, settings)


def mark_all(setup, works):
    """`works`: pairs of a variant and its values. Returns a StudentResult for each."""
    submissions = [submission(variant, values, f"S{index}") for index, (variant, values) in enumerate(works)]
    marks = mark(setup.course, setup.rules, setup.matrix, submissions)
    scores = score(marks)
    return [result_of(marks, scores, index) for index in range(len(submissions))]


def scored(marks, student=0):
    return result_of(marks, score(marks), student)


def mark_one(setup, variant, values):
    return mark_all(setup, [(variant, values)])[0]


def with_verdict(result, *verdicts):
    return [finding.quantity for finding in result.findings if finding.verdict in verdicts]


def finding(result, quantity):
    return next(found for found in result.findings if found.quantity == quantity)


def grounds(result):
    return [(ground.kind.value, *ground.names) for ground in result.standing.grounds]


def accusations(results, verdicts=("wrong", "carried")):
    """Empty for students who made no mistake; otherwise enough to see what went on."""
    return [
        (result.submission.variant, found.quantity, found.verdict.value, found.submitted, found.expected)
        for result in results
        for found in result.findings
        if found.verdict in verdicts
    ]
