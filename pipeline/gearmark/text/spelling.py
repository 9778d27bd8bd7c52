"""Keys for comparing what people type."""

import unicodedata
from functools import lru_cache

# Letters that look like others, and what each is taken for. The further down, the less alike they are.
_LOOK_ALIKES = {
    "cyrillic": ("АВЕІКМНОРСТХаеікорсух", "ABEIKMHOPCTXaeikopcyx"),
    "greek": ("ΑΒΕΖΗΙΚΜΝΟΡΤΧΥνυϑ", "ABEZHIKMNOPTXYvvθ"),
    "nearly": ("Умнтѕј", "Ymhtsj"),
    "handwritten": ("ωΩптмнвд0", "wwnmmhbdo"),  # an italic п is an n, and an italic т an m
}


def _taken_for(*kinds: str) -> dict[str, str]:
    return {seen: meant for kind in kinds for seen, meant in zip(*_LOOK_ALIKES[kind], strict=True)}


AS_TWINS = str.maketrans(_taken_for("cyrillic", "greek"))
AS_HANDWRITTEN = str.maketrans(_taken_for("handwritten"))
_SIGNS = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("’‘ʼ`´", "'"),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    "×": "x",
}
_TYPED = _taken_for("cyrillic", "nearly") | _SIGNS
_SAME_CASE = str.maketrans(_TYPED)
# Applied after the case is folded, so "в" must go where "В" goes.
_ANY_CASE = str.maketrans({seen.lower(): meant.lower() for seen, meant in _TYPED.items()})


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """The same key whatever the case, the spaces and the keyboard layout.

    >>> fold("40Х") == fold(" 40 x")
    True
    """
    return "".join(unicodedata.normalize("NFKC", text).casefold().translate(_ANY_CASE).split())


def fold_keeping_case(text: str) -> str:
    """Like `fold`, for the few names that differ only by case, such as N1 and n1."""
    return "".join(unicodedata.normalize("NFKC", text).translate(_SAME_CASE).split())
