"""What every job hands back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gearmark.publish.data_frames import LazyFrames, TypedColumns
from gearmark.text.messages import Language, Message

_MOST_CAUSES_SHOWN = 20


@dataclass(frozen=True)
class Outcome:
    """What a job came to.

    Attributes:
        path: The page, file or folder to open first. None where nothing was written.
        summary: What the command would print.
        problems: Refusals and warnings. Each names its file, place and cause.
        complete: False where something was refused and the rest was done.
        tables: The job's results by name, as pandas DataFrames with the columns of its CSV files: `grades`
            and `findings`, `key`, `audit` or `arithmetic`. Each is built when it is first read.

    Example:
        >>> import gearmark
        >>> outcome = gearmark.demo(None)
        >>> outcome.complete, list(outcome.tables)
        (True, ['grades', 'findings'])
    """

    path: Path | None
    summary: str
    problems: tuple[str, ...] = ()
    complete: bool = True
    # Not a field, so that `==`, `astuple` and `asdict` see just the four above.
    tables = LazyFrames({})


def with_tables(outcome: Outcome, **makers: Callable[[], TypedColumns]) -> Outcome:
    object.__setattr__(outcome, "tables", LazyFrames(makers))
    return outcome


def in_language(messages: Iterable[Message], lang: Language) -> tuple[str, ...]:
    return tuple(dict.fromkeys(message.render(lang) for message in messages))


def under_causes(causes: Sequence[Message], conclusion: Message) -> Message:
    """Why a job did nothing: a line for each of the first causes, then the conclusion."""
    for cause in reversed(causes[:_MOST_CAUSES_SHOWN]):
        conclusion = Message("jobs.two_lines", first=cause, second=conclusion)
    return conclusion
