"""The docs' examples are run, and their links followed.

`python tests/test_docs.py` writes docs/schema anew.
"""

import json
import re
import shlex
from pathlib import Path

import pytest

from gearmark.course.rules import RulesFile
from gearmark.course.schema import BlockFile, CourseFile, PartFile
from gearmark.jobs.setup import set_up

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
SCHEMAS = {"course": CourseFile, "part": PartFile, "block": BlockFile, "rules": RulesFile}


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [text for kind, text in found if kind == language]


def test_the_tutorial(tmp_path, monkeypatch):
    from support.commands import by, gearmark, read_csv

    monkeypatch.chdir(tmp_path)
    Path("beam").mkdir()
    variants, work = blocks("tutorial.md", "csv")
    Path("beam/course.toml").write_text("\n".join(blocks("tutorial.md", "toml")), "utf-8")
    Path("beam/variants.csv").write_text(variants)
    Path("work.csv").write_text(work)
    printed = "".join(
        gearmark(*shlex.split(line)[1:]).stdout for line in "".join(blocks("tutorial.md", "")).splitlines()
    )
    assert "“on_paper” holds" in printed and "valid design: 2 of 3" in printed
    assert [(row["variant"], row["problem"]) for row in read_csv(Path("results/audit.csv"))] == [
        ("3", "requirement_unmet")
    ]
    assert [row["side"] for row in read_csv(Path("results/key.csv"))] == ["80", "100", ""]
    assert by(read_csv(Path("results/grades.csv")), "student")["01"]["score"] == "100"
    faults = [
        (row["quantity"], row["verdict"])
        for row in read_csv(Path("results/findings.csv"))
        if row["verdict"] != "correct"
    ]
    assert faults == [("M_max", "wrong"), ("sigma", "carried")]


def test_the_rules_examples(tmp_path):
    loaded = []
    for text in blocks("rules.md", "toml"):
        (tmp_path / "rules.toml").write_text(text, "utf-8")
        loaded.append(set_up("helical-reducer", rules=tmp_path / "rules.toml").rules)
    assert (loaded[0].of("a_w").weight, loaded[0].of("R_C").asked, loaded[1].band(89).ects) == (5, False, "E")


@pytest.mark.parametrize("name", SCHEMAS)
def test_the_json_schemas_are_current(name):
    assert json.loads((DOCS / f"schema/{name}.json").read_text("utf-8")) == SCHEMAS[name].model_json_schema()


def test_the_reference_names_every_key():
    reference = "".join((DOCS / page).read_text("utf-8") for page in ("course-format.md", "rules.md"))
    schemas = [model.model_json_schema() for model in SCHEMAS.values()]
    keys = {
        key
        for schema in schemas
        for part in [schema, *schema["$defs"].values()]
        for key in part["properties"]
    }
    assert sorted(key for key in keys - {"about"} if not re.search(rf"\b{key}\b", reference)) == []


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *DOCS.rglob("*.md"), *(ROOT / "examples").rglob("*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 20
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


if __name__ == "__main__":
    for name, model in SCHEMAS.items():
        text = json.dumps(model.model_json_schema(), indent=1, ensure_ascii=False)
        (DOCS / f"schema/{name}.json").write_text(text + "\n", "utf-8")
