"""How much of a marking and of the solution a page shows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Disclosure:
    verdicts: bool = True
    reasons: bool = True
    solution: bool = True


EVERYTHING = Disclosure()
NOTHING_DISCLOSED = Disclosure(verdicts=False, reasons=False, solution=False)
