"""Every file in the paths that were given, zips unpacked in memory: no member ever reaches the disk."""

import datetime
import io
import re
import struct
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from gearmark.intake.collected import FileReport
from gearmark.tabular import limits
from gearmark.tabular.formats import read_bytes
from gearmark.text.messages import GearmarkError, Message, refusal

if TYPE_CHECKING:
    from pandas import DataFrame

FRAME_NAME = "DataFrame"
_MOODLE = re.compile(r"([^/]+?)_(\d+)_assignsubmission_(?:file|onlinetext)")
_LOCK_PREFIXES = ("~$", ".~lock.")
_SYSTEM_NAMES = ("thumbs.db", "desktop.ini", "__macosx")
_UTF8_FLAG, _ENCRYPTED_FLAG, _UNICODE_PATH_FIELD = 0x800, 0x1, 0x7075


@dataclass(frozen=True)
class Source:
    name: str  # as the instructor would find it: "work.zip/folder/sheet.xlsx"
    read: Callable[[], bytes]  # raises GearmarkError; good until the next source is taken
    modified: datetime.datetime = datetime.datetime.min
    named: bool = False  # given by itself, not found in a folder or a zip
    frame: "DataFrame | None" = None  # work from a Python program, in place of a file

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


def moodle_uploader(file: str) -> tuple[str, str] | None:
    """The number and the full name that Moodle put in a file's path."""
    match = _MOODLE.search(file)
    return (match[2], match[1].strip()) if match else None


def walk(work: Sequence["Path | DataFrame"], skip: Iterable[Path] = ()) -> Iterator[Source | FileReport]:
    """What to read, and a report for each file that is not to be read or cannot be."""
    paths = [each for each in work if isinstance(each, Path)]
    frames = [each for each in work if not isinstance(each, Path)]
    seen = {path.resolve() for path in skip} - {path.resolve() for path in paths}
    uses = Counter(path.resolve().name for path in dict.fromkeys(paths))
    for path in paths:
        name = path.resolve().name
        if uses[name] > 1:
            name = path.as_posix()
        elif moodle_uploader(path.resolve().parent.name):
            name = f"{path.resolve().parent.name}/{name}"
        yield from _walk(path, name, seen, named=True)
    for number, frame in enumerate(frames, 1):
        name = f"{FRAME_NAME} {number}" if len(frames) > 1 else FRAME_NAME
        # It is being handed in at this moment, so it is later than any file.
        yield Source(name, bytes, datetime.datetime.max, named=True, frame=frame)


def _walk(path: Path, name: str, seen: set[Path], named: bool = False) -> Iterator[Source | FileReport]:
    if path.resolve() in seen:
        return
    seen.add(path.resolve())
    name = _printable(name)
    if (reason := _clutter(path.name)) and not (named and path.is_dir()):
        if path.name != ".gearmark":
            yield FileReport(name, "ignored", detail=reason)
        return
    try:
        status = path.stat()
        if path.is_dir():
            for child in sorted(path.iterdir(), key=lambda child: natural_order(child.name)):
                yield from _walk(child, f"{name}/{child.name}", seen)
        elif not path.is_file():
            yield FileReport(name, "ignored", detail=Message("intake.system_file"))
        elif path.suffix.lower() == ".zip":
            limits.check_size(status.st_size, limits.ARCHIVE_BYTES, name)
            yield from _unpack(path, name, _Allowance(), depth=1)
        else:
            modified = datetime.datetime.fromtimestamp(max(status.st_mtime, 86400))
            yield Source(name, partial(read_bytes, path, name), modified, named)
    except FileNotFoundError:
        yield FileReport(name, "refused", detail=Message("tabular.not_found", file=_printable(str(path))))
    except OSError as error:
        yield FileReport(
            name, "refused", detail=Message("tabular.cannot_open", file=name, reason=error.strerror)
        )
    except GearmarkError as error:
        yield FileReport(name, "refused", detail=error.message)


