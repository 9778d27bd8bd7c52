"""Checking what a Python program passes to the public functions, so that a bad argument gets a message."""

import os
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from reprlib import repr as brief
from typing import TYPE_CHECKING, Any

from gearmark.text.messages import LANGUAGES, GearmarkError, Message, refusal

if TYPE_CHECKING:
    from pandas import DataFrame


class FileError(GearmarkError, OSError):
    """The system refused a path. A program may catch it as either kind of error."""

    def __str__(self) -> str:
        return str(self.message)


@contextmanager
def checked(lang: object, format: object = "all", progress: object = None) -> Iterator[None]:
    """Surrounds every job."""
    _require_one_of("lang", lang, LANGUAGES)
    _require_one_of("format", format, ("all", "csv"))
    if progress and not callable(progress):
        raise refusal("jobs.not_a_function", value=_shown(progress))
    try:
        yield
    except OSError as error:
        reason = error.strerror or str(error)
        refused = FileError(Message("jobs.system_error", file=error.filename or "", reason=reason))
        refused.errno, refused.strerror, refused.filename = error.errno, error.strerror, error.filename
        raise refused from error


def as_path(name: str, value: Any) -> Path:
    with suppress(TypeError, UnicodeError):
        if b"\0" not in os.fsencode(path := Path(value)):
            return path
    raise refusal("jobs.not_a_path", name=name, value=_shown(value))


def maybe_path(name: str, value: object) -> Path | None:
    return None if value is None else as_path(name, value)


def as_course(value: object) -> str | Path:
    """Only text may be a built-in course's name."""
    path = as_path("course", value)
    return value if isinstance(value, str) else path


def as_paths(value: object) -> list[Path]:
    return [as_path("paths", each) for each in _listed(value)]


def as_work(value: object) -> list["Path | DataFrame"]:
    return [each if _is_frame(each) else as_path("paths", each) for each in _listed(value)]


def as_ids(value: object) -> list[str]:
    return [] if value is None else list(map(str, _listed(value)))


def as_settings(value: Any) -> dict[str, Any]:
    if hasattr(value, "items") and not _is_frame(value):  # a pandas Series too
        return {str(name): setting for name, setting in value.items()}
    if _is_frame(value) or value:
        raise refusal("jobs.not_settings", value=_shown(value))
    return {}


def _listed(value: object) -> Iterable[Any]:
    is_one = isinstance(value, str | bytes) or _is_frame(value)
    return value if isinstance(value, Iterable) and not is_one else [value]


def _is_frame(value: object) -> bool:
    # Whoever has a DataFrame has imported pandas.
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def _require_one_of(name: str, value: object, known: Collection[str]) -> None:
    if not isinstance(value, str) or value not in known:
        raise refusal("jobs.not_one_of", name=name, value=_shown(value), known=known)


def _shown(value: object) -> str:
    return "DataFrame" if _is_frame(value) else brief(value)
