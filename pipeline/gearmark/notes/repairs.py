"""Other ways to see the same tokens, where typing, copying or scanning may have changed them."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from gearmark.notes.tokens import Kind, Token

_DIGITS = tuple("23456789")


def with_degrees(tokens: list[Token]) -> list[Token]:
    """`7,5³√15,9` and `7,5·3√15,9`, with the 3 as the degree of the root."""
    done: list[Token] = []
    for token in _inside(tokens, with_degrees):
        last = done[-1] if done else None
        is_square = token.text == "√" or (token.kind is Kind.ROOT and not token.slots[0])
        if last and is_square and token.touches:
            degree = last.slots[0] if last.kind is Kind.SUP else [last] if last.text in _DIGITS else []
            if degree:
                done[-1] = replace(token, slots=[degree, *token.slots[1:]])
                continue
        done.append(token)
    return done


def with_powers(tokens: list[Token]) -> list[Token]:
    """`·103`, `·10-3`, `(…)2`, `(…)10/3`, `x^1/3` and `tg 200`, with their raised parts raised."""
    tokens = list(_inside(tokens, with_powers))
    done: list[Token] = []
    at = 0
    while at < len(tokens):
        token, last = tokens[at], done[-1] if done else tokens[at]
        ahead = [each.text for each in tokens[at + 1 : at + 3] if each.touches]
        size = 1
        if token.kind is not Kind.NUMBER:
            done.append(token)
        elif last.text in ("·", "*", "×") and token.text[:2] == "10" and token.text[2:] in _DIGITS:
            done += [replace(token, text="10"), _raised([replace(token, text=token.text[2:])])]
        elif token.text == "10" and len(ahead) == 2 and ahead[0] == "-" and ahead[1] in _DIGITS:
            size = 3
            done += [token, _raised(tokens[at + 1 : at + size])]
        elif token.touches and (last.kind is Kind.CLOSE or last.text == "^"):
            size = 3 if len(ahead) == 2 and ahead[0] == "/" and ahead[1].isdigit() else 1
            done[-1:] = [last] * (last.text != "^") + [_raised(tokens[at : at + size])]
        elif (
            len(token.text) > 2
            and token.text.endswith("0")
            and Kind.FUNCTION in [each.kind for each in done[-2:]]
        ):
            done.append(replace(token, text=token.text[:-1].rstrip(",.") + "°"))
        else:
            done.append(token)
        at += size
    return done


def with_products(tokens: list[Token]) -> list[Token]:
    """`1,5-0,9-0,85`: text recognition takes a multiplication dot for a hyphen."""
    if any(token.is_a(Kind.OPERATOR, "+", "·", "*", "×") for token in tokens):
        return tokens
    return [
        replace(token, text="·") if at and token.is_a(Kind.OPERATOR, "-") else token
        for at, token in enumerate(_inside(tokens, with_products))
    ]


def _raised(tokens: list[Token]) -> Token:
    return replace(tokens[0], kind=Kind.SUP, text="", slots=[tokens])


def _inside(tokens: list[Token], repair: Callable[[list[Token]], list[Token]]) -> Iterator[Token]:
    return (
        replace(token, slots=list(map(repair, token.slots))) if token.slots else token for token in tokens
    )
