"""Which of a course's steps a statement speaks of.

Each step gets points for its symbol, its section, the words of its title, its kind and its operands. A
statement is placed when one step has enough and is clearly ahead. Its own figure earns no points, so a wrong
value is placed as surely as a right one.
"""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import product

from gearmark.course.model import Course, Formula, Step
from gearmark.formula.expression import Expression
from gearmark.notes import stream
from gearmark.notes.arithmetic import Arithmetic
from gearmark.notes.expression import Number, evaluate, leaves, symbol_key
from gearmark.notes.figures import conversion
from gearmark.notes.mapping.wording import loose_key, sections_by_heading, share_of, stems
from gearmark.notes.rounding import AGREES_WITHIN, is_adopted_size
from gearmark.notes.statements import Statement

_ENOUGH = 5.0
_CLEARLY_AHEAD = 0.9
_MOST_OF_A_TITLE = 0.8
_HALF_A_TITLE = 0.5
_EITHER_CASE = "zvuω"  # mean the same whether large or small, unlike N and n
_PARAGRAPHS_OF_CONTEXT = 8


class Likeness(IntEnum):
    """Of a written symbol to a step's."""

    NONE = 0
    STEM = 1  # F_E for F_EC, u for u_ф
    OTHER_CASE = 2
    LOOSE = 3
    SAME = 4


_POINTS = dict(zip(Likeness, (0.0, 2.0, 2.5, 3.5, 4.0), strict=True))


@dataclass(frozen=True)
class Mention:
    statement: Statement
    step: Step
    likeness: Likeness
    points: float
    value: float  # in the step's unit
    in_section: bool
    sure: bool = True  # False: it may as well be another step's
    rounded: bool = False  # a calculation that gives only the adopted value


def calculated_twins(course: Course) -> dict[str, str]:
    """Each adopted value's calculated one: a step that it reads, with the same symbol but for a prime."""
    return {
        step.id: name
        for step in course.steps.values()
        if step.kind == "choice" and step.symbol
        for name in step.inputs
        if course.steps[name].kind == "formula" and course.steps[name].symbol.replace("′", "") == step.symbol
    }


