"""Loading a course from its files."""

import ast
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from string import Formatter
from typing import Any

from gearmark.course import schema
from gearmark.course.blocks import Entry, Gathered, Site
from gearmark.course.catalogues import build_table, find_variant_file, read_variant_table
from gearmark.course.model import (
    Caveat,
    Check,
    Course,
    Example,
    Figure,
    FigureItem,
    Mistake,
    Step,
    VariantPlan,
)
from gearmark.course.step_compiler import StepCompiler, condition, numeric
from gearmark.course.toml_files import COURSE_FILE, fault, file_label, find_course, read_toml, validate
from gearmark.formula.expression import Expression
from gearmark.formula.scope import Context
from gearmark.formula.syntax import FormulaError
from gearmark.formula.values import Value
from gearmark.text.messages import Message, Text
from gearmark.text.suggestions import suggestion

_ONLY_SECTION = "main"


def load_course(name: str | Path) -> Course:
    """A built-in course by its name, or a course from its file or folder."""
    file = find_course(name)
    spec = validate(schema.CourseFile, read_toml(file, schema.COURSE_FORMAT), file)
    title = schema.text_of(spec.title)
    sections = {name: schema.text_of(section.title) for name, section in spec.sections.items()}
    sections = sections or {_ONLY_SECTION: title}
    gathered, part_files = _gather(spec, file)
    if not gathered.steps:
        raise fault(file, "steps", Message("course.missing_key"))

    tables = {name: build_table(name, entry) for name, entry in gathered.tables.items()}
    doubts = {name: entry.spec.doubt for name, entry in gathered.tables.items() if entry.spec.is_doubted}
    compiler = StepCompiler(gathered.steps, tables, doubts)
    order = compiler.compile({name: _section(entry, sections) for name, entry in gathered.steps.items()})
    by_id = {step.id: _with_words(step, gathered.words) for step in order}
    steps = {
        name: by_id[name] for section in sections for name in gathered.steps if by_id[name].section == section
    }
    parts = _Parts(steps, sections, compiler.context)
    for result in spec.main_results:
        if result not in steps:
            cause = Message("formula.unknown_name", name=result, hint=suggestion(result, steps))
            raise fault(file, "main_results", cause)

    rules_file = file.parent / spec.rules if spec.rules else None
    variant_files = [find_variant_file(table.file, file.parent) for table in spec.variants.tables]
    table_files = [
        entry.site.file.parent / entry.spec.file for entry in gathered.tables.values() if entry.spec.file
    ]
    rules_files = [rules_file] if rules_file else []
    return Course(
        id=spec.id or (file.resolve().parent.name if file.name == COURSE_FILE else file.stem),
        title=title,
        source=schema.text_of(spec.source),
        file=file_label(file),
        sections=sections,
        steps=steps,
        order=tuple(by_id.values()),
        checks={name: parts.check(name, entry) for name, entry in gathered.checks.items()},
        required_sections=tuple(name for name, section in spec.sections.items() if section.required),
        main_results=tuple(spec.main_results),
        tables=tables,
        variants=_variant_plan(spec.variants, variant_files, steps, file),
        caveats=tuple(parts.caveat(*pair) for pair in gathered.caveats.items()),
        figures=tuple(parts.figure(*pair) for pair in gathered.figures.items()),
        mistakes=tuple(parts.mistake(*pair) for pair in gathered.mistakes.items()),
        examples=tuple(parts.example(*pair) for pair in gathered.examples.items()),
        words=gathered.words,
        rules_file=rules_file,
        files=(file, *part_files, *gathered.block_files, *table_files, *variant_files, *rules_files),
    )


def _gather(spec: schema.CourseFile, file: Path) -> tuple[Gathered, list[Path]]:
    gathered = Gathered(file.parent)
    gathered.add_part(spec, Site(file))
    parts = [(name, "") for name in spec.include]
    parts += [(section.file, name) for name, section in spec.sections.items() if section.file]
    for name, section in parts:
        part = file.parent / name
        gathered.add_part(validate(schema.PartFile, read_toml(part), part), Site(part, section))
    return gathered, [file.parent / name for name, _ in parts]


def _section(entry: Entry[Any], sections: Mapping[str, Text]) -> str:
    name: str = entry.spec.section or entry.site.section or next(iter(sections))
    if name not in sections:
        raise entry.site.fault(
            entry.place, Message("course.unknown_section", name=name, known=list(sections))
        )
    return name


def _with_words(step: Step, words: Mapping[str, Text]) -> Step:
    """What pages call a text value is also understood when typed."""
    said = {
        spelling: value
        for value in step.spellings.values()
        if value in words
        for spelling in (words[value].en, words[value].uk, words[value].ru)
        if spelling
    }
    return replace(step, spellings={**said, **step.spellings}) if said else step


