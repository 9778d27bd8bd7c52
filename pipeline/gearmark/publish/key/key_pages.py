"""The worked solution of a variant, and the page that lists the variants."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from urllib.parse import quote

import numpy as np

from gearmark.course.model import Check, Given, Step
from gearmark.engine.gaps import Gap
from gearmark.engine.solve import Solution
from gearmark.formula.values import decode
from gearmark.publish import figures
from gearmark.publish.files.file_names import unique_names
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.templating import render
from gearmark.publish.typeset.worked_step import Rows, StepTypesetter, WorkedStep
from gearmark.text.messages import Language, Message, Text

_MOST_LISTED = 1000
_MOST_REMEMBERED = 20_000
_MOST_GIVENS_LISTED = 7


@dataclass(frozen=True)
class KeyEntry:
    item: Step | Check
    working: WorkedStep
    taken: str  # the value of a choice or a table reading; a formula shows its own
    holds: bool | None  # of a check
    remarks: list[Message | Text]


class KeyPages:
    def __init__(
        self, solution: Solution, gaps: Mapping[int, list[Gap]], worked: Sequence[int], lang: Language
    ) -> None:
        figures.check_figures(solution.course)
        self._solution = solution
        self._course = solution.course
        self._gaps = gaps
        self._lang = lang
        self._typeset = StepTypesetter(solution.course, lang)
        self._worked: dict[tuple[object, ...], WorkedStep] = {}
        names = unique_names(solution.ids[row] for row in worked)
        self.files = {row: f"key/{names[solution.ids[row]]}.html" for row in worked}

    def index(self) -> str:
        solution = self._solution
        rows = range(len(solution.ids)) if len(solution.ids) <= _MOST_LISTED else sorted(self.files)
        varying = [
            step for step in self._course.givens.values() if len(np.unique(solution.values[step.id])) > 1
        ]
        settings = [
            step for step in self._course.givens.values() if _is_setting(step) and step not in varying
        ]
        first = solution.row(0)
        givens = varying[:_MOST_GIVENS_LISTED]
        numbers: dict[str, int] = {}  # many variants share a remark, which is printed once
        variants = [
            {
                "id": solution.ids[row],
                "link": quote(self.files.get(row, "")),
                "givens": [
                    notation.value_text(
                        self._course, decode(solution.values[step.id][row], step.is_text), self._lang
                    )
                    for step in givens
                ],
                "remarks": [
                    (numbers.setdefault(gap.detail.render(self._lang), len(numbers) + 1), gap.fatal)
                    for gap in self._gaps.get(row, [])
                ],
            }
            for row in rows
        ]
        return render(
            "key_index.html.j2",
            self._lang,
            course=self._course,
            total=len(solution.ids),
            without_design=sum(any(gap.fatal for gap in gaps) for gaps in self._gaps.values()),
            all_worked=len(self.files) == len(solution.ids),
            givens=givens,
            settings=[
                (step, self._typeset.quantity(step, first))
                for step in settings
                if not math.isnan(first[step.id])
            ],
            variants=variants,
            remarks=list(numbers),
        )

    def worked_solution(self, row: int) -> str:
        course, values = self._course, self._solution.row(row)
        gaps = self._gaps.get(row, [])
        if len(self._worked) > _MOST_REMEMBERED:
            self._worked.clear()
        present = [item for item in course.items.values() if self._solution.applies[item.id][row]]
        givens = [item for item in present if isinstance(item, Step) and item.kind == "given"]
        sections: dict[str, list[KeyEntry]] = {name: [] for name in course.sections}
        left_out = 0
        shown: set[Rows] = set()
        for item in present:
            if item.kind == "given":
                continue
            remarks = [gap.detail for gap in gaps if gap.item == item.id]
            if entry := self._entry(item, values, row, remarks):
                sections[item.section].append(entry)
                if entry.working.rows in shown:  # several values are often read from one row
                    entry.working.rows = None
                elif entry.working.rows:
                    shown.add(entry.working.rows)
            else:
                left_out += isinstance(item, Step)
        drawings = [figures.draw(figure, {"key": values}, self._lang) for figure in course.figures]
        return render(
            "worked.html.j2",
            self._lang,
            course=course,
            variant=self._solution.ids[row],
            givens=[(step, self._typeset.quantity(step, values)) for step in givens if not _is_setting(step)],
            settings=[(step, self._typeset.quantity(step, values)) for step in givens if _is_setting(step)],
            gaps=gaps,
            left_out=left_out,
            has_recalled=any(item.basis == "recalled" for item in present if isinstance(item, Step)),
            sections={name: entries for name, entries in sections.items() if entries},
            drawings=list(filter(None, drawings)),
        )

    def _entry(
        self, item: Step | Check, values: Mapping[str, float], row: int, remarks: list[Message | Text]
    ) -> KeyEntry | None:
        """None for what cannot be worked out because an earlier value is lacking."""
        value = item.holds.at(values) if isinstance(item, Check) else values[item.id]
        if math.isnan(value) and not remarks:
            return None
        # Catalogue readings and much else are the same in many variants.
        basis = (item, *(values[name] for name in item.inputs), value)
        if basis not in self._worked:
            self._worked[basis] = self._typeset.of(item, values)
        working = copy(self._worked[basis])
        if isinstance(item, Check):
            return KeyEntry(item, working, "", value == 1, remarks)
        moves = self._solution.moves
        if item.id in moves and moves[item.id][row]:
            checks = [
                check.title
                for check in self._course.checks.values()
                if item.id in check.adjust and self._solution.moved_for[check.id][row]
            ]
            remarks.append(Message("key_pages.moved_on", count=int(moves[item.id][row]), requirements=checks))
        taken = "" if item.kind == "formula" or math.isnan(value) else self._typeset.quantity(item, values)
        if working.permitted == taken:
            working.permitted = ""
        return KeyEntry(item, working, taken, None, remarks)


def _is_setting(step: Step) -> bool:
    return isinstance(step.method, Given) and step.method.default is not None
