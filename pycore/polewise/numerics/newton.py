"""The zeros of a vector field in floating point, by Newton's method from many starting points."""

import math
import random

from polewise.numerics.compiling import Field, Vector
from polewise.numerics.linear_algebra import norm, slopes, solve_linear

# In more dimensions, this many seeds would cover too little to be worth trying.
MOST_SEARCHED_STATES = 8
_SEEDS = 90
# Newton's method that has not settled by then is wandering.
_STEPS = 40
# Most seeds are near the origin, where textbook equilibria are, and a few are far.
_REACHES = (1.0, 4.0, 12.0, 1.0, 4.0, 100.0)
# Relative. A double zero is found to only half a float's digits.
_SAME = 1e-6


def search_zeros(field: Field, dimension: int) -> list[list[float]]:
    """The zeros reached from a fixed set of starting points, the nearest to the origin first."""
    chance, found = random.Random(dimension), list[list[float]]()
    for count in range(_SEEDS):
        reach = _REACHES[count % len(_REACHES)]
        zero = _damped_newton(field, [chance.uniform(-reach, reach) for _ in range(dimension)])
        if zero is not None and not any(is_near(zero, other) for other in found):
            found.append(zero)
    return sorted(found, key=norm)


def is_near(first: Vector, second: Vector, tolerance: float = _SAME) -> bool:
    return math.dist(first, second) <= tolerance * (1 + norm(first))


def _damped_newton(field: Field, point: list[float]) -> list[float] | None:
    """A step is shortened until it lowers the norm of the field. None if no zero is reached."""
    value = field(point)
    for _ in range(_STEPS):
        step = solve_linear(slopes(field, point), value)
        if step is None or not math.isfinite(norm(step)):
            return None
        if norm(step) <= 1e-13 * (1 + norm(point)):
            return [a - b for a, b in zip(point, step, strict=True)]
        for share in (1.0, 0.5, 0.125, 0.01):
            trial = [a - share * b for a, b in zip(point, step, strict=True)]
            if norm(lower := field(trial)) < norm(value):
                point, value = trial, lower
                break
        else:
            return point if norm(step) <= 1e-9 * (1 + norm(point)) else None
    return None
