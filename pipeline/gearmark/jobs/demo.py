"""Grading the synthetic group that comes with a built-in course."""

from pathlib import Path

from gearmark.course.toml_files import built_in_courses
from gearmark.jobs.grade import Inputs, Presentation, grade_group
from gearmark.jobs.outcome import Outcome
from gearmark.jobs.setup import set_up
from gearmark.text.messages import Language

DEMO_GROUP = "synthetic-group.csv"


def run_demo(out: Path, lang: Language) -> Outcome:
    groups = {name: file.with_name(DEMO_GROUP) for name, file in built_in_courses().items()}
    course = next(name for name, group in groups.items() if group.is_file())
    return grade_group(set_up(course), Inputs([groups[course]]), out, Presentation(lang, synthetic=True))
