"""Drawings as PNG, since a workbook cannot hold SVG."""

import re
from functools import cache
from typing import NamedTuple

from gearmark.publish.figures.svg import WIDTH
from gearmark.publish.typeset.templating import stylesheet

SHARPNESS = 3  # pixels to a unit of the drawing
_FONTS = "Segoe UI, Arial, Noto Sans, DejaVu Sans, Liberation Sans"


class Picture(NamedTuple):
    png: bytes
    height: float  # in units of the drawing


@cache
def picture_of(svg: str) -> Picture:
    import resvg_py

    opening = f'<svg xmlns="http://www.w3.org/2000/svg" font-family="{_FONTS}" '
    png = resvg_py.svg_to_bytes(
        svg.replace("<svg ", opening, 1), background="white", width=WIDTH * SHARPNESS, style_sheet=_styles()
    )
    return Picture(png, int.from_bytes(png[20:24]) / SHARPNESS)


@cache
def _styles() -> str:
    """The renderer knows no CSS variables."""
    colours = dict(re.findall(r"(--[\w-]+): (#\w+)", stylesheet("base.css")))
    styles = str(stylesheet("figure.css")).replace(".panels ", "")
    return re.sub(r"var\((--[\w-]+)\)", lambda variable: colours[variable[1]], styles)
