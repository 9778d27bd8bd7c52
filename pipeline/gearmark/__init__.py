"""Gearmark: a batch grader for mechanical-engineering coursework.

The names below are the whole public interface. Everything in the subpackages may change.
"""

from gearmark.api import audit, check_course, copy_course, courses, demo, grade, key, proofread, sheets
from gearmark.jobs.outcome import Outcome
from gearmark.text.messages import GearmarkError
from gearmark.version import __version__ as __version__

__all__ = [
    "GearmarkError",
    "Outcome",
    "audit",
    "check_course",
    "copy_course",
    "courses",
    "demo",
    "grade",
    "key",
    "proofread",
    "sheets",
]
