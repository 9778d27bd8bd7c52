"""Counting a job's work for whoever shows its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # done, total


class Tally:
    def __init__(self, progress: Progress | None, total: int) -> None:
        self._progress = progress
        self._total = total
        self._done = 0

    def advance(self, amount: int = 1) -> None:
        self._done += amount
        if self._progress:
            self._progress(self._done, self._total)
