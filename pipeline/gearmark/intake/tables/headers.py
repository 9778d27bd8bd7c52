"""Which quantity a header names: by id, symbol or title, with or without a unit."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from gearmark.course.model import Course, Step
from gearmark.intake.tables.cells import LONGEST_VALUE
from gearmark.intake.tables.roles import without_asking
from gearmark.text import units
from gearmark.text.messages import Message
from gearmark.text.spelling import fold, fold_keeping_case

_MARKUP = str.maketrans({**dict.fromkeys("_{}$\\,.:*"), "′": "'", "ё": "е", "ϕ": "φ", "∑": "Σ"})
_GREEK_NAMES = "alpha beta gamma delta epsilon eta theta lambda mu nu rho sigma tau phi psi omega"
_SPELLED_OUT = str.maketrans(dict(zip("αβγδεηθλμνρστφψω", _GREEK_NAMES.split(), strict=True)))
# Books differ in these words, whatever the course.
_SYNONYMS = {
    "колов": "окружн",
    "зубц": "зуб",
    "передавальн": "передаточн",
    "передатн": "передаточн",
    "кількість": "число",
    "количество": "число",
    "center": "centre",
}
_SYNONYM = re.compile(rf"\b(?:{'|'.join(_SYNONYMS)})")
_STEM = 5  # letters of a word that its endings leave alone
_BRACKETED = re.compile(r"(.+?)[\s,]*[(\[]([^()\[\]]+)[)\]]")
_BREAK = re.compile(r"\s*[,;:\n]\s*|\s+[-–—/]\s+|\s+")


class Heading(NamedTuple):
    step: Step
    unit: str = ""  # as typed, where it is not the step's own


def _cased(text: str) -> str:
    return fold_keeping_case(text.translate(_MARKUP))


def _folded(text: str) -> str:
    text = _SYNONYM.sub(lambda word: _SYNONYMS[word[0]], text.translate(_MARKUP).lower())
    return fold(text).translate(_SPELLED_OUT)


class Headers:
    def __init__(self, course: Course, caseless: bool = False, with_givens: bool = True) -> None:
        self.course = course
        self._caseless, self._with_givens = caseless, with_givens
        self._headings = cache(self._all_headings)

    def suited_to(self, names: Collection[str]) -> "Headers":
        """Where a table is all in capitals, or has none, its N1 may as well be n1."""
        steps = {name: heading.step for name in names if (heading := self.find(name))}
        if not ("".join(steps).isupper() or "".join(steps).islower()):
            return self
        recased = [
            name
            for name, step in steps.items()
            for own in (step.id, step.symbol)
            if _folded(name) == _folded(own) and _cased(name) not in map(_cased, (step.id, step.symbol))
        ]
        if len(set(recased)) < 2:
            return self
        caseless = Headers(self.course, caseless=True)
        with_givens = any(found.step.kind == "given" for found in map(caseless.find, steps) if found)
        return Headers(self.course, caseless=True, with_givens=with_givens)

    def find(self, header: str) -> Heading | None:
        found = self._headings(header)
        return found[0] if len(found) == 1 else None

    def why_unknown(self, header: str) -> Message:
        if found := self._headings(header):
            return Message("intake.ambiguous_header", matches=[heading.step.id for heading in found])
        names = {key: steps[0].id for _, index in self._indexes[-2:] for key, steps in index.items()}
        nearest = difflib.get_close_matches(_folded(header[:LONGEST_VALUE]), names, n=1, cutoff=0.4)
        if nearest:
            return Message("intake.nearest_header", nearest=names[nearest[0]])
        return Message("intake.no_near_header")

    def _all_headings(self, header: str) -> list[Heading]:
        text = without_asking(header).strip(" :*=")
        found = self._search(text) if 0 < len(text) <= LONGEST_VALUE else []
        if not self._with_givens:
            found = [heading for heading in found if heading.step.kind != "given"] or found
        return list(dict.fromkeys(found))

    def _search(self, header: str) -> list[Heading]:
        if steps := self._named(header):
            return [Heading(step) for step in steps]
        for name, unit in _splits(header):
            if unit.isdigit() or not (units.readings(unit) or fold(unit) in self._units):
                continue
            # The unit tells N1 from n1 when the case does not.
            levels = [self._named(name), *self._levels(name)]
            for steps in levels:
                if fitting := [step for step in steps if units.factor(unit, step.unit) is not None]:
                    return [
                        Heading(step, "" if units.factor(unit, step.unit) == 1 else unit) for step in fitting
                    ]
            if levels[0]:
                return [Heading(step, unit) for step in levels[0]]
        return []

    def _named(self, text: str) -> list[Step]:
        """By one name, or by a title and a symbol side by side."""
        if steps := next(self._levels(text), []):
            return steps
        for first, second in _splits(text):
            if firsts := [step for steps in self._levels(first) for step in steps]:
                for steps in self._levels(second):
                    if both := [step for step in steps if step in firsts]:
                        return both
        return self._loosely_named(text)

    def _loosely_named(self, text: str) -> list[Step]:
        """A shortened title with the course's symbol, or the course's title with another book's symbol."""
        title, _, symbol = " ".join(text.split()).rpartition(" ")
        title = title.rstrip(",:-–— ")
        if len(title) < _STEM - 1 or units.readings(symbol):
            return []
        if steps := next(self._levels(symbol), []):
            return [step for step in steps if _is_part_of_title(title, step)]
        titled = self._indexes[-1][1].get(_folded(title), [])
        return [step for step in titled if _is_like_symbol(symbol, step)]

    def _levels(self, text: str) -> Iterator[list[Step]]:
        """The steps that the text may name, the surest match first."""
        if text in self.course.steps and not self._caseless:
            yield [self.course.steps[text]]
        cased, folded = _cased(text), _folded(text)
        for key, index in self._indexes:
            if steps := index.get(cased if key is _cased else folded):
                yield steps

    @cached_property
    def _indexes(self) -> list[tuple[Callable[[str], str], dict[str, list[Step]]]]:
        steps = self.course.steps.values()
        ids = [(step.id, step) for step in steps]
        symbols = [(name, step) for step in steps for name in (step.symbol, *step.aliases)]
        titles = [(name, step) for step in steps for name in (step.title.en, step.title.uk, step.title.ru)]
        # Once the case is gone, an id is no surer than a symbol.
        levels = [
            (_cased, ids),
            (_cased, symbols),
            (_cased, titles),
            (_folded, ids + symbols),
            (_folded, titles),
        ]
        return [(key, _index(key, names)) for key, names in levels if key is _folded or not self._caseless]

    @cached_property
    def _units(self) -> set[str]:
        return {fold(step.unit) for step in self.course.steps.values()}


