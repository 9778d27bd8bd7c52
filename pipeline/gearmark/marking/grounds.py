"""What sends a work back, whatever its score: other givens, a design that fails, a part that is absent."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gearmark.course.model import Check, Step
from gearmark.formula.values import Bools, Floats
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import CODE, NO_FINDING, Ground, GroundKind, Reason, Verdict
from gearmark.marking.shapes import ByItemAndStudent
from gearmark.marking.unsafe import is_too_small

ByStudentGrounds = dict[int, list[Ground]]


def faults_of_design(marks: Marks) -> ByStudentGrounds:
    found: ByStudentGrounds = defaultdict(list)
    hollow = marks.unchecked_for([Reason.ABSURD_INPUT])
    for item, part in enumerate(marks.course.items.values()):
        is_requirement = isinstance(part, Check) and part.kind == "requirement"
        if is_requirement or (isinstance(part, Step) and part.critical):
            for kind, where in _failures(marks, item, part):
                for student in np.flatnonzero(where).tolist():
                    found[student].append(Ground(kind, (part.id,), errors_behind(marks, item, student)))
        hollow[item] &= is_requirement or part.id in marks.rules.main_results
    for student in np.flatnonzero(hollow.any(axis=0)).tolist():
        items = np.flatnonzero(hollow[:, student]).tolist()
        roots = dict.fromkeys(root for item in items for root in marks.root_ids(item, student))
        found[student].append(
            Ground(GroundKind.HOLLOW, tuple(marks.items[item] for item in items), (*roots,))
        )
    # On another variant's givens, whether the design holds is beside the point.
    for student, other in marks.other_givens.items():
        found[student] = [Ground(GroundKind.OTHER_GIVENS, other.steps)]
    return found


def _failures(marks: Marks, item: int, part: Step | Check) -> Iterator[tuple[GroundKind, Bools]]:
    wrong, carried = (marks.verdict[item] == CODE[each] for each in (Verdict.WRONG, Verdict.CARRIED))
    unsafe = carried & (marks.cause[item] == Reason.PASSES_BY_SLIP)
    if isinstance(part, Check):
        yield GroundKind.FAILS, wrong | (carried & ~unsafe)
    # A wrong value that was joined to another, as the second of a swap is, keeps a cause.
    elif (wrong := wrong | (carried & ~unsafe & (marks.cause[item] != ""))).any():
        too_small = wrong & _is_written_too_small(marks, part, marks.own.mid)
        yield GroundKind.FAILS, too_small
        unsafe |= wrong & ~too_small & _is_written_too_small(marks, part, marks.right)
    yield GroundKind.UNSAFE, unsafe


def _is_written_too_small(marks: Marks, step: Step, inputs: Floats) -> Bools:
    values = dict(zip(marks.items, inputs, strict=True)) | {step.id: marks.submitted[marks.index[step.id]]}
    return is_too_small(step, values, len(marks.submissions))


def errors_behind(marks: Marks, item: int, student: int) -> tuple[str, ...]:
    name = marks.items[item]
    is_an_error = name in marks.course.steps and marks.verdict[item, student] == CODE[Verdict.WRONG]
    return (name,) if is_an_error else marks.root_ids(item, student)


def absent_parts(marks: Marks, blank: ByItemAndStudent[np.bool_]) -> ByStudentGrounds:
    """A required section is absent when most of its values are blank."""
    course, rules = marks.course, marks.rules
    written = (
        ~np.isnan(marks.submitted) | marks.having(Verdict.CORRECT) | marks.unchecked_for([Reason.NOT_PLACED])
    )
    written &= (marks.verdict != NO_FINDING) & ~blank
    is_absent = {}
    for section in rules.required_sections:
        items = [marks.index[name] for name, step in course.steps.items() if step.section == section]
        is_absent[section] = blank[items].sum(axis=0) > written[items].sum(axis=0)
    found: ByStudentGrounds = defaultdict(list)
    for student in np.flatnonzero(blank.any(axis=0)).tolist():
        sections = tuple(name for name in course.sections if name in is_absent and is_absent[name][student])
        results = tuple(
            name
            for name in rules.main_results
            if blank[marks.index[name], student] and course.steps[name].section not in sections
        )
        for kind, names in ((GroundKind.SECTION_ABSENT, sections), (GroundKind.RESULT_ABSENT, results)):
            if names:
                found[student].append(Ground(kind, names))
    return found


def step_to_redo(marks: Marks, student: int, grounds: list[Ground], lost: Floats) -> str:
    """The earliest step that any of the grounds goes back to."""
    course, names = marks.course, list[str]()
    for ground in grounds:
        match ground.kind:
            case GroundKind.OTHER_GIVENS:
                names += [name for name in ground.names if name not in course.givens]
            case GroundKind.SECTION_ABSENT:
                losing = (marks.items[item] for item in np.flatnonzero(lost).tolist())
                names += [name for name in losing if course.items[name].section in ground.names]
            case GroundKind.LOW_SCORE:
                names += [marks.items[item] for item in np.flatnonzero(lost).tolist()]
            case _:
                names += ground.roots or [_what_mends(course.items[name]) for name in ground.names]
    return min(names, key=marks.index.__getitem__, default="")


def _what_mends(item: Step | Check) -> str:
    return item.adjust[0] if isinstance(item, Check) and item.adjust else item.id
