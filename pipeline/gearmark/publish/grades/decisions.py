"""decisions.csv: the overrides that were applied, and the values that they were made on."""

from collections.abc import Sequence

from gearmark.intake.instructor.overrides import DECISIONS_FILE, DECISIONS_HEADER
from gearmark.marking.overrule import AppliedOverride
from gearmark.publish.files.csv_text import csv_bytes
from gearmark.publish.files.output_folder import OutputFolder


def write_decisions(out: OutputFolder, applied: Sequence[AppliedOverride]) -> None:
    rows = [
        [*override.wording, ruled_on, "yes" if changed else "no"] for override, ruled_on, changed in applied
    ]
    out.write_bytes(DECISIONS_FILE, csv_bytes(DECISIONS_HEADER, rows))
