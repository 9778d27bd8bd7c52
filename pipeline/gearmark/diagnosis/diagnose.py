"""Giving every wrong value a cause, by trying explanations against the student's own numbers."""

from collections.abc import Iterator

import numpy as np

from gearmark.course.model import Formula, Step
from gearmark.diagnosis.borrowed import try_examples, try_sources, try_variants
from gearmark.diagnosis.causes import CERTAIN, DECLARED_PRIOR, TIE, Cause, Guess, Lead, decide
from gearmark.diagnosis.digits import try_digit_slips
from gearmark.diagnosis.mix_ups import changed_inputs, changed_results
from gearmark.diagnosis.mutations import changed_formulas
from gearmark.diagnosis.neighbours import Neighbours
from gearmark.diagnosis.sources import find_sources
from gearmark.diagnosis.swaps import find_swaps, join
from gearmark.diagnosis.tables import try_tables
from gearmark.diagnosis.trial import Predictions, Trial
from gearmark.diagnosis.wording import Wording
from gearmark.diagnosis.working import FIRST_END, Workings
from gearmark.formula.expression import Expression
from gearmark.formula.values import Floats
from gearmark.marking.marks import Marks
from gearmark.marking.results import Reason, Verdict
from gearmark.marking.sheet import CODE
from gearmark.matrix.expand import Matrix

# Bounds the memory taken when a whole large group is wrong at one step.
_STUDENTS_AT_ONCE = 2500
# Against the step's own formula, how often a student works from one of its other fair readings.
_OTHER_READING = 0.2
_UNCERTAIN_SWAP_ODDS = 10.0


def diagnose(marks: Marks, matrix: Matrix) -> None:
    """Sets the cause and the explanation of every wrong step, and makes one finding of a swap."""
    steps = [marks.index[name] for name in marks.course.steps]
    students = np.flatnonzero((marks.verdict[steps] == CODE[Verdict.WRONG]).any(axis=0))
    neighbours, wording = Neighbours(marks.course), Wording(marks.course)
    with np.errstate(all="ignore"):
        sources = find_sources(marks, matrix)
        for start in range(0, len(students), _STUDENTS_AT_ONCE):
            workings = Workings(marks, students[start : start + _STUDENTS_AT_ONCE])
            wrong = workings.verdict == CODE[Verdict.WRONG]
            trials = [
                Trial(workings, marks.course.steps[marks.items[item]], np.flatnonzero(wrong[item]))
                for item in sorted(steps)
                if wrong[item].any()
            ]
            for trial in trials:
                try_sources(trial, sources)
                _gather_leads(trial, neighbours)
            try_variants(workings, trials, matrix)
            # All swaps are found before any is recorded, since recording one changes verdicts.
            for trial, swaps in [(trial, _swaps(trial, neighbours)) for trial in trials]:
                _record(trial, swaps, wording)


def _gather_leads(trial: Trial, neighbours: Neighbours) -> None:
    step = trial.step
    for mistake in trial.marks.course.mistakes:
        if mistake.step == step.id:
            odds = DECLARED_PRIOR * trial.likelihood(_worked(trial, mistake.expression)[1][None])[0]
            trial.add(Guess(mistake.cause, "declared", parts={"text": mistake.text}), odds, declared=True)
    try_examples(trial)
    try_tables(trial)
    if step.is_text:
        return
    if isinstance(step.method, Formula):
        scope, right = _worked(trial, step.method.expression)
        trial.weigh(_of_formula(trial, step.method.expression, scope, right, neighbours))
    else:
        right = np.stack([trial.expected] * FIRST_END)
        trial.weigh([changed_results(trial, right, neighbours)])
    try_digit_slips(trial, right)


def _worked(trial: Trial, expression: Expression) -> tuple[dict[str, Floats], Floats]:
    """The readings of a formula's inputs, and of its result."""
    scope = trial.workings.scope(expression.names, trial.columns)
    return scope, np.broadcast_to(expression(scope), (FIRST_END + 2 * len(scope), len(trial)))


def _of_formula(
    trial: Trial, expression: Expression, scope: dict[str, Floats], right: Floats, neighbours: Neighbours
) -> Iterator[Predictions]:
    batches = [
        changed_results(trial, right, neighbours),
        changed_formulas(expression, scope, right.shape),
        *changed_inputs(trial, expression, scope, neighbours),
    ]
    yield (
        [guess for guesses, _ in batches for guess in guesses],
        np.concatenate([part for _, part in batches]),
    )
    for other in trial.step.also:
        scope, right = _worked(trial, other)
        guesses, values = changed_formulas(other, scope, right.shape)
        share = _OTHER_READING / len(trial.step.also)
        yield [guess._replace(weight=guess.weight * share) for guess in guesses], values


def _swaps(trial: Trial, neighbours: Neighbours) -> dict[int, Step]:
    """By row, the step that the value was surely exchanged with. A doubtful exchange is one more lead."""
    certain: dict[int, Step] = {}
    for swap in find_swaps(trial, neighbours):
        if any(lead.odds >= CERTAIN for lead in trial.leads[swap.row]):
            continue
        if swap.certain:
            certain.setdefault(swap.row, swap.other)
        else:
            guess = Guess(Cause.SWAPPED, "swapped", parts={"other": swap.other})
            trial.leads[swap.row].append(Lead(_UNCERTAIN_SWAP_ODDS, guess))
    return certain


def _record(trial: Trial, swaps: dict[int, Step], wording: Wording) -> None:
    marks, step = trial.marks, trial.step
    for row, (student, written) in enumerate(
        zip(trial.students.tolist(), trial.written.tolist(), strict=True)
    ):
        cell = trial.item, student
        if marks.verdict[cell] != CODE[Verdict.WRONG]:
            continue  # the second value of a swap
        causes = decide(trial.leads[row])
        if row in swaps and marks.cause[marks.index[swaps[row].id], student] != Cause.SWAPPED:
            causes = [[_as_swap(trial.leads[row], causes, swaps[row])]]
            second = marks.index[swaps[row].id], student
            join(marks, student, trial.item, second[0])
            marks.cause[second] = Cause.SWAPPED.value
            guess = Guess(Cause.SWAPPED, "swapped_second", parts={"other": step})
            marks.explanations[second] = wording.sentence(swaps[row], marks.submitted[second], guess)
        if causes:
            marks.cause[cell] = TIE.join(sorted(str(leads[0].guess.cause) for leads in causes))
            marks.explanations[cell] = wording.explain(step, written, causes)
        elif step.kind != "choice" or marks.cause[cell] != Reason.NOT_PERMITTED:
            marks.cause[cell] = Cause.UNEXPLAINED.value
            marks.explanations[cell] = wording.sentence(
                step, written, Guess(Cause.UNEXPLAINED, "unexplained")
            )


def _as_swap(leads: list[Lead], causes: list[list[Lead]], other: Step) -> Lead:
    """Where one term's sign is all that tells the two formulas apart, the sentence names that term."""
    if causes and causes[0][0].declared:
        return causes[0][0]
    signs = [lead for lead in leads if lead.guess.key == "term_sign" and lead.odds > 1]
    if not signs:
        return Lead(CERTAIN, Guess(Cause.SWAPPED, "swapped", parts={"other": other}))
    term = max(signs, key=lambda lead: lead.odds).guess.parts["part"]
    return Lead(CERTAIN, Guess(Cause.SWAPPED, "swapped_by_sign", parts={"other": other, "part": term}))
