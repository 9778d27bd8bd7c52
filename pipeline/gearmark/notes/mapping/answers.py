"""One answer for each step, from all that a note says of it. What is unsure is left for the instructor."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from gearmark.course.model import Course, Step
from gearmark.notes import stream
from gearmark.notes.arithmetic import Arithmetic
from gearmark.notes.document import Note
from gearmark.notes.mapping import in_words
from gearmark.notes.mapping.placing import Mention, Placer
from gearmark.notes.mapping.symbols import Likeness
from gearmark.notes.statements import Statement
from gearmark.notes.vocabulary import ADOPTION
from gearmark.notes.written_results import conversion
from gearmark.submission import Answer
from gearmark.text.messages import Message

DRAWN = "drawn"  # the tag of a size that belongs on a drawing, which a note may rightly leave out

_SENTENCE_END = re.compile(r"[=≈≥≤<>]|\.(?: +[A-ZА-ЯІ]|$)")
_NEXT_IN_LIST = re.compile(r" *(?:[;,]|або|или|or) +\d[\d.,]*(?: ?[;,.]| [^\W\d]|$)")
_MOST_SHOWN = 4
_ADOPTED_WITHIN = 0.25
_FEWEST_VALUES = 3
_LEAST_SHARE_PLACED = 0.35  # of its calculations


def answers(arithmetic: Arithmetic, course: Course) -> dict[str, Answer]:
    """A step gets no answer only where the note has nothing at all of its section.

    A note on something else shares a few symbols with any course. It gets no answers.
    """
    placer = Placer(arithmetic, course)
    by_step: dict[str, list[Mention]] = defaultdict(list)
    for mention in placer.mentions():
        by_step[mention.step.id].append(mention)
    calculated = {each for each in placer.statements if each.calculated and each.names}
    placed = {mention.statement for mentions in by_step.values() for mention in mentions if mention.sure}
    if len(placed) < _FEWEST_VALUES or len(calculated & placed) < _LEAST_SHARE_PLACED * len(calculated):
        return {}
    asked = [step for step in course.steps.values() if step.ask and step.kind != "given"]
    found = in_words.worded_answers(arithmetic.note, asked, placer.sections_at)
    for step in asked:
        if mentions := by_step.get(step.id):
            is_calculated = placer.twins.get(step.id, step.id) in by_step
            found[step.id] = _answer(step, mentions, arithmetic.note, is_calculated)
    for step in asked:
        if step.kind == "lookup" and step.id in found and _is_for_one_of_several(step, by_step, course):
            problem = Message("notes.several_quantities")
            found[step.id] = found[step.id]._replace(value=None, problem=problem, doubtful=True)
    values = {name: answer.value for name, answer in found.items() if isinstance(answer.value, float)}
    values = {
        **{name: given[-1] for name, given in placer.known.own.items() if name in course.givens},
        **values,
    }
    for name in values.keys() & found.keys():
        if by_step[name] and _may_be_in_other_units(course.steps[name], by_step[name], values):
            found[name] = found[name]._replace(value=None, problem=Message("notes.no_unit"), doubtful=True)
    present = {course.steps[name].section for name in found}
    present = present.union(*(headed.sections for headed in placer.by_heading))
    present |= _sections_of_strays(calculated - placed, asked, placer)
    not_found = Answer("", None, Message("notes.not_found"), Message("notes.place_whole"), doubtful=True)
    return {
        step.id: found.get(step.id, not_found)
        for step in asked
        if step.section in present or DRAWN in step.tags
    }


def _is_for_one_of_several(step: Step, by_step: dict[str, list[Mention]], course: Course) -> bool:
    """A note that checks two keys and gives one depth may give that of the key which is not asked for."""
    own = by_step.get(step.id)
    for name, mentions in by_step.items():
        if own and step.id in course.steps[name].inputs and course.steps[name].section == step.section:
            calculations = [each for each in mentions if each.statement.calculated]
            following = [each for each in calculations if each.statement.order > own[0].statement.order]
            sure = [each for each in calculations if each.sure]
            if (following and not following[0].sure) or (sure and not _agree(sure)):
                return True
    return False


def _sections_of_strays(strays: set[Statement], asked: list[Step], placer: Placer) -> set[str]:
    """Where calculations that were not placed may belong, if their headings do not say: by their units."""
    units = {
        each.figure.unit
        for each in strays
        if each.figure and each.figure.unit and not placer.by_heading[each.paragraph.index].in_full
    }
    return {
        step.section
        for step in asked
        if step.unit and any(conversion(unit, step.unit) is not None for unit in units)
    }


def _rank(mention: Mention) -> tuple[int, ...]:
    statement = mention.statement
    if mention.step.kind == "formula":
        force = 2 if statement.calculated else int(statement.in_table)
    else:
        force = 1 if statement.calculated else 3 if statement.adopted or statement.in_table else 2
    return mention.sure, mention.in_section or statement.adopted, mention.likeness > Likeness.NONE, force


def _answer(step: Step, mentions: list[Mention], note: Note, is_calculated: bool) -> Answer:
    """`is_calculated`: the step's calculated twin, if it has one, was found as well."""
    top = max(map(_rank, mentions))
    best = [mention for mention in mentions if _rank(mention) == top]
    if step.kind != "formula" and top[-1] > 1:
        # A choice that is plainly restated later with another value may have been changed.
        later = [each for each in mentions if each.sure and each.in_section and not each.statement.calculated]
        best += [each for each in later if each.statement.order > best[-1].statement.order and each.likeness]
    if step.kind != "formula":
        # So may one that is worked out under another heading too: z_2 of a chain, then of a gear pair.
        headings = best[0].statement.paragraph.headings
        rivals = [each for each in mentions if each.sure and each.in_section and each.statement.calculated]
        best += [
            each
            for each in rivals
            if each.statement.paragraph.headings != headings
            and each.likeness
            and not math.isclose(each.value, best[0].value, rel_tol=_ADOPTED_WITHIN)
        ]
    # A table of results tells which of several rounds of a calculation stands.
    tabled = [each for each in mentions if each.statement.in_table and each.sure]
    if step.kind == "formula" and tabled and _agree([best[-1], *tabled]):
        best = [each for each in best if _agree([each, best[-1]])]
    first = best[0]
    statement, problem = first.statement, None
    if not first.sure:
        problem = Message("notes.several_quantities")
    elif not _agree(best):
        texts = list(dict.fromkeys(each.statement.text for each in best))[:_MOST_SHOWN]
        problem = Message("notes.several_values", values="; ".join(texts))
    elif statement.doubtful:
        problem = Message("notes.cut_short")
    elif step.kind != "formula" and not first.rounded and _may_not_be_adopted(first, note, is_calculated):
        problem = Message("notes.maybe_not_adopted")
    value = None if problem else first.value
    return Answer(statement.text, value, problem, statement.paragraph.place, doubtful=problem is not None)


