"""The quantities around a formula that a student could take for one of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from calculations.notation.tree import Kind, Node, Reach, Ref
from calculations.worksheets.glossary import Glossary, Names
from calculations.worksheets.units import Unit

_MOST = 8


@dataclass(frozen=True)
class Neighbours:
    #: Of every figure here.
    units: Mapping[Ref, Unit]
    #: The formula's own single figures.
    singles: Sequence[Ref]
    #: For each name in the formula: those of its unit or with its letter, and the odds of each being taken for it.
    rivals: Mapping[Ref, Sequence[tuple[Ref, float]]]
    #: Those that the formula does not use, such as the locomotive's mass beside a consist's.
    of_the_results_unit: Sequence[Ref]
    #: The nearest steps and the nearest givens, whatever their units.
    nearest: Sequence[Ref]


@lru_cache(maxsize=1024)
def neighbours_of(glossary: Glossary, names: Names, tree: Node, unit: Unit) -> Neighbours:
    """``unit`` is the result's."""
    around = [found.ref for found in reversed(names.at_hand) if found.symbol]
    declared = ((ref, glossary.declared(ref)) for ref in (*around, *tree.refs) if ref.kind is Kind.NUMBER)
    units = {ref: own for ref, found in declared if (own := getattr(found, "unit", None))}
    around = [ref for ref in around if ref in units]
    singles = [ref for ref in tree.refs if ref in units and ref.reach is Reach.HERE]

    def rivals(ref: Ref) -> list[tuple[Ref, float]]:
        found = []
        for other in around if ref in singles else ():
            same_unit, same_letter = units[other] is units[ref], other.symbol[0].lower() == ref.symbol[0].lower()
            if (same_unit or same_letter) and other.slot != ref.slot:
                found.append((other, (2 if same_unit else 0.7) * (1.5 if same_letter else 1)))
        found = sorted(found, key=lambda rival: -rival[1])[:_MOST]
        return [(other, odds / len(found) ** 0.5) for other, odds in found]

    return Neighbours(
        units,
        singles[:_MOST],
        {ref: rivals(ref) for ref in tree.refs},
        [ref for ref in around if unit.label and units[ref] is unit and ref not in tree.refs][:_MOST],
        [ref for given in (False, True) for ref in [ref for ref in around if ref.is_given is given][:_MOST]],
    )
