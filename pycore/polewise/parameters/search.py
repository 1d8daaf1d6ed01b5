"""A numerical hunt for parameter values that work. Whatever it finds is checked exactly."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import inf
from random import Random

from sympy import Rational

from polewise.algebra.witnesses import sample_points, satisfies
from polewise.criteria.regions import contains_all
from polewise.errors import Undecided
from polewise.models import Assumptions, Polynomial, Region, Values
from polewise.numerics.compiling import compile_function
from polewise.parameters.root_continuation import RootFollower, Roots
from polewise.parameters.slices import at_point

_MOST_WORK = 40_000  # steps times the degree squared, which is what each costs
# The hunt only looks for a good place to start the sliders, so it may give up.
_MOST_STEPS = 900
# Roots are pushed this far inside, so that rounding the values keeps them there.
_DEEP_ENOUGH = 0.1


@lru_cache(maxsize=16)
def search(polynomial: Polynomial, region: Region, assumptions: Assumptions) -> Values | None:
    """Admissible values with few digits that put every root in the region, if any turn up."""
    symbols = polynomial.parameters
    start = next(sample_points(symbols, assumptions), None)
    if start is None:
        return None
    try:
        badness = _badness(polynomial, region, assumptions)
        steps = min(_MOST_STEPS, _MOST_WORK // polynomial.degree**2)
        best = _descended(badness, [float(start[symbol]) for symbol in symbols], steps)
        for digits in (1, 2, 3, 5) if best else ():
            rounded = (Rational(f"{value:.{digits}g}") for value in best)
            values = {**start, **dict(zip(symbols, rounded, strict=True))}
            there = at_point(polynomial, values) if satisfies(values, assumptions) else None
            if there and contains_all(there, region):
                return values
    except Undecided:
        pass
    return None


def _badness(
    polynomial: Polynomial, region: Region, assumptions: Assumptions
) -> Callable[[Sequence[float]], float]:
    """How far the worst root is outside the region, relative to its size."""
    symbols, follower = polynomial.parameters, RootFollower(polynomial)
    usable = (r for r in assumptions if r.expression.free_symbols <= set(symbols))
    bounds = [compile_function(r.expression, symbols) for r in usable if r.comparison != "!="]
    alpha = None if region.alpha is None else float(region.alpha)
    zeta = None if region.sector is None else float(region.sector.zeta)
    radius = 1.0 if region.radius is None else float(region.radius)
    last: Roots | None = None

    def outside(z: complex) -> float:
        if region.discrete:
            return abs(z) / radius - 1
        shifted = (z.real + (alpha or 0)) / (abs(z) + abs(alpha or 0) or 1)
        return shifted if zeta is None else max(shifted, z.real / (abs(z) or 1) + zeta)

    def badness(point: Sequence[float]) -> float:
        nonlocal last
        allowed = all(bound(point) >= 0 for bound in bounds)
        last = follower.roots(point, last) if allowed else None
        # Summing lets one root improve while another is still stuck.
        return inf if last is None else sum(max(outside(z) + _DEEP_ENOUGH, 0) for z in last)

    return badness


def _descended(
    badness: Callable[[Sequence[float]], float], start: list[float], steps: int
) -> list[float]:
    """Random steps in proportion to each value, kept when they help."""
    chance, best, least = Random(0), start, badness(start)
    for _ in range(steps):
        size = 10 ** chance.uniform(-1.5, 0.2)
        moves = (chance.gauss(0, size) * (chance.random() < 0.6) for _ in best)
        point = [x + move * (abs(x) + 0.01) for x, move in zip(best, moves, strict=True)]
        if (value := badness(point)) <= least:
            best, least = point, value
        if least == 0:
            break
    return best if least < inf else []
