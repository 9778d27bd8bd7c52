"""Notes in text files: Markdown with LaTeX, LaTeX itself, and plain text."""

import html
import re
from collections.abc import Callable, Iterator

from gearmark.notes import stream
from gearmark.notes.document import Block, TablePlace
from gearmark.notes.readers.latex_math import SIGNS, read_math

_DISPLAYED = r"\{(?:equation|align|gather|multline|eqnarray|displaymath|flalign|math)\*?\}"
# No formula holds its own opening mark, so one that is never closed is given up at the next.
_FORMULA = re.compile(
    r"\\[\\$]|\$\$(?P<a>(?:[^$]|\$(?!\$))++)\$\$"
    r"|\$(?P<b>(?:[^$\\\n]|\\.|\n(?![ \t]*\n))++)\$"
    r"|\\\[(?P<c>(?:[^\\]|\\[^\[\]])++)\\\]|\\\((?P<d>(?:[^\\]|\\[^()])++)\\\)"
    rf"|\\begin{_DISPLAYED}(?P<e>(?:(?!\\(?:begin|end){_DISPLAYED}).)++)\\end{_DISPLAYED}"
    r"|```math(?P<f>[^`]++)```",
    re.DOTALL,
)
# Stand-ins that no cleaned text holds: for a formula, and for a line break that ends no paragraph.
_HELD, _WRAPPED = "\ufde0", "\ufde1"
_STAND_IN = re.compile(f"{_HELD}(\\d+){_HELD}")
_TYPED_SCRIPT = re.compile(r"([_^])\{([^{}]{1,40})\}")
_HTML_SCRIPT = re.compile(r"<(sub|sup)>([^<]{0,80})</\1>", re.IGNORECASE)
_HTML_TAG = re.compile(
    r"</?(?:[biup]|em|strong|span|div|center|font|img|a|h\d)(?:\s+\w+=[^<>]{0,400})?\s*/?>", re.IGNORECASE
)
_EMPHASIS = re.compile(r"(?<![\w)*])(\*{1,3}|__)(?=[^\s*])([^*]{1,400}?)(?<=\S)\1(?![\w(*])")
_TABLE_RULE = re.compile(r"[\s|:+=-]*")
_HEADINGS = ("chapter", "section", "subsection", "subsubsection", "paragraph")
_TEX_HEADING = re.compile(rf"\\({'|'.join(_HEADINGS)})\*?\{{((?:[^{{}}]|\{{[^{{}}]*\}}){{0,400}})\}}")
_TEX_UNSEEN = re.compile(
    r"\\(?:label|includegraphics|input|include|[vh]space|usepackage|setcounter|setlength|cline|addcontentsline"
    r"|begin|end|multicolumn\{\d+\}|multirow\{\d+\})\*?(?:\[[^\[\]]{0,200}\]|\{(?:[^{}]|\{[^{}]*\}){0,200}\})"
)


