"""The best decay rate that one parameter can give, by a numerical search."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf, isfinite

from polewise.models import Polynomial
from polewise.numerics.minimising import minimise_bracketed
from polewise.parameters.ranges import ParameterRange
from polewise.parameters.root_continuation import RootFollower, Roots
from polewise.parameters.sets import Interval

# Dips are broad, but may lie very near an end or very far out.
_EVEN_POINTS = 20
_DECADES = 9
# The lowest dips of the grid. The lowest there need not be the lowest once refined.
_PEAKS_REFINED = 2


@dataclass(frozen=True)
class BestDecay:
    """``extreme`` is the least largest real part of a root, or in discrete time modulus.

    Unless it is ``attained`` at ``value`` it is only approached there, and may be −∞.
    """

    extreme: float
    value: float
    attained: bool = True


class _Slowest:
    def __init__(self, polynomial: Polynomial, discrete: bool) -> None:
        self.follower, self.discrete = RootFollower(polynomial), discrete
        self.last: Roots | None = None

    def __call__(self, value: float) -> float:
        self.last = self.follower.roots([value], self.last)
        if self.last is None:
            return inf
        return max(abs(z) if self.discrete else z.real for z in self.last)


@lru_cache(maxsize=8)
def best_decay(polynomial: Polynomial, stable: ParameterRange) -> BestDecay | None:
    """Over the stable range. None if that is empty or floating point cannot follow the roots."""
    slowest = _Slowest(polynomial, stable.region.discrete)
    found = [best for interval in stable.intervals for best in _candidates(slowest, interval)]
    usable = [best for best in found if best.extreme < inf and not slowest.follower.gave_up]
    return min(usable, key=lambda b: (_rounded(b.extreme), not b.attained), default=None)


def _rounded(value: float) -> float:
    return float(f"{value:.7g}")


def _candidates(slowest: _Slowest, interval: Interval) -> list[BestDecay]:
    low = interval.low.value if interval.low else -inf
    high = interval.high.value if interval.high else inf
    values = _grid(low, high)
    heights = [slowest(value) for value in values]
    dips = [
        i
        for i in range(1, len(values) - 1)
        if heights[i] < min(heights[i - 1], inf) and heights[i] <= heights[i + 1] + 1e-12
    ]
    dips.sort(key=lambda i: (_rounded(heights[i]), abs(values[i])))
    found = [_narrowed(slowest, values[i - 1], values[i + 1]) for i in dips[:_PEAKS_REFINED]]
    for end, closed, near, next_in in (
        (low, interval.low_closed, 0, 1),
        (high, interval.high_closed, -1, -2),
    ):
        if closed:
            found.append(BestDecay(slowest(end), end))
        elif len(values) > 2:
            runs_away = not slowest.discrete and heights[near] < 1.05 * heights[next_in] < 0
            found.append(BestDecay(-inf if runs_away else heights[near], end, attained=False))
    return found


def _grid(low: float, high: float) -> list[float]:
    """Even steps, and geometric ones towards each end and outwards to infinity."""
    if isfinite(low) and isfinite(high):
        shares = {k / _EVEN_POINTS for k in range(1, _EVEN_POINTS)}
        shares |= {s for k in range(2, _DECADES) for s in (10.0**-k, 1 - 10.0**-k)}
        return sorted(low + (high - low) * share for share in shares)
    end = low if isfinite(low) else high if isfinite(high) else 0.0
    steps = [max(abs(end), 1) * 10 ** (k / 3) for k in range(-2 * _DECADES, 3 * _DECADES)]
    return sorted(v for step in steps for v in (end - step, end + step) if low < v < high)


def _narrowed(slowest: _Slowest, low: float, high: float) -> BestDecay:
    extreme, value = minimise_bracketed(slowest, low, high)
    # Rounding stops the search short of zero when a multiple root sits there.
    if low <= 0 <= high and slowest(0.0) < extreme + 1e-4 * abs(extreme):
        value = 0.0
    return BestDecay(extreme, value)