def _index(key: Callable[[str], str], names: list[tuple[str, Step]]) -> dict[str, list[Step]]:
    index: dict[str, list[Step]] = {}
    for name, step in names:
        if key(name) and step not in index.setdefault(key(name), []):
            index[key(name)].append(step)
    return index


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Every way to cut the text in two, the shortest tail first."""
    if bracketed := _BRACKETED.fullmatch(text):
        yield bracketed[1], bracketed[2]
    for gap in reversed(list(_BREAK.finditer(text))):
        if gap.start() and gap.end() < len(text):
            yield text[: gap.start()], text[gap.end() :]


def trailing_unit(title: str) -> str:
    """The unit in "Torque, N·m" or "Torque (N·m)"; "" where there is none."""
    bracketed = _BRACKETED.fullmatch(title)
    unit = (bracketed[2] if bracketed else title.rpartition(",")[2] if "," in title else "").strip()
    return unit if any(units.readings(unit)) else ""


def _stems(title: str) -> set[str]:
    return {_folded(word)[:_STEM] for word in title.split()}


def _is_part_of_title(words: str, step: Step) -> bool:
    """No word may be new: "calculated a_w" is not a_w."""
    return any(_stems(words) <= _stems(title) for title in (step.title.en, step.title.uk, step.title.ru))


def _is_like_symbol(symbol: str, step: Step) -> bool:
    """The same letter with one other index: Fa for F_x."""
    key = _cased(symbol)
    return len(key) == 2 and key.isalnum() and key[0] == step.symbol[:1]
