"""Values that belong to another variant or to the manual's worked example."""

from collections.abc import Mapping, Sequence

import numpy as np

from gearmark.diagnosis.causes import CERTAIN, PRIOR, Cause, Guess, Lead
from gearmark.diagnosis.likelihood import Trial
from gearmark.diagnosis.rounding_habits import RoundingHabits
from gearmark.diagnosis.whose_givens import reversed_id, variant_guess
from gearmark.engine.solve import work_through
from gearmark.formula.values import Bools, Floats, encode
from gearmark.marking.compare import distance, match
from gearmark.marking.spans import reach
from gearmark.matrix.expand import Matrix

# Of a larger matrix, only the variants of this group are tried.
_MOST_VARIANTS = 300
# Another student's rounding takes their value about this far from the key.
_DRIFT = 0.004
# A choice that equals the example's is weak evidence: there are few to choose from.
_SAME_CHOICE_ODDS = 8.0
# Of the wrong values of a student who borrows, the share that is borrowed.
_ALSO_BORROWED = 0.4
_MOST_ODDS = CERTAIN / 100


def try_examples(trial: Trial) -> None:
    printed: dict[float, Bools] = {}
    for example, is_foreign in trial.habits.examples.items():
        if trial.step.id in example.values:
            value = encode(example.values[trial.step.id])
            printed[value] = printed.get(value, False) | is_foreign[trial.columns]
    for value, is_foreign in printed.items():
        if trial.step.kind == "formula":
            odds = trial.likelihood(np.full((1, 2, len(trial)), value))[0] * PRIOR[Cause.STALE_VALUE]
        else:
            chance = np.inf if trial.step.is_text else trial.chance * trial.place
            odds = np.clip(PRIOR[Cause.STALE_VALUE] / chance, _SAME_CHOICE_ODDS, 5 * _SAME_CHOICE_ODDS)
            odds = odds * (trial.written == value)
        trial.add(Guess(Cause.STALE_VALUE, "stale_value"), odds * is_foreign)


def try_sources(trial: Trial, sources: Mapping[int, Guess]) -> None:
    """Of a work on other givens, the wrong values that are right on those givens."""
    rows = np.flatnonzero([student in sources for student in trial.students.tolist()])
    if not rows.size:
        return
    marks, step = trial.marks, trial.step
    inputs = {name: trial.habits.own[marks.index[name], trial.columns[rows]] for name in step.inputs}
    fits = match(step, trial.tolerance, reach(step, inputs, len(rows)), trial.written[rows]).fits
    for row, student, is_right in zip(rows.tolist(), trial.students[rows].tolist(), fits, strict=True):
        if is_right or step.id in marks.other_givens[student].steps:
            trial.leads[row].append(Lead(CERTAIN, sources[student]))


def try_variants(habits: RoundingHabits, trials: Sequence[Trial], matrix: Matrix) -> None:
    """One value among a hundred variants' is mostly chance. Several from the same variant are not."""
    marks = habits.marks
    trials = [trial for trial in trials if trial.step.formula and not trial.step.is_text]
    own = [marks.submissions[student].variant for student in habits.students.tolist()]
    mirrors = {variant: reversed_id(matrix, variant) for variant in set(own)}
    ids = list(matrix.ids)
    if len(ids) > _MOST_VARIANTS:
        ids = list(dict.fromkeys(work.variant for work in marks.submissions if work.variant))[:_MOST_VARIANTS]
    if not trials or len(ids) < 2:
        return
    keys = work_through(marks.course, matrix.assignments(ids).givens, len(ids))

    is_mirror = np.array(ids)[:, None] == np.array([mirrors[variant] or "" for variant in own])
    differs, possible = _compare_givens(habits, keys, len(ids))
    share = 0.15 * is_mirror + 0.2 / len(ids)
    share += possible / np.maximum(possible.sum(axis=0), 1) * len(ids) / len(matrix)
    priors = PRIOR[Cause.OTHER_VARIANT] * share * differs
    priors[:, np.isin(habits.students, list(marks.other_givens))] = 0
    fits = [_variant_likelihood(trial, keys) for trial in trials]
    support = np.ones_like(priors)
    for trial, likelihood in zip(trials, fits, strict=True):
        support[:, trial.columns] *= _support(likelihood)
    for trial, likelihood in zip(trials, fits, strict=True):
        # The example's own digits come from the example, though some variant be close to it.
        is_stale = [any(lead.guess.key == "stale_value" for lead in leads) for leads in trial.leads]
        odds = priors[:, trial.columns] * likelihood
        odds *= np.where(is_stale, 1, support[:, trial.columns] / _support(likelihood))
        for row in np.flatnonzero(odds.max(axis=0) > 0.5).tolist():
            best, column = int(odds[:, row].argmax()), trial.columns[row]
            guess = variant_guess((ids[best],), own[column], bool(is_mirror[best, column]))
            trial.leads[row].append(Lead(min(float(odds[best, row]), _MOST_ODDS), guess))


def _support(likelihood: Floats) -> Floats:
    """What one wrong value, fitting a variant or not, does to the odds that another is from it."""
    sharing = np.maximum((likelihood > 0).mean(axis=0), 1 / _MOST_VARIANTS)
    return np.asarray(1 - _ALSO_BORROWED + _ALSO_BORROWED * np.minimum(likelihood, 1 / sharing))


def _compare_givens(habits: RoundingHabits, keys: dict[str, Floats], count: int) -> tuple[Bools, Bools]:
    """By variant and student: whether the givens differ, and whether only in what no right value rests on."""
    marks = habits.marks
    differs, refuted = np.zeros((2, count, len(habits.students)), dtype=bool)
    formulas = [step for step in marks.course.order if step.kind == "formula"]
    for name in marks.course.givens:
        if (keys[name] != keys[name][0]).any():
            readers = [marks.index[step.id] for step in formulas if name in step.inputs]
            other = np.abs(keys[name][:, None] - marks.key[marks.index[name], habits.students]) > 0
            differs |= other
            refuted |= other & habits.follows[readers].any(axis=0)
    return differs, differs & ~refuted


def _variant_likelihood(trial: Trial, keys: dict[str, Floats]) -> Floats:
    """By variant and student: the variant's own value, or this formula on the variant's givens."""
    step, course = trial.step, trial.marks.course
    assert step.formula
    key, written = keys[step.id][:, None], trial.written
    miss = distance(trial.tolerance, written, key)
    half = trial.place / 2 + _DRIFT * np.abs(written)
    likelihood = np.where(miss <= half, 1 / (2 * half * trial.chance), 0.0)
    expression = step.formula
    read = [
        name for name in expression.names if name in course.givens and (keys[name] != keys[name][0]).any()
    ]
    if read:
        distinct, variants = np.unique([keys[name] for name in read], axis=1, return_inverse=True)
        scope = trial.habits.scope(expression.names, trial.columns)
        results = expression(
            scope | {name: values[:, None, None] for name, values in zip(read, distinct, strict=True)}
        )
        shape = (distinct.shape[1], *scope[read[0]].shape)
        likelihood = np.maximum(
            likelihood, trial.likelihood(np.broadcast_to(results, shape))[variants.ravel()]
        )
    return likelihood
