"""The fixed list of what a formula may use. Names and arguments follow spreadsheets where those have the function."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from calculations.formulas import braking
from calculations.formulas.rounding import exact, round_down, round_nearest, round_up, truncate
from calculations.notation.tree import Kind

NUMBER, TRUTH, WORD = Kind.NUMBER, Kind.TRUTH, Kind.WORD
MOST_DIGITS = 10
_MANY = 41


class OutsideTableError(ArithmeticError):
    pass


@dataclass(frozen=True)
class Builtin:
    """``takes`` has a kind for each argument, the last standing for all further ones; ``None`` is any kind.

    The arguments numbered in ``columns`` are computed on every row of a table, and come as a sequence.
    ``compute`` is ``None`` where the arguments are not simply computed first. ``effort`` is in plain operations.
    """

    compute: Callable[..., Any] | None
    usage: str = ""
    least: int = 1
    most: int = 1
    takes: tuple[Kind | None, ...] = (NUMBER,)
    gives: Kind | None = NUMBER
    columns: tuple[int, ...] = ()
    effort: int = 1


def _compared(test: Callable[[Any, Any], bool], takes: Kind | None = NUMBER) -> Builtin:
    def compare(left: Any, right: Any) -> bool:
        if isinstance(left, str) or isinstance(right, str):
            return test(left, right)
        return test(exact(left), exact(right))

    return Builtin(compare, least=2, most=2, takes=(takes,), gives=TRUTH, effort=15)


def _to_step(name: str, rounding: Callable[[float], float], least: int = 1) -> Builtin:
    def to_step(value: float, step: float = 1) -> float:
        return float(exact(rounding(value / abs(step)) * abs(step)))

    return Builtin(to_step, f"{name}(x; 50)", least, 2, effort=30)


def _to_digits(name: str, rounding: Callable[[float, int], float]) -> Builtin:
    def to_digits(value: float, digits: float = 0) -> float:
        if digits % 1 or abs(digits) > MOST_DIGITS:
            raise ArithmeticError("Not a number of digits")
        return rounding(value, int(digits))

    return Builtin(to_digits, f"{name}(x; 2)", most=2, effort=20)


def _away_from_zero(value: float, digits: int) -> float:
    return math.copysign(round_up(abs(value), digits), value)


def neighbours(x: float, xs: Sequence[float]) -> tuple[int, int]:
    """The rows of a table between which ``x`` lies: one row twice, if it is on it."""
    for row, (one, two) in enumerate(pairwise(xs)):
        if one < x < two or two < x < one:
            return row, row + 1
    row = row_of(x, xs)
    return row, row


def _interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    one, two = neighbours(x, xs)
    return ys[one] if one == two else ys[one] + (ys[two] - ys[one]) * (x - xs[one]) / (xs[two] - xs[one])


def row_of(x: Any, xs: Sequence[Any]) -> int:
    if x in xs:
        return xs.index(x)
    for row, value in enumerate(xs):
        if not isinstance(x, str) and math.isclose(value, x, rel_tol=1e-12):
            return row
    raise OutsideTableError


def _braking_distance(train: str, ratio: float, speed_kmh: float, gradient: float) -> float:
    if train not in _TRAINS or not 0 < speed_kmh <= braking.MOST_SPEED_KMH:
        raise ArithmeticError("No such train")
    return float(braking.braking_distance(_TRAINS[train], ratio, speed_kmh, gradient))


_TRAINS = {
    "freight": braking.FREIGHT,
    "passenger": braking.PASSENGER,
    "electro_pneumatic": braking.ELECTRO_PNEUMATIC,
    "locomotive": braking.LIGHT_ENGINE,
}

COMPARISONS = {
    "<": _compared(operator.lt),
    "≤": _compared(operator.le),
    ">": _compared(operator.gt),
    "≥": _compared(operator.ge),
    "=": _compared(operator.eq, None),
    "≠": _compared(operator.ne, None),
}
OPERATORS = {
    "+": Builtin(operator.add, least=2, most=2),
    "−": Builtin(operator.sub, least=2, most=2),
    # In floats, so that no product of whole numbers grows without end.
    "·": Builtin(lambda left, right: 1.0 * left * right, least=2, most=2),
    "/": Builtin(operator.truediv, least=2, most=2),
    "^": Builtin(math.pow, least=2, most=2),
    "neg": Builtin(operator.neg),
    "°": Builtin(math.radians),
    **COMPARISONS,
}
_OF_ONE_NUMBER: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "sign": lambda x: (x > 0) - (x < 0),
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "sin": math.sin,
    "cos": math.cos,
    "tg": math.tan,
    "ctg": lambda x: 1 / math.tan(x),
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctg": math.atan,
    "degrees": math.degrees,
    "radians": math.radians,
}
ROUNDINGS = {
    "floor": _to_step("floor", round_down),
    "ceil": _to_step("ceil", round_up),
    "mround": _to_step("mround", round_nearest, least=2),
    "round": _to_digits("round", round_nearest),
    "rounddown": _to_digits("rounddown", truncate),
    "roundup": _to_digits("roundup", _away_from_zero),
}
#: With one argument these run down a column; with more, they take just those.
TOTALS = {
    "sum": Builtin(math.fsum, "sum(S)", most=_MANY),
    "min": Builtin(min, "min(a; b)", most=_MANY),
    "max": Builtin(max, "max(a; b)", most=_MANY),
    "mean": Builtin(lambda values: math.fsum(values) / len(values), "mean(S)", most=_MANY),
    "count": Builtin(lambda values: sum(value is not False for value in values), "count(S > 0)", takes=(None,)),
}
FUNCTIONS = {
    **{name: Builtin(compute, f"{name}(x)") for name, compute in _OF_ONE_NUMBER.items()},
    **ROUNDINGS,
    **TOTALS,
    "log": Builtin(math.log, "log(x; 2)", 2, 2),
    "mod": Builtin(lambda x, y: float(exact(x - y * round_down(x / y))), "mod(x; 10)", 2, 2, effort=30),
    "if": Builtin(None, "if(x > 0; a; b)", 3, _MANY, (None,), None),
    "pick": Builtin(None, 'pick(k = "a"; x; y)', 3, _MANY, (None,), None),
    "blank": Builtin(lambda value: value is None, "blank(R)", takes=(None,), gives=TRUTH),
    "and": Builtin(None, "and(x > 0; y > 0)", 2, _MANY, (TRUTH,), TRUTH),
    "or": Builtin(None, "or(x > 0; y > 0)", 2, _MANY, (TRUTH,), TRUTH),
    "not": Builtin(operator.not_, "not(x > 0)", takes=(TRUTH,), gives=TRUTH),
    "prev": Builtin(None, "prev(t; 0)", 2, 2, (None,), None),
    "interp": Builtin(_interpolate, "interp(x; X; Y)", 3, 3, columns=(1, 2)),
    "lookup": Builtin(lambda x, xs, ys: ys[row_of(x, xs)], "lookup(x; X; Y)", 3, 3, (None,), None, (1, 2)),
    "root": Builtin(None, "root(x² − 2; x; 0; 5)", 4, 4),
    "braking_distance": Builtin(
        _braking_distance, 'braking_distance("freight"; ϑ; v; i)', 4, 4, (WORD, NUMBER), effort=1000
    ),
}
BUILTINS = OPERATORS | FUNCTIONS
OTHER_NAMES = {
    "σ": "sum",
    "average": "mean",
    "ceiling": "ceil",
    "int": "floor",
    "trunc": "rounddown",
    "log10": "lg",
    "tan": "tg",
    "cot": "ctg",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctg",
    "arctan": "arctg",
    # As a spreadsheet in Russian has them; one in Ukrainian keeps the English names.
    "корень": "sqrt",
    "корінь": "sqrt",
    "если": "if",
    "якщо": "if",
    "сумм": "sum",
    "срзнач": "mean",
    "макс": "max",
    "мин": "min",
    "округл": "round",
    "округлвниз": "rounddown",
    "округлвверх": "roundup",
    "округлт": "mround",
    "окрвниз": "floor",
    "окрвверх": "ceil",
    "остат": "mod",
    "знак": "sign",
    "и": "and",
    "или": "or",
    "целое": "floor",
    "радианы": "radians",
    "градусы": "degrees",
}
#: They compute alike. A method prints all the cases of an ``if``, and only the variant's own of a ``pick``.
CHOICES = ("if", "pick")
CONSTANTS = {"π": math.pi, "e": math.e}


def function_named(written: str) -> str | None:
    """In any case, as spreadsheets take them; but a small sigma is a stress, not a sum."""
    name = OTHER_NAMES.get(written.lower(), written.lower())
    return name if name in FUNCTIONS and written != "σ" else None


def column_places(head: str, count: int) -> tuple[int, ...]:
    """Which of ``count`` arguments run down a column."""
    if head in TOTALS:
        return (0,) if count == 1 else ()
    return BUILTINS[head].columns if head in BUILTINS else ()
