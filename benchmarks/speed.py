"""Times whole runs of the command line on two cores, for docs/speed.md. Needs Linux.

python benchmarks/speed.py [sheets] [help] [matrix] [faculty] [pages] [spreadsheet]
"""

import compileall
import csv
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import openpyxl
from spreadsheet import write_workbook
from students import simulate
from tabulate import tabulate

import gearmark
from gearmark.engine.solve import solve
from gearmark.jobs.setup import set_up

COURSE, LARGE_COURSE = "helical-reducer", "two-stage-drive"
GEARMARK = [sys.executable, "-m", "gearmark"]
Line = tuple[str, str, str, bool]  # the work, what was measured, the target, whether it is met


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def timed(command: Sequence[str | Path], repeats: int = 3, out: Path | None = None) -> Run:
    """The median time, and the peak memory of the largest process."""
    runs = []
    for _ in range(repeats):
        if out is not None:
            shutil.rmtree(out, ignore_errors=True)
        # A child starts with its parent's memory on its account, so a small process stands between.
        report = subprocess.run(
            [sys.executable, "-S", "-c", _STOPWATCH, *command], capture_output=True, text=True, check=False
        )
        if report.returncode:
            sys.exit(report.stderr)
        runs.append(Run(*map(float, report.stdout.split())))
    return Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))


