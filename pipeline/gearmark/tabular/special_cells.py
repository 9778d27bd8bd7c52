"""What calamine does not tell about a workbook's cells.

It returns an error, and a formula with no stored result, as a blank, and "2%" as 0.02. Each would be
a silent misreading, so the file itself is scanned for them.
"""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from gearmark.tabular import limits
from gearmark.text.messages import refusal

# (row, column) from 0 -> the text that stands for the cell, or PERCENT for a number shown as a percentage.
SpecialCells = dict[tuple[int, int], str]
PERCENT = "%"
_BUILT_IN_PERCENT_FORMATS = (9, 10)


def _is_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*[^/<>])>((?:[^<]|<(?!/?(?:\w+:)?c[\s>]))*+)")
_XLSX_ADDRESS = re.compile(rb"""\br=["']([A-Z]+)([0-9]+)["'][^<>/]*>""")
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^<>]*>([^<]*)")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")


def scan_xlsx(package: zipfile.ZipFile, name: str) -> dict[str, SpecialCells]:
    workbook = package.read("xl/workbook.xml")
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # A program that writes formulas without calculating them stores 0 and asks for a recalculation.
    zero_is_no_result = b'fullCalcOnLoad="1"' in workbook
    percent_styles = _xlsx_percent_styles(package)
    found = {}
    for sheet in ElementTree.fromstring(workbook).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        part = posixpath.normpath(posixpath.join("/xl", targets.get(link, ""))).lstrip("/")
        if part not in package.namelist():
            continue
        xml = package.read(part)
        if addresses := _XLSX_ADDRESS.findall(xml):
            columns, rows = map(set, zip(*addresses, strict=True))
            limits.check_shape(max(map(int, rows)), max(map(_column_index, columns)) + 1, name)
        if percent_styles or b't="e"' in xml or _XLSX_FORMULA.search(xml):
            found[sheet.get("name", "")] = dict(_xlsx_marks(xml, percent_styles, zero_is_no_result))
    return found


