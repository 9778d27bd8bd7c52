"""A note's arithmetic for people and for scripts: its page, the overview and arithmetic.csv."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from markupsafe import Markup

from gearmark.intake.collected import HandedInNote
from gearmark.notes import stream
from gearmark.notes.arithmetic import Arithmetic, Equality
from gearmark.notes.judge import LineVerdict
from gearmark.publish.data_frames import Header
from gearmark.publish.files.csv_text import Cell, csv_bytes
from gearmark.publish.files.file_names import unique_names
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.note_lines import note_line, prose
from gearmark.publish.typeset.templating import render
from gearmark.text.messages import Language, Message
from gearmark.text.numbers import raised

TABLE_FILE = "arithmetic.csv"
OVERVIEW_FILE = "arithmetic.html"
PAGES_FOLDER = "notes"
ARITHMETIC_COLUMNS: Header = {
    **dict.fromkeys(("file", "location", "text"), "str"),
    **dict.fromkeys(("written", "computed"), "object"),
    **dict.fromkeys(("verdict", "reason"), "str"),
}

_LONGEST_LEAD = 220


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
    folder.write_bytes(TABLE_FILE, csv_bytes(ARITHMETIC_COLUMNS, arithmetic_rows(notes, lang)))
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


def arithmetic_rows(notes: Sequence[Arithmetic], lang: Language) -> Iterator[list[Cell]]:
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
    pieces = [note_line(step.before), note_line(step.right), note_line(step.after)]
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
    return re.sub(r"\^(?:\((-[0-9])\)|(-?[0-9]))", lambda power: raised(power[1] or power[2]), unit)


def _tail(lead: str) -> str:
    """The end of a long paragraph, from the start of a word."""
    lead = lead.strip(f" \t\n{stream.EDGE}")
    return lead if len(lead) <= _LONGEST_LEAD else "… " + lead[-_LONGEST_LEAD:].partition(" ")[2]
