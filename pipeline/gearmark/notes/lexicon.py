"""Telling letters apart: a symbol with its indices, a function, a unit or a word of the prose."""

import re
from dataclasses import replace

from gearmark.notes import stream
from gearmark.notes.tokens import Kind, Token
from gearmark.notes.vocabulary import FUNCTIONS, MULTIPLIERS, PLAIN_WORDS, RARE_UNITS
from gearmark.text.spelling import fold
from gearmark.text.units import readings

_GREEK = re.compile("[Α-ωϑϖ]")
_LATIN = re.compile("[A-Za-z]")
_CYRILLIC = re.compile("[Ѐ-ӿ]")
_SHORT_WORD = re.compile("[а-яєії]{1,6}")
_FUNCTION_INSIDE = re.compile(r"(?:arc)?(?:sin|cos|c?tg|tan)|inv|π")
_DOUBLED_FUNCTION = re.compile(r"(sin|cos|tan|cot|ln|lg|log)\1")
_DECIMAL = re.compile(r"\d+[.,]\d")
_BRACKETED_POWER = re.compile(r"\^\([-–] ?(\d)\)")
_DEGREE_SIGNS = ("°", "0", "o", "о", "O", "О")
_BEFORE_UNIT = (Kind.NUMBER, Kind.CLOSE, Kind.SUP, Kind.FRACTION, Kind.ROOT, Kind.BAR)
_AFTER_NAME = (Kind.RELATION, Kind.OPERATOR, Kind.CLOSE, Kind.SUP)
_NOTHING = Token(Kind.BREAK, "", 0, 0)


def classified(tokens: list[Token]) -> list[Token]:
    """The same stretch with no LETTERS left, and each symbol's indices taken into its text."""
    tokens = [piece for token in tokens for piece in _pieces(token)]
    done: list[Token] = []
    index = 0
    while index < len(tokens):
        token, previous = tokens[index], done[-1] if done else _NOTHING
        if _is_raised_operand(token, previous):
            tokens[index : index + 1] = token.slots[0]
            continue
        if previous.kind is Kind.NUMBER and (end := _angle_end(tokens, index, previous)):
            text = previous.text + "°" + "".join(each.text for each in tokens[index + 1 : end])
            zero = end == index + 1 and stream.flat(token.text) == "0"
            done[-1] = replace(previous, text=text, end=tokens[end - 1].end, raised_zero=zero)
        elif previous.kind in _BEFORE_UNIT and (end := _unit_end(tokens, index, previous)):
            text = "".join(" " * bool(each.spaces) + each.text for each in tokens[index:end])
            unit = _BRACKETED_POWER.sub(r"^-\1", stream.plain(text))
            done.append(_merged(Kind.UNIT, unit, tokens[index:end]))
        elif token.kind is Kind.LETTERS:
            end = _letters(tokens, index, previous, done)
        elif token.kind is Kind.PRIME and previous.kind is Kind.WORD:  # it closes a quotation
            end = index + 1
            done.append(replace(token, kind=Kind.PUNCTUATION))
        elif token.is_a(Kind.OPEN, "[") and (end := _allowable_end(tokens, index)):
            name = "".join(stream.flat(each.text) for each in tokens[index + 1 : end] if each.text != "]")
            lowered = any(each.kind is Kind.SUB for each in tokens[index:end]) and len(name) > 1
            first = len(tokens[index + 1].text)
            text = f"[{name[:first]}_{name[first:]}]" if lowered else f"[{name}]"
            done.append(_merged(Kind.SYMBOL, text, tokens[index:end]))
        else:
            end = index + 1
            done.append(replace(token, slots=list(map(classified, token.slots))) if token.slots else token)
        index = end
    return done


def _is_raised_operand(token: Token, previous: Token) -> bool:
    """A number pasted with a superscript's formatting: after a sign there is nothing to raise to it."""
    after_sign = previous.kind is Kind.RELATION or previous.is_a(Kind.OPERATOR, "+", "·", "*", "×")
    return token.kind is Kind.SUP and after_sign and bool(_DECIMAL.match(stream.flat(token.text)))


def _at(tokens: list[Token], index: int) -> Token:
    return tokens[index] if index < len(tokens) else _NOTHING


def _merged(kind: Kind, text: str, tokens: list[Token]) -> Token:
    return replace(tokens[0], kind=kind, text=text, end=tokens[-1].end, slots=[])


