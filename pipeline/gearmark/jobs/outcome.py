"""What every job hands back. The results themselves are in the files that it wrote."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gearmark.text.messages import Language, Message

_MOST_CAUSES_SHOWN = 20


@dataclass(frozen=True)
class Outcome:
    path: Path  # the page, file or folder to open first
    summary: str  # what the command prints
    problems: tuple[str, ...] = ()  # each names its file, place and cause
    complete: bool = True  # False: something was refused, and the rest was done


def in_language(messages: Iterable[Message], lang: Language) -> tuple[str, ...]:
    return tuple(dict.fromkeys(message.render(lang) for message in messages))


def under_causes(causes: Sequence[Message], conclusion: Message) -> Message:
    """Why a job did nothing: a line for each of the first causes, then the conclusion."""
    for cause in reversed(causes[:_MOST_CAUSES_SHOWN]):
        conclusion = Message("jobs.two_lines", first=cause, second=conclusion)
    return conclusion
