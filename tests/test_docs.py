"""The docs' examples are run, and their links followed.

`python tests/test_docs.py` writes docs/schema anew.
"""

import json
import re
import shlex
import tomllib
from pathlib import Path

import pytest

from gearmark import courses, grade
from gearmark.course.rules_schema import RulesFile
from gearmark.course.schema import BlockFile, CourseFile, PartFile
from gearmark.jobs.setup import set_up
from gearmark.marking import rulings

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
SCHEMAS = {"course": CourseFile, "part": PartFile, "block": BlockFile, "rules": RulesFile}


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [text for kind, text in found if kind == language]


@pytest.fixture
def tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("beam").mkdir()
    variants, work = blocks("tutorial.md", "csv")
    Path("beam/course.toml").write_text("\n".join(blocks("tutorial.md", "toml")), "utf-8")
    Path("beam/variants.csv").write_text(variants)
    Path("work.csv").write_text(work)


def test_the_tutorial(tutorial):
    from support.commands import by, gearmark, read_csv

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


def table_after(page, heading):
    text = (DOCS / page).read_text("utf-8")
    text = text[text.index(heading) :]
    lines = re.search(r"(^\|.*\n)+", text, re.MULTILINE)[0].splitlines()[2:]
    return [[cell.strip("` ") for cell in line.split("|")[1:-1]] for line in lines]


def test_the_walk_through_names_the_ruling_that_falls_on_each_value(tutorial, monkeypatch):
    last_tried = {}

    def traced(ruling):
        def call(value):
            last_tried[value.step.id] = ruling.__name__
            ruling(value)

        return call

    monkeypatch.setattr(rulings, "RULINGS", [*map(traced, rulings.RULINGS)])
    Path("work.csv").write_text(*blocks("marking-walkthrough.md", "csv"))
    tables = grade("beam", "work.csv").tables
    findings = tables["findings"].set_index("quantity")
    walked = table_after("marking-walkthrough.md", "## 1.")
    assert [row[4:] for row in walked] == [[last_tried[row[0]], findings.verdict[row[0]]] for row in walked]
    assert findings.cause[["R_A", "forces_balance"]].tolist() == ["digit_slip", "identity_broken"]
    assert tables["grades"].score[0] == 80

    shown = [[float(row[1]), float(row[2]), row[3]] for row in table_after("marking.md", "## An example")]
    assert shown == findings[["key", "submitted", "verdict"]].values[:5].tolist()


def test_the_python_example(capsys):
    exec(*blocks("python.md", "python"))
    assert [capsys.readouterr().out] == blocks("python.md", "")


@pytest.mark.parametrize("name", courses())
def test_a_courses_page_lists_its_sections_and_tags(name):
    items = set_up(name).course.items.values()
    page = f"courses/{name}.md"
    assert {row[0] for row in table_after(page, "| Tag for")} == {tag for item in items for tag in item.tags}
    sections = {name for row in table_after(page, "#") for name in row[0].split("`, `")}
    assert sections - {"task"} == {item.section for item in items if item.kind != "given"} - {"task"}


def test_the_layers_are_those_that_are_checked():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"][
        "contracts"
    ]
    assert ["__main__", *(row[0] for row in table_after("development.md", "A layer of"))] == contracts[0][
        "layers"
    ]


def test_the_rules_examples(tmp_path):
    loaded = []
    for text in blocks("rules.md", "toml"):
        (tmp_path / "rules.toml").write_text(text, "utf-8")
        loaded.append(set_up("helical-reducer", rules=tmp_path / "rules.toml").rules)
    assert (loaded[0].of("a_w").cost, loaded[0].of("R_C").asked, loaded[1].band(89).ects) == (15, False, "E")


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
    for page in pages:
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8")):
            headings = re.findall(
                r"^#+ (.*)", (page.parent / (file or page.name)).read_text("utf-8"), re.MULTILINE
            )
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                page
            )
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


if __name__ == "__main__":
    for name, model in SCHEMAS.items():
        text = json.dumps(model.model_json_schema(), indent=1, ensure_ascii=False)
        (DOCS / f"schema/{name}.json").write_text(text + "\n", "utf-8")
