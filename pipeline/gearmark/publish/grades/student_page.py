"""One student's page: the status and the score, the root errors, then every value.

Right values reach the template only through `StudentPages._reveal`, the drawings and a note's arithmetic, so
that `hide_answers` has just those three doors to shut.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache, partial
from html import escape as escape_text

from markupsafe import Markup, escape

from gearmark.course.model import Check, Figure, Step
from gearmark.formula.values import Value, decode, encode
from gearmark.marking.results import REASONS, Finding, StudentResult, Verdict
from gearmark.publish import figures
from gearmark.publish.grades.labels import UNEXPLAINED, cause_label, why_no_grade, worst
from gearmark.publish.grades.losses import losses_of
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.status_words import grounds_in_words
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.templating import macro, render
from gearmark.publish.typeset.worked_step import StepTypesetter, WorkedStep
from gearmark.submission import Submission
from gearmark.text.messages import Language, Message

_MOST_DIGITS = 12
_NOTICEABLE = 0.005  # a right value this close to the one shown would only confuse
_LONGEST_RAW = 120
_GAP = "\0"


@dataclass(slots=True)
class Row:
    """A finding as the page may show it."""

    item: Step | Check
    finding: Finding  # for its verdict and the instructor's decision
    label: Markup  # the symbol, or else the title
    written: str  # with its unit
    number: int = 0  # of a root error
    typed: str = ""  # the cell itself, where it says more than `written`
    roots: list["Row"] = field(default_factory=list)
    followers: list["Row"] = field(default_factory=list)
    place: Message | None = None  # where in the student's note it was read
    kind: str = ""  # of error, in a few words
    explanation: Message | None = None
    expected: str = ""
    right: str = ""  # were the earlier errors corrected
    working: WorkedStep | None = None
    assumed: list[tuple[Step, str]] = field(default_factory=list)  # inputs that the student did not write

    @property
    def equation(self) -> Markup | str:
        if not isinstance(self.item, Step) or not self.item.symbol:
            return self.written
        return Markup(f"{self.label}\u00a0= {escape(self.written)}") if self.written else self.label


@dataclass(slots=True)
class Section:
    rows: list[Row | str] = field(default_factory=list)  # values that are simply right are ready-made HTML
    verdicts: list[Verdict] = field(default_factory=list)

    def add_html(self, html: str) -> None:
        if self.rows and isinstance(self.rows[-1], str):
            self.rows[-1] += html
        else:
            self.rows.append(html)

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(self.verdicts)


class StudentPages:
    """Keep one for a whole group: it remembers the course's typeset formulas."""

    def __init__(self, report: Report, *, lang: Language, hide_answers: bool = False) -> None:
        course = report.marks.course
        figures.check_figures(course)
        self._report = report
        self._course = course
        self._rules = report.marks.rules
        self._synthetic = report.synthetic
        self._notes = report.intake.notes
        self._lang = lang
        self._hide_answers = hide_answers
        self._typeset = StepTypesetter(course, lang)
        self._quantity = partial(notation.quantity, course, lang=lang)
        self._labels = {
            name: notation.symbol_html(item.symbol)
            if isinstance(item, Step) and item.symbol
            else escape(item.title.render(lang))
            for name, item in course.items.items()
        }
        self._right_rows: dict[str, tuple[str, str]] = {}
        # Students of one variant write much the same numbers.
        self._plain_row = lru_cache(maxsize=50_000)(self._make_plain_row)
        self._of_the_task = {figure for figure in course.figures if figures.reads_only_givens(course, figure)}

    def html(self, result: StudentResult) -> str:
        rows: dict[str, Row] = {}
        sections: defaultdict[str, Section] = defaultdict(Section)
        places = _places_in_note(result.submission)
        for finding in result.findings:
            item, place = self._course.items[finding.quantity], places.get(finding.quantity)
            section = sections[item.section]
            section.verdicts.append(finding.verdict)
            if finding.verdict is Verdict.CORRECT and finding.decision is None and not finding.cause:
                section.add_html(self._right_row(item, finding, place))
            else:
                section.rows.append(rows.setdefault(item.id, self._row(item, finding, place)))
        errors = [row for row in rows.values() if row.finding.verdict is Verdict.WRONG]
        for number, row in enumerate(errors, start=1):
            row.number = number
        for row in rows.values():
            if row.finding.verdict is Verdict.CORRECT:
                row.explanation = Message(f"reasons.{row.finding.cause}") if row.finding.cause else None
                continue
            row.roots = [rows[name] for name in row.finding.roots if name in rows and name != row.item.id]
            if row.finding.verdict is Verdict.CARRIED:
                for root in row.roots:
                    root.followers.append(row)
            if row.finding.cause not in UNEXPLAINED:
                row.kind = cause_label(row.finding.cause, self._lang)
            if not self._hide_answers:
                self._reveal(row, result)
            elif row.finding.cause in REASONS:  # the standard sentence, never the finding's own
                row.explanation = Message(f"reasons.{row.finding.cause}")
            answer = result.submission.answers.get(row.item.id)
            if answer and answer.from_note and answer.problem:
                row.explanation = Message("notes.left_to_instructor", why=answer.problem)
        for row in errors:  # symbols first: a check's title takes a whole line
            row.followers.sort(key=lambda other: isinstance(other.item, Check))
        return render(
            "student.html.j2",
            self._lang,
            course=self._course,
            submission=result.submission,
            grade=result.grade,
            counts=result.counts,
            summary=self._summary(result),
            standing=result.standing,
            grounds=grounds_in_words(self._report, result.position, for_instructor=False),
            losses=losses_of(self._course, self._rules, result),
            rows=rows,
            errors=errors,
            arithmetic=self._arithmetic(result.submission),
            unreadable=[row for row in rows.values() if row.finding.verdict is Verdict.UNREADABLE],
            sections=[(name, section.rows, section.counts) for name, section in sections.items()],
            givens=[
                (step, self._typeset.quantity(step, result.right))
                for name, step in self._course.givens.items()
                if math.isfinite(result.right.get(name, math.nan))
            ],
            drawings=self._drawings(result) if sections else [],
            hide_answers=self._hide_answers,
            synthetic=self._synthetic,
            worst=worst,
            no_grade=why_no_grade(result.submission),
        )

    def _arithmetic(self, submission: Submission) -> Markup | None:
        if (note := self._notes.get(submission.student)) is None:
            return None
        from gearmark.publish.proofreading import student_section

        return student_section(note, self._lang, hide_answers=self._hide_answers)

    def _right_row(self, item: Step | Check, finding: Finding, place: Message | None) -> str:
        """Most of a page is such rows, so the template makes each once, with a gap for the value."""
        if place is not None and isinstance(item, Step):
            value = self._quantity(item, finding.submitted)
            return str(macro("student_rows.html.j2", "right_row", self._lang)(item, value, place))
        return self._plain_row(item.id, finding.submitted)

    def _make_plain_row(self, name: str, value: Value | None) -> str:
        item = self._course.items[name]
        if name not in self._right_rows:
            html = macro("student_rows.html.j2", "right_row", self._lang)(item, _GAP)
            self._right_rows[name] = str(html).partition(_GAP)[::2]
        before, after = self._right_rows[name]
        shown = "" if isinstance(item, Check) else self._quantity(item, value)
        return before + escape_text(shown) + after

    def _row(self, item: Step | Check, finding: Finding, place: Message | None) -> Row:
        row = Row(item, finding, self._labels[item.id], "", place=place)
        if isinstance(item, Step) and finding.submitted is not None:
            row.written = self._quantity(item, finding.submitted, digits=_digits(finding))
        if finding.verdict is not Verdict.CORRECT and _says_more(finding):
            row.typed = finding.raw[:_LONGEST_RAW] + "…" * (len(finding.raw) > _LONGEST_RAW)
        return row

    def _reveal(self, row: Row, result: StudentResult) -> None:
        item, finding = row.item, row.finding
        if finding.cause != "unexplained":
            row.explanation = finding.explanation
        if finding.verdict is Verdict.WRONG:
            # The table row worth showing is the one that should have been read.
            expected = math.nan if finding.expected is None else encode(finding.expected)
            row.working = self._typeset.of(item, {**result.own, item.id: expected})
            answers = result.submission.answers
            steps = (self._course.steps[name] for name in item.inputs)
            row.assumed = [
                (step, self._typeset.quantity(step, result.own))
                for step in steps
                if step.kind != "given"
                and math.isfinite(result.own[step.id])
                and (step.id not in answers or answers[step.id].value is None)
            ]
        if isinstance(item, Check) or finding.verdict is Verdict.UNCHECKED:
            return
        # Where the instructor has ruled a matching value wrong, "should be" would only repeat it.
        overruled = finding.decision and finding.decision.automatic in (Verdict.CORRECT, Verdict.CARRIED)
        is_carried = finding.verdict is Verdict.CARRIED
        if finding.expected not in (None, finding.submitted) and not is_carried and not overruled:
            row.expected = self._quantity(item, finding.expected, digits=_digits(finding))
        right = decode(result.right[item.id], item.is_text)
        shown = finding.submitted if is_carried else finding.expected
        if right is not None and (is_carried or item.kind == "formula") and not _is_close(right, shown):
            row.right = self._typeset.quantity(item, result.right)

    def _summary(self, result: StudentResult) -> list[Message]:
        count = result.counts
        if count[Verdict.WRONG]:
            sentences = [Message("student_page.summary_errors", count=count[Verdict.WRONG])]
        elif sum(count.values()) == count[Verdict.CORRECT] > 0:
            sentences = [Message("student_page.summary_all_right")]
        else:
            sentences = [Message("student_page.summary_no_errors")] if count[Verdict.CORRECT] else []
        if count[Verdict.CARRIED]:
            sentences.append(Message("student_page.summary_carried", count=count[Verdict.CARRIED]))
            carried = [finding for finding in result.findings if finding.verdict is Verdict.CARRIED]
            if all(finding.points >= finding.weight for finding in carried):
                sentences.append(Message("student_page.summary_full_credit", count=len(carried)))
            elif 0 < self._rules.carried_credit < 1 and any(finding.points for finding in carried):
                sentences.append(
                    Message("student_page.summary_credit", percent=100.0 * self._rules.carried_credit)
                )
        for verdict in (Verdict.MISSING, Verdict.UNCHECKED):
            if count[verdict]:
                sentences.append(Message(f"student_page.summary_{verdict.value}", count=count[verdict]))
        return sentences

    def _drawings(self, result: StudentResult) -> list[figures.Drawing]:
        drawings = []
        for figure in self._course.figures:
            if figure in self._of_the_task:
                drawings.append(figures.draw(figure, {"key": result.right}, self._lang))
            elif not self._hide_answers and self._has_work_in(figure, result):
                drawings.append(figures.draw(figure, {"own": result.own, "right": result.right}, self._lang))
        return list(filter(None, drawings))

    def _has_work_in(self, figure: Figure, result: StudentResult) -> bool:
        """Else "your" drawing would be made of values that the student never wrote."""
        return any(
            finding.submitted is not None and self._course.items[finding.quantity].section == figure.section
            for finding in result.findings
        )


def _places_in_note(submission: Submission) -> dict[str, Message | None]:
    return {
        name: answer.where for name, answer in submission.answers.items() if answer.from_note and answer.raw
    }


def _digits(finding: Finding) -> int:
    """Enough for a wrong value to look different from the right one."""
    written, expected = finding.submitted, finding.expected
    if (
        finding.verdict is not Verdict.WRONG
        or not isinstance(written, float)
        or not isinstance(expected, float)
    ):
        return notation.DIGITS
    enough = (
        digits
        for digits in range(notation.DIGITS, _MOST_DIGITS)
        if notation.number(written, "en", digits) != notation.number(expected, "en", digits)
    )
    return next(enough, notation.DIGITS)


def _says_more(finding: Finding) -> bool:
    """Whether the cell is no value, or holds a unit or anything else besides the number."""
    if isinstance(finding.submitted, str):
        return False
    return finding.submitted is None or bool(finding.raw.strip("0123456789.,+-− "))


def _is_close(value: object, other: object) -> bool:
    if isinstance(value, float) and isinstance(other, float):
        return math.isclose(value, other, rel_tol=_NOTICEABLE)
    return value == other
