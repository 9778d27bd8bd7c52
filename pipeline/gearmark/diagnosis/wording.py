"""The sentence for an explanation, in the student's own symbols and numbers."""

import ast
import re
from collections.abc import Sequence

from gearmark.course.model import Course, Step
from gearmark.diagnosis.causes import Cause, Guess, Lead
from gearmark.formula.values import decode
from gearmark.messages import LANGUAGES, Language, Message, Text, translate

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SIGNS = {
    ast.Add: (" + ", _SUM),
    ast.Sub: (" − ", _SUM),
    ast.Mult: ("·", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Mod: (" mod ", _PRODUCT),
}
_RAISED = {2: "²", 3: "³", 4: "⁴", 6: "⁶"}
_ROOTS = {"sqrt": "√", "cbrt": "∛", 1 / 2: "√", 1 / 3: "∛"}
_FUNCTIONS = {
    "en": {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "lg"},
    "uk": {"asin": "arcsin", "acos": "arccos", "atan": "arctg", "log10": "lg", "tan": "tg", "cot": "ctg"},
}
_UNIT_KEYS = ("result_unit", "input_unit", "input_unconverted")
_MOST_UNITS = 3


class Wording:
    def __init__(self, course: Course) -> None:
        self.course = course
        self._terms: dict[ast.expr, Text] = {}

    def explain(self, step: Step, written: float, causes: Sequence[Sequence[Lead]]) -> Message:
        """One sentence for a cause; for a tie, one for each."""
        sentences = [self._of_cause(step, written, leads) for leads in causes]
        if len(sentences) == 1:
            return sentences[0]
        return Message(f"diagnosis.tie_of_{len(sentences)}", **dict(zip("abc", sentences, strict=False)))

    def sentence(self, step: Step, written: float, guess: Guess, **more: object) -> Message:
        parts = {name: self._part(name, part) for name, part in guess.parts.items()}
        value = self.value(step, written)
        return Message(f"diagnosis.{guess.key}", symbol=name_of(step), value=value, **parts, **more)

    def value(self, step: Step, number: float) -> object:
        value = decode(number, step.is_text)
        return self.course.words.get(value, value) if isinstance(value, str) else value

    def _of_cause(self, step: Step, written: float, leads: Sequence[Lead]) -> Message:
        guesses = [lead.guess for lead in leads]
        size = next((guess for guess in guesses if guess.key in ("too_large", "too_small")), None)
        if size is None or guesses[0].cause != Cause.POWER_OF_TEN or leads[0].declared:
            return self.sentence(step, written, guesses[0])
        # A factor of 1000 can come from any of several units, so all the likely ones are named.
        units = [guess._replace(key=f"{guess.key}_hint") for guess in guesses if guess.key in _UNIT_KEYS]
        hints = [self.sentence(step, written, guess) for guess in units[:_MOST_UNITS]]
        if not hints:
            return self.sentence(step, written, size)
        either = hints[0]
        for hint in hints[1:]:
            either = Message("diagnosis.either", a=either, b=hint)
        return self.sentence(step, written, size._replace(key=f"{size.key}_units"), hints=either)

    def _part(self, name: str, part: object) -> object:
        if isinstance(part, Step):
            return name_of(part)
        if isinstance(part, ast.expr):
            if part not in self._terms:
                self._terms[part] = Text(*(self._term(part, lang)[0] for lang in LANGUAGES))
            return self._terms[part]
        if name.endswith("unit"):
            return Text(*(_unit(str(part), lang) for lang in LANGUAGES))
        return float(f"{part:.4g}") if name == "least" else part

    def _term(self, node: ast.expr, lang: Language) -> tuple[str, int]:
        """A part of a formula in one line of text, and how tightly it binds."""

        def inner(part: ast.expr, least: int) -> str:
            text, binding = self._term(part, lang)
            return text if binding >= least else f"({text})"

        match node:
            case ast.Name(id=name):
                step = self.course.steps.get(name)
                return (name_of(step).render(lang) if step else "π" if name == "pi" else name), _ATOM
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
            case ast.BinOp(op=ast.Pow()):
                raised = _RAISED.get(node.right.value) if isinstance(node.right, ast.Constant) else None  # type: ignore[arg-type]
                return inner(node.left, _ATOM) + (raised or "^" + inner(node.right, _ATOM)), _POWER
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


def name_of(step: Step) -> Text:
    """Its symbol, or its title in quotes where it has none."""
    if step.symbol:
        return Text(step.symbol, step.symbol)
    return Text(*(translate("diagnosis.quoted", lang, text=step.title or step.id) for lang in LANGUAGES))


def _unit(unit: str, lang: Language) -> str:
    if unit in ("deg", "rad"):
        return translate(f"diagnosis.unit_{unit}", lang)
    return re.sub("[A-Za-z]+", lambda word: translate(f"units.{word[0]}", lang), unit)
