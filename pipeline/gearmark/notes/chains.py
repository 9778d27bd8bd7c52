"""Finding chains such as `F = 2T/d = 2·40/0,1 = 800 Н < [F]` in the prose, across lines and paragraphs."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from gearmark.notes import stream
from gearmark.notes.chain_terms import Term, term
from gearmark.notes.document import Note, Paragraph
from gearmark.notes.lexicon import classified
from gearmark.notes.tokens import Kind, Token, tokenize
from gearmark.notes.vocabulary import OPERATOR_WORDS

_HAS_RELATION = re.compile("[=≈≥≤]")
_ENDS_OPEN = re.compile(f"[-–=≈+·*×/(][\\s{stream.EDGE}]*$")
_STARTS_OPEN = re.compile(f"[\\s{stream.EDGE}]*[-–=≈+·*×/]")
_LONGEST_PASSAGE = 8  # paragraphs
_LONGEST_CHAIN = 20  # relations
_SIGNS = (Kind.OPERATOR, Kind.RELATION)
_ENDS_OPERAND = (
    Kind.NUMBER,
    Kind.SYMBOL,
    Kind.CLOSE,
    Kind.SUP,
    Kind.SUB,
    Kind.FRACTION,
    Kind.ROOT,
    Kind.UNIT,
)
_SAME_SIGN = str.maketrans("×*–≈", "··-=")
_EDGE_OF_TEXT = Token(Kind.BREAK, "\n", 0, 0)


@dataclass(frozen=True)
class Passage:
    """A paragraph, with those that its last line runs on into."""

    text: str
    paragraphs: tuple[Paragraph, ...]
    offsets: tuple[int, ...]

    def paragraph_at(self, offset: int) -> Paragraph:
        return self.paragraphs[bisect_right(self.offsets, offset) - 1]


@dataclass
class Chain:
    passage: Passage
    members: list[Term]
    relations: list[str]  # between them
    parted_by_guess: bool  # from a neighbour: "a = 2 b = 6" may be one chain or two

    @property
    def start(self) -> int:
        return self.members[0].start

    @property
    def end(self) -> int:
        return self.members[-1].end

    def equalities(self) -> Iterator[list[Term]]:
        """The stretches of equal members. In `d ≥ ∛(…) = 14,4` the name belongs to what follows it."""
        group = [self.members[0]]
        for relation, following in zip(self.relations, self.members[1:], strict=True):
            names_bound = len(self.members) > 1 and group == self.members[:1] and group[0].name
            if relation in "=≈" or (names_bound and relation in "≥≤" and not following.name):
                group.append(replace(following, after=relation))
            else:
                yield group
                group = [replace(following, after=relation)]
        yield group


def chains(note: Note) -> Iterator[Chain]:
    for passage in _passages(note.paragraphs):
        if _HAS_RELATION.search(passage.text):
            for run in _runs(classified(tokenize(passage.text))):
                if any(token.kind is Kind.RELATION for token in run.tokens):
                    yield _chain(passage, run)


def _passages(paragraphs: list[Paragraph]) -> Iterator[Passage]:
    group: list[Paragraph] = []
    for paragraph in [*paragraphs, None]:
        if group and (
            paragraph is None or len(group) >= _LONGEST_PASSAGE or not _runs_on(group[-1], paragraph)
        ):
            offsets = [0]
            for each in group[:-1]:
                offsets.append(offsets[-1] + len(each.text) + 1)
            yield Passage("\n".join(each.text for each in group), tuple(group), tuple(offsets))
            group = []
        group += [paragraph] if paragraph else []


def _runs_on(first: Paragraph, second: Paragraph) -> bool:
    if first.cell != second.cell:
        same_row = first.cell and second.cell and first.cell[:2] == second.cell[:2]
        return (
            bool(same_row)
            and "=" in stream.flat(first.text).strip()[-1:] + stream.flat(second.text).strip()[:1]
        )
    return bool(second.number and (_ENDS_OPEN.search(first.text[-40:]) or _STARTS_OPEN.match(second.text)))


@dataclass
class _Run:
    """Tokens with no prose among them. A ragged end may have been cut from more of the calculation."""

    tokens: list[Token] = field(default_factory=list)
    ragged_start: bool = False
    ragged_end: bool = False
    last_relation: int = -1
    relations: int = 0
    parted_by_guess: bool = False
    depth: int = 0  # inside the brackets of min( or max(

    def add(self, token: Token) -> None:
        if token.kind is Kind.RELATION:
            self.last_relation = len(self.tokens)
            self.relations += 1
        elif token.kind is Kind.OPEN and (
            self.depth or (self.tokens and self.tokens[-1].text in ("min", "max"))
        ):
            self.depth += 1
        elif token.kind is Kind.CLOSE and self.depth:
            self.depth -= 1
        self.tokens.append(token)

    def closes_aside(self) -> bool:
        """Whether a closing bracket here ends `(take K = 0,3)`."""
        return self.ends_in_result() and not _unmatched(self.tokens[self.last_relation :])[0]

    def ends_in_result(self) -> bool:
        is_short = self.last_relation >= 0 and len(self.tokens) - self.last_relation < 12
        return is_short and term(self.tokens[self.last_relation + 1 :]).figure is not None


def _runs(tokens: list[Token]) -> Iterator[_Run]:
    run, broken = _Run(), False
    for index, token in enumerate(tokens):
        previous = run.tokens[-1] if run.tokens else _EDGE_OF_TEXT
        following = tokens[index + 1] if index + 1 < len(tokens) else _EDGE_OF_TEXT
        if token.kind is Kind.BREAK:
            broken = True
            continue
        if token.text == ":" and _divides(previous, token, following):
            token = replace(token, kind=Kind.OPERATOR)
        if token.kind is Kind.RELATION and run.relations >= _LONGEST_CHAIN:
            run.ragged_end = True
            yield run
            run = _Run(ragged_start=True)
        elif token.kind is Kind.WORD or (token.kind is Kind.PUNCTUATION and not run.depth):
            splits_number = _splits_number(run, token, following)
            run.ragged_end = splits_number or (token.text == "?" and following.kind is Kind.NUMBER)
            yield run
            operates = bool(OPERATOR_WORDS.fullmatch(token.text)) or _is_call(previous, token, following)
            run = _Run(ragged_start=splits_number or operates)
        elif token.kind is Kind.CLOSE and following.kind not in _SIGNS and run.closes_aside():
            yield run
            run = _Run(ragged_start=following.touches)
        elif _opens_aside(run, tokens[index : index + 3]):
            yield run
            run = _Run([token])
        elif _repeats(previous, token, broken):
            pass
        elif (
            run.tokens
            and _starts_anew(run, token, following, broken)
            and (broken or not _is_coefficient(tokens, index))
        ):
            after_unit = previous.kind is Kind.UNIT and token.kind is not Kind.NUMBER  # not "1 год 30 хв"
            unsure = not broken and token.kind is not Kind.SYMBOL and not after_unit
            run.ragged_end = unsure and token.kind is not Kind.OPEN
            # A line that follows an unfinished calculation may be the rest of it.
            unfinished = (
                run.last_relation >= 0 and previous.kind is not Kind.UNIT and not run.ends_in_result()
            )
            guess = not broken and token.spaces == 1 and not token.edges and previous.kind is Kind.NUMBER
            run.parted_by_guess |= guess and run.last_relation >= 0
            yield run
            run = _Run(ragged_start=unsure or unfinished, parted_by_guess=guess and run.last_relation >= 0)
            run.add(token)
        else:
            run.add(token)
        broken = False
    yield run


def _opens_aside(run: _Run, ahead: list[Token]) -> bool:
    """`d = M12 (d1 = 10,1 мм)`: the bracket is no factor."""
    kinds = [token.kind for token in ahead]
    is_finished = run.last_relation >= 0 and run.tokens[-1].kind in _ENDS_OPERAND
    return is_finished and ahead[0].text == "(" and kinds[1:] == [Kind.SYMBOL, Kind.RELATION]


def _is_call(previous: Token, word: Token, following: Token) -> bool:
    """In `10 entier (…)` the word is a function that is not known."""
    in_formula = previous.kind in (*_SIGNS, Kind.NUMBER) and word.kind is Kind.WORD
    return in_formula and following.kind is Kind.OPEN


def _is_coefficient(tokens: list[Token], index: int) -> bool:
    """In `F = 1,15 P = 1,15·2010` the number before the symbol comes again in the substitution."""
    kinds = [token.kind for token in tokens[index - 1 : index + 4]]
    shape = [Kind.NUMBER, Kind.SYMBOL, Kind.RELATION, Kind.NUMBER]
    return (
        kinds[:4] == shape
        and kinds[4:] in ([Kind.OPERATOR], [Kind.NUMBER])
        and tokens[index - 1].text == tokens[index + 2].text
    )


def _divides(previous: Token, colon: Token, following: Token) -> bool:
    operands = previous.kind in (Kind.NUMBER, Kind.CLOSE, Kind.SUP) and following.kind in (
        Kind.NUMBER,
        Kind.OPEN,
    )
    return operands and colon.touches == following.touches


def _splits_number(run: _Run, mark: Token, following: Token) -> bool:
    """`2, 5` may be one number, and `100: 4` a quotient."""
    if mark.text not in (",", ".", ":") or not run.tokens or following.kind is not Kind.NUMBER:
        return False
    if mark.text == "." and mark.touches and following.touches:  # a full stop for a multiplication sign
        return True
    in_formula = len(run.tokens) > 1 and run.tokens[-2].kind in (*_SIGNS, Kind.OPEN)
    return run.tokens[-1].kind is Kind.NUMBER and (in_formula or mark.text == ",")


def _repeats(previous: Token, token: Token, broken: bool) -> bool:
    """A sign is written on both sides of a line break, even one that Word makes by itself."""
    same = token.kind in _SIGNS and previous.text.translate(_SAME_SIGN) == token.text.translate(_SAME_SIGN)
    return same and (broken or token.text not in ("-", "–"))


def _starts_anew(run: _Run, token: Token, following: Token, broken: bool) -> bool:
    previous = run.tokens[-1]
    if previous.kind in (*_SIGNS, Kind.OPEN) or token.kind in (Kind.RELATION, Kind.CLOSE):
        return False
    if token.kind is Kind.OPERATOR:
        dash = token.text in ("-", "–") and token.spaces and following.spaces and previous.kind is Kind.UNIT
        return bool(broken or dash) and (run.last_relation < 0 or run.ends_in_result())
    if broken:
        return token.kind is not Kind.UNIT
    if previous.kind is Kind.UNIT:
        return True
    if previous.kind not in _ENDS_OPERAND or token.kind in (Kind.UNIT, Kind.SUP, Kind.SUB):
        return False
    if token.edges > 1 or (token.edges and token.spaces) or token.spaces > 3:
        return token.kind is Kind.SYMBOL or run.last_relation < 0 or run.ends_in_result()
    names_next = token.kind is Kind.SYMBOL and token.spaces and following.kind is Kind.RELATION
    if token.in_equation:  # where a space may as well be a product's
        return bool(names_next) and run.relations > 1 and run.ends_in_result()
    return bool(names_next) and (run.last_relation < 0 or run.ends_in_result())


def _chain(passage: Passage, run: _Run) -> Chain:
    parts: list[list[Token]] = [[]]
    relations: list[Token] = []
    for token in run.tokens:
        if token.kind is Kind.RELATION:
            relations.append(token)
            parts.append([])
        else:
            parts[-1].append(token)
    parts[0], cut_start = _opening(parts[0])
    parts[-1], cut_end = _closing(parts[-1], parts[-2])
    places = [relations[0].start, *(relation.end for relation in relations)]
    members = [term(part, place) for part, place in zip(parts, places, strict=True)]
    members[0] = replace(members[0], ragged=run.ragged_start or cut_start)
    members[-1] = replace(members[-1], ragged=run.ragged_end or cut_end)
    return Chain(passage, members, [relation.text for relation in relations], run.parted_by_guess)


def _unmatched(tokens: list[Token]) -> tuple[list[int], list[int]]:
    """The places of brackets that are never closed, and of those never opened."""
    opened: list[int] = []
    closed: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind is Kind.OPEN:
            opened.append(index)
        elif token.kind is Kind.CLOSE and opened:
            opened.pop()
        elif token.kind is Kind.CLOSE:
            closed.append(index)
    return opened, closed


def _opening(tokens: list[Token]) -> tuple[list[Token], bool]:
    """The first member without a list's mark, a picture or an aside's bracket; and whether it is ragged."""
    opened, closed = _unmatched(tokens)
    start = (
        max([-1, *opened, *closed, *(at for at, each in enumerate(tokens) if each.text == stream.PICTURE)])
        + 1
    )
    ragged = start > 2 or any(token.kind is Kind.UNKNOWN for token in tokens[:start])
    tokens = tokens[start:]
    if len(tokens) > 1 and tokens[0].kind is Kind.OPERATOR:
        is_sign = tokens[0].text in ("-", "–") and tokens[1].touches
        return (tokens, ragged or tokens[0].spaces == 0 < tokens[0].start) if is_sign else (tokens[1:], True)
    numbered = len(tokens) > 1 and tokens[0].kind is Kind.NUMBER and not tokens[1].touches
    return tokens, ragged or (numbered and tokens[1].kind not in (Kind.OPERATOR, Kind.UNIT))


def _closing(tokens: list[Token], before: list[Token]) -> tuple[list[Token], bool]:
    """The last member without the formula's number, a reference or the dash before an explanation."""
    opened, closed = _unmatched(tokens)
    end = min(
        [
            len(tokens),
            *opened,
            *closed,
            *(at for at, each in enumerate(tokens) if each.text == stream.PICTURE),
        ]
    )
    ragged = 0 < end < len(tokens) and tokens[end - 1].kind is Kind.OPERATOR
    tokens = tokens[:end]
    while len(tokens) > 3 and [token.kind for token in tokens[-3:]] == [Kind.OPEN, Kind.NUMBER, Kind.CLOSE]:
        if tokens[-4].kind not in _ENDS_OPERAND or (tokens[-3].touches and tokens[-4].kind is Kind.SYMBOL):
            break
        tokens = tokens[:-3]
    last = tokens[-1] if len(tokens) > 1 else _EDGE_OF_TEXT
    is_word = last.kind is Kind.SYMBOL and last.spaces and last.text.isalpha() and len(last.text) > 1
    if is_word and (last.text.isascii() or last.text.isupper()) and term(tokens[:-1]).figure:
        return [*tokens[:-1], replace(last, kind=Kind.UNIT)], ragged  # 285 HB, 800 lbf
    # Numbers alone cannot come to a multiple of a symbol, so the letter in `38/47 = 0,81 A` is a unit.
    is_letter = last.kind is Kind.SYMBOL and last.text.isalpha() and len(last.text) <= 2
    stands_apart = last.spaces or last.text in ("А", "В")
    if is_letter and stands_apart and term(tokens[:-1]).figure and term(before).is_substitution:
        return [*tokens[:-1], replace(last, kind=Kind.UNIT)], ragged
    if last.is_a(Kind.OPERATOR, "-", "–"):
        return tokens[:-1], term(tokens[:-1]).figure is None
    return tokens, ragged
