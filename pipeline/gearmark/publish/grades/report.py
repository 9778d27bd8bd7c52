"""All that one run of `grade` found, ready to be published."""

from dataclasses import dataclass, field

from gearmark.course.model import Course
from gearmark.course.rules import Rules
from gearmark.diagnosis.copying import Resemblance
from gearmark.intake.collected import Intake
from gearmark.marking.group_marks import Marks
from gearmark.matrix.expand import Matrix


@dataclass(frozen=True, eq=False)
class Report:
    course: Course
    rules: Rules
    matrix: Matrix
    intake: Intake
    marks: Marks
    resemblances: list[Resemblance] = field(default_factory=list)
    synthetic: bool = False  # the demo's made-up group, which every page must say
