"""A note as every reader gives it: paragraphs in reading order, each knowing its place."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gearmark.notes import stream
from gearmark.text.messages import Message

MAX_CHARACTERS = 1_000_000  # some 400 pages


class TablePlace(NamedTuple):
    table: int
    row: int
    column: int


class Block(NamedTuple):
    """A paragraph before it is numbered."""

    text: str
    level: int = 0  # of a heading, from 1; 0 for body text
    cell: TablePlace | None = None
    emphasised: bool = False  # bold throughout, as headings are where no style says so
    line: int = 0  # in a text file


@dataclass(frozen=True, slots=True)
class Paragraph:
    index: int  # in the note
    text: str  # a stream
    headings: tuple[str, ...]  # those it stands under, outermost first
    number: int  # under the last of them, from 1; 0 for the heading itself
    cell: TablePlace | None
    line: int

    @property
    def place(self) -> Message:
        place = Message("notes.place_paragraph", number=self.number) if self.number else None
        if place and self.cell:
            place = Message(
                "notes.place_cell", place=place, row=self.cell.row + 1, column=self.cell.column + 1
            )
        if self.headings:
            key = "notes.place_in_section" if place else "notes.place_heading"
            place = Message(key, section=_shortened(self.headings[-1]), place=place)
        assert place is not None
        return Message("notes.place_line", place=place, line=self.line) if self.line else place


@dataclass
class Note:
    name: str
    paragraphs: list[Paragraph]
    remarks: list[Message] = field(default_factory=list)  # what limits the reading of this file


_NUMBERED = re.compile(r"\s*(\d{1,2}(?:\.\d{1,2}){0,3})\.?\s*[A-ZА-ЯІЇЄҐ][^\W\d_]{3}")
_CAPTION = re.compile(r"\s*(табл|рис|мал|прим|table|fig|note|продовж|продолж)", re.IGNORECASE)
_BARE_CAPTION = re.compile(r"(таблиц[яа]|table)\s*[\d.]+", re.IGNORECASE)
_CONTENTS_LINE = re.compile(r"(\.{3}|\. \. \.|…|\t\s*\d+\s*$)")
_ADDRESS = re.compile(r"https?://[!-~]+")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?!,?\d)")
_UNNUMBERED_LEVEL = 9
_LONGEST_HEADING = 140


def arranged(name: str, blocks: list[Block]) -> Note:
    """Number the paragraphs under their headings. A whole table counts as one paragraph."""
    paragraphs: list[Paragraph] = []
    outline: list[tuple[int, str]] = []
    number, table, after_caption = 0, None, False
    commas_group = _commas_group_thousands(blocks)
    for block in blocks:
        text = stream.tidy(_ADDRESS.sub("URL", block.text) if "://" in block.text else block.text)
        if commas_group:
            text = _THOUSANDS.sub(lambda number: number[0].replace(",", " "), text)
        if not stream.flat(text.replace(stream.PICTURE, "")).strip():
            if stream.PICTURE in text:  # it may be the picture of an equation: nothing runs on across it
                text = stream.PICTURE
            else:
                continue
        level = _heading_level(block, text)
        if after_caption and level and not _NUMBERED.match(stream.flat(text)):
            level = 0  # the title of a table, on a line of its own
        else:
            after_caption = bool(_BARE_CAPTION.fullmatch(stream.flat(text).strip()))
        if level:
            outline = [*(entry for entry in outline if entry[0] < level), (level, stream.plain(text))]
            number = 0
        elif block.cell is None or block.cell.table != table or not number:
            number += 1
        table = block.cell.table if block.cell else None
        headings = tuple(title for _, title in outline)
        paragraphs.append(Paragraph(len(paragraphs), text, headings, number, block.cell, block.line))
    return Note(name, paragraphs)


def _commas_group_thousands(blocks: list[Block]) -> bool:
    """1,147 is over a thousand in an English note whose decimals have points."""
    text = " ".join(block.text for block in blocks)
    if len(re.findall("[а-я]{4}", text)) >= len(re.findall("[a-z]{4}", text)):
        return False
    points, commas = (len(re.findall(rf"\d{mark}\d", _THOUSANDS.sub("0", text))) for mark in (r"\.", ","))
    return points > 4 * commas


def _heading_level(block: Block, text: str) -> int:
    words = stream.flat(text).strip()
    if len(words) > _LONGEST_HEADING or "=" in words or not re.search(r"[^\W\d_]{4}", words):
        return 0
    if block.cell or _CAPTION.match(words) or _CONTENTS_LINE.search(words):
        return 0
    numbered = _NUMBERED.match(words)
    depth = numbered[1].count(".") + 1 if numbered else 0
    if block.level:
        return depth or block.level
    is_title = (
        not words.endswith((":", ";")) if depth > 1 else words[-1].isalpha() and len(words.split()) <= 9
    )
    if numbered and (block.emphasised or words.isupper() or is_title):
        return depth
    if block.emphasised and not words.endswith((":", ";", ",")):
        return _UNNUMBERED_LEVEL
    return 0


def _shortened(title: str) -> str:
    title = title.rstrip(". ")
    return title if len(title) <= 60 else title[:58].rsplit(" ", 1)[0] + "…"
