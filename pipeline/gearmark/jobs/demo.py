"""Grading the synthetic group that comes with a built-in course."""

from pathlib import Path

from gearmark.course.toml_files import bundled
from gearmark.jobs.grade import Inputs, Presentation, grade_group
from gearmark.jobs.outcome import Outcome
from gearmark.jobs.setup import set_up
from gearmark.text.messages import Language

DEMO_GROUP = "synthetic-group.csv"


def run_demo(out: Path | None, lang: Language) -> Outcome:
    group = min(bundled("rules").glob(f"*/{DEMO_GROUP}"))
    return grade_group(set_up(group.parent.name), Inputs([group]), out, Presentation(lang, synthetic=True))
