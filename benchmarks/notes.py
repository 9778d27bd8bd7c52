"""How long `gearmark proofread` takes on a 40-page note, from the start of the command to its end.

    python benchmarks/notes.py [NOTE ...]

With no NOTE it builds one. docs/speed.md holds the current figure.
"""

import importlib
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PAGES, CALCULATIONS_PER_PAGE, RUNS = 40, 10, 5
PROSE = "Визначаємо напруження в небезпечному перерізі вала з урахуванням розмірів і навантажень:"


def built_note() -> bytes:
    """A third each of plain text, Word's equations and MathType objects; one result in twenty is wrong."""
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    word = importlib.import_module("support.notes")
    chance = random.Random(1)
    blocks: list[str] = []
    objects: list[bytes] = []
    for number in range(PAGES * CALCULATIONS_PER_PAGE):
        if number % (2 * CALCULATIONS_PER_PAGE) == 0:
            blocks.append(word.heading(f"Розрахунок вала {number}"))
        bending, torque, diameter = chance.randint(101, 999), chance.randint(101, 999), chance.randint(25, 60)
        stress = (bending**2 + torque**2) ** 0.5 * 1e3 / (0.1 * diameter**3) * (1 if number % 20 else 1.2)
        moment = ("root", "", [str(bending), ("sup", "2"), f"+{torque}", ("sup", "2")])
        quotient = ("frac", [moment, "∙10", ("sup", "3")], [f"0,1∙{diameter}", ("sup", "3")])
        parts = ("σ", ("sub", "екв"), "=", ("frac", "M", "W"), "=", quotient, f"={stress:.1f} МПа")
        if number % 3 == 0:
            line = f"σ = M/W = √({bending}² + {torque}²)·10³/(0,1·{diameter}³) = {stress:.1f} МПа"
        elif number % 3 == 1:
            line = word.omml(*parts)
        else:
            line = word.embedded(len(objects))
            objects.append(word.equation_object(word.mtef(5, *parts)))
        blocks += [PROSE, word.paragraph(line)]
    return bytes(word.docx(*blocks, objects=objects))


def measure(note: Path, out: Path) -> None:
    command = [sys.executable, "-m", "gearmark", "proofread", str(note), "--out", str(out), "--lang", "en"]
    clock, processor = [], []
    for _ in range(RUNS):
        before, start = os.times(), time.perf_counter()
        done = subprocess.run(command, check=True, capture_output=True, encoding="utf-8", errors="replace")
        clock.append(time.perf_counter() - start)
        processor.append(sum(os.times()[2:4]) - sum(before[2:4]))
    print(done.stdout.splitlines()[0])
    print(
        f"  median of {RUNS}: {sorted(clock)[RUNS // 2]:.2f} s, {sorted(processor)[RUNS // 2]:.2f} s of CPU"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        notes = [Path(name) for name in sys.argv[1:]] or [Path(folder, "built.docx")]
        if not sys.argv[1:]:
            notes[0].write_bytes(built_note())
        for note in notes:
            measure(note, Path(folder, "out"))


if __name__ == "__main__":
    main()
