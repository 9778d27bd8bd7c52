"""How a step is worked out for one set of values, as a textbook would show it."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise

from markupsafe import Markup

from gearmark.course.model import Check, Course, Formula, Interpolation, Options, Range, Step, Table
from gearmark.engine.explain import permitted_values, rows_taken
from gearmark.formula.expression import Expression
from gearmark.formula.library import functions
from gearmark.formula.values import Value, decode
from gearmark.publish.typeset import notation
from gearmark.publish.typeset.boxes import Binding, Box, after, joined, line, operator
from gearmark.publish.typeset.cases import Cases, Choices
from gearmark.publish.typeset.formulas import RELATIONS, Typesetter
from gearmark.text.messages import Language, translate

Numbers = Mapping[str, float]
_ROUNDINGS = ("ceil", "floor", "round", "up", "down", "nearest")
_MOST_LISTED = 8
_MOST_FACTS = 3


@dataclass(frozen=True)
class TableColumn:
    heading: Markup
    cells: tuple[str, ...]
    is_read: bool = field(compare=False)


@dataclass(frozen=True)
class Rows:
    """The rows of a table that a value comes from."""

    table: Table
    columns: tuple[TableColumn, ...]


@dataclass
class WorkedStep:
    lines: list[tuple[str, Markup]] = field(default_factory=list)  # a word or two, then the formula
    remark: str = ""
    permitted: str = ""
    rows: Rows | None = None


class StepTypesetter:
    """Typesets the steps of one course, and remembers all that does not depend on the values."""

    def __init__(self, course: Course, lang: Language) -> None:
        self._course = course
        self._lang = lang
        self._type = Typesetter(course, lang)
        self._cases_of = cache(Cases)
        self._symbolic = cache(self._type.formula)

    def of(self, item: Step | Check, values: Numbers) -> WorkedStep:
        if isinstance(item, Check):
            return self._check(item, values)
        match item.method:
            case Formula(expression=expression):
                return self._formula(item, expression, values)
            case Range() | Options() as choice:
                return self._choice(item, choice, values)
            case Interpolation() as reading:
                at = self._chain(reading.at, values, self._unit_of(reading.at.tree))
                lines = [(self._say("read_at"), at), *self._picked_by(reading.where, values)]
                rows = self._rows(item, reading.table, reading.columns[0], values)
                return WorkedStep(lines, permitted=self._permitted(item, values), rows=rows)
        return WorkedStep()

    def quantity(self, step: Step, values: Numbers) -> str:
        return notation.quantity(self._course, step, decode(values[step.id], step.is_text), self._lang)

    def _formula(self, step: Step, expression: Expression, values: Numbers) -> WorkedStep:
        cases = self._cases_of(expression)
        tree, choices = cases.taken(values)
        chain = self._chain(expression, values, step.unit, self._type.step(step))
        working = WorkedStep([*self._because(cases, choices, values), ("", chain)])
        match tree:
            case ast.Attribute(value=ast.Name(id=owner)):
                working.remark = self._say("from_row", row=self.quantity(self._course.steps[owner], values))
            case ast.Call(func=ast.Name(id=rounding)) if rounding in _ROUNDINGS:
                working.remark = self._say(f"rounded_{rounding}")
        return working

    def _choice(self, step: Step, choice: Range | Options, values: Numbers) -> WorkedStep:
        working = WorkedStep(permitted=self._permitted(step, values))
        for label, limit in (("at_least", choice.minimum), ("at_most", choice.maximum)):
            # A constant would only repeat what is permitted, and a search would say nothing.
            if limit is not None and limit.names and not _is_search(limit.tree):
                working.lines.append((self._say(label), self._chain(limit, values, step.unit)))
        if isinstance(choice, Options):
            working.lines += self._picked_by(choice.where, values)
            working.rows = self._rows(step, choice.table, choice.column, values)
        return working

    def _check(self, check: Check, values: Numbers) -> WorkedStep:
        if check.sides:
            labels = (self._say("one_side"), self._say("other_side"))
            return WorkedStep(
                [
                    (label, self._chain(side, values, ""))
                    for label, side in zip(labels, check.sides, strict=True)
                ]
            )
        cases = self._cases_of(check.holds)
        tree, _ = cases.taken(values)
        facts = [self._fact(cases, fact, values) for fact in cases.facts(tree, values)]
        if facts and cases.value(tree, values):
            return WorkedStep([("", fact) for fact in facts])
        required = (self._say("required"), line([self._symbolic(tree)]))
        return WorkedStep([required, *((self._say("in_fact"), fact) for fact in facts)])

    def _permitted(self, step: Step, values: Numbers) -> str:
        """What a choice or a table reading may be: "0.25…0.4", or "80, 100, 125 mm"."""
        stretches = permitted_values(step, values)
        if not stretches:
            return self._say("nothing_permitted")
        if step.is_text and isinstance(step.method, Options):  # codes have no order, and the catalogue has
            listed = step.method.cells.tolist()
            stretches.sort(key=lambda stretch: listed.index(stretch[0]))
        shown = [
            "…".join(dict.fromkeys(self._text(decode(end, step.is_text)) for end in stretch))
            for stretch in stretches[: _MOST_LISTED - 1] + stretches[_MOST_LISTED - 1 :][-1:]
        ]
        if len(stretches) > _MOST_LISTED:
            shown[-1] = f"… {shown[-1]}"
        text = ("; " if self._lang == "uk" else ", ").join(shown) + notation.unit_suffix(
            step.unit, self._lang
        )
        if step.stride and stretches[0][0] < stretches[0][1]:
            return self._say("whole" if step.stride == 1 else "multiples", range=text, step=step.stride)
        return text

    def _picked_by(self, condition: Expression | None, values: Numbers) -> list[tuple[str, Markup]]:
        """A condition on rows reads like a program. What a person looks the row up by says it better."""
        names = condition.names if condition else ()
        facts = Markup("; ").join(self._statement(name, values) for name in names)
        return [(self._say("picked_by"), Markup("<p>{}</p>").format(facts))] if names else []

    def _because(self, cases: Cases, choices: Choices, values: Numbers) -> list[tuple[str, Markup]]:
        tests = [
            test for test, outcome in choices if outcome != "passed_over" and not self._tells_scheme(test)
        ]
        facts = dict.fromkeys(
            self._fact(cases, fact, values) for test in tests for fact in cases.facts(test, values)
        )
        return [(self._say("since"), fact) for fact in list(facts)[-_MOST_FACTS:]]

    def _tells_scheme(self, test: ast.expr) -> bool:
        """That the drive has a chain is said once among the givens, and need not be said at every step."""
        steps = (self._course.steps.get(node.id) for node in ast.walk(test) if isinstance(node, ast.Name))
        return all(step.kind == "given" and step.is_text for step in steps if step)

    def _fact(self, cases: Cases, fact: ast.Compare, values: Numbers) -> Markup:
        """Each side of a comparison with its value: a = 3 > b = 2."""
        match fact:
            case ast.Compare(
                left=ast.Name(id=name),
                ops=[ast.Eq() | ast.NotEq() | ast.In() | ast.NotIn()],
                comparators=[ast.Constant() | ast.List() | ast.Attribute()],
            ) if name in self._course.steps:
                return Markup("<p>{}</p>").format(self._statement(name, values))

        def side(node: ast.expr) -> Box:
            if isinstance(node, ast.Constant):
                return self._symbolic(node)
            value = self._type.value(cases.value(node, values), self._unit_of(node))
            return joined(self._symbolic(node), operator("="), value, Binding.RELATION)

        terms = [side(fact.left)]
        for relation, node in zip(fact.ops, fact.comparators, strict=True):
            other = self._symbolic(node) if isinstance(relation, ast.In | ast.NotIn) else side(node)
            terms.append(after(RELATIONS[type(relation)], other))
        return line(terms)

    def _chain(self, expression: Expression, values: Numbers, unit: str, name: Box | None = None) -> Markup:
        """In symbols, in numbers, and the result. A form that would only repeat the next is left out."""
        cases = self._cases_of(expression)
        tree, _ = cases.taken(values)
        result = exact = cases.value(expression.tree, values)
        if isinstance(tree, ast.Call) and isinstance(tree.func, ast.Name) and tree.func.id in _ROUNDINGS:
            tree = tree.args[0]
            exact = cases.value(tree, values)

        def lookup(node: ast.Name | ast.Attribute) -> Value | None:
            if isinstance(node, ast.Name):
                return decode(values[node.id], self._course.steps[node.id].is_text)
            return cases.value(node, values)

        only_result = _is_search(tree) or (name and isinstance(tree, ast.Attribute))
        forms = [] if only_result else [self._symbolic(tree)]
        if not only_result and not isinstance(tree, ast.Name):
            forms.append(self._type.formula(tree, lookup))
        forms.append(self._type.value(exact))
        kept = [form for form, following in pairwise(forms) if form.xml != following.xml]
        is_rounded = forms[-1] != self._type.value(result)
        first, *rest = [
            *([name] if name else []),
            *kept,
            forms[-1] if is_rounded else self._type.value(result, unit),
        ]
        rounded = [after("→", self._type.value(result, unit))] if is_rounded else []
        return line([first, *(after("=", form) for form in rest), *rounded])

    def _rows(self, step: Step, table: Table, read: str, values: Numbers) -> Rows | None:
        # Where many rows hold the value and no condition tells them apart, any one of them would mislead.
        is_vague = (
            isinstance(step.method, Options)
            and not step.method.where
            and (table.columns[read] == values[step.id]).sum() > 1
        )
        indices = [] if is_vague or len(table.columns) == 1 else rows_taken(step, values)
        columns = (
            TableColumn(
                notation.subscripted(
                    table.headings[name].render(self._lang) if name in table.headings else name
                ),
                tuple(
                    self._text(decode(cell, name in table.text_columns)) for cell in cells[indices].tolist()
                ),
                is_read=name == read,
            )
            for name, cells in table.columns.items()
        )
        return Rows(table, tuple(columns)) if indices else None

    def _statement(self, name: str, values: Numbers) -> Markup:
        step = self._course.steps[name]
        value = self.quantity(step, values)
        if step.symbol:
            return Markup("{}\u00a0= {}").format(notation.symbol_html(step.symbol), value)
        return Markup("{}: {}").format(step.title.render(self._lang), value)

    def _unit_of(self, node: ast.expr) -> str:
        return self._course.steps[node.id].unit if isinstance(node, ast.Name) and node.id != "pi" else ""

    def _text(self, value: Value | None) -> str:
        return notation.value_text(self._course, value, self._lang)

    def _say(self, name: str, **args: object) -> str:
        return translate(f"math.{name}", self._lang, **args)


@lru_cache(maxsize=4096)
def _is_search(tree: ast.expr) -> bool:
    called = (node.func for node in ast.walk(tree) if isinstance(node, ast.Call))
    return any(isinstance(name, ast.Name) and not functions()[name.id].shown for name in called)
