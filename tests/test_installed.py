"""Installed outside the checkout, from a wheel and from a git URL, the demo runs."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = {
    "pipeline/gearmark": "gearmark",
    "rules": "gearmark/rules",
    "variants": "gearmark/variants",
    "reports": "gearmark/reports",
}
# The build tools and the dependencies are those of the test environment, so no network is needed.
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, folder):
    done = subprocess.run(
        [str(part) for part in command],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONUTF8": "1"},
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in PACKAGES:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def run_demo_from(requirement, folder):
    venv.create(folder / "env")
    paths = sysconfig.get_paths("venv", {"base": folder / "env", "platbase": folder / "env"})
    (Path(paths["purelib"]) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(
        *PIP,
        "--python",
        shutil.which("python", path=paths["scripts"]),
        "install",
        *OFFLINE,
        "--ignore-installed",
        requirement,
        folder=folder,
    )
    where = run(
        shutil.which("python", path=paths["scripts"]),
        "-c",
        "import gearmark.rules as r; print(r.__file__)",
        folder=folder,
    )
    assert Path(where.strip()).is_relative_to(folder)
    assert "Graded: 30 of 30" in run(
        shutil.which("gearmark", path=paths["scripts"]), "demo", "--lang", "en", folder=folder
    )
    assert (folder / "gearmark-demo/students/S07.html").is_file()


def test_from_a_wheel(source, tmp_path):
    expected = {
        f"{package}/{file.relative_to(source / name).as_posix()}"
        for name, package in PACKAGES.items()
        for file in (source / name).rglob("*")
        if file.is_file()
    }
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source, folder=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert expected - set(archive.namelist()) == set()
    run_demo_from(wheel, tmp_path)


@pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")
def test_from_a_git_url(source, tmp_path):
    shutil.copy(ROOT / ".gitignore", source)
    run("git", "init", "--quiet", folder=source)
    run("git", "add", ".", folder=source)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    run("git", *identity, "commit", "--quiet", "--message", "Copy", folder=source)
    run_demo_from(f"git+{source.as_uri()}", tmp_path)
