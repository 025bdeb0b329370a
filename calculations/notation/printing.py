"""Trees as text. :class:`Printer` places the brackets; its subclasses choose how each thing looks."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from calculations.notation import symbols
from calculations.notation.functions import BUILTINS, CHOICES, COMPARISONS
from calculations.notation.tree import Apply, Defined, Name, Node, Num, Ref, Word, is_applied
from calculations.text import Text, number

#: How tightly a thing binds.
LOGIC, COMPARISON, SUM, PRODUCT, SIGNED, POWER, ATOM = range(7)
_BINDS = {"+": SUM, "−": SUM, "·": PRODUCT, "/": PRODUCT, "neg": SIGNED, "^": POWER, "°": POWER}
_BINDS |= dict.fromkeys(COMPARISONS, COMPARISON)
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_RAISED: dict[Node, str] = {Num(Decimal(2)): "²", Num(Decimal(3)): "³"}

_WORDS = {
    "and": Text("і", "and"),
    "or": Text("або", "or"),
    "not": Text("не", "not"),
    "if": Text("якщо", "if"),
    "else": Text("інакше", "otherwise"),
    "prev": Text("попер", "prev"),
    "True": Text("так", "yes"),
    "False": Text("ні", "no"),
}


class Printer:
    """Writes the notation itself: parsing the result gives the same tree."""

    def show(self, node: Node, least: int = LOGIC, leading: bool = True) -> str:
        """In brackets if it binds less than ``least``. Only a ``leading`` minus can do without them."""
        if self.binds(node) < least or (is_applied(node, "neg") and not leading):
            return self.fenced("()", self.show(node))
        match node:
            case Num():
                return self.number(node.value)
            case Word():
                return self.word(node.text)
            case Name():
                return self.symbol(symbols.printed(node.symbol))
            case Ref():
                return self.symbol(node.symbol)
            case Defined():
                name = self.symbol(symbols.printed(node.symbol))
                return name + self.arguments(node.args) if node.args else name
            case Apply():
                return self.applied(node, leading)
        raise TypeError(node)

    def binds(self, node: Node) -> int:
        return _BINDS.get(node.head, ATOM) if isinstance(node, Apply) else ATOM

    def applied(self, node: Apply, leading: bool) -> str:
        head, first = node.head, node.args[0]
        if head == "neg":
            return "−" + self.show(first, POWER)
        if head == "°":
            return self.show(first, ATOM) + "°"
        if head == "^":
            return self.power(self.show(first, ATOM), node.args[1])
        if head in COMPARISONS:
            return self.infix(self.show(first, SUM), head, self.show(node.args[1], SUM), node)
        if head in _BINDS:
            level = _BINDS[head]
            return self.infix(self.show(first, level, leading), head, self.show(node.args[1], level + 1, False), node)
        return self.call(node, leading)

    def call(self, node: Apply, leading: bool) -> str:
        name = node.head if node.head in BUILTINS else self.symbol(symbols.printed(node.head))
        return name + self.arguments(node.args)

    def arguments(self, args: Sequence[Node]) -> str:
        return self.fenced("()", "; ".join(map(self.show, args)))

    def number(self, value: Decimal) -> str:
        return number(value)

    def word(self, text: str) -> str:
        return f"«{text}»" if '"' in text else f'"{text}"'

    def symbol(self, printed: str) -> str:
        return symbols.spelling(printed) or printed

    def infix(self, left: str, sign: str, right: str, node: Node) -> str:
        return f"{left} {sign} {right}"

    def fenced(self, fences: str, inner: str) -> str:
        return fences[0] + inner + fences[1]

    def power(self, base: str, exponent: Node) -> str:
        return base + (_RAISED.get(exponent) or "^" + self.show(exponent, ATOM))


class Reader(Printer):
    """The plain reading, for a terminal or a screen reader. ``words`` has the names of a choice's keys."""

    def __init__(self, words: Mapping[str, Text] | None = None) -> None:
        self.words = words or {}

    def binds(self, node: Node) -> int:
        if not isinstance(node, Apply):
            return ATOM
        if node.head == "and" and _is_chain(node):
            return COMPARISON
        if node.head in ("floor", "ceil", "mround") and len(node.args) == 2:
            return PRODUCT
        if node.head == "sum":
            return SIGNED
        if node.head == "radians":
            return POWER
        return LOGIC if node.head in ("and", "or", "not", "blank", "root", *CHOICES) else super().binds(node)

    def applied(self, node: Apply, leading: bool) -> str:
        if node.head == "·" and is_applied(node.args[1], "·", "/"):
            # Books need no brackets in a·(b·c) or a·(b/c).
            left, right = self.show(node.args[0], PRODUCT, leading), self.show(node.args[1], PRODUCT, False)
            return self.infix(left, "·", right, node)
        return super().applied(node, leading)

    def call(self, node: Apply, leading: bool) -> str:
        head, args = node.head, node.args
        if head in _FENCES and len(args) == 1:
            return self.fenced(_FENCES[head], self.show(args[0]))
        if head in ("floor", "ceil", "mround"):
            whole = Apply("round" if head == "mround" else head, (Apply("/", args),))
            return self.show(Apply("·", (args[1], whole)), leading=leading)
        if head == "sum" and len(args) == 1:
            return "Σ" + self.show(args[0], POWER)
        special = getattr(self, f"_{head}", None) if head in BUILTINS else None
        return str(special(node)) if special else super().call(node, leading)

    def _sqrt(self, node: Apply) -> str:
        return "√" + self.arguments(node.args)

    def _round(self, node: Apply) -> str:
        return self.plain(Text("окр", "round")) + self.arguments(node.args)

    def _roundup(self, node: Apply) -> str:
        return self.plain(Text("окр. вгору", "round up")) + self.arguments(node.args)

    def _rounddown(self, node: Apply) -> str:
        return self.plain(Text("окр. вниз", "round down")) + self.arguments(node.args)

    def _radians(self, node: Apply) -> str:
        return self.show(Apply("°", node.args))

    def _degrees(self, node: Apply) -> str:
        return self.plain(Text("градуси", "degrees")) + self.arguments(node.args)

    def _mean(self, node: Apply) -> str:
        return self.plain(Text("середнє", "mean")) + self.arguments(node.args)

    def _count(self, node: Apply) -> str:
        return self.plain(Text("кількість", "count")) + self.arguments(node.args)

    def _and(self, node: Apply) -> str:
        if not _is_chain(node):
            return self._or(node)
        shown = self.show(node.args[0])
        for link in node.args[1:]:
            assert isinstance(link, Apply)
            shown = self.infix(shown, link.head, self.show(link.args[1], SUM), node)
        return shown

    def _or(self, node: Apply) -> str:
        return f" {self.plain(_WORDS[node.head])} ".join(self.show(arg, COMPARISON) for arg in node.args)

    def _not(self, node: Apply) -> str:
        return f"{self.plain(_WORDS['not'])} {self.show(node.args[0], ATOM)}"

    def _if(self, node: Apply) -> str:
        pairs = zip(node.args[:-1:2], node.args[1::2], strict=True)
        cases = [f"{self.show(then, SUM)}, {self.plain(_WORDS['if'])} {self.show(when)}" for when, then in pairs]
        return self.cases([*cases, f"{self.plain(_WORDS['else'])} {self.show(node.args[-1], SUM)}"])

    _pick = _if

    def _blank(self, node: Apply) -> str:
        return f"{self.show(node.args[0])} {self.plain(Text('не задано', 'is not given'))}"

    def _prev(self, node: Apply) -> str:
        return self.show(node.args[0], ATOM) + self.lowered(self.plain(_WORDS["prev"]))

    def _interp(self, node: Apply) -> str:
        """A table's column is read as a function: F(v)."""
        return self.show(node.args[2], ATOM) + self.arguments(node.args[:1])

    _lookup = _interp

    def _root(self, node: Apply) -> str:
        equation, unknown, start, end = node.args
        sides = equation.parts if is_applied(equation, "−") else (equation, Num(Decimal(0)))
        within = Apply("and", (Apply("≤", (start, unknown)), Apply("≤", (unknown, end))))
        such = self.plain(Text("за якого", "such that"))
        return f"{self.show(unknown)}, {such} {self.show(Apply('=', tuple(sides)))}, {self.show(within)}"

    def cases(self, lines: Sequence[str]) -> str:
        return "; ".join(lines)

    def lowered(self, text: str) -> str:
        return f" {text}"

    def plain(self, words: object) -> str:
        return str(words)

    def word(self, text: str) -> str:
        if text in ("True", "False"):
            return self.plain(_WORDS[text])
        return self.plain(Text("«{word}»", "“{word}”").format(word=self.words.get(text, text)))

    def symbol(self, printed: str) -> str:
        return plain_symbol(printed)


def plain_symbol(printed: str) -> str:
    """
    >>> plain_symbol("F_{кр}"), plain_symbol("Σt^{2}y")
    ('Fкр', 'Σt²y')
    """
    return re.sub(r"_\{|[{}]", "", printed.replace("^{2}", "²"))


def _is_chain(node: Apply) -> bool:
    """As in ``a < x < b``."""
    return all(is_applied(arg, *COMPARISONS) for arg in node.args) and all(
        one.parts[1] == two.parts[0] for one, two in pairwise(node.args)
    )
