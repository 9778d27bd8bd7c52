"""Rendering the templates in reports/templates.

Everything is escaped. A `Message` or a course's `Text` prints in the page's language; `t(key, ...)`
translates a key, and `lang` names the language. The filters `symbol`, `unit`, `number` and `source` are
those of `notation`; `prose` typesets the symbols in a sentence.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from importlib import resources
from pathlib import Path

from jinja2 import Environment, FileSystemBytecodeCache, FunctionLoader, StrictUndefined, __version__
from jinja2.bccache import Bucket
from markupsafe import Markup

from gearmark.publish.typeset import notation
from gearmark.text.messages import Language, Message, Text, translate


class _CompiledTemplates(FileSystemBytecodeCache):
    """Compiling takes as long as writing thirty pages, so the result is kept where Python keeps its own."""

    def __init__(self) -> None:
        module = Path(__file__)  # it holds the options that templates are compiled with
        edition = f"{__version__}-{module.stat().st_size}"
        super().__init__(str(module.with_name("__pycache__")), f"template-{edition}-%s.cache")

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):  # a read-only installation compiles every time
            super().dump_bytecode(bucket)


def render(template: str, lang: Language, /, **context: object) -> str:
    return environment(lang).get_template(template).render(context)


def macro(template: str, name: str, lang: Language) -> Callable[..., Markup]:
    found: Callable[..., Markup] = getattr(environment(lang).get_template(template).module, name)
    return found


@cache
def environment(lang: Language) -> Environment:
    def in_language(value: object) -> object:
        if value is None:
            return ""
        return value.render(lang) if isinstance(value, Message | Text) else value

    @cache
    def fixed_text(key: str) -> str:
        return translate(key, lang)

    def translated(key: str, /, **args: object) -> str:
        return translate(key, lang, **args) if args else fixed_text(key)

    env = Environment(
        loader=FunctionLoader(_source),
        bytecode_cache=_CompiledTemplates(),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=in_language,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # else a filter's result in one language could be compiled in
    )
    env.globals.update(lang=lang, t=translated, stylesheet=stylesheet)
    env.filters.update(prose=lambda text: notation.subscripted(str(in_language(text))))
    env.filters.update(symbol=notation.symbol_html, unit=partial(notation.unit, lang=lang))
    env.filters.update(number=partial(notation.number, lang=lang), source=partial(notation.source, lang=lang))
    return env


def _source(name: str) -> str:
    return resources.files("gearmark.reports").joinpath("templates", *name.split("/")).read_text("utf-8")


def inlined(name: str) -> Markup:
    """A script of reports/templates, to stand inside a page."""
    return Markup(_source(name))


@cache
def stylesheet(name: str) -> Markup:
    """A stylesheet of reports/templates, without its comments and indentation."""
    return Markup(re.sub(r"/\*.*?\*/|\n\s*", "", _source(name), flags=re.DOTALL))
