"""How well work is judged, mistakes found and explained, and copying told from chance, on simulated students.

    python benchmarks/diagnosis.py [COURSE ...] [--students N] [--seed N] [--confirmed]

docs/accuracy.md says what is counted, and holds the current figures.
"""

import argparse
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations
from typing import TypeVar, cast

from mistakes import BORROWED
from statuses import HEADERS, measure_honest, measure_unsafe
from students import Slip, Student, rework, simulate, submissions
from tabulate import tabulate

from gearmark.course.toml_files import built_in_courses
from gearmark.diagnosis.copying import Resemblance, find_resemblances
from gearmark.diagnosis.diagnose import diagnose
from gearmark.jobs.setup import Setup, set_up
from gearmark.marking.group_marks import Marks
from gearmark.marking.results import CODE, Verdict
from gearmark.marking.run import mark

NO_CAUSE = {"unexplained", "not_permitted", "other_givens"}
_TRUE_CAUSE = {BORROWED: "other_variant"}
_APART = (BORROWED, "random")  # reported, but left out of the totals
# Kept beside the kinds of mistake in a course's tally.
_OWN_METHOD, _STATUSES = ":own method", ":statuses"
_PART_BORROWED = {BORROWED, "stale_value"}
GROUP, PLANTED_PAIRS = 300, 20
T = TypeVar("T")
Tally = dict[str, Counter[str]]


def graded(setup: Setup, students: Sequence[Student]) -> Marks:
    return diagnose(mark(setup.course, setup.rules, setup.matrix, submissions(students)), setup.matrix)


def outcomes(setup: Setup, students: Sequence[Student], marks: Marks) -> Iterator[tuple[int, Slip, str]]:
    """For each mistake: "missed" or "unchecked"; else its cause, "right", "tie", "wrong" or "none"."""
    wrong = marks.verdict == CODE[Verdict.WRONG]
    for number, student in enumerate(students):
        for slip in student.slips:
            names = [slip.step, slip.other] if slip.kind == "swapped" else [slip.step]
            if not slip.step:
                others = {name for other in student.slips for name in (other.step, other.other)}
                names = [name for name in setup.course.steps if name not in others]
            items = [marks.index[name] for name in names]
            named = [_named(setup, marks, item, number, slip) for item in items if wrong[item, number]]
            truth = {_TRUE_CAUSE.get(slip.kind, slip.kind.partition(":")[0])}
            if not slip.kind.startswith("random"):
                truth.update(slip.declared_as)
            if not named:
                left = slip.step and CODE[Verdict.UNCHECKED] in marks.verdict[items, number]
                yield number, slip, "unchecked" if left else "missed"
            elif any(causes and not causes & truth for causes in named):
                yield number, slip, "wrong"
            elif not any(named) or (
                slip.kind == "swapped" and len(named) > 1
            ):  # two penalties for one mistake
                yield number, slip, "none"
            else:
                yield number, slip, "right" if any(causes and causes <= truth for causes in named) else "tie"


def _named(setup: Setup, marks: Marks, item: int, number: int, slip: Slip) -> set[str]:
    """The causes given for a value. `other_variant` counts only if it names the variant drawn on."""
    causes = set(marks.cause[item, number].split("|")) - NO_CAUSE
    if not slip.other or slip.kind == "swapped":
        return causes
    twins, explanation = setup.matrix.twins, marks.explanations.get((item, number))
    if explanation and causes == {"other_variant"}:
        said = cast(tuple[str, ...], explanation.args["alike"])
        if twins.get(slip.other, slip.other) not in {twins.get(name, name) for name in said}:
            return {"a third variant"}
        return causes if len(said) == 1 else causes | {"a third variant"}
    if (
        causes == {"misread_given"}
        and len(_givens_apart(setup, marks.submissions[number].variant, slip.other)) == 1
    ):
        return {"other_variant"}  # one given is all that tells the two apart
    is_the_example = any(example.variant == slip.other for example in setup.course.examples)
    return {"other_variant"} if causes == {"stale_value"} and is_the_example else causes


