"""LaTeX mathematics as a stream. No macro is run: known commands are looked up in tables."""

import re
import unicodedata

from gearmark.notes import stream

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega"
)
_GREEK = {
    prefix + spelled: unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    for name in _GREEK_NAMES.split()
    for spelled, size in ((name, "SMALL"), (name.title(), "CAPITAL"))
    for prefix in ("", "var", "up")
}
_SIGN_NAMES = {
    "·": "cdot cdotp bullet ast centerdot",
    "×": "times",
    "÷": "div",
    "±": "pm mp",
    "≈": "approx simeq cong sim thickapprox",
    "≤": "le leq leqslant",
    "≥": "ge geq geqslant",
    "<": "lt ll",
    ">": "gt gg",
    "≠": "ne neq",
    "=": "coloneqq equiv",
    "…": "dots ldots cdots dotsc dotsb textellipsis",
    "°": "circ degree textdegree",
    "′": "prime",
    "⇒": "Rightarrow Longrightarrow implies rightarrow to Leftrightarrow iff",
    "|": "vert lvert rvert mid",
    "(": "lparen",
    ")": "rparen",
    "[": "lbrack",
    "]": "rbrack",
    "⌊": "lfloor",
    "⌋": "rfloor",
    "⌈": "lceil",
    "⌉": "rceil",
    "∞": "infty",
    "l": "ell",
    "%": "percent",
    "\t": "quad qquad hfill",
    "\n": "\\ newline cr",
    " ": ", ; : > space thinspace enspace",
    "": "! displaystyle textstyle scriptstyle limits nolimits nonumber notag rm it bf mit big Big bigg Bigg "
    "bigl bigr Bigl Bigr biggl biggr Biggl Biggr middle allowbreak mathstrut strut "
    "small large Large normalsize hline",
}
SIGNS = {
    **_GREEK,
    **{name: sign for sign, names in _SIGN_NAMES.items() for name in names.split()},
    **{sign: sign for sign in "%{}_#$& "},
    **{
        name: stream.opaque(sign)
        for name, sign in (("sum", "Σ"), ("int", "∫"), ("prod", "∏"), ("partial", "∂"))
    },
}
_FUNCTIONS = re.compile(r"(arc)?(sin|cos|tan|cot|tg|ctg)|ln|lg|log|exp|min|max|inv")
_TEXT = re.compile(r"text(rm|it|bf|normal|sf|tt|up)?|mbox|hbox|emph")
_STYLED = re.compile(r"math(rm|it|bf|sf|tt|cal|op|bin)|boldsymbol|bm|boxed|underline|ensuremath|num|si|unit")
_DROPPED = re.compile(r"label|tag|eqref|ref|cite|hspace|vspace|[hv]?phantom|color")
_ACCENTS = {
    "bar": "\u0304",
    "overline": "\u0304",
    "vec": "\u20d7",
    "dot": "\u0307",
    "ddot": "\u0308",
    "hat": "\u0302",
}
_PIECE = re.compile(r"\\([A-Za-z]+\*?|.)|(.)", re.DOTALL)
_SPACES = re.compile(r"\s*")


def read_math(source: str) -> str:
    reader = _LatexReader(source)
    parts = []
    while reader.position < len(source):  # a stray closing brace ends nothing
        parts.append(reader.group(0))
    text = re.sub(" +", " ", "".join(parts))
    # TeX sets "2, 5" and "2 , 5" as it sets "2,5".
    return re.sub(r"(?<=\d) ,(?=\d)", ",", text).strip(" ")


class _LatexReader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0

    def group(self, depth: int, closer: str = "}") -> str:
        parts: list[str] = []
        numerator = None
        while found := _PIECE.match(self.source, self.position):
            if found[2] == closer:
                self.position += 1
                break
            if found[1] == "over":
                numerator, parts, self.position = "".join(parts), [], found.end()
            else:
                parts.append(self.item(depth))
        return "".join(parts) if numerator is None else stream.fraction(numerator, "".join(parts))

    def skip_spaces(self) -> None:
        found = _SPACES.match(self.source, self.position)
        self.position = found.end() if found else self.position

    def argument(self, depth: int) -> str:
        self.skip_spaces()
        return "" if self.source.startswith("}", self.position) else self.item(depth + 1)

    def optional(self, depth: int) -> str:
        if not self.source.startswith("[", self.position):
            return ""
        self.position += 1
        return self.group(depth + 1, "]")

    def item(self, depth: int) -> str:
        found = _PIECE.match(self.source, self.position)
        if not found:
            return ""
        if depth > stream.MAX_NESTING:
            self.position = len(self.source)
            return stream.LOST
        self.position = found.end()
        if found[1]:
            return self.command(found[1].rstrip("*") or "*", depth)
        character = found[2]
        if character == "{":
            return self.group(depth + 1)
        if character in "^_":
            return (stream.sup if character == "^" else stream.sub)(self.argument(depth))
        return " " if character in "~&\n\t" else stream.clean(character)

    def command(self, name: str, depth: int) -> str:
        if name in SIGNS:
            if name == "\\" and re.match(r"\[[\d.]+\w\w\]", self.source[self.position : self.position + 9]):
                self.optional(depth)
            if name in _GREEK:
                self.skip_spaces()
            return SIGNS[name]
        if _FUNCTIONS.fullmatch(name):
            return f" {name} "
        if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"):
            return stream.fraction(self.argument(depth), self.argument(depth))
        if name == "sqrt":
            self.skip_spaces()
            return stream.root(self.optional(depth), self.argument(depth))
        if name in ("left", "right"):
            sign = self.argument(depth)
            return "" if sign == "." else sign
        if name == "operatorname":
            return f" {self.argument(depth)} "
        if _TEXT.fullmatch(name) or _STYLED.fullmatch(name):
            return self.argument(depth)
        if name in ("SI", "qty"):
            return f"{self.argument(depth)} {self.argument(depth)}"
        if name == "ang":
            return self.argument(depth) + "°"
        if name in ("begin", "end"):
            environment = self.argument(depth)
            if name == "begin" and environment in ("array", "alignedat"):
                self.argument(depth)
            return stream.opaque("▯") if "matrix" in environment else "\n"
        if name in _ACCENTS:
            base = self.argument(depth)
            return base + _ACCENTS[name] if len(base) == 1 else stream.opaque(base)
        if _DROPPED.fullmatch(name) or name == "textcolor":
            self.argument(depth)
            return ""
        return stream.opaque(stream.clean("\\" + name))
