"""Who wrote a note and for which variant, by its first pages and by its file's name."""

import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from gearmark.course.model import Course
from gearmark.notes import stream
from gearmark.notes.arithmetic import Arithmetic
from gearmark.notes.document import Paragraph
from gearmark.notes.table_values import tables
from gearmark.text.messages import Message

_LONGEST_FRONT = 400  # paragraphs, cells included
_VARIANT_WORD = r"(?:вар[іи]ант[ау]?|variant)"
_VARIANT = re.compile(
    rf"{_VARIANT_WORD}(?: (?:завдання|задания))?[\s_:№#–-]*(?:no\.?)?[\s_]*(\d+(?:[-./]\d+){{0,2}})(?!\w*\d)"
    rf"|^(\d{{1,3}})(?:-?и?й)? {_VARIANT_WORD}\W*$",
    re.IGNORECASE,
)
_VARIANT_HEADER = re.compile(rf"(?:№|номер)?\s*{_VARIANT_WORD}\W*(?:no\W*)?", re.IGNORECASE)
_VARIANT_IN_NAME = re.compile(
    rf"(?<![^\W\d_])(?:{_VARIANT_WORD}|вар|var)[\s_.№-]*(\d{{1,3}})(?!\d)", re.IGNORECASE
)
_AUTHOR = re.compile(
    r"\W*(?:викона(?:в|ла|вець)|выполнил|исполнитель|розроб|разраб|(?:студент|курсант|слухач)(?:к?[аи])?\b|здобувач"
    r"|(?:prepared|done|submitted|written) by|author|student\b|cadet\b)",
    re.IGNORECASE,
)
_SOMEBODY_ELSE = re.compile(
    r"керівник|перевір|прийня|викладач|консульт|реценз|затверд|н\. ?контр|руковод|провер|принял|преподав|утв"
    r"|доцент|професс?ор|члени|supervis|checked|instructor|advis",
    re.IGNORECASE,
)
_CAPITAL = "[A-ZА-ЯІЇЄҐЁ]"
_NAME_WORD = rf"{_CAPITAL}[a-zа-яіїєґё′]+(?:-{_CAPITAL}[a-zа-яіїєґё′]+)?"
_INITIALS = rf"{_CAPITAL}\.(?: ?{_CAPITAL}(?:\.|\b))?"
_NAME = re.compile(
    rf"\b(?:(?:Студент|Student) \d\d+(?![\w-]| (?:груп|взвод|курс))"
    rf"|{_NAME_WORD} {_INITIALS}|{_INITIALS} ?{_NAME_WORD}"
    rf"|{_NAME_WORD}(?: (?:{_NAME_WORD}|{_CAPITAL}{{4,}}\b)){{1,2}}(?![ »”\"]*[a-zа-яіїє»”\"]))"
)
_ROLE = re.compile(
    r"\b(?:викона\w+|выполнил\w*|розроб\w*|разраб\w*|груп\w+|group|author"
    r"|(?:студент|курсант|слухач|student|cadet)\w*(?! \d\d))\b",
    re.IGNORECASE,
)
_LINES_OF_A_SIGNATURE = 5


@dataclass
class TitlePage:
    name: str = ""
    variants: dict[str, Message] = field(default_factory=dict)  # each one written, and where
    settings: dict[str, tuple[str, Message]] = field(default_factory=dict)  # per-student givens, as written


def read_title_page(arithmetic: Arithmetic, course: Course) -> TitlePage:
    """The front of a note is all that stands before its first calculation."""
    note = arithmetic.note
    end = min([_LONGEST_FRONT, *(step.paragraph.index for step in arithmetic.steps if step.right)])
    front = note.paragraphs[:end]
    page = TitlePage()
    for paragraph in front:
        text = _line(paragraph)
        if len(text) < 200 and (found := _VARIANT.search(text)):
            page.variants.setdefault(found[1] or found[2], paragraph.place)
    for rows in tables(note):
        head = next((cell for cell in rows[0] if _VARIANT_HEADER.fullmatch(cell.words)), None)
        if head and head.paragraph.index < end:
            beside = rows[0][1:] if len(rows[0]) == 2 and head is rows[0][0] and rows[0][1].figure else []
            cells = beside or [cell for row in rows[1:] for cell in row if cell.column == head.column]
            if len(cells) == 1 and re.fullmatch(r"[\d./-]+", cells[0].words):
                page.variants.setdefault(cells[0].words, cells[0].paragraph.place)
    for at, paragraph in enumerate(front):
        if not page.name and _AUTHOR.match(_line(paragraph)):
            signature = _SOMEBODY_ELSE.split(" ; ".join(map(_line, front[at : at + _LINES_OF_A_SIGNATURE])))[
                0
            ]
            found = _NAME.search(_ROLE.sub(";", signature))
            page.name = found[0].replace("′", "’") if found else ""
            page.settings = _settings(signature, paragraph, course) if found else {}
    return page


def variant_in_name(file: str) -> str:
    found = _VARIANT_IN_NAME.search(PurePosixPath(file).stem)
    return found[1] if found else ""


def _line(paragraph: Paragraph) -> str:
    return " ".join(stream.flat(paragraph.text).replace("_", " ").split())


def _settings(signature: str, paragraph: Paragraph, course: Course) -> dict[str, tuple[str, Message]]:
    """ "Виконав: курсант …". The default says nothing, since a form has it printed for everybody."""
    found = {}
    for step in course.givens.values():
        default = getattr(step.method, "default", None)
        if getattr(step.method, "per_student", False) and step.is_text:
            values = {
                value
                for spelling, value in step.spellings.items()
                if len(spelling) > 4
                and re.search(
                    rf"\b{re.escape(spelling)}\w{{0,2}}\b(?! \d\d\b(?! ?(?:груп|взвод)))",
                    signature,
                    re.IGNORECASE,
                )
            }
            if len(values) == 1 and repr(value := values.pop()) != str(default):
                found[step.id] = (value, paragraph.place)
    return found
