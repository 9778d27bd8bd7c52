"""Word's XML by local names, which are the same in its transitional and its strict namespaces."""

from functools import lru_cache

from lxml.etree import _Element as Element


@lru_cache(maxsize=1024)
def _without_namespace(tag: object) -> str:
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def local_name(element: Element) -> str:
    return _without_namespace(element.tag)


def child(element: Element | None, name: str) -> Element | None:
    return None if element is None else next(element.iterchildren("{*}" + name), None)


def attribute(element: Element, name: str) -> str | None:
    return next((str(value) for key, value in element.items() if _without_namespace(key) == name), None)


def setting(properties: Element | None, name: str) -> str | None:
    """A property's value; "on" for one that is there with no value, None for one that is not there."""
    found = child(properties, name)
    if found is None:
        return None
    value = attribute(found, "val")
    return "on" if value is None else value
