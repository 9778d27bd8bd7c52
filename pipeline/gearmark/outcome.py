"""What every job hands back. The results themselves are in the files that it wrote."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from gearmark.messages import Language, Message


@dataclass(frozen=True)
class Outcome:
    path: Path  # the page, file or folder to open first
    summary: str  # what the command prints
    problems: tuple[str, ...] = ()  # each names its file, place and cause
    complete: bool = True  # False: something was refused, and the rest was done


def in_language(messages: Iterable[Message], lang: Language) -> tuple[str, ...]:
    return tuple(dict.fromkeys(message.render(lang) for message in messages))
