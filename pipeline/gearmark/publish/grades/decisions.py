"""decisions.csv: the overrides that were applied, and the values that they were made on."""

from collections.abc import Sequence

from gearmark.intake.instructor.overrides import DECISIONS_FILE, DECISIONS_HEADER
from gearmark.marking.overrule import AppliedOverride
from gearmark.publish.files.csv_text import csv_bytes
from gearmark.publish.files.output_folder import OutputFolder


def write_decisions(out: OutputFolder, rulings: Sequence[AppliedOverride]) -> None:
    rows = [
        [*ruling.override.wording, ruling.ruled_on, "yes" if ruling.work_changed else "no"]
        for ruling in rulings
    ]
    out.write_bytes(DECISIONS_FILE, csv_bytes(DECISIONS_HEADER, rows))
