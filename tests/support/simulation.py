"""The two promises of marking, tried on any course: no false accusation, and one slip found alone.

`work(variant, pencil)` is a course's plain script from `solvers/`: it fills `pencil.written` and returns it.
"""

import random

from support.marking import grounds, mark_all, with_verdict
from support.pencil import CAREFUL_STUDENTS, Pencil, leave_out


def careful_group(work, variants, habit, seed, left_out=0.0):
    rng = random.Random(seed)
    return [
        (variant, leave_out(work(variant, CAREFUL_STUDENTS[habit](rng)), left_out, rng))
        for variant in variants
    ]


def try_slips(setup, work, variants, habit, seed, per_variant):
    """Returns the false accusations, and the share of slips that were found alone."""
    rng, works, slips = random.Random(seed), [], []
    for variant in variants:
        clean = Pencil()
        work(variant, clean)
        for name in rng.sample(clean.calculated, min(per_variant, len(clean.calculated))):
            pencil = CAREFUL_STUDENTS[habit](rng)
            pencil.slip, pencil.factor = name, rng.choice([0.9, 1.1])
            if work(variant, pencil).get(name):  # ten per cent of nothing is no slip
                works.append((variant, pencil.written))
                slips.append(name)
    wrong = [
        with_verdict(result, "wrong") + [kind for kind, *_ in grounds(result) if kind == "other_givens"]
        for result in mark_all(setup, works)
    ]
    cases = list(zip(works, slips, wrong, strict=True))
    accused = [(variant, slip, found) for (variant, _), slip, found in cases if set(found) - {slip}]
    return accused, sum(found == [slip] for _, slip, found in cases) / len(cases)
