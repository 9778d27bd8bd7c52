"""Comparing a note's words with a course's, whatever their endings."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from gearmark.course.model import Course
from gearmark.notes import stream
from gearmark.notes.document import Note
from gearmark.notes.expression_tree import symbol_key
from gearmark.text.messages import Text

_ENDING = re.compile(r"(?:ого|ому|ої|ою|ий|ій|их|ів|ов|ом|ам|ах|ый|ых|ой|ым|им|ing|ed|s|[аеиіоуяюїєьйыe]+)$")
_WORD = re.compile(r"[^\W\d_]+")
_FILLERS = frozenset(["для", "при", "під", "под", "від", "між", "the", "for", "and"])
# What every heading of a note may say, and so tells no section from another.
_ANY_HEADING = (
    "розрахунок підбір вибір перевірочний перевірка визначення расчет подбор выбор проверочный check"
)
_SYNONYMS = {
    "ведуч": "швидк",
    "ведущ": "быстр",
    "веден": "тихох",
    "ведом": "тихох",
    "колов": "окруж",
    "cente": "centr",
}
_HALF = 0.5


@lru_cache(maxsize=8192)
def stems(text: str) -> frozenset[str]:
    """Words without their endings. A capital letter alone is a word: the support C."""
    found = set()
    for word in _WORD.findall(text.replace("′", "").replace("'", "").replace("’", "")):
        lower = word.casefold().replace("ё", "е")
        if len(word) <= 2 and word.isupper():
            found.add(symbol_key(word))
        elif len(word) > 2 and lower not in _FILLERS:
            stem = (_ENDING.sub("", lower) if len(lower) > 3 else lower)[:5]
            found.add(_SYNONYMS.get(stem, stem))
    return frozenset(found)


def title_stems(title: Text) -> list[frozenset[str]]:
    """In each language that it has."""
    return [found for found in map(stems, (title.uk, title.ru, title.en)) if found]


def share_of(title: Text, words: frozenset[str]) -> float:
    """How much of a title the words hold, in the language in which they hold most."""
    return max((len(found & words) / len(found) for found in title_stems(title)), default=0.0)


class Headed(NamedTuple):
    sections: frozenset[str]  # two where "Підбір підшипників" has "Ведений вал" under it
    in_full: bool  # a heading holds the whole of a section's title


def sections_by_heading(note: Note, course: Course) -> list[Headed]:
    """The course's sections that each paragraph stands in; none where its headings do not tell."""
    common = stems(_ANY_HEADING)
    titles = {
        section: [found - common for found in title_stems(title) if found - common]
        for section, title in course.sections.items()
    }
    known: dict[tuple[str, ...], Headed] = {}
    for paragraph in note.paragraphs:
        if paragraph.headings not in known:
            matches = [_section(stems(stream.flat(heading)), titles) for heading in paragraph.headings]
            whole = [section for section, share in matches if share == 1]
            outermost = [section for section, _ in matches if section][:1]
            known[paragraph.headings] = Headed(frozenset(whole or outermost), bool(whole))
    return [known[paragraph.headings] for paragraph in note.paragraphs]


def _section(words: frozenset[str], titles: Mapping[str, list[frozenset[str]]]) -> tuple[str, float]:
    shares = {
        section: max((len(found & words) / len(found) for found in versions), default=0.0)
        for section, versions in titles.items()
    }
    best = max(shares.values(), default=0.0)
    winners = [section for section, share in shares.items() if share == best]
    return (winners[0], best) if best >= _HALF and len(winners) == 1 else ("", 0.0)
