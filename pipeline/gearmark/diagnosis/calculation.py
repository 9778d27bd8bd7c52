"""Trying the ways in which a number is miscalculated, the course's own known mistakes among them."""

from collections.abc import Iterator

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.causes import DECLARED_PRIOR, Guess
from gearmark.diagnosis.digits import try_digit_slips
from gearmark.diagnosis.likelihood import Predictions, Trial
from gearmark.diagnosis.mix_ups import changed_inputs, changed_results
from gearmark.diagnosis.mutations import changed_formulas
from gearmark.diagnosis.neighbours import Neighbours
from gearmark.diagnosis.rounding_habits import AS_WRITTEN, FIRST_END, UNROUNDED
from gearmark.formula.expression import Expression
from gearmark.formula.values import Floats

# Against a mistake in the step's own formula: one in another fair reading, and one in a step left out.
_OTHER_READING, _LEFT_OUT = 0.2, 0.3


def try_declared(trial: Trial) -> None:
    step = trial.step
    for mistake in trial.marks.course.mistakes:
        guess = Guess(mistake.cause, "declared", parts={"text": mistake.text})
        if mistake.step == step.id:
            values = _worked(trial, mistake.expression)[1][None]
        elif step.formula and mistake.step in step.formula.names:
            earlier = trial.marks.course.steps[mistake.step]
            if not _is_left_out(trial, earlier):
                continue
            values = _carried_into(trial, earlier, _worked(trial, mistake.expression)[1][None])
            guess = guess._replace(parts={**guess.parts, "within": earlier})
        else:
            continue
        trial.add(guess, DECLARED_PRIOR * trial.likelihood(values)[0], declared=True)


def try_calculation(trial: Trial, neighbours: Neighbours) -> None:
    if expression := trial.step.formula:
        scope, right = _worked(trial, expression)
        batches = [
            changed_results(trial, right, neighbours),
            changed_formulas(expression, scope, right.shape),
            *changed_inputs(trial, expression, scope, neighbours),
            *_in_steps_left_out(trial, expression),
        ]
        together = [guess for guesses, _ in batches for guess in guesses]
        trial.weigh(
            [(together, np.concatenate([values for _, values in batches])), *_in_other_readings(trial)]
        )
    else:
        right = np.stack([trial.expected] * FIRST_END)
        trial.weigh([changed_results(trial, right, neighbours)])
    try_digit_slips(trial, right)


def _worked(trial: Trial, expression: Expression) -> tuple[dict[str, Floats], Floats]:
    """The readings of a formula's inputs, and of its result."""
    scope = trial.habits.scope(expression.names, trial.columns)
    return scope, np.broadcast_to(expression(scope), (FIRST_END + 2 * len(scope), len(trial)))


def _in_other_readings(trial: Trial) -> Iterator[Predictions]:
    for other in trial.step.also:
        scope, right = _worked(trial, other)
        guesses, values = changed_formulas(other, scope, right.shape)
        share = _OTHER_READING / len(trial.step.also)
        yield [guess._replace(weight=guess.weight * share) for guess in guesses], values


def _in_steps_left_out(trial: Trial, expression: Expression) -> Iterator[Predictions]:
    """A mistake in a value that was not handed in first shows in the next one that was."""
    for earlier in (trial.marks.course.steps[name] for name in expression.names):
        if earlier.formula and not earlier.is_text and _is_left_out(trial, earlier):
            scope, right = _worked(trial, earlier.formula)
            guesses, values = changed_formulas(earlier.formula, scope, right.shape)
            guesses = [
                guess._replace(
                    weight=guess.weight * _LEFT_OUT,
                    parts={**guess.parts, "within": earlier},
                    left_out=earlier.id,
                )
                for guess in guesses
            ]
            yield guesses, _carried_into(trial, earlier, values)


def _is_left_out(trial: Trial, step: Step) -> bool:
    return bool(trial.left_out(step.id).any())


def _carried_into(trial: Trial, earlier: Step, values: Floats) -> Floats:
    """What the trial's step comes to from these values of an input, for the students who left that out."""
    assert trial.step.formula
    expression = trial.step.formula
    scope = trial.habits.scope(expression.names, trial.columns)
    blur = scope[earlier.id] / scope[earlier.id][AS_WRITTEN]
    readings = values[:, AS_WRITTEN, None] * np.where(np.isfinite(blur), blur, 1)
    readings[:, UNROUNDED] = values[:, UNROUNDED]
    return expression({**scope, earlier.id: np.where(trial.left_out(earlier.id), readings, np.nan)})
