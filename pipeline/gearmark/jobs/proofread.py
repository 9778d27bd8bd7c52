"""Checking the arithmetic of explanatory notes. No course is needed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gearmark.intake.model import FileReport
from gearmark.intake.sources import walk
from gearmark.messages import GearmarkError, Language, Message
from gearmark.notes import readers
from gearmark.notes.arithmetic import Arithmetic, check_arithmetic
from gearmark.publish.notes import write_arithmetic
from gearmark.publish.output import OutputFolder

# In a folder or a zip, other files (drawings, tables) are passed over in silence.
_MEANT_AS_NOTES = (*readers.SUFFIXES, *readers.OTHER_EDITORS_SUFFIXES, ".pdf")


@dataclass
class Proofreading:
    notes: list[Arithmetic] = field(default_factory=list)
    refusals: list[Message] = field(default_factory=list)  # one for each file that could not be read
    notices: list[Message] = field(default_factory=list)  # about the output folder


def proofread(files: Sequence[Path], out: Path, *, lang: Language) -> Proofreading:
    """Write arithmetic.csv and a page per note. `files` may include folders and zips.

    Where no note at all can be read, it raises `GearmarkError` and writes nothing.
    """
    paths, out = [Path(file) for file in files], Path(out)
    result = Proofreading()
    with OutputFolder(out, job="proofread", inputs=paths) as folder:
        for source in walk(paths, skip=out):
            if isinstance(source, FileReport):
                result.refusals += [source.detail] if source.outcome == "refused" and source.detail else []
            elif source.named or source.suffix in _MEANT_AS_NOTES:
                try:
                    result.notes.append(check_arithmetic(readers.read_note(source.read(), source.name)))
                except GearmarkError as error:
                    result.refusals.append(error.message)
        if not result.notes:
            raise GearmarkError(Message("notes.nothing_read", causes=_one_under_another(result.refusals)))
        write_arithmetic(folder, result.notes, result.refusals, lang)
    result.notices = folder.notices
    return result


def _one_under_another(messages: Sequence[Message]) -> Message | str:
    if len(messages) < 2:
        return Message("notes.lines", first=messages[0], second="\n") if messages else ""
    half = len(messages) // 2
    return Message(
        "notes.lines", first=_one_under_another(messages[:half]), second=_one_under_another(messages[half:])
    )
