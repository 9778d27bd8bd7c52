"""Text for people, kept apart from the language it will be shown in.

`reports/translations/AREA.toml` holds the text of every key `AREA.NAME` in both languages.
"""

import locale
import os
import sys
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, Literal

Language = Literal["en", "uk"]
LANGUAGES: tuple[Language, ...] = ("en", "uk")


@dataclass(frozen=True)
class Text:
    """A course's own words. A missing language falls back on the other."""

    en: str = ""
    uk: str = ""
    ru: str = ""  # only ever matched against column headers

    def render(self, lang: Language) -> str:
        return (self.uk or self.en) if lang == "uk" else (self.en or self.uk)

    def __bool__(self) -> bool:
        return bool(self.en or self.uk)


class Message:
    """A translation key with its arguments, which may themselves be messages, texts or lists of them."""

    __slots__ = ("args", "key")

    def __init__(self, key: str, /, **args: object) -> None:
        self.key = key
        self.args = args

    def render(self, lang: Language) -> str:
        return translate(self.key, lang, **self.args)

    def __str__(self) -> str:
        return self.render("en")

    def __repr__(self) -> str:
        return f"Message({self.key!r}, {self.args!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.args) == (other.key, other.args)

    def __hash__(self) -> int:
        return hash(self.key)


class GearmarkError(Exception):
    """A fault in the user's input that stops the job. Its text names file, place and cause.

    Attributes:
        message: The text in either language: `error.message.render("uk")`. `str(error)` is in English.

    Example:
        >>> import gearmark
        >>> try:
        ...     gearmark.demo(lang="de")
        ... except gearmark.GearmarkError as error:
        ...     print(error)
        lang='de' is not understood. Give one of: en, uk.
    """

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def refusal(key: str, /, **args: object) -> GearmarkError:
    return GearmarkError(Message(key, **args))


def translate(key: str, lang: Language, /, **args: object) -> str:
    """Fill in a key's text. An entry with plural forms is chosen by the argument `count`."""
    area, _, name = key.partition(".")
    entry = _catalogue(area)[name][lang]
    if isinstance(entry, Mapping):
        entry = entry.get(_plural_form(lang, args["count"]), entry["other"])
    return str(entry).format_map({name: _shown(value, lang) for name, value in args.items()})


def abridged(names: Sequence[str], most: int = 20) -> list[str]:
    """A list that fits in a sentence.

    >>> abridged(["a", "b", "c"], most=2)
    ['a', 'b', '…']
    """
    return [*names[:most], *["…"] * (len(names) > most)]


def system_language() -> Language:
    """Ukrainian where the system is set to it, else English."""
    names = [os.environ.get(variable, "") for variable in ("LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    else:
        names.append(locale.getlocale()[0] or "")
    return "uk" if next(filter(None, names), "").lower().startswith("uk") else "en"


def _shown(value: object, lang: Language) -> object:
    if isinstance(value, Message | Text):
        return value.render(lang)
    if isinstance(value, list | tuple):
        return ", ".join(str(_shown(item, lang)) for item in value)
    if isinstance(value, float):
        digits = f"{value:.6g}".replace("-", "−")
        return digits.replace(".", ",") if lang == "uk" else digits
    return value


@cache
def _catalogue(area: str) -> dict[str, Any]:
    source = resources.files("gearmark.reports") / "translations" / f"{area}.toml"
    return tomllib.loads(source.read_text(encoding="utf-8"))


@cache
def _plural_form(lang: Language, count: float) -> str:
    from babel import Locale

    return str(Locale(lang).plural_form(count))
