"""The functions that formulas may call. Every module here adds its own with `@function`.

A function takes and returns float64 arrays of any shapes that broadcast, and gives NaN where it has no
answer. Angles are in degrees, as in the manuals.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from gearmark.formula.values import Floats

F = TypeVar("F", bound=Callable[..., Floats])


@dataclass(frozen=True)
class Function:
    call: Callable[..., Floats]
    fewest: int
    most: int | None
    # Positions of the arguments that are a whole series, not one value per row.
    series: frozenset[int] = frozenset()
    shown: bool = True  # False: a search, whose call would tell a student nothing


REGISTERED: dict[str, Function] = {}


def function(name: str = "", *, shown: bool = True) -> Callable[[F], F]:
    """Offer a function to formulas. A parameter called `series` takes a list or a table's column."""

    def register(call: F) -> F:
        parameters = list(inspect.signature(call).parameters.values())
        fixed = [parameter for parameter in parameters if parameter.kind is not parameter.VAR_POSITIONAL]
        REGISTERED[name or call.__name__] = Function(
            call=call,
            fewest=sum(parameter.default is parameter.empty for parameter in fixed),
            most=len(fixed) if len(fixed) == len(parameters) else None,
            series=frozenset(index for index, parameter in enumerate(fixed) if parameter.name == "series"),
            shown=shown,
        )
        return call

    return register


@cache
def functions() -> Mapping[str, Function]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return REGISTERED
