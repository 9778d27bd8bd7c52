"""The words of a note that bear on its arithmetic, in Ukrainian, Russian and English."""

import re

from gearmark.text.spelling import fold

_FUNCTIONS = {
    "sin": "sin",
    "cos": "cos",
    "tan": "tan tg",
    "cot": "cot ctg cotg",
    "asin": "asin arcsin",
    "acos": "acos arccos",
    "atan": "atan arctan arctg atg",
    "acot": "acot arccot arcctg",
    "inv": "inv",
    "sqrt": "sqrt",
    "cbrt": "cbrt",
    "ln": "ln",
    "lg": "lg",
    "log": "log",
    "exp": "exp",
    "abs": "abs",
    "min": "min",
    "max": "max",
}
FUNCTIONS = {fold(spelling): name for name, spellings in _FUNCTIONS.items() for spelling in spellings.split()}

# Short words that could be taken for a product of symbols where they touch a sign.
PLAIN_WORDS = frozenset(
    """де тоді отже тут якщо маємо звідки тобто або при для так як рис табл стор
    где тогда если итого откуда отсюда пусть примем или стр
    and or is are of the then so thus hence where with for if let at to by as in on we take gives from fig see
    const""".split()  # noqa: SIM905
)
# After these, the numbers that follow are only a part of the calculation.
OPERATOR_WORDS = re.compile(
    r"(від|от|из|з|із|на|of|by|корінь|корень|root|плюс|plus|мінус|минус|minus|times|mod|половина|half|"
    r"квадрат|куб|раз[аиі]?в?|[sc]h|th|sec|cosec|sqr|arc)",
    re.IGNORECASE,
)
MULTIPLIERS = {"тис": 1e3, "тыс": 1e3, "thousand": 1e3, "млн": 1e6, "million": 1e6, "mln": 1e6, "млрд": 1e9}
# Of instrument making and older handbooks. They are recognised, and never converted.
RARE_UNITS = frozenset(("сН", "мН", "даН", "кГ", "сНсм", "Нсм", "кгм", "кгсм", "кГсм", "cN", "daN"))

ADOPTION = re.compile(
    r"прийм|примем\b|прийн|приним|приня|округл|заокругл|обира|обер[еі]м|"
    r"вибира|вибер|выбира|выбер|признач|назнач|"
    r"бер[её]м|візьм|возьм|остаточн|окончательн|\b(?:adopt|tak(?:e|ing)|round|cho[os]|select|accept)",
    re.IGNORECASE,
)
REQUIREMENT = re.compile(
    r"потрібн|необхідн|задан|требуе|необходим|допус[кт]|мінімальн|минимальн|найменш|наименьш|не мен[шеь]|"
    r"\b(?:requir|specified|desired|target|allowable|permissible|minimum|least)",
    re.IGNORECASE,
)
# A note that uses these may change a number tenfold or a hundredfold without a word.
OLD_UNITS = re.compile(
    r"(?:^|[\d·*/] ?|, )(?:[сc][мm]|дм|dm|кгс|кГ|kgf|даН|daN|сН|cN|сНсм|Нсм|кгм|к[гГ]см|бар|bar|атм)"
    r"(?![^\W\d]|\. ?[^\W\d]{3})"
)
