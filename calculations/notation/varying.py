"""The formulas that a student may have computed in place of the right one, each by a single slip."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import combinations

from calculations.notation.brackets import with_brackets_lost, worked_left_to_right
from calculations.notation.evaluating import Part, part_of
from calculations.notation.functions import CHOICES, COMPARISONS
from calculations.notation.linking import outcomes
from calculations.notation.tree import Apply, Defined, Kind, Name, Node, Num, Reach, Ref, is_applied

#: Stands in a variation for the value of some other quantity.
OTHER = Ref("?", "?")

_TWO = Num(Decimal(2))
_USUAL_CONSTANTS = tuple(map(Decimal, ("2", "3.6", "10", "60", "100", "1000", "3600")))
_TURNED = {"+": "−", "−": "+", "·": "/", "/": "·"}
_CONFUSED = {
    "sin": ("cos",),
    "cos": ("sin",),
    "tg": ("ctg", "sin"),
    "ctg": ("tg",),
    "ln": ("lg",),
    "lg": ("ln",),
    "min": ("max",),
    "max": ("min",),
    "sum": ("mean",),
    "mean": ("sum",),
}
_ROUNDINGS = (("floor", "ceil", "mround"), ("rounddown", "roundup", "round"))


@dataclass(frozen=True)
class Variation:
    """``slip`` names what was done, and ``about`` the quantities that it was done to.

    ``odds`` says how usual the slip is against the others. They are a judgement, not a count.
    """

    slip: str
    odds: float
    tree: Node
    about: tuple[Ref, ...] = ()

    @cached_property
    def compute(self) -> Part:
        return part_of(self.tree)

    @cached_property
    def has_other(self) -> bool:
        return OTHER in self.tree.refs


def _op(head: str, *args: Node) -> Node:
    return Apply(head, args)


def written_out(node: Node) -> Node:
    """With each definition's body in its place."""
    return written_out(node.body) if isinstance(node, Defined) else node.map(written_out)


@lru_cache(maxsize=1024)
def variations(tree: Node) -> tuple[Variation, ...]:
    """The likeliest first. One that has :data:`OTHER` in it is tried with each quantity that could stand there."""
    tree = written_out(tree)
    found = [*_everywhere(tree, _at_node), *_brackets(tree), *_exchanges(tree), *_in_one_place(tree)]
    found += [Variation("unfinished", 0.8, part) for side in tree.parts for part in side.parts if part.parts]
    # Of the slips that make one formula, the likeliest stands for all.
    distinct = {one.tree: one for one in sorted(found, key=lambda one: one.odds)}
    return tuple(sorted(distinct.values(), key=lambda one: -one.odds))


@lru_cache(maxsize=1024)
def remote_variations(tree: Node) -> tuple[Variation, ...]:
    """Rare slips, which only a figure of many digits can bear out. :data:`OTHER` is any quantity at hand."""

    def vary(node: Node) -> Iterator[Variation]:
        if isinstance(node, Num):
            others = {*_USUAL_CONSTANTS, *(Decimal(digit) for digit in f"{node.value:f}".replace(".", "")[:2])}
            yield from (Variation("constant_miscopied", 0.1, Num(other)) for other in sorted(others - {0}))
            yield Variation("constant_for_quantity", 0.1, OTHER)
        elif isinstance(node, Ref) and node.reach is Reach.HERE and node.kind is Kind.NUMBER:
            yield Variation("other_quantity", 0.2, OTHER, (node,))
        elif is_applied(node, "sum"):
            yield Variation("other_total", 0.3, OTHER)

    tree = written_out(tree)
    extra = [Variation("factor_added", 0.2, _op(head, tree, OTHER)) for head in "·/"]
    return tuple(sorted((*extra, *_everywhere(tree, vary)), key=lambda one: -one.odds))


