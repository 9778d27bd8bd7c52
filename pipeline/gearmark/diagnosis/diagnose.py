"""Giving every wrong value a cause, by trying explanations against the student's own numbers."""

import numpy as np

from gearmark.course.model import Step
from gearmark.diagnosis.borrowed import try_examples, try_sources, try_variants
from gearmark.diagnosis.calculation import try_calculation, try_declared
from gearmark.diagnosis.causes import CERTAIN, TIE, Cause, Guess, Lead, decide
from gearmark.diagnosis.likelihood import Trial
from gearmark.diagnosis.neighbours import Neighbours
from gearmark.diagnosis.rounding_habits import RoundingHabits
from gearmark.diagnosis.sentences import Sentences
from gearmark.diagnosis.swaps import find_swaps
from gearmark.diagnosis.table_slips import try_tables
from gearmark.diagnosis.whose_givens import find_sources
from gearmark.marking.group_marks import Draft, Marks
from gearmark.marking.results import CODE, Reason, Verdict
from gearmark.matrix.expand import Matrix

# Bounds the memory taken when a whole large group is wrong at one step.
_STUDENTS_AT_ONCE = 2500
_UNCERTAIN_SWAP_ODDS = 10.0


@np.errstate(all="ignore")
def diagnose(undiagnosed: Marks, matrix: Matrix) -> Marks:
    """The marks with a cause and an explanation for every wrong step, and a swap as one finding."""
    marks = undiagnosed.draft()
    steps = [marks.index[name] for name in marks.course.steps]
    students = np.flatnonzero(marks.having(Verdict.WRONG)[steps].any(axis=0))
    neighbours, wording = Neighbours(marks.course), Sentences(marks.course)
    sources = find_sources(marks, matrix)
    for start in range(0, len(students), _STUDENTS_AT_ONCE):
        habits = RoundingHabits(marks, students[start : start + _STUDENTS_AT_ONCE])
        wrong = habits.verdict == CODE[Verdict.WRONG]
        trials = [
            Trial(habits, marks.course.steps[marks.items[item]], np.flatnonzero(wrong[item]))
            for item in sorted(steps)
            if wrong[item].any()
        ]
        for trial in trials:
            try_sources(trial, sources)
            _gather_leads(trial, neighbours)
        try_variants(habits, trials, matrix)
        # All swaps are found before any is recorded, since recording one changes verdicts.
        for trial, swaps in [(trial, _swaps(trial, neighbours)) for trial in trials]:
            _record(marks, trial, swaps, wording)
    return marks.finish()


def _gather_leads(trial: Trial, neighbours: Neighbours) -> None:
    try_declared(trial)
    try_examples(trial)
    try_tables(trial)
    if not trial.step.is_text:
        try_calculation(trial, neighbours)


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


def _record(marks: Draft, trial: Trial, swaps: dict[int, Step], wording: Sentences) -> None:
    step = trial.step
    for row, (student, written) in enumerate(
        zip(trial.students.tolist(), trial.written.tolist(), strict=True)
    ):
        cell = trial.item, student
        if marks.verdict[cell] != CODE[Verdict.WRONG]:
            continue  # the second value of a swap
        if marks.cause[cell] == Reason.MISREAD_GIVEN:
            continue  # marking has seen it at several steps
        causes = sorted(decide(trial.leads[row]), key=lambda leads: leads[0].guess.cause)
        if row in swaps and marks.cause[marks.index[swaps[row].id], student] != Cause.SWAPPED:
            causes = [[_as_swap(trial.leads[row], causes, swaps[row])]]
            second = marks.index[swaps[row].id], student
            marks.join(student, trial.item, second[0])
            marks.cause[second] = Cause.SWAPPED.value
            guess = Guess(Cause.SWAPPED, "swapped_second", parts={"other": step})
            marks.explanations[second] = wording.sentence(swaps[row], marks.submitted[second], guess)
        if causes:
            marks.cause[cell] = TIE.join(str(leads[0].guess.cause) for leads in causes)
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
