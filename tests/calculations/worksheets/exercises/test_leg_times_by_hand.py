"""The method that the form of ``passenger-run`` gives, followed to the letter with none of the simulator's code."""

import math
from bisect import bisect_right
from itertools import accumulate, pairwise

import numpy as np
import pytest

from calculations.worksheets.exercises.passenger_run import EXERCISE
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import givens_for


class ByHand:
    def __init__(self, givens, solved, number):
        self.effort = [[row[key] for row in givens[f"effort_{number}"]] for key in ("speed_kmh", "force_n")]
        self.p, self.q, self.q0 = givens[f"mass_t_{number}"], solved["consist_mass"], solved["axle_load"]
        self.ratio, half = solved[f"brake_ratio_{number}"], solved[f"train_length_{number}"] / 2
        speeds = givens["track_speed_kmh"], givens[f"top_speed_kmh_{number}"], int(solved[f"permitted_speed_{number}"])
        self.top, self.profile = min(speeds), givens["profile"]
        self.posts = list(accumulate((row["length_m"] for row in self.profile), initial=0))
        spans = list(zip(self.profile, pairwise(self.posts), strict=True))
        self.zones = [(a - half, b + half, limit) for row, (a, b) in spans if (limit := row.get("speed_limit_kmh"))]
        ends = (self.profile[0], self.profile[-1])
        self.axes = [(a + b) / 2 for row, (a, b) in spans if row.get("timing") or row in ends]
        stops = [(a + b) / 2 for row, (a, b) in spans if row.get("timing") == "stop"]
        self.targets = [(at, 0) for at in (*stops, self.axes[-1])] + [(a, limit) for a, _b, limit in self.zones]
        self.points, self.tested = [(self.axes[0], 0, 0)], False

    def wagons(self, v):
        return self.q * (0.7 + (8 + 0.16 * v + 0.0023 * v * v) / self.q0)

    def traction(self, v):
        own = self.p * (1.9 + 0.01 * v + 0.0003 * v * v)
        return round((np.interp(v, *self.effort) / 9.81 - own - self.wagons(v)) / (self.p + self.q), 1)

    def service(self, v):
        coasting = (self.p * (2.4 + 0.011 * v + 0.00035 * v * v) + self.wagons(v)) / (self.p + self.q)
        return -round(coasting + 500 * self.ratio * 0.27 * (v + 100) / (5 * v + 100), 1)

    def gradient(self, x):
        return self.profile[bisect_right(self.posts, x) - 1]["gradient_permille"]

    def go(self, x, v):
        x1, v1, t = self.points[-1]
        if x > x1:
            self.points.append((x, v, t + 0.12 * (x - x1) / (v1 + v)))

    def braking(self, x, v, start):
        """Rule 6: the points from the ``start`` speed down to ``v`` at ``x``."""
        points = [(x, v)]
        while v < start:
            higher = min(v + 10, start)
            x, v = x - 4.17 * (v * v - higher**2) / (self.service((v + higher) / 2) - self.gradient(x)), higher
            points.append((x, v))
        return points[::-1]

    def ahead(self, x, v):
        """Rules 3 to 5."""
        i, limit = self.gradient(x), min([self.top, *(limit for a, b, limit in self.zones if a <= x < b)])
        rest = min(at for at in (*self.posts, *(b for _a, b, _limit in self.zones)) if at > x) - x
        if v >= limit and self.traction(v) >= i:
            return x + rest, v
        higher = min(v // 10 * 10 + 10, limit)
        net = self.traction((v + higher) / 2) - i
        if net > 0 and v < higher and (length := 4.17 * (higher**2 - v * v) / net) <= rest:
            return x + length, higher
        return x + min(rest, 1000), min(limit, math.sqrt(v * v + min(rest, 1000) * net / 4.17))

    def leg_times(self):
        while (x := self.points[-1][0]) < self.axes[-1]:
            v = self.points[-1][1]
            if not self.tested and v >= 50 and self.gradient(x) <= 0:
                self.tested = True
                self.go(x + 4.17 * ((v - 15) ** 2 - v * v) / (self.service(v - 7.5) - self.gradient(x)), v - 15)
                continue
            end, speed = self.ahead(x, v)
            met = [(at, low) for at, low in self.targets if at > x and self.braking(at, low, speed)[0][0] < end]
            for point in self.braking(*min(met), v) if met and min(met)[1] < v else [(min([(end,), *met])[0], speed)]:
                self.go(*point)
        places, _speeds, times = zip(*self.points, strict=True)
        return np.diff(np.interp(self.axes, places, times))


def excesses(variant):
    """How much longer each leg comes out by hand than the reference, as shares."""
    givens = givens_for(EXERCISE, variant)
    solved = Sheet(EXERCISE, givens).solve()
    return [
        time / solved[f"leg_times_{number}.{leg}.time"] - 1
        for number in (1, 2)
        for leg, time in enumerate(ByHand(givens, solved, number).leg_times(), 1)
    ]


@pytest.mark.parametrize("variant", ["example", *(f"g{number}" for number in range(1, 7))])
def test_the_printed_method_gives_times_that_are_accepted(variant):
    found = excesses(variant)
    assert len(found) >= 4
    assert all(abs(excess) < 0.01 for excess in found), found
