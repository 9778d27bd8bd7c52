"""The whitelist: turns each permitted node of a formula into a NumPy call, and refuses the rest."""

import ast
import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from gearmark.formula.library import functions
from gearmark.formula.scope import Columns, Context, Scope
from gearmark.formula.syntax import FormulaError
from gearmark.formula.values import NOISE, Floats, encode
from gearmark.text.suggestions import suggestion

Evaluate = Callable[[Scope], Any]
Compare = Callable[[Any, Any], Any]

RESERVED_NAMES = frozenset({"pi", "row"})
# Between false (0) and true (1), so that "and" is a minimum, "or" a maximum and "not" is 1 - x.
_UNKNOWN = 0.5

ARITHMETIC: dict[type[ast.operator], np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Mod: np.mod,
}
_COMPARISONS: dict[type[ast.cmpop], Compare] = {
    ast.Lt: lambda a, b: a < b - NOISE * abs(b),
    ast.LtE: lambda a, b: a <= b + NOISE * abs(b),
    ast.Gt: lambda a, b: a > b + NOISE * abs(b),
    ast.GtE: lambda a, b: a >= b - NOISE * abs(b),
    ast.Eq: lambda a, b: abs(a - b) <= NOISE * abs(b),
    ast.NotEq: lambda a, b: abs(a - b) > NOISE * abs(b),
}


