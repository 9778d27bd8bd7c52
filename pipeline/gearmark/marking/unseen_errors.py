"""An input that is blank, or written as one number and used as another, spoils every value that reads it.

That is still one error.
"""

import numpy as np

from gearmark.engine.methods import evaluate
from gearmark.formula.values import Bools, Floats
from gearmark.marking.compare import allowance, distance
from gearmark.marking.group_marks import Draft
from gearmark.marking.results import CODE, Verdict

# From a thousandth to a thousand times the expected value, finely enough for the tolerance to bridge them.
_FACTORS = np.exp(np.arange(-1400, 1401) * 0.005)
# Against a written input it takes more, since two slips may agree by chance.
_FEWEST_AFTER_BLANK, _FEWEST_AFTER_WRITTEN = 2, 3


def join_unseen_errors(draft: Draft) -> None:
    course, wrong, correct = draft.course, draft.having(Verdict.WRONG), draft.having(Verdict.CORRECT)
    wrong[:, list(draft.other_givens)] = False
    for name, step in course.steps.items():
        readers = [
            draft.index[reader]
            for reader in course.readers[name]
            if course.steps[reader].formula and not course.steps[reader].is_text
        ]
        if step.kind == "given" or step.is_text or len(readers) < 2:
            continue
        is_blank = np.isnan(draft.submitted[draft.index[name]])
        outvoting = np.maximum(correct[readers].sum(axis=0) + 1, _FEWEST_AFTER_WRITTEN)
        fewest = np.where(is_blank, _FEWEST_AFTER_BLANK, outvoting)
        for student in np.flatnonzero(wrong[readers].sum(axis=0) >= fewest).tolist():
            _join(draft, name, readers, student, fewest[student])


def _join(draft: Draft, shared: str, readers: list[int], student: int, fewest: int) -> None:
    items = [item for item in readers if draft.verdict[item, student] == CODE[Verdict.WRONG]]
    if len(items) < fewest:
        return
    tried = draft.own.mid[draft.index[shared], student] * _FACTORS
    fits = np.array([_fits(draft, item, student, shared, tried) for item in items])
    mended = np.array(items)[fits[:, fits.sum(axis=0).argmax()]].tolist()
    if len(mended) >= fewest:
        for item in mended[1:]:
            draft.join(student, mended[0], item)


def _fits(draft: Draft, item: int, student: int, shared: str, tried: Floats) -> Bools:
    step = draft.course.steps[draft.items[item]]
    assert step.formula
    inputs = {name: np.asarray(draft.own.mid[draft.index[name], student]) for name in step.inputs}
    results = evaluate(step.formula, inputs | {shared: tried}, len(tried))
    written, tolerance = draft.submitted[item, student], draft.rules.of(step.id).tolerance
    return np.asarray(distance(tolerance, written, results) <= allowance(tolerance, results))
