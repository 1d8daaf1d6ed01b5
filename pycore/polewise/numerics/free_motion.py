"""The motion of x' = Ax, or of x[k+1] = Ax[k], by repeated products of floats."""

import cmath
import math
from collections.abc import Sequence
from operator import mul

from polewise.numerics.linear_algebra import Matrix, largest_row_sum, matrix_product

# About one for every other pixel of a plot.
_POINTS = 400
_TIME_CONSTANTS = 6  # of the slowest mode, after which it is down to a quarter of a percent
_LARGEST_TURN = 0.7  # radians between two points, so that an oscillation is not aliased
# With a norm of at most 1/8, this many Taylor terms give e^A to the digits of a float.
_TERMS = 10


def simulated(
    A: Matrix, start: Sequence[float], eigenvalues: Sequence[complex], discrete: bool
) -> tuple[list[float], Matrix]:
    """Times that suit the eigenvalues, and the state at each. It ends before floats overflow."""
    rates = [cmath.log(value) for value in eigenvalues if value] if discrete else eigenvalues
    growth = max((rate.real for rate in rates), default=-1.0)
    lasting = [abs(rate.imag) for rate in rates if rate.real >= 10 * min(growth, 0)]
    span = _TIME_CONSTANTS / abs(growth) if growth else math.inf
    span = min(span, _POINTS * _LARGEST_TURN / (max(lasting, default=0) or 1e-300))
    if not span < 1e250:
        span = 10 / (largest_row_sum(A) or 1)
    if discrete:
        squarings = max(0, math.ceil(math.log2(span / _POINTS)))
        step, stride = A, float(2**squarings)
        count = max(math.ceil(span / stride), min(len(A), _POINTS))
    else:
        stride, count = span / _POINTS, _POINTS
        squarings = max(0, math.ceil(math.log2(8 * stride * largest_row_sum(A) or 1)))
        step = _small_exponential([[a * stride / 2**squarings for a in row] for row in A])
    for _ in range(squarings):
        step = matrix_product(step, step)
    states = [list(start)]
    for _ in range(count):
        following = [sum(map(mul, row, states[-1])) for row in step]
        if not all(abs(entry) < 1e150 for entry in following):
            break
        states.append(following)
    return [n * stride for n in range(len(states))], states


def _small_exponential(A: Matrix) -> Matrix:
    """By Horner's scheme."""
    total = [[float(i == j) for j in range(len(A))] for i in range(len(A))]
    for term in range(_TERMS, 0, -1):
        rows = enumerate(matrix_product(A, total))
        total = [[entry / term + (i == j) for j, entry in enumerate(row)] for i, row in rows]
    return total
