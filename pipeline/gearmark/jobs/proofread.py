"""Checking the arithmetic of explanatory notes. No course is needed."""

from collections.abc import Sequence
from pathlib import Path

from gearmark.intake.collected import FileReport
from gearmark.intake.sources import walk
from gearmark.jobs.outcome import Outcome, in_language, under_causes, with_tables
from gearmark.notes import readers
from gearmark.notes.arithmetic import Arithmetic, check_arithmetic
from gearmark.notes.judge import LineVerdict
from gearmark.publish.data_frames import from_rows
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.proofreading import ARITHMETIC_COLUMNS, OVERVIEW_FILE, arithmetic_rows, write_arithmetic
from gearmark.text.messages import GearmarkError, Language, Message

# In a folder or a zip, other files (drawings, tables) are passed over in silence.
_MEANT_AS_NOTES = (*readers.SUFFIXES, *readers.OTHER_EDITORS_SUFFIXES, ".pdf")


def proofread_notes(paths: Sequence[Path], out: Path | None, lang: Language) -> Outcome:
    """`paths` may include folders and zips."""
    page, notices = None, []
    if out is None:
        notes, refusals = _checked(paths, skip=[])
    else:
        with OutputFolder(out, job="proofread", inputs=paths) as folder:
            notes, refusals = _checked(paths, skip=[out, *folder.earlier_files()])
            write_arithmetic(folder, notes, refusals, lang)
        page, notices = out / OVERVIEW_FILE, folder.notices

    lines = [*map(_summary, notes), *([Message("notes.done", page=page)] if page else [])]
    problems = in_language([*refusals, *notices], lang)
    outcome = Outcome(page, "\n".join(in_language(lines, lang)), problems, complete=not refusals)
    return with_tables(
        outcome, arithmetic=lambda: from_rows(ARITHMETIC_COLUMNS, arithmetic_rows(notes, lang))
    )


def _checked(paths: Sequence[Path], skip: Sequence[Path]) -> tuple[list[Arithmetic], list[Message]]:
    """The notes that could be read, and why the others could not."""
    notes: list[Arithmetic] = []
    refusals: list[Message] = []
    for source in walk(paths, skip):
        if isinstance(source, FileReport):
            refusals += [source.detail] if source.outcome == "refused" and source.detail else []
        elif source.named or source.suffix in _MEANT_AS_NOTES:
            try:
                notes.append(check_arithmetic(readers.read_note(source.read(), source.name)))
            except GearmarkError as error:
                refusals.append(error.message)
    if not notes:
        raise GearmarkError(under_causes(refusals, Message("notes.nothing_read")))
    return notes, refusals


def _summary(arithmetic: Arithmetic) -> Message:
    return Message(
        "notes.file_done" if arithmetic.steps else "notes.file_without_steps",
        file=arithmetic.note.name,
        checked=arithmetic.checked,
        differs=arithmetic.counts[LineVerdict.DIFFERS],
        unchecked=arithmetic.counts[LineVerdict.UNCHECKED],
    )
