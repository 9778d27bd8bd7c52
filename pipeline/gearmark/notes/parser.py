"""Tokens to an expression.

Notes are ambiguous where a grammar is not: `a/b·c` may divide by c, and `tg(25)` may be in radians. The
parser takes the usual reading, and reports each `Fork` it passed so that the others can be tried.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from gearmark.notes.ambiguities import Fork
from gearmark.notes.expression_tree import Node, Number, Operation, Symbol, Unreadable, leaves, number_node
from gearmark.notes.repairs import with_degrees, with_powers, with_products
from gearmark.notes.tokens import Kind, Token

MAX_TOKENS = 200
_MAX_DEPTH = 40
_MAX_FORKS_AT_ONCE = 3


_TIMES = ("·", "*", "×")
_MINUS = ("-", "–")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "inv")
_INVERSE = ("asin", "acos", "atan", "acot")
_BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_STARTS_OPERAND = (Kind.NUMBER, Kind.SYMBOL, Kind.FUNCTION, Kind.OPEN, Kind.FRACTION, Kind.ROOT, Kind.RADICAL)
_REPAIRS = {
    Fork.RAISED_DEGREE: with_degrees,
    Fork.LOST_POWER: with_powers,
    Fork.HYPHEN_MULTIPLIES: with_products,
}
_THIRDS = {0.3: 1 / 3, 0.33: 1 / 3, 0.66: 2 / 3, 0.67: 2 / 3, 3.3: 10 / 3}
_END = Token(Kind.BREAK, "", 0, 0)


def parse_tokens(tokens: list[Token]) -> Node:
    """The usual reading. Raises `Unreadable`, and nothing else."""
    return _Parser(frozenset()).whole(tokens)


def other_readings(tokens: list[Token]) -> Iterator[tuple[frozenset[Fork], Node]]:
    """Of tokens that `parse` has read."""
    usual = _Parser(frozenset())
    usual.whole(tokens)
    for fork, repair in _REPAIRS.items():
        if (repaired := repair(tokens)) != tokens:
            with suppress(Unreadable):
                yield frozenset([fork]), parse_tokens(repaired)
    forks = sorted(usual.passed, key=lambda fork: fork.value)
    for count in range(1, _MAX_FORKS_AT_ONCE + 1):
        for taken in map(frozenset, combinations(forks, count)):
            with suppress(Unreadable):
                yield taken, _Parser(taken).whole(tokens)


def _operation(name: str, *operands: Node) -> Operation:
    return Operation(name, operands)


class _Parser:
    def __init__(self, taken: frozenset[Fork]) -> None:
        self.taken = taken
        self.passed: set[Fork] = set()
        self.tokens: list[Token] = []
        self.position = self.depth = self.bars = self.angles = self.count = 0

    def fork(self, fork: Fork) -> bool:
        self.passed.add(fork)
        return fork in self.taken

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self.tokens[index] if index < len(self.tokens) else _END

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def take_operator(self, *signs: str) -> str:
        return self.take().text if self.peek().is_a(Kind.OPERATOR, *signs) else ""

    def whole(self, tokens: list[Token]) -> Node:
        self.count += len(tokens)
        if self.count > MAX_TOKENS:
            raise Unreadable("too long")
        if (slash := _slash_among_terms(tokens)) and self.fork(Fork.LOST_BRACKETS):
            return _operation("/", self.whole(tokens[:slash]), self.whole(tokens[slash + 1 :]))
        outer = self.tokens, self.position, self.bars
        self.tokens, self.position, self.bars = tokens, 0, 0
        node = self.span()
        if self.position < len(tokens):
            raise Unreadable(self.peek().text)
        self.tokens, self.position, self.bars = outer
        return node

    def span(self) -> Node:
        low = self.sum()
        return _operation("range", low, self.sum()) if self.take_operator("…", "÷") else low

    def sum(self) -> Node:
        node = self.product()
        while sign := self.take_operator("+", *_MINUS):
            right = self.product()
            ascending = isinstance(node, Number) and isinstance(right, Number) and node.value < right.value
            if sign != "+" and ascending and self.fork(Fork.DASH_RANGE):
                node = _operation("range", node, right)
            else:
                node = _operation("+" if sign == "+" else "-", node, right)
        return node

    def product(self) -> Node:
        node = self.signed()
        while True:
            token = self.peek()
            if self.take_operator(*_TIMES):
                node = _operation("*", node, self.signed())
            elif self.take_operator("/", ":") or (token.text == "÷" and self.obelus_divides()):
                node = _operation("/", node, self.denominator())
            elif self.implies_product():
                node = _operation("*", node, self.power())
            else:
                return node

    def obelus_divides(self) -> bool:
        before, after = self.tokens[self.position - 1], self.peek(1)
        numbers = before.kind is Kind.NUMBER and after.kind is Kind.NUMBER
        descends = numbers and number_node(before.text).value > number_node(after.text).value
        return self.fork(Fork.OBELUS_DIVIDES) != descends and bool(self.take())

    def denominator(self) -> Node:
        node = self.signed()
        while self.implies_product() and not self.fork(Fork.SHORT_DENOMINATOR):
            node = _operation("*", node, self.power())
        while self.peek().is_a(Kind.OPERATOR, *_TIMES) and self.fork(Fork.LONG_DENOMINATOR):
            self.take()
            node = _operation("*", node, self.juxtaposed(self.signed()))
        return node

    def juxtaposed(self, node: Node) -> Node:
        while self.implies_product():
            node = _operation("*", node, self.power())
        return node

    def implies_product(self) -> bool:
        token, previous = self.peek(), self.tokens[min(self.position, len(self.tokens)) - 1]
        if token.kind is Kind.BAR:
            return not self.bars
        if token.kind is Kind.NUMBER and "π" not in (token.text, previous.text):
            return previous.kind in (Kind.CLOSE, Kind.FRACTION, Kind.ROOT) or (
                previous.kind is Kind.SYMBOL and token.in_equation
            )
        return token.kind in _STARTS_OPERAND and previous.kind is not Kind.UNIT

    def signed(self) -> Node:
        sign = self.take_operator("+", *_MINUS)
        if sign in ("", "+"):
            return self.power()
        node = self.power()
        if isinstance(node, Operation) and node.name == "^" and isinstance(node.operands[0], Number):
            base, exponent = node.operands
            even = isinstance(exponent, Number) and exponent.value == 2
            if even and self.fork(Fork.SIGN_IN_POWER):
                return _operation("^", _operation("negative", base), exponent)
        return _operation("negative", node)

    def power(self) -> Node:
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise Unreadable("nested too deep")
        node = self.atom()
        while exponent := self.exponent():
            if isinstance(exponent, Number) and exponent.value in _THIRDS and self.fork(Fork.THIRDS):
                exponent = Number(_THIRDS[exponent.value])
            is_euler = isinstance(node, Symbol) and node.key == "e"
            node = _operation("exp", exponent) if is_euler else _operation("^", node, exponent)
        if self.peek().kind is Kind.UNIT:
            unit = self.take().text
            node = replace(node, unit=unit) if isinstance(node, Number) else _with_unit(node, unit)
        self.depth -= 1
        return node

    def exponent(self) -> Node | None:
        if self.peek().kind is Kind.SUP:
            return _exact(self.whole(self.take().slots[0]))
        return _exact(self.signed()) if self.take_operator("^") else None

    def atom(self) -> Node:
        token = self.take()
        if token.kind is Kind.NUMBER:
            return self.numeral(token)
        if token.kind is Kind.SYMBOL:
            return Symbol(token.text)
        if token.kind is Kind.FRACTION and len(token.slots) == 2:
            return _operation("/", *map(self.whole, token.slots))
        if token.kind is Kind.ROOT and len(token.slots) == 2:
            degree = _exact(self.whole(token.slots[0])) if token.slots[0] else Number(2)
            return _operation("root", degree, self.whole(token.slots[1]))
        if token.kind is Kind.SUP and self.take().kind is Kind.RADICAL:
            return _operation("root", _exact(self.whole(token.slots[0])), self.radicand())
        if token.kind is Kind.RADICAL:
            degree = (
                _exact(self.whole(token.slots[0])) if token.slots else Number(2 + "√∛∜".index(token.text))
            )
            return _operation("root", degree, self.radicand())
        if token.kind is Kind.FUNCTION:
            return self.call(token.text)
        if token.kind is Kind.OPEN:
            bars, self.bars = self.bars, 0
            node = self.span()
            self.bars = bars
            self.expect(_BRACKETS[token.text])
            return _operation({"⌊": "floor", "⌈": "ceil"}.get(token.text, "group"), node)
        if token.kind is Kind.BAR:
            self.bars += 1
            node = self.sum()
            self.bars -= 1
            self.expect("|")
            return _operation("abs", node)
        raise Unreadable(token.text)

    def expect(self, text: str) -> None:
        if self.take().text != text:
            raise Unreadable(f"no {text}")

    def numeral(self, token: Token) -> Node:
        value = number_node(token.text)
        if token.raised_zero and not self.angles and self.fork(Fork.ZERO_POWER):
            return Number(1)
        following = self.peek()
        if following.kind is Kind.FRACTION and token.text.isdigit():
            simple = all(len(slot) == 1 and slot[0].text.isdigit() for slot in following.slots)
            if simple and self.fork(Fork.MIXED_NUMBER):
                return _operation("+", value, self.atom())
        if following.is_a(Kind.OPERATOR, "…", "÷") and self.peek(1).kind is Kind.NUMBER:
            in_longer = self.position > 1 or self.peek(2).kind not in (Kind.BREAK, Kind.UNIT)
            if in_longer and self.fork(Fork.SHORT_RANGE):
                self.take()
                return _operation("range", value, number_node(self.take().text))
        return value

    def radicand(self) -> Node:
        bracketed = self.peek().kind is Kind.OPEN
        if bracketed and not self.fork(Fork.LONGEST_RADICAL):
            return self.atom()
        return self.sum() if self.fork(Fork.LONGEST_RADICAL) else self.bare_argument()

    def bare_argument(self) -> Node:
        if self.fork(Fork.LONG_ARGUMENT):
            return self.product()
        node = self.signed()
        while self.peek().kind is Kind.SYMBOL or self.peek().text == "π":
            node = _operation("*", node, self.power())
        return node

    def call(self, name: str) -> Node:
        if self.peek().is_a(Kind.FUNCTION, name) and not self.fork(Fork.FUNCTION_TWICE):
            self.take()
        base = self.whole(self.take().slots[0]) if name == "log" and self.peek().kind is Kind.SUB else None
        exponent = self.exponent() if self.peek().kind is Kind.SUP else self.typed_power_of_function()
        if name in _TRIGONOMETRIC[:4] and isinstance(exponent, Operation) and exponent.name == "negative":
            if getattr(exponent.operands[0], "value", 0) != 1:
                raise Unreadable(name)
            name, exponent = "a" + name, None
        if name in ("min", "max"):
            return Operation(name, self.arguments())
        self.angles += 1
        argument = self.atom() if self.peek().kind is Kind.OPEN else self.bare_argument()
        self.angles -= 1
        raised = isinstance(argument, Operation) and argument.name == "^" and name in _TRIGONOMETRIC
        if isinstance(argument, Operation) and raised and not (exponent or self.fork(Fork.POWER_IN_ARGUMENT)):
            argument, exponent = argument.operands
        node = self.applied(name, argument, base)
        return _operation("^", node, exponent) if exponent else node

    def typed_power_of_function(self) -> Node | None:
        if not self.take_operator("^"):
            return None
        negative = self.take_operator(*_MINUS)
        exponent = _exact(self.atom())
        return _operation("negative", exponent) if negative else exponent

    def arguments(self) -> tuple[Node, ...]:
        self.expect("(")
        found = [self.sum()]
        while self.peek().text in (";", ","):
            self.take()
            found.append(self.sum())
        self.expect(")")
        if len(found) < 2:  # "max(2,5)" is two numbers or one
            raise Unreadable("one argument")
        return tuple(found)

    def applied(self, name: str, argument: Node, base: Node | None) -> Node:
        if name in _TRIGONOMETRIC:
            numbers = [leaf for leaf in leaves(argument) if isinstance(leaf, Number)]
            if any(leaf.text == "π" or leaf.text[:4] in ("3,14", "3.14") for leaf in numbers):
                in_radians = not self.fork(Fork.RADIANS) if numbers[0].text != "π" else True
            elif any(leaf.unit for leaf in numbers):
                in_radians = any(leaf.unit in ("рад", "rad") for leaf in numbers)
            else:
                in_radians = self.fork(Fork.RADIANS)
            return _operation(name, argument if in_radians else _operation("radians", argument))
        if name in _INVERSE:
            angle = _operation(name, argument)
            return angle if self.fork(Fork.RADIAN_RESULT) else _operation("degrees", angle)
        if base is not None:
            return _operation("/", _operation("ln", argument), _operation("ln", _exact(base)))
        if name == "log":
            name = "ln" if self.fork(Fork.NATURAL_LOG) else "lg"
        return _operation(name, argument)


def _exact(node: Node) -> Node:
    """A short exponent is not a rounded figure."""
    return replace(node, last_place=0.0) if isinstance(node, Number) and node.digits <= 2 else node


def _with_unit(node: Node, unit: str) -> Node:
    return _operation("*", node, Number(1, unit=unit))


def _slash_among_terms(tokens: list[Token]) -> int:
    """Where the one slash stands in an unbracketed sum; 0 where there is none."""
    depth, slashes, terms = 0, [], 1
    for index, token in enumerate(tokens):
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        if not depth and index and token.kind is Kind.OPERATOR:
            slashes += [index] * (token.text == "/")
            terms += token.text in ("+", *_MINUS)
    return slashes[0] if len(slashes) == 1 and terms > 1 else 0
