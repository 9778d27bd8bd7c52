"""Finding and reading the TOML files of a course, with one plain message for whatever is wrong."""

import re
import tomllib
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from gearmark.tabular.delimited import decode_text
from gearmark.text.messages import GearmarkError, Message, refusal
from gearmark.text.suggestions import suggestion

Model = TypeVar("Model", bound=BaseModel)

COURSE_FILE = "course.toml"
LARGEST_FILE = 20 * 2**20
_PLAIN_FAULTS = {
    "missing": "missing_key",
    "string_type": "text_due",
    "float_type": "number_due",
    "float_parsing": "number_due",
    "int_parsing": "number_due",
    "int_from_float": "whole_due",
    "finite_number": "number_due",
    "bool_type": "truth_due",
    "bool_parsing": "truth_due",
    "list_type": "list_due",
    "too_short": "empty_list",
    "dict_type": "table_due",
    "model_type": "table_due",
    "greater_than": "above",
    "greater_than_equal": "at_least",
    "less_than_equal": "at_most",
    "literal_error": "one_of",
}
# pydantic puts the alternatives of a union among the keys of a location.
_UNION_MEMBER = re.compile(r"^(str|float|int|BlockUse|Translated|\w+Spec|[\w-]+\[.*\])$")


@cache
def bundled(package: str) -> Path:
    """The folder of `rules` or `variants`, in a checkout or an installed wheel."""
    return Path(str(resources.files(f"gearmark.{package}")))


def built_in_courses() -> dict[str, Path]:
    return {file.parent.name: file for file in sorted(bundled("rules").glob(f"*/{COURSE_FILE}"))}


def find_course(name: str | Path) -> Path:
    """A built-in course by its name; else a course's file, or the folder that holds it."""
    built_in = built_in_courses()
    if isinstance(name, str) and name in built_in:
        return built_in[name]
    file = Path(name) / COURSE_FILE if Path(name).is_dir() else Path(name)
    if not file.is_file():
        raise refusal("course.not_found", name=str(name), known=list(built_in))
    return file


@cache
def file_label(file: Path) -> str:
    """A file as messages name it: a bundled one without the place where Gearmark is installed."""
    for root in (bundled("rules"), bundled("variants")):
        if file.is_relative_to(root):
            return file.relative_to(root.parent).as_posix()
    return str(file)


def fault(file: Path | str, place: str, cause: Message) -> GearmarkError:
    name = file_label(file) if isinstance(file, Path) else file
    key = "course.fault" if place else "course.file_fault"
    return refusal(key, file=name, place=place, cause=cause)


def read_course_file(file: Path) -> bytes:
    try:
        if file.stat().st_size > LARGEST_FILE:
            raise fault(file, "", Message("course.too_large", limit=LARGEST_FILE // 2**20))
        return file.read_bytes()
    except FileNotFoundError:
        raise fault(file, "", Message("course.no_file")) from None
    except (OSError, ValueError) as error:
        raise fault(file, "", Message("course.unreadable", reason=str(error))) from None


def read_toml(file: Path, newest_format: int | None = None) -> dict[str, Any]:
    text = decode_text(read_course_file(file), file_label(file))
    try:
        # No-break spaces come with text copied from a web page.
        data = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        raise fault(file, "", Message("course.not_toml", reason=str(error))) from None
    if newest_format is not None:
        version = data.get("format")
        if isinstance(version, int) and version > newest_format:
            raise fault(file, "format", Message("course.newer_format", found=version, newest=newest_format))
        if version not in range(1, newest_format + 1):
            raise fault(file, "format", Message("course.no_format", newest=newest_format))
    return data


def validate(model: type[Model], data: object, file: Path, place: str = "") -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # Of a union's alternatives, the one that got furthest is the one the writer meant.
        faults = [(_keys(found["loc"]), found) for found in error.errors()]
        first = faults[0][0]
        related = [pair for pair in faults if pair[0][: len(first)] == first or pair[0][:-1] == first[:-1]]
        keys, found = max(related, key=lambda pair: (len(pair[0]), pair[1]["type"] == "extra_forbidden"))
        limit = next(iter(found.get("ctx", {}).values()), "")
        if found["type"] == "extra_forbidden":
            cause = Message("course.unknown_key", hint=suggestion(keys[-1], _field_names(model)))
        elif found["type"] == "value_error":
            cause = Message(str(limit))
        elif found["type"] in _PLAIN_FAULTS:
            cause = Message(f"course.{_PLAIN_FAULTS[found['type']]}", limit=limit)
        else:
            cause = Message("course.invalid", reason=found["msg"])
        raise fault(file, ".".join(filter(None, [place, *keys])), cause) from None


def _keys(location: tuple[int | str, ...]) -> list[str]:
    return [
        str(key + 1) if isinstance(key, int) else key
        for key in location
        if isinstance(key, int) or not _UNION_MEMBER.match(key)
    ]


def _field_names(model: type[BaseModel]) -> set[str]:
    schema = model.model_json_schema()
    return {
        name for part in [schema, *schema.get("$defs", {}).values()] for name in part.get("properties", {})
    }
