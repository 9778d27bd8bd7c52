"""Reading a formula's text into a tree, and putting other names into a tree."""

import ast
import copy
from collections.abc import Mapping
from functools import lru_cache

from gearmark.text.messages import Message

LONGEST_FORMULA = 2000
DEEPEST_FORMULA = 60
_TYPOGRAPHY = str.maketrans({"^": "**", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "\n": " "})


class FormulaError(Exception):
    """What is wrong with a formula. Whoever knows the file and the step adds them."""

    def __init__(self, key: str, /, **args: object) -> None:
        self.message = Message(key, **args)
        super().__init__(self.message)


@lru_cache(maxsize=8192, typed=True)
def parse(source: str | float) -> ast.expr:
    """The tree of a formula. Nothing is run: `Expression` accepts or refuses it node by node.

    Trees are shared, so they are never changed in place.
    """
    text = str(source).translate(_TYPOGRAPHY).strip()
    if len(text) > LONGEST_FORMULA:
        raise FormulaError("formula.too_long")
    try:
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError("formula.syntax", text=text) from None
    level: list[ast.AST] = [tree] if len(text) >= DEEPEST_FORMULA else []
    for _ in range(DEEPEST_FORMULA):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise FormulaError("formula.too_long")
    return tree


def substitute(tree: ast.expr, replacements: Mapping[str, ast.expr]) -> ast.expr:
    """A copy of the tree with names replaced by other trees. Names of functions stay.

    A block's term that a course binds to 0, and a factor bound to 1, drop out, so pages do not show them.

    >>> ast.unparse(substitute(parse("k * a + b * c"), {"k": parse("1"), "b": parse("0")}))
    'a'
    """
    return _substituted(tree, replacements)[0] if replacements else tree


def _substituted(tree: ast.expr, replacements: Mapping[str, ast.expr]) -> tuple[ast.expr, bool]:
    """Also says whether the whole node came from a replacement: what an author wrote is never tidied."""
    match tree:
        case ast.Name(id=name):
            return replacements.get(name, tree), name in replacements
        case ast.BinOp():
            (left, left_bound), (right, right_bound) = (
                _substituted(side, replacements) for side in (tree.left, tree.right)
            )
            tidied = _tidied(left, tree.op, right, left_bound, right_bound)
            return (ast.BinOp(left, tree.op, right), False) if tidied is None else (tidied, True)
        case ast.UnaryOp(op=ast.USub()):
            operand, bound = _substituted(tree.operand, replacements)
            return (_negated(operand), True) if bound else (ast.UnaryOp(tree.op, operand), False)
    changed = copy.copy(tree)
    for name, child in ast.iter_fields(tree):
        if isinstance(child, list):
            parts = [substitute(part, replacements) if isinstance(part, ast.expr) else part for part in child]
            setattr(changed, name, parts)
        elif isinstance(child, ast.expr) and name != "func":
            setattr(changed, name, substitute(child, replacements))
    return changed, False


def _tidied(
    left: ast.expr, op: ast.operator, right: ast.expr, left_bound: bool, right_bound: bool
) -> ast.expr | None:
    # Only a bound operand can match a pattern.
    match left if left_bound else None, op, right if right_bound else None:
        case (ast.Constant(0), ast.Mult() | ast.Div(), _) | (_, ast.Mult(), ast.Constant(0)):
            return ast.Constant(0)
        case (_, ast.Add() | ast.Sub(), ast.Constant(0)) | (
            _,
            ast.Mult() | ast.Div() | ast.Pow(),
            ast.Constant(1),
        ):
            return left
        case (ast.Constant(0), ast.Add(), _) | (ast.Constant(1), ast.Mult(), _):
            return right
        case (ast.Constant(0), ast.Sub(), _):
            return _negated(right)
        case (_, ast.Add() | ast.Sub(), ast.UnaryOp(ast.USub(), positive)):
            return ast.BinOp(left, ast.Sub() if isinstance(op, ast.Add) else ast.Add(), positive)
        case (ast.UnaryOp(ast.USub(), positive), ast.Mult() | ast.Div(), _):
            return _negated(_tidied(positive, op, right, True, right_bound) or ast.BinOp(positive, op, right))
        case (_, ast.Mult() | ast.Div(), ast.UnaryOp(ast.USub(), positive)):
            return _negated(_tidied(left, op, positive, left_bound, True) or ast.BinOp(left, op, positive))
    return None


def _negated(tree: ast.expr) -> ast.expr:
    match tree:
        case ast.UnaryOp(ast.USub(), positive):
            return positive
        case ast.Constant(0):
            return tree
    return ast.UnaryOp(ast.USub(), tree)
