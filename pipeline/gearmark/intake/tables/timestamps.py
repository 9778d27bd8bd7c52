"""The timestamp column of a form's export."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise

from gearmark.text.numbers import parse_number

_STAMP = re.compile(
    r"""(\d{1,4})([-./])(\d\d?)\2(\d{1,4}),?
    (?: [\sT]+ (\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? \s* (?P<half>[ap]\.?m\.?|дп|пп)? )?
    \s* (?: (?:GMT|UTC)?[-+]\d\d?(?::?\d\d)? | [A-Z]{1,5} )?""",
    re.VERBOSE | re.IGNORECASE,
)
_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 30)


def read_stamps(texts: Sequence[str]) -> list[datetime.datetime | None]:
    """None for what is no time. All rows of one export share a time zone, so it is left out.

    Whether 5/1/2026 is in May is told from the other rows: from a day past the 12th, or else from the
    order in which a form adds its rows. Where that leaves the order in doubt, no time is given.
    """
    readings = [[_stamp(text, day_first) for text in texts] for day_first in (True, False)]
    fewest_gaps = min(reading.count(None) for reading in readings)
    readings = [reading for reading in readings if reading.count(None) == fewest_gaps]
    if len(readings) == 1 or _order(readings[0]) == _order(readings[1]):
        return readings[0]
    for reading in readings:
        if all(first <= second for first, second in pairwise(filter(None, reading))):
            return reading
    return [None] * len(texts)


def _order(stamps: list[datetime.datetime | None]) -> list[int]:
    return sorted(range(len(stamps)), key=lambda index: stamps[index] or datetime.datetime.min)


def _stamp(text: str, day_first: bool) -> datetime.datetime | None:
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):  # a date cell that has lost its format
        return _SPREADSHEET_EPOCH + datetime.timedelta(days=parse_number(text) or 0)
    match = _STAMP.fullmatch(text)
    if match is None:
        return None
    first, second, third, hour, minute, seconds = (int(part or 0) for part in match.group(1, 3, 4, 5, 6, 7))
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        day, month = (first, second) if day_first or match[2] == "." else (second, first)
        year = third + 2000 if third < 100 else third
    if match["half"]:
        hour = hour % 12 + (12 if match["half"][0].lower() in "pп" else 0)
    try:
        return datetime.datetime(year, month, day, hour, minute, seconds)
    except ValueError:
        return None