@dataclass
class _Allowance:
    """What a zip may still unpack to, the zips inside it included."""

    size: int = 0
    members: int = 0

    def spend(self, members: list[zipfile.ZipInfo], name: str) -> None:
        # A member over the limit is refused alone and never unpacked.
        size = self.size + sum(
            member.file_size for member in members if member.file_size <= limits.FILE_BYTES
        )
        limits.check_size(size, limits.ARCHIVE_BYTES, name, unpacked=True)
        if self.members + len(members) > limits.ARCHIVE_MEMBERS:
            raise refusal("intake.too_many_members", file=name, limit=limits.ARCHIVE_MEMBERS)
        self.size, self.members = size, self.members + len(members)


def _unpack(
    file: Path | io.BytesIO, name: str, allowance: _Allowance, depth: int
) -> Iterator[Source | FileReport]:
    if depth > limits.ARCHIVE_DEPTH:
        raise refusal("intake.nested_too_deep", file=name, limit=limits.ARCHIVE_DEPTH)
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise refusal("tabular.corrupt", file=name) from None
    with archive:
        allowance.spend(archive.infolist(), name)
        members = [(_member_name(member), member) for member in archive.infolist()]
        members = [(inner, member) for inner, member in members if not inner.endswith("/")]
        if not members:
            raise refusal("tabular.empty", file=name)
        for inner, member in sorted(members, key=lambda pair: natural_order(pair[0])):
            full = f"{name}/{inner}"
            source = Source(full, partial(_read_member, archive, member, full), _member_time(member))
            if reason := next(filter(None, map(_clutter, inner.split("/"))), None):
                yield FileReport(full, "ignored", detail=reason)
            elif source.suffix == ".zip":
                try:
                    yield from _unpack(io.BytesIO(source.read()), full, allowance, depth + 1)
                except GearmarkError as error:
                    yield FileReport(full, "refused", detail=error.message)
            else:
                yield source


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    if member.flag_bits & _ENCRYPTED_FLAG:
        raise refusal("tabular.password", file=name)
    limits.check_size(member.file_size, limits.FILE_BYTES, name)
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except Exception as error:  # each way of compressing has errors of its own
        raise refusal("tabular.corrupt", file=name) from error


def _member_name(member: zipfile.ZipInfo) -> str:
    """Windows writes names in its DOS code page and does not say so."""
    name = member.orig_filename
    if not member.flag_bits & _UTF8_FLAG and not name.isascii():
        raw = _unicode_path(member.extra) or name.encode("cp437")
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            readings = (raw.decode(page, errors="replace") for page in ("cp866", "cp1125", "cp1251"))
            name = max(readings, key=lambda text: len(re.findall("[А-яІіЇїЄє]", text)))
    return _printable(name.replace("\\", "/"))


def _unicode_path(extra: bytes) -> bytes:
    while len(extra) >= 4:
        field, size = struct.unpack_from("<2H", extra)
        if field == _UNICODE_PATH_FIELD:
            return extra[9 : 4 + size]  # after a version byte and a checksum
        extra = extra[4 + size :]
    return b""


def _member_time(member: zipfile.ZipInfo) -> datetime.datetime:
    try:
        return datetime.datetime(*member.date_time)
    except ValueError:
        return datetime.datetime.min


def _printable(name: str) -> str:
    return re.sub("[\x00-\x1f\ud800-\udfff]", "\ufffd", unicodedata.normalize("NFC", name))


def _clutter(name: str) -> Message | None:
    if name.startswith(_LOCK_PREFIXES):
        return Message("intake.lock_file")
    if (name.startswith(".") and name.strip(".")) or name.lower() in _SYSTEM_NAMES:
        return Message("intake.system_file")
    return None


def natural_order(text: str) -> tuple[list[str], str]:
    """A sort key that puts "9" before "10", the same on every system."""
    parts = re.split("([0-9]+)", text.casefold())
    return [part.zfill(20) if index % 2 else part for index, part in enumerate(parts)], text
