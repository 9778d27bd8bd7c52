"""Simulated students for any course: they write three figures, and some make mistakes.

They work the course's own formulas and take the key's choices where those are still permitted, so they say
nothing of whether a course matches its manual. The scripts in tests/support/solvers/ do that.
"""

import math
import random
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
from mistakes import BORROWED, KINDS, Desk, Kind, declared_as, declared_kinds, three_figures

from gearmark.course.model import Range, Step
from gearmark.engine.explain import permitted_values
from gearmark.engine.methods import applies, permitted, pick
from gearmark.engine.solve import solve
from gearmark.formula.values import Floats, decode
from gearmark.jobs.setup import Setup
from gearmark.submission import Answer, Submission

# A value this close to a right one is no mistake: it is twice the usual tolerance.
LEAST_ERROR = 0.02
_DRAWS, _ROUNDS = 6, 8


@dataclass(frozen=True)
class Slip:
    kind: str  # a key of `mistakes.KINDS`, or "swapped", "other_variant:…", "declared:…"
    step: str = ""  # "" where it is the whole work
    other: str = ""  # the other step of a swap, or the variant that was drawn on
    seed: int = 0
    declared_as: tuple[str, ...] = ()  # the course's own causes for this very mistake


@dataclass
class Student:
    variant: str
    carries_rounded: bool
    slips: list[Slip] = field(default_factory=list)  # once worked, those that changed a value
    written: dict[str, float | str] = field(default_factory=dict)
    chosen: dict[str, float] = field(default_factory=dict)  # the choices as they went on with them

    def submission(self, student: str) -> Submission:
        answers = {name: Answer(str(value), value) for name, value in self.written.items()}
        return Submission(student, "", self.variant, answers)


def simulate(setup: Setup, count: int, seed: int, with_mistakes: float = 1.0) -> list[Student]:
    """Variants are drawn at random. A student with mistakes makes one to three, at random steps."""
    rng, course = random.Random(seed), _Course(setup)
    students = [Student(rng.choice(setup.matrix.ids), rng.random() < 0.5) for _ in range(count)]
    erring = [student for student in students if rng.random() < with_mistakes]
    pending = students
    for _ in range(_ROUNDS):
        for student in erring:
            student.slips = course.plan(student.variant, rng)
        course.work(pending)
        pending = erring = [student for student in erring if not student.slips]
        if not pending:
            break
    return students


def submissions(students: Sequence[Student]) -> list[Submission]:
    return [student.submission(f"S{number:05}") for number, student in enumerate(students, 1)]


def rework(setup: Setup, students: Sequence[Student]) -> None:
    """Fill in what students write, given the slips that they are to make."""
    _Course(setup).work(students)


class _Keys:
    def __init__(self, values: Mapping[str, Floats], variants: Sequence[str]) -> None:
        self.values, self.rows = values, {name: row for row, name in enumerate(variants)}

    def of(self, variants: Sequence[str]) -> dict[str, Floats]:
        rows = np.array([self.rows[name] for name in variants], dtype=np.intp)
        return {name: values[rows] for name, values in self.values.items()}

    def row(self, variant: str) -> dict[str, float]:
        return {name: float(values[self.rows[variant]]) for name, values in self.values.items()}


