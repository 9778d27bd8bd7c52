"""The variant and the per-student givens, as a roster or a submission writes them."""

from collections.abc import Mapping

from gearmark.course.model import Course
from gearmark.formula.values import Value
from gearmark.intake.tables.layout import shortened
from gearmark.matrix.expand import Matrix
from gearmark.matrix.givens import parse_given, what_is_due
from gearmark.text.messages import Message, refusal


def read_variant(typed: str, where: Message, matrix: Matrix) -> str:
    variant = matrix.resolve(typed)
    if variant is None:
        first, last = matrix.ids[0], matrix.ids[-1]
        raise refusal("intake.unknown_variant", where=where, text=shortened(typed), first=first, last=last)
    return variant


def read_settings(typed: Mapping[str, tuple[str, Message]], course: Course) -> dict[str, Value]:
    settings = {}
    for name, (text, where) in typed.items():
        step = course.steps[name]
        value = parse_given(step, text.rstrip("."))
        if value is None:
            about = {"where": where, "text": shortened(text), "name": name}
            raise refusal("intake.bad_setting", cause=what_is_due(step), **about)
        settings[name] = value
    return settings
