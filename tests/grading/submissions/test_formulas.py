from grading.display.formulas import pieces, wrapping


def test_a_short_formula_stays_whole():
    assert pieces(r"a = \frac{700}{R}") == [r"a = \frac{700}{R}"]


def test_a_long_sum_is_cut_after_operators_and_never_after_a_sign():
    terms = " + ".join([r"(-2{,}5) \cdot 1200"] * 8)
    cut = pieces(rf"{{\left({terms}\right)}}")
    assert len(cut) > 3
    assert "".join(cut) == f"({terms})"
    assert all(piece.endswith(("+", r"\cdot")) for piece in cut[:-1])


def test_a_fraction_too_wide_to_shrink_is_kept_whole_and_can_be_panned_by_keyboard():
    fraction = r"\frac{" + " + ".join(["1200"] * 12) + "}{2}"
    assert pieces(fraction) == [fraction]
    assert 'tabindex="0"' in wrapping(fraction)
