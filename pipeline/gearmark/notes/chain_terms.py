"""What stands between two relations of a chain: a name, a formula, a substitution or a figure."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearmark.notes.ambiguities import Fork
from gearmark.notes.expression_tree import Node, Symbol, Unreadable, leaves
from gearmark.notes.parser import other_readings, parse_tokens
from gearmark.notes.tokens import Kind, Token
from gearmark.notes.written_results import WrittenResult, figure


@dataclass(frozen=True, eq=False)
class Term:
    tokens: list[Token]
    start: int
    end: int
    node: Node | None  # None where it cannot be read
    name: str  # where it is one symbol
    argument: bool  # the name is that of a function: M(0,038)
    figure: WrittenResult | None
    symbols: tuple[Symbol, ...]
    after: str = ""  # the relation before it
    ragged: bool = False  # it may be only a part of what the student meant

    def readings(self) -> Iterator[tuple[frozenset[Fork], Node]]:
        """The others are parsed only if the usual one does not do."""
        assert self.node
        yield frozenset(), self.node
        yield from other_readings(self.tokens)

    @property
    def is_numeric(self) -> bool:
        return self.node is not None and not self.symbols

    @property
    def is_substitution(self) -> bool:
        return self.is_numeric and self.figure is None

    @property
    def is_formula(self) -> bool:
        return bool(self.symbols) and not self.name


def term(tokens: list[Token], place: int = 0) -> Term:
    """`place` is where it would stand, should it be empty."""
    try:
        node = parse_tokens(tokens) if tokens else None
    except Unreadable:
        node = None
    kinds = [token.kind for token in tokens if token.kind is not Kind.SUB]
    argument = (
        len(kinds) == 4
        and kinds[:2] + kinds[3:] == [Kind.SYMBOL, Kind.OPEN, Kind.CLOSE]
        and tokens[1].text == "("
    )
    name = tokens[0].text if kinds == [Kind.SYMBOL] or argument else ""
    symbols = tuple(leaf for leaf in leaves(node) if isinstance(leaf, Symbol)) if node else ()
    start, end = (tokens[0].start, tokens[-1].end) if tokens else (place, place)
    return Term(tokens, start, end, node, name, argument, figure(node), symbols)
