"""The output folder: files are staged, and put in place only when the whole job has succeeded.

`.gearmark/JOB.json` lists what a job wrote, with checksums. That is how a rerun tells its own files, which
it may replace or remove, from everybody else's.
"""

import hashlib
import json
import os
import shutil
import sys
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Self

from gearmark.text.messages import Message, refusal

_RECORDS = ".gearmark"
_RECORD_FORMAT = 1
_OFFICE_SUFFIXES = (".xlsx", ".csv", ".zip")

# A file's checksums: two while a run is replacing it, so that either version is known after a crash.
Record = Mapping[str, list[str]]


class OutputFolder:
    """Collects one job's files. Paths are relative to the folder and use "/".

    `inputs` are never replaced or removed. A file of ours that somebody has edited since is kept under
    another name, and `notices` says so once the `with` block has ended.
    """

    def __init__(self, path: Path, *, job: str, inputs: Iterable[Path] = ()) -> None:
        self.path = Path(path)
        self.notices: list[Message] = []
        self._job = job
        self._root = self.path.resolve()
        self._inputs = {Path(source).resolve() for source in inputs}
        self._staging = self._root / _RECORDS / f"{job}.{uuid.uuid4().hex[:8]}.tmp"
        self._staged: dict[str, Path] = {}
        self._created: list[Path] = []

    def __enter__(self) -> Self:
        if self._root.exists() and not self._root.is_dir():
            raise refusal("output.not_a_folder", file=str(self.path))
        self._check_inside(f"{_RECORDS}/{self._job}.json")
        self._created = [folder for folder in self._staging.parents if not folder.exists()]
        for abandoned in self._staging.parent.glob(f"{self._job}.*.tmp"):
            shutil.rmtree(abandoned, ignore_errors=True)
        self._staging.mkdir(parents=True)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            if kind is None:
                self._commit()
        finally:
            shutil.rmtree(self._staging, ignore_errors=True)
            _remove_if_empty(self._created)

    def write_text(self, relative: str, text: str) -> None:
        self.write_bytes(relative, text.encode("utf-8", errors="replace"))

    def write_bytes(self, relative: str, content: bytes) -> None:
        self.staged_path(relative).write_bytes(content)

    def staged_path(self, relative: str) -> Path:
        """Where to write the file that will become `relative`. Any process may write there."""
        if not _is_plain(relative):
            raise refusal("output.outside", file=relative, folder=str(self.path))
        return self._staged.setdefault(relative, self._staging / str(len(self._staged)))

    def earlier_files(self) -> frozenset[Path]:
        """What this job's last run wrote here, resolved: not to be taken for students' work."""
        return frozenset(self._root / relative for relative in self._read_record(self._job))

    def _commit(self) -> None:
        earlier = self._read_record(self._job)
        new = {relative: [_checksum(file)] for relative, file in self._staged.items() if file.exists()}
        # Folded, because Windows takes "Ivan.html" and "ivan.html" for one file.
        known: dict[str, list[str]] = {}
        for relative, checksums in [*earlier.items(), *new.items()]:
            known.setdefault(relative.casefold(), []).extend(checksums)
        for relative in {relative.rpartition("/")[0]: relative for relative in new}.values():
            self._check_inside(relative)
        edited = [relative for relative in new if self._is_edited(relative, earlier, known)]
        stale = [relative for relative in earlier if relative not in new and self._is_ours(relative, known)]
        for relative in [*new, *stale]:
            self._check_unlocked(relative)

        self._write_record({name: sorted(set(known[name.casefold()])) for name in [*earlier, *new]})
        self._put_in_place(new, stale, edited)
        self._write_record(new)
        folders = {self._root / parent for relative in stale for parent in Path(relative).parents[:-1]}
        _remove_if_empty(sorted(folders, reverse=True))

    def _put_in_place(self, new: Iterable[str], stale: list[str], edited: list[str]) -> None:
        undo: list[tuple[Path | None, Path]] = []  # where the earlier file is now, and where it was
        try:
            for relative in edited:
                target = self._root / relative
                kept = target.rename(_free_name(target))
                undo.append((kept, target))
                self.notices.append(Message("output.edit_kept", file=self._shown(relative), kept=kept.name))
            for relative in stale:
                target = self._root / relative
                undo.append((target.replace(self._staging / f"old{len(undo)}"), target))
            for relative in new:
                target = self._root / relative
                target.parent.mkdir(parents=True, exist_ok=True)
                undo.append((_back_up(target, self._staging / f"old{len(undo)}"), target))
                self._staged[relative].replace(target)
        except BaseException as error:
            for backup, original in reversed(undo):
                with suppress(OSError):
                    backup.replace(original) if backup else original.unlink()
            if isinstance(error, PermissionError):
                raise refusal("output.locked", file=self._shown(relative)) from error
            raise

    def _is_edited(self, relative: str, earlier: Record, known: Record) -> bool:
        """Whether our file has been changed since. Refuses where what is in the way is not our file."""
        target = self._root / relative
        if not os.path.lexists(target):
            return False
        if self._is_input(target):
            raise refusal("output.is_input", file=self._shown(relative))
        self._check_unlocked(relative)
        if target.is_file() and not target.is_symlink():
            if _checksum(target) in known[relative.casefold()]:
                return False
            if relative in earlier:
                return True
        for record in sorted((self._root / _RECORDS).glob("*.json")):
            if record.stem != self._job and relative in self._read_record(record.stem):
                raise refusal("output.other_job", file=self._shown(relative), job=record.stem)
        raise refusal("output.not_ours", file=self._shown(relative))

    def _is_ours(self, relative: str, known: Record) -> bool:
        target = self._root / relative
        if not target.is_file() or target.is_symlink() or self._is_input(target):
            return False
        self._check_unlocked(relative)
        return target.resolve().is_relative_to(self._root) and _checksum(target) in known[relative.casefold()]

    def _is_input(self, target: Path) -> bool:
        # An input folder counts only inside ours: else `grade . --out results` could never be rerun.
        within = target.parents[: len(target.parts) - len(self._root.parts) - 1]
        return not self._inputs.isdisjoint([target, *within])

    def _check_inside(self, relative: str) -> None:
        folder = (self._root / relative).parent
        if not folder.resolve().is_relative_to(self._root):
            raise refusal("output.outside", file=relative, folder=str(self.path))
        if folder.exists() and not folder.is_dir():
            raise refusal("output.not_a_folder", file=str(folder))

    def _check_unlocked(self, relative: str) -> None:
        target = self._root / relative
        if not relative.endswith(_OFFICE_SUFFIXES) or not target.is_file():
            return
        try:
            target.open("r+b").close()
        except PermissionError:
            raise refusal("output.locked", file=self._shown(relative)) from None
        # Only Windows enforces locks. Elsewhere, the office program's lock file is all there is to see.
        if sys.platform != "win32":
            for lock in (f"~${target.name}", f".~lock.{target.name}#"):
                if target.with_name(lock).exists():
                    raise refusal("output.lock_file", file=self._shown(relative), lock=lock)

    def _read_record(self, job: str) -> Record:
        return _read_record(self._root / _RECORDS / f"{job}.json")

    def _write_record(self, files: Record) -> None:
        draft = self._staging / "record"
        draft.write_bytes(json.dumps({"format": _RECORD_FORMAT, "files": files}, sort_keys=True).encode())
        draft.replace(self._root / _RECORDS / f"{self._job}.json")

    def _shown(self, relative: str) -> str:
        return str(self.path / relative)


