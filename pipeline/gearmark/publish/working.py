"""How a step is worked out for one set of values, as a textbook would show it."""

import ast
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from gearmark.course.model import Check, Course, Formula, Interpolation, Options, Range, Step, Table
from gearmark.engine.explain import permitted_values, rows_taken
from gearmark.formula.expression import Expression
from gearmark.formula.values import Value, decode
from gearmark.messages import Language, translate
from gearmark.publish import notation
from gearmark.publish.branches import Branches, Choices
from gearmark.publish.mathml import RELATIONS, Binding, Box, Typesetter, joined, line, operator, row, words

Values = Mapping[str, float]
_ROUNDINGS = ("ceil", "floor", "round", "up", "down", "nearest")
_MOST_LISTED = 8
_MOST_FACTS = 3


@dataclass(frozen=True)
class Rows:
    """Some rows of a table, ready to show."""

    table: Table
    headings: list[Markup]
    cells: list[list[str]]


@dataclass
class Working:
    lines: list[tuple[str, Markup]] = field(default_factory=list)  # a word or two, then the formula
    remark: str = ""
    permitted: str = ""
    rows: Rows | None = None


class Workings:
    """Typesets the steps of one course, and remembers all that does not depend on the values."""

    def __init__(self, course: Course, lang: Language) -> None:
        self.course = course
        self.lang = lang
        self._type = Typesetter(course, lang)
        self._branches: dict[Expression, Branches] = {}
        self._in_symbols: dict[ast.expr, Box] = {}

    def of(self, item: Step | Check, values: Values) -> Working:
        if isinstance(item, Check):
            return self._check(item, values)
        match item.method:
            case Formula(expression=expression):
                return self._formula(item, expression, values)
            case Range() | Options() as choice:
                return self._choice(item, choice, values)
            case Interpolation() as reading:
                at = self._equal(self._steps_to_value(reading.at, values, self._unit_of(reading.at.tree)))
                lines = [(self._say("read_at"), line(at))]
                return Working(
                    lines, "", self.permitted(item, values), self._rows(item, reading.table, values)
                )
        return Working()

    def permitted(self, step: Step, values: Values) -> str:
        """What a choice or a table reading may be: "0.25…0.4", or "80, 100, 125 mm"."""
        stretches = permitted_values(step, values)
        if not stretches:
            return self._say("nothing_permitted")
        if step.is_text and isinstance(step.method, Options):  # codes have no order, and the catalogue has
            listed = step.method.table.columns[step.method.column].tolist()
            stretches.sort(key=lambda stretch: listed.index(stretch[0]))
        shown = [
            "…".join(dict.fromkeys(self._text(decode(end, step.is_text)) for end in stretch))
            for stretch in stretches[: _MOST_LISTED - 1] + stretches[_MOST_LISTED - 1 :][-1:]
        ]
        if len(stretches) > _MOST_LISTED:
            shown[-1] = f"… {shown[-1]}"
        return ("; " if self.lang == "uk" else ", ").join(shown) + notation.unit_suffix(step.unit, self.lang)

    def _formula(self, step: Step, expression: Expression, values: Values) -> Working:
        branches = self._branches_of(expression)
        tree, choices = branches.taken(values)
        result = branches.value(expression.tree, values)
        working, name = Working(), self._type.step(step)
        match tree:
            case ast.Attribute(value=ast.Name(id=owner)):
                source = self.course.steps[owner]
                chosen = notation.quantity(
                    self.course, source, decode(values[owner], source.is_text), self.lang
                )
                working.remark = self._say("from_row", title=source.table and source.table.title, row=chosen)
                terms = self._equal([name, self._type.value(result, step.unit)])
            case ast.Call(func=ast.Name(id=rounding), args=[inner, *_]) if rounding in _ROUNDINGS:
                exact = self._type.value(branches.value(inner, values))
                taken = row([operator("→", 1.6), self._type.value(result, step.unit)])
                terms = [*self._equal([name, *self._forms(branches, inner, values, exact)]), taken]
                working.remark = self._say(f"rounded_{rounding}")
            case _:
                forms = self._forms(branches, tree, values, self._type.value(result))
                terms = self._equal([name, *forms[:-1], self._type.value(result, step.unit)])
        working.lines = [*self._because(branches, choices, values), ("", line(terms))]
        return working

    def _choice(self, step: Step, choice: Range | Options, values: Values) -> Working:
        working = Working(permitted=self.permitted(step, values))
        for label, limit in (("at_least", choice.minimum), ("at_most", choice.maximum)):
            # Constant limits of a range would only repeat what is permitted.
            if limit is not None and (limit.names or isinstance(choice, Options)):
                working.lines.append(
                    (self._say(label), line(self._equal(self._steps_to_value(limit, values, step.unit))))
                )
        if isinstance(choice, Options):
            if choice.where is not None:
                branches = self._branches_of(choice.where)
                tree, _ = branches.taken(values)
                forms = self._forms(branches, tree, values, None)
                working.lines += [
                    ("" if index else self._say("condition"), line([form]))
                    for index, form in enumerate(forms)
                ]
            working.rows = self._rows(step, choice.table, values) if len(choice.table.columns) > 1 else None
        return working

    def _check(self, check: Check, values: Values) -> Working:
        if check.sides:
            sides = [line(self._equal(self._steps_to_value(side, values, ""))) for side in check.sides]
            return Working([(self._say("one_side"), sides[0]), (self._say("other_side"), sides[1])])
        branches = self._branches_of(check.holds)
        tree, _ = branches.taken(values)
        facts = [("", self._fact(branches, fact, values)) for fact in branches.facts(tree, values)]
        if facts and branches.value(tree, values):
            return Working(facts)
        required = (self._say("required"), line([self._symbolic(tree)]))
        return Working([required, *((self._say("in_fact"), fact) for _, fact in facts)])

    def _because(self, branches: Branches, choices: Choices, values: Values) -> list[tuple[str, Markup]]:
        # In a ladder of cases, the one that holds says all; the ones passed over would only be noise.
        tests = [test for test, held in choices if held] or [test for test, _ in choices]
        facts = [fact for test in dict.fromkeys(tests) for fact in branches.facts(test, values)]
        return [(self._say("since"), self._fact(branches, fact, values)) for fact in facts[-_MOST_FACTS:]]

    def _fact(self, branches: Branches, fact: ast.Compare, values: Values) -> Markup:
        """ "a = 3 > b = 2": each side with its value."""

        def side(node: ast.expr) -> Box:
            symbols, value = self._symbolic(node), branches.value(node, values)
            if isinstance(node, ast.Constant) or value is None:
                return symbols
            return joined(
                symbols, operator("="), self._type.value(value, self._unit_of(node)), Binding.RELATION
            )

        if isinstance(fact.ops[0], ast.Eq) and isinstance(fact.comparators[0], ast.Constant):
            return line([side(fact.left)])
        terms = [side(fact.left)]
        for relation, node in zip(fact.ops, fact.comparators, strict=True):
            other = self._symbolic(node) if isinstance(relation, ast.In | ast.NotIn) else side(node)
            terms.append(_after(RELATIONS[type(relation)], other))
        return line(terms)

    def _steps_to_value(self, expression: Expression, values: Values, unit: str) -> list[Box]:
        branches = self._branches_of(expression)
        tree, _ = branches.taken(values)
        result = branches.value(expression.tree, values)
        return [
            *self._forms(branches, tree, values, self._type.value(result))[:-1],
            self._type.value(result, unit),
        ]

    def _forms(self, branches: Branches, tree: ast.expr, values: Values, result: Box | None) -> list[Box]:
        """In symbols, in numbers, and the result; a form that would only repeat the next is left out."""

        def lookup(node: ast.Name | ast.Attribute) -> Value | None:
            if isinstance(node, ast.Name):
                step = self.course.steps.get(node.id)
                return None if step is None else decode(values[node.id], step.is_text)
            return (
                None
                if ast.unparse(node.value) in self.course.tables.keys() - self.course.steps.keys()
                else branches.value(node, values)
            )

        forms = [self._symbolic(tree)]
        if not isinstance(tree, ast.Name):
            forms.append(self._type.formula(tree, lookup))
        if result is not None:
            forms.append(result)
        return [
            form
            for form, following in zip(forms, [*forms[1:], None], strict=True)
            if not _same(form, following)
        ]

    def _rows(self, step: Step, table: Table, values: Values) -> Rows | None:
        indices = rows_taken(step, values) if math.isfinite(values[step.id]) or step.kind == "lookup" else []
        if not indices:
            return None
        headings = [
            table.headings[name].render(self.lang) if name in table.headings else name
            for name in table.columns
        ]
        cells = [
            [
                self._text(decode(float(column[index]), name in table.text_columns))
                for name, column in table.columns.items()
            ]
            for index in indices
        ]
        return Rows(table, [notation.subscripted(heading) for heading in headings], cells)

    def _symbolic(self, tree: ast.expr) -> Box:
        if tree not in self._in_symbols:
            self._in_symbols[tree] = self._type.formula(tree)
        return self._in_symbols[tree]

    def _branches_of(self, expression: Expression) -> Branches:
        if expression not in self._branches:
            self._branches[expression] = Branches(expression)
        return self._branches[expression]

    def _unit_of(self, node: ast.expr) -> str:
        return (
            self.course.steps[node.id].unit
            if isinstance(node, ast.Name) and node.id in self.course.steps
            else ""
        )

    def _text(self, value: Value | None) -> str:
        return notation.value_text(self.course, value, self.lang)

    def _say(self, name: str, **args: object) -> str:
        return translate(f"math.{name}", self.lang, **args)

    @staticmethod
    def _equal(forms: list[Box]) -> list[Box]:
        return [forms[0], *(_after("=", form) for form in forms[1:])]


def _after(sign: str, box: Box) -> Box:
    whole = joined(words(""), operator(sign), box, Binding.RELATION)
    return row([operator(sign), box], Binding.RELATION)._replace(pieces=whole.pieces[1:])


def _same(form: Box, other: Box | None) -> bool:
    return other is not None and form.xml == other.xml