@lru_cache(maxsize=1024)
def other_cases(tree: Node) -> tuple[Variation, ...]:
    """With one case of a choice taken whatever its condition says."""

    def cases(node: Node) -> Iterator[Variation]:
        if isinstance(node, Apply) and node.head in CHOICES:
            yield from (Variation("other_case", 2.5, outcome) for outcome in outcomes(node))

    return tuple(_everywhere(written_out(tree), cases))


def _everywhere(node: Node, vary: Callable[[Node], Iterator[Variation]]) -> Iterator[Variation]:
    yield from vary(node)
    if not isinstance(node, Apply) or node.head in COMPARISONS:
        return
    for place, arg in enumerate(node.args):
        is_fixed = isinstance(arg, Num) and (node.head == "^" or node.head.startswith("round"))
        if not (place and (is_fixed or node.head == "root")):
            for found in _everywhere(arg, vary):
                yield replace(found, tree=Apply(node.head, (*node.args[:place], found.tree, *node.args[place + 1 :])))


def _at_node(node: Node) -> Iterator[Variation]:
    if isinstance(node, Num):
        yield from _of_constant(node.value)
    elif isinstance(node, Ref) and node.kind is not Kind.WORD:
        yield Variation("power_added", 0.2, _op("^", node, _TWO), (node,))
        yield from (Variation("doubled", 0.2, _op(head, node, _TWO), (node,)) for head in "·/")
    elif isinstance(node, Name):
        yield Variation("constant_rounded", 0.7, Num(Decimal(3)))
    elif isinstance(node, Apply):
        yield from _BY_HEAD.get(node.head, _of_function)(node)


def _of_constant(value: Decimal) -> Iterator[Variation]:
    for places, odds in ((1, 2.2), (-1, 2.2), (2, 0.2), (-2, 0.2)):
        yield Variation("constant_tenfold", odds, Num(value.scaleb(places)))
    yield from (Variation("constant_miscopied", 0.3, Num(other)) for other in (value * 2, value / 2))
    digits = len(value.as_tuple().digits)
    if digits > 1:
        coarse = Decimal(f"{value:.{digits - 1}g}")
        for other in dict.fromkeys((coarse, Decimal(f"{value:.1g}"))):
            yield Variation("constant_rounded", 2.5 if other == 10 else 0.4, Num(other))
    yield from (Variation("constant_miscopied", 0.4, Num(other)) for other in with_digits_swapped(value))


def with_digits_swapped(value: Decimal) -> Iterator[Decimal]:
    """Each number that has two neighbouring digits of this one the other way round."""
    sign, digits, exponent = Decimal(f"{value:f}").as_tuple()
    for place in range(len(digits) - 1):
        if digits[place] != digits[place + 1]:
            swapped = (*digits[:place], digits[place + 1], digits[place], *digits[place + 2 :])
            yield Decimal((sign, swapped, int(exponent)))


def _of_sum(node: Apply) -> Iterator[Variation]:
    left, right = node.args
    head = node.head
    yield Variation("term_left_out", 4, left, right.refs[:1])
    if not is_applied(left, "+", "−"):
        yield Variation("term_left_out", 4, right, left.refs[:1])
    slip, odds = ("added", 4.0) if head == "−" else ("subtracted", 3.0)
    yield Variation(slip, odds, _op(_TURNED[head], left, right), right.refs[:1])
    yield Variation("multiplied_for_added", 0.6, _op("·", left, right))
    if head == "−":
        yield Variation("subtracted_backwards", 2, _op("−", right, left))
    if isinstance(right, Apply) and right.head in ("·", "/"):
        odds = 3 if right.head == "/" else 1.5
        yield Variation("bracket_misplaced", odds, _op(right.head, _op(head, left, right.args[0]), right.args[1]))
    if isinstance(left, Apply) and left.head in ("·", "/"):
        yield Variation("bracket_misplaced", 1.5, _op(left.head, left.args[0], _op(head, left.args[1], right)))
    if isinstance(left, Apply) and left.head in ("+", "−"):
        first, middle = left.args
        yield from (Variation("terms_left_out", 0.8, term) for term in (first, middle))
        if left.head == "−":
            yield Variation("bracket_misplaced", 1, _op("−", first, _op(head, middle, right)))
    if is_applied(left, "^") and is_applied(right, "^") and left.parts[1] == right.parts[1]:
        yield Variation("power_of_sum", 3, _op("^", _op(head, left.parts[0], right.parts[0]), left.parts[1]))
        yield Variation("powers_left_out", 3, _op(head, left.parts[0], right.parts[0]))


