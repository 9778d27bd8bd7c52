"""audit.csv, and the page that groups its variants by what is wrong with them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gearmark.course.model import Course
from gearmark.engine.gaps import Gap
from gearmark.publish.data_frames import Header
from gearmark.publish.files.csv_text import csv_bytes
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.typeset.templating import render
from gearmark.text.messages import Language, Message, Text

AUDIT_PAGE = "audit.html"
AUDIT_COLUMNS: Header = dict.fromkeys(("variant", "problem", "detail", "quantity", "solvable"), "str")
_MOST_LISTED = 200


@dataclass
class GapGroup:
    title: Message | Text
    fatal: bool
    details: dict[str, Message | Text] = field(default_factory=dict)  # by variant

    def by_detail(self, lang: Language) -> dict[str, list[str]]:
        variants: dict[str, list[str]] = {}
        for variant, detail in list(self.details.items())[:_MOST_LISTED]:
            variants.setdefault(detail.render(lang), []).append(variant)
        return variants


def group_gaps(course: Course, gaps: Mapping[str, Sequence[Gap]]) -> list[GapGroup]:
    """Those with no valid design first, then the commonest."""
    groups: dict[tuple[str, str, bool], GapGroup] = {}
    for variant, own in gaps.items():
        for gap in own:
            key = (gap.problem, gap.item, gap.fatal)
            if key not in groups:
                groups[key] = GapGroup(_title(course, gap), gap.fatal)
            groups[key].details[variant] = gap.detail
    return sorted(groups.values(), key=lambda group: (not group.fatal, -len(group.details)))


def audit_rows(gaps: Mapping[str, Sequence[Gap]], lang: Language) -> list[list[str]]:
    return [
        [variant, gap.problem, gap.detail.render(lang), gap.item, "no" if gap.fatal else "yes"]
        for variant, own in gaps.items()
        for gap in own
    ]


def write_audit(
    out: OutputFolder,
    course: Course,
    total: int,
    gaps: Mapping[str, Sequence[Gap]],
    groups: Sequence[GapGroup],
    numbering: Sequence[Message],
    lang: Language,
) -> None:
    out.write_bytes("audit.csv", csv_bytes(AUDIT_COLUMNS, audit_rows(gaps, lang)))
    counts = {"total": total, "sound": total - len(gaps), "most": _MOST_LISTED}
    out.write_text(
        AUDIT_PAGE, render("audit.html.j2", lang, course=course, groups=groups, numbering=numbering, **counts)
    )


def _title(course: Course, gap: Gap) -> Message | Text:
    if gap.item:
        return Message(f"audit.{gap.problem}", title=course.items[gap.item].title)
    return gap.detail if isinstance(gap.detail, Text) else Message("audit.same_assignment")
