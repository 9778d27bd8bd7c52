"""The one form that every reader gives a note in: text, with a few marks for what is not on the line.

A mark opens a structure, `NEXT` parts its slots and `END` closes it. The marks are Unicode noncharacters,
which `clean` takes out of the user's own text, so a structure is always whole.
"""

import re
import unicodedata
from dataclasses import dataclass

from gearmark.text.numbers import RAISED

SUB, SUP, FRACTION, ROOT, OPAQUE, NEXT, END, EDGE = (chr(code) for code in range(0xFDD0, 0xFDD8))
OPENERS = SUB + SUP + FRACTION + ROOT + OPAQUE
# EDGE stands where an equation meets the text around it. OPAQUE holds what has no number: a sum, a vector.
LOST = f"{OPAQUE}▯{END}"  # an equation that could not be read
PICTURE = f"{OPAQUE}▣{END}"

MAX_NESTING = 40

_SAME = {
    "·": "∙⋅•⦁․‧˙⸱・･ᐧ᛫\u05bc\u05c4",
    "*": "∗⋆",
    "-": "−‐‑‒﹣－˗─",
    "–": "—―",
    "°": "º˚∘⸰◦",
    "′": "'’ʹ`´ʼ",
    "″": "ʺ",
    "≤": "⩽≦",
    "≥": "⩾≧",
    "≈": "≅≃⋍≊",
    "=": "＝═꞊≔",
    "/": "∕⁄",
    "×": "⨯✕",
    "…": "⋯",
    "|": "∣│",
    "μ": "µ",
    "φ": "ϕ",
    "ε": "ϵɛ",
    "Δ": "∆",
    "Σ": "∑Ʃ",
    "Ω": "\u2126",
    " ": "\u00a0\u2000\u2002\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\r",
    "\t": "\u2001\u2003\u3000",
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff\ufffe\uffff〖〗",
}
_FOLDED: dict[int, str] = {
    **dict.fromkeys((*range(9), 11, 12, *range(14, 32), *range(64976, 65008)), ""),
    **dict.fromkeys(range(55296, 57344), "�"),
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in (*range(0x1D400, 0x1D800), 0x210E)},
    **{ord(odd): plain for plain, odds in _SAME.items() for odd in odds},
    **{ord(sign): f"{SUP}{plain}{END}" for plain, sign in RAISED.items()},
    **{ord(sign): f"{SUB}{plain}{END}" for sign, plain in zip("₀₁₂₃₄₅₆₇₈₉₋", "0123456789-", strict=True)},
    **{ord(sign): f"{FRACTION}{a}{NEXT}{b}{END}" for sign, a, b in ("½12", "⅓13", "⅔23", "¼14", "¾34")},
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in (*range(0x2160, 0x216C), 0x2103)},
}
_MARK = re.compile(f"[{SUB}-{END}]")


def clean(text: str) -> str:
    """A user's text with one spelling for each sign."""
    return unicodedata.normalize("NFC", text).translate(_FOLDED)


def sub(content: str) -> str:
    return f"{SUB}{content}{END}" if content.strip() else content


def sup(content: str) -> str:
    return f"{SUP}{content}{END}" if content.strip(" \t\n°") else content


def fraction(numerator: str, denominator: str) -> str:
    return f"{FRACTION}{numerator}{NEXT}{denominator}{END}"


def root(degree: str, radicand: str) -> str:
    return f"{ROOT}{degree}{NEXT}{radicand}{END}"


def opaque(content: str) -> str:
    return f"{OPAQUE}{content}{END}"


def equation(content: str) -> str:
    return f"{EDGE}{content}{EDGE}"


@dataclass(frozen=True, slots=True)
class Structure:
    mark: str
    slots: list[list["str | Structure"]]


Pieces = list[str | Structure]


def pieces_of(text: str) -> Pieces:
    """The structures of a stream, or of any stretch of one. What is nested too deep lies flat."""
    top: Pieces = []
    unclosed: list[Structure] = []
    too_deep = position = 0
    for found in _MARK.finditer(text):
        into = unclosed[-1].slots[-1] if unclosed else top
        if found.start() > position:
            into.append(text[position : found.start()])
        position, mark = found.end(), found[0]
        if mark in OPENERS and len(unclosed) >= MAX_NESTING:
            too_deep += 1
        elif mark in OPENERS:
            unclosed.append(Structure(mark, [[]]))
            into.append(unclosed[-1])
        elif too_deep:
            too_deep -= mark == END
        elif unclosed and mark == NEXT:
            unclosed[-1].slots.append([])
        elif unclosed:
            unclosed.pop()
    if position < len(text):
        (unclosed[-1].slots[-1] if unclosed else top).append(text[position:])
    return top


