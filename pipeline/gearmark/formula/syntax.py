"""Reading a formula's text into a tree, and putting other names into a tree."""

import ast
import copy
from collections.abc import Mapping

from gearmark.messages import Message

LONGEST_FORMULA = 2000
DEEPEST_FORMULA = 60
_TYPOGRAPHY = str.maketrans({"^": "**", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "\n": " "})


class FormulaError(Exception):
    """What is wrong with a formula. Whoever knows the file and the step adds them."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def parse(source: str | float) -> ast.expr:
    """The tree of a formula. Nothing is run: `Expression` accepts or refuses it node by node."""
    text = str(source).translate(_TYPOGRAPHY).strip()
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(Message("formula.too_long"))
    try:
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(Message("formula.syntax", text=text)) from None
    level: list[ast.AST] = [tree]
    for _ in range(DEEPEST_FORMULA):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise FormulaError(Message("formula.too_long"))
    return tree


def substitute(tree: ast.expr, replacements: Mapping[str, ast.expr]) -> ast.expr:
    """A copy of the tree with names replaced by other trees. Names of functions stay."""
    if isinstance(tree, ast.Name):
        return replacements.get(tree.id, tree)
    changed = copy.copy(tree)
    for name, child in ast.iter_fields(tree):
        if isinstance(child, list):
            parts = [substitute(part, replacements) if isinstance(part, ast.expr) else part for part in child]
            setattr(changed, name, parts)
        elif isinstance(child, ast.expr) and name != "func":
            setattr(changed, name, substitute(child, replacements))
    return changed
