"""A checked formula, ready to be evaluated on arrays."""

import ast
from collections.abc import Mapping

import numpy as np

from gearmark.formula.compiler import Compiler
from gearmark.formula.scope import Context, Scope
from gearmark.formula.values import Floats


class Expression:
    """Raises FormulaError for anything outside the language."""

    def __init__(self, tree: ast.expr, context: Context) -> None:
        compiler = Compiler(context)
        self._evaluate, self.is_text = compiler.value(tree)
        self.tree = tree
        self.context = context
        self.names = tuple(compiler.names)  # the steps it reads, in order of appearance
        self.tables = tuple(compiler.tables)

    def __call__(self, scope: Scope) -> Floats:
        """The result, in the shape its inputs broadcast to; NaN where there is none."""
        with np.errstate(all="ignore"):
            result = self._evaluate(scope)
        return np.where(np.isfinite(result), result, np.nan)

    def at(self, values: Mapping[str, float]) -> float:
        """The result for one student or one variant."""
        with np.errstate(all="ignore"):
            result = float(self._evaluate(values))
        return result if result - result == 0 else np.nan

    def with_tree(self, tree: ast.expr) -> "Expression":
        """A part or a variation of this formula, among the same names."""
        return Expression(tree, self.context)

    def __reduce__(self) -> tuple[type["Expression"], tuple[ast.expr, Context]]:
        return Expression, (self.tree, self.context)

    def __str__(self) -> str:
        return ast.unparse(self.tree)

    def __repr__(self) -> str:
        return f"Expression({str(self)!r})"
