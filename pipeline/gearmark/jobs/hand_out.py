"""Hand out: a variant and an answer sheet for each student of a roster."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from gearmark.course.rules import load_rules
from gearmark.engine.gaps import find_gaps
from gearmark.engine.methods import evaluate
from gearmark.engine.solve import solve
from gearmark.formula.values import Value, decode
from gearmark.intake.people.dealing import deal
from gearmark.intake.people.roster import RosterEntry, read_roster
from gearmark.jobs.outcome import Outcome, in_language
from gearmark.jobs.setup import Setup
from gearmark.publish.answer_sheets import Handout, answer_sheet, group_table
from gearmark.publish.files.csv_text import csv_bytes
from gearmark.publish.files.file_names import unique_names
from gearmark.publish.files.output_folder import OutputFolder
from gearmark.text.messages import GearmarkError, Language, Message, Text, abridged

SHEETS_FOLDER, ROSTER_FILE, GROUP_FILE = "sheets", "roster.csv", "group.xlsx"


def hand_out(setup: Setup, roster: Path, out: Path, lang: Language) -> Outcome:
    course, matrix = setup.course, setup.matrix
    group = read_roster(roster, course, matrix)
    faults = [entry.fault for entry in group.entries if entry.fault]
    entries = [entry for entry in group.entries if entry.fault is None]
    if not entries:
        raise GearmarkError(faults[0])
    handouts = handouts_for(setup, entries)
    settings = [name for name, step in course.givens.items() if step.per_student]
    stems = {
        one.student: one.student if one.name in ("", one.student) else f"{one.student} {one.name}"
        for one in handouts
    }
    names = unique_names(stems.values())
    if len(names) < len(stems):  # one student's id spells another's id and name
        stems = {student: student for student in stems}
        names = unique_names(stems)
    files = {student: f"{SHEETS_FOLDER}/{names[stem]}.xlsx" for student, stem in stems.items()}

    # With the course's own rules too: a sheet for one section does not excuse the others.
    both_rules = (setup.rules, load_rules(course))
    course_asks = [name for name in course.steps if any(rules.of(name).asked for rules in both_rules)]

    with OutputFolder(out, job="sheets", inputs=[roster, *setup.files]) as folder:
        for handout in handouts:
            folder.write_bytes(files[handout.student], answer_sheet(course, handout, course_asks, lang))
        folder.write_bytes(GROUP_FILE, group_table(course, handouts, settings, lang))
        folder.write_bytes(ROSTER_FILE, _roster_csv(entries, handouts, settings))
    problems = [*(problem.message for problem in group.problems), *faults]
    warnings = [*_faulty_variants(setup, entries, handouts), *_shared_assignments(setup, handouts)]
    places = {"folder": out / SHEETS_FOLDER, "group": out / GROUP_FILE, "roster": out / ROSTER_FILE}
    return Outcome(
        path=places["folder"],
        summary=Message("sheets.done", count=len(handouts), **places).render(lang),
        problems=in_language([*problems, *warnings, *folder.notices], lang),
        complete=not faults,
    )


def handouts_for(setup: Setup, entries: Sequence[RosterEntry]) -> list[Handout]:
    course, matrix = setup.course, setup.matrix
    variants = deal(entries, matrix)
    ids = [variants[entry.student] for entry in entries]
    solution = solve(course, matrix.assignments(ids, [entry.settings for entry in entries]))
    # A step stays on the sheet unless the givens alone rule it out: the rest is up to the student's choices.
    chosen = {name for name, step in course.steps.items() if step.kind in ("choice", "lookup")}
    open_ended = chosen.union(*(course.downstream[name] for name in chosen))
    settled = {
        name: np.full(len(ids), np.nan) if name in open_ended else values
        for name, values in solution.values.items()
    }
    steps = [step for step in course.steps.values() if step.kind != "given" and setup.rules.of(step.id).asked]
    ruled_out = {step.id: evaluate(step.when, settled, len(ids)) == 0 for step in steps if step.when}
    shown = {
        name: step for name, step in course.givens.items() if name not in course.variants.id_pattern_when
    }

    handouts = []
    for row, (entry, variant) in enumerate(zip(entries, ids, strict=True)):
        values = {name: decode(solution.values[name][row], step.is_text) for name, step in shown.items()}
        givens = {name: value for name, value in values.items() if value is not None}
        asked = [step for step in steps if step.when is None or not ruled_out[step.id][row]]
        handouts.append(Handout(entry.student, entry.name, variant, givens, asked))
    return handouts


def _roster_csv(
    entries: Sequence[RosterEntry], handouts: Sequence[Handout], settings: Sequence[str]
) -> bytes:
    identities = list(dict.fromkeys(role for entry in entries for role in entry.identity))
    extras: list[Mapping[str, Value]] = [
        {**handout.givens, **entry.identity} for entry, handout in zip(entries, handouts, strict=True)
    ]
    columns = [*settings, *identities]
    rows = [
        [handout.student, handout.name, handout.variant, *map(extra.get, columns)]
        for handout, extra in zip(handouts, extras, strict=True)
    ]
    return csv_bytes(["student", "name", "variant", *columns], rows, for_excel=True)


def _faulty_variants(
    setup: Setup, entries: Sequence[RosterEntry], handouts: Sequence[Handout]
) -> list[Message]:
    tasks = setup.matrix.assignments([one.variant for one in handouts], [entry.settings for entry in entries])
    students: dict[tuple[bool, Message | Text], list[str]] = {}
    for row, gaps in find_gaps(solve(setup.course, tasks)).items():
        # A table read past its end is the key's own assumption, and no fault of the variant.
        for gap in (gap for gap in gaps if gap.fatal or not gap.item):
            named = f"{handouts[row].student} ({handouts[row].variant})"
            students.setdefault((gap.fatal, gap.detail), []).append(named)
    return [
        Message("sheets.no_design" if fatal else "sheets.caveat", students=named, detail=detail)
        for (fatal, detail), named in students.items()
    ]


def _shared_assignments(setup: Setup, handouts: Sequence[Handout]) -> list[Message]:
    uses = Counter(tuple(handout.givens.items()) for handout in handouts)
    sharing = [handout.student for handout in handouts if uses[tuple(handout.givens.items())] > 1]
    if not sharing:
        return []
    distinct = len(setup.matrix.ids) - len(setup.matrix.twins)
    return [Message("sheets.shared", students=abridged(sharing), distinct=distinct)]