def _pieces(token: Token) -> list[Token]:
    """`πd`, `cosβ` and `Ftgα` are typed as one run of letters, and the `′2` of `R′²` as one superscript."""
    text = token.text
    if token.kind is Kind.SUP and len(raised := token.slots[0]) > 1 and raised[-1].kind is Kind.NUMBER:
        if all(each.kind is Kind.PRIME for each in raised[:-1]):
            return [*raised[:-1], replace(token, text=stream.sup(raised[-1].text), slots=[raised[-1:]])]
        return [token]
    if token.kind is not Kind.LETTERS or not 1 < len(text) <= 10 or fold(text) in FUNCTIONS:
        return [token]
    doubled = _DOUBLED_FUNCTION.fullmatch(text)
    found = _FUNCTION_INSIDE.search(text)
    if doubled:
        half = replace(token, text=doubled[1], end=token.start + doubled.end(1))
        return [half, replace(half, start=half.end, end=token.end, spaces=0, edges=0)]
    if not found or (text.isascii() and (found.start() > 1 or len(text) - found.end() > 1)):
        return [token]
    cuts = sorted({0, found.start(), found.end(), len(text)})
    return [
        piece
        for start, end in zip(cuts, cuts[1:], strict=False)  # noqa: RUF007
        for piece in _pieces(
            Token(
                Kind.LETTERS,
                text[start:end],
                token.start + start,
                token.start + end,
                0 if start else token.spaces,
                0 if start else token.edges,
                token.in_equation,
            )
        )
    ]


def _angle_end(tokens: list[Token], index: int, number: Token) -> int:
    """Past the degree sign, with the minutes and seconds after it; 0 where there is none."""
    token = tokens[index]
    raised = token.kind is Kind.SUP and stream.flat(token.text) in _DEGREE_SIGNS
    if "°" in number.text or not (token.text == "°" or raised):
        return 0
    if (number.text, stream.flat(token.text)) == ("10", "0") or _at(tokens, index + 1).text in ("C", "С"):
        return 0
    end = index + 1
    for _ in ("minutes", "seconds"):
        marks = end + 1
        while stream.flat(_at(tokens, marks).text) in ("′", "″", '"', "′′", "/", "//") and (
            tokens[marks].kind is not Kind.OPERATOR
        ):
            marks += 1
        if _at(tokens, end).kind is not Kind.NUMBER or marks == end + 1:
            break
        end = marks
    return end


def _is_unit_name(tokens: list[Token], index: int) -> bool:
    token, following = _at(tokens, index), _at(tokens, index + 1)
    if token.kind is Kind.FRACTION:
        slots = [[each for each in slot if each.text != "1"] for slot in token.slots]
        parts = [(slot, at) for slot in slots for at, each in enumerate(slot) if each.kind is not Kind.SUP]
        names = [(slot, at) for slot, at in parts if slot[at].text not in tuple("·*().")]
        return all(_is_unit_name(*name) for name in names) and any(
            len(slot[at].text) > 1 or _CYRILLIC.match(slot[at].text) for slot, at in names
        )
    if token.kind is not Kind.LETTERS or following.kind in (Kind.SUB, Kind.PRIME) or following.text == "_":
        return False
    if following.kind is Kind.NUMBER and following.touches and following.text not in ("2", "3", "4"):
        return False
    if token.text in RARE_UNITS or _begins_compound_unit(tokens, index):
        return True
    if len(token.text) == 1 and token.text not in "%°NHНнmмMМсcsчhтWJ":
        return False
    return token.text.lower() in MULTIPLIERS or bool(readings(token.text))


def _begins_compound_unit(tokens: list[Token], index: int) -> bool:
    """`г·см` and `ход/хв` are units by their second part."""
    first, joint, second = (_at(tokens, index + ahead) for ahead in range(3))
    if not (joint.text in ("·", "*", "/") and joint.touches and second.kind is Kind.LETTERS):
        return False
    is_word = _SHORT_WORD.fullmatch(first.text) and (len(first.text) > 1 or first.text in "гл")
    return bool(is_word and _CYRILLIC.match(second.text) and readings(second.text))


