"""Rendering the templates in reports/templates.

Everything is escaped. A `Message` or a course's `Text` prints in the page's language; `t(key, ...)`
translates a key, and `lang` names the language. The filters `symbol`, `unit`, `number` and `source` are those of
`notation`.
"""

import re
from functools import cache, partial
from importlib import resources

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from gearmark.messages import Language, Message, Text, translate
from gearmark.publish import notation


def render(template: str, lang: Language, /, **context: object) -> str:
    return environment(lang).get_template(template).render(context)


@cache
def environment(lang: Language) -> Environment:
    def in_language(value: object) -> object:
        if value is None:
            return ""
        return value.render(lang) if isinstance(value, Message | Text) else value

    def translated(key: str, /, **args: object) -> str:
        return translate(key, lang, **args)

    env = Environment(
        loader=FunctionLoader(_source),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=in_language,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # folding constants takes longer than it saves
    )
    env.globals.update(lang=lang, t=translated, stylesheet=_stylesheet)
    env.filters.update(symbol=notation.symbol_html, unit=partial(notation.unit, lang=lang))
    env.filters.update(number=partial(notation.number, lang=lang), source=partial(notation.source, lang=lang))
    return env


def _source(name: str) -> str:
    return resources.files("gearmark.reports").joinpath("templates", *name.split("/")).read_text("utf-8")


def inlined(name: str) -> Markup:
    """A script of reports/templates, to stand inside a page."""
    return Markup(_source(name))


@cache
def _stylesheet(name: str) -> Markup:
    """A stylesheet of reports/templates, without its comments and indentation."""
    return Markup(re.sub(r"/\*.*?\*/|\n\s*", "", _source(name), flags=re.DOTALL))
