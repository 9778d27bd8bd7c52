"""Every message exists in both languages."""

import re
import tomllib
from pathlib import Path
from string import Formatter

import pytest

from gearmark.text.messages import system_language

ROOT = Path(__file__).parents[2]
AREAS = {
    file.stem: tomllib.loads(file.read_text("utf-8"))
    for file in (ROOT / "reports/translations").glob("*.toml")
}


def slots(entry):
    texts = entry.values() if isinstance(entry, dict) else [entry]
    return {name for text in texts for _, name, _, _ in Formatter().parse(text) if name} - {"count"}


@pytest.mark.parametrize("area", sorted(AREAS))
def test_both_languages_take_the_same_arguments(area):
    assert [name for name, entry in AREAS[area].items() if slots(entry["en"]) != slots(entry["uk"])] == []


def test_every_key_that_the_code_names_has_a_text():
    files = [*(ROOT / "pipeline").rglob("*.py"), *(ROOT / "reports").rglob("*.j2")]
    pattern = re.compile(rf'"({"|".join(AREAS)})\.(\w*[^\W_])"')
    named = {match for file in files for match in pattern.findall(file.read_text("utf-8"))}
    suffixes = {"csv", "html", "toml", "xlsx", "css", "zip"}
    assert len(named) > 300
    assert sorted(f"{area}.{name}" for area, name in named if name not in {*AREAS[area], *suffixes}) == []


@pytest.mark.parametrize(
    ("locale", "language"), [("uk_UA.UTF-8", "uk"), ("en_GB.UTF-8", "en"), ("de_DE", "en")]
)
def test_the_systems_language_is_the_default(monkeypatch, locale, language):
    monkeypatch.setenv("LC_ALL", locale)
    assert system_language() == language
