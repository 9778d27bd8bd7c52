"""Old Word files (.doc), which LibreOffice converts to .docx where it is installed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from gearmark.text.messages import refusal

TIMEOUT_SECONDS = 120

_SETTINGS = (
    # Its own import of MathType objects empties or changes some, so they are carried over as they are.
    ("Common/Filter/Microsoft/Import", "MathTypeToMath", "false"),
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Writer/Content/Update", "Link", "0"),  # never, by its sw/inc/linkenum.hxx
)


def find_libreoffice() -> str | None:
    folders = [os.environ.get(name) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)")]
    usual = [Path(folder, "LibreOffice", "program", "soffice.exe") for folder in folders if folder]
    usual.append(Path("/Applications/LibreOffice.app/Contents/MacOS/soffice"))
    installed = (str(path) for path in usual if path.is_file())
    return shutil.which("soffice") or shutil.which("libreoffice") or next(installed, None)


def to_docx(data: bytes, name: str) -> bytes:
    program = find_libreoffice()
    if program is None:
        raise refusal("notes.needs_libreoffice", file=name)
    with tempfile.TemporaryDirectory(prefix="gearmark-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        # A profile of its own: the instructor's open LibreOffice and its settings are left alone.
        (folder / "profile" / "user").mkdir(parents=True)
        (folder / "profile" / "user" / "registrymodifications.xcu").write_text(_profile(), encoding="utf-8")
        (folder / "note.doc").write_bytes(data)
        command = [
            program,
            f"-env:UserInstallation={(folder / 'profile').as_uri()}",
            *("--headless", "--norestore", "--infilter=MS Word 97", "--convert-to", "docx:MS Word 2007 XML"),
            *("--outdir", str(folder), str(folder / "note.doc")),
        ]
        quiet = subprocess.DEVNULL
        try:
            subprocess.run(
                command, stdin=quiet, stdout=quiet, stderr=quiet, timeout=TIMEOUT_SECONDS, check=True
            )
            return (folder / "note.docx").read_bytes()
        except (OSError, subprocess.SubprocessError):
            raise refusal("notes.not_converted", file=name) from None


def _profile() -> str:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    return (
        f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
