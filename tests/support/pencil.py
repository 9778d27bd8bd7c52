"""A student's habits, for the plain scripts in `solvers/` that work a course without Gearmark."""

import math
import random
from dataclasses import dataclass, field


def three_figures(value):
    return float(f"{value:.3g}")


def half_up(value):
    return math.floor(value + 0.5)


def at_least(limit, series):
    return [size for size in series if size >= limit - 1e-9]


def at_most(limit, series):
    return [size for size in series if size <= limit + 1e-9]


@dataclass
class Pencil:
    """Writes each value down, and gives back what the student carries on with."""

    carries_rounded: bool = False
    writes_rounded: bool = False
    free: random.Random | None = None  # takes other permitted choices
    slip: str = ""  # the value that comes out wrong
    factor: float = 1.1
    written: dict = field(default_factory=dict)
    calculated: list = field(default_factory=list)

    def calc(self, name, value):
        self.calculated.append(name)
        value = value * self.factor if name == self.slip else value
        self.written[name] = three_figures(value) if self.writes_rounded or self.carries_rounded else value
        return self.written[name] if self.carries_rounded else value

    def note(self, name, value):
        """A whole number or a catalogue's value, which nobody rounds."""
        self.written[name] = value * self.factor if name == self.slip else value
        return self.written[name]

    def pick(self, options):
        """The first option is the usual one."""
        return self.free.choice(options) if self.free else options[0]

    def choose(self, name, options):
        return self.note(name, self.pick(options))

    def between(self, name, low, high, usual):
        if self.free:
            usual = min(max(three_figures(self.free.uniform(low, high)), low), high)
        return self.note(name, usual)


CAREFUL_STUDENTS = {
    "carries three figures": lambda rng: Pencil(carries_rounded=True),
    "writes three figures, carries all": lambda rng: Pencil(writes_rounded=True),
    "takes other choices": lambda rng: Pencil(carries_rounded=True, free=rng),
    "takes other choices, carries all": lambda rng: Pencil(writes_rounded=True, free=rng),
}


def leave_out(written, share, rng):
    return {name: value for name, value in written.items() if rng.random() >= share}
