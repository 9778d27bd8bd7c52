"""What the text of one cell means for one step."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat

from gearmark.course.model import Course, Step
from gearmark.submission import Answer
from gearmark.text import units
from gearmark.text.messages import Message
from gearmark.text.numbers import leading_number, number_text, parse_number, parse_plain_numbers, plain_signs
from gearmark.text.spelling import fold, fold_keeping_case

LONGEST_VALUE = 200

_NOTHING = frozenset(map(fold, ["", "n/a", "н/д", "немає", "нема", "нет"]))
_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру"
    r"|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)[^\W\d]*\.?"
)
_DATE = re.compile(
    rf"\d\d?[-./ ]{_MONTH}(?:[-./ ]\d+)?|{_MONTH}[-./ ]\d+"
    r"|(?:\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\1\d\d(?:\d\d)?)(?:[ T].*)?|\d\d?:\d\d(?::\d\d)?",
    re.IGNORECASE,
)
_SOUNDS = str.maketrans("иrvлгдпф", "ipblgdpf")
_ERROR = re.compile(r"#[^\s#]+[!?]|#N/A|#Н/Д|#{3,}|(?:Err|Помилка|Ошибка): ?\d+", re.IGNORECASE)
_RELATION = re.compile("[=≈≅≃≥⩾]+")
_DEGREES = re.compile(
    r"""(-?)([0-9]{1,3})\ ?[°º˚⁰]\ ?([0-5]?[0-9](?:[.,][0-9]+)?)\ ?['′’´`]
    (?:\ ?([0-5]?[0-9](?:[.,][0-9]+)?)\ ?(?:["″”]|['′’´`]{2})?)?""",
    re.VERBOSE,
)
_ADOPTED = re.compile(
    r"^(?:приймаємо|прийнято|обираємо|принимаем|принято|выбираем|take)\b:? *", re.IGNORECASE
)
# Only brackets tell which side is the limit: "18,5 ≤ [σ]".
_AGAINST_LIMIT = re.compile(r"(?<=\S) ?[<>≤≥⩽⩾]=? ?\[[^\]]+\]\w*$")
_CHAMFER = re.compile(" ?[x×х] ?45 ?[°º˚]$")
_MULTIPLE = re.compile(r"(?:(тис|тыс|thousand)|млн|million)\b\.? *(.+)")
_GRADE = re.compile(
    r"-(?:й|[а-я]й|а|я|th)|(?:-\w+ )?(?:ступінь|степень)(?: \w+)?|-[A-EHАВСДЕН]", re.IGNORECASE
)
_HARDNESS = re.compile("^[HН][BВ] ?| ?[HН][BВ]$")
_STANDARD = re.compile(r"\b(?:ГОСТ|ДСТУ|GOST|DSTU|ISO|DIN)\b[ A-ZА-Я]*[\d.]+(?:[-–:]\d+)?", re.IGNORECASE)


def read_answer(step: Step, text: str, unit: str = "") -> Answer | None:
    """None for a blank or a dash. `unit` is the one that the header gives; the cell's own comes first."""
    if len(text) > LONGEST_VALUE:
        return Answer(text[:LONGEST_VALUE] + "…", None, Message("intake.too_long"))
    if not step.is_text and not unit and (number := parse_number(text)) is not None:
        return Answer(text, number)
    if fold(text).strip("-_") in _NOTHING:
        return None
    typed = plain_signs(text)
    if _ERROR.fullmatch(typed):
        return Answer(text, None, Message("intake.spreadsheet_error"))
    value = _text(step, typed) if step.is_text else _number(step.unit, typed, unit)
    is_formula = typed.startswith("=") and typed.strip("= ")
    if is_formula and (isinstance(value, Message) or typed.count("=") > 1):
        return Answer(text, None, Message("intake.not_calculated"), doubtful=True)
    if isinstance(value, Message):
        return Answer(text, None, Message("intake.made_a_date") if _DATE.fullmatch(typed) else value)
    return Answer(text, value)


def plain_answers(texts: Sequence[str]) -> list[Answer] | None:
    """What `read_answer` gives, many times faster, where every text is a bare number. Else None."""
    numbers = parse_plain_numbers(texts)
    if not numbers or max(map(len, texts)) > LONGEST_VALUE:
        return None
    fields = zip(texts, numbers, *map(repeat, Answer._field_defaults.values()), strict=False)
    return list(map(tuple.__new__, repeat(Answer), fields))


def without_words(course: Course, step: Step, text: str) -> str:
    """The value that the course has this word for ("курсант" is "cadet"), or else the text."""
    for value in course.words.keys() & step.spellings.values() if step.is_text else ():
        words = course.words[value]
        if text and fold(text) in map(fold, (words.en, words.uk, words.ru)):
            return value
    return text


def _number(step_unit: str, text: str, header_unit: str) -> float | Message:
    """The last link of "Ft = 2T/d = 879 N". An earlier link that is a value too must agree with it."""
    text = _AGAINST_LIMIT.sub("", _ADOPTED.sub("", text))
    *earlier, last = (link.strip() for link in _RELATION.split(text.replace(">=", "≥").strip("'«»“„")))
    value = _quantity(step_unit, last, header_unit)
    if isinstance(value, Message):
        return value
    for link in earlier:
        other = _quantity(step_unit, link, header_unit)
        if re.search("[<>≤⩽;]|, ", link) or (
            isinstance(other, float) and abs(other - value) > abs(value) / 200
        ):
            return Message("intake.two_values")
    return value


def _quantity(step_unit: str, text: str, header_unit: str) -> float | Message:
    text = text.lstrip("~∼ ").rstrip(".;, ")
    if step_unit == "mm":
        text = re.sub("^[Øø⌀∅ФфMМ] ?", "", text)  # a diameter, a thread
        text = _CHAMFER.sub("", text)
    elif step_unit in ("", "HB"):
        text = _HARDNESS.sub("", text)
    if angle := _DEGREES.fullmatch(text):
        degrees, minutes, seconds = (parse_number(part or "0") or 0.0 for part in angle.groups()[1:])
        number, unit = (degrees + minutes / 60 + seconds / 3600) * (-1 if angle[1] else 1), "deg"
    elif found := leading_number(text):
        number, unit = found.value, found.rest
    else:
        return Message("intake.not_a_number")
    if step_unit == "deg" and unit in ("о", "o", "⁰"):
        unit = "deg"
    elif step_unit == "" and number.is_integer() and _GRADE.fullmatch(unit):
        unit = ""  # "8-й", and "8-В" with its kind of backlash
    elif (multiple := _MULTIPLE.fullmatch(unit)) and not units.readings(unit):
        number, unit = number * (1e3 if multiple[1] else 1e6), multiple[2]
    if (unit[:1].isdigit() and not unit.startswith(("1/", "10"))) or unit.startswith(("*", "/")):
        return Message("intake.two_values" if unit[0].isdigit() else "intake.not_worked_out")
    unit = unit or header_unit
    scale = units.factor(unit, step_unit)
    if scale is None:
        if re.search(r"\d", unit) and not units.readings(unit):
            return Message("intake.two_values")
        return units.mismatch(unit, step_unit)
    value = float(f"{number * scale:.15g}")
    return value if math.isfinite(value) else Message("intake.not_a_number")


def _text(step: Step, text: str) -> str | Message:
    number = parse_number(text)
    if number is not None and fold(text) not in _catalogue(step).folded:
        text = number_text(number)
    return _catalogue(step).find(text) if step.spellings else text


class _Catalogue:
    """The values of a text step, and what such values look like."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        known = {**{value: value for value in spellings.values()}, **spellings}
        self.cased = {fold_keeping_case(spelling): value for spelling, value in known.items()}
        self.folded = {fold(spelling): value for spelling, value in known.items()}
        self.sounded = {
            _sounded(spelling): value for spelling, value in known.items() if not spelling.isascii()
        }
        self.shapes = {_shape(value) for value in spellings.values() if re.search(r"\d", value)}

    def find(self, text: str) -> str | Message:
        if value := self._known(text):
            return value
        words = re.findall(r"[^\s,;:=()«»\"№]+", re.sub(" ?/ ?", "/", _STANDARD.sub(" ", text)))
        words = [self._without_size(word.rstrip(".")) for word in words]
        found: set[str] = set()
        while words:
            # The longest known phrase that starts here: "40 Х" is one value.
            phrases = ((size, self._known(" ".join(words[:size]))) for size in (4, 3, 2, 1))
            size, value = next(((size, value) for size, value in phrases if value), (1, None))
            if value or _shape(words[0]) in self.shapes:
                found.add(value or words[0])
            del words[:size]
        if len(found) > 1:
            return Message("intake.two_values")
        if found:
            return found.pop()
        if not text.startswith("=") and _rough(_shape(text)) in map(_rough, self.shapes):
            return text
        return Message("intake.not_in_list")

    def _without_size(self, word: str) -> str:
        """A fit follows its diameter, as in Ø36H7/k6; a type is followed by its size, as in МУВП-125."""
        bare = re.sub(r"^[Øø⌀∅]?\d+(?=[^\W\d]+\d)|(?<=[^\W\d])-\d[-\d.,]*$", "", word)
        return bare if self._known(bare) and not self._known(word) else word

    def _known(self, text: str) -> str | None:
        return (
            self.cased.get(fold_keeping_case(text))
            or self.folded.get(fold(text))
            or self.sounded.get(_sounded(text))
        )


@lru_cache(maxsize=1024)
def _catalogue(step: Step) -> _Catalogue:
    return _Catalogue(step.spellings)


def _sounded(text: str) -> str:
    """One key for a Cyrillic name in Russian, Ukrainian and Latin letters: АИР, АІР, AIR."""
    return fold(text).translate(_SOUNDS)


def _shape(text: str) -> str:
    """7205 is "9999", and H7/js6 is "a9/a9"."""
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]+", "a", fold(text)))


def _rough(shape: str) -> str:
    return re.sub("9+", "9", shape)
