"""A table with a row per student and a column per quantity."""

from itertools import compress

from gearmark.intake.attempts import Attempt, student_of
from gearmark.intake.tables.cells import plain_answers
from gearmark.intake.tables.roles import is_summary
from gearmark.intake.tables.rows import Body
from gearmark.submission import Answer
from gearmark.text.messages import Message


def read_wide(body: Body) -> None:
    layout, settings = body.layout, body.setting_columns()
    columns = [column for column in layout.headings if column not in settings]
    # The numbers of a large table are read a row at a time.
    bulk = {
        layout.headings[column].step.id: column for column in columns if body.is_bare(layout.headings[column])
    }
    rest = [column for column in columns if column not in bulk.values()]
    for number, row, stamp in zip(body.numbers, body.rows, body.stamps(), strict=True):
        who = layout.who(row)
        may_be_footer = number == body.numbers[-1] or not layout.cell(row, "variant")
        if may_be_footer and is_summary(student_of(who)):
            body.note(Message("intake.summary_row", where=layout.row_place(number)))
            continue
        attempt = body.new_attempt(number, who)
        attempt.stamp = stamp
        body.read_context(attempt, number, row, settings)
        if number in body.overlong:
            attempt.fault = Message("tabular.row_too_long", file=layout.label, row=number)
        texts = list(map(row.__getitem__, bulk.values()))
        plain = plain_answers(list(filter(None, texts)))
        if plain is not None:
            attempt.answers = dict(zip(compress(bulk, texts), plain, strict=True))
        for column in columns if plain is None else rest:
            name = layout.headings[column].step.id
            if (answer := body.answer(layout.headings[column], row[column])) is None:
                continue
            if answer.problem is None and name not in attempt.answers:
                attempt.answers[name] = answer
            else:
                _add_with_care(attempt, name, answer._replace(where=layout.place(number, column)))

    if len(body.rows) > 1 or layout.names_students:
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
