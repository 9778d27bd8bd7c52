"""Sizes past which a file is refused. docs/files.md states them."""

from gearmark.text.messages import refusal

MEGABYTE = 1024 * 1024
FILE_BYTES = 100 * MEGABYTE
ARCHIVE_BYTES = 2048 * MEGABYTE  # a zip as it lies on the disk, and all that it unpacks to
WORKBOOK_BYTES = 300 * MEGABYTE  # a workbook is a zip too
ARCHIVE_MEMBERS = 50_000
ARCHIVE_DEPTH = 3
ROWS = 2_000_000
COLUMNS = 2_000
CELLS = 20_000_000
CELL_LENGTH = 32_767  # Excel's own


def check_size(size: int, limit: int, name: str, unpacked: bool = False) -> None:
    if size > limit:
        key = "tabular.unpacks_too_large" if unpacked else "tabular.too_large"
        raise refusal(key, file=name, limit=limit // MEGABYTE)


def check_shape(rows: int, columns: int, name: str) -> None:
    if rows > ROWS:
        raise refusal("tabular.too_many_rows", file=name, limit=ROWS)
    if columns > COLUMNS:
        raise refusal("tabular.too_many_columns", file=name, limit=COLUMNS)
    if rows * columns > CELLS:
        raise refusal("tabular.too_many_cells", file=name, limit=CELLS)


def check_cells(rows: list[list[str]], name: str) -> None:
    for number, row in enumerate(rows, 1):
        if max(map(len, row), default=0) > CELL_LENGTH:
            raise refusal("tabular.cell_too_long", file=name, row=number, limit=CELL_LENGTH)
