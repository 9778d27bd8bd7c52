"""MathType and Equation 3.0 objects: MTEF, the record format in their `Equation Native` stream.

Versions 2 and 3 pack a record's options into its tag byte; version 5 gives them a byte of their own and
numbers the templates differently.
"""

import io
from contextlib import suppress

from gearmark.notes import stream
from gearmark.notes.readers.symbol_font import from_symbol_font

_END, _LINE, _CHAR, _TEMPLATE, _PILE, _MATRIX, _EMBELLISHMENT, _RULER, _FONT, _SIZE = range(10)
_LAST_TYPESIZE = 14
_COLOR, _COLOR_DEF, _FONT_DEF, _PREFERENCES, _ENCODING_DEF = range(15, 20)
_FIRST_EXTENSION = 100
_NUDGED = 0x08
_SYMBOL_TYPEFACES = (4, 5, 6)
_OLE_HEADER = 28
_LONGEST_EQUATION = 64_000  # bytes

_FENCES = {1: ("(", ")"), 2: ("{", "}"), 3: ("[", "]"), 4: ("|", "|"), 6: ("⌊", "⌋"), 7: ("⌈", "⌉")}
_TEMPLATES_3 = {13: "root", 14: "fraction", 41: "fraction", 15: "script", 16: "plain"}
_TEMPLATES_5 = {
    10: "root",
    11: "fraction",
    27: "script",
    28: "script",
    29: "script",
    12: "plain",
    37: "plain",
}
_BIG_SIGNS_3 = {**dict.fromkeys(range(21, 27), "∫"), 29: "Σ", 30: "Σ", 31: "∏", 32: "∏"}
_BIG_SIGNS_5 = {15: "∫", 16: "Σ", 17: "∏"}
_ACCENTS = {2: "\u0307", 3: "\u0308", 5: "′", 6: "″", 18: "‴", 8: "\u0303", 9: "\u0302", 11: "\u20d7"}
_OVERBAR = "\u0304"


class CorruptEquation(ValueError):
    pass


def read_object(data: bytes) -> str | None:
    """An embedded object as a stream; None if it is no equation, `LOST` if it is a broken one."""
    import olefile

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as container:
            if not container.exists("Equation Native"):
                return None
            if container.get_size("Equation Native") > min(len(data), _LONGEST_EQUATION):
                return stream.LOST
            native = container.openstream("Equation Native").read()
    except Exception:  # olefile has no one exception for a damaged container
        return stream.LOST
    with suppress(CorruptEquation):
        return read_mtef(native[_OLE_HEADER:])
    return stream.LOST


def read_mtef(data: bytes) -> str:
    """Raises `CorruptEquation`, and nothing else, for bytes that are no equation."""
    return _MtefReader(data).equation()


