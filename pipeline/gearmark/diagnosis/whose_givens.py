"""Whose givens a work was solved from, once marking has seen that they are not the student's.

Marking goes by the formulas alone. Choices and table readings tell many more variants apart, so here every
value that reads a given votes for the variants under which it is right.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gearmark.course.model import Course, Given, Step
from gearmark.diagnosis.causes import Cause, Guess
from gearmark.diagnosis.on_other_givens import own_or_written
from gearmark.engine.methods import applies, evaluate, permitted
from gearmark.formula.values import Bools, Floats, Indices, decode, encode
from gearmark.marking.compare import match
from gearmark.marking.group_marks import Draft, Marks
from gearmark.marking.results import Reason
from gearmark.marking.spans import Reach, Spans, middles, point, reach
from gearmark.matrix.expand import Matrix
from gearmark.text.messages import abridged

_ROWS_AT_ONCE = 20_000
_STUDENTS_AT_ONCE = 200
_MOST_NAMED = 4


def reversed_id(matrix: Matrix, variant: str) -> str | None:
    """The variant with the two digits, or the two numbers, of this one's id exchanged."""
    found = re.fullmatch(r"(\d+)(\D+)(\d+)|(\d)()(\d)", variant)
    other = matrix.resolve("".join(part or "" for part in reversed(found.groups()))) if found else None
    return None if other == variant else other


def variant_guess(variants: tuple[str, ...], own: str, mirrored: bool) -> Guess:
    """`variants`: all that fit alike, the likeliest first."""
    key = "variant_reversed" if mirrored else "other_variant" if len(variants) == 1 else "other_variants"
    named = abridged(variants, _MOST_NAMED)
    parts = {"variant": variants[0], "named": named, "alike": variants, "own": own}
    return Guess(Cause.OTHER_VARIANT, key, parts=parts)


def find_sources(marks: Draft, matrix: Matrix) -> dict[int, Guess]:
    """By student. Amends `marks.other_givens` where another variant fits better than the one it names."""
    found: dict[int, Guess] = {}
    if not marks.other_givens:
        return found
    course, everyone = marks.course, np.array(sorted(marks.other_givens), dtype=np.intp)
    givens = _every_assignment(course, matrix)
    voters = _voters(course, givens)
    for start in range(0, len(everyone), _STUDENTS_AT_ONCE):
        students = everyone[start : start + _STUDENTS_AT_ONCE]
        votes = _votes(marks, givens, voters, students, len(matrix) + len(course.examples))
        for student, counts in zip(students.tolist(), votes, strict=True):
            found[student] = _settle(marks, matrix, givens, student, np.flatnonzero(counts == counts.max()))
    return found


def _every_assignment(course: Course, matrix: Matrix) -> dict[str, Floats]:
    """The givens that are not the same for all: a row for each variant, then one for each example."""
    givens: dict[str, Floats] = {}
    for step in (step for step in course.order if isinstance(step.method, Given)):
        column = matrix.givens[step.id]
        printed = [
            encode(example.givens[step.id])
            if step.id in example.givens
            else column[matrix.ids.index(example.variant) if example.variant in matrix.ids else 0]
            for example in course.examples
        ]
        values = np.append(column, printed)
        assert isinstance(step.method, Given)
        if step.method.default is not None and givens.keys() >= set(step.inputs):
            values = np.where(np.isnan(values), evaluate(step.method.default, givens, len(values)), values)
        givens[step.id] = values
    return {name: values for name, values in givens.items() if len(np.unique(values)) > 1}


_Voters = dict[tuple[str, ...], list[Step]]


def _voters(course: Course, givens: Mapping[str, Floats]) -> _Voters:
    """The steps, by the givens that they read."""
    voters: _Voters = defaultdict(list)
    for step in course.order:
        needs = (step.id,) if step.kind == "given" else step.needs
        if read := tuple(name for name in givens if name in needs):
            voters[read].append(step)
    return voters