def measure_causes(setup: Setup, count: int, seed: int) -> Tally:
    students = simulate(setup, count, seed)
    tally: Tally = defaultdict(Counter)
    marks = graded(setup, students)
    tally[_STATUSES] = measure_honest(setup, count, seed) + measure_unsafe(setup, students, marks)
    for number, slip, outcome in outcomes(setup, students, marks):
        family = slip.kind.partition(":")[0]
        for name in {family, family if family == "declared" else slip.kind}:
            tally[name][outcome] += 1
        if family not in _APART and _is_the_manuals_own(setup, students[number].variant, slip):
            tally[_OWN_METHOD][outcome] += 1
    return tally


def _is_the_manuals_own(setup: Setup, variant: str, slip: Slip) -> bool:
    course = setup.course
    own = {name for name, step in course.steps.items() if step.basis == "printed" and not step.doubted}
    if slip.step:
        return {slip.step, slip.other} & course.steps.keys() <= own
    # Variants may differ only in how a choice is to be made, where the limits are ours.
    readers = {
        reader for name in _givens_apart(setup, variant, slip.other) for reader in course.readers[name]
    }
    return any(course.steps[name].formula and course.steps[name].ask for name in readers & own)


def _givens_apart(setup: Setup, one: str, other: str) -> list[str]:
    givens = setup.matrix.assignments([one, other]).givens
    return [name for name, (first, second) in givens.items() if abs(first - second) > 0]


def measure_copying(setup: Setup, groups: int, seed: int) -> Counter[str]:
    """Each group is marked once as it is, and once with copies of some students' work put in."""
    counts: Counter[str] = Counter(groups=groups)
    for group in range(groups):
        rng, students = random.Random(seed + group), simulate(setup, GROUP, seed + group)
        found = find_resemblances(graded(setup, students), setup.matrix)
        counts["false pairs"] += len(_pairs(found))
        alone = {each.students[0] for each in found if len(each.students) == 1}
        for number, student in enumerate(students):
            kinds = {slip.kind.partition(":")[0] for slip in student.slips}
            which = "borrowed" if "other_variant" in kinds else "" if kinds & _PART_BORROWED else "own"
            counts[which] += 1
            counts[f"{which} flagged"] += number in alone

        sources = [Student(rng.choice(setup.matrix.ids), rng.random() < 0.5) for _ in range(PLANTED_PAIRS)]
        _make_improbable_mistakes(setup, sources, rng)
        students += [copy for source in sources for copy in (source, source)]
        flagged = _pairs(find_resemblances(graded(setup, students), setup.matrix))
        for index, source in enumerate(sources):
            counts[f"planted {len(source.slips)}"] += 1
            counts[f"found {len(source.slips)}"] += (GROUP + 2 * index, GROUP + 2 * index + 1) in flagged
    return counts


def _make_improbable_mistakes(setup: Setup, sources: Sequence[Student], rng: random.Random) -> None:
    steps = [
        step.id
        for step in setup.course.order
        if step.kind == "formula" and not step.is_text and setup.rules.of(step.id).asked
    ]
    for source in sources:
        names = rng.sample(steps, rng.randint(1, 3))
        source.slips = [
            Slip(rng.choice(["random:near", "random:far"]), name, "", rng.getrandbits(32)) for name in names
        ]
    rework(setup, sources)


def _pairs(found: Sequence[Resemblance]) -> set[tuple[int, int]]:
    return {pair for resemblance in found for pair in combinations(resemblance.students, 2)}


def measure_speed(setup: Setup, count: int, with_mistakes: float) -> float:
    """Processor seconds for diagnosis and the search for copying, without marking."""
    marks = mark(
        setup.course, setup.rules, setup.matrix, submissions(simulate(setup, count, 1, with_mistakes))
    )
    start = time.process_time()
    find_resemblances(diagnose(marks, setup.matrix), setup.matrix)
    return time.process_time() - start


def _share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f} %" if whole else ""


def _row(name: str, counts: Counter[str]) -> list[object]:
    """Causes are shares of the errors that were found."""
    made = counts.total()
    found = made - counts["missed"] - counts["unchecked"]
    start = [name, made, _share(found, made), _share(counts["unchecked"], made)]
    if name.startswith("random"):
        return [*start, "", "", _share(counts["wrong"], found)]
    return [
        *start,
        *(_share(part, found) for part in (counts["right"] + counts["tie"], counts["tie"], counts["wrong"])),
    ]


