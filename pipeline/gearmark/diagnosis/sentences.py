"""The sentence for an explanation, in the student's own symbols and numbers."""

import ast
import re
from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cache

from gearmark.course.model import Course, Step
from gearmark.diagnosis.causes import TIE, Cause, Guess, Lead
from gearmark.formula.values import decode
from gearmark.text.messages import LANGUAGES, Language, Message, Text, translate
from gearmark.text.numbers import raised

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SIGNS = {
    ast.Add: (" + ", _SUM),
    ast.Sub: (" − ", _SUM),
    ast.Mult: ("·", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Mod: (" mod ", _PRODUCT),
}
_ROOTS = {"sqrt": "√", "cbrt": "∛", 1 / 2: "√", 1 / 3: "∛"}
_FUNCTIONS = {
    "en": {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "lg"},
    "uk": {"asin": "arcsin", "acos": "arccos", "atan": "arctg", "log10": "lg", "tan": "tg", "cot": "ctg"},
}
# Of the inputs that a formula's factor of 1000 may be there to convert, the likeliest first.
_CONVERTED_FIRST = ("N·m", "kW", "kN", "Mrev", "m", "mm")


def ways_of(cause: str, explanation: Message | None) -> list[tuple[str, Hashable]]:
    """Each cause of a finding, with what is the same for all who made that very mistake."""
    causes = cause.split(TIE)
    if explanation is None:
        return [(name, None) for name in causes]
    sentences = list(explanation.args.values()) if len(causes) > 1 else [explanation]
    return [(name, _gist(sentence)) for name, sentence in zip(causes, sentences, strict=False)]


def _gist(sentence: object) -> Hashable:
    if not isinstance(sentence, Message):
        return None
    parts = (sentence.args.get(name) for name in ("part", "other", "factor", "text", "earlier"))
    return (
        sentence.key,
        *(part for part in parts if isinstance(part, Text | str)),
        _gist(sentence.args.get("sentence")),
    )


class Sentences:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._in_words = cache(lambda part: Text(*(self._term(part, lang)[0] for lang in LANGUAGES)))
        self._uses = Counter(step.symbol for step in course.steps.values())

    def explain(self, step: Step, written: float, causes: Sequence[Sequence[Lead]]) -> Message:
        """One sentence for a cause; for a tie, one for each, in the order of `causes`."""
        sentences = [self._of_cause(step, written, leads) for leads in causes]
        if len(sentences) == 1:
            return sentences[0]
        return Message(f"diagnosis.tie_of_{len(sentences)}", **dict(zip("abc", sentences, strict=False)))

    def sentence(self, step: Step, written: float, guess: Guess, **more: object) -> Message:
        parts = {name: self._part(name, part) for name, part in guess.parts.items()}
        within, value = parts.pop("within", None), self.value(step, written)
        sentence = Message(f"diagnosis.{guess.key}", symbol=_symbol(step), value=value, **parts, **more)
        return Message("diagnosis.within", earlier=within, sentence=sentence) if within else sentence

    def name(self, step: Step) -> Text:
        """Its symbol, with its title where another step has the same."""
        if not step.symbol or self._uses[step.symbol] == 1:
            return _symbol(step)
        return Text(*(f"{step.symbol} ({_lower(step.title.render(lang))})" for lang in LANGUAGES))

    def value(self, step: Step, number: float) -> object:
        return self._part("value", decode(number, step.is_text))

    def _of_cause(self, step: Step, written: float, leads: Sequence[Lead]) -> Message:
        guesses = [lead.guess for lead in leads]
        size = next((guess for guess in guesses if guess.key in ("too_large", "too_small")), None)
        if size is None or guesses[0].cause != Cause.POWER_OF_TEN or leads[0].declared:
            return self.sentence(step, written, guesses[0])
        hints = [self.sentence(step, written, guess) for guess in _likeliest_units(step, guesses)]
        if not hints:
            return self.sentence(step, written, size)
        either = Message("diagnosis.either", a=hints[0], b=hints[1]) if len(hints) > 1 else hints[0]
        return self.sentence(step, written, size._replace(key=f"{size.key}_units"), hints=either)

    def _part(self, name: str, part: object) -> object:
        if isinstance(part, Step):
            return self.name(part)
        if isinstance(part, ast.expr):
            return self._in_words(part)
        if name.endswith("unit"):
            return Text(*(_unit(str(part), lang) for lang in LANGUAGES))
        if isinstance(part, float):
            return _number(part)
        return self.course.word_for(part) if name in ("value", "other") else part

    def _term(self, node: ast.expr, lang: Language) -> tuple[str, int]:
        """A part of a formula in one line of text, and how tightly it binds."""

        def inner(part: ast.expr, least: int) -> str:
            text, binding = self._term(part, lang)
            return text if binding >= least else f"({text})"

        match node:
            case ast.Name(id=name):
                step = self.course.steps.get(name)
                return (_symbol(step).render(lang) if step else "π" if name == "pi" else name), _ATOM
            case ast.Constant(value=int() | float() as number):
                return translate("diagnosis.number", lang, value=float(number)), _ATOM
            case ast.Attribute(value=ast.Name(id=owner), attr=column):
                table = self.course.steps[owner].table if owner in self.course.steps else None
                heading = table.headings.get(column) if table else None
                return (heading.render(lang).split(", ")[0] if heading else column), _ATOM
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int() | float() as power)) if (
                power in _ROOTS
            ):
                return _ROOTS[power] + inner(node.left, _ATOM), _POWER
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int() as whole)):
                return inner(node.left, _ATOM) + raised(int(whole)), _POWER
            case ast.BinOp(op=ast.Pow()):
                return f"{inner(node.left, _ATOM)}^{inner(node.right, _ATOM)}", _POWER
            case ast.BinOp():
                sign, binding = _SIGNS[type(node.op)]
                return inner(node.left, binding) + sign + inner(node.right, binding + 1), binding
            case ast.UnaryOp(op=ast.USub()):
                return "−" + inner(node.operand, _PRODUCT), _SUM
            case ast.IfExp(body=body, orelse=other):
                for plain, negated in ((body, other), (other, body)):
                    if isinstance(negated, ast.UnaryOp) and ast.dump(negated.operand) == ast.dump(plain):
                        return self._term(plain, lang)
                return translate("diagnosis.one_of", lang, a=inner(body, _SUM), b=inner(other, _SUM)), _SUM
            case ast.Call(func=ast.Name(id="hypot"), args=[first, second]):
                return f"√({inner(first, _ATOM)}² + {inner(second, _ATOM)}²)", _POWER
            case ast.Call(func=ast.Name(id="abs"), args=[only]):
                return f"|{inner(only, _SUM)}|", _ATOM
            case ast.Call(func=ast.Name(id=name), args=[only]) if name in _ROOTS:
                return _ROOTS[name] + inner(only, _ATOM), _POWER
            case ast.Call(func=ast.Name(id=name)):
                arguments = ("; " if lang == "uk" else ", ").join(inner(part, _SUM) for part in node.args)
                return f"{_FUNCTIONS[lang].get(name, name)}({arguments})", _ATOM
        return "…", _ATOM


