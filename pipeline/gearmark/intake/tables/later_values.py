"""Telling a value that a student left out from one that the course asked for only after the handout.

A missing row proves nothing, since the student may have deleted it. So a sheet records, out of sight, what
its course asked for at the time.
"""

import re
import zlib
from collections.abc import Collection, Iterable
from functools import cache

from gearmark.course.model import Course
from gearmark.course.toml_files import bundled, read_toml
from gearmark.submission import LaterValues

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
        return LaterValues(perhaps=without_row)
    return LaterValues(surely=without_row.difference(asked_then.split()))


def _is_intact(record: re.Match[str]) -> bool:
    return record[0] == record_of(record[1].split())


@cache
def _first_sheets() -> dict[str, str]:
    return read_toml(bundled("rules") / "first-sheets.toml")
