"""Saving workbooks again with LibreOffice, as students do."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")

# A profile of its own lets several test processes run LibreOffice at once.
_profile = tempfile.TemporaryDirectory(prefix="gearmark-libreoffice-")


def resave(files, suffix, folder):
    """Save into `folder` as "xlsx", "xls", "ods" or "pdf". Pass many files at once: it is quicker."""
    if SOFFICE is None:
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={Path(_profile.name).as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", suffix, "--outdir", folder, *files]
    done = subprocess.run(command, capture_output=True, timeout=180, check=True)
    saved = [Path(folder) / f"{Path(file).stem}.{suffix}" for file in files]
    assert all(file.exists() for file in saved), done.stderr
    return saved