def tidy(text: str) -> str:
    """Make the structure what the reader sees.

    Scripts typed in pieces are joined. A subscript of nothing comes down to the line, and so does whatever
    was typed on inside a slot after a relation.
    """
    return "".join(_tidied(pieces_of(text))) if END in text else text


_RELATION = re.compile(r"[=≈≤≥]")
_TAKES_SUBSCRIPT = re.compile(f"(?:[^\\W\\d_]\\d?|[\\])|′″‴*\u0300-\u036f\u20d7]|{END}) ?{EDGE}*$")


def _tidied(pieces: Pieces) -> list[str]:
    parts: list[str] = []
    for index, piece in enumerate(pieces):
        if isinstance(piece, str):
            parts.append(piece)
            continue
        slots = ["".join(_tidied(slot)) for slot in piece.slots]
        last = parts[-1] if parts else ""
        is_base = last[-1:].isdigit() and isinstance(pieces[index - 1], str) and slots[0].isdigit()  # 51₁₀
        if (
            piece.mark == SUB
            and not is_base
            and (
                slots[0].lstrip()[:1] in tuple("·*×;=")
                or last.startswith((FRACTION, ROOT))
                or not _TAKES_SUBSCRIPT.search("".join(part[-6:] for part in parts[-3:]))
            )
        ):
            parts.append(slots[0])
            continue
        if piece.mark == SUP and slots[0].strip() in (".", "·") and not last.startswith(SUP):
            parts.append("·")  # a raised full stop is a typist's multiplication sign
            continue
        if piece.mark in (SUB, SUP) and last[:1] + last[-1:] == piece.mark + END and len(last) < 200:
            slots[0] = parts.pop()[1:-1] + slots[0]
        after = ""
        if piece.mark != FRACTION:
            slots[-1], after = _split_at_relation(slots[-1], piece.mark)
        parts.append(piece.mark + NEXT.join(slots) + END)
        parts += [after] * bool(after)
    return [trimmed for part in parts for trimmed in _trimmed(part)]


def _trimmed(part: str) -> tuple[str, ...]:
    """A script without the spaces and punctuation that were typed before leaving it."""
    if not (part.startswith((SUB, SUP)) and part.endswith(END)):
        return (part,)
    content = part[1:-1]
    kept = content.rstrip(" \t\n,;:.")
    return (part[0] + kept.lstrip() + END, content[len(kept) :]) if kept else (content,)


def _split_at_relation(content: str, mark: str) -> tuple[str, str]:
    found = _RELATION.search(content)
    if not found:
        return content, ""
    before, after = content[: found.start()], content[found.start() :]
    if sum(map(before.count, OPENERS)) != before.count(END):
        return content, ""
    # "i=1" under a sign or beside a bar is a true subscript.
    if mark == SUB and re.fullmatch(r"[ijkntxφ]=[\d.,]+°?", content):
        return content, ""
    return before, after


def plain(text: str) -> str:
    """A stream on one line, as one would type it: `R_C = √(440^2 + 413^2)`."""
    return " ".join(_plain(pieces_of(text)).replace(EDGE, "").split())


def flat(text: str) -> str:
    """A stream's characters with no sign of its structure."""
    return _MARK.sub("", text).replace(EDGE, "")


def _plain(pieces: Pieces) -> str:
    parts = []
    for index, piece in enumerate(pieces):
        if isinstance(piece, str):
            parts.append(piece)
            continue
        first, last = (_plain(slot).strip() for slot in (piece.slots[0], piece.slots[-1]))
        following = pieces[index + 1] if index + 1 < len(pieces) else " "
        touches = isinstance(following, str) and following[:1].isalnum()
        if piece.mark in (SUB, SUP):
            parts.append(("_" if piece.mark == SUB else "^") + _bracketed(last) + " " * touches)
        elif piece.mark == FRACTION:
            quotient = f"{_bracketed(first)}/{_bracketed(last)}"
            crowded = touches or isinstance(following, Structure) or (parts and parts[-1][-1:].isalnum())
            parts.append(f"({quotient})" if crowded else quotient)
        elif piece.mark == ROOT:
            sign = {"": "√", "2": "√", "3": "∛", "4": "∜"}.get(first)
            parts.append(f"{sign}({last})" if sign else f"({last})^(1/{_bracketed(first)})")
        else:
            parts.append(last)
    return "".join(parts)


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"[\w,.°′]+|\([^()]*\)|\[[^\[\]]*\]", text) else f"({text})"