class Compiler:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.names: dict[str, None] = {}
        self.tables: dict[str, None] = {}

    def value(self, node: ast.expr) -> tuple[Evaluate, bool]:
        """How to evaluate a node, and whether it gives text."""
        match node:
            case ast.Constant(value=int() | float() | str() as constant):
                try:
                    code = np.float64(encode(constant))
                except OverflowError:
                    raise _not_permitted(node) from None
                return (lambda _: code), isinstance(constant, str)
            case ast.Name(id="pi"):
                return (lambda _: np.float64(math.pi)), False
            case ast.Name(id=name):
                return self._step(name), self.context.steps[name]
            case ast.Attribute(value=ast.Name(id=owner), attr=column):
                return self._cell(owner, column)
            case ast.BinOp(op=operator) if type(operator) in ARITHMETIC:
                apply = ARITHMETIC[type(operator)]
                left, right = self._number(node.left), self._number(node.right)
                return (lambda scope: apply(left(scope), right(scope))), False
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign):
                operand, factor = self._number(node.operand), -1.0 if isinstance(sign, ast.USub) else 1.0
                return (lambda scope: factor * operand(scope)), False
            case ast.IfExp():
                return self._conditional(node)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(name, node.args), False
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp(op=ast.Not()):
                truth = self._truth(node)
                return (lambda scope: np.where((held := truth(scope)) == _UNKNOWN, np.nan, held)), False
            case ast.Tuple():
                raise FormulaError("formula.comma", text=ast.unparse(node))
        raise _not_permitted(node)

    def _number(self, node: ast.expr) -> Evaluate:
        evaluate, is_text = self.value(node)
        if is_text:
            raise FormulaError("formula.text_as_number", text=ast.unparse(node))
        return evaluate

    def _step(self, name: str) -> Evaluate:
        if name not in self.context.steps:
            hint = suggestion(name, self.context.steps)
            raise FormulaError("formula.unknown_name", name=name, hint=hint)
        self.names[name] = None
        return lambda scope: scope[name]

    def _column(self, table: Columns, column: str) -> Floats:
        if column not in table.columns:
            known = list(table.columns)
            raise FormulaError("formula.unknown_column", table=table.id, column=column, known=known)
        self.tables[table.id] = None
        return table.columns[column]

    def _cell(self, owner: str, column: str) -> tuple[Evaluate, bool]:
        """`row.power` in a condition on rows, or `bearing.T`: a cell of the row that a step names."""
        if owner == "row" and self.context.row is not None:
            whole = self._column(self.context.row, column)
            return (lambda _: whole), column in self.context.row.text_columns
        if owner not in self.context.catalogues:
            raise FormulaError("formula.no_catalogue", name=owner, column=column)
        table, key_column = self.context.catalogues[owner]
        keys, first_rows = np.unique(table.columns[key_column], return_index=True)
        cells = self._column(table, column)[first_rows]
        chosen = self._step(owner)

        def read(scope: Scope) -> Floats:
            key = chosen(scope)
            index = np.minimum(np.searchsorted(keys, key), len(keys) - 1)
            return np.where(keys[index] == key, cells[index], np.nan)

        return read, column in table.text_columns

    def _series(self, node: ast.expr) -> Floats:
        """A list of constants, `table.column`, or a table's name for its first column; ascending."""
        match node:
            case ast.List(elts=[_, *_] as members):
                constants = Compiler(self.context)
                parts = [constants.value(member)[0] for member in members]
                if constants.names or constants.tables:
                    raise FormulaError("formula.not_a_series", text=ast.unparse(node))
                with np.errstate(all="ignore"):
                    found = np.array([part({}) for part in parts], dtype=np.float64)
            case ast.Name(id=name) if name in self.context.tables:
                table = self.context.tables[name]
                found = self._column(table, next(iter(table.columns)))
            case ast.Attribute(value=ast.Name(id=name), attr=column) if name in self.context.tables:
                found = self._column(self.context.tables[name], column)
            case _:
                raise FormulaError("formula.not_a_series", text=ast.unparse(node))
        return np.unique(found[np.isfinite(found)])

    def _call(self, name: str, nodes: list[ast.expr]) -> Evaluate:
        function = functions().get(name)
        if function is None:
            hint = suggestion(name, functions())
            raise FormulaError("formula.unknown_function", name=name, hint=hint)
        if not function.fewest <= len(nodes) <= (function.most or len(nodes)):
            raise FormulaError("formula.argument_count", name=name, given=len(nodes))
        arguments = [
            _constant(self._series(node))
            if index in function.series
            else (self.value(node)[0] if name == "known" else self._number(node))
            for index, node in enumerate(nodes)
        ]
        return lambda scope: function.call(*[argument(scope) for argument in arguments])

    def _conditional(self, node: ast.IfExp) -> tuple[Evaluate, bool]:
        (then, is_text), test = self.value(node.body), self._truth(node.test)
        otherwise, otherwise_is_text = self.value(node.orelse)
        if is_text != otherwise_is_text:
            raise FormulaError("formula.text_with_number", text=ast.unparse(node))

        def branch(scope: Scope) -> Floats:
            held = test(scope)
            return np.where(held == 1, then(scope), np.where(held == 0, otherwise(scope), np.nan))

        return branch, is_text

    def _truth(self, node: ast.expr) -> Evaluate:
        match node:
            case ast.BoolOp():
                combine = np.minimum if isinstance(node.op, ast.And) else np.maximum
                parts = [self._truth(part) for part in node.values]
            case ast.UnaryOp(op=ast.Not()):
                operand = self._truth(node.operand)
                return lambda scope: 1 - operand(scope)
            case ast.Compare():
                combine = np.minimum
                pairs = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
                parts = [self._comparison(*pair) for pair in pairs]
            case _:
                number = self._number(node)
                return lambda scope: np.where(np.isnan(held := number(scope)), _UNKNOWN, held != 0)
        return lambda scope: reduce(combine, [part(scope) for part in parts])

    def _comparison(self, left_node: ast.expr, operator: ast.cmpop, right_node: ast.expr) -> Evaluate:
        left, is_text = self.value(left_node)
        if isinstance(operator, ast.In | ast.NotIn):
            members, wanted = self._series(right_node), isinstance(operator, ast.In)

            def is_member(scope: Scope) -> Floats:
                value = np.asarray(left(scope))
                found = _COMPARISONS[ast.Eq](value[..., None], members).any(axis=-1)
                return np.where(np.isnan(value), _UNKNOWN, found == wanted)

            return is_member
        whole = ast.Compare(left_node, [operator], [right_node])
        if type(operator) not in _COMPARISONS:
            raise _not_permitted(whole)
        right, right_is_text = self.value(right_node)
        if is_text != right_is_text or (is_text and not isinstance(operator, ast.Eq | ast.NotEq)):
            raise FormulaError("formula.text_with_number", text=ast.unparse(whole))
        compare = _COMPARISONS[type(operator)]

        def holds(scope: Scope) -> Floats:
            a, b = left(scope), right(scope)
            return np.where(np.isfinite(a) & np.isfinite(b), compare(a, b), _UNKNOWN)

        return holds


def _constant(series: Floats) -> Evaluate:
    return lambda _: series


def _not_permitted(node: ast.expr) -> FormulaError:
    return FormulaError("formula.not_permitted", text=ast.unparse(node)[:80])
