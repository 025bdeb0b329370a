"""The levers of a brake rigging. Lengths are in mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

#: Between the force on a shoe and the wheel's radius.
SHOE_ANGLE_DEG = 30

#: By the sides of a wheel that have a shoe, for one, two and three axles to a cylinder.
_EFFICIENCY = {2: (0.9, 0.85, 0.8), 1: (0.98, 0.95, 0.9)}


@dataclass(frozen=True)
class Lever:
    """The arms from the pivot to where the force comes in and to where it goes on, each a sum of named lengths."""

    driving: tuple[str, ...]
    driven: tuple[str, ...]


def lever_ratio(levers: Sequence[Lever], arms_mm: Mapping[str, float]) -> float:
    """How many times the levers on the way to one shoe multiply the rod's force.

    >>> levers = [Lever(("г",), ("с",)), Lever(("б",), ("а", "б"))]
    >>> round(lever_ratio(levers, {"а": 210, "б": 370, "с": 240, "г": 650}), 4)
    1.7277
    """
    return math.prod(
        sum(arms_mm[arm] for arm in lever.driving) / sum(arms_mm[arm] for arm in lever.driven) for lever in levers
    )


def efficiency(braked_axles: int, sides: int) -> float:
    """Of a rigging whose cylinder brakes one to three axles, with shoes on one side of a wheel or on both.

    >>> efficiency(1, 2), efficiency(2, 1)
    (0.9, 0.95)
    """
    return _EFFICIENCY[sides][braked_axles - 1]