def _variant_plan(
    spec: schema.VariantsSpec, files: list[Path], steps: Mapping[str, Step], course_file: Path
) -> VariantPlan:
    givens = [name for name, step in steps.items() if step.kind == "given"]
    keys = [key for table in spec.tables for key in [*table.keys, table.across] if key] or ["variant"]
    for setting in spec.id_when:
        if setting not in givens:
            raise fault(
                course_file,
                "variants.id_when",
                Message("formula.unknown_name", name=setting, hint=suggestion(setting, givens)),
            )
    for pattern in [spec.id, *(pattern for cases in spec.id_when.values() for pattern in cases.values())]:
        try:
            slots = [
                (name, form, mark) for _, name, form, mark in Formatter().parse(pattern) if name is not None
            ]
        except ValueError:
            slots = []
        if {name for name, _, _ in slots} != set(keys) or any(form or mark for _, form, mark in slots):
            raise fault(
                course_file, "variants.id", Message("course.bad_pattern", keys=list(dict.fromkeys(keys)))
            )
    tables = tuple(
        read_variant_table(file, givens, _keys_of(table), table.across)
        for table, file in zip(spec.tables, files, strict=True)
    )
    return VariantPlan(tables, spec.id, spec.id_when, spec.record_book_digits)


def _keys_of(table: schema.VariantTableSpec) -> list[str]:
    return table.keys if table.across in (None, *table.keys) else [*table.keys, str(table.across)]


class _Parts:
    """Compiles what refers to steps, once the steps are known."""

    def __init__(self, steps: Mapping[str, Step], sections: Mapping[str, Text], context: Context) -> None:
        self.steps = steps
        self.sections = sections
        self.context = context

    def check(self, name: str, entry: Entry[schema.CheckSpec]) -> Check:
        spec, site = entry.spec, entry.site
        with site.blaming(entry.place):
            holds = numeric(
                site.tree(str(spec.identity if spec.require is None else spec.require)), self.context
            )
            adjust = tuple(self._step(site.name(choice)).id for choice in spec.adjust)
            for choice in adjust:
                if self.steps[choice].kind != "choice":
                    raise FormulaError("course.not_a_choice", name=choice)
            return Check(
                id=name,
                kind="identity" if spec.require is None else "requirement",
                title=site.text(spec.title) or Text(name, name),
                section=_section(entry, self.sections),
                holds=holds,
                sides=self._sides(holds.tree) if spec.require is None else None,
                adjust=adjust,
                file=file_label(site.file),
                source=spec.source,
                tags=frozenset(spec.tags),
                when=condition(site, spec.when, self.context),
                doubted=self._supplied_limits(name, spec, holds),
            )

    def _supplied_limits(self, name: str, spec: schema.CheckSpec, holds: Expression) -> frozenset[str]:
        """A student writes their own value for a recalled step, but never for a given or a helper."""
        unwritten = [self.steps[read] for read in holds.names if not self.steps[read].ask]
        found = {source for step in unwritten for source in step.doubted}
        return frozenset(found | {name} if spec.basis in ("recalled", "sourced") else found)

    def caveat(self, name: str, entry: Entry[schema.CaveatSpec]) -> Caveat:
        with entry.site.blaming(entry.place):
            when = numeric(entry.site.tree(entry.spec.when), self.context)
        return Caveat(name, when, entry.site.text(entry.spec.text))

    def figure(self, name: str, entry: Entry[schema.FigureSpec]) -> Figure:
        spec, site = entry.spec, entry.site
        with site.blaming(entry.place):
            items = tuple(
                FigureItem(
                    type=item.type,
                    label=site.text(item.label),
                    group=item.group,
                    values={
                        key: Expression(site.tree(text), self.context)
                        for key, text in (item.model_extra or {}).items()
                    },
                    when=None if item.when is None else numeric(site.tree(item.when), self.context),
                )
                for item in spec.items
            )
            when = condition(site, spec.when, self.context)
        section = _section(entry, self.sections)
        return Figure(name, spec.kind, site.text(spec.title), section, items, file_label(site.file), when)

    def mistake(self, name: str, entry: Entry[schema.MistakeSpec]) -> Mistake:
        spec, site = entry.spec, entry.site
        with site.blaming(entry.place):
            step = self._step(site.name(spec.step))
            expression = Expression(site.tree(spec.formula), self.context)
        return Mistake(name, step.id, expression, spec.cause or name, site.text(spec.text))

    def example(self, name: str, entry: Entry[schema.ExampleSpec]) -> Example:
        spec = entry.spec
        with entry.site.blaming(entry.place):
            givens, values = self._typed(spec.givens), self._typed(spec.values)
        return Example(name, entry.site.text(spec.title), spec.variant, givens, values, tuple(spec.wrong))

    def _typed(self, values: Mapping[str, Value]) -> dict[str, Value]:
        typed: dict[str, Value] = {}
        for name, value in values.items():
            step = self._step(name)
            if step.is_text:
                text = value if isinstance(value, str) else f"{value:g}"
                typed[name] = step.spellings.get(text, text)
            elif isinstance(value, str):
                raise FormulaError("formula.text_as_number", text=f"{name} = {value!r}")
            else:
                typed[name] = value
        return typed

    def _sides(self, tree: ast.expr) -> tuple[Expression, Expression]:
        match tree:
            case ast.Compare(left=left, ops=[ast.Eq()], comparators=[right]):
                return numeric(left, self.context), numeric(right, self.context)
        raise FormulaError("course.not_an_equation")

    def _step(self, name: str) -> Step:
        if name not in self.steps:
            raise FormulaError("formula.unknown_name", name=name, hint=suggestion(name, self.steps))
        return self.steps[name]
