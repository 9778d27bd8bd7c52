"""All that one run of `grade` found, ready to be published."""

from dataclasses import dataclass, field

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.intake.model import Intake
from gearmark.marking.marks import Marks
from gearmark.matrix.expand import Matrix
from gearmark.messages import Message


@dataclass(frozen=True)
class Resemblance:
    """A sign of copying. It is evidence for the instructor alone, and never changes a grade."""

    students: tuple[int, ...]  # positions in `Marks.submissions`
    message: Message
    quantities: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Report:
    course: Course
    rules: Rules
    matrix: Matrix
    intake: Intake
    marks: Marks
    resemblances: list[Resemblance] = field(default_factory=list)
    synthetic: bool = False  # the demo's made-up group, which every page must say
