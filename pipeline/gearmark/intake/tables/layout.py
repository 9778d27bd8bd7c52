"""Finding a submissions table on a sheet: its header row, and what each column holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gearmark.intake.tables.headers import Headers, Heading, trailing_unit
from gearmark.intake.tables.roles import role_of
from gearmark.submission import LaterValues
from gearmark.tabular.grids import Grid, column_letters
from gearmark.tabular.records import top_rows
from gearmark.text import units
from gearmark.text.messages import Message
from gearmark.text.numbers import parse_number

QUANTITY_ROLES = ("code", "quantity", "symbol")
WHO_ROLES = ("student", "name", "record_book", "email", "username")
_NAME_PARTS = ("surname", "first_name", "patronymic")
_RESERVED = ("student", "name", "variant", "quantity", "value")


@dataclass
class Layout:
    file: str
    label: str | Message  # the file, with the sheet where there are several
    header: list[str]
    top: int  # the index of the header's first row
    start: int  # of the first row under it
    roles: dict[str, int] = field(default_factory=dict)
    headings: dict[int, Heading] = field(default_factory=dict)
    other_names: list[int] = field(default_factory=list)  # a form has the account's name, and asks too
    unknown: list[int] = field(default_factory=list)  # columns with no header too
    is_sheet: bool = False  # an answer sheet
    later: LaterValues | None = None  # of one that still has its mark

    @property
    def is_long(self) -> bool:
        return "value" in self.roles and not self.roles.keys().isdisjoint(QUANTITY_ROLES)

    @property
    def names_students(self) -> bool:
        return not self.roles.keys().isdisjoint([*WHO_ROLES, *_NAME_PARTS])

    def cell(self, row: Sequence[str], role: str) -> str:
        return row[self.roles[role]] if role in self.roles else ""

    def who(self, row: Sequence[str]) -> dict[str, str]:
        found = {role: self.cell(row, role) for role in WHO_ROLES}
        found["name"] = found["name"] or next(filter(None, (row[at] for at in self.other_names)), "")
        # An anonymous form gives everybody the address "anonymous", in its own language.
        found["email"] = found["email"] if "@" in found["email"] else ""
        if "surname" in self.roles or not found["name"]:
            parts = [self.cell(row, role) for role in _NAME_PARTS]
            # Beside "Surname", "Name" is the first name.
            found["name"] = found["name"] if parts[0] in found["name"] else f"{parts[0]} {found['name']}"
            found["name"] = " ".join(
                [found["name"], *(part for part in parts[1:] if part not in found["name"])]
            )
        return {role: " ".join(text.split()) for role, text in found.items() if text.strip()}

    def row_place(self, number: int) -> Message:
        return Message("intake.row", file=self.label, row=number)

    def place(self, number: int, column: int) -> Message:
        letters, header = column_letters(column), self.header[column]
        shown = f"{letters} ({shortened(header)})" if header else letters
        return Message("intake.cell", file=self.label, row=number, column=shown)


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 60 else text[:60] + "…"


def find_layout(grid: Grid, headers: Headers, file: str, label: str | Message) -> Layout | None:
    """None where no row looks like a header."""
    rows = grid.rows
    best: Layout | None = None
    for index in top_rows(grid):
        layout = describe(Layout(file, label, list(rows[index]), index, index + 1), headers)
        if layout.is_long:
            return layout
        if _score(layout) > (_score(best) if best else (0, 0)):
            best = layout
    filled = [row for row in rows if any(row)]
    if (best is None or len(best.headings) + len(best.roles) == 1) and _is_bare_list(filled, headers):
        return Layout(file, label, ["", ""], 0, 0, {"quantity": 0, "value": 1})
    return best and _with_neighbouring_rows(best, rows, headers)


def describe(layout: Layout, headers: Headers) -> Layout:
    """Fill in the roles and the headings from `layout.header`."""
    for column, text in enumerate(layout.header):
        role = role_of(text) if text and parse_number(text) is None else ""
        if role != "" and role not in _RESERVED and (heading := headers.find(text)):
            layout.headings[column] = heading
        elif role and (role not in layout.roles or role in ("other", "mark")):
            layout.roles[role] = column
        elif role == "name":
            layout.other_names.append(column)
        else:
            layout.unknown.append(column)
    roles = layout.roles
    # A form numbers its responses in a column called ID.
    if "id" in roles and "started" not in roles:
        if "value" in roles and not layout.is_long and not layout.headings:
            roles["code"] = roles.pop("id")
        elif "student" not in roles:
            roles["student"] = roles.pop("id")
        elif "name" not in roles and "id" not in layout.header[roles["student"]].lower():
            roles["name"], roles["student"] = roles["student"], roles.pop("id")
    return layout


def _score(layout: Layout) -> tuple[int, int]:
    return len(layout.headings) + len(layout.roles), len(layout.headings)


def _is_bare_list(rows: list[list[str]], headers: Headers) -> bool:
    if len(rows) > 2000 or any(any(row[2:]) for row in rows):
        return False
    return 2 * sum(bool(headers.find(row[0]) or role_of(row[0])) for row in rows) > max(len(rows), 2)


def _with_neighbouring_rows(layout: Layout, rows: list[list[str]], headers: Headers) -> Layout:
    """A header may take several rows: merged cells, titles over symbols, units under them."""
    header, start = layout.header, layout.start
    for column, text in enumerate(rows[layout.top - 1][: len(header)] if layout.top else []):
        if not header[column] and text and role_of(text):
            header[column] = text
    while start < len(rows) and _continues_header(rows[start], layout, headers):
        for column, text in enumerate(rows[start][: len(header)]):
            joined = f"{header[column]}, {text}"
            if text and units.readings(text) and column in layout.headings and headers.find(joined):
                header[column] = joined
            elif text and (headers.find(text) or (role_of(text) and not role_of(header[column]))):
                header[column] = text
        start += 1
    for row in reversed(rows[max(layout.top - 1, 0) : start - 1]):
        _take_units_from_above(header, row, headers)
    return describe(Layout(layout.file, layout.label, header, layout.top, start), headers)


def _take_units_from_above(header: list[str], row: list[str], headers: Headers) -> None:
    """A title such as "Forces, kN" may stand over Ft, and as a merged cell over its neighbours too."""
    unit = ""
    for column, text in enumerate([*row, *[""] * len(header)][: len(header)]):
        unit = trailing_unit(text) if text else unit
        heading = headers.find(f"{header[column]}, {unit}") if unit and text != header[column] else None
        if heading and heading.unit and units.factor(unit, heading.step.unit) is not None:
            header[column] += f", {unit}"
        if text and (text == header[column] or headers.find(text)):
            unit = ""


def _continues_header(row: list[str], layout: Layout, headers: Headers) -> bool:
    filled = {column: text for column, text in enumerate(row) if text.strip("-–—")}
    if row == layout.header or any(parse_number(text) is not None for text in filled.values()):
        return False
    known = sum(
        bool(role_of(text) or headers.find(text) or (column in layout.headings and units.readings(text)))
        for column, text in filled.items()
    )
    return 2 * known > len(filled)
