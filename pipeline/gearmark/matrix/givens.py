"""Reading the value of a given, wherever it was typed."""

from gearmark.course.model import Given, Step
from gearmark.formula.values import Value
from gearmark.text.messages import Message
from gearmark.text.numbers import parse_number
from gearmark.text.spelling import fold


def parse_given(step: Step, text: str) -> Value | None:
    """The value, or None where the given cannot be that: `what_is_due` then says why."""
    given = step.method
    assert isinstance(given, Given)
    number = parse_number(text)
    if step.is_text:
        if text in step.spellings:
            return step.spellings[text]
        typed = fold(text if number is None else f"{number:g}")
        return next((value for spelling, value in step.spellings.items() if fold(spelling) == typed), None)
    if number is None or (given.values and number not in given.values):
        return None
    too_low = given.minimum is not None and number < given.minimum
    too_high = given.maximum is not None and number > given.maximum
    return None if too_low or too_high else number


def what_is_due(step: Step) -> Message:
    given = step.method
    assert isinstance(given, Given)
    if given.values:
        return Message("matrix.one_of", values=given.values)
    if given.minimum is None:
        return Message("matrix.number_due" if given.maximum is None else "matrix.at_most", high=given.maximum)
    key = "matrix.at_least" if given.maximum is None else "matrix.between"
    return Message(key, low=given.minimum, high=given.maximum)
