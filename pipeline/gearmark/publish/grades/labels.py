"""Causes and outcomes in a few words that give no right value away."""

import re
from collections import Counter
from contextlib import suppress

from gearmark.marking.results import Verdict
from gearmark.submission import Submission
from gearmark.text.messages import Language, Message, translate

UNEXPLAINED = ("", "unexplained")
_WORST_FIRST = (Verdict.WRONG, Verdict.UNREADABLE, Verdict.UNCHECKED, Verdict.MISSING, Verdict.CARRIED)


def worst(counts: Counter[Verdict]) -> Verdict:
    """The one verdict that stands for a whole section."""
    return next((verdict for verdict in _WORST_FIRST if counts[verdict]), Verdict.CORRECT)


def cause_label(cause: str, lang: Language) -> str:
    """Explanations that tie are all named; a course's own mistakes share one label.

    >>> cause_label("sign|swapped", "en")
    'wrong sign or two values swapped'
    """
    labels = dict.fromkeys(_label(name, lang) for name in re.findall(r"\w+", cause) or ["unexplained"])
    return f" {translate('math.or', lang)} ".join(labels)


def why_no_grade(submission: Submission) -> Message:
    if submission.refused:
        return Message("pages.work_refused")
    return Message("pages.nothing_checked" if submission.answers else "pages.no_work")


def _label(name: str, lang: Language) -> str:
    with suppress(KeyError):
        return translate(f"causes.{name}", lang)
    return translate("causes.known_mistake", lang)
