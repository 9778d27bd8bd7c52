"""Values that belong to another variant or to the manual's worked example."""

import re
from collections.abc import Sequence

import numpy as np

from gearmark.course.model import Course, Example, Formula
from gearmark.diagnosis.causes import PRIOR, Cause, Guess, Lead
from gearmark.diagnosis.trial import Trial
from gearmark.diagnosis.working import Workings
from gearmark.engine.solve import solve
from gearmark.formula.values import Bools, Floats, encode
from gearmark.marking.anchoring import OtherGivens
from gearmark.marking.compare import match
from gearmark.marking.marks import Marks
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.sheet import CODE
from gearmark.marking.spans import point, reach
from gearmark.matrix.expand import Matrix

CERTAIN = 1e12
# Of a larger matrix, only the variants that this group could have got hold of are solved.
_MOST_VARIANTS = 300
# Another student's rounding takes their value about this far from the key.
_DRIFT = 0.004
# A choice that equals the example's is weak evidence: there are few to choose from.
_SAME_CHOICE_ODDS = 8.0


def reversed_id(matrix: Matrix, variant: str) -> str | None:
    """The variant with the two digits, or the two numbers, of this one's id exchanged."""
    found = re.fullmatch(r"(\d+)(\D+)(\d+)|(\d)()(\d)", variant)
    other = matrix.resolve("".join(part or "" for part in reversed(found.groups()))) if found else None
    return None if other == variant else other


def example_behind(course: Course, other: OtherGivens) -> Example | None:
    """The worked example whose givens these are."""
    for example in course.examples:
        if example.variant and example.variant == other.variant:
            return example
        if other.givens and all(example.givens.get(name) == value for name, value in other.givens.items()):
            return example
    return None


def try_examples(trial: Trial) -> None:
    printed = {example.values.get(trial.step.id) for example in trial.marks.course.examples}
    for value in (encode(value) for value in printed if value is not None):
        guess = Guess(Cause.STALE_VALUE, "stale_value")
        if trial.step.kind == "formula":
            odds = trial.likelihood(np.full((1, 2, len(trial)), value))[0] * PRIOR[Cause.STALE_VALUE]
            trial.add(guess, odds)
        else:
            chance = np.inf if trial.step.is_text else trial.chance * trial.place
            odds = np.clip(PRIOR[Cause.STALE_VALUE] / chance, _SAME_CHOICE_ODDS, 5 * _SAME_CHOICE_ODDS)
            trial.add(guess, (trial.written == value) * odds)


def try_other_givens(trial: Trial, matrix: Matrix) -> None:
    """Marking has found whose givens a work was solved from. They may explain its wrong choices as well."""
    marks, step = trial.marks, trial.step
    others = {
        row: marks.other_givens[student]
        for row, student in enumerate(trial.students.tolist())
        if student in marks.other_givens
    }
    rows = [row for row, other in others.items() if step.id in other.steps]
    unsure = [
        row
        for row, other in others.items()
        if step.id not in other.steps and other.givens.keys() & step.inputs
    ]
    if unsure:
        inputs = {name: marks.own[:, marks.index[name], trial.students[unsure]] for name in step.inputs}
        for position, row in enumerate(unsure):
            for name in others[row].givens.keys() & inputs.keys():
                inputs[name][:, position] = point(np.array(encode(others[row].givens[name])))
        fits = match(step, trial.tolerance, reach(step, inputs, len(unsure)), trial.written[unsure]).fits
        rows += np.array(unsure)[fits].tolist()
    for row in rows:
        own = marks.submissions[trial.students[row]].variant
        trial.leads[row].append(Lead(CERTAIN, source_of(marks, matrix, own, others[row])))


def source_of(marks: Marks, matrix: Matrix, own: str, other: OtherGivens) -> Guess:
    mirror, twins = reversed_id(matrix, own), matrix.twins
    if mirror and other.variant and twins.get(mirror, mirror) == twins.get(other.variant, other.variant):
        return _variant_guess(mirror, own, mirrored=True)
    if example_behind(marks.course, other):
        return Guess(Cause.STALE_VALUE, "stale_givens")
    if other.variant:
        return _variant_guess(other.variant, own, mirrored=False)
    return Guess(Reason.OTHER_GIVENS, "other_givens")


