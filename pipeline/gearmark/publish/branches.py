"""What a formula comes to for one set of values: the branch that applies, and the facts that decided it."""

import ast
import math
from collections.abc import Mapping

from gearmark.formula.expression import Expression
from gearmark.formula.values import Value, decode

_OPPOSITES: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.In: ast.NotIn,
}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}

Choices = tuple[tuple[ast.expr, bool], ...]  # each test that was met on the way, and how it came out


class Branches:
    """One expression, with its parts compiled as they are asked for."""

    def __init__(self, expression: Expression) -> None:
        self.expression = expression
        self._parts: dict[ast.expr, Expression] = {expression.tree: expression}
        self._trees: dict[Choices, ast.expr] = {}
        self._comparisons: dict[ast.Compare, list[ast.Compare]] = {}
        self._is_plain = not any(isinstance(node, ast.IfExp) for node in ast.walk(expression.tree))

    def value(self, node: ast.expr, values: Mapping[str, float]) -> Value | None:
        """A part's value; None where it has none, or has one for each row of a table."""
        if node not in self._parts:
            self._parts[node] = self.expression.with_tree(node)
        part = self._parts[node]
        if part.tables and part.context.row is not None and _reads_row(node):
            return None
        return decode(part.at(values), part.is_text)

    def taken(self, values: Mapping[str, float]) -> tuple[ast.expr, Choices]:
        """The tree without the branches that do not apply: the same object for the same choices."""
        if self._is_plain:
            return self.expression.tree, ()
        made: list[tuple[ast.expr, bool]] = []
        tree = self._pruned(self.expression.tree, values, made)
        return self._trees.setdefault(tuple(made), tree), tuple(made)

    def facts(self, test: ast.expr, values: Mapping[str, float]) -> list[ast.Compare]:
        """The simple comparisons, each turned so that it is true, that make the test come out as it does."""
        outcome = self.value(test, values)
        if outcome is None:
            return []
        match test:
            case ast.UnaryOp(op=ast.Not()):
                return self.facts(test.operand, values)
            case ast.BoolOp():
                deciding = [part for part in test.values if self.value(part, values) == outcome]
                needs_all = isinstance(test.op, ast.And) == bool(outcome)
                return [
                    fact for part in deciding[: None if needs_all else 1] for fact in self.facts(part, values)
                ]
            case ast.Compare() if outcome:
                return [test]
            case ast.Compare():
                pair = next(pair for pair in self._pairs(test) if self.value(pair, values) == 0)
                return [ast.Compare(pair.left, [_OPPOSITES[type(pair.ops[0])]()], pair.comparators)]
        return []

    def _pairs(self, test: ast.Compare) -> list[ast.Compare]:
        if test not in self._comparisons:
            sides = zip([test.left, *test.comparators], test.ops, test.comparators, strict=False)
            self._comparisons[test] = [
                ast.Compare(left, [relation], [right]) for left, relation, right in sides
            ]
        return self._comparisons[test]

    def _pruned(
        self, node: ast.expr, values: Mapping[str, float], made: list[tuple[ast.expr, bool]]
    ) -> ast.expr:
        match node:
            case ast.IfExp():
                outcome = self.value(node.test, values)
                if not isinstance(outcome, float) or math.isnan(outcome):
                    return node
                made.append((node.test, bool(outcome)))
                return self._pruned(node.body if outcome else node.orelse, values, made)
            case ast.BinOp():
                return ast.BinOp(
                    self._pruned(node.left, values, made), node.op, self._pruned(node.right, values, made)
                )
            case ast.UnaryOp():
                return ast.UnaryOp(node.op, self._pruned(node.operand, values, made))
            case ast.Call():
                return ast.Call(node.func, [self._pruned(part, values, made) for part in node.args], [])
            case ast.BoolOp():
                return ast.BoolOp(node.op, [self._pruned(part, values, made) for part in node.values])
            case ast.Compare():
                first, *rest = (self._pruned(part, values, made) for part in [node.left, *node.comparators])
                return ast.Compare(first, node.ops, rest)
        return node


def _reads_row(node: ast.expr) -> bool:
    return any(isinstance(part, ast.Name) and part.id == "row" for part in ast.walk(node))
