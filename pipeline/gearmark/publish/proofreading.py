"""A note's arithmetic for people and for scripts: its page, the overview and arithmetic.csv."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from pathlib import PurePosixPath

from markupsafe import Markup

from gearmark.intake.collected import HandedInNote
from gearmark.notes import stream
from gearmark.notes.arithmetic import Arithmetic, Equality
from gearmark.notes.judge import LineVerdict
from gearmark.publish.files.csv_text import Cell, csv_bytes
from gearmark.publish.files.file_names import unique_names
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.templating import render
from gearmark.text.messages import Language, Message

TABLE_FILE = "arithmetic.csv"
OVERVIEW_FILE = "arithmetic.html"
PAGES_FOLDER = "notes"

_COLUMNS = ("file", "location", "text", "written", "computed", "verdict", "reason")
_LONGEST_LEAD = 220
_ATOM = re.compile(r"(\d+(?:[.,]\d+)*)|([^\W\d_][\u0300-\u036f\u20d7]|[^\W\d_]+)|(\s+)|(.)", re.DOTALL)
_RAISED = str.maketrans("-1234", "⁻¹²³⁴")
_RELATIONS = "=≈<>≤≥"


@dataclass(frozen=True)
class ShownEquality:
    """A step in the words of one language. It is all that a template needs."""

    place: str
    lead: Markup
    formula: Markup
    written: str
    computed: str
    gap: str
    reason: str
    symbols: tuple[tuple[Markup, str, str], ...]  # each symbol, its value and where the note gives it


def write_arithmetic(
    folder: OutputFolder, notes: Sequence[Arithmetic], refusals: Sequence[Message], lang: Language
) -> None:
    pages = _page_names([each.note.name for each in notes])
    folder.write_bytes(TABLE_FILE, arithmetic_table(notes, lang))
    for each in notes:
        steps = {
            verdict: [shown_equality(step, lang) for step in each.having(verdict)] for verdict in LineVerdict
        }
        page = render("notes/note.html.j2", lang, arithmetic=each, steps=steps)
        folder.write_text(pages[each.note.name], page)
    overview = render("notes/overview.html.j2", lang, notes=notes, pages=pages, refusals=refusals)
    folder.write_text(OVERVIEW_FILE, overview)


def student_section(note: HandedInNote, lang: Language, *, hide_answers: bool) -> Markup:
    """A recomputed value is a right value, so `hide_answers` leaves it out."""
    steps = [shown_equality(step, lang) for step in note.differences]
    return Markup(render("notes/student.html.j2", lang, note=note, steps=steps, reveal=not hide_answers))


def _page_names(files: list[str]) -> Mapping[str, str]:
    stems = [PurePosixPath(file).stem for file in files]
    # Everybody's note may be called the same: then its folder tells whose it is.
    labels = stems if len(set(stems)) == len(stems) else [file.partition("/")[2] or file for file in files]
    labels = labels if len(set(labels)) == len(labels) else files
    names = unique_names(labels)
    return {file: f"{PAGES_FOLDER}/{names[label]}.html" for file, label in zip(files, labels, strict=True)}


def arithmetic_table(notes: Sequence[Arithmetic], lang: Language) -> bytes:
    return csv_bytes(_COLUMNS, _rows(notes, lang))


def _rows(notes: Sequence[Arithmetic], lang: Language) -> Iterator[list[Cell]]:
    for each in notes:
        for step in each.steps:
            written = _cell(step.written.value, step.written.high) if step.written else None
            computed = None if step.computed is None else _cell(step.computed, step.computed_high)
            place = step.paragraph.place.render(lang)
            yield [each.note.name, place, step.text, written, computed, str(step.verdict), str(step.reason)]


def _cell(value: float, high: float | None) -> Cell:
    return float(f"{value:.12g}") if high is None else f"{value:.12g}..{high:.12g}"


def shown_equality(step: Equality, lang: Language) -> ShownEquality:
    written, computed = step.written, step.computed
    unit = f"\u00a0{_raised(written.unit)}" if written and written.unit not in ("", "°") else ""
    unit = "°" if written and written.unit == "°" else unit

    def figure(value: float, high: float | None, digits: int) -> str:
        ends = (value,) if high is None else (value, high)
        return "…".join(notation.number(end, lang, digits) for end in ends) + unit

    gap = ""
    if written and computed and written.high is None and step.computed_high is None:
        share = abs(written.value - computed) / abs(computed)
        gap = f"{notation.number(float(f'{share * 100:.2g}'), lang)}\u00a0%" if 0.001 <= share < 0.9 else ""
    pieces = [_line(step.before), _line(step.right), _line(step.after)]
    return ShownEquality(
        step.paragraph.place.render(lang),
        prose(_tail(step.lead)),
        Markup("{}<mark>{}</mark>{}" if pieces[1] else "{}{}{}").format(*pieces),
        figure(written.value, written.high, max(written.digits, 4) if written.digits < 12 else 4)
        if written
        else "",
        "" if computed is None else figure(computed, step.computed_high, 4),
        gap,
        Message(f"notes.reason_{step.reason}").render(lang) if step.reason else "",
        tuple(
            (notation.symbol_html(name), given.text, given.paragraph.place.render(lang))
            for name, given in step.values
        ),
    )


def _raised(unit: str) -> str:
    return re.sub(r"\^(?:\((-\d)\)|(-?\d))", lambda power: (power[1] or power[2]).translate(_RAISED), unit)


def _tail(lead: str) -> str:
    """The end of a long paragraph, from the start of a word."""
    lead = lead.strip(f" \t\n{stream.EDGE}")
    return lead if len(lead) <= _LONGEST_LEAD else "… " + lead[-_LONGEST_LEAD:].partition(" ")[2]


def prose(text: str) -> Markup:
    return Markup(_prose(stream.pieces_of(text.replace(stream.EDGE, "").replace(stream.PICTURE, ""))))


def _prose(pieces: stream.Pieces) -> str:
    parts = []
    for piece in pieces:
        if isinstance(piece, str):
            parts.append(escape(piece))
        elif piece.mark in (stream.SUB, stream.SUP):
            tag = "sub" if piece.mark == stream.SUB else "sup"
            parts.append(f"<{tag}>{_prose(piece.slots[0])}</{tag}>")
        else:
            parts.append(f"<math>{''.join(_elements([piece]))}</math>")
    return "".join(parts)


def _line(text: str) -> Markup:
    """MathML in pieces, between which the browser may break the line."""
    lines: list[list[str]] = [[]]
    signs = set(map(_operator, _RELATIONS + "+"))
    text = re.sub(r"([=·+])[\s" + stream.EDGE + r"]*\1", r"\1", text).replace(stream.EDGE, "")
    for element in _elements(stream.pieces_of(text)):
        is_sign = element in signs
        if is_sign and lines[-1]:
            lines.append([])
        # Alone at the edge of a piece, a sign would be set as a prefix, with no room around it.
        lines[-1].append(
            element.replace("<mo>", '<mo lspace=".28em" rspace=".28em">') if is_sign else element
        )
    return Markup("<wbr>".join(f'<math displaystyle="true">{"".join(line)}</math>' for line in lines if line))


@lru_cache(maxsize=256)
def _operator(sign: str) -> str:
    fence = ' stretchy="false"' if sign in "()[]{}|/" else ""
    return f"<mo{fence}>{escape({'-': '−', '–': '−', '*': '·'}.get(sign, sign))}</mo>"


def _elements(pieces: stream.Pieces) -> list[str]:
    found: list[str] = []
    for piece in pieces:
        if isinstance(piece, str):
            _add_atoms(piece, found)
            continue
        first, last = (
            f"<mrow>{''.join(_elements(slot))}</mrow>" for slot in (piece.slots[0], piece.slots[-1])
        )
        if piece.mark in (stream.SUB, stream.SUP):
            base = found.pop() if found else "<mrow></mrow>"
            if piece.mark == stream.SUP and base.startswith("<msub>"):
                found.append(f"<msubsup>{base[6:-7]}{last}</msubsup>")
            else:
                tag = "msub" if piece.mark == stream.SUB else "msup"
                found.append(f"<{tag}>{base}{last}</{tag}>")
        elif piece.mark == stream.FRACTION:
            found.append(f"<mfrac>{first}{last}</mfrac>")
        elif piece.mark == stream.ROOT:
            found.append(f"<mroot>{last}{first}</mroot>" if piece.slots[0] else f"<msqrt>{last}</msqrt>")
        else:
            found.append(last)
    return found


def _add_atoms(text: str, found: list[str]) -> None:
    spaced = False
    for digits, letters, space, sign in _ATOM.findall(text):
        if spaced and (digits or letters) and not (found and found[-1].startswith("<mo")):
            found.append('<mspace width=".25em"></mspace>')
        spaced = bool(space)
        if digits or sign in ("°", "%"):
            found.append(f"<mn>{digits or sign}</mn>")
        elif letters:
            found.append(notation.identifier(letters))
        elif sign:
            found.append(_operator(sign))
