"""gradebook.xlsx: the grades, the share earned in each section, all that was not right, and every value."""

from gearmark.course.model import Step
from gearmark.formula.values import Value
from gearmark.marking.results import Finding, Status, StudentResult, Verdict
from gearmark.publish.files.csv_text import Cell
from gearmark.publish.files.workbook import Book, Column
from gearmark.publish.grades.group_summary import Member
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.status_words import status_reason
from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, Message, Text, translate

# Nobody reads a faculty's every value in a workbook, and findings.csv has them all.
_MOST_WITH_VALUES = 250
_STATUS_STYLES: dict[Status | None, str] = {Status.REWORK: "wrong", Status.REVIEW: "unchecked"}
_UNREMARKABLE = frozenset((Verdict.CORRECT, Verdict.MISSING))


class Gradebook:
    def __init__(self, book: Book, report: Report, lang: Language) -> None:
        course, rules = report.marks.course, report.marks.rules
        self._always = [translate("pages.synthetic_short", lang)] if report.synthetic else []
        self._report = report
        self._course = course
        self._lang = lang
        asked = [item for item in course.items.values() if rules.of(item.id).asked]
        self._steps = [item for item in asked if isinstance(item, Step)]
        self._sections = list(dict.fromkeys(item.section for item in asked))

        who = [
            self._column("student", 14, "text"),
            self._column("name", 28, "text"),
            self._column("variant", 10, "text"),
        ]
        grade = [self._column("score", 9, "strong"), self._column("ects", 8), self._column("national", 17)]
        status = [Column(self._say("status.heading"), 20), Column(self._say("status.reason"), 60, "wrap")]
        counts = [self._column(f"count_{verdict.value}", 13) for verdict in Verdict]
        self._grades = book.sheet(
            self._say("workbook.grades"),
            [*who, *grade, *status, *counts, self._column("remarks", 60, "wrap")],
            frozen=2,
        )
        shares = [Column(f"{course.sections[name].render(lang)}, %", 16) for name in self._sections]
        self._shares = book.sheet(self._say("workbook.sections"), [*who, *shares], frozen=2)
        widths = {
            "quantity": 50,
            "symbol": 14,
            "written": 13,
            "expected": 13,
            "verdict": 19,
            "root": 18,
            "cause": 60,
            "decision": 40,
        }
        findings = [self._column(name, width) for name, width in widths.items()]
        self._findings = book.sheet(self._say("workbook.findings"), [*who, *findings], frozen=2)
        self._values = None
        if len(report.marks.submissions) <= _MOST_WITH_VALUES:
            values = [Column(step.title.render(lang), 15) for step in self._steps]
            self._values = book.sheet(self._say("workbook.values"), [*who, *values], frozen=2)
            self._values.add_heading(["", "", "", *(notation.heading(step, lang) for step in self._steps)])

    def add(self, result: StudentResult, member: Member) -> None:
        submission, grade = result.submission, self._report.scores.final_grade(result.position)
        who: list[Cell] = [submission.student, submission.name, submission.variant]
        remarks = [flag.message.render(self._lang) for flag in result.flags]
        if grade and grade.decision:
            remarks.insert(0, f"{self._say('status.decided')} {grade.decision.comment}".strip())
        marked = (
            [grade.score, grade.band.ects, grade.band.national.render(self._lang)] if grade else [None] * 3
        )
        counts = [result.counts[verdict] if result.findings else None for verdict in Verdict]
        status = self._say(f"status.{member.status}") if member.status else None
        reason = status_reason(self._report, result.position, self._lang)
        self._grades.add(
            [*who, *marked, status, reason, *counts, " ".join([*self._always, *remarks])],
            ["text"] * 3
            + ["strong", "", "", _STATUS_STYLES.get(member.status, ""), "wrap"]
            + [""] * len(counts)
            + ["wrap"],
        )
        if not result.findings:
            return

        tallies = [member.sections.get(name) for name in self._sections]
        shares = [
            round(100 * tally.points / tally.possible, 1) if tally and tally.possible else None
            for tally in tallies
        ]
        if grade is not None:
            self._shares.add([*who, *shares])

        for finding in result.findings:
            if finding.decision or finding.verdict not in _UNREMARKABLE:
                cells = self._finding(finding)
                self._findings.add(
                    [*who, *cells], ["text"] * 3 + [""] * 4 + [finding.verdict.value] + ["", "wrap", "wrap"]
                )

        if self._values is None:
            return
        by_step = {finding.quantity: finding for finding in result.findings}
        found = [by_step.get(step.id) for step in self._steps]
        written = [self._written(finding) if finding else None for finding in found]
        self._values.add(
            [*who, *written], ["text"] * 3 + [finding.verdict.value if finding else "" for finding in found]
        )

    def _finding(self, finding: Finding) -> list[Cell]:
        item = self._course.items[finding.quantity]
        roots = [self._course.items[name] for name in finding.roots]
        fails = not isinstance(item, Step) and finding.verdict in (Verdict.WRONG, Verdict.CARRIED)
        return [
            (Message("pages.not_so", title=item.title) if fails else item.title).render(self._lang),
            notation.heading(item, self._lang) if isinstance(item, Step) else None,
            self._written(finding),
            float(f"{expected:.6g}")
            if isinstance(expected := finding.expected, float)
            else self._cell(expected),
            self._say(f"pages.{finding.verdict.value}"),
            ", ".join(
                (isinstance(root, Step) and root.symbol) or root.title.render(self._lang) for root in roots
            ),
            (finding.explanation or Text()).render(self._lang),
            (finding.decision.comment or self._say("pages.decision")) if finding.decision else None,
        ]

    def _written(self, finding: Finding) -> Cell:
        return finding.raw if finding.submitted is None else self._cell(finding.submitted)

    def _cell(self, value: Value | None) -> Cell:
        return notation.value_text(self._course, value, self._lang) if isinstance(value, str) else value

    def _column(self, name: str, width: float, style: str = "") -> Column:
        return Column(self._say(f"pages.{name}"), width, style)

    def _say(self, key: str) -> str:
        return translate(key, self._lang)
