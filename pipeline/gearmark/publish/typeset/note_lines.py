"""Lines of a student's note, typeset as they were written."""

import re
from html import escape

from markupsafe import Markup

from gearmark.notes import stream
from gearmark.publish.typeset import boxes
from gearmark.publish.typeset.boxes import Box

_ATOM = re.compile(r"(\d+(?:[.,]\d+)*)|([^\W\d_][\u0300-\u036f\u20d7]|[^\W\d_]+)|(\s+)|(.)", re.DOTALL)
_SPELLED = {"-": "−", "–": "−", "*": "·"}
# Alone at the edge of a piece, a sign would be set as a prefix, with no room around it.
_BREAKS = {boxes.sign(sign): boxes.sign(sign, gap=".28em") for sign in "=≈<>≤≥+"}


def prose(text: str) -> Markup:
    return Markup(_prose(stream.pieces_of(text.replace(stream.EDGE, "").replace(stream.PICTURE, ""))))


def note_line(text: str) -> Markup:
    """MathML in pieces, between which the browser may break the line."""
    lines: list[list[Box]] = []
    text = re.sub(r"([=·+])[\s" + stream.EDGE + r"]*\1", r"\1", text).replace(stream.EDGE, "")
    for box in _boxes(stream.pieces_of(text)):
        if box in _BREAKS or not lines:
            lines.append([])
        lines[-1].append(_BREAKS.get(box, box))
    return Markup("<wbr>".join(boxes.math_element(*line) for line in lines))


def _prose(pieces: stream.Pieces) -> str:
    parts = []
    for piece in pieces:
        if isinstance(piece, str):
            parts.append(escape(piece))
        elif piece.mark in (stream.SUB, stream.SUP):
            tag = "sub" if piece.mark == stream.SUB else "sup"
            parts.append(f"<{tag}>{_prose(piece.slots[0])}</{tag}>")
        else:
            parts.append(boxes.math_element(*_boxes([piece]), in_text=True))
    return "".join(parts)


def _boxes(pieces: stream.Pieces) -> list[Box]:
    found: list[Box] = []
    for piece in pieces:
        if isinstance(piece, str):
            _add_atoms(piece, found)
            continue
        first, last = (boxes.row(_boxes(slot)) for slot in (piece.slots[0], piece.slots[-1]))
        if piece.mark in (stream.SUB, stream.SUP):
            attach = boxes.subscript if piece.mark == stream.SUB else boxes.power
            found.append(attach(found.pop() if found else boxes.row([]), last))
        elif piece.mark == stream.FRACTION:
            found.append(boxes.fraction(first, last))
        elif piece.mark == stream.ROOT:
            found.append(boxes.radical(last, first if piece.slots[0] else None))
        else:
            found.append(last)
    return found


def _add_atoms(text: str, found: list[Box]) -> None:
    spaced = False
    for digits, letters, space, sign in _ATOM.findall(text):
        if spaced and (digits or letters) and not (found and found[-1].xml.startswith("<mo")):
            found.append(boxes.space(".25em"))
        spaced = bool(space)
        if digits or sign in ("°", "%"):
            found.append(boxes.digits(digits or sign))
        elif letters:
            found.append(boxes.letters(letters))
        elif sign:
            found.append(boxes.sign(_SPELLED.get(sign, sign), rigid=sign in "()[]{}|/"))
