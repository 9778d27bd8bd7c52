"""Rendering the templates in reports/templates.

Everything is escaped. A `Message` or a course's `Text` prints in the page's language; `t(key, ...)`
translates a key, and `lang` names the language.
"""

import re
from functools import cache
from importlib import resources

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from gearmark.messages import Language, Message, Text, translate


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
    return env


def _source(name: str) -> str:
    return resources.files("gearmark.reports").joinpath("templates", *name.split("/")).read_text("utf-8")


@cache
def _stylesheet(name: str) -> Markup:
    """A stylesheet of reports/templates, without its comments and indentation."""
    return Markup(re.sub(r"/\*.*?\*/|\n\s*", "", _source(name), flags=re.DOTALL))
