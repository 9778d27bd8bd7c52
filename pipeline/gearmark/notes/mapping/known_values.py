"""The values that a note has given a course's steps so far, and what they tell about its next calculation."""

import math
from itertools import product

from gearmark.course.model import Course, Step
from gearmark.formula.expression import Expression
from gearmark.notes.allowances import AGREES_WITHIN
from gearmark.notes.expression_tree import Number, leaves, value_of
from gearmark.notes.statements import Statement


class KnownValues:
    def __init__(self, course: Course) -> None:
        self.course = course
        self.own: dict[str, list[float]] = {}  # by step id

    def add(self, step: Step, statement: Statement, value: float) -> None:
        """After a slip of the pen, the note may go on with what the substitution really gives."""
        values = self.own.setdefault(step.id, [])
        if step.kind == "formula" and statement.calculated and statement.substitution:
            values.append(value_of(statement.substitution, {}))
        values.append(value)

    def operands(self, statement: Statement, step: Step) -> tuple[int, int]:
        """How many of the step's inputs, as the note has them, are substituted; and how many are not."""
        if statement.substitution is None or not statement.calculated:
            return 0, 0
        written = _substituted(statement)
        counts = []
        for inputs in [formula.names for formula in _formulas(step)] or [step.inputs]:
            known = [self.own[name] for name in inputs if name in self.own]
            matched = sum(any(_same_digits(*pair) for pair in product(values, written)) for values in known)
            counts.append((matched, len(known) - matched))
        return max(counts, key=lambda count: 2 * count[0] - count[1])

    def has_known_operand(self, statement: Statement) -> bool:
        """Whether a value of any step is substituted. Short figures meet by chance."""
        known = [value for values in self.own.values() for value in values]
        written = [each for each in _substituted(statement) if len(f"{each:g}".strip("0.")) > 1 and each > 10]
        return any(_same_digits(*pair) for pair in product(known, written))

    def awaited(self, step: Step) -> tuple[str, ...]:
        """Its calculated inputs that the note has not come to yet."""
        absent = (self.course.steps[name] for name in step.inputs if name not in self.own)
        return tuple(each.id for each in absent if each.kind == "formula" and each.ask)

    def is_same_formula(self, statement: Statement, step: Step) -> bool:
        """The substitution, not its written result, is what the step gives for the note's own values."""
        if statement.substitution is None:
            return False
        value = value_of(statement.substitution, {})
        return any(
            _same_digits(formula.at({name: self.own[name][-1] for name in formula.names}), value)
            for formula in _formulas(step)
            if set(formula.names) <= self.own.keys()
        )

    def is_superseded(self, step: Step, name: str) -> bool:
        """F_t is no longer the preliminary F′_t once the note has come to what the final one is got from."""
        if "′" not in step.symbol or "′" in name:
            return False
        return any(
            other.symbol == step.symbol.replace("′", "")
            and other.kind == "formula"
            and (step.id in self.own or self.own.keys() & (set(other.inputs) - set(step.inputs)))
            for other in self.course.steps.values()
        )


def _substituted(statement: Statement) -> list[float]:
    found = leaves(statement.substitution) if statement.substitution else ()
    return [leaf.value for leaf in found if isinstance(leaf, Number)]


def _formulas(step: Step) -> tuple[Expression, ...]:
    return (step.formula, *step.also) if step.formula else ()


def _same_digits(first: float, second: float) -> bool:
    """Equal to three figures, in whatever multiple of a unit."""
    if not (0 < abs(first) < math.inf and 0 < abs(second) < math.inf):
        return False
    decades = (math.log10(abs(first)) - math.log10(abs(second))) / 3
    return abs(decades - round(decades)) * 3 < math.log10(1 + AGREES_WITHIN)