class Placer:
    def __init__(self, arithmetic: Arithmetic, course: Course) -> None:
        self.note, self.course = arithmetic.note, course
        self.statements = [each for each in arithmetic.statements if each.figure and each.figure.high is None]
        self.twins = calculated_twins(course)
        self.steps = [step for step in course.steps.values() if not step.is_text]
        self.symbols = {
            step.id: [each for each in (step.symbol, *step.aliases) if each] for step in self.steps
        }
        for adopted, calculated in self.twins.items():
            self.symbols[calculated] += self.symbols[adopted]
        self.likenesses: dict[str, dict[str, Likeness]] = {}
        self.by_heading = sections_by_heading(self.note, course)
        self.landmarks = self.find_landmarks()
        self.own: dict[str, list[float]] = {}  # the values that the note has given each step so far

    def mentions(self) -> list[Mention]:
        found: list[Mention] = []
        last_result = -1
        for statement in self.statements:
            words = self.words_around(statement, last_result)
            for name in statement.names or ("",):
                placed = self.place(statement, name, words)
                found += placed
                for mention in placed:
                    if mention.sure or len(placed) == 1:
                        self.own.setdefault(mention.step.id, []).append(mention.value)
            last_result = statement.paragraph.index if statement.calculated else last_result
        return found

    def likeness(self, name: str) -> dict[str, Likeness]:
        if name not in self.likenesses:
            found = {
                step: max((_likeness(name, symbol) for symbol in symbols), default=Likeness.NONE)
                for step, symbols in self.symbols.items()
            }
            self.likenesses[name] = {step: likeness for step, likeness in found.items() if likeness}
        return self.likenesses[name]

    def find_landmarks(self) -> list[tuple[int, str]]:
        """Calculations whose symbol only one section has."""
        found = []
        for statement in self.statements:
            for name in statement.names if statement.calculated else ():
                alike = [step for step, likeness in self.likeness(name).items() if likeness >= Likeness.LOOSE]
                sections = {self.course.steps[step].section for step in alike if self.course.steps[step].ask}
                if len(sections) == 1 and "_" in name:
                    found.append((statement.paragraph.index, sections.pop()))
        return found

    def sections_at(self, index: int) -> set[str]:
        """By the heading, or else by the calculations on either side."""
        if self.by_heading[index]:
            return {self.by_heading[index]}
        at = bisect_left(self.landmarks, (index, ""))
        around = self.landmarks[max(0, at - 1) : at + 1]
        headings = self.note.paragraphs[index].headings
        return {section for near, section in around if self.note.paragraphs[near].headings == headings}

    def words_around(self, statement: Statement, last_result: int) -> frozenset[str]:
        """A calculation is introduced by all that stands since the one before it."""
        index = statement.paragraph.index
        if not statement.calculated:
            return stems(
                statement.lead[-150:].rpartition(";")[2] + " " + re.split("[;.=]", statement.tail)[0]
            )
        above = self.note.paragraphs[max(last_result + 1, index - _PARAGRAPHS_OF_CONTEXT, 0) : index]
        return stems(statement.lead).union(
            *(stems(stream.flat(each.text)) for each in above if not each.cell)
        )

    def place(self, statement: Statement, name: str, words: frozenset[str]) -> list[Mention]:
        """One mention, several that are not sure, or none."""
        sections = self.sections_at(statement.paragraph.index)
        alike = dict(self.likeness(name)) if name else {}
        if not any(
            alike[step] >= Likeness.LOOSE and self.course.steps[step].section in sections for step in alike
        ):
            alike |= {
                step.id: Likeness.NONE
                for step in self.steps
                if step.section in sections and step.id not in alike
            }
        rated = (
            self.rated(statement, self.course.steps[step], name, alike[step], sections, words)
            for step in alike
        )
        close: list[Mention] = []
        for mention in sorted(filter(None, rated), key=lambda mention: -mention.points):
            if mention.points < (close[0].points - _CLEARLY_AHEAD if close else _ENOUGH):
                break
            close += filter(None, [_in_unit_of_step(mention)])
        if len(close) > 1:
            return [replace(each, sure=False) for each in close]
        return [each for mention in close for each in self.with_adopted(mention)]

    def rated(
        self,
        statement: Statement,
        step: Step,
        name: str,
        likeness: Likeness,
        sections: set[str],
        words: frozenset[str],
    ) -> Mention | None:
        assert statement.figure
        kind = self.points_for_kind(statement, step)
        if kind is None:
            return None
        title = share_of(step.title, words)
        matched, unmatched = self.operands(statement, step)
        in_section = step.section in sections
        is_given = step.kind == "given"
        is_borne_out = title >= _HALF_A_TITLE or matched > unmatched
        if likeness is Likeness.NONE and not self.needs_no_symbol(statement, step, title, matched, unmatched):
            return None
        if likeness in (Likeness.STEM, Likeness.OTHER_CASE) and not (
            (in_section or is_given) and is_borne_out
        ):
            return None
        is_only_said = step.kind == "formula" and not (statement.calculated or statement.in_table)
        # "M = 0" is an equation, and "ε = 1,2" in passing is as likely a limit.
        if is_only_said and not (
            statement.figure.value and (statement.figure.unit or is_borne_out or len(statement.names) > 1)
        ):
            return None
        points = _POINTS[likeness] + kind + 3 * title + min(matched, 3) - min(unmatched / 2, 1.5)
        points += 0 if is_given else 2 if in_section else -1 if sections else 0
        if len(symbol_key(name)) == 1 and not is_given:  # any note has several a, d and L
            if not in_section and title <= _HALF_A_TITLE and matched < 2:
                return None
            points -= 1
        if statement.calculated:
            points += 3 * self.is_same_formula(statement, step)
            # A note works in order, so a step is the less likely for an input that has not come yet.
            awaited = (self.course.steps[each] for each in step.inputs if each not in self.own)
            points -= any(each.kind == "formula" and each.ask for each in awaited)
        # With none of its inputs and none of its words, it may be the same symbol for another part.
        elsewhere = bool(sections) and not in_section and statement.calculated
        sure = matched > 0 or (title > _HALF_A_TITLE if elsewhere else is_borne_out or unmatched < 2)
        return Mention(statement, step, likeness, points, statement.figure.value, in_section, sure)

    def points_for_kind(self, statement: Statement, step: Step) -> float | None:
        """None where the statement cannot be of this step."""
        if statement.bound and not statement.calculated:
            return None
        if statement.calculated:
            return {"formula": 2.0, "given": None}.get(step.kind, None if step.id in self.twins else 0.5)
        if step.kind != "formula":
            return 1.5
        return None if step.id in self.twins.values() else 0.5 * statement.in_table

    def operands(self, statement: Statement, step: Step) -> tuple[int, int]:
        """How many of the step's inputs, as the note has them, are substituted; and how many are not."""
        if statement.substitution is None or not statement.calculated:
            return 0, 0
        written = [leaf.value for leaf in leaves(statement.substitution) if isinstance(leaf, Number)]
        counts = []
        for inputs in [formula.names for formula in _formulas(step)] or [step.inputs]:
            known = [self.own[name] for name in inputs if name in self.own]
            matched = sum(any(_same_digits(*pair) for pair in product(values, written)) for values in known)
            counts.append((matched, len(known) - matched))
        return max(counts, key=lambda count: 2 * count[0] - count[1])

    def needs_no_symbol(
        self, statement: Statement, step: Step, title: float, matched: int, unmatched: int
    ) -> bool:
        assert statement.figure
        if statement.in_table:
            return title >= _MOST_OF_A_TITLE and len(stems(step.title.uk or step.title.en)) > 1
        if step.kind != "formula" or not statement.calculated or unmatched or not matched:
            return False
        if bool(statement.figure.unit) != bool(step.unit):
            return False
        peers = [each for each in self.steps if (each.section, each.unit) == (step.section, step.unit)]
        if not statement.names and len(peers) == 1:
            return True
        return self.is_same_formula(statement, step) and (title >= 0.6 or matched >= 2)

    def is_same_formula(self, statement: Statement, step: Step) -> bool:
        """The substitution, not its written result, is what the step gives for the note's own values."""
        if statement.substitution is None:
            return False
        value = evaluate(statement.substitution, {})
        return any(
            _same_digits(formula.at({name: self.own[name][-1] for name in formula.names}), value)
            for formula in _formulas(step)
            if set(formula.names) <= self.own.keys()
        )

    def with_adopted(self, mention: Mention) -> list[Mention]:
        """`z_1 = 100/3,5 = 29` gives the adopted value alone; `120/5 = 24` gives both."""
        statement = mention.statement
        adopted = next((step for step, twin in self.twins.items() if twin == mention.step.id), None)
        if adopted is None or statement.substitution is None or statement.figure is None:
            return [mention]
        exact, figure = evaluate(statement.substitution, {}), statement.figure
        gap = abs(exact - figure.value)
        as_adopted = replace(mention, step=self.course.steps[adopted], rounded=True)
        if gap <= 1e-9 and figure.last_place >= 1 and not mention.step.unit:
            return [mention, as_adopted]
        whole = figure.last_place >= 1 and 1e-9 < gap < 1
        if not whole and not (gap > AGREES_WITHIN * exact and is_adopted_size(exact, figure)):
            return [mention]
        return [as_adopted]