class _Course:
    def __init__(self, setup: Setup) -> None:
        self.course, self.rules, self.matrix = setup.course, setup.rules, setup.matrix
        self.asked = [
            step for step in self.course.order if step.kind != "given" and self.rules.of(step.id).asked
        ]
        self.kinds: Mapping[str, Kind] = {**KINDS, **declared_kinds(self.course)}
        self.steps = {
            name: [step.id for step in self.asked if kind.suits(self.course, step)]
            for name, kind in self.kinds.items()
        }
        self.pairs = [
            (one.id, other.id)
            for one, other in combinations(self.asked, 2)
            if one.unit == other.unit and _differ_in_a_subscript(one, other)
        ]
        self.families: dict[str, list[str]] = defaultdict(list)
        whole = ["swapped"] * bool(self.pairs) + ["other_variant:any"]
        whole += ["other_variant:reversed"] * any(
            self._reversed(name) != name for name in self.matrix.ids[:200]
        )
        for name in [*(name for name, steps in self.steps.items() if steps), *whole]:
            self.families[name.partition(":")[0]].append(name)

    def plan(self, variant: str, rng: random.Random) -> list[Slip]:
        slips: list[Slip] = []
        taken: set[str] = set()
        for family in rng.choices(list(self.families), k=rng.randint(1, 3)):
            kind, step, other = rng.choice(self.families[family]), "", ""
            if kind == "swapped":
                step, other = rng.choice(self.pairs)
            elif family != "other_variant":
                step = rng.choice(self.steps[kind])
            places = {step, other or step}
            if family in ("other_variant", BORROWED):
                other = self._reversed(variant) if kind.endswith("reversed") else rng.choice(self.matrix.ids)
                if self.matrix.twins.get(other, other) == self.matrix.twins.get(variant, variant):
                    continue
            if taken.isdisjoint(places):
                taken |= places
                slips.append(Slip(kind, step, other, rng.getrandbits(32)))
        return slips

    def _reversed(self, variant: str) -> str:
        parts = variant.split("-")
        other = "-".join(parts[::-1]) if len(parts) > 1 else variant[::-1]
        return (len(parts) <= 2 and self.matrix.resolve(other)) or variant

    def work(self, students: Sequence[Student]) -> None:
        named = [
            slip.other for each in students for slip in each.slips if slip.other and slip.kind != "swapped"
        ]
        variants = list(dict.fromkeys([*(student.variant for student in students), *named]))
        keys = _Keys(solve(self.course, self.matrix.assignments(variants)).values, variants)
        with np.errstate(all="ignore"):
            written, made = self._pass(students, keys, {})
            swaps = self._swaps(students, written)
            # Half of the swaps are made in writing up; the others are carried on, which takes a second pass.
            forced: dict[str, dict[int, float]] = defaultdict(dict)
            for row, slip in swaps:
                if slip.seed % 2 and slip.other not in self.course.downstream[slip.step]:
                    forced[slip.step][row] = written[slip.other][row]
                    forced[slip.other][row] = written[slip.step][row]
            if forced:
                written, made = self._pass(students, keys, forced)
        for row, slip in swaps:
            if row not in forced[slip.step]:
                pair = written[slip.other][row], written[slip.step][row]
                written[slip.step][row], written[slip.other][row] = pair
            made[row].append(slip)
        columns = [(step.id, step.is_text, written[step.id].tolist()) for step in self.asked]
        for row, student in enumerate(students):
            student.slips = made[row]
            cells = ((name, decode(values[row], is_text)) for name, is_text, values in columns)
            student.written = {name: value for name, value in cells if value is not None}

    def _swaps(self, students: Sequence[Student], written: Mapping[str, Floats]) -> list[tuple[int, Slip]]:
        """Those that change the sizes of both values, and leave at least one of them not permitted."""
        found = []
        for row, student in enumerate(students):
            for slip in (slip for slip in student.slips if slip.kind == "swapped"):
                values = {name: float(column[row]) for name, column in written.items()}
                values |= {slip.step: values[slip.other], slip.other: values[slip.step]}
                steps = [self.course.steps[name] for name in (slip.step, slip.other)]
                one, other = abs(values[slip.step]), abs(values[slip.other])
                apart = abs(one - other) > (0 if steps[0].is_text else LEAST_ERROR * max(one, other))
                if apart and any(self._is_wrong(step, values, values[step.id]) for step in steps):
                    desk = Desk(self.course, steps[0], values, math.nan, random.Random(), math.nan)
                    found.append(
                        (row, replace(slip, declared_as=declared_as(desk, values[slip.step], 0.005)))
                    )
        return found

    def _pass(
        self, students: Sequence[Student], keys: _Keys, forced: Mapping[str, Mapping[int, float]]
    ) -> tuple[dict[str, Floats], list[list[Slip]]]:
        """Returns what each student wrote, and the slips that they made."""
        rounds = np.array([student.carries_rounded for student in students])
        made = [[slip for slip in student.slips if not slip.step] for student in students]
        key = keys.of(
            [whole[0].other if whole else each.variant for each, whole in zip(students, made, strict=True)]
        )
        planned: dict[str, list[tuple[int, Slip]]] = defaultdict(list)
        for row, student in enumerate(students):
            for slip in (slip for slip in student.slips if slip.kind in self.kinds):
                planned[slip.step].append((row, slip))
        carried = {name: key[name] for name in self.course.givens}
        written = dict(carried)
        for step in (step for step in self.course.order if step.kind != "given"):
            exists = applies(step.when, carried, len(students))
            value = np.where(exists, _taken(step, carried, key[step.id]), np.nan)
            shown = (
                np.array(list(map(three_figures, value.tolist()))) if self._is_rounded(step) else value.copy()
            )
            goes_on = np.where(rounds, shown, value)
            for row, slip in planned[step.id]:
                values = {name: float(column[row]) for name, column in carried.items()}
                theirs = keys.row(slip.other)[step.id] if slip.other else math.nan
                desk = Desk(self.course, step, values, float(value[row]), random.Random(slip.seed), theirs)
                wrong = self._draw(desk, slip.kind, keys.row(students[row].variant))
                if wrong is not None:
                    kind = self.kinds[slip.kind]
                    shown[row] = three_figures(wrong) if kind.rounded and self._is_rounded(step) else wrong
                    if desk.rng.random() >= kind.pen_only:
                        goes_on[row] = shown[row] if rounds[row] else wrong
                    made[row].append(replace(slip, declared_as=declared_as(desk, wrong)))
            for row, number in forced.get(step.id, {}).items():
                shown[row] = goes_on[row] = number
            carried[step.id], written[step.id] = goes_on, shown
        for step in (step for step in self.asked if step.kind == "choice"):
            for student, choice in zip(students, carried[step.id].tolist(), strict=True):
                student.chosen[step.id] = choice
        return written, made

    def _is_rounded(self, step: Step) -> bool:
        """Counts and catalogue values are written in full; a helper is never written at all."""
        rule = self.rules.of(step.id)
        return rule.asked and step.kind != "choice" and not step.is_text and rule.tolerance.kind != "exact"

    def _draw(self, desk: Desk, kind: str, key: Mapping[str, float]) -> float | None:
        """It must be wrong on the inputs as carried, as written, and as in the key.

        Else it is only another rounding, or undoes an earlier mistake.
        """
        steps = self.course.steps
        rounded = {
            name: three_figures(desk.values[name])
            for name in desk.step.inputs
            if self._is_rounded(steps[name])
        }
        readings = (desk.values, {**desk.values, **rounded}, key)
        for _ in range(_DRAWS if math.isfinite(desk.right) else 0):
            wrong = self.kinds[kind].make(desk)
            if all(self._is_wrong(desk.step, values, wrong) for values in readings):
                return wrong
        return None

    def _is_wrong(self, step: Step, values: Mapping[str, float], value: float) -> bool:
        """Whether a value is clearly none of those that the course permits on these numbers."""
        tolerance, bands = self.rules.of(step.id).tolerance, permitted_values(step, values)
        if not bands or not math.isfinite(value):
            return False
        if step.is_text:
            return all(value != low for low, _ in bands)
        if (
            isinstance(step.method, Range)
            and step.method.step
            and 1e-6 < value / step.method.step % 1 < 1 - 1e-6
        ):
            return True
        if tolerance.rough and tolerance.kind == "relative" and value:
            places = {1 - math.floor(math.log10(abs(value))), tolerance.places} - {None}
            if any(
                abs(value) == abs(round(end, place)) for band in bands for end in band for place in places
            ):
                return False  # the right value, roughly rounded
        share = max(LEAST_ERROR, 2 * tolerance.amount) if tolerance.kind == "relative" else 1e-6
        fixed = 2 * max(tolerance.floor, tolerance.amount if tolerance.kind == "absolute" else 0)
        return all(
            max(low - reading, reading - high) > max(share * max(abs(low), abs(high)), fixed)
            for low, high in bands
            for reading in ((value, -value) if tolerance.magnitude else (value,))
        )


def _taken(step: Step, values: Mapping[str, Floats], key: Floats) -> Floats:
    """The key's choice while it is permitted, since it may have been moved on to meet a requirement."""
    usual = pick(step, values, len(key))
    if step.kind != "choice":
        return usual
    bands = permitted(step, values, len(key))
    holds = bands.permitted & (bands.low <= key[:, None]) & (key[:, None] <= bands.high)
    return np.where(holds.any(axis=1), key, usual)


def _differ_in_a_subscript(one: Step, other: Step) -> bool:
    """Supports, planes, pinion and wheel: ids that differ in one letter or digit after the first."""
    if len(one.id) != len(other.id) or one.id[0] != other.id[0] or one.is_text != other.is_text:
        return False
    return sum(a != b for a, b in zip(one.id, other.id, strict=True)) == 1
