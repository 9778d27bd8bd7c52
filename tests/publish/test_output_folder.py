import json
import subprocess
import sys
from pathlib import Path

import pytest

from gearmark.publish.files.output_folder import OutputFolder
from gearmark.text.messages import GearmarkError


def run(folder, files, job="grade", inputs=()):
    with OutputFolder(folder, job=job, inputs=inputs) as out:
        for name, text in files.items():
            out.write_text(name, text)
    return out


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and ".gearmark" not in file.parts)
    return {file.relative_to(folder).as_posix(): file.read_text(encoding="utf-8") for file in files}


def refusal(*args, **kwargs):
    with pytest.raises(GearmarkError) as caught:
        run(*args, **kwargs)
    assert caught.value.message.render("uk")
    return caught.value.message.key


def test_a_rerun_removes_its_own_stale_files_and_no_others(tmp_path):
    run(tmp_path, {"key.csv": "key"}, job="key")
    run(tmp_path, {"index.html": "1", "students/Ї.html": "1", "old/a.html": "1"})
    (tmp_path / "students/mine.html").write_text("mine")
    run(tmp_path, {"index.html": "2"})
    assert contents(tmp_path) == {"key.csv": "key", "index.html": "2", "students/mine.html": "mine"}
    assert not (tmp_path / "old").exists()


def test_a_killed_run_leaves_the_earlier_output_whole(tmp_path):
    run(tmp_path, {"a.csv": "1", "b.csv": "1"})
    script = (
        "import os, sys; from gearmark.publish.files.output_folder import OutputFolder\n"
        "with OutputFolder(sys.argv[1], job='grade') as out: out.write_text('a.csv', '2'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path]).returncode == 9
    assert contents(tmp_path) == {"a.csv": "1", "b.csv": "1"}
    run(tmp_path, {"a.csv": "3"})
    assert [file.name for file in (tmp_path / ".gearmark").iterdir()] == ["grade.json"]


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(ZeroDivisionError), OutputFolder(tmp_path / "a/b", job="key") as out:
        out.write_text("key.csv", str(1 / 0))
    assert not list(tmp_path.iterdir())


def test_a_file_locked_at_the_last_moment_undoes_the_rest(tmp_path, monkeypatch):
    earlier = {"a.csv": "1", "book.xlsx": "1", "stale.html": "1"}
    run(tmp_path, earlier)
    replace = Path.replace

    def locked(source, target):
        if target.name == "book.xlsx":
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert refusal(tmp_path, {"a.csv": "2", "new.csv": "2", "book.xlsx": "2"}) == "output.locked"
    assert contents(tmp_path) == earlier


@pytest.mark.skipif(sys.platform == "win32", reason="Windows locks the file itself")
@pytest.mark.parametrize("lock", ["~$book.xlsx", ".~lock.book.xlsx#"])
def test_an_open_workbook_stops_the_run_before_anything_is_replaced(tmp_path, lock):
    run(tmp_path, {"a.csv": "1", "book.xlsx": "1"})
    (tmp_path / lock).touch()
    assert refusal(tmp_path, {"a.csv": "2", "book.xlsx": "2"}) == "output.lock_file"
    assert contents(tmp_path)["a.csv"] == "1"


def test_other_files_are_never_overwritten(tmp_path):
    (tmp_path / "grades.csv").write_text("hers")
    run(tmp_path, {"index.html": "notes"}, job="proofread")
    assert refusal(tmp_path, {"a.csv": "1", "grades.csv": "1"}) == "output.not_ours"
    assert refusal(tmp_path, {"index.html": "1"}) == "output.other_job"
    assert refusal(tmp_path / "grades.csv", {}) == "output.not_a_folder"
    assert contents(tmp_path) == {"grades.csv": "hers", "index.html": "notes"}


def test_an_input_stays_although_an_earlier_run_wrote_it(tmp_path):
    earlier = {"a.csv": "1", "sheets/07.xlsx": "1"}
    run(tmp_path, earlier)
    assert refusal(tmp_path, {"a.csv": "2"}, inputs=[tmp_path / "a.csv"]) == "output.is_input"
    run(tmp_path, {}, inputs=[tmp_path / "a.csv", tmp_path / "sheets"])
    assert contents(tmp_path) == earlier


def test_output_inside_the_input_folder_can_be_rerun(tmp_path):
    for text in "12":
        run(tmp_path / "out", {"a.csv": text}, inputs=[tmp_path])
    assert contents(tmp_path) == {"out/a.csv": "2"}


def test_edits_to_our_files_are_kept(tmp_path):
    run(tmp_path, {"a.csv": "1", "b.csv": "1"})
    (tmp_path / "a.csv").write_text("edited")
    (tmp_path / "b.csv").write_text("edited too")
    out = run(tmp_path, {"a.csv": "2"})
    assert contents(tmp_path) == {"a.csv": "2", "a.edited-1.csv": "edited", "b.csv": "edited too"}
    assert "a.edited-1.csv" in str(out.notices[0])


@pytest.mark.parametrize("name", ["../x", "/x", "a/../../x", "C:x", "a\\..\\x", "", ".gearmark/grade.json"])
def test_nothing_is_written_outside(tmp_path, name):
    assert refusal(tmp_path / "out", {name: "1"}) == "output.outside"
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="links need privileges")
def test_a_link_does_not_lead_outside(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "out/students").symlink_to(tmp_path / "elsewhere")
    assert refusal(tmp_path / "out", {"students/a.html": "1"}) == "output.outside"


def test_a_damaged_record_removes_nothing(tmp_path):
    run(tmp_path / "out", {"a.csv": "1"})
    record = tmp_path / "out/.gearmark/grade.json"
    (tmp_path / "hers.csv").write_text("1")
    checksums = json.loads(record.read_text())["files"]["a.csv"]
    for damage in (json.dumps({"files": {"../hers.csv": checksums}}), "[1"):
        record.write_text(damage)
        run(tmp_path / "out", {})
    assert contents(tmp_path) == {"hers.csv": "1", "out/a.csv": "1"}
