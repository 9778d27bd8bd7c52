"""What is left for the instructor to decide, and how far her decision could move a grade."""

from typing import NamedTuple

import numpy as np

from gearmark.course.model import Check, Step
from gearmark.course.rules import Rules
from gearmark.marking.costs import PriceList
from gearmark.marking.group_marks import Marks
from gearmark.marking.points import Points
from gearmark.marking.results import OF_THE_METHOD, Reason
from gearmark.marking.shapes import ByItemAndStudent

# Where these are most of the work, a score from the rest would mean nothing.
_OF_THE_WORK = frozenset((Reason.NOT_PLACED, Reason.OMITTED_CHOICE, Reason.NOT_ON_SHEET))
_UNDECIDED = frozenset((*_OF_THE_WORK, *OF_THE_METHOD, Reason.NO_VALID_DESIGN, Reason.NOT_COMPUTABLE))
# Either may be a design that she would not admit.
_OF_THE_DESIGN = frozenset((Reason.OVERSIZED, Reason.AS_PRINTED))


class Undecided(NamedTuple):
    names: tuple[str, ...] = ()  # those that could change the status come first
    could_gain: float = 0.0
    could_lose: float = 0.0
    could_send_back: bool = False
    is_most_of_the_work: bool = False


def find_undecided(
    marks: Marks, points: Points, prices: PriceList, lost: ByItemAndStudent[np.float64]
) -> dict[int, Undecided]:
    cells = marks.in_doubt_for(_UNDECIDED)
    for cell in marks.decisions:
        cells[cell] = False
    found = {}
    for student in np.flatnonzero(cells.any(axis=0)).tolist():
        possible = float(points.weights[:, student].sum())
        checked = possible - float(points.weights[points.unplaced[:, student], student].sum())
        decisive, others = list[str](), list[str]()
        gain = loss = unread = 0.0
        for item in np.flatnonzero(cells[:, student]).tolist():
            name, cause = marks.items[item], marks.cause[item, student]
            part, weight = marks.course.items[name], marks.rules.of(name).weight
            is_written = points.unplaced[item, student] or not np.isnan(marks.submitted[item, student])
            # A requirement, or a blank choice that shows as too large, bears on the status alone.
            if part.kind == "requirement" or (cause == Reason.OVERSIZED and not is_written):
                decisive.append(name)
                continue
            has_points_at_stake = weight and (is_written or cause == Reason.NOT_ON_SHEET)
            if isinstance(part, Check) or cause == Reason.NOT_COMPUTABLE or not has_points_at_stake:
                continue
            (decisive if _could_send_back(part, cause, marks.rules) else others).append(name)
            share = 100 * weight / (possible + weight - points.weights[item, student])
            gain += lost[item, student]
            loss += max(share, prices.at_worst[item] * is_written, lost[item, student]) - lost[item, student]
            unread += weight * (cause in _OF_THE_WORK)
        found[student] = Undecided((*decisive, *others), gain, loss, bool(decisive), unread > checked)
    return found


def _could_send_back(step: Step, cause: str, rules: Rules) -> bool:
    is_lacking = cause == Reason.NOT_ON_SHEET and step.id in rules.main_results
    # Any made-up name would pass for another catalogue's, so none passes unseen.
    is_unknown_part = step.is_text and cause == Reason.UNCONFIRMED_TABLE
    return cause in _OF_THE_DESIGN or step.critical or is_lacking or is_unknown_part