def _xlsx_percent_styles(package: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in package.namelist():
        return set()
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    formats = {str(number) for number in _BUILT_IN_PERCENT_FORMATS} | {
        entry.get("numFmtId", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        if _is_percent(entry.get("formatCode", ""))
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return {b"%d" % index for index, style in enumerate(cell_styles) if style.get("numFmtId") in formats}


def _xlsx_marks(
    xml: bytes, percent_styles: set[bytes], zero_is_no_result: bool
) -> Iterator[tuple[tuple[int, int], str]]:
    for cell in _XLSX_CELL.finditer(xml):
        attributes = dict(re.findall(rb'(\w+)="([^"]*)"', cell[1]))
        kind = attributes.get(b"t", b"n")
        formula, value = _XLSX_FORMULA.search(cell[2]), _XLSX_VALUE.search(cell[2])
        if kind == b"e":
            mark = value[1].decode() if value else "#N/A"
        elif formula and ((zero_is_no_result and value[1] == b"0") if value else kind != b"str"):
            mark = "=" + (html.unescape(formula[1].decode()) or "…")
        elif value and kind == b"n" and attributes.get(b"s", b"0") in percent_styles:
            mark = PERCENT
        else:
            continue
        if address := re.fullmatch(rb"([A-Z]+)([0-9]+)", attributes.get(b"r", b"")):
            yield (int(address[2]) - 1, _column_index(address[1])), mark


def _column_index(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1


_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_VALUE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def scan_ods(package: zipfile.ZipFile, name: str) -> dict[str, SpecialCells]:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise refusal("tabular.password", file=name)
    found: dict[str, SpecialCells] = {}
    for table in ElementTree.fromstring(package.read("content.xml")).iter(f"{_TABLE}table"):
        marks = found[table.get(f"{_TABLE}name", "")] = {}
        top = width = 0
        for row in table.iter(f"{_TABLE}table-row"):
            left, bottom = 0, top + int(row.get(f"{_TABLE}number-rows-repeated", 1))
            for cell in row:
                right = left + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                mark = _ods_mark(cell)
                if mark or _VALUE_TYPE in cell.attrib:
                    width = max(width, right)
                    limits.check_shape(bottom, width, name)
                if mark:
                    marks.update({(y, x): mark for y in range(top, bottom) for x in range(left, right)})
                left = right
            top = bottom
    return found


def _ods_mark(cell: ElementTree.Element) -> str:
    if cell.get(_CALC_VALUE_TYPE) == "error":
        return "".join(cell.itertext()).strip() or "#N/A"
    if (formula := cell.get(f"{_TABLE}formula")) and _VALUE_TYPE not in cell.attrib and not len(cell):
        return "=" + formula.partition("=")[2]
    return PERCENT if cell.get(_VALUE_TYPE) == "percentage" else ""


# BIFF8 record types and error codes.
_FORMULA, _EOF, _FILEPASS, _SHEET, _MULRK, _XF = 0x06, 0x0A, 0x2F, 0x85, 0xBD, 0xE0
_LABEL, _DIMENSIONS, _NUMBER, _BOOLERR, _RK, _FORMAT = 0xFD, 0x200, 0x203, 0x205, 0x27E, 0x41E
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def scan_xls(data: bytes, name: str) -> dict[str, SpecialCells]:
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):  # an xlsx file with a password
            raise refusal("tabular.password", file=name)
        if container.exists("Book") and not container.exists("Workbook"):
            return {}  # Excel 95
        if not container.exists("Workbook"):
            raise refusal("tabular.not_a_table", file=name)
        stream = container.openstream("Workbook").read()
    formats = set(_BUILT_IN_PERCENT_FORMATS)
    styles, starts = [], {}
    for kind, body in _records(stream, 0):
        if kind == _FILEPASS:
            raise refusal("tabular.password", file=name)
        if kind == _FORMAT and _is_percent(_biff_text(body[4:])):
            formats.add(int.from_bytes(body[:2], "little"))
        elif kind == _XF:
            styles.append(int.from_bytes(body[2:4], "little"))
        elif kind == _SHEET:
            starts[_biff_text(body[7:])] = int.from_bytes(body[:4], "little")
    percent_styles = {index for index, number_format in enumerate(styles) if number_format in formats}
    return {sheet: dict(_xls_marks(stream, start, percent_styles)) for sheet, start in starts.items()}


def _xls_marks(stream: bytes, start: int, percent_styles: set[int]) -> Iterator[tuple[tuple[int, int], str]]:
    for kind, body in _records(stream, start):
        # Given a size that no xls file can have, calamine ends the process for want of memory.
        if kind == _DIMENSIONS and len(body) >= 12:
            top, bottom, left, right = struct.unpack_from("<2I2H", body)
            if not (top <= bottom <= 65536 and left <= right <= 1024):
                raise ValueError("impossible dimensions")
        if kind not in (_LABEL, _FORMULA, _MULRK, _NUMBER, _BOOLERR, _RK):
            continue
        row, column, style = struct.unpack_from("<3H", body)
        if column > 255:
            raise ValueError("impossible column")
        if kind == _MULRK:
            for offset, (style,) in enumerate(struct.iter_unpack("<H4x", body[4:-2])):
                if style in percent_styles:
                    yield (row, column + offset), PERCENT
        elif kind == _BOOLERR:
            if body[7]:
                yield (row, column), _ERRORS.get(body[6], "#N/A")
        elif kind == _FORMULA and body[12:14] == b"\xff\xff":  # the result is not a number
            if body[6] == 2:
                yield (row, column), _ERRORS.get(body[8], "#N/A")
        elif kind != _LABEL and style in percent_styles:
            yield (row, column), PERCENT


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<2H", stream, position)
        if kind == _EOF:
            return
        yield kind, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _biff_text(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[0] & 1 else "latin-1", errors="replace")