def _left_out(factor: Node, rest: Node, slip: str) -> Variation:
    return Variation(slip, 2 if is_applied(factor, "+", "−") else 3.5, rest, factor.refs[:1])


def _of_product(node: Apply) -> Iterator[Variation]:
    left, right = node.args
    yield _left_out(right, left, "factor_left_out")
    if not is_applied(left, "·"):
        yield _left_out(left, right, "factor_left_out")
    yield Variation("divided_for_multiplied", 1.2, _op("/", left, right), right.refs[:1])
    yield Variation("added_for_multiplied", 0.8, _op("+", left, right))
    if isinstance(left, Num):
        yield Variation("divided_for_multiplied", 1, _op("/", right, left))
    if is_applied(right, "^"):
        yield Variation("factor_raised", 2, _op("^", _op("·", left, right.parts[0]), right.parts[1]), right.refs[:1])
    if is_applied(left, "/"):
        yield Variation("bracket_misplaced", 2, _op("/", left.parts[0], _op("·", left.parts[1], right)))
    if isinstance(right, Apply) and right.head in ("+", "−"):
        first, last = right.args
        yield Variation("bracket_lost", 1.5, _op(right.head, _op("·", left, first), last))
        yield Variation("bracket_lost", 0.5, _op(right.head, first, _op("·", left, last)))


def _of_fraction(node: Apply) -> Iterator[Variation]:
    over, under = node.args
    yield _left_out(under, over, "divisor_left_out")
    yield Variation("fraction_inverted", 3, _op("/", under, over))
    yield Variation("multiplied_for_divided", 2, _op("·", over, under), under.refs[:1])
    yield Variation("subtracted_for_divided", 0.3, _op("−", over, under))
    if isinstance(over, Apply) and over.head in ("+", "−"):
        first, last = over.args
        yield Variation("bracket_misplaced", 1, _op(over.head, _op("/", first, under), last))
        if isinstance(first, Apply) and first.head in ("+", "−"):
            rest = _op(over.head, first.args[1], last)
            yield Variation("bracket_misplaced", 0.7, _op(first.head, first.args[0], _op("/", rest, under)))
    if is_applied(over, "·"):
        first, last = over.parts
        yield Variation("proportion_inverted", 1, _op("/", _op("·", first, under), last))
    if is_applied(over, "sum") and is_applied(product := over.parts[0], "·"):
        yield from (Variation("mean_not_weighted", 1.5, _op("mean", factor)) for factor in product.parts)


def _of_power(node: Apply) -> Iterator[Variation]:
    base, exponent = node.args
    is_square, about = exponent == _TWO, () if base.parts else base.refs
    yield Variation("square_left_out" if is_square else "power_left_out", 8, base, about)
    yield Variation("multiplied_for_raised", 2, _op("·", base, exponent), about)
    if isinstance(exponent, Num):
        for other in {exponent.value + 1, exponent.value - 1} - {0, 1}:
            yield Variation("wrong_power", 1, _op("^", base, Num(other)), about)
        yield Variation("wrong_power", 0.5, _op("sqrt", base), about)
    if isinstance(base, Apply) and base.head in ("+", "−"):
        yield Variation("power_of_sum", 1.5, _op(base.head, *(_op("^", term, exponent) for term in base.args)))


