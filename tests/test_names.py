"""One name means one thing."""

import ast
from collections import Counter
from pathlib import Path

FILES = list((Path(__file__).parents[1] / "pipeline/gearmark").rglob("*.py"))


def repeated(names):
    counts = Counter(names)
    assert len(counts) > 100
    return sorted(name for name, count in counts.items() if count > 1)


def types_in(file):
    """Its public classes and type aliases."""
    for node in ast.parse(file.read_text("utf-8")).body:
        match node:
            case ast.ClassDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
                if name[0].isupper() and not name.isupper():
                    yield name


def test_no_two_modules_share_a_name():
    assert repeated(file.parent.name if file.stem == "__init__" else file.stem for file in FILES) == []


def test_no_two_types_share_a_name():
    assert repeated(name for file in FILES for name in types_in(file)) == []
