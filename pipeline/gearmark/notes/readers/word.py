"""A .docx or .docm file as one stream: text, Word's equations and embedded ones, tables and text boxes."""

import re
from dataclasses import dataclass, replace

from lxml.etree import _Element as Element

from gearmark.notes import stream
from gearmark.notes.document import MAX_CHARACTERS, Block, TablePlace
from gearmark.notes.readers import mtef
from gearmark.notes.readers.omml import read_omml
from gearmark.notes.readers.package import MAX_OBJECT_BYTES, Package
from gearmark.notes.readers.symbol_font import from_symbol_font
from gearmark.notes.readers.word_xml import attribute, child, local_name, setting
from gearmark.text.messages import refusal

_UNSEEN = frozenset({"del", "moveFrom", "Fallback", "pPr", "sectPr", "sdtPr", "sdtEndPr", "tcPr", "trPr"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OFF = ("0", "off", "false", "none")
_HEADING_STYLE = re.compile(r"(?:heading|заголовок)\s*(\d)", re.IGNORECASE)
_COST_OF_A_PARAGRAPH = 20
_SHIFT_OF_A_SCRIPT = 5  # half-points


@dataclass(frozen=True)
class _Format:
    script: str = "baseline"
    hidden: bool = False
    struck: bool = False
    bold: bool = False
    symbol: bool = False
    raised: int = 0

    def changed_by(self, properties: Element | None) -> "_Format":
        result = self
        for item in () if properties is None else properties:
            name = local_name(item)
            if name == "vertAlign":
                result = replace(result, script=attribute(item, "val") or "baseline")
            elif name == "vanish":
                result = replace(result, hidden=attribute(item, "val") not in _OFF)
            elif name in ("strike", "dstrike") and attribute(item, "val") not in _OFF:
                result = replace(result, struck=True)
            elif name == "b":
                result = replace(result, bold=attribute(item, "val") not in _OFF)
            elif name == "rFonts" and (font := attribute(item, "ascii")):
                result = replace(result, symbol=font == "Symbol")
            elif name == "position" and re.fullmatch(r"-?\d{1,4}", shift := attribute(item, "val") or ""):
                result = replace(result, raised=int(shift))
        return result


def read_word(data: bytes, name: str) -> list[Block]:
    package = Package(data, name)
    main = next((path for kind, path in package.related("").values() if kind == "officeDocument"), None)
    document = package.xml(main or "word/document.xml")
    if document is None and main is None:
        raise refusal("notes.unknown_format", file=name)
    if document is None:
        raise package.damaged()
    body = child(document, "body")
    if body is None or local_name(document) != "document":
        raise refusal("notes.unknown_format", file=name)
    reader = _WordReader(package, main or "word/document.xml")
    reader.container(body, None)
    return reader.blocks


class _WordReader:
    def __init__(self, package: Package, main: str) -> None:
        self.package = package
        self.parts = package.related(main)
        styles = package.xml(next((path for kind, path in self.parts.values() if kind == "styles"), ""))
        self.styles = {attribute(style, "styleId"): style for style in ([] if styles is None else styles)}
        self.blocks: list[Block] = []
        self.tables = self.size = 0
        self.objects: dict[str, str] = {}
        self.fields: list[str | None] = []  # each open field's code so far; None once its result has begun
        self.boxes: list[Element] = []
        self.base = _Format()
        self.all_bold = True
        self.raised = 0

    def container(self, element: Element, cell: TablePlace | None) -> None:
        for item in element:
            name = local_name(item)
            if name == "p":
                self.paragraph(item, cell)
            elif name == "tbl":
                self.table(item)
            elif name in ("oMath", "oMathPara"):
                self.blocks.append(Block(self.inline(item), cell=cell))
            elif name not in _UNSEEN:
                self.container(item, cell)

    def table(self, table: Element) -> None:
        self.tables += 1
        number = self.tables
        rows = [row for row in _within(table, "tr") if child(child(row, "trPr"), "del") is None]
        # A one-cell table is a frame around the page, and its text is the body.
        framed = len(rows) == 1 and len(_within(rows[0], "tc")) == 1
        for row_number, row in enumerate(rows):
            column = 0
            for cell in _within(row, "tc"):
                self.container(cell, None if framed else TablePlace(number, row_number, column))
                span = setting(child(cell, "tcPr"), "gridSpan") or ""
                column += int(span) if re.fullmatch(r"[1-9]\d?", span) else 1

    def lineage(self, style_id: str | None) -> list[Element]:
        """A style after those it is based on."""
        found: list[Element] = []
        while style_id and (style := self.styles.get(style_id)) is not None and len(found) < 10:
            found.insert(0, style)
            style_id = setting(style, "basedOn")
        return found

    def paragraph(self, paragraph: Element, cell: TablePlace | None) -> None:
        properties = child(paragraph, "pPr")
        styles = self.lineage(setting(properties, "pStyle"))
        self.base, self.all_bold, self.raised = _Format(), True, 0
        level = 0
        for style in styles:
            self.base = self.base.changed_by(child(style, "rPr"))
            named = _HEADING_STYLE.match(setting(style, "name") or "")
            level = int(named[1]) if named else _outline_level(child(style, "pPr"), level)
        self.spend(_COST_OF_A_PARAGRAPH)
        text = "".join(map(self.inline, paragraph))
        self.blocks.append(Block(text, _outline_level(properties, level), cell, self.all_bold))
        # A field's code does not outlast its paragraph: one left open must not hide the rest of the note.
        self.fields = [None] * len(self.fields)
        boxes, self.boxes = self.boxes, []
        for box in boxes:
            self.container(box, cell)

    def spend(self, characters: int) -> None:
        """A small file can show one object, or one empty paragraph, over and over."""
        self.size += characters
        if self.size > 2 * MAX_CHARACTERS:
            raise refusal("notes.too_large", file=self.package.name)

    def in_field_code(self) -> bool:
        return any(code is not None for code in self.fields)

    def inline(self, element: Element) -> str:
        name = local_name(element)
        if name == "r":
            return self.run(element)
        if name == "oMath":
            try:
                content = read_omml(element, self.run)
            except RecursionError:
                content = stream.LOST
            return stream.equation(content) if content.strip() else ""
        if name == "oMathPara":
            return "\n".join(filter(None, map(self.inline, element)))
        return "" if name in _UNSEEN else "".join(map(self.inline, element))

    def run(self, run: Element) -> str:
        look = self.base
        parts = []
        for item in run:
            name = local_name(item)
            if name == "rPr":
                for style in self.lineage(setting(item, "rStyle")):
                    look = look.changed_by(child(style, "rPr"))
                look = look.changed_by(item)
            elif name in ("fldChar", "instrText"):
                parts.append(self.field(item))
            elif not (look.hidden or look.struck or self.in_field_code()):
                parts.append(self.content(item, look))
        text = "".join(parts)
        self.spend(len(text) + 1)
        if not text.strip() or stream.EDGE in text or stream.OPAQUE in text:
            return text
        self.all_bold &= look.bold
        shift = look.raised - self.raised if len(text) <= 3 else 0
        if look.script == "superscript" or (look.raised > 0 and shift >= _SHIFT_OF_A_SCRIPT):
            return stream.sup(stream.flat(text))
        if look.script == "subscript":
            return stream.sub(stream.flat(text))
        self.raised = look.raised
        return text

    def field(self, item: Element) -> str:
        kind = attribute(item, "fldCharType")
        if kind == "begin" and len(self.fields) < stream.MAX_NESTING:
            self.fields.append("")
        elif self.fields and kind != "begin":
            code = self.fields[-1]
            if kind is None:
                self.fields[-1] = None if code is None else code + (item.text or "")
                return ""
            self.fields[-1:] = [] if kind == "end" else [None]
            if code and code.upper().split()[:1] == ["EQ"]:  # a formula that Word draws from the code itself
                return stream.LOST
        return ""

    def content(self, item: Element, look: _Format) -> str:
        name = local_name(item)
        if name == "t":
            return stream.clean(from_symbol_font(item.text or "", declared=look.symbol))
        if name == "sym":
            code = attribute(item, "char") or ""
            if not re.fullmatch(r"[0-9A-Fa-f]{1,4}", code):
                return "▯"
            if (attribute(item, "font") or "").startswith("Symbol"):
                return stream.clean(from_symbol_font(chr(int(code, 16)), declared=True))
            return "▯" if int(code, 16) >= 0xF000 else stream.clean(chr(int(code, 16)))
        if name == "AlternateContent":
            choice = child(item, "Choice")
            return "" if choice is None else "".join(self.content(each, look) for each in choice)
        if name in ("object", "pict", "drawing"):
            return self.drawing(item)
        return _CHARACTERS.get(name, "")

    def drawing(self, item: Element) -> str:
        boxes = _within(item, "txbxContent")
        if boxes:
            self.boxes += boxes
            return ""
        embedded = next(item.iter("{*}OLEObject", "{*}objectEmbed"), None)
        if embedded is None:
            floating = child(item, "anchor") is not None or any(
                "position:absolute" in shape.get("style", "") for shape in item
            )
            return "" if floating else stream.PICTURE
        _, path = self.parts.get(attribute(embedded, "id") or "", ("", ""))
        claims_equation = (attribute(embedded, "ProgID") or "").startswith("Equation")
        if path not in self.objects:
            data = self.package.read(path) if self.package.size(path) <= MAX_OBJECT_BYTES else None
            self.objects[path] = (mtef.read_object(data) if data else stream.LOST) or ""
        text = self.objects[path]
        self.spend(len(text))
        if not text or (text == stream.LOST and not claims_equation):
            return stream.PICTURE
        return stream.equation(text)


def _within(element: Element, name: str) -> list[Element]:
    """The outermost descendants of one name, through whatever wraps them."""
    found = []
    for item in element:
        if local_name(item) == name:
            found.append(item)
        elif local_name(item) not in _UNSEEN:
            found += _within(item, name)
    return found


def _outline_level(properties: Element | None, inherited: int) -> int:
    level = setting(properties, "outlineLvl")
    if level is None:
        return inherited
    return int(level) + 1 if re.fullmatch("[0-8]", level) else 0
