"""Long formulas cut into pieces that wrap like words, so that a narrow page need not shrink them."""

import re
from collections.abc import Iterator
from functools import lru_cache

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from calculations.worksheets.plain_math import plain
from grading.rendering.formulas import typeset

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_DEPTH = {"{": 1, r"\left": 1, r"\begin": 1, "}": -1, r"\right": -1, r"\end": -1}
_OPERATORS = {"=", "+", "-", "<", ">", r"\approx", r"\le", r"\ge", r"\cdot", r"\quad", r"\Rightarrow"}
_SMALL_BRACKETS = re.compile(r"\\left\(((?:(?!\\left|\\right|\\d?frac|\\sum|\\sqrt).)*)\\right\)")
#: Braces that make no argument: around a substituted figure, and around a substituted sum.
_BRACED_FIGURE = re.compile(r"(?<![^\s{(/])(?<!frac )(?<!sqrt )\{([0-9]+(?:(?:\{,\}|\.)[0-9]+)?)\}")
_BRACED_SUM = re.compile(r"(?<!\S)(?<!frac )(?<!sqrt )\{(\((?:[^{}]|\{,\})*\))\}")
_FRAME = re.compile(r'width="[^"]*" height="[^"]*" viewBox="(\S+) (\S+) (\S+) (\S+)"')
_LABEL = re.compile(r' role="img" aria-label="[^"]*"')

#: In characters of the plain reading: about 250 px.
_LONGEST_PIECE = 32
#: The height of a fraction's bar over the baseline.
_AXIS_PX = 4.4
#: A piece up to this wide is still legible when it is shrunk to a phone's width; a wider one is panned.
_WIDEST_PX = 380


def wrapping(latex: str) -> SafeString:
    """Typeset LaTeX that the product wrote. It is never given what a user typed, other than digits."""
    if not latex:
        return mark_safe("")
    drawn = [_centred(typeset(_polished(piece))) for piece in pieces(latex)]
    wide = any(width > _WIDEST_PX for _svg, width in drawn)
    return format_html(
        '<span class="maths{}" role="img" aria-label="{}"{}>{}</span>',
        " wide" if wide else "",
        plain(latex),
        mark_safe(' tabindex="0"' if wide else ""),
        mark_safe(" ".join(svg for svg, _width in drawn)),
    )


#: The method's formulas are few and on every task page, so one-off substitutions must not crowd them out.
wrapping_method = lru_cache(maxsize=1024)(wrapping)


def pieces(latex: str) -> list[str]:
    """Cut after operators that stand outside every fraction, root and tall bracket."""
    if len(plain(latex)) <= _LONGEST_PIECE:
        return [latex]
    found: list[str] = []
    for term in _terms(_BRACED_SUM.sub(r"\1", _SMALL_BRACKETS.sub(r"(\1)", latex))):
        if found and len(plain(found[-1] + term)) <= _LONGEST_PIECE:
            found[-1] += term
        else:
            found.append(term)
    return found


def _terms(latex: str) -> Iterator[str]:
    term, depth, previous = "", 0, "("
    for token in _TOKEN.findall(latex):
        term += token
        depth += _DEPTH.get(token, 0)
        is_sign = previous in _OPERATORS or previous in ("(", "^", "_")
        if not depth and token in _OPERATORS and not is_sign:
            yield term
            term = ""
        previous = token.strip() or previous
    if term.strip():
        yield term


def _polished(latex: str) -> str:
    # ziamath lays every group out twice, so each needless pair of braces doubles the time for what is in it.
    latex = _BRACED_FIGURE.sub(r"\1", latex)
    # It would also space a sign as a subtraction, and leave this one Greek letter upright.
    return latex.replace("(-", "({-}").replace("ϑ", "\N{MATHEMATICAL ITALIC THETA SYMBOL}")


def _centred(svg: str) -> tuple[str, float]:
    """Pad a drawing until its axis is at mid-height: the content policy allows no style to set a baseline."""
    frame = _FRAME.search(svg)
    if not frame:
        return svg, 0
    left, top, width, height = map(float, frame.groups())
    half = max(-_AXIS_PX - top, top + height + _AXIS_PX)
    padded = f'width="{width}" height="{2 * half:.2f}" viewBox="{left} {-_AXIS_PX - half:.2f} {width} {2 * half:.2f}"'
    return _LABEL.sub("", svg.replace(frame[0], padded, 1), 1), width
