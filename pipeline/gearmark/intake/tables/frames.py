"""Work that a Python program hands in as a pandas DataFrame. It is read like a sheet of a workbook."""

from typing import TYPE_CHECKING

import numpy as np

from gearmark.tabular import limits
from gearmark.tabular.grids import Grid, cell_text

if TYPE_CHECKING:
    from pandas import DataFrame


def grid_of(frame: "DataFrame", name: str) -> Grid:
    """An index with a name, such as `student`, counts as a column."""
    limits.check_shape(len(frame), len(frame.columns), name)
    if named := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        frame = frame.reset_index(named)
    header = [list(map(_text, frame.columns.get_level_values(at))) for at in range(frame.columns.nlevels)]
    columns = [
        ["" if absent else _text(cell) for cell, absent in zip(column.array, column.isna(), strict=True)]
        for _, column in frame.items()
    ]
    rows = [*header, *map(list, zip(*columns, strict=True))]
    limits.check_cells(rows, name)
    return Grid(name, rows)


def _text(cell: object) -> str:
    # Through its text, so that a float32 0.315 does not become 0.314999998.
    return cell_text(float(str(cell)) if isinstance(cell, np.floating) else cell)
