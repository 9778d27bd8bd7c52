"""Offering the name that was probably meant."""

from collections.abc import Iterable
from difflib import get_close_matches

from gearmark.text.messages import Message


def suggestion(name: str, known: Iterable[str]) -> Message | str:
    """ " Did you mean …?", or nothing."""
    close = get_close_matches(name, list(known), n=1)
    return Message("formula.did_you_mean", name=close[0]) if close else ""
