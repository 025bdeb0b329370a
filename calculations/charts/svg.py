"""SVG as text. Everything is styled by attributes, which a strict content policy and WeasyPrint both take."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from html import escape
from itertools import chain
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


@lru_cache(maxsize=4096, typed=True)
def _attribute(name: str, value: float | str) -> str:
    written = f"{value + 0.0:.2f}".rstrip("0").rstrip(".") if isinstance(value, float) else escape(str(value))
    return f' {name.rstrip("_").replace("_", "-")}="{written}"'


def _attributes(values: Mapping[str, float | str | None]) -> str:
    return "".join([_attribute(name, value) for name, value in values.items() if value is not None])


def element(tag: str, *children: str, **attributes: float | str | None) -> str:
    """``children`` are markup; ``stroke_width`` becomes ``stroke-width``, and a ``None`` is left out."""
    written = _attributes(attributes)
    return f"<{tag}{written}>{''.join(children)}</{tag}>" if children else f"<{tag}{written}/>"


def text(x: float, y: float, content: object, anchor: str = "middle", **attributes: Any) -> str:
    return element("text", escape(str(content)), x=x, y=y, text_anchor=anchor, **attributes)


def path(strokes: Iterable[Iterable[Point]], stroke: str | None = INK, fill: str = "none", **attributes: Any) -> str:
    """Any number of polylines as one element."""
    lines = "".join([_polyline(tuple(chain.from_iterable(points))) for points in strokes])
    return f'<path d="{lines}"{_attributes({"stroke": stroke, "fill": fill, **attributes})}/>'


def _polyline(figures: tuple[float, ...]) -> str:
    """One pattern for all its points is several times quicker than one for each."""
    pattern = " ".join(["%.1f,%.1f"] * (len(figures) // 2))
    return f"M{pattern % figures}".replace(".0", "") if figures else ""


def document(width: float, height: float, title: object, *children: str) -> str:
    """A whole drawing on white paper; ``title`` is what a screen reader says."""
    return element(
        "svg",
        element("rect", width=width, height=height, fill=PAPER),
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        role="img",
        aria_label=str(title),
        font_family="DejaVu Sans, Verdana, sans-serif",
        font_size=12,
        fill=INK,
    )
