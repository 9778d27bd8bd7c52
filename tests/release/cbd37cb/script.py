"""A user's program, written for this release. It runs in a copy of this folder, and is never updated."""

import csv
import dataclasses
import pickle
from pathlib import Path

import gearmark
from gearmark import GearmarkError, Outcome


def column(file, name):
    with Path(file).open(encoding="utf-8-sig", newline="") as stream:
        return [row[name] for row in csv.DictReader(stream)]


assert "helical-reducer" in gearmark.courses()

copied = gearmark.copy_course(course="own-course", out="copy", lang="uk")
assert copied.path == Path("copy")
own = {"variants": "own-course/variants.csv", "settings": {"life": 12000}, "lang": "en"}
assert gearmark.check_course(course="copy", rules="rules.toml", **own).complete

counts = []
key = gearmark.key(
    "copy", "key", only=["2"], format="csv", progress=lambda *count: counts.append(count), **own
)
assert column(key.path, "variant") == ["2"] and counts[-1] == (1, 1)
assert gearmark.key(course=Path("copy"), out=Path("key"), only="1", format="all").path.name == "key.html"

assert gearmark.audit("copy", "audit", **own).path.is_file()
assert gearmark.audit(course="copy", out="audit").complete

assert gearmark.sheets("copy", "roster.csv", "given", rules="rules.toml", **own).path.is_dir()
assert gearmark.sheets(course="copy", roster="roster.csv", out="given").complete
assert column("given/roster.csv", "variant") == ["1", "2", "1"]

graded = gearmark.grade(
    "own-course",
    ["work/007.xlsx", Path("work/008.xlsx")],
    "graded",
    roster="roster.csv",
    rules="rules.toml",
    overrides="overrides.csv",
    worksheet="worksheet.csv",
    hide_answers=True,
    format="all",
    progress=None,
    **own,
)
assert column("graded/grades.csv", "score") == ["100", "70.6", "75"]
assert gearmark.grade(course="own-course", paths=Path("work").iterdir(), out="again", format="csv").complete

path, summary, problems, complete = dataclasses.astuple(graded)
assert path == Path("graded/index.html") and "Student 08" in summary and complete
assert all(isinstance(problem, str) for problem in problems)
assert graded == Outcome(path, summary, problems, complete) == pickle.loads(pickle.dumps(graded))
assert graded in {Outcome(path=path, summary=summary, problems=problems, complete=complete)}

assert gearmark.proofread(paths="note.md", out="checked", lang="uk").complete
assert column("checked/arithmetic.csv", "verdict") == ["differs"]

assert gearmark.demo(lang="uk").path == Path("gearmark-demo/index.html")

try:
    gearmark.grade("no-such-course", "work", "nothing")
except GearmarkError as error:
    assert "no-such-course" in str(error) and "no-such-course" in error.message.render("uk")
else:
    raise AssertionError("an unknown course was graded")

try:
    gearmark.key("own-course", "roster.csv/key")
except OSError as error:
    assert "roster.csv" in str(error.filename)
else:
    raise AssertionError("a folder was made inside a file")
