"""What the codes of the Symbol font stand for."""

_GREEK = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
        "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖαβχδεφγηιφκλμνοπθρστυϖωξψζ",
        strict=True,
    )
)
_SIGNS = {
    0x40: "≈",
    0x5E: "⊥",
    0xA0: " ",
    0xA2: "′",
    0xA3: "≤",
    0xA4: "/",
    0xA5: "∞",
    0xAE: "→",
    0xB0: "°",
    0xB1: "±",
    0xB2: "″",
    0xB3: "≥",
    0xB4: "×",
    0xB6: "∂",
    0xB7: "·",
    0xB8: "÷",
    0xB9: "≠",
    0xBA: "≡",
    0xBB: "≈",
    0xBC: "…",
    0xBD: "|",
    0xBE: "–",
    0xC6: "∅",
    0xD6: "√",
    0xD7: "·",
    0xDE: "⇒",
    0xE5: "Σ",
    0xF2: "∫",
}
_LOW = {**{ord(letter): greek for letter, greek in _GREEK.items()}, **_SIGNS}
# Word also stores each of them at U+F000 plus its code.
_PRIVATE = {0xF000 + code: _LOW.get(code, chr(code) if code < 0x7F else "▯") for code in range(0x20, 0x100)}
_ALL = _LOW | _PRIVATE


def from_symbol_font(text: str, *, declared: bool) -> str:
    """`declared`: the text is set in Symbol, so that its ordinary letters are Greek too."""
    return text.translate(_ALL if declared else _PRIVATE)
