"""What a formula comes to for one set of values: the branch that applies, and the facts that decided it."""

import ast
from collections.abc import Mapping
from functools import cache
from typing import Literal

from gearmark.formula.expression import Expression
from gearmark.formula.values import Value, decode

_OPPOSITES: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.In: ast.NotIn,
}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}

# "passed_over": it failed, and another case of the same ladder follows, which says more.
CaseFate = Literal["held", "failed", "passed_over"]
Choice = tuple[ast.expr, CaseFate]
Choices = tuple[Choice, ...]


class Cases:
    """One expression, with its parts compiled as they are asked for."""

    def __init__(self, expression: Expression) -> None:
        self._expression = expression
        self._compiled = cache(expression.with_tree)
        self._taken: dict[Choices, tuple[ast.expr, Choices]] = {}
        self._pairs = cache(_pairs)
        self._is_plain = not any(isinstance(node, ast.IfExp) for node in ast.walk(expression.tree))

    def value(self, node: ast.expr, values: Mapping[str, float]) -> Value | None:
        part = self._compiled(node)
        return decode(part.at(values), part.is_text)

    def taken(self, values: Mapping[str, float]) -> tuple[ast.expr, Choices]:
        """The tree without the branches that do not apply, and the tests met on the way, likewise pruned.

        The same choices give the same objects, so that what is made of them can be remembered.
        """
        if self._is_plain:
            return self._expression.tree, ()
        pruning = _Pruning(self, values)
        tree = pruning.of(self._expression.tree)
        return self._taken.setdefault(tuple(pruning.as_written), (tree, tuple(pruning.pruned)))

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


class _Pruning:
    def __init__(self, cases: Cases, values: Mapping[str, float]) -> None:
        self._cases = cases
        self._values = values
        self.as_written: list[Choice] = []
        self.pruned: list[Choice] = []

    def of(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.IfExp():
                return self._branch(node)
            case ast.BinOp():
                return _plain_sign(self.of(node.left), node.op, self.of(node.right))
            case ast.UnaryOp():
                return ast.UnaryOp(node.op, self.of(node.operand))
            case ast.Call():
                return ast.Call(node.func, [self.of(part) for part in node.args], [])
            case ast.BoolOp():
                return ast.BoolOp(node.op, [self.of(part) for part in node.values])
            case ast.Compare():
                return ast.Compare(self.of(node.left), node.ops, [self.of(part) for part in node.comparators])
        return node

    def _branch(self, node: ast.IfExp) -> ast.expr:
        held = self._cases.value(node.test, self._values)
        if held is None:
            return node
        outcome: CaseFate = (
            "held" if held else "passed_over" if isinstance(node.orelse, ast.IfExp) else "failed"
        )
        self.as_written.append((node.test, outcome))
        self.pruned.append((self.of(node.test), outcome))
        return self.of(node.body if held else node.orelse)


def _pairs(test: ast.Compare) -> list[ast.Compare]:
    sides = zip([test.left, *test.comparators], test.ops, test.comparators, strict=False)
    return [ast.Compare(left, [relation], [right]) for left, relation, right in sides]


def _plain_sign(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    """A branch that only picks a sign leaves a + (-b), which people write as a - b."""
    if (
        isinstance(operator, ast.Add | ast.Sub)
        and isinstance(right, ast.UnaryOp)
        and isinstance(right.op, ast.USub)
    ):
        return ast.BinOp(left, ast.Sub() if isinstance(operator, ast.Add) else ast.Add(), right.operand)
    return ast.BinOp(left, operator, right)