def _of_root(node: Apply) -> Iterator[Variation]:
    (under,) = node.args
    yield Variation("root_left_out", 5, under)
    yield Variation("wrong_power", 0.7, _op("^", under, _TWO))
    yield Variation("wrong_power", 0.7, _op("/", under, _TWO))
    if isinstance(under, Apply) and under.head in _TURNED:
        first, last = under.args
        yield Variation("root_cut_short", 2.5, _op(under.head, _op("sqrt", first), last))
        if under.head in ("+", "−"):
            yield Variation("power_of_sum", 1, _op(under.head, _op("sqrt", first), _op("sqrt", last)))


def _of_function(node: Apply) -> Iterator[Variation]:
    head, first = node.head, node.args[0]
    yield from (Variation("other_function", 2.5, _op(other, *node.args)) for other in _CONFUSED.get(head, ()))
    for family in (family for family in _ROUNDINGS if head in family):
        yield Variation("not_rounded", 3, first)
        yield from (Variation("rounded_otherwise", 2, _op(other, *node.args)) for other in family if other != head)
    if head in ("°", "radians"):
        yield Variation("degrees_as_radians", 4, first)
    elif head == "degrees":
        yield Variation("left_in_radians", 4, first)
    elif head in ("neg", "abs"):
        yield Variation("minus_lost" if head == "neg" else "function_left_out", 3, first)
    elif head in ("exp", "ln", "lg", "sin", "cos", "tg"):
        yield Variation("function_left_out", 1.5, first)
        if isinstance(first, Apply) and first.head in _TURNED:
            one, two = first.args
            yield Variation("bracket_misplaced", 1.5, _op(first.head, _op(head, one), two))
            yield Variation("bracket_misplaced", 0.7, _op(first.head, _op(head, one), _op(head, two)))
        yield from [Variation("other_function", 1.5, _op("^", Num(Decimal(10)), first))] * (head == "exp")
    elif head in ("min", "max") and len(node.args) > 1:
        yield from (Variation("other_case", 1.5, arg) for arg in node.args)
    elif head == "sum" and is_applied(first, "^"):
        yield Variation("power_of_sum", 2, _op("^", _op("sum", first.parts[0]), first.parts[1]))
    elif head == "sum" and is_applied(first, "·"):
        yield Variation("bracket_misplaced", 0.7, _op("·", *(_op("sum", factor) for factor in first.parts)))


_BY_HEAD: dict[str, Callable[[Apply], Iterator[Variation]]] = {
    "+": _of_sum,
    "−": _of_sum,
    "·": _of_product,
    "/": _of_fraction,
    "^": _of_power,
    "sqrt": _of_root,
}


def _brackets(tree: Node) -> Iterator[Variation]:
    for where, varied in with_brackets_lost(tree):
        yield Variation(f"bracket_lost{where}", 4.5 if where else 3.5, varied)
    yield Variation("left_to_right", 1, worked_left_to_right(tree))


def _exchanges(tree: Node) -> Iterator[Variation]:
    """Two neighbouring coefficients, each in the other's place."""
    factors = [part for node in tree.walk() if is_applied(node, "·") for part in node.parts if isinstance(part, Num)]
    for one, two in combinations(list(dict.fromkeys(factors))[:4], 2):
        yield Variation("constants_exchanged", 0.6, _swapped(tree, one, two))


def _swapped(node: Node, one: Node, two: Node) -> Node:
    if node in (one, two):
        return two if node == one else one
    return node if is_applied(node, "^") else node.map(lambda child: _swapped(child, one, two))


def _in_one_place(tree: Node) -> Iterator[Variation]:
    """A quantity that stands in several places may be mistaken in just one."""
    seen = [node for node in tree.walk() if isinstance(node, Ref) and node.reach is Reach.HERE]

    def other(node: Node) -> Iterator[Variation]:
        if isinstance(node, Ref) and seen.count(node) > 1:
            yield Variation("other_quantity", 0.6, OTHER, (node,))

    return _everywhere(tree, other)
