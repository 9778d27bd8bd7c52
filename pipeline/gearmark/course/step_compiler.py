"""Compiling a course's steps: their methods, their types and the order they are solved in."""

import ast
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

import numpy as np

from gearmark.course import schema
from gearmark.course.blocks import Entry, Site
from gearmark.course.catalogues import list_table
from gearmark.course.model import (
    Formula,
    Given,
    Interpolation,
    Method,
    Misprint,
    Options,
    Range,
    Step,
    StepKind,
    Table,
)
from gearmark.course.toml_files import file_label
from gearmark.formula.expression import Expression
from gearmark.formula.scope import Context
from gearmark.formula.syntax import FormulaError
from gearmark.formula.values import Value, decode
from gearmark.text.messages import Message, Text
from gearmark.text.suggestions import suggestion

Origin = tuple[Table, str]


def condition(site: Site, when: schema.FormulaText | None, context: Context) -> Expression | None:
    """`when`, together with the conditions of the blocks around it."""
    parts = list(site.all_conditions(when))
    if not parts:
        return None
    return numeric(parts[0] if len(parts) == 1 else ast.BoolOp(ast.And(), parts), context)


def numeric(tree: ast.expr, context: Context) -> Expression:
    expression = Expression(tree, context)
    if expression.is_text:
        raise FormulaError("formula.text_as_number", text=str(expression))
    return expression


