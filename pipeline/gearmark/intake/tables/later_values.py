"""Telling a value that a student left out from one that the course asked for only after the handout.

A missing row proves nothing, since the student may have deleted it. So a sheet records, out of sight, what
its course asked for at the time.
"""

import re
import zlib
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache

from gearmark.course.model import Course
from gearmark.course.toml_files import bundled, read_toml
from gearmark.submission import LaterValues, Submission

_RECORD = re.compile(r"gearmark-asked \w+ (.*)")


def record_of(asked: Iterable[str]) -> str:
    """With a checksum, so that a record that was cut or edited counts as none."""
    ids = " ".join(asked)
    return f"gearmark-asked {zlib.crc32(ids.encode(errors='replace')):08x} {ids}"


def later_values(course: Course, codes: Collection[str], last_cells: Iterable[str]) -> LaterValues:
    """`codes` name the sheet's rows. `last_cells` are those of the row that holds its format."""
    without_row = frozenset(course.steps.keys() - course.givens.keys() - set(codes))
    recorded = (found[1] for cell in last_cells if (found := _RECORD.fullmatch(cell)) and _is_intact(found))
    asked_then = next(recorded, None) or _first_sheets().get(course.id)
    if asked_then is None:
        return LaterValues(perhaps=without_row, is_known=False)
    return LaterValues(surely=without_row.difference(asked_then.split()))


def settle_by_the_group(submissions: Iterable[Submission]) -> None:
    """Sheets without a record are taken for one handout: a row that most of them have was asked for."""
    works = [work for work in submissions if not work.later.is_known]
    lacking = Counter(name for work in works for name in work.later.perhaps)
    deleted = {name for name, count in lacking.items() if count < len(works) / 2}
    for work in works:
        work.later = work.later._replace(perhaps=work.later.perhaps - deleted)


def _is_intact(record: re.Match[str]) -> bool:
    return record[0] == record_of(record[1].split())


@cache
def _first_sheets() -> dict[str, str]:
    return read_toml(bundled("rules") / "first-sheets.toml")
