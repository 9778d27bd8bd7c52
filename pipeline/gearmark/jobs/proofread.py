"""Checking the arithmetic of explanatory notes. No course is needed."""

from collections.abc import Sequence
from pathlib import Path

from gearmark.intake.collected import FileReport
from gearmark.intake.sources import walk
from gearmark.jobs.outcome import Outcome, in_language, under_causes
from gearmark.notes import readers
from gearmark.notes.arithmetic import Arithmetic, check_arithmetic
from gearmark.notes.judge import LineVerdict
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.publish.proofreading import OVERVIEW_FILE, write_arithmetic
from gearmark.text.messages import GearmarkError, Language, Message

# In a folder or a zip, other files (drawings, tables) are passed over in silence.
_MEANT_AS_NOTES = (*readers.SUFFIXES, *readers.OTHER_EDITORS_SUFFIXES, ".pdf")


def proofread_notes(paths: Sequence[Path], out: Path, lang: Language) -> Outcome:
    """`paths` may include folders and zips."""
    notes: list[Arithmetic] = []
    refusals: list[Message] = []
    with OutputFolder(out, job="proofread", inputs=paths) as folder:
        for source in walk(paths, skip=[out, *folder.earlier_files()]):
            if isinstance(source, FileReport):
                refusals += [source.detail] if source.outcome == "refused" and source.detail else []
            elif source.named or source.suffix in _MEANT_AS_NOTES:
                try:
                    notes.append(check_arithmetic(readers.read_note(source.read(), source.name)))
                except GearmarkError as error:
                    refusals.append(error.message)
        if not notes:
            raise GearmarkError(under_causes(refusals, Message("notes.nothing_read")))
        write_arithmetic(folder, notes, refusals, lang)

    page = out / OVERVIEW_FILE
    summary = in_language([*map(_summary, notes), Message("notes.done", page=page)], lang)
    return Outcome(page, "\n".join(summary), in_language([*refusals, *folder.notices], lang), not refusals)


def _summary(arithmetic: Arithmetic) -> Message:
    return Message(
        "notes.file_done" if arithmetic.steps else "notes.file_without_steps",
        file=arithmetic.note.name,
        checked=arithmetic.checked,
        differs=arithmetic.counts[LineVerdict.DIFFERS],
        unchecked=arithmetic.counts[LineVerdict.UNCHECKED],
    )
