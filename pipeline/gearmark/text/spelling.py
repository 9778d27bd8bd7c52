"""Keys for comparing what people type."""

import unicodedata
from functools import lru_cache

_SIGNS = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("’‘ʼ`´", "'"),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    "×": "x",
}
# Applied after the case is folded, so "н" must go where "Н" goes.
_ANY_CASE = str.maketrans({**dict(zip("авеікмнорстухѕј", "abeikmhopctyxsj", strict=True)), **_SIGNS})
_SAME_CASE = str.maketrans(
    {**dict(zip("АВЕІКМНОРСТУХаеікмнорстух", "ABEIKMHOPCTYXaeikmhopctyx", strict=True)), **_SIGNS}
)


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
