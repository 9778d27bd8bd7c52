"""Which reader takes which kind of file."""

from gearmark.intake.attempts import FileContents
from gearmark.intake.sources import Source
from gearmark.intake.tables.frames import grid_of
from gearmark.intake.tables.headers import Headers
from gearmark.intake.tables.table_file import read_table, read_work_in
from gearmark.text.messages import GearmarkError, Message, refusal

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
# Other formats are here too, to be told what to hand in instead.
WORD_NOTES = (".docx", ".docm", ".doc", ".odt", ".rtf")
NOTES = (*WORD_NOTES, ".md", ".markdown", ".tex", ".pdf")
_PICTURES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".heic", ".djvu")
_MAYBE_TABLES = (".txt", ".tab", "")
_OTHER_ARCHIVES = (".rar", ".7z", ".tar", ".gz", ".tgz")


def read_source(source: Source, headers: Headers) -> FileContents:
    """Raises GearmarkError to refuse the whole file."""
    if source.frame is not None:
        return read_work_in([grid_of(source.frame, source.name)], source.name, headers)
    if source.suffix in _TABLES:
        return read_table(source.read(), source.name, headers)
    if source.suffix in _OTHER_ARCHIVES:
        raise refusal("intake.other_archive", file=source.name)
    if source.suffix in NOTES or (source.named and source.suffix in _PICTURES):
        from gearmark.intake.note_attempts import note_attempt

        return note_attempt(source.read(), source.name, headers.course)
    if source.suffix == ".txt" and b"=" in (data := source.read()):
        from gearmark.intake.note_attempts import read_if_note

        if reading := read_if_note(data, source.name, headers.course):
            return reading
    if source.named or source.suffix in _MAYBE_TABLES:
        try:
            return read_table(source.read(), source.name, headers)
        except GearmarkError:
            if source.named:
                raise
    return FileContents(ignored=Message("intake.other_kind_of_file"))
