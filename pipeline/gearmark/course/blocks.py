"""Gathering a course's definitions from its files, with every use of a block written out."""

import ast
import keyword
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from gearmark.course import schema
from gearmark.course.toml_files import bundled, fault, file_label, read_toml, validate
from gearmark.formula.compiler import RESERVED_NAMES
from gearmark.formula.syntax import FormulaError, parse, substitute
from gearmark.text.messages import Message, Text
from gearmark.text.suggestions import suggestion

S = TypeVar("S", bound=schema.Spec)

_ID = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
# Columns of a submissions table.
_TAKEN_IDS = RESERVED_NAMES | {"student", "name", "variant", "quantity", "value"}
_KINDS = frozenset({"given", "formula", "lookup", "choice"})


@dataclass(frozen=True)
class Site:
    """Where a definition stands, and what its names mean there."""

    file: Path
    section: str = ""
    names: Mapping[str, ast.expr] = field(default_factory=dict)
    words: Mapping[str, Text] = field(default_factory=dict)
    conditions: tuple[ast.expr, ...] = ()
    uses: tuple[tuple[Path, str], ...] = ()  # the file and place of each use of a block that leads here

    def tree(self, formula: schema.FormulaText) -> ast.expr:
        return substitute(parse(formula), self.names)

    def name(self, local: str) -> str:
        return ast.unparse(self.names[local]) if local in self.names else local

    def text(self, words: schema.Words) -> Text:
        filled = schema.text_of(words)
        for name, word in self.words.items():
            slot = f"{{{name}}}"
            filled = Text(
                filled.en.replace(slot, word.en),
                filled.uk.replace(slot, word.uk),
                filled.ru.replace(slot, word.ru),
            )
        return Text(*(" ".join(part.split()) for part in (filled.en, filled.uk, filled.ru)))

    def all_conditions(self, when: schema.FormulaText | None) -> tuple[ast.expr, ...]:
        return self.conditions if when is None else (*self.conditions, self.tree(when))

    def fault(self, place: str, cause: Message) -> Exception:
        """A fault inside a block is nearly always in what the course bound, so both files are named."""
        if not self.uses:
            return fault(self.file, place, cause)
        inside = Message("course.in_block", file=file_label(self.file), place=place, cause=cause)
        return fault(*self.uses[0], inside)

    @contextmanager
    def blaming(self, place: str) -> Iterator[None]:
        try:
            yield
        except FormulaError as error:
            raise self.fault(place, error.message) from None


@dataclass(frozen=True)
class Entry(Generic[S]):
    spec: S
    site: Site
    place: str


