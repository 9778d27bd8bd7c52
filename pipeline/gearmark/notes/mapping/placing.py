"""Which of a course's steps a statement speaks of.

Each step gets points for its symbol, its section, the words of its title, its kind and its operands. A
statement is placed when one step has enough and is clearly ahead. Its own figure earns no points, so a wrong
value is placed as surely as a right one.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace

from gearmark.course.model import Course, Step
from gearmark.notes import stream
from gearmark.notes.allowances import AGREES_WITHIN, is_adopted_size
from gearmark.notes.arithmetic import Arithmetic
from gearmark.notes.expression_tree import symbol_key, value_of
from gearmark.notes.mapping import symbols
from gearmark.notes.mapping.known_values import KnownValues
from gearmark.notes.mapping.symbols import Likeness
from gearmark.notes.mapping.word_stems import sections_by_heading, share_of, stems
from gearmark.notes.statements import Statement
from gearmark.notes.vocabulary import REQUIREMENT
from gearmark.notes.written_results import conversion

_ENOUGH = 5.0
_CLEARLY_AHEAD = 0.9
_MOST_OF_A_TITLE = 0.8
_HALF_A_TITLE = 0.5
_PARAGRAPHS_OF_CONTEXT = 8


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
    awaited: tuple[str, ...] = ()  # inputs that had not come yet, where no operand bore it out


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
        self.known = KnownValues(course)

    def mentions(self) -> list[Mention]:
        found: list[Mention] = []
        last_result = -1
        for statement in self.statements:
            words = self.words_around(statement, last_result)
            for name in statement.names or ("",):
                placed = self.place(statement, name, words) or self.as_just_calculated(statement, name, found)
                found += placed
                for mention in placed:
                    if mention.sure or len(placed) == 1:
                        self.known.add(mention.step, statement, mention.value)
            last_result = statement.paragraph.index if statement.calculated else last_result
        return _unless_ahead_of_inputs(found)

    def likeness(self, name: str) -> dict[str, Likeness]:
        if name not in self.likenesses:
            found = {step: symbols.best_likeness(name, spellings) for step, spellings in self.symbols.items()}
            self.likenesses[name] = {step: likeness for step, likeness in found.items() if likeness}
        return self.likenesses[name]

    def alike(self, statement: Statement, name: str) -> dict[str, Likeness]:
        """By the name as it is written, or else as other textbooks write it."""
        found = dict(self.likeness(name)) if name else {}
        other = symbols.other_spelling(name, statement.figure.unit) if statement.figure else ""
        if other and max(found.values(), default=Likeness.NONE) < Likeness.LOOSE:
            found |= {step: min(likeness, Likeness.LOOSE) for step, likeness in self.likeness(other).items()}
        return found

    def find_landmarks(self) -> list[tuple[int, str]]:
        """Calculations whose symbol only one section has."""
        found = []
        for statement in self.statements:
            for name in statement.names if statement.calculated else ():
                alike = [step for step, near in self.alike(statement, name).items() if near >= Likeness.LOOSE]
                sections = {self.course.steps[step].section for step in alike if self.course.steps[step].ask}
                if len(sections) == 1 and "_" in name:
                    found.append((statement.paragraph.index, sections.pop()))
        return found

    def sections_at(self, index: int) -> set[str]:
        """By the heading, or else by the calculations on either side."""
        if self.by_heading[index].sections:
            return set(self.by_heading[index].sections)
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
        alike = self.alike(statement, name)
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

    def as_just_calculated(self, statement: Statement, name: str, found: list[Mention]) -> list[Mention]:
        """`l = … = 9,37 мм, приймаємо l = 10 мм`: the second l is whatever the first one was."""
        if not (found and statement.adopted and statement.figure) or name not in found[-1].statement.names:
            return []
        last = found[-1]
        adopted = {twin: step for step, twin in self.twins.items()}.get(last.step.id, last.step.id)
        step = self.course.steps[adopted]
        is_next = (
            last.statement.calculated and statement.paragraph.index - last.statement.paragraph.index <= 2
        )
        if not is_next or step.kind != "choice" or not last.sure:
            return []
        mention = replace(last, statement=statement, step=step, value=statement.figure.value, rounded=False)
        return list(filter(None, [_in_unit_of_step(mention)]))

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
        matched, unmatched = self.known.operands(statement, step)
        in_section = step.section in sections
        is_given = step.kind == "given"
        is_borne_out = title >= _HALF_A_TITLE or matched > unmatched
        if likeness is Likeness.STEM and statement.calculated and not matched:
            # The word "shaft" of a heading does not make a bare M the torque in the shaft.
            is_borne_out = share_of(step.title, words - _heading_words(statement)) >= _HALF_A_TITLE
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
        if step.kind == "formula" and self.is_limit(statement, step, matched):
            return None
        points = _POINTS[likeness] + kind + 3 * title + min(matched, 3) - min(unmatched / 2, 1.5)
        points += 0 if is_given else 2 if in_section else -1 if sections else 0
        if len(symbol_key(name)) == 1 and not is_given:  # any note has several a, d and L
            if not in_section and title <= _HALF_A_TITLE and matched < 2:
                return None
            points -= 1
        if statement.adopted and likeness is Likeness.SAME and self.twins.get(step.id) in self.known.own:
            points += 1
        awaited = self.known.awaited(step) if statement.calculated or is_only_said else ()
        if statement.calculated:
            if step.id not in self.twins.values() and self.known.is_superseded(step, name):
                return None
            # A note works in order, so a step is the less likely for an input that has not come yet.
            points += 3 * self.known.is_same_formula(statement, step) - bool(awaited)
        mention = Mention(statement, step, likeness, points, statement.figure.value, in_section)
        if matched:
            return mention
        # With none of its inputs and none of its words, it may be the same symbol for another part.
        elsewhere = bool(sections) and not in_section and statement.calculated
        is_from_others = bool(unmatched) and self.known.has_known_operand(statement)
        is_plain = statement.calculated and likeness >= Likeness.LOOSE and in_section and not unmatched
        is_taken = is_only_said and statement.adopted  # what a formula gives is not for choosing
        if title < _HALF_A_TITLE and (is_taken or self.is_described_as_another(statement, step)):
            sure = False
        elif elsewhere or is_from_others or (awaited and not is_plain):
            sure = title > _HALF_A_TITLE and not (awaited and is_from_others)
        else:
            sure = is_borne_out or unmatched < 2
        return replace(mention, sure=sure, awaited=awaited)

    def is_limit(self, statement: Statement, step: Step, matched: int) -> bool:
        """`S_a ≥ 0,25m = 2,5 мм` and "required life L_h = 36000 h" are what a result is held against."""
        if step.id in self.twins.values() or REQUIREMENT.search(f"{step.title.uk} {step.title.en}"):
            return False
        if statement.bound:
            return not self.known.is_same_formula(statement, step)
        return not matched and bool(REQUIREMENT.search(re.split(r"[.;] ", statement.lead)[-1][-60:]))

    def is_described_as_another(self, statement: Statement, step: Step) -> bool:
        """ "Ширина колеса b_2" is no distance to a support, although the course calls that b_2."""
        words = stems(re.split("[.;,] ", statement.lead)[-1])
        return any(
            (other.symbol[:1], other.unit) == (step.symbol[:1], step.unit)
            and other.section != step.section
            and share_of(other.title, words) == 1
            for other in self.steps
        )

    def points_for_kind(self, statement: Statement, step: Step) -> float | None:
        """None where the statement cannot be of this step."""
        if statement.bound and not statement.calculated:
            return None
        if statement.calculated:
            return {"formula": 2.0, "given": None}.get(step.kind, None if step.id in self.twins else 0.5)
        if step.kind != "formula":
            return 1.5
        return None if step.id in self.twins.values() else 0.5 * statement.in_table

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
        return self.known.is_same_formula(statement, step) and (title >= 0.6 or matched >= 2)

    def with_adopted(self, mention: Mention) -> list[Mention]:
        """`z_1 = 100/3,5 = 29` gives the adopted value alone; `120/5 = 24` gives both."""
        statement = mention.statement
        adopted = next((step for step, twin in self.twins.items() if twin == mention.step.id), None)
        if adopted is None or statement.substitution is None or statement.figure is None:
            return [mention]
        exact, figure = value_of(statement.substitution, {}), statement.figure
        gap = abs(exact - figure.value)
        as_adopted = replace(mention, step=self.course.steps[adopted], rounded=True)
        if gap <= 1e-9 and figure.last_place >= 1 and not mention.step.unit:
            return [mention, as_adopted]
        # A count is adopted by dropping its fraction; 8421 W for 8421,05 W is only rounded.
        least = AGREES_WITHIN * exact if mention.step.unit else 1e-9
        whole = figure.last_place >= 1 and least < gap < 1
        if not whole and not (gap > AGREES_WITHIN * exact and is_adopted_size(exact, figure)):
            return [mention]
        return [as_adopted]


def _unless_ahead_of_inputs(mentions: list[Mention]) -> list[Mention]:
    """What comes a heading before its own inputs is likely the same calculation for another shaft."""
    first = {each.step.id: each.statement for each in reversed(mentions) if each.sure}

    def is_ahead(mention: Mention) -> bool:
        own = mention.statement
        inputs = (first[name] for name in mention.awaited if name in first)
        return any(
            each.order > own.order and each.paragraph.headings != own.paragraph.headings for each in inputs
        )

    return [replace(each, sure=False) if is_ahead(each) else each for each in mentions]


def _heading_words(statement: Statement) -> frozenset[str]:
    return stems(" ".join(statement.paragraph.headings))


def _in_unit_of_step(mention: Mention) -> Mention | None:
    assert mention.statement.figure
    factor = conversion(mention.statement.figure.unit, mention.step.unit)
    return None if factor is None else replace(mention, value=float(f"{mention.value * factor:.15g}"))
