"""Signs of copying: shared wrong values that chance does not explain, and work on someone else's givens.

Students are found through an index of their wrong values. No two works are ever compared as a pair.
"""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.causes import TIE, Cause
from gearmark.diagnosis.rounding_habits import figures_of
from gearmark.diagnosis.sentences import Sentences
from gearmark.formula.library.rounding import last_place
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import Verdict
from gearmark.matrix.expand import Matrix
from gearmark.text.messages import LANGUAGES, Message, Text

# A resemblance is shown when chance would bring one like it to fewer than one group in 50.
_MOST_CHANCE = 0.02
# The chance that two students who are both wrong at a step in this way are wrong by the same number.
_SAME_SLIP, _SAME_METHOD, _SAME_ROUND_FACTOR = 0.05, 0.5, 0.2
# The chance, on the safe side, that a second student goes wrong at a given step at all.
_SAME_STEP = 0.1
# More students than this with one wrong value have more likely read the same misprint.
_SMALL_CIRCLE, _COMMON_SHARE = 3, 0.25
_MOST_VALUES = 12  # of one student's, the least probable
_FEWEST_BORROWED = 2
_NEAR_MISS = 0.05  # two students who round alike, and too coarsely, miss alike by up to this much
_SAME_RATIO = 0.004
_ONE_WORK = 0.95  # the share of values that are the same

Key = tuple[int, float]  # an item, and the value written for it
Circle = tuple[int, ...]  # students


@dataclass(frozen=True)
class Resemblance:
    """A sign of copying. It is evidence for the instructor alone, and never changes a grade."""

    students: tuple[int, ...]  # positions in `Marks.submissions`
    message: Message
    quantities: tuple[str, ...]


class _Error(NamedTuple):
    student: int
    key: Key
    expected: float
    chance: float  # that another student who is wrong here is wrong by the same number
    personal: bool  # no mistake of method leads to it

    @property
    def ratio(self) -> float:
        return self.key[1] / self.expected


def find_resemblances(marks: Marks, matrix: Matrix) -> list[Resemblance]:
    """To be called after `diagnose`, whose causes tell common mistakes from improbable ones."""
    wording = Sentences(marks.course)
    shared = [_shared_resemblance(marks, wording, *found) for found in _shared_values(marks, matrix)]
    return [*shared, *_borrowed_work(marks)]


def _shared_values(marks: Marks, matrix: Matrix) -> Iterator[tuple[Circle, list[Key]]]:
    """Each circle of students, with the values that they share. A circle within a larger one is left out."""
    errors = _without_common(list(_errors(marks)), len(marks.submissions))
    by_student: dict[int, dict[Key, _Error]] = defaultdict(dict)
    for error in sorted(errors, key=lambda error: error.chance):
        by_student[error.student][error.key] = error
    tasks = [matrix.twins.get(work.variant, work.variant) for work in marks.submissions]

    # The more pairs of students there are who could have coincided, the less it means that one did.
    personal = {(tasks[error.student], error.key) for error in errors if error.personal}
    same_task = 1 + _pairs(Counter((task, item) for task, (item, _) in personal).values())
    any_task = 1 + _pairs(Counter(item for item, _ in {key for _, key in personal}).values())

    holders = Counter(error.key for error in errors)
    reported: dict[int, list[set[int]]] = defaultdict(list)
    for circle in sorted(_circles(by_student, tasks), key=lambda circle: (-len(circle), circle)):
        works = [by_student[student] for student in circle]
        shared = [key for key in works[0] if all(key in work for work in works)]
        if not any(all(work[key].personal for work in works) for key in shared):
            continue
        chance = math.prod(max(work[key].chance for work in works) for key in shared)
        chance *= _SAME_STEP ** (len(shared) - 1)
        chance *= same_task if len({tasks[student] for student in circle}) == 1 else any_task
        if chance > _MOST_CHANCE:
            continue
        if len(shared) == 1 and (holders[shared[0]] > _SMALL_CIRCLE or not _are_one_work(marks, circle)):
            continue
        if not any(larger.issuperset(circle) for larger in reported[circle[0]]):
            members = set(circle)
            for student in circle:
                reported[student].append(members)
            yield circle, sorted(shared)


def _circles(by_student: Mapping[int, Mapping[Key, _Error]], tasks: Sequence[str]) -> set[Circle]:
    """The students who share two wrong values, and those who share one and the assignment."""
    holders = Counter(key for errors in by_student.values() for key in errors)
    index: dict[tuple[Key, Key | str], list[int]] = defaultdict(list)
    for student in sorted(by_student):
        keys = sorted([key for key in by_student[student] if holders[key] > 1][:_MOST_VALUES])
        for key in keys:
            index[key, tasks[student]].append(student)
        for pair in combinations(keys, 2):
            index[pair].append(student)
    return {tuple(students) for students in index.values() if len(students) > 1}


def _are_one_work(marks: Marks, circle: Circle) -> bool:
    """One wrong value may be a common mistake that is not known here, so all else must agree too."""
    values = marks.submitted[:, circle]
    values = values[~np.isnan(values).any(axis=1)]
    return bool((values == values[:, :1]).all(axis=1).mean() >= _ONE_WORK)


