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

import numpy as np

from gearmark.formula.values import Value, decode, encode
from gearmark.marking.report import Report
from gearmark.marking.results import StudentResult
from gearmark.messages import Language
from gearmark.publish.student_page import StudentPages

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
    def __init__(self, job: PageJob) -> None:
        self.left_to_us = dict(job.files)
        self._job = job
        self._pages = StudentPages(job.report, lang=job.lang, hide_answers=job.hide_answers)

    def write(self, student: int, result: StudentResult) -> None:
        """Does nothing for a student who has no page, or whose page a worker is writing."""
        if file := self.left_to_us.pop(student, None):
            file.write_bytes(self._pages.html(result).encode("utf-8", errors="replace"))

    def write_the_rest(self) -> None:
        for student in list(self.left_to_us):
            self.write(student, self._job.report.marks.student(student))


@contextmanager
def page_writer(job: PageJob) -> Iterator[PageWriter]:
    """Every page has been written when the block ends."""
    writer = PageWriter(job)
    count = min((os.cpu_count() or 1) - 1, _MOST_WORKERS, len(job.files) // PAGES_PER_WORKER)
    workers: list[tuple[subprocess.Popen[bytes], list[int]]] = []
    try:
        if count:
            payload = pickle.dumps((_texts(job.report), job), pickle.HIGHEST_PROTOCOL)
            # This process has the gradebook to write too, so it keeps half a share.
            students, shares = list(job.files), 2 * count + 1
            for first in range(0, 2 * count, 2):
                share = students[first::shares] + students[first + 1 :: shares]
                with suppress(OSError):
                    workers.append((_start(payload, share), share))
                    for student in share:
                        del writer.left_to_us[student]
            del payload
        yield writer
        for process, share in workers:
            if process.wait():  # whatever stopped it will either not recur here, or be reported properly
                writer.left_to_us |= {student: job.files[student] for student in share}
        writer.write_the_rest()
    finally:
        for process, _ in workers:
            process.kill()
            process.wait()


def _start(payload: bytes, share: list[int]) -> "subprocess.Popen[bytes]":
    with tempfile.TemporaryFile() as file:
        file.write(payload)
        pickle.dump(share, file)
        file.seek(0)
        # -P: the current folder may be full of students' files, and none of them is a module.
        return subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=file, stderr=subprocess.DEVNULL)


def _texts(report: Report) -> set[Value | None]:
    """The texts behind the codes in the report, which another process has yet to learn."""
    marks, steps = report.marks, report.course.steps.values()
    rows = np.array(marks.is_text)
    arrays = [
        values[rows] for values in (marks.submitted, marks.expected, marks.key, marks.right, *marks.own)
    ]
    for table in [*report.course.tables.values(), *(getattr(step.method, "table", None) for step in steps)]:
        arrays += [table.columns[name] for name in table.text_columns] if table else []
    return {decode(code, is_text=True) for values in arrays for code in np.unique(values).tolist()}


def _work() -> None:
    gc.set_threshold(200_000, 20, 1000)  # as the command line does
    texts, job = pickle.load(sys.stdin.buffer)
    for text in texts - {None}:
        encode(text)
    writer = PageWriter(job)
    writer.left_to_us = {student: job.files[student] for student in pickle.load(sys.stdin.buffer)}
    writer.write_the_rest()


if __name__ == "__main__":
    _work()
