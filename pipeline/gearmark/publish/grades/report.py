"""All that one run of `grade` found, ready to be published."""

from dataclasses import dataclass, field

from gearmark.diagnosis.copying import Resemblance
from gearmark.intake.collected import Intake
from gearmark.marking.group_marks import Marks
from gearmark.marking.per_student import result_of
from gearmark.marking.results import StudentResult
from gearmark.marking.scoring import Scores


@dataclass(frozen=True, eq=False)
class Report:
    intake: Intake
    marks: Marks
    scores: Scores
    resemblances: list[Resemblance] = field(default_factory=list)
    synthetic: bool = False  # the demo's made-up group, which every page must say

    def result(self, student: int) -> StudentResult:
        return result_of(self.marks, self.scores, student)