class _Source:
    """A text with its formulas taken out, so that no markup is looked for in them."""

    def __init__(self, text: str) -> None:
        self.formulas: list[str] = []
        text = re.sub(f"[{_HELD}{_WRAPPED}]", "", text.replace("\r\n", "\n").replace("\r", "\n"))
        self.text = _FORMULA.sub(self.hold, text)

    def hold(self, found: re.Match[str]) -> str:
        if not found.lastgroup:
            return found[0]
        formula = found[found.lastgroup]
        if found.lastgroup == "c" and not re.search(r"[=\\^]", formula):  # Markdown's escaped brackets
            return found[0]
        self.formulas.append(stream.equation(read_math(formula.strip("`"))))
        return f"{_HELD}{len(self.formulas) - 1}{_HELD}" + _WRAPPED * found[0].count("\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        number = 1
        for line in self.text.split("\n"):
            yield number, line.replace(_WRAPPED, "")
            number += 1 + line.count(_WRAPPED)

    def restored(self, line: str, unmarked: Callable[[str], str]) -> str:
        pieces = _STAND_IN.split(unmarked(line))
        return "".join(
            self.formulas[int(piece)] if index % 2 else _with_scripts(stream.clean(piece))
            for index, piece in enumerate(pieces)
        )


def _with_scripts(text: str) -> str:
    text = _HTML_SCRIPT.sub(lambda tag: (stream.sub if tag[1].lower() == "sub" else stream.sup)(tag[2]), text)
    return _TYPED_SCRIPT.sub(lambda typed: (stream.sub if typed[1] == "_" else stream.sup)(typed[2]), text)


class _Blocks:
    def __init__(self, source: _Source, unmarked: Callable[[str], str]) -> None:
        self.source, self.unmarked = source, unmarked
        self.found: list[Block] = []
        self.table = self.row = 0

    def paragraph(self, line: str, number: int, level: int = 0, emphasised: bool = False) -> None:
        self.row = 0
        self.found.append(Block(self.source.restored(line, self.unmarked), level, None, emphasised, number))

    def cells(self, cells: list[str], number: int) -> None:
        self.table += not self.row
        for column, cell in enumerate(cells):
            text = self.source.restored(cell, self.unmarked)
            self.found.append(Block(text, cell=TablePlace(self.table, self.row, column), line=number))
        self.row += 1


def read_text(text: str, *, markdown: bool) -> list[Block]:
    if markdown:
        text = re.sub(
            r"<!--(?:(?!<!--|-->).)*+-->",
            lambda comment: "\n" * comment[0].count("\n"),
            text,
            flags=re.DOTALL,
        )
    source = _Source(text)
    blocks = _Blocks(source, _without_markdown if markdown else str)
    for number, line in source.lines():
        stripped = line.strip()
        if not stripped or (_TABLE_RULE.fullmatch(line) and len(stripped) > 2):
            blocks.row *= bool(stripped)
        elif markdown and (heading := re.match(r"(#{1,6})\s+(.*)", stripped)):
            blocks.paragraph(heading[2], number, len(heading[1]))
        elif markdown and stripped[0] == stripped[-1] == "|":
            blocks.cells(re.split(r"(?<!\\)\|", stripped[1:-1]), number)
        elif "\t" in stripped and not re.search(r"[=+·*]\s*\t|\t\s*[=·*]", stripped):
            blocks.cells(line.split("\t"), number)
        else:
            bold = markdown and bool(re.fullmatch(r"\*\*[^*]+\*\*", stripped))
            item = re.sub(r"^(?:>\s*)*(?:[-*+]\s+(?![\d(]))?", "", stripped) if markdown else stripped
            blocks.paragraph(item, number, emphasised=bold)
    return blocks.found


def _without_markdown(line: str) -> str:
    line = re.sub(r"!\[[^\[\]]*\]\([^()]*\)", "", line)
    line = _EMPHASIS.sub(r"\2", _HTML_TAG.sub("", line)).replace("`", "")
    line = re.sub(r"~~[^~]*~~", "", re.sub(r"<br\s*/?>", "\n", line))
    line = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]).strip(_HELD), line)
    return re.sub(r"\\([-\\*_\[\]()#+.!|$<>])", r"\1", line)


def read_tex(text: str) -> tuple[list[Block], list[str]]:
    """The paragraphs, and the files that the note would take in, which are not opened."""
    text = re.sub(r"(?<!\\)%[^\n]*", "", text)
    preamble, found, body = text.partition(r"\begin{document}")
    text = "\n" * preamble.count("\n") + body.partition(r"\end{document}")[0] if found else text
    source = _Source(text)
    blocks = _Blocks(source, _without_tex)
    waiting: list[str] = []
    first, in_table = 0, False

    def flush() -> None:
        joined = " ".join(waiting)
        waiting.clear()
        for row in joined.split("\\\\") if in_table else ():
            if "&" in row:
                blocks.cells(re.split(r"(?<!\\)&", row), first)
            elif _without_tex(row).strip():
                blocks.paragraph(row, first)
        if joined and not in_table:
            blocks.paragraph(joined, first)

    for number, line in source.lines():
        heading = _TEX_HEADING.search(line)
        edge = re.search(r"\\(begin|end)\{(?:tabular|longtable)", line)
        if heading or edge or not line.strip() or line.lstrip().startswith(r"\item"):
            flush()
        if edge:
            in_table, blocks.row = edge[1] == "begin", 0
            continue
        if heading:
            blocks.paragraph(heading[2], number, _HEADINGS.index(heading[1]) + 1)
            line = line[heading.end() :]
        if line.strip():
            first = first if waiting else number
            waiting.append(line.strip())
        if line.rstrip().endswith("\\\\"):
            flush()
    flush()
    return blocks.found, re.findall(r"\\(?:input|include|subfile)\{([^{}]{1,200})\}", text)


def _without_tex(line: str) -> str:
    line = re.sub(r"\\text(sub|super)script\{([^{}]*)\}", lambda s: f"<{s[1][:3]}>{s[2]}</{s[1][:3]}>", line)
    line = _TEX_UNSEEN.sub("", re.sub(r"\\(?:eqref|ref|cite)\{[^{}]*\}", "№", line))
    line = re.sub(r"\\([A-Za-z]+|.)|[{}]", _tex_command, line)
    return (
        line.replace("~", " ")
        .replace('"---', "–")
        .replace("---", "–")
        .replace("--", "–")
        .replace("<<", "«")
        .replace(">>", "»")
    )


def _tex_command(found: re.Match[str]) -> str:
    name = found[1] or ""
    if name in SIGNS:
        return stream.flat(SIGNS[name])
    is_style = re.fullmatch(
        r"text\w+|emph|underline|item|noindent|centering|caption|par|\w+rule|newpage|mbox|", name
    )
    return "" if is_style else "▯"  # an unknown macro may stand for a number
