"""Writing a large group's pages on several cores.

A worker is this module run as a program. Unlike `multiprocessing` on Windows, that never runs the caller's
own script a second time.
"""

import gc
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from gearmark.formula.values import Value, decode, encode
from gearmark.marking.results import StudentResult
from gearmark.publish.grades.report import Report
from gearmark.publish.grades.student_page import StudentPages
from gearmark.text.messages import Language

# A worker takes as long to start as about 150 pages take to write.
PAGES_PER_WORKER = 400
_MOST_WORKERS = 3


@dataclass(frozen=True)
class PageJob:
    report: Report
    lang: Language
    hide_answers: bool
    files: Mapping[int, Path]  # by position in the group


class PageWriter:
    """Whoever creates a page's file writes it, so all processes stay busy until the last page."""

    def __init__(self, job: PageJob) -> None:
        self.is_alone = True
        self._job = job
        self._left = dict(job.files)
        self._pages = StudentPages(job.report, lang=job.lang, hide_answers=job.hide_answers)

    def offer(self, student: int, result: StudentResult) -> None:
        """With workers about, this process sees to the gradebook first."""
        if self.is_alone and (file := self._left.pop(student, None)):
            file.write_bytes(self._encoded(result))

    def write_the_rest(self, mode: Literal["xb", "wb"] = "xb") -> None:
        for student, file in self._left.items():
            with suppress(FileExistsError), file.open(mode) as stream:
                stream.write(self._encoded(self._job.report.result(student)))

    def _encoded(self, result: StudentResult) -> bytes:
        return self._pages.html(result).encode("utf-8", errors="replace")


@contextmanager
def page_writer(job: PageJob) -> Iterator[PageWriter]:
    """Every page has been written when the block ends."""
    writer = PageWriter(job)
    count = min((os.cpu_count() or 1) - 1, _MOST_WORKERS, len(job.files) // PAGES_PER_WORKER)
    workers: list[subprocess.Popen[bytes]] = []
    try:
        if count:
            payload = pickle.dumps((_texts(job.report), job), pickle.HIGHEST_PROTOCOL)
            for _ in range(count):
                with suppress(OSError):
                    workers.append(_start(payload))
            del payload
        writer.is_alone = not workers
        yield writer
        writer.write_the_rest()
        statuses = [process.wait() for process in workers]
        if any(statuses):  # whatever stopped it will either not recur here, or be reported properly
            writer.write_the_rest("wb")
    finally:
        for process in workers:
            process.kill()
            process.wait()


def _start(payload: bytes) -> "subprocess.Popen[bytes]":
    with tempfile.TemporaryFile() as file:
        file.write(payload)
        file.seek(0)
        # -P: the current folder may be full of students' files, and none of them is a module.
        return subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=file, stderr=subprocess.DEVNULL)


def _texts(report: Report) -> set[Value | None]:
    """The texts behind the codes in the report, which another process has yet to learn."""
    marks, steps = report.marks, report.marks.course.steps.values()
    rows = np.array(marks.is_text)
    arrays = [
        values[rows] for values in (marks.submitted, marks.expected, marks.key, marks.right, *marks.own.ends)
    ]
    for table in [
        *report.marks.course.tables.values(),
        *(getattr(step.method, "table", None) for step in steps),
    ]:
        arrays += [table.columns[name] for name in table.text_columns] if table else []
    return {decode(code, is_text=True) for values in arrays for code in np.unique(values).tolist()}


def _work() -> None:
    gc.set_threshold(200_000, 20, 1000)  # as the command line does
    texts, job = pickle.load(sys.stdin.buffer)
    for text in texts - {None}:
        encode(text)
    PageWriter(job).write_the_rest()


if __name__ == "__main__":
    _work()
