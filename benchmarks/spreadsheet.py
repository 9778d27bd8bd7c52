"""A course's key as a workbook of formulas, the way instructors make keys without Gearmark."""

import ast
import math
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from gearmark.course.model import Formula
from gearmark.engine.solve import Solution
from gearmark.formula.expression import Expression
from gearmark.formula.values import Floats, decode

_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_RELATIONS = {ast.Eq: "=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_CALLS = {
    "abs": "ABS({0})",
    "max": "MAX({0},{1})",
    "cbrt": "POWER({0},1/3)",
    "hypot": "SQRT(SUMSQ({0},{1}))",
    "cos": "COS(RADIANS({0}))",
    "tan": "TAN(RADIANS({0}))",
    "cot": "(1/TAN(RADIANS({0})))",
    "acos": "DEGREES(ACOS({0}))",
}


def write_workbook(solution: Solution, file: Path) -> list[str]:
    """Givens, choices and catalogue cells are constants. Returns the ids of the steps that are formulas."""
    steps = solution.course.steps
    columns = _Columns(solution)
    formulas = {
        name: "=" + columns.formula(step.method.expression.tree, step.method.expression)
        for name, step in steps.items()
        if isinstance(step.method, Formula)
    }
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list(columns.values))
        for row in range(len(solution.ids)):
            for column, (name, values) in enumerate(columns.values.items()):
                if math.isnan(values[row]):
                    continue
                if name in formulas:
                    # No stored result, so the spreadsheet must calculate it.
                    sheet.write_formula(row + 1, column, formulas[name].replace("#", str(row + 2)), None, "")
                else:
                    sheet.write(row + 1, column, decode(values[row], name in steps and steps[name].is_text))
    return list(formulas)


class _Columns:
    def __init__(self, solution: Solution) -> None:
        self.values: dict[str, Floats] = dict(solution.values)

    def formula(self, node: ast.expr, whole: Expression) -> str:
        """ "#" stands for the row's number."""

        def part(child: ast.expr) -> str:
            return self.formula(child, whole)

        match node:
            case ast.Constant(value=value):
                return f'"{value}"' if isinstance(value, str) else repr(value)
            case ast.Name(id="pi"):
                return "PI()"
            case ast.Name() | ast.Attribute():
                name = ast.unparse(node)
                if name not in self.values:
                    self.values[name] = whole.with_tree(node)(self.values)
                return f"{xl_col_to_name(list(self.values).index(name))}#"
            case ast.UnaryOp(op=ast.USub()):
                return f"(-{part(node.operand)})"
            case ast.BinOp():
                return f"({part(node.left)}{_SIGNS[type(node.op)]}{part(node.right)})"
            case ast.Compare(ops=[relation], comparators=[right]):
                return f"{part(node.left)}{_RELATIONS[type(relation)]}{part(right)}"
            case ast.IfExp():
                return f"IF({part(node.test)},{part(node.body)},{part(node.orelse)})"
            case ast.Call(func=ast.Name(id=name)):
                return _CALLS[name].format(*map(part, node.args))
        raise NotImplementedError(ast.unparse(node))