def _agree(mentions: Sequence[Mention]) -> bool:
    """One value, written to more or fewer digits."""
    first = mentions[0]
    return all(abs(each.value - first.value) <= max(map(_half_place, (first, each))) for each in mentions)


def _half_place(mention: Mention) -> float:
    figure = mention.statement.figure
    if figure is None or not figure.value or figure.digits < 3 or mention.step.kind != "formula":
        return 1e-9 * abs(mention.value)
    return figure.last_place / 2 * abs(mention.value / figure.value) * (1 + 1e-9)


def _may_not_be_adopted(mention: Mention, note: Note, is_calculated: bool) -> bool:
    statement = mention.statement
    if not statement.adopted and _has_rival_figure(statement):
        return True
    if not statement.calculated:
        return not (statement.adopted or statement.in_table or is_calculated)
    below = note.paragraphs[statement.paragraph.index + 1 : statement.paragraph.index + 2]
    texts = [statement.tail, *(stream.flat(each.text) for each in below)]
    return any(ADOPTION.search(text) and "=" not in text for text in texts)


def _has_rival_figure(statement: Statement) -> bool:
    """`a_w = 100; 125; 160 мм` and `b = 56 мм, але конструктивно 53 мм` go on to a figure with no symbol."""
    rest = _SENTENCE_END.split(statement.tail)[0]
    unit = statement.figure.unit if statement.figure else ""
    return bool(_NEXT_IN_LIST.match(rest) or (unit and re.search(rf"\d ?{re.escape(unit)}(?!\w)", rest)))


def _may_be_in_other_units(step: Step, mentions: list[Mention], values: dict[str, float]) -> bool:
    """With no unit written, 2,2 for a power may well be in kilowatts."""
    if not step.unit or any(
        each.statement.figure and each.statement.figure.unit
        for each in mentions
        if each.value == values[step.id]
    ):
        return False
    guide = getattr(step.method, "expression", None) or getattr(step.method, "minimum", None)
    if guide is None or not set(guide.names) <= values.keys():
        return False
    due = abs(guide.at(values))
    return bool(due > 0 and values[step.id]) and abs(math.log10(abs(values[step.id])) - math.log10(due)) > 2.5
