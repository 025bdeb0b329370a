"""Reading formulas as books print them and keyboards type them."""

from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from calculations.notation.functions import COMPARISONS
from calculations.notation.parsing import parse
from calculations.notation.printing import Printer, Reader
from calculations.notation.tree import Apply, Name, NotationError, Num, Word

SEEDED = settings(max_examples=300, derandomize=True, database=None, deadline=None)


@pytest.mark.parametrize(
    ("printed", "typed"),
    [
        ("12,5·V²/R", "12.5*V^2/R"),
        ("12,5V²/R", "((12.5 * (V**2)) : R)"),
        ("w′ + w″ − 1", "w' + w'' - 1"),
        ("w″ + 1", 'w" + 1'),
        ("P(w′ + 10i_р)²", "P * (w' + 10*i_{р})^2"),
        ("q₀ ≤ 6", "q_0 <= 6"),
        ("i′_р ≠ τ_0", "i_р' <> τ₀"),
        ("√(a + b)", "SQRT(a + b)"),
        ("Σ(Δt)", "sum(∆t)"),
        ("⌊Q/q⌋ + ⌈x⌉", "floor(Q/q) + ceiling(x)"),
        ("|a − |b||", "abs(a - abs(b))"),
        ("25 000·x⁻¹", "2.5e4 * x^-1"),
        ("0 < x ≤ 1", "and(0 < x; x <= 1)"),
        ("π·√(d)/4.", "ПИ()*КОРЕНЬ(d)/4"),
        ("if(a > 1; 2; 3),", "ЕСЛИ(a>1;2;3)"),
        ("−a²", "-(a^2)"),
        ("a^b^c", "a^(b^c)"),
        ("a − b − c", "[a - b] - c"),
        ("if(k = «так»; 1; 2)", 'IF(k == "так"; 1; 2)'),
    ],
)
def test_a_book_and_a_keyboard_give_one_tree(printed, typed):
    assert parse(printed).tree == parse(typed).tree


def test_the_tree_follows_the_order_of_operations():
    two, speed = Num(Decimal(2)), Name("V")
    product = Apply("·", (Num(Decimal("12.5")), Apply("^", (speed, two))))
    equation = parse("h_0 = 12,5·V²/R − 2")
    assert (equation.symbol, equation.tree) == ("h_0", Apply("−", (Apply("/", (product, Name("R"))), two)))


def test_the_left_side_may_have_parameters_and_a_condition_has_none():
    assert parse("φ(v; K) = v·K").parameters == ("v", "K")
    assert parse("a = b", condition=True).tree == Apply("=", (Name("a"), Name("b")))


@pytest.mark.parametrize(
    ("text", "at", "words"),
    [
        ("h = (a + b", 4, "не закрито"),
        ("h = a + b)", 9, "зайва"),
        ("h = a + ", 7, "обривається"),
        ("h = ", 0, "порожня"),
        ("h = a ** * b", 9, "бракує величини"),
        ("h = max(1, 5)", 9, "крапкою з комою"),
        ("h = a/2b", 7, "у знаменнику"),
        ("h = V 2", 6, "знака дії"),
        ("h = cos 30", 4, "у дужки"),
        ("h = vlookup(a; b)", 4, "Функції «vlookup» немає"),
        ("h = 5%", 5, "100"),
        ("h = 1e999", 4, "завелике"),
        ("h = a.b", 5, "всередині числа"),
        ("h = __import__('os')", 4, "«_»"),
        ("h = " + "-" * 900 + "1", 824, "складна"),
        ("h = " + "1+" * 600, 1000, "задовга"),
        ("h = " + "x" * 50, 4, "задовге"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_named_at_its_place(text, at, words):
    with pytest.raises(NotationError) as refusal:
        parse(text)
    assert (refusal.value.at, words in str(refusal.value)) == (at, True), str(refusal.value)


LEAVES = st.one_of(
    st.decimals(0, 10**6, places=4).map(Num),
    st.sampled_from(["V", "w′", "w″_0", "i_р", "τ_0", "Δt", "ΣK", "e", "x_{1,5}"]).map(Name),
    st.text('ab "я;)', max_size=4).map(Word),
)


def _branches(parts):
    def applied(heads, least, most):
        return st.builds(Apply, st.sampled_from(heads), st.lists(parts, min_size=least, max_size=most).map(tuple))

    return st.one_of(
        applied(["+", "−", "·", "/", "^"], 2, 2),
        applied(["neg", "°", "sqrt", "abs", "floor", "sum"], 1, 1),
        applied([*COMPARISONS, "prev", "and"], 2, 2),
        applied(["if", "max", "interp"], 3, 3),
    )


TREES = st.recursive(LEAVES, _branches, max_leaves=12)


@SEEDED
@given(TREES)
def test_a_printed_tree_parses_to_itself(tree):
    assert parse(Printer().show(tree), condition=True).tree == tree
    assert Reader().show(tree)


PIECES = [*"()[]|⌊⌋⌈⌉√°²⁻;,.=<≤+-·/^_'\"«» \n\0%{}∑Σ", "V", "i_р", "1", "0,5", "1e", "sum(", "if(", "root(", "cos"]


@SEEDED
@example("A__0")
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_tree_or_a_fault_with_a_place(text):
    try:
        tree = parse(text).tree
    except NotationError as error:
        place = error.at
    else:
        place = 0
        assert parse(Printer().show(tree), condition=True).tree == tree
    assert 0 <= place <= len(text)