def _formulas(step: Step) -> tuple[Expression, ...]:
    return (step.method.expression, *step.also) if isinstance(step.method, Formula) else ()


def _in_unit_of_step(mention: Mention) -> Mention | None:
    assert mention.statement.figure
    factor = conversion(mention.statement.figure.unit, mention.step.unit)
    return None if factor is None else replace(mention, value=float(f"{mention.value * factor:.15g}"))


def _likeness(name: str, symbol: str) -> Likeness:
    key, other = symbol_key(name), symbol_key(symbol)
    if key in (other, other.replace("′", "")):
        return Likeness.SAME
    loose, bare = (loose_key(each).replace("′", "") for each in (name, symbol))
    same_case = key[0] == other[0] or loose[0] in _EITHER_CASE
    if loose == bare:
        return Likeness.LOOSE if same_case else Likeness.OTHER_CASE
    # The course may add to an index what the note leaves to its words. But σ_F is not σ_F0.
    adds_words = bare.startswith(loose) and not ("_" in name and other[-1].isdigit())
    return Likeness.STEM if same_case and adds_words else Likeness.NONE


def _same_digits(first: float, second: float) -> bool:
    """Equal to three figures, in whatever multiple of a unit."""
    if not (0 < abs(first) < math.inf and 0 < abs(second) < math.inf):
        return False
    decades = (math.log10(abs(first)) - math.log10(abs(second))) / 3
    return abs(decades - round(decades)) * 3 < math.log10(1 + AGREES_WITHIN)
