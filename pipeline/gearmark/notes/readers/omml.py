"""Word's own equations (Office Math)."""

from collections.abc import Callable

from lxml.etree import _Element as Element

from gearmark.notes import stream
from gearmark.notes.readers.word_xml import child, local_name, setting

_REMOVED = frozenset({"del", "moveFrom"})


def read_omml(math: Element, read_run: Callable[[Element], str]) -> str:
    """`read_run` gives the text of a run, which inside an equation may hold all that it can outside."""

    def inside(element: Element | None) -> str:
        return "" if element is None else "".join(map(read, element))

    def read(element: Element) -> str:
        name = local_name(element)

        def slot(part: str) -> str:
            return inside(child(element, part))

        def slots(part: str) -> list[str]:
            return [inside(each) for each in element if local_name(each) == part]

        if name == "r":
            return read_run(element)
        if name.endswith("Pr") or name in _REMOVED:
            return ""
        properties = child(element, name + "Pr")
        if name == "f":
            if setting(properties, "type") == "noBar":
                return stream.opaque(f"{slot('num')}; {slot('den')}")
            return stream.fraction(slot("num"), slot("den"))
        if name == "rad":
            return stream.root("" if _on(properties, "degHide") else slot("deg"), slot("e"))
        if name in ("sSub", "sSup", "sSubSup"):
            return slot("e") + stream.sub(slot("sub")) + stream.sup(slot("sup"))
        if name == "d":
            return _fenced(properties, slots("e"))
        if name == "func":
            return _applied(slot("fName"), slot("e"))
        if name == "eqArr":
            return "\n".join(row.replace("&", "").replace("#", "\t") for row in slots("e"))
        if name == "m":
            rows = [[inside(cell) for cell in row] for row in element if local_name(row) == "mr"]
            lines = [" ".join(row) for row in rows]
            return "\n".join(lines) if all(len(row) == 1 for row in rows) else stream.opaque("; ".join(lines))
        if name == "nary":
            sign = setting(properties, "chr") or "∫"
            return stream.opaque(stream.clean(sign) + slot("e"))
        if name in ("acc", "bar"):
            return _accented(
                slot("e"), setting(properties, "chr") or ("\u0302" if name == "acc" else "\u0304")
            )
        if name in ("limLow", "limUpp", "sPre", "groupChr"):
            return stream.opaque(slot("e"))
        if name == "phant" and setting(properties, "show") in ("0", "off", "false"):
            return ""
        return inside(element)

    return inside(math)


def _on(properties: Element | None, name: str) -> bool:
    return setting(properties, name) not in (None, "0", "off", "false")


def _fenced(properties: Element | None, parts: list[str]) -> str:
    left, separator, right = (
        default if (sign := setting(properties, name)) is None else stream.clean(sign)
        for name, default in (("begChr", "("), ("sepChr", "|"), ("endChr", ")"))
    )
    content = separator.join(parts)
    return f"\n{content}\n" if (left, right) in (("{", ""), ("", "}")) else left + content + right


def _applied(function: str, argument: str) -> str:
    # The argument's box is invisible, and people go on typing in it: only what the reader sees counts.
    return f"{function} {argument}"


def _accented(base: str, accent: str) -> str:
    if len(base) <= 1 or base[1] in (stream.SUB, stream.SUP):
        return base[:1] + stream.clean(accent) + base[1:]
    return stream.opaque(base)