def _unit_end(tokens: list[Token], index: int, previous: Token) -> int:
    """Past the unit that begins here; 0 where none does."""
    start = index
    if tokens[index].text in ("C", "С") and _at(tokens, index + 1).text == "°":
        return index + 2
    if tokens[index].text == "1" and _at(tokens, index + 1).text == "/" and previous.kind is Kind.NUMBER:
        index += 2
    elif tokens[index].text in ("к", "М", "k", "M", "°") and _at(tokens, index + 1).touches:
        index += _is_unit_name(tokens, index + 1) or _at(tokens, index + 1).text in ("C", "С")
    elif tokens[index].text == "(" and _is_unit_name(tokens, index + 1):
        end = _unit_end(tokens, index + 1, previous)
        return end + 1 if end and _at(tokens, end).text == ")" and end > index + 1 else 0
    if not _is_unit_name(tokens, index) and tokens[start].text != "°":
        return 0
    depth = 0
    while True:
        name, index = tokens[index], index + 1
        following = _at(tokens, index)
        if following.kind is Kind.SUP or (following.touches and following.text in ("2", "3", "4")):
            index += 1
        elif following.text in ("-", "^") and following.touches:
            sign = index + 1 + (following.text == "^" and _at(tokens, index + 1).text == "-")
            if _at(tokens, sign).text in ("1", "2", "3", "4") and tokens[sign].touches:
                index = sign + 1
        if depth and _at(tokens, index).text == ")":
            index, depth = index + 1, 0
        joint = _at(tokens, index)
        multiplies = name.text.lower() in MULTIPLIERS
        step = int(joint.text in tuple("·*×/") or (joint.text in (".", "-") and joint.touches))
        step += joint.text == "." and _at(tokens, index + 1).text == "/"
        opens = step and _at(tokens, index + step).text == "("
        following = _at(tokens, index + step + opens)
        if not _is_unit_name(tokens, index + step + opens):
            break
        loose = not step or (joint.text in (".", "-") and not following.touches)
        if (
            loose
            and not multiplies
            and not (name.text in ("Н", "кН", "N", "H") and following.text[0] in "мm")
        ):
            break
        index, depth = index + step + opens, depth or opens
    return index if _stands_as_unit(tokens, start, index) else 0


def _stands_as_unit(tokens: list[Token], start: int, end: int) -> bool:
    """A lone Latin letter is a symbol wherever the formula goes on: `2m + 0,05b`."""
    unit, following = tokens[start:end], _at(tokens, end)
    if any(len(each.text) > 1 and each.kind is not Kind.SUP for each in unit):
        return True
    if not _LATIN.match(unit[0].text) and unit[0].text not in "сМт":
        return True
    if following.kind is Kind.RELATION and len(unit) > 1 and unit[0].spaces:  # 160 N m = 160000 N mm
        return following.text != "=" or _is_unit_name(tokens, end + 2)
    if following.kind is Kind.RELATION:
        converted = _is_unit_name(tokens, end + 2) and len(tokens[end + 2].text) > 1  # 800 N = 0.8 kN
        return bool(unit[0].spaces) and (following.text != "=" or converted)
    goes_on = following.kind in (Kind.OPERATOR, Kind.OPEN, Kind.NUMBER, Kind.FRACTION, Kind.ROOT)
    return not goes_on or (bool(following.spaces) and following.text in ("-", "–", "("))


def _allowable_end(tokens: list[Token], index: int) -> int:
    """Past `[σ_H]`, `[σ]_H`, or `[σ]H` before a relation."""
    if _at(tokens, index + 1).kind is not Kind.LETTERS or len(tokens[index + 1].text) > 5:
        return 0
    end = index + 2
    while _at(tokens, end).kind in (Kind.SUB, Kind.NUMBER) and tokens[end].touches:
        end += 1
    if _at(tokens, end).text != "]":
        return 0
    after = _at(tokens, end + 1)
    on_the_line = after.kind is Kind.LETTERS and after.touches and len(after.text) <= 2
    return end + 1 + (after.kind is Kind.SUB or (on_the_line and _at(tokens, end + 2).kind is Kind.RELATION))