def _known(tally: Tally) -> Counter[str]:
    kinds = [name for name in tally if ":" not in name and name not in _APART]
    return sum((tally[name] for name in kinds), Counter())


def _print_table(rows: Sequence[Sequence[object]], headers: Sequence[str]) -> None:
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True), end="\n\n", flush=True)


def report_causes(tallies: Mapping[str, Tally]) -> None:
    headers = ["Made", "Found", "Unchecked", "Right cause", "In a tie", "Wrong cause"]
    total: Tally = defaultdict(Counter)
    for tally in tallies.values():
        for name, counts in tally.items():
            total[name] += counts
    apart = sorted(name for name in total if name.startswith(_APART))
    rows = [_row(name, total[name]) for name in sorted(total) if name not in apart and name[0] != ":"]
    rows += [_row("all of the above", _known(total)), *(_row(name, total[name]) for name in apart)]
    _print_table(rows, ["Kind", *headers])
    rows = [
        [*_row(name, _known(tally)), _row("random", tally["random"])[-1]] for name, tally in tallies.items()
    ]
    _print_table(rows, ["Course", *headers, "Random given a cause"])
    rows = [_row(name, tally[_OWN_METHOD])[:4] for name, tally in tallies.items()]
    _print_table(rows, ["Course", "Made in the manual's own steps", *headers[1:3]])
    rows = [[name, *(tally[_STATUSES][key] for key in HEADERS)] for name, tally in tallies.items()]
    _print_table(rows, ["Course", *HEADERS])


def report_copying(copying: Mapping[str, Counter[str]]) -> None:
    rows = []
    for name, counts in {**copying, "all": sum(copying.values(), Counter[str]())}.items():
        planted, found = ([counts[f"{what} {size}"] for size in (1, 2, 3)] for what in ("planted", "found"))
        shares = [_share(sum(found), sum(planted)), *map(_share, found, planted)]
        alone = [f"{counts[f'{which} flagged']} of {counts[which]}" for which in ("borrowed", "own")]
        rows.append(
            [name, sum(planted), *shares, f"{counts['false pairs']} in {counts['groups']} groups", *alone]
        )
    headers = ["Pairs planted", "Found", "Found, with 1 shared mistake", "With 2", "With 3"]
    headers += ["Independent pairs flagged"]
    _print_table(rows, ["Course", *headers, "Other variant flagged", "Own work flagged"])


def _on(course: str, measure: Callable[[Setup, int, int], T], size: int, seed: int, confirmed: bool) -> T:
    setup = set_up(course)
    return measure(replace(setup, rules=setup.rules.all_confirmed()) if confirmed else setup, size, seed)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("courses", nargs="*", metavar="COURSE", help="default: every built-in course")
    parser.add_argument("--students", type=int, default=2000, help="per course")
    parser.add_argument("--groups", type=int, default=4, help="per course, for copying")
    parser.add_argument("--seed", type=int, default=2024)
    parser.add_argument("--confirmed", action="store_true", help="take every supplied figure as confirmed")
    options = parser.parse_args()
    names = options.courses or list(built_in_courses())
    with ProcessPoolExecutor() as pool:
        causes = [
            pool.submit(_on, name, measure_causes, options.students, options.seed, options.confirmed)
            for name in names[::-1]
        ]
        copying = [
            pool.submit(_on, name, measure_copying, options.groups, options.seed + 1, options.confirmed)
            for name in names[::-1]
        ]
        report_causes({name: job.result() for name, job in zip(names, causes[::-1], strict=True)})
        report_copying({name: job.result() for name, job in zip(names, copying[::-1], strict=True)})
    setups = {name: set_up(name) for name in names}
    sizes = ((30, 0.2), (30, 1.0), (1000, 0.2), (10_000, 0.2))
    rows = [
        [name, *(f"{measure_speed(setup, *size):.2f} s" for size in sizes)] for name, setup in setups.items()
    ]
    _print_table(
        rows, ["Course", *(f"{count} students, {share:.0%} with mistakes" for count, share in sizes)]
    )


if __name__ == "__main__":
    main()