def _likeliest_units(step: Step, guesses: Sequence[Guess]) -> list[Guess]:
    """A factor of 1000 can come from any of several units: that of one input, and that of the result."""
    nodes = ast.walk(step.formula.tree) if step.formula else ()
    numbers = [node.value for node in nodes if isinstance(node, ast.Constant)]
    converts = any(isinstance(number, int | float) and number >= 1000 for number in numbers)
    keys = ("input_unconverted", "input_unit") if converts else ("input_unit",)
    inputs = [
        guess
        for unit in _CONVERTED_FIRST
        for key in keys
        for guess in guesses
        if guess.key == key and guess.parts["unit"] == unit
    ]
    result = [guess for guess in guesses if guess.key == "result_unit"]
    likeliest = [*inputs[:1], *result] if converts else result or inputs[:1]
    return [guess._replace(key=f"{guess.key}_hint") for guess in likeliest]


def _symbol(step: Step) -> Text:
    """Its symbol, or its title in quotes where it has none."""
    if step.symbol:
        return Text(step.symbol, step.symbol)
    return Text(*(translate("diagnosis.quoted", lang, text=step.title or step.id) for lang in LANGUAGES))


def _unit(unit: str, lang: Language) -> str:
    if unit in ("deg", "rad"):
        return translate(f"diagnosis.unit_{unit}", lang)
    return re.sub("[A-Za-z]+", lambda word: translate(f"units.{word[0]}", lang), unit)


def _lower(title: str) -> str:
    return title[:1].lower() + title[1:]


def _number(value: float) -> float | Message:
    """Messages show a float as it was typed, except for a very large or small one."""
    digits, _, power = f"{value:.6g}".partition("e")
    if not power:
        return value
    return Message("diagnosis.scaled", digits=float(digits), power=raised(int(power)))
