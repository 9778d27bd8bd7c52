"""The right formula with the wrong thing in it or out of it: another quantity, another unit, the sign."""

import ast
import math
from collections.abc import Iterator, Mapping

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.causes import Cause, Guess
from gearmark.diagnosis.likelihood import Predictions, Trial
from gearmark.diagnosis.neighbours import Neighbours
from gearmark.formula.expression import Expression
from gearmark.formula.values import Floats, encode

# Two units that are mixed up, and how many of the second make one of the first.
_PAIRS = (
    ("kW", "W", 1e3, Cause.POWER_OF_TEN),
    ("kN", "N", 1e3, Cause.POWER_OF_TEN),
    ("N·m", "N·mm", 1e3, Cause.POWER_OF_TEN),
    ("m", "mm", 1e3, Cause.POWER_OF_TEN),
    ("m/s", "mm/s", 1e3, Cause.POWER_OF_TEN),
    ("cm³", "mm³", 1e3, Cause.POWER_OF_TEN),
    ("MPa", "Pa", 1e6, Cause.POWER_OF_TEN),
    ("Mrev", "rev", 1e6, Cause.POWER_OF_TEN),
    ("rad", "deg", 180 / math.pi, Cause.DEGREES_RADIANS),
    ("rad/s", "rpm", 30 / math.pi, Cause.RPM_RAD_S),
)
# A unit -> the one it is mixed up with, the factor that converts to that one, and the cause.
_OTHER_UNIT: Mapping[str, tuple[str, float, Cause]] = {
    **{large: (small, factor, cause) for large, small, factor, cause in _PAIRS},
    **{small: (large, 1 / factor, cause) for large, small, factor, cause in _PAIRS},
}
_POWERS = {1: 1.0, 2: 0.5, 3: 1.0, 4: 0.1, 5: 0.05, 6: 0.3, 9: 0.1}


def changed_results(trial: Trial, right: Floats, neighbours: Neighbours) -> Predictions:
    """`right`: the readings of what the step should have come to."""
    step, scaled = trial.step, []
    for power, weight in _POWERS.items():
        factor = f"{10**power:,}".replace(",", "\u202f" if power > 3 else "")
        scaled.append((Guess(Cause.POWER_OF_TEN, "too_large", weight, {"factor": factor}), 10.0**power))
        scaled.append((Guess(Cause.POWER_OF_TEN, "too_small", weight, {"factor": factor}), 10.0**-power))
    if not trial.tolerance.magnitude:
        scaled.append((Guess(Cause.SIGN, "sign", 2), -1.0))
    if step.unit in _OTHER_UNIT:
        other, ratio, cause = _OTHER_UNIT[step.unit]
        scaled.append((Guess(cause, "result_unit", 2, {"unit": step.unit, "other_unit": other}), ratio))
        if cause != Cause.POWER_OF_TEN:
            parts = {"unit": step.unit, "other_unit": other}
            scaled.append((Guess(cause, "converted_twice", 0.3, parts), 1 / ratio))
    if step.kind == "formula":
        scaled += [
            (Guess(Cause.WRONG_FORMULA, key, 0.2), ratio) for key, ratio in (("twice", 2), ("half", 0.5))
        ]
    guesses = [guess for guess, _ in scaled]
    values = np.array([ratio for _, ratio in scaled])[:, None, None] * right

    others = [
        (other, likeness)
        for other, likeness in _usable(trial, step, neighbours)
        if likeness > 0.1 and other.id not in step.inputs
    ]
    if step.kind == "formula" and others:
        guesses += [
            Guess(Cause.WRONG_INPUT, "other_value", 0.15 * alike, {"other": other}) for other, alike in others
        ]
        copies = trial.habits.samples(
            [other.id for other, _ in others], trial.columns, 0, len(right) // 2 - 1
        )
        values = np.concatenate([values, copies])
    return guesses, values


def changed_inputs(
    trial: Trial, expression: Expression, scope: Mapping[str, Floats], neighbours: Neighbours
) -> Iterator[Predictions]:
    """Each input in turn is replaced, wherever the formula reads it."""
    course, habits = trial.marks.course, trial.habits
    for position, name in enumerate(expression.names):
        used = course.steps[name]
        others = _usable(trial, used, neighbours)
        guesses = [
            Guess(Cause.WRONG_INPUT, "other_input", likeness, {"part": used, "other": other})
            for other, likeness in others
        ]
        stacks = [habits.samples([other.id for other, _ in others], trial.columns, position, len(scope))]
        for guess, factor in _scalings(used):
            guesses.append(guess)
            stacks.append(factor * scope[name][None])
        for example, is_foreign in habits.examples.items():
            printed = example.givens.get(name, example.values.get(name))
            if printed is not None:
                weight = 0.3 if name in example.givens else 0.1
                guesses.append(
                    Guess(Cause.STALE_VALUE, "stale_input", weight, {"part": used, "other": printed})
                )
                stacks.append(np.where(is_foreign[trial.columns], encode(printed), scope[name][None]))
        if guesses:
            yield guesses, expression({**scope, name: np.concatenate(stacks)})
    yield from _other_columns(trial, expression, scope)


def _usable(trial: Trial, used: Step, neighbours: Neighbours) -> list[tuple[Step, float]]:
    """What follows from the step was not known yet when it was worked."""
    later = trial.marks.course.downstream[trial.step.id]
    return [pair for pair in neighbours.of(used) if pair[0] is not trial.step and pair[0].id not in later]


def _scalings(used: Step) -> Iterator[tuple[Guess, float]]:
    if used.is_text:
        return
    if used.unit in _OTHER_UNIT:
        other, factor, cause = _OTHER_UNIT[used.unit]
        parts = {"part": used, "unit": used.unit, "other_unit": other}
        # Hardly anyone turns an angle into radians for a calculator that is set to degrees.
        yield Guess(cause, "input_unit", 0.03 if used.unit == "deg" else 1.0, parts), factor
        yield Guess(cause, "input_unconverted", 0.5, parts), 1 / factor
    if used.signed:
        yield Guess(Cause.SIGN, "term_sign", 0.5, {"part": used}), -1.0
    title = used.title.en.lower()
    if used.unit in ("mm", "m") and "diameter" in title:
        yield Guess(Cause.WRONG_FORMULA, "radius_for_diameter", 1.2, {"part": used}), 0.5
    elif used.unit in ("mm", "m") and "radius" in title:
        yield Guess(Cause.WRONG_FORMULA, "diameter_for_radius", 1.2, {"part": used}), 2.0


def _other_columns(
    trial: Trial, expression: Expression, scope: Mapping[str, Floats]
) -> Iterator[Predictions]:
    """A catalogue's cell read from a column of a like name: the static rating for the dynamic one."""
    nodes = ast.walk(expression.tree) if expression.tables else ()
    cells = {
        (node.value.id, node.attr): None
        for node in nodes
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in scope
    }
    for owner, column in cells:
        table = trial.marks.course.steps[owner].table
        if table is None or column in table.text_columns:
            continue
        for other in table.columns:
            if other != column and other not in table.text_columns and other[0].lower() == column[0].lower():
                tree = ast.parse(ast.unparse(expression.tree), mode="eval").body
                for node in ast.walk(tree):
                    if isinstance(node, ast.Attribute) and ast.unparse(node) == f"{owner}.{column}":
                        node.attr = other
                parts = {
                    key: ast.Attribute(ast.Name(owner), name)
                    for key, name in (("part", column), ("other", other))
                }
                yield (
                    [Guess(Cause.WRONG_INPUT, "other_input", 0.7, parts)],
                    expression.with_tree(tree)(scope)[None],
                )
