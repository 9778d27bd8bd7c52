"""A stream as tokens. Letters are only gathered here; `lexicon` says what they are."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from gearmark.notes import stream


class Kind(Enum):
    NUMBER = auto()
    LETTERS = auto()  # not yet told apart into the next four
    SYMBOL = auto()
    FUNCTION = auto()
    UNIT = auto()
    WORD = auto()
    OPERATOR = auto()
    RELATION = auto()
    OPEN = auto()
    CLOSE = auto()
    BAR = auto()
    PRIME = auto()
    SUB = auto()
    SUP = auto()
    FRACTION = auto()
    ROOT = auto()
    RADICAL = auto()  # a typed √, which does not show how far it reaches
    PUNCTUATION = auto()
    BREAK = auto()
    UNKNOWN = auto()


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str
    start: int
    end: int
    spaces: int = 0  # before it
    edges: int = 0  # of equations, before it
    in_equation: bool = False
    slots: list[list["Token"]] = field(default_factory=list)
    raised_zero: bool = False  # its degree sign may be a power

    @property
    def touches(self) -> bool:
        return not self.spaces

    def is_a(self, kind: Kind, *texts: str) -> bool:
        return self.kind is kind and self.text in texts


_STRUCTURES = {
    stream.SUB: Kind.SUB,
    stream.SUP: Kind.SUP,
    stream.FRACTION: Kind.FRACTION,
    stream.ROOT: Kind.ROOT,
    stream.OPAQUE: Kind.UNKNOWN,
}
_SPELLED = {"<=": "≤", ">=": "≥", ":=": "=", "~=": "≈", "**": "^", "=>": "⇒", "->": "→", "!=": "≠"}
_TOKEN = re.compile(
    rf"""(?P<space>\ +)
    |(?P<NUMBER>
        (?:[1-9]\d{{0,2}}(?:\ \d{{3}})+(?!\d)|\d+|(?<![\w.,)\]{stream.END}])(?=\.\d))
        (?:[.,]\d+)*(?:[eEеЕ][-+]?\d{{1,3}}(?![\d.,]\d))?)
    |(?P<LETTERS>[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\u20d7]|′(?=[яюєї]))*|[%°])
    |(?P<range>\.(?:\ ?\.)+|…\.*)
    |(?P<arrow>=>|->|!=|[⇒→⟹⇔≠])
    |(?P<RELATION><=|>=|:=|~=|[=≈<>≤≥])
    |(?P<OPERATOR>\*\*|[-–+·*×/÷^])
    |(?P<OPEN>[(\[{{⌊⌈])|(?P<CLOSE>[)\]}}⌋⌉])|(?P<BAR>\|)|(?P<PRIME>[′″‴"])|(?P<RADICAL>[√∛∜])
    |(?P<PUNCTUATION>[,;:.?«»“”„№#₽₴€])
    |(?P<BREAK>[\n\t])
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)


def tokenize(text: str) -> list[Token]:
    top: list[Token] = []
    unclosed: list[Token] = []
    spaces = edges = too_deep = 0
    in_equation = False
    for found in _TOKEN.finditer(text):
        group, word = found.lastgroup or "other", found[0]
        if group == "space":
            spaces += len(word)
            continue
        if word == stream.EDGE:
            edges, in_equation = edges + 1, not in_equation
            continue
        if too_deep or (word in _STRUCTURES and len(unclosed) >= stream.MAX_NESTING):
            too_deep += (word in _STRUCTURES) - (word == stream.END)
            unclosed[-1].kind = Kind.UNKNOWN
        elif word == stream.NEXT and unclosed:
            unclosed[-1].slots.append([])
        elif word == stream.END and unclosed:
            closed = unclosed.pop()
            closed.end = found.end()
            closed.text = text[closed.start : closed.end]
        elif not (group == "BREAK" and unclosed):
            kind, spelled = _kind(group, word)
            token = Token(kind, spelled, found.start(), found.end(), spaces, edges, in_equation)
            (unclosed[-1].slots[-1] if unclosed else top).append(token)
            if word in _STRUCTURES:
                token.slots.append([])
                unclosed.append(token)
        spaces = edges = 0
    return top


def _kind(group: str, word: str) -> tuple[Kind, str]:
    if group == "range":
        return Kind.OPERATOR, "…"
    if group == "other":
        return _STRUCTURES.get(word, Kind.UNKNOWN), word
    return Kind.PUNCTUATION if group == "arrow" else Kind[group], _SPELLED.get(word, word)