def _letters(tokens: list[Token], index: int, previous: Token, done: list[Token]) -> int:
    token, following = tokens[index], _at(tokens, index + 1)
    name = FUNCTIONS.get(fold(token.text))
    if name and (name not in ("min", "max", "abs", "exp") or following.kind is Kind.OPEN):
        done.append(replace(token, kind=Kind.FUNCTION, text=name))
        return index + 1
    before_number = following.kind is Kind.NUMBER or (
        following.kind is Kind.OPEN and _at(tokens, index + 2).kind is Kind.NUMBER
    )
    if token.text in ("x", "х", "X", "Х") and previous.kind in _BEFORE_UNIT and before_number:
        done.append(replace(token, kind=Kind.OPERATOR, text="×"))
        return index + 1
    if token.text in ("π", "pi", "Pi", "PI"):
        done.append(replace(token, kind=Kind.NUMBER, text="π"))
        return index + 1
    if token.text in ("%", "°"):
        done.append(replace(token, kind=Kind.UNKNOWN))
        return index + 1
    end, text = _indexed(tokens, index)
    if "_" in text or _is_symbol(text, previous, _at(tokens, end)):
        done.append(_merged(Kind.SYMBOL, text, tokens[index:end]))
        return end
    done.append(replace(token, kind=Kind.WORD))
    return index + 1


def _indexed(tokens: list[Token], index: int) -> tuple[int, str]:
    """A name with its primes, subscript and upper label, spelled `h′_a^max`."""
    base, primes, lower, upper = tokens[index].text, "", "", ""
    end = index + 1
    while True:
        token, following = _at(tokens, end), _at(tokens, end + 1)
        content = "".join(stream.flat(token.text).split())
        if token.kind is Kind.SUB:
            lower += content
        elif token.kind in (Kind.PRIME, Kind.SUP) and token.touches and not content.strip("′″‴*"):
            primes += content.replace("″", "′′")
        elif token.kind is Kind.SUP and content.isalpha() and not _is_exponent(content, lower, following):
            upper += content
        elif token.text == "_" and following.kind in (Kind.LETTERS, Kind.NUMBER) and following.touches:
            lower += following.text
            end += 1
        elif token.touches and not token.edges and _continues_name(token, tokens[end - 1], base):
            lower += token.text
        elif token.text == "." and lower and (following is _NOTHING or following.kind in _AFTER_NAME):
            pass  # the full stop of an abbreviated index
        else:
            break
        end += 1
    return end, base + primes + ("_" + lower) * bool(lower) + ("^" + upper) * bool(upper)


def _continues_name(token: Token, previous: Token, base: str) -> bool:
    """Indices typed on the line: `d1`, `Fa2`, `L10h`."""
    if token.kind is Kind.NUMBER:
        return previous.kind is Kind.LETTERS and len(base) <= 5 and token.text.isdigit()
    return token.kind is Kind.LETTERS and previous.kind is Kind.NUMBER and fold(token.text) not in FUNCTIONS


def _is_exponent(content: str, lower: str, following: Token) -> bool:
    return len(content) == 1 and content.isascii() and not lower and following.kind is not Kind.SUB


def _is_symbol(text: str, previous: Token, following: Token) -> bool:
    if _GREEK.search(text) or "^" in text or text.endswith(("′", "*")):
        return len(text) <= 12
    if text.lower() in PLAIN_WORDS:
        return False
    if following.kind is Kind.OPEN and following.touches and text.isascii():
        return True  # a function that is not known must not pass for prose
    signs = [
        token
        for token in (previous, following)
        if token.kind in (Kind.RELATION, Kind.OPERATOR, Kind.BAR, Kind.RADICAL, Kind.FUNCTION, Kind.SUP)
    ]
    if len(text) == 1:
        firm = any(token.text not in ("-", "–") or token.touches for token in signs)
        is_also_word = _CYRILLIC.match(text) and (text.islower() or text in "ВУЗІИСАОК")
        return firm or not (is_also_word or text in "aAI") or _alone(previous, following)
    if not _LATIN.search(text) and text.islower():
        return False
    if text.isascii() and (text.isupper() or not text.islower()) and len(text) <= 3:
        return True
    firm = any(token.text not in ("-", "–") for token in signs)
    mixed = bool(_LATIN.search(text) and _CYRILLIC.search(text))
    in_formula = previous.kind is Kind.NUMBER or previous is _NOTHING or bool(signs)
    return (firm and len(text) <= 6 + 4 * mixed) or (text.isascii() and len(text) <= 3 and in_formula)


def _alone(previous: Token, following: Token) -> bool:
    return following is _NOTHING and previous.kind is not Kind.WORD