class _MtefReader:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0
        self.version = self.byte()

    def equation(self) -> str:
        if self.version not in (2, 3, 5):
            raise CorruptEquation(f"version {self.version}")
        self.take(4)
        if self.version == 5:
            self.name()
            self.byte()
        return "".join(text for _, text in self.objects(0))

    def take(self, count: int) -> bytes:
        self.position += count
        if self.position > len(self.data):
            raise CorruptEquation("cut short")
        return self.data[self.position - count : self.position]

    def byte(self) -> int:
        return self.take(1)[0]

    def word(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def unsigned(self) -> int:
        first = self.byte()
        return self.word() if first == 255 else first

    def name(self) -> None:
        while self.byte():
            pass

    def objects(self, depth: int) -> list[tuple[int, str]]:
        """The records up to the next END that show something, each with its type."""
        if depth > 2 * stream.MAX_NESTING:
            raise CorruptEquation("nested too deep")
        found: list[tuple[int, str]] = []
        while depth or not found or self.position < len(self.data):
            kind, options = self.tag()
            if kind == _END:
                break
            if kind > _EMBELLISHMENT:
                self.skip(kind)
                continue
            if options & _NUDGED and self.take(2) == b"\x80\x80":
                self.take(4)
            found.append((kind, self.shown(kind, options, depth + 1)))
        return found

    def tag(self) -> tuple[int, int]:
        tag = self.byte()
        if self.version < 5:
            return tag & 0x0F, tag >> 4
        return tag, self.byte() if _LINE <= tag <= _EMBELLISHMENT else 0

    def shown(self, kind: int, options: int, depth: int) -> str:
        if kind == _LINE:
            return self.line(options, depth)
        if kind == _CHAR:
            return self.character(options, depth)
        if kind == _TEMPLATE:
            return self.template(depth)
        if kind == _PILE:
            self.take(2)
            if options & 0x02:
                self.ruler()
            return "\n".join(text for _, text in self.objects(depth))
        if kind == _MATRIX:
            rows, columns = self.take(5)[3:]
            self.take((rows + 4) // 4 + (columns + 4) // 4)
            cells = [text for _, text in self.objects(depth)]
            return "\n".join(cells) if columns == 1 else stream.opaque("; ".join(cells))
        return _ACCENTS.get(self.byte(), _OVERBAR)

    def line(self, options: int, depth: int) -> str:
        if options & 0x04:
            self.word()
        if options & 0x02:
            self.ruler()
        return "" if options & 0x01 else "".join(text for _, text in self.objects(depth))

    def character(self, options: int, depth: int) -> str:
        typeface = self.byte() - 128
        if self.version == 5:
            if typeface == 127:
                self.word()
            code = 0x25AF if options & 0x20 else self.word()
            self.take(bool(options & 0x04) + 2 * bool(options & 0x10))
        else:
            code = self.word() if self.version == 3 else self.byte()
        embellished = options & (0x01 if self.version == 5 else 0x02)
        accents = "".join(text for _, text in self.objects(depth)) if embellished else ""
        return stream.clean(self.letter(code, typeface)) + accents

    def letter(self, code: int, typeface: int) -> str:
        if 0xEB00 <= code <= 0xEB08 or 0xEF00 <= code <= 0xEF0A:  # alignment marks and spaces
            return {0: "", 1: "", 6: "\t"}.get(code & 0xFF, " ")
        if self.version == 2 and typeface in _SYMBOL_TYPEFACES:
            return from_symbol_font(chr(code), declared=True)
        if 0xC0 <= code <= 0xFF and typeface not in _SYMBOL_TYPEFACES:  # Cyrillic by its Windows code
            return bytes([code]).decode("cp1251")
        return from_symbol_font(chr(code), declared=False)

    def template(self, depth: int) -> str:
        selector, variation = self.take(2)
        if self.version == 5 and variation & 0x80:
            variation = variation & 0x7F | self.byte() << 8
        self.byte()
        parts = self.objects(depth)
        slots = [text for kind, text in parts if kind != _CHAR]
        first, second = (*slots, "", "")[:2]
        if selector in _FENCES:
            left, right = _FENCES[selector]
            both = variation & 3 == 3 if self.version == 5 else variation == 0
            # A lone brace gathers the lines of a system.
            return left + first + right if both else f"\n{first}\n" if selector == 2 else stream.opaque(first)
        kind = (_TEMPLATES_5 if self.version == 5 else _TEMPLATES_3).get(selector)
        if kind == "root":
            return stream.root(second, first)
        if kind == "fraction":
            return stream.fraction(first, second)
        if kind == "script" and not (self.version == 5 and variation & 1):
            return stream.sub(first) + stream.sup(second)
        if kind == "plain":
            return first
        sign = (_BIG_SIGNS_5 if self.version == 5 else _BIG_SIGNS_3).get(selector, "")
        return stream.opaque(sign + first)

    def ruler(self) -> None:
        # MathType leaves out the tag that the specification gives a line's ruler.
        count = self.byte()
        self.take(3 * (self.byte() if count == _RULER else count))

    def skip(self, kind: int) -> None:
        if kind == _RULER:
            self.take(3 * self.byte())
        elif kind == _SIZE:
            self.take({101: 2, 100: 3}.get(self.byte(), 1))
        elif kind == _FONT and self.version < 5:
            self.take(2)
            self.name()
        elif kind == _FONT:
            self.unsigned()
            self.byte()
        elif kind <= _LAST_TYPESIZE:
            pass
        elif self.version == 5:
            self.skip_definition(kind)
        else:
            raise CorruptEquation(f"record {kind}")

    def skip_definition(self, kind: int) -> None:
        if kind == _COLOR:
            self.unsigned()
        elif kind == _COLOR_DEF:
            options = self.byte()
            self.take(8 if options & 0x01 else 6)
            if options & 0x04:
                self.name()
        elif kind == _FONT_DEF:
            self.unsigned()
            self.name()
        elif kind == _ENCODING_DEF:
            self.name()
        elif kind == _PREFERENCES:
            self.byte()
            for _ in ("sizes", "spacing"):
                remaining = self.byte()
                while remaining > 0:  # each dimension is a run of nibbles that ends with 0xF
                    packed = self.byte()
                    remaining -= (packed >> 4 == 0xF) + (packed & 0xF == 0xF)
            for _ in range(self.byte()):
                if self.unsigned():
                    self.byte()
        elif kind >= _FIRST_EXTENSION:
            self.take(self.unsigned())
        else:
            raise CorruptEquation(f"record {kind}")
