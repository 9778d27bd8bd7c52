"""A helper choice is never handed in, so the values that read it vote on what it was.

Where one value speaks for one reading and several for another, that value is the error.
"""

from copy import deepcopy

import numpy as np

from gearmark.course.model import Course
from gearmark.formula.values import Bools, Indices
from gearmark.marking.spans import Span
from gearmark.marking.state import State


class Ballot:
    """Kept from pass to pass. Its arrays have an entry for each student who is still being marked."""

    def __init__(self, course: Course, size: int) -> None:
        helpers = [name for name, step in course.steps.items() if step.kind == "choice" and not step.ask]
        self.settled: dict[str, Bools] = {name: np.zeros(size, dtype=bool) for name in helpers}
        self._dissent = {name: np.zeros(size, dtype=np.intp) for name in helpers}  # in the last pass
        self._last = {name: Span.blank(size) for name in helpers}  # what that pass assumed
        self._current = deepcopy(self._last)

    def open(self, assumed: dict[str, Span]) -> None:
        self._current = {name: deepcopy(assumed[name]) for name in self.settled}

    def count(self, state: State, staying: Indices) -> None:
        """After a pass. Settles in `state.assumed` each choice that two passes have made plain."""
        for name, before in self._dissent.items():
            now, assumed = state.dissent[name], state.assumed[name]
            back, stay = (before == 1) & (now > 1), (now == 1) & (before > 1)
            assumed[back], assumed[stay] = self._last[name][back], self._current[name][stay]
            self.settled[name] = (self.settled[name] | back | stay)[staying]
            self._dissent[name], self._last[name] = now[staying], self._current[name][staying]