def results_within(folders: Iterable[Path]) -> set[Path]:
    """What earlier runs left anywhere in these folders, with the edited copies that were kept.

    A gradebook holds every student's values, and would pass for their latest attempt.
    Answer sheets are no results: they may be filled in where they lie.
    """
    found: set[Path] = set()
    for record in (file for folder in folders for file in folder.glob(f"**/{_RECORDS}/*.json")):
        for relative in _read_record(record) if record.stem != "sheets" else ():
            file = record.parent.parent / relative
            found.add(file)
            if relative.endswith(_OFFICE_SUFFIXES):
                found.update(file.parent.glob(f"{file.stem}.edited-*"))
    return found


def _read_record(file: Path) -> Record:
    """A damaged record claims nothing, so that nothing is removed on its word."""
    try:
        files = json.loads(file.read_bytes())["files"]
        return {name: list(map(str, sums)) for name, sums in files.items() if _is_plain(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _is_plain(relative: str) -> bool:
    parts = relative.split("/")
    return (
        parts[0].casefold() != _RECORDS
        and all(part.strip(". ") for part in parts)
        and not any(character in relative for character in "\\:\0")
    )


def _checksum(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _back_up(target: Path, backup: Path) -> Path | None:
    if not target.exists():
        return None
    try:
        backup.hardlink_to(target)  # leaves the file in place, should the process die right now
    except OSError:  # a memory stick has no links
        target.replace(backup)
    return backup


def _free_name(file: Path) -> Path:
    names = (file.with_stem(f"{file.stem}.edited-{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