def _errors(marks: Marks) -> Iterator[_Error]:
    """The wrong calculated values. Choices are too few to tell anything."""
    formulas = np.array([item.kind == "formula" for item in marks.course.items.values()])
    wrong = marks.having(Verdict.WRONG) & (formulas & ~np.array(marks.is_text))[:, None]
    items, students = np.nonzero(wrong & (marks.submitted != 0) & (np.abs(marks.expected) > 0))
    written, expected = marks.submitted[items, students], marks.expected[items, students]
    with np.errstate(all="ignore"):
        # Wrong values of one step spread over a factor of about ten.
        figures = np.minimum(figures_of(written), 5)
        figures = np.where(figures == 2, 2.7, figures)  # most of these have merely lost a trailing zero
        width = last_place(written, 1) / 10.0 ** (figures - 1) / np.abs(written)
        ratio = np.abs(written / expected)
        is_round = np.abs(np.round(ratio, 1) / ratio - 1) <= np.minimum(width / 2, 0.005)
        chances = np.where(is_round & (ratio < 3), _SAME_ROUND_FACTOR, width / math.log(10))
    columns = (students, items, written, expected, chances, marks.cause[items, students])
    for student, item, value, right, chance, cause in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        causes, explanation = set(cause.split(TIE)), marks.explanations.get((item, student))
        if abs(abs(value / right) - 1) < _NEAR_MISS or (
            explanation and explanation.key.endswith("cut_short")
        ):
            continue
        if causes == {Cause.UNEXPLAINED}:
            yield _Error(student, (item, value), right, chance, personal=True)
        elif causes == {Cause.DIGIT_SLIP}:
            yield _Error(student, (item, value), right, _SAME_SLIP, personal=True)
        elif causes <= {Cause.WRONG_FORMULA, Cause.WRONG_INPUT, Cause.DIGIT_SLIP, Cause.OTHER_VARIANT}:
            yield _Error(student, (item, value), right, _SAME_METHOD, personal=False)


def _without_common(errors: list[_Error], group_size: int) -> list[_Error]:
    """A mistake that nothing here knows of is still a common one if others are off by the same factor."""
    holders = Counter(error.key for error in errors)
    ratios: dict[int, list[float]] = defaultdict(list)
    for error in sorted(errors, key=lambda error: error.ratio):
        ratios[error.key[0]].append(error.ratio)
    kept = []
    for error in errors:
        if holders[error.key] > max(_SMALL_CIRCLE, _COMMON_SHARE * group_size):
            continue
        at_step, margin = ratios[error.key[0]], _SAME_RATIO * abs(error.ratio)
        alike = bisect_right(at_step, error.ratio + margin) - bisect_left(at_step, error.ratio - margin)
        others = max(alike - holders[error.key], 0)
        share = others / max(len(at_step) - holders[error.key], 1)
        is_common = others >= 2 and share >= 0.1
        if not is_common:
            kept.append(error._replace(chance=max(error.chance, share)))
    return kept


def _shared_resemblance(
    marks: Marks, wording: Sentences, circle: Circle, shared: Sequence[Key]
) -> Resemblance:
    steps = [marks.course.steps[marks.items[item]] for item, _ in shared]
    values = [
        Message("diagnosis.equals", symbol=wording.name(step), value=wording.value(step, value))
        for step, (_, value) in zip(steps, shared, strict=True)
    ]
    # With semicolons, since a comma is the decimal sign in Ukrainian.
    listed = Text(*("; ".join(value.render(lang) for value in values) for lang in LANGUAGES))
    message = Message("diagnosis.shared_values", count=len(values), values=listed)
    return Resemblance(circle, message, tuple(step.id for step in steps))


def _borrowed_work(marks: Marks) -> Iterator[Resemblance]:
    sources: dict[tuple[int, str, str], list[str]] = defaultdict(list)
    for (item, student), explanation in sorted(marks.explanations.items()):
        if marks.cause[item, student] in (Cause.STALE_VALUE, Cause.OTHER_VARIANT):
            variant = str(explanation.args.get("variant", ""))
            kind = "example" if not variant else "reversed" if "reversed" in explanation.key else "variant"
            sources[student, kind, variant].append(marks.items[item])
    for (student, kind, variant), names in sorted(sources.items()):
        steps = [marks.course.steps[name] for name in names]
        signs = marks.other_givens[student].steps if student in marks.other_givens else ()
        if set(signs) & set(names) or _are_independent([step for step in steps if step.formula]):
            own = marks.submissions[student].variant
            message = Message(f"diagnosis.borrowed_{kind}", variant=variant, own=own)
            yield Resemblance((student,), message, tuple(names))


def _are_independent(borrowed: Sequence[Step]) -> bool:
    """Values that share an input may all come from one slip in it."""
    inputs = [set(step.inputs) for step in borrowed]
    return len(borrowed) >= _FEWEST_BORROWED and not set.intersection(*inputs)


def _pairs(sizes: Iterable[int]) -> int:
    return sum(math.comb(size, 2) for size in sizes)
