"""SVG as text. Everything is styled by attributes, which a strict content policy and WeasyPrint both take."""

from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

INK = "#1c2430"
MUTED = "#566170"
GRID = "#b9c1cc"
FINE_GRID = "#e3e7ec"
PAPER = "#ffffff"

#: Told apart with any colour vision, and dark enough for text on white.
COLOURS = ("#17549c", "#b34700", "#0a7150", "#8d3a86", "#735c00", "#3d4654")
DASHES = (None, "7 4", "2 3", "9 3 2 3")

Point = tuple[float, float]


def _written(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").rstrip(".")
    return str(value) if isinstance(value, int) else escape(str(value))


@cache
def _attribute(name: str) -> str:
    return name.rstrip("_").replace("_", "-")


def element(tag: str, *children: str, **attributes: Any) -> str:
    """``children`` are markup; ``stroke_width`` becomes ``stroke-width``, and a ``None`` is left out."""
    written = "".join([f' {_attribute(name)}="{_written(own)}"' for name, own in attributes.items() if own is not None])
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def text(x: float, y: float, content: object, anchor: str = "middle", **attributes: Any) -> str:
    return element("text", escape(str(content)), x=x, y=y, text_anchor=anchor, **attributes)


def path(strokes: Iterable[Iterable[Point]], stroke: str | None = INK, fill: str = "none", **attributes: Any) -> str:
    """Any number of polylines as one element."""
    lines = ("M" + " ".join(f"{x:.1f},{y:.1f}".replace(".0", "") for x, y in points) for points in strokes)
    return element("path", d="".join(line for line in lines if line != "M"), stroke=stroke, fill=fill, **attributes)


def document(width: float, height: float, title: object, *children: str) -> str:
    """A whole drawing on white paper; ``title`` is what a screen reader says."""
    return element(
        "svg",
        element("rect", width=width, height=height, fill=PAPER),
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        role="img",
        aria_label=title,
        font_family="DejaVu Sans, Verdana, sans-serif",
        font_size=12,
        fill=INK,
    )