class StepCompiler:
    def __init__(
        self,
        entries: Mapping[str, Entry[schema.StepSpec]],
        tables: Mapping[str, Table],
        doubts: Mapping[str, float],
    ) -> None:
        """`doubts`: for each table with a doubt, how far it may be off."""
        self.entries = entries
        self.tables = tables
        self.doubts = doubts
        self.is_text = dict.fromkeys(entries, False)
        self.origins: dict[str, Origin] = {}
        self.context = Context(self.is_text, tables, self.origins)

    def compile(self, sections: Mapping[str, str]) -> tuple[Step, ...]:
        """Every step, each after its inputs, since a formula's type follows from theirs."""
        reads = {}
        for name, entry in self.entries.items():
            with entry.site.blaming(entry.place):
                reads[name] = self._names_read(entry)
        steps = []
        for name in self._in_order(reads):
            entry = self.entries[name]
            with entry.site.blaming(entry.place):
                steps.append(self._step(name, entry, sections[name]))
        return tuple(steps)

    def _names_read(self, entry: Entry[schema.StepSpec]) -> list[str]:
        spec, site = entry.spec, entry.site
        formulas = [spec.formula, *_other_readings(spec)]
        for part in (spec.given, spec.lookup, spec.choice):
            formulas += [getattr(part, key, None) for key in ("min", "max", "where", "prefer", "at", "ample")]
            if not self._default_is_plain_text(part, site):
                formulas.append(getattr(part, "default", None))
        trees = [*site.all_conditions(spec.when), *(site.tree(text) for text in formulas if text is not None)]
        nodes = [node for tree in trees for node in ast.walk(tree)]
        called = {id(node.func) for node in nodes if isinstance(node, ast.Call)}
        names = [node.id for node in nodes if isinstance(node, ast.Name) and id(node) not in called]
        return [name for name in names if name in self.entries]

    def _in_order(self, reads: Mapping[str, list[str]]) -> list[str]:
        """The order written, except that an input comes before whatever reads it."""
        try:
            TopologicalSorter(reads).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            entry = self.entries[cycle[0]]
            raise entry.site.fault(entry.place, Message("course.cycle", path=" → ".join(cycle))) from None
        ordered: dict[str, None] = {}
        pending = list(reads)[::-1]
        while pending:
            waiting = [name for name in reads[pending[-1]] if name not in ordered]
            if waiting:
                pending += reversed(waiting)
            else:
                ordered[pending.pop()] = None
        return list(ordered)

    def _step(self, name: str, entry: Entry[schema.StepSpec], section: str) -> Step:
        spec, site = entry.spec, entry.site
        kind, method, origin = self._method(spec, site)
        is_text = origin[1] in origin[0].text_columns if origin else False
        if isinstance(method, Formula):
            is_text = method.expression.is_text
        also = tuple(Expression(site.tree(text), self.context) for text in _other_readings(spec))
        default = getattr(method, "default", None)
        for other in filter(None, [*also, default]):
            if other.is_text != is_text:
                raise FormulaError("formula.text_with_number", text=str(other))
        self.is_text[name] = is_text
        if origin:
            self.origins[name] = origin

        expressions = [part for part in vars(method).values() if isinstance(part, Expression)] + list(also)
        read = [table for expression in expressions for table in expression.tables]
        if isinstance(method, Options | Interpolation):
            read.append(method.table.id)
        doubts = {table: self.doubts[table] for table in read if table in self.doubts}
        is_recalled = any(self.tables[table].basis == "recalled" for table in doubts)
        if spec.is_doubted:
            doubts[name] = spec.doubt
        if kind == "choice" and is_text and spec.ask and origin and origin[0].basis == "sourced":
            doubts.setdefault(origin[0].id, 0.0)  # another catalogue has other names
        misprint = spec.misprint
        return Step(
            id=name,
            kind=kind,
            method=method,
            title=site.text(spec.title) or Text(name, name),
            symbol=site.text(spec.symbol).en if "symbol" in spec.model_fields_set else name,
            unit=spec.unit,
            section=section,
            inputs=tuple(dict.fromkeys(read for expression in expressions for read in expression.names)),
            file=file_label(site.file),
            source=spec.source,
            note=site.text(spec.note),
            basis="recalled" if is_recalled else spec.basis,
            doubt=max(doubts.values(), default=0.0),
            doubted=frozenset(doubts),
            aliases=tuple(site.text(alias).en for alias in spec.aliases),
            tags=frozenset(spec.tags),
            also=also,
            misprint=Misprint(site.text(misprint.text), len(misprint.formulas)) if misprint else None,
            when=condition(site, spec.when, self.context),
            ask=spec.ask and kind != "given",
            optional=spec.optional,
            signed=spec.signed,
            critical=spec.critical,
            is_text=is_text,
            spellings=self._spellings(origin, expressions) if is_text else {},
            table=origin[0] if origin and origin[0].id else None,
        )

    def _method(self, spec: schema.StepSpec, site: Site) -> tuple[StepKind, Method, Origin | None]:
        if spec.given is not None:
            given = schema.GivenSpec.model_validate({}) if spec.given is True else spec.given
            origin = None if given.origin is None else self._origin(given.origin, site)
            default, values = self._default(given, site), _members(origin) if origin else ()
            return "given", Given(default, values, given.min, given.max, given.per_student), origin
        if spec.lookup is not None:
            return self._lookup(spec.lookup, site)
        if spec.choice is not None:
            return self._choice(spec.choice, site)
        assert spec.formula is not None
        return "formula", Formula(Expression(site.tree(spec.formula), self.context)), None

    def _lookup(self, lookup: schema.LookupSpec, site: Site) -> tuple[StepKind, Method, Origin | None]:
        table, column = origin = self._origin(lookup.origin, site)
        where = self._number(lookup.where, site, table)
        at = self._number(lookup.at, site)
        if at is None or lookup.along is None:
            prefer = self._number(lookup.prefer, site, table)
            return "lookup", Options(table, column, None, None, where, prefer, None), origin
        columns = (column, *lookup.other_columns)
        for name in (*columns, lookup.along):
            numeric(ast.Attribute(ast.Name("row"), name), self.context.over_rows(table))
        method = Interpolation(table, columns, lookup.along, at, where, lookup.reading, lookup.beyond)
        return "lookup", method, None

    def _choice(self, choice: schema.ChoiceSpec, site: Site) -> tuple[StepKind, Method, Origin | None]:
        minimum, maximum = self._number(choice.min, site), self._number(choice.max, site)
        default, ample = self._default(choice, site), self._number(choice.ample, site)
        if choice.origin is None:
            assert minimum is not None and maximum is not None
            return "choice", Range(minimum, maximum, choice.step, default, ample), None
        table, column = origin = self._origin(choice.origin, site)
        where, prefer = self._number(choice.where, site, table), self._number(choice.prefer, site, table)
        return "choice", Options(table, column, minimum, maximum, where, prefer, default, ample), origin

    def _number(
        self, text: schema.FormulaText | None, site: Site, rows: Table | None = None
    ) -> Expression | None:
        context = self.context if rows is None else self.context.over_rows(rows)
        return None if text is None else numeric(site.tree(text), context)

    def _default(self, part: schema.GivenSpec | schema.ChoiceSpec, site: Site) -> Expression | None:
        if part.default is None:
            return None
        plain = self._default_is_plain_text(part, site)
        return Expression(ast.Constant(part.default) if plain else site.tree(part.default), self.context)

    def _default_is_plain_text(self, part: object, site: Site) -> bool:
        """`default = "student"` needs no second pair of quotes where that is one of the values."""
        if not isinstance(part, schema.GivenSpec | schema.ChoiceSpec) or part.origin is None:
            return False
        return isinstance(part.default, str) and part.default in _members(self._origin(part.origin, site))

    def _origin(self, origin: str | list[Value], site: Site) -> Origin:
        if isinstance(origin, list):
            if not origin:
                raise FormulaError("course.empty_list")
            table, column = list_table(origin), ""
        else:
            local, dot, column = origin.partition(".")
            name, _, column = f"{site.name(local)}{dot}{column}".partition(".")
            if name not in self.tables:
                hint = suggestion(name, self.tables)
                raise FormulaError("course.unknown_table", name=name, hint=hint)
            table = self.tables[name]
        column = column or next(iter(table.columns))
        if column not in table.columns:
            known = list(table.columns)
            raise FormulaError("formula.unknown_column", table=table.id, column=column, known=known)
        return table, column

    def _spellings(self, origin: Origin | None, expressions: list[Expression]) -> dict[str, str]:
        """A text step's values: its column's; or, for a formula, every text that it could come to."""
        origins = [origin] if origin else []
        values: list[Value] = []
        for expression in [] if origin else expressions:
            origins += [self.origins[name] for name in expression.names if name in self.origins]
            for node in ast.walk(expression.tree):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    values.append(node.value)
                elif isinstance(node, ast.Attribute) and ast.unparse(node.value) in self.origins:
                    origins.append((self.origins[ast.unparse(node.value)][0], node.attr))
        values += [value for found in origins for value in _members(found)]
        spellings = {value: value for value in values if isinstance(value, str)}
        aliases = {alias: cell for table, _ in origins for alias, cell in table.aliases.items()}
        return {alias: cell for alias, cell in aliases.items() if cell in spellings} | spellings


def _other_readings(spec: schema.StepSpec) -> list[schema.FormulaText]:
    return [*spec.also, *spec.misprint.formulas] if spec.misprint else spec.also


def _members(origin: Origin) -> tuple[Value, ...]:
    table, column = origin
    cells = table.columns[column]
    found = (decode(cell, column in table.text_columns) for cell in cells[np.isfinite(cells)].tolist())
    return tuple(dict.fromkeys(value for value in found if value is not None))
