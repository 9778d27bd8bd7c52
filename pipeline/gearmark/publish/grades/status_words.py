"""Why a work has its status, in sentences."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearmark.course.model import Course
from gearmark.marking.results import CODE, Ground, GroundKind, OtherGivens, Verdict
from gearmark.publish.grades.labels import why_no_grade
from gearmark.publish.grades.report import Report
from gearmark.text.messages import Language, Message, Text

_MOST_NAMED = 3
# A requirement is "not met", where a size is "too small".
_OF_A_SIZE = {GroundKind.FAILS: "too_small", GroundKind.UNSAFE: "too_small_in_truth"}


class Said(NamedTuple):
    ground: Ground
    what: Message
    because: Message  # `what`, with the errors behind it


def grounds_in_words(report: Report, student: int, *, for_instructor: bool) -> list[Said]:
    """Only the instructor is told values, or whose variant a work may be."""
    standing, course = report.scores.standings[student], report.marks.course
    said = []
    for ground in _merged(course, standing.grounds if standing else ()):
        what = (for_instructor and _with_values(report, student, ground)) or _plain(report, student, ground)
        roots = [] if ground.roots == ground.names else ground.roots
        because = Message("status.because_of", what=what, roots=_listed(course, roots), count=len(roots))
        said.append(Said(ground, what, because if roots else what))
    return said


def status_reason(report: Report, student: int, lang: Language) -> str:
    said = grounds_in_words(report, student, for_instructor=True)
    sentences = [each.because.render(lang) for each in said]
    return " ".join(sentences) or f"{why_no_grade(report.marks.submissions[student]).render(lang)}."


def _merged(course: Course, grounds: Sequence[Ground]) -> Iterator[Ground]:
    """What fails in one way because of the same errors is said once."""
    names: dict[tuple[GroundKind, tuple[str, ...], bool], list[str]] = {}
    for ground in grounds:
        is_of_checks = all(name in course.checks for name in ground.names)
        names.setdefault((ground.kind, ground.roots, is_of_checks), []).extend(ground.names)
    return (Ground(kind, tuple(found), roots) for (kind, roots, _), found in names.items())


def _plain(report: Report, student: int, ground: Ground) -> Message:
    course, key = report.marks.course, ground.kind.value
    if ground.kind is GroundKind.SECTION_ABSENT:
        sections = [_quoted(course.sections[name]) for name in ground.names]
        return Message("status.section_absent", names=sections, count=len(sections))
    if ground.kind in _OF_A_SIZE and ground.names[0] in course.steps:
        key = _OF_A_SIZE[ground.kind]
    elif ground.kind is GroundKind.UNDECIDED and report.scores.grades[student] is None:
        key = "nothing_checked"
    elif ground.kind is GroundKind.SOUND and report.scores.counts[student][CODE[Verdict.MISSING]]:
        key = "sound_with_blanks"
    return Message(f"status.{key}", names=_listed(course, ground.names), count=len(ground.names))


def _with_values(report: Report, student: int, ground: Ground) -> Message | None:
    marks = report.marks
    if ground.kind is GroundKind.OTHER_GIVENS:
        other = marks.other_givens[student]
        key = "status.other_variant" if other.variant else "status.other_example"
        return Message(key, variant=other.variant, givens=_givens(marks.course, other))
    if ground.kind is GroundKind.NEIGHBOUR:
        other, names = marks.neighbours[student], _listed(marks.course, ground.names)
        return Message(
            "status.neighbour_is", names=names, variant=other.variant, givens=_givens(marks.course, other)
        )
    return None


def _givens(course: Course, other: OtherGivens) -> list[Message]:
    steps = course.steps
    return [
        Message("status.given_is", name=steps[name].symbol or steps[name].title, value=course.word_for(value))
        for name, value in other.givens.items()
    ]


def _listed(course: Course, names: Sequence[str]) -> list[Message] | Message:
    shown = len(names) if len(names) <= _MOST_NAMED + 1 else _MOST_NAMED
    named = [_quoted(course.items[name].title) for name in names[:shown]]
    return Message("status.and_more", named=named, count=len(names) - shown) if names[shown:] else named


def _quoted(title: Text) -> Message:
    return Message("status.quoted", text=title)