class Gathered:
    """Every definition of a course by its final id, in the order written."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.tables: dict[str, Entry[schema.TableSpec]] = {}
        self.steps: dict[str, Entry[schema.StepSpec]] = {}
        self.checks: dict[str, Entry[schema.CheckSpec]] = {}
        self.figures: dict[str, Entry[schema.FigureSpec]] = {}
        self.mistakes: dict[str, Entry[schema.MistakeSpec]] = {}
        self.caveats: dict[str, Entry[schema.CaveatSpec]] = {}
        self.examples: dict[str, Entry[schema.ExampleSpec]] = {}
        self.words: dict[str, Text] = {}
        self.block_files: dict[Path, schema.BlockFile] = {}

    def add_part(self, part: schema.PartFile, site: Site) -> None:
        self._add_definitions(part, site)
        self._add("caveats", part.caveats, site)
        self._add("examples", part.examples, site)
        self.words.update({value: schema.text_of(words) for value, words in part.words.items()})

    def _add_definitions(self, definitions: schema.Definitions, site: Site) -> None:
        for local, spec in definitions.steps.items():
            if isinstance(spec, schema.BlockUse):
                self._use_block(spec, site, f"steps.{local}")
            else:
                self._add("steps", {local: spec}, site)
        for group in ("checks", "figures", "mistakes"):
            self._add(group, getattr(definitions, group), site)
        # A block's tables are the same in every use, and the course's own table of that name wins.
        for name, table in definitions.tables.items():
            if not site.uses and name in self.tables and self.tables[name].site.uses:
                del self.tables[name]
            if not (site.uses and name in self.tables):
                self._add("tables", {name: table}, replace(site, names={}))

    def _add(self, group: str, specs: Mapping[str, schema.Spec], site: Site) -> None:
        entries: dict[str, Entry[Any]] = getattr(self, group)
        for local, spec in specs.items():
            name, place = site.name(local), f"{group}.{local}"
            if not _ID.fullmatch(name) or keyword.iskeyword(name) or name in _TAKEN_IDS:
                raise site.fault(place, Message("course.bad_id", name=name))
            rivals: list[Mapping[str, Entry[Any]]] = (
                [self.steps, self.checks] if group in ("steps", "checks") else [entries]
            )
            for rival in rivals:
                if name in rival:
                    first = file_label(rival[name].site.file)
                    raise site.fault(place, Message("course.defined_twice", name=name, first=first))
            entries[name] = Entry(spec, site, place)

    def _use_block(self, use: schema.BlockUse, site: Site, place: str) -> None:
        file, block = self._read_block(use.block, site, place)
        if file == site.file or file in (user for user, _ in site.uses):
            raise site.fault(place, Message("course.block_uses_itself", name=use.block))
        own = self._ids_in(block, replace(site, file=file), place)
        for key, known in (("bind", block.parameters), ("rename", own), ("omit", own), ("sources", own)):
            for name in getattr(use, key):
                if name not in known:
                    cause = Message("course.not_in_block", name=name, hint=suggestion(name, known))
                    raise site.fault(f"{place}.{key}", cause)
        with site.blaming(place):
            names = {**site.names, **_bindings(use, block, site)}
            conditions = site.all_conditions(use.when)
        # An omitted step keeps its final name: the course defines that one itself.
        names.update({name: ast.Name(site.name(_renamed(name, use))) for name in own})
        words = {name: site.text(word) for name, word in {**block.words, **use.words}.items()}
        uses = (*site.uses, (site.file, place))
        inner = Site(file, use.section or site.section, names, words, conditions, uses)
        self._add_definitions(_adapted(block, use, site, place), inner)

    def _ids_in(self, block: schema.BlockFile, site: Site, place: str, depth: int = 0) -> list[str]:
        """What a block defines, the blocks that it uses included."""
        ids = [*block.checks, *block.figures, *block.mistakes]
        for local, spec in block.steps.items():
            if isinstance(spec, schema.StepSpec):
                ids.append(local)
            elif depth > len(self.block_files):
                raise site.fault(place, Message("course.block_uses_itself", name=spec.block))
            else:
                _, inner = self._read_block(spec.block, site, f"steps.{local}")
                ids += [_renamed(name, spec) for name in self._ids_in(inner, site, place, depth + 1)]
        return ids

    def _read_block(self, name: str, site: Site, place: str) -> tuple[Path, schema.BlockFile]:
        folders = (self.folder / "blocks", bundled("rules") / "blocks")
        for file in (folder / f"{name}.toml" for folder in folders):
            if file not in self.block_files and file.is_file():
                self.block_files[file] = validate(
                    schema.BlockFile, read_toml(file, schema.COURSE_FORMAT), file
                )
            if file in self.block_files:
                return file, self.block_files[file]
        known = [file.stem for folder in folders for file in folder.glob("*.toml")]
        raise site.fault(place, Message("course.unknown_block", name=name, hint=suggestion(name, known)))


def _renamed(name: str, use: schema.BlockUse) -> str:
    return use.rename.get(name, f"{use.prefix}{name}{use.suffix}")


def _bindings(use: schema.BlockUse, block: schema.BlockFile, site: Site) -> dict[str, ast.expr]:
    """A parameter is what the course binds, else its default, else the course's step of the same name."""
    bound = {}
    for name, parameter in block.parameters.items():
        default = None if isinstance(parameter, str) else parameter.default
        bound[name] = site.tree(use.bind.get(name, name if default is None else default))
    return bound


def _adapted(block: schema.BlockFile, use: schema.BlockUse, site: Site, place: str) -> schema.BlockFile:
    """The block with this use's `omit`, `sources` and `change` applied."""
    groups: dict[str, dict[str, Any]] = {
        group: {name: spec for name, spec in getattr(block, group).items() if name not in use.omit}
        for group in ("steps", "checks", "figures", "mistakes")
    }
    groups["mistakes"] = {
        name: spec for name, spec in groups["mistakes"].items() if spec.step not in use.omit
    }
    for name, spec in groups["steps"].items():
        if spec.basis == "printed":
            groups["steps"][name] = spec.model_copy(update={"basis": use.basis})
    for name in {**use.sources, **use.change}:
        specs = next((specs for specs in groups.values() if name in specs), None)
        if specs is None:
            raise site.fault(f"{place}.change", Message("course.not_in_block", name=name, hint=""))
        changes = use.change.get(name, {}) | ({"source": use.sources[name]} if name in use.sources else {})
        fields = specs[name].model_dump(by_alias=True, exclude_unset=True)
        if _KINDS & changes.keys():
            fields = {key: value for key, value in fields.items() if key not in _KINDS}
        specs[name] = validate(type(specs[name]), fields | changes, site.file, f"{place}.change.{name}")
    return block.model_copy(update=groups)
