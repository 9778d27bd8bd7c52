"""The zip that a Word document is, read within limits. Nothing outside it is ever opened."""

import io
import posixpath
import zipfile
import zlib
from urllib.parse import unquote

from lxml import etree
from lxml.etree import _Element as Element

from gearmark.text.messages import GearmarkError, refusal

MAX_XML_BYTES = 48 << 20
MAX_OBJECT_BYTES = 1 << 20
MAX_UNPACKED_BYTES = 96 << 20

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.unpacked = 0
        try:
            self.archive = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_FAULTS:
            raise self.damaged() from None
        self.entries = {entry.filename.replace("\\", "/").lower(): entry for entry in self.archive.infolist()}

    def damaged(self) -> GearmarkError:
        return refusal("notes.damaged", file=self.name)

    def size(self, path: str) -> int:
        entry = self.entries.get(path.lower())
        return entry.file_size if entry else 0

    def read(self, path: str) -> bytes | None:
        """None for a part that is missing or broken. The caller checks `size` first."""
        entry = self.entries.get(path.lower())
        if entry is None or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return None
        self.unpacked += entry.file_size
        if self.unpacked > MAX_UNPACKED_BYTES:
            raise refusal("notes.too_large", file=self.name)
        try:
            with self.archive.open(entry) as part:
                return part.read(entry.file_size)
        except _ZIP_FAULTS:
            return None

    def xml(self, path: str) -> Element | None:
        if self.size(path) > MAX_XML_BYTES:
            raise refusal("notes.too_large", file=self.name)
        data = self.read(path)
        if not data:
            return None
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True
        )
        try:
            tree = etree.fromstring(data, parser)
        except etree.XMLSyntaxError:
            return None
        # Word never writes a DTD, so a part with one was made by something else.
        return None if tree.getroottree().docinfo.internalDTD is not None else tree

    def related(self, path: str) -> dict[str, tuple[str, str]]:
        """The parts that a part refers to: id -> (the last word of its type, its path)."""
        folder, file = posixpath.split(path)
        listing = self.xml(posixpath.join(folder, "_rels", file + ".rels"))
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in ([] if listing is None else listing)
            if link.get("TargetMode") != "External"
        }
