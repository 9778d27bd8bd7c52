"""index.html: who needs attention, who got what, what to teach again, and what became of every file."""

import base64
import hashlib
import statistics
from functools import partial

from gearmark.course.model import Course
from gearmark.diagnosis.causes import Cause
from gearmark.marking.results import Status, Verdict
from gearmark.publish.grades.group_questions import group_questions
from gearmark.publish.grades.group_summary import Group, Member, Trouble
from gearmark.publish.grades.labels import cause_label
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.status_words import grounds_in_words
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.templating import inlined, render
from gearmark.text.messages import Language, Message
from gearmark.version import __version__


def group_page(report: Report, group: Group, *, lang: Language, hide_answers: bool) -> str:
    script = inlined("sortable.js")
    scores, troubles = group.scores, group.troubles
    questions = group_questions(report.marks)
    return render(
        "group.html.j2",
        lang,
        report=report,
        course=report.marks.course,
        members=group.members,
        verdicts=[verdict for verdict in Verdict if any(member.counts[verdict] for member in group.members)],
        median=round(statistics.median(scores), 1) if scores else None,
        tally={status.value: sum(member.status is status for member in group.members) for status in Status},
        by_status={
            status.value: [
                (member, grounds_in_words(report, index, for_instructor=True))
                for index, member in enumerate(group.members)
                if member.status is status
            ]
            for status in (Status.REVIEW, Status.REWORK)
        },
        questions=questions,
        to_accept=list(dict.fromkeys(question.item.id for question in questions)),
        to_confirm=[
            question.item.id for question in questions if report.marks.rules.of(question.item.id).unconfirmed
        ],
        cause_label=partial(cause_label, lang=lang),
        quantity=partial(notation.quantity, report.marks.course, lang=lang),
        refusals=[problem for problem in report.intake.problems if problem.refused],
        problems=[problem for problem in report.intake.problems if not problem.refused],
        flagged=[member for member in group.members if member.unreadable or _has_own_flags(member)],
        absent=[member for member in group.members if not (member.link or member.grade)],
        doubts=[(trouble, doubt) for trouble in troubles if (doubt := _doubt(trouble, lang))],
        left_out=group.left_out_by_all,
        troubles=[(trouble, _causes(report.marks.course, trouble, lang)) for trouble in troubles],
        sections=group.sections,
        hide_answers=hide_answers,
        synthetic=report.synthetic,
        version=__version__,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _has_own_flags(member: Member) -> bool:
    """Of work in review, the unchecked values are listed with its reasons."""
    return any(flag.kind != "unchecked" or member.status is not Status.REVIEW for flag in member.flags)


def _doubt(trouble: Trouble, lang: Language) -> Message | None:
    if (shared := trouble.shared) is None:
        return None
    count, cause, ratio = shared
    way = (
        cause_label(cause, lang)
        if ratio is None
        else Message("group_page.same_ratio", ratio=float(f"{ratio:.3g}"))
    )
    return Message("group_page.doubt", count=count, total=trouble.attempts, way=way)


def _causes(course: Course, trouble: Trouble, lang: Language) -> list[tuple[str, int]]:
    """The instructor may read a known mistake in full, where a student's page has only its kind."""
    known = [mistake for mistake in course.mistakes if mistake.step == trouble.item.id]
    texts = {mistake.cause: mistake.text.render(lang) for mistake in known if mistake.cause not in set(Cause)}
    return [
        (texts.get(cause) or cause_label(cause, lang), count) for cause, count in trouble.causes.most_common()
    ]
