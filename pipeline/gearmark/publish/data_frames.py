"""Results as pandas DataFrames. Neither pandas nor a table is loaded until somebody asks for that table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from pandas import DataFrame

Dtype = Literal["str", "float64", "int64", "object"]  # "object": numbers and text in one column
Header = Mapping[str, Dtype]
TypedColumns = Mapping[str, tuple[Dtype, Any]]  # the cells are a list or an array


def from_rows(header: Header, rows: Iterable[Sequence[object]]) -> TypedColumns:
    """Empty text is no value, as in a CSV file."""
    columns = list(zip(*rows, strict=True)) or [()] * len(header)
    return {
        name: (dtype, [None if cell == "" else cell for cell in cells])
        for (name, dtype), cells in zip(header.items(), columns, strict=True)
    }


class LazyFrames(Mapping[str, "DataFrame"]):
    def __init__(self, makers: Mapping[str, Callable[[], TypedColumns]]) -> None:
        self._makers = makers
        self._frames: dict[str, DataFrame] = {}

    def __getitem__(self, name: str) -> "DataFrame":
        if name not in self._frames:
            columns = self._makers[name]()
            from pandas import DataFrame, Series

            self._frames[name] = DataFrame(
                {title: Series(cells, dtype=dtype) for title, (dtype, cells) in columns.items()}
            )
        return self._frames[name]

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self) or 'none'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the cells, and not all that they are made from."""
        return LazyFrames, ({name: partial(dict, make()) for name, make in self._makers.items()},)
