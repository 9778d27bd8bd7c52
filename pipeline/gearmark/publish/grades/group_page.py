"""index.html: who needs attention, who got what, what to teach again, and what became of every file."""

import base64
import hashlib
import statistics

from gearmark.course.model import Course
from gearmark.diagnosis.causes import Cause
from gearmark.marking.results import Verdict
from gearmark.publish.grades.group_summary import Group, Trouble
from gearmark.publish.grades.labels import cause_label
from gearmark.publish.grades.report import Report
from gearmark.publish.typeset.templating import inlined, render
from gearmark.text.messages import Language, Message
from gearmark.version import __version__


def group_page(report: Report, group: Group, *, lang: Language, hide_answers: bool) -> str:
    script = inlined("sortable.js")
    scores, troubles = group.scores, group.troubles
    return render(
        "group.html.j2",
        lang,
        report=report,
        course=report.marks.course,
        members=group.members,
        verdicts=[verdict for verdict in Verdict if any(member.counts[verdict] for member in group.members)],
        graded=len(scores),
        median=round(statistics.median(scores), 1) if scores else None,
        passed=sum(member.grade.band.passed for member in group.members if member.grade),
        refusals=[problem for problem in report.intake.problems if problem.refused],
        problems=[problem for problem in report.intake.problems if not problem.refused],
        flagged=[member for member in group.members if member.flags or member.unreadable],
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


def _doubt(trouble: Trouble, lang: Language) -> Message | None:
    if (shared := trouble.shared) is None:
        return None
    count, cause, ratio = shared
    way = (
        cause_label(cause, lang)
        if ratio is None
        else Message("pages.same_ratio", ratio=float(f"{ratio:.3g}"))
    )
    return Message("pages.doubt", count=count, total=trouble.attempts, way=way)


def _causes(course: Course, trouble: Trouble, lang: Language) -> list[tuple[str, int]]:
    """The instructor may read a known mistake in full, where a student's page has only its kind."""
    known = [mistake for mistake in course.mistakes if mistake.step == trouble.item.id]
    texts = {mistake.cause: mistake.text.render(lang) for mistake in known if mistake.cause not in set(Cause)}
    return [
        (texts.get(cause) or cause_label(cause, lang), count) for cause, count in trouble.causes.most_common()
    ]