def side_by_side(first: Callable[[], Run], second: Callable[[], Run], repeats: int) -> tuple[Run, Run]:
    """The median run of each. They take turns, so that a drift in the machine's speed touches both."""
    pairs = [(first(), second()) for _ in range(repeats)]
    one, other = (sorted(runs)[repeats // 2] for runs in zip(*pairs, strict=True))
    return one, other


_STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def write_table(file: Path, header: Sequence[str], rows: Iterable[Mapping[str, object]]) -> Path:
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, header)
        writer.writeheader()
        writer.writerows(rows)
    return file


def read_table(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


@cache
def students(count: int) -> list[dict[str, float | str]]:
    group = simulate(set_up(COURSE), count, seed=1, with_mistakes=0.2)
    return [
        {"student": f"S{index:05}", "variant": one.variant, **one.written} for index, one in enumerate(group)
    ]


def grading(folder: Path, count: int, *options: str) -> Run:
    header = ["student", "variant", *(name for name, step in set_up(COURSE).course.steps.items() if step.ask)]
    rows = ({name: row.get(name) for name in header} for row in students(count))
    table, out = write_table(folder / "work.csv", header, rows), folder / "out"
    return timed([*GEARMARK, "grade", COURSE, table, "--out", out, *options], out=out)


def sheets(folder: Path) -> list[Line]:
    group = {str(row["student"]): row for row in students(30)}
    roster = write_table(
        folder / "group.csv",
        ["student", "variant"],
        ({"student": name, "variant": row["variant"]} for name, row in group.items()),
    )
    gearmark.sheets(COURSE, roster, folder / "given")
    for file in (folder / "given/sheets").iterdir():
        book, values = openpyxl.load_workbook(file), group[file.stem]
        rows = list(book.worksheets[0].iter_rows())
        column = next(index for row in rows for index, cell in enumerate(row) if cell.value == "Value")
        for row in rows:
            if row[-1].value in values and row[column].value is None:
                row[column].value = str(values[row[-1].value])
        book.save(file)
    out = folder / "out"
    command: list[str | Path] = [
        *GEARMARK,
        "grade",
        COURSE,
        folder / "given/sheets",
        "--roster",
        roster,
        "--out",
        out,
    ]
    pandas, run = side_by_side(
        lambda: timed([sys.executable, "-c", "import pandas"], 1), lambda: timed(command, 1, out), 9
    )
    assert len(list((out / "students").iterdir())) == len(group)
    ratio = run.seconds / pandas.seconds
    measured = f"{run}; {ratio:.1f} × pandas's {pandas.seconds:.2f} s"
    return [("30 answer sheets to all pages and gradebook", measured, "4 × `import pandas`", ratio <= 4)]


def help_(folder: Path) -> list[Line]:
    command = [sys.executable, "-X", "importtime", "-m", "gearmark", "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    heavy = {"numpy", "pandas"} & {line.rpartition("|")[2].strip() for line in log.splitlines()}
    measured = f"{timed([*GEARMARK, '--help'], 5)}; imports {', '.join(heavy) or 'neither'}"
    return [("`gearmark --help`", measured, "neither pandas nor NumPy", not heavy)]


def matrix(folder: Path) -> list[Line]:
    out = folder / "out"
    run = timed([*GEARMARK, "key", LARGE_COURSE, "--format", "csv", "--out", out], out=out)
    count = (out / "key.csv").read_bytes().count(b"\n") - 1
    return [
        (
            f"key.csv for {count:,} assignments",
            str(run),
            "10 s, 1 GB",
            run.seconds <= 10 and run.megabytes <= 1000,
        )
    ]


def faculty(folder: Path) -> list[Line]:
    small, large = (grading(folder, count, "--format", "csv") for count in (1000, 10000))
    ratio = large.seconds / small.seconds
    return [
        (
            "10,000 students to findings and grades",
            str(large),
            "15 s, 1 GB",
            large.seconds <= 15 and large.megabytes <= 1000,
        ),
        ("The same for 1,000", f"{small}; 10,000 take {ratio:.1f} ×", "11 ×", ratio <= 11),
    ]


def pages(folder: Path) -> list[Line]:
    count = 5000
    run = grading(folder, count)
    rate = len(list((folder / "out/students").iterdir())) / run.seconds
    return [
        (
            f"{count:,} students to pages and all else",
            f"{run}; {rate:.0f} pages a second",
            "200 a second",
            rate >= 200,
        )
    ]


def spreadsheet(folder: Path) -> list[Line]:
    rng = random.Random(1)
    rows = (
        {
            "variant": index,
            "n1": rng.choice([1000, 1500, 3000]),
            "u": rng.randint(20, 63) / 10,
            "beta": rng.randint(12, 20),
            "N2": rng.randint(10, 70) / 10,
        }
        for index in range(10000)
    )
    variants, out = (
        write_table(folder / "variants.csv", ["variant", "n1", "u", "beta", "N2"], rows),
        folder / "out",
    )
    command: list[str | Path] = [
        *GEARMARK,
        "key",
        COURSE,
        "--variants",
        variants,
        "--format",
        "csv",
        "--out",
        out,
    ]

    setup = set_up(COURSE, variants=variants)
    formulas = write_workbook(solve(setup.course, setup.matrix), folder / "keys.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    # Comma, quotes, UTF-8, and values in full rather than as shown.
    export = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false"
    office: list[str | Path] = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        export,
        "--outdir",
        folder,
        folder / "keys.xlsx",
    ]
    timed(office, 1)  # its first start makes a profile
    ours, theirs = side_by_side(lambda: timed(command, 1, out), lambda: timed(office, 1), 5)
    worst = max(
        abs(float(key[name]) - float(cells[name])) / max(abs(float(key[name])), 1)
        for key, cells in zip(read_table(out / "key.csv"), read_table(folder / "keys.csv"), strict=True)
        for name in formulas
        if key[name]
    )
    ratio = theirs.seconds / ours.seconds
    return [
        (
            "10,000 keys, beside LibreOffice",
            f"{ours} against {theirs}: {ratio:.1f} × faster",
            "10 ×",
            ratio >= 10,
        ),
        ("Their largest difference", f"{worst:.0e}", "1e-9", worst <= 1e-9),
    ]


def main() -> None:
    measures: dict[str, Callable[[Path], list[Line]]] = {
        measure.__name__.rstrip("_"): measure
        for measure in (sheets, help_, matrix, faculty, pages, spreadsheet)
    }
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    os.environ["LC_ALL"] = "C.UTF-8"
    # An installed package has its bytecode, as pandas does.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    compileall.compile_dir(Path(gearmark.__file__).parent, quiet=1)
    lines = []
    for name in sys.argv[1:] or measures:
        with tempfile.TemporaryDirectory() as folder:
            lines += measures[name](Path(folder))
    table = [[*line[:3], "yes" if line[3] else "no"] for line in lines]
    print(tabulate(table, ["Work", "Measured", "Target", "Met"], tablefmt="github", disable_numparse=True))


if __name__ == "__main__":
    main()
