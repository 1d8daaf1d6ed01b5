"""Roots and step responses in plain floats, for the frames of a slider that is being held.

Nothing here is certified. The exact results replace these as soon as the slider rests.
"""

import cmath
import math
from collections.abc import Callable
from functools import lru_cache

from polewise.linear.responses.sampling import Samples
from polewise.models import Polynomial, Region, TransferFunction, Values
from polewise.numerics.compiling import compile_vector
from polewise.parameters.root_continuation import RootFollower

# A root this close to the edge of the region, relative to its size, counts as on it.
_ON_THE_EDGE = 1e-7
# Roots that coincide are moved this far apart, which changes the curve by less than a pixel.
_APART = 1e-4
# A dozen points a cycle, within what looks smooth and what can be drawn in one frame.
_FEWEST_POINTS, _MOST_POINTS, _POINTS_PER_RADIAN = 120, 600, 2
_LARGEST = 1e6  # times the final value; the axes stay put, so nothing larger can be seen


def root_sketch(
    polynomial: Polynomial, system: TransferFunction | None, region: Region, values: Values
) -> tuple[list[complex], list[complex], list[complex]] | None:
    """The roots inside the region, the others, and the zeros. None if floats cannot be trusted."""
    roots = _roots(polynomial, values)
    zeros = _roots(system.numerator, values) if system else []
    if roots is None or zeros is None:
        return None
    inside = [root for root in roots if _depth(root, region) > _ON_THE_EDGE * abs(root)]
    return inside, [root for root in roots if root not in inside], zeros


def step_sketch(
    system: TransferFunction, discrete: bool, values: Values, end: float
) -> tuple[Samples, float | None] | None:
    """With the final value, if there is one. None if floats cannot be trusted."""
    above, below = (_coefficients(p)(values) for p in (system.numerator, system.denominator))
    poles = _roots(system.denominator, values)
    if poles is None or not system.is_proper or not any(above) or not 0 < end < math.inf:
        return None
    if discrete and end > _MOST_POINTS:
        return None
    rest = float(discrete)
    settles = all(_depth(pole, Region(discrete)) > _ON_THE_EDGE * abs(pole) for pole in poles)
    try:
        final = (_value(above, rest) / _value(below, rest)).real if settles else None
        samples = _recursion(above, below, end) if discrete else _modes(above, below, poles, end)
    except ArithmeticError:
        return None
    limit = _LARGEST * max(1.0, abs(final or 0))
    count = next((n for n, y in enumerate(samples.y) if not abs(y) < limit), len(samples.y))
    return (Samples(samples.t[:count], samples.y[:count]), final) if count > 1 else None


def _modes(above: list[float], below: list[float], poles: list[complex], end: float) -> Samples:
    """The sum of the residues of G(s)·e^(st)/s."""
    points = [0j]
    for pole in poles:
        while any(abs(pole - other) * end < _APART for other in points):
            pole += _APART / end
        points.append(pole)
    turning = max(abs(point.imag) for point in points) * end
    count = min(max(_FEWEST_POINTS, int(_POINTS_PER_RADIAN * turning)), _MOST_POINTS)
    totals = [0.0] * (count + 1)
    for point in points:
        gaps = math.prod(point - other for other in points if other is not point)
        term = _value(above, point) / (below[0] * gaps)
        factor = cmath.exp(point * end / count)
        for n in range(count + 1):
            totals[n] += term.real
            term *= factor
    return Samples(tuple(n * end / count for n in range(count + 1)), tuple(totals))


def _recursion(above: list[float], below: list[float], end: float) -> Samples:
    """The difference equation, from rest."""
    weights, outputs = [0.0] * (len(below) - len(above)) + above, list[float]()
    for k in range(int(end) + 1):
        past = sum(a * y for a, y in zip(below[1:], reversed(outputs), strict=False))
        outputs.append((sum(weights[: k + 1]) - past) / below[0])
    return Samples(tuple(map(float, range(len(outputs)))), tuple(outputs))


def _value(coefficients: list[float], point: complex) -> complex:
    total = 0j
    for coefficient in coefficients:
        total = total * point + coefficient
    return total


def _depth(root: complex, region: Region) -> float:
    """Positive inside the region."""
    if region.discrete:
        return float(region.radius or 1) - abs(root)
    depth = -root.real - float(region.alpha or 0)
    if region.sector is None:
        return depth
    across = -root.real - float(region.sector.zeta) * abs(root)
    return across if region.alpha is None else min(depth, across)


def _roots(polynomial: Polynomial, values: Values) -> list[complex] | None:
    if polynomial.degree < 1:
        return []
    found = _follower(polynomial).roots([float(values[s]) for s in polynomial.parameters])
    return None if found is None else list(found)


@lru_cache(maxsize=4)
def _follower(polynomial: Polynomial) -> RootFollower:
    return RootFollower(polynomial)


@lru_cache(maxsize=4)
def _coefficients(polynomial: Polynomial) -> Callable[[Values], list[float]]:
    compiled = compile_vector(polynomial.coefficients, polynomial.parameters)
    return lambda values: compiled([float(values[s]) for s in polynomial.parameters])