def try_variants(workings: Workings, trials: Sequence[Trial], matrix: Matrix) -> None:
    """One value among a hundred variants' is mostly chance. Several from the same variant are not."""
    marks = workings.marks
    trials = [trial for trial in trials if isinstance(trial.step.method, Formula) and not trial.step.is_text]
    own = [marks.submissions[student].variant for student in workings.students.tolist()]
    mirrors = {variant: reversed_id(matrix, variant) for variant in set(own)}
    ids = list(matrix.ids)
    if len(ids) > _MOST_VARIANTS:
        near = [
            *filter(None, map(mirrors.get, own)),
            *(work.variant for work in marks.submissions if work.variant),
        ]
        ids = list(dict.fromkeys(near))[:_MOST_VARIANTS]
    if not trials or len(ids) < 2:
        return
    keys = dict(solve(marks.course, matrix.assignments(ids)).values)

    is_mirror = np.array(ids)[:, None] == np.array([mirrors[variant] or "" for variant in own])
    differs, possible = _compare_givens(workings, keys, len(ids))
    share = 0.4 * is_mirror + 0.2 / len(matrix) + possible / np.maximum(possible.sum(axis=0), 1)
    priors = PRIOR[Cause.OTHER_VARIANT] * share * differs
    fits = [_variant_likelihood(trial, keys) for trial in trials]
    support = np.ones_like(priors)
    for trial, likelihood in zip(trials, fits, strict=True):
        support[:, trial.columns] *= _support(likelihood)
    for trial, likelihood in zip(trials, fits, strict=True):
        odds = (priors * support)[:, trial.columns] * likelihood / _support(likelihood)
        for row in np.flatnonzero(odds.max(axis=0) > 0.5).tolist():
            best, column = int(odds[:, row].argmax()), trial.columns[row]
            guess = _variant_guess(ids[best], own[column], bool(is_mirror[best, column]))
            trial.leads[row].append(Lead(min(float(odds[best, row]), CERTAIN / 100), guess))


def _support(likelihood: Floats) -> Floats:
    """How much one value from a variant adds to the odds of another."""
    return 1 + np.minimum(0.2 * likelihood, 100)


def _compare_givens(workings: Workings, keys: dict[str, Floats], count: int) -> tuple[Bools, Bools]:
    """By variant and student: whether the givens differ, and whether only in what no right value rests on."""
    marks = workings.marks
    follows = (workings.verdict == CODE[Verdict.CORRECT]) | (workings.verdict == CODE[Verdict.CARRIED])
    differs, refuted = np.zeros((2, count, len(workings.students)), dtype=bool)
    formulas = [step for step in marks.course.order if step.kind == "formula"]
    for name in marks.course.givens:
        if (keys[name] != keys[name][0]).any():
            readers = [marks.index[step.id] for step in formulas if name in step.inputs]
            other = np.abs(keys[name][:, None] - marks.key[marks.index[name], workings.students]) > 0
            differs |= other
            refuted |= other & follows[readers].any(axis=0)
    return differs, differs & ~refuted


def _variant_likelihood(trial: Trial, keys: dict[str, Floats]) -> Floats:
    """By variant and student: the variant's own value, or this formula on the variant's givens."""
    step, course = trial.step, trial.marks.course
    assert isinstance(step.method, Formula)
    key, written = keys[step.id][:, None], trial.written
    miss = np.abs(np.abs(key) - np.abs(written) if trial.tolerance.magnitude else key - written)
    half = trial.place / 2 + _DRIFT * np.abs(written)
    likelihood = np.where(miss <= half, 1 / (2 * half * trial.chance), 0.0)
    expression = step.method.expression
    read = [
        name for name in expression.names if name in course.givens and (keys[name] != keys[name][0]).any()
    ]
    if read:
        distinct, variants = np.unique([keys[name] for name in read], axis=1, return_inverse=True)
        scope = trial.workings.scope(expression.names, trial.columns)
        results = expression(
            scope | {name: values[:, None, None] for name, values in zip(read, distinct, strict=True)}
        )
        shape = (distinct.shape[1], *scope[read[0]].shape)
        likelihood = np.maximum(
            likelihood, trial.likelihood(np.broadcast_to(results, shape))[variants.ravel()]
        )
    return likelihood


def _variant_guess(variant: str, own: str, mirrored: bool) -> Guess:
    key = "variant_reversed" if mirrored else "other_variant"
    return Guess(Cause.OTHER_VARIANT, key, parts={"variant": variant, "own": own})