def _votes(
    marks: Marks, givens: Mapping[str, Floats], voters: _Voters, students: Indices, count: int
) -> NDArray[np.int16]:
    votes, own = np.zeros((len(students), count), dtype=np.int16), own_or_written(marks, students)
    for read, steps in voters.items():
        cases = np.zeros(count, dtype=np.intp)
        for name in read:
            codes = np.unique(givens[name], return_inverse=True)[1]
            _, first, cases = np.unique(cases * count + codes, return_index=True, return_inverse=True)
        tried = {name: givens[name][first] for name in read}
        tally = np.zeros((len(students), len(first)), dtype=np.int16)
        for step in steps:
            rows = np.flatnonzero(~np.isnan(marks.submitted[marks.index[step.id], students]))
            size = max(_ROWS_AT_ONCE // len(first), 1)
            for part in (rows[start : start + size] for start in range(0, len(rows), size)):
                inputs = {name: own[marks.index[name], part] for name in step.needs}
                tally[part] += _fits(marks, step, inputs, tried, students[part])
        votes += tally[:, cases]
    return votes


def _fits(marks: Marks, step: Step, inputs: Spans, tried: Mapping[str, Floats], students: Indices) -> Bools:
    """By student and case of the givens: whether the written value is right."""
    count = len(next(iter(tried.values())))
    rows, written = count * len(students), np.repeat(marks.submitted[marks.index[step.id], students], count)
    spans = {name: span[np.arange(rows) // count] for name, span in inputs.items()}
    spans |= {name: point(np.tile(values, len(students))) for name, values in tried.items()}
    values = middles(spans)
    if step.kind == "given":
        return np.asarray(values[step.id] == written).reshape(-1, count)
    if step.kind == "formula":
        bands = reach(step, spans, rows)
    else:
        low, high, allowed = permitted(step, values, rows)
        bands = Reach(low, low, high, allowed)
    fits = match(step, marks.rules.of(step.id).tolerance, bands, written).fits
    return (fits & applies(step.when, values, rows)).reshape(-1, count)


def _settle(marks: Draft, matrix: Matrix, givens: Mapping[str, Floats], student: int, best: Indices) -> Guess:
    course, other, own = marks.course, marks.other_givens[student], marks.submissions[student].variant
    ids = [matrix.ids[row] for row in best.tolist() if row < len(matrix)]
    mirror, is_example = reversed_id(matrix, own) or "", best[-1] >= len(matrix)
    if own in ids or not (other.variant or (is_example and _agrees(other.givens, givens, best[-1]))):
        if not other.variant:
            return Guess(Reason.OTHER_GIVENS, "other_givens")
        return variant_guess((other.variant,), own, other.variant == mirror)

    is_example &= mirror not in ids
    likeliest = mirror if mirror in ids else other.variant if other.variant in ids else next(iter(ids), "")
    row = best[-1] if is_example else best[ids.index(likeliest)]
    changed = {
        name: value
        for name, values in givens.items()
        if values[row] != marks.key[marks.index[name], student]
        and name not in marks.submissions[student].settings
        and (is_example or not (values[: len(matrix)] == values[0]).all())
        and (value := decode(values[row], course.steps[name].is_text)) is not None
    }
    marks.other_givens[student] = replace(other, variant=likeliest, givens=changed)
    if is_example:
        return Guess(Cause.STALE_VALUE, "stale_givens")
    distinct = dict.fromkeys(matrix.twins.get(name, name) for name in ids)
    rest = (name for name in distinct if name != matrix.twins.get(likeliest, likeliest))
    return variant_guess((likeliest, *rest), own, likeliest == mirror)


def _agrees(seen: Mapping[str, float | str], givens: Mapping[str, Floats], row: int) -> bool:
    return all(name in givens and givens[name][row] == encode(value) for name, value in seen.items())
