"""Units as people write them, in English, Ukrainian and Russian. Pint is loaded only to convert."""

import re
from collections import Counter
from functools import cache, lru_cache
from itertools import product
from typing import Any

from gearmark.text.messages import Message
from gearmark.text.spelling import fold

# Pint's names with their powers, sorted. A pure number is ().
Unit = tuple[tuple[str, int], ...]

_SPELLINGS = {
    "newton": "N Н ньютон ньютонів ньютонов newton newtons",
    "kilonewton": "kN кН",
    "force_kilogram": "kgf кгс",
    "meter": "m м",
    "decimeter": "dm дм",
    "centimeter": "cm см",
    "millimeter": "mm мм",
    "micrometer": "um µm мкм",
    "kilometer": "km км",
    "pascal": "Pa Па",
    "kilopascal": "kPa кПа",
    "megapascal": "MPa МПа",  # whatever its case: nobody here means millipascals
    "gigapascal": "GPa ГПа",
    "watt": "W Вт ват ватт",
    "kilowatt": "kW кВт",
    "joule": "J Дж",
    "kilojoule": "kJ кДж",
    "second": "s sec с сек",
    "minute": "min хв мин",
    "hour": "h hr hrs hour hours год годин години ч час часа часов",
    "year": "year years рік роки років лет года",
    "radian": "rad рад",
    "degree": "deg degree degrees ° град градус градуси градусів градусов",
    "delta_degC": "degC °C",
    "turn": "rev об оберт обертів оборотов",
    "megaturn": "Mrev millionrev млноб млнобертів млноборотов 10^6rev 10^6об",
    "turn/minute": "rpm",
    "hertz": "Hz Гц",
    "kilogram": "kg кг",
    "gram": "g г",
    "tonne": "t т",
    "liter": "l л",
    "percent": "%",
    "newton*meter": "Nm Нм",
    "newton*millimeter": "Nmm Нмм",
    "kilonewton*meter": "kNm кНм",
    "": "1 pcs шт teeth зуб зубів зубців зубьев cycles циклів циклов",
}
_KINDS = {
    "force": "N",
    "length": "m",
    "torque": "N·m",
    "stress": "Pa",
    "power": "W",
    "time": "s",
    "angle": "rad",
    "rotation": "rpm",
    "speed": "m/s",
    "mass": "kg",
    "number": "",
}
_PART = re.compile(r"([*/]?)(10\^6[^*/]+|[^*/^\d-]+|1)\^?(-?[1-4])?")


@cache
def _names() -> dict[str, list[str]]:
    """A folded spelling may mean two things: "h" is an hour, and a newton typed in Cyrillic."""
    names: dict[str, list[str]] = {}
    for name, spellings in _SPELLINGS.items():
        for spelling in spellings.split():
            names.setdefault(fold(spelling), []).append(name)
    return names


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[Unit, ...]:
    """What a typed unit may mean; nothing where it is no unit."""
    text = text.strip("()[] .").replace("º", "°").replace("˚", "°").replace("10⁶", "10^6")
    if not text:
        return ((),)
    if len(text) > 24:
        return ()
    key = fold(re.sub(r"\.(?=/| )", "", text)).replace("**", "^")
    if key not in _names():
        key = fold(re.sub(r"\.? *([/^]) *", r"\1", re.sub(r" *[·∙⋅•*×] *", "*", text.replace("**", "^"))))
        if " " in text and not _parts(key):
            key = "*".join(map(fold, text.split()))
        key = re.sub(r"[.-](?=[^\W\d])", "*", key)
    return (
        tuple(dict.fromkeys(_combined(choice) for choice in product(*parts)))
        if (parts := _parts(key))
        else ()
    )


def _parts(key: str) -> list[list[tuple[str, int]]]:
    parts = list(_PART.finditer(key))
    if "".join(part[0] for part in parts) != key or any(part[2] not in _names() for part in parts):
        return []
    if len(parts) > 4 or any(not part[1] for part in parts[1:]):
        return []
    return [
        [(name, int(part[3] or 1) * (-1 if part[1] == "/" else 1)) for name in _names()[part[2]]]
        for part in parts
    ]


def _combined(parts: tuple[tuple[str, int], ...]) -> Unit:
    powers: Counter[str] = Counter()
    for name, power in parts:
        for sign, atom in re.findall(r"([*/]?)(\w+)", name):
            powers[atom] += -power if sign == "/" else power
    return tuple(sorted((atom, power) for atom, power in powers.items() if power))


def _of_step(unit: str) -> Unit | None:
    return (("hour", 1),) if unit == "h" else next(iter(readings(unit)), None)


@lru_cache(maxsize=4096)
def factor(typed: str, unit: str) -> float | None:
    """What turns a number in the typed unit into one in a step's unit. None: it cannot be done.

    >>> factor("Нм", "N·m"), factor("мин⁻¹", "rpm"), factor("", "mm")
    (1.0, 1.0, 1.0)
    """
    if not typed or fold(typed) == fold(unit):
        return 1.0
    target = _of_step(unit)
    if target is None:
        return None
    # What turns is left unsaid in "min⁻¹" (revolutions) and in "s⁻¹" (radians).
    implied: dict[Unit, Unit] = {(("minute", -1),): readings("rpm")[0]}
    if target == readings("rad/s")[0]:
        implied[(("second", -1),)] = target
    candidates = [*readings(typed), *(implied[reading] for reading in readings(typed) if reading in implied)]
    if target in candidates:
        return 1.0
    for reading in filter(None, candidates):
        (size, root), (target_size, target_root) = _in_root_units(reading), _in_root_units(target)
        if root == target_root:
            return size / target_size
    return None


def mismatch(typed: str, unit: str) -> Message:
    """Why `factor` has no answer."""
    if not readings(typed):
        return Message("intake.unknown_unit", text=typed)
    found, due = _kind(readings(typed)[0]), _kind(_of_step(unit))
    if found and due and found != due:
        return Message("intake.other_kind", found=found, due=due)
    return Message("intake.other_unit", text=typed)


def _kind(unit: Unit | None) -> Message | None:
    if unit is None:
        return None
    root = _in_root_units(unit)[1]
    kinds = (kind for kind, example in _KINDS.items() if _in_root_units(readings(example)[0])[1] == root)
    return next((Message(f"intake.kind_{kind}") for kind in kinds), None)


@cache
def _in_root_units(unit: Unit) -> tuple[float, object]:
    """Root units keep the radian, so an angle is never taken for a percentage."""
    size, root = _registry().get_root_units("*".join(f"{name}**{power}" for name, power in unit))
    return float(size), root


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
