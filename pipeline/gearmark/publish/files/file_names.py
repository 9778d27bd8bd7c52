"""File names made from what users typed: valid on Windows, and never the same for two people."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

# Leaves room for a folder and a suffix within Windows' 260 characters and other systems' 255 bytes.
_LONGEST = 50
_UNSAFE = re.compile(r"[^\w .,()'’+=@-]")
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def safe_name(text: str) -> str:
    """One file name without its suffix.

    >>> safe_name("Студент 07"), safe_name("../a:b"), safe_name("NUL")
    ('Студент 07', '_a_b', '_NUL')
    """
    name = _UNSAFE.sub("_", " ".join(unicodedata.normalize("NFC", text).split()))
    name = name.lstrip(". ")[:_LONGEST].rstrip(". ")
    return f"_{name}" if not name or name[0] == "-" or _DEVICE.match(name) else name


def unique_names(texts: Iterable[str]) -> dict[str, str]:
    """A safe name for each text, whatever their order. Names that would clash end in a mark of their text.

    >>> unique_names(["07", "ab", "AB"])["07"]
    '07'
    """
    names = {text: safe_name(text) for text in texts}
    uses = Counter(_folded(name) for name in names.values())
    # No safe name holds "~", so a marked name cannot clash with a plain one.
    return {
        text: name if uses[_folded(name)] == 1 else f"{name}~{_mark(text)}" for text, name in names.items()
    }


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name.upper()).casefold()


def _mark(text: str) -> str:
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=5).hexdigest()
