"""Where each lost point went, as the student's page lists it. The lines add up to 100 less the score."""

from collections import defaultdict
from typing import NamedTuple

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.marking.results import Finding, Grade, Reason, Status, StudentResult, Verdict
from gearmark.text.messages import Message, Text


class Loss(NamedTuple):
    points: float  # negative where they are given back
    what: Text | Message
    why: Message | None = None
    quantity: str = ""  # the first finding that it is about


def losses_of(course: Course, rules: Rules, result: StudentResult) -> list[Loss]:
    if result.grade is None:
        return []
    losses = []
    by_section: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for finding in (finding for finding in result.findings if finding.lost > 0):
        item, kind = course.items[finding.quantity], _kind(finding)
        if finding.verdict is Verdict.WRONG:
            why = Message("status.loss_carried" if finding.is_built_on else "status.loss_slip")
            losses.append(Loss(finding.lost, item.title, why, item.id))
        elif kind == "blank" and item.id in rules.main_results:
            losses.append(Loss(finding.lost, item.title, Message("status.loss_main"), item.id))
        else:
            by_section[item.section, kind].append(finding)
    for (section, kind), findings in by_section.items():
        why = Message(f"status.loss_{kind}", count=len(findings))
        lost = sum(finding.lost for finding in findings)
        losses.append(Loss(lost, course.sections[section], why, findings[0].quantity))
    is_provisional = result.standing is not None and result.standing.status is Status.REVIEW
    return _adding_up(
        [*losses, *_adjustments(result.grade, losses, is_provisional)], 100 - result.grade.score
    )


def _kind(finding: Finding) -> str:
    if finding.verdict in (Verdict.MISSING, Verdict.UNREADABLE):
        return "blank"
    return "unplaced" if finding.cause == Reason.NOT_PLACED else "other"


def _adjustments(grade: Grade, losses: list[Loss], is_provisional: bool) -> list[Loss]:
    below_zero = min(100 - sum(loss.points for loss in losses), 0)
    if grade.decision and grade.decision.points is not None:
        limit = Message("status.loss_decided")
    else:
        limit = Message(
            "status.loss_cap_provisional" if is_provisional else "status.loss_cap", most=grade.score
        )
    both = [Loss(below_zero, Message("status.loss_floor")), Loss(grade.uncapped - grade.score, limit)]
    return [loss for loss in both if round(loss.points, 1)]


def _adding_up(losses: list[Loss], total: float) -> list[Loss]:
    """In tenths. What rounding leaves over goes to the lines that it changed most."""
    tenths = [round(10 * loss.points) for loss in losses]
    over = round(10 * total) - sum(tenths)
    sign = 1 if over > 0 else -1
    most_changed = sorted(range(len(losses)), key=lambda at: sign * (tenths[at] - 10 * losses[at].points))
    for at in most_changed[: abs(over)]:
        tenths[at] += sign
    return [loss._replace(points=part / 10) for loss, part in zip(losses, tenths, strict=True)]
