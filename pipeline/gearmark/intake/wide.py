"""A table with a row per student and a column per quantity."""

from gearmark.intake.attempts import Attempt, student_of
from gearmark.intake.body import Body
from gearmark.intake.model import Answer
from gearmark.messages import Message


def read_wide(body: Body) -> None:
    layout, settings = body.layout, body.setting_columns()
    attempts = []
    for number, row, stamp in zip(body.numbers, body.rows, body.stamps(), strict=True):
        attempt = body.new_attempt(number, layout.who(row))
        attempt.stamp = stamp
        body.read_context(attempt, number, row, settings)
        if number in body.overlong:
            attempt.fault = Message("tabular.row_too_long", file=layout.label, row=number)
        attempts.append(attempt)

    seen: set[str] = set()
    for column, heading in layout.headings.items():
        if column in settings:
            continue
        name, texts = heading.step.id, [row[column] for row in body.rows]
        meanings = {text: body.answer(heading, text) for text in set(texts)}
        plain = name not in seen
        seen.add(name)
        for attempt, number, answer in zip(attempts, body.numbers, map(meanings.get, texts), strict=True):
            if answer is None:
                continue
            if plain and answer.problem is None:
                attempt.answers[name] = answer
            else:
                _add_with_care(attempt, name, answer._replace(where=layout.place(number, column)))

    if len(attempts) > 1 or layout.names_students:
        _drop_nameless(body)


def _add_with_care(attempt: Attempt, name: str, answer: Answer) -> None:
    earlier = attempt.answers.setdefault(name, answer)
    if earlier.value != answer.value:
        raw, problem = f"{earlier.raw} | {answer.raw}", Message("intake.two_columns")
        attempt.answers[name] = Answer(raw, None, problem, answer.where, doubtful=True)


def _drop_nameless(body: Body) -> None:
    """A nameless row with no work is a caption or a spare row."""
    course, attempts = body.headers.course, body.reading.attempts
    attempts[:] = [attempt for attempt in attempts if student_of(attempt.who) or attempt.has_work(course)]
    for attempt in attempts:
        if len(attempts) > 1 and not student_of(attempt.who):
            attempt.fault = Message("intake.no_student", where=attempt.where)
