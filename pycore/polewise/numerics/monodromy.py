"""The matrix that takes x' = A(t)x through one period, in floats with a bound on the error.

A(t) is a sum of matrices times sines and cosines. On a disc of radius ρ in complex time it is at
most M in norm, so the motion is at most e^(Mρ), and Cauchy's estimate bounds the rest of its Taylor
series. Norms are the largest sum of sizes in a row.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul

from polewise.numerics.linear_algebra import Matrix, largest_row_sum, matrix_product

# With Mρ ≤ 1 and steps of ρ/4, the rest after these terms is below e·4⁻²⁴·4/3, or 1.3e-14.
_TERMS = 24
# That rest and the rounding of one step: under 24·8 operations on each of the terms, which add up
# to less than e in norm, and an error of 1e-13 in the phase of a wave. It is ten times their sum.
_STEP_ERROR = 2e-12
_MOST_WORK = 40_000  # steps times the cube of the size
_MOST_SQUARINGS = 30  # They reach the motion after a billion periods.


@dataclass(frozen=True)
class Harmonic:
    """``matrix`` times cos(frequency·t − phase)."""

    frequency: float
    phase: float
    matrix: Matrix


@dataclass(frozen=True)
class Ball:
    """The matrices that are within ``radius`` of ``centre``."""

    centre: Matrix
    radius: float

    def __matmul__(self, other: "Ball") -> "Ball":
        own, theirs = largest_row_sum(self.centre), largest_row_sum(other.centre)
        rounding = len(self.centre) * 4e-16 * own * theirs
        radius = own * other.radius + self.radius * (theirs + other.radius) + rounding
        return Ball(matrix_product(self.centre, other.centre), radius * (1 + 1e-12) + 1e-300)

    @property
    def trace(self) -> tuple[float, float]:
        """Bounds on its size."""
        size = abs(sum(row[n] for n, row in enumerate(self.centre)))
        doubt = len(self.centre) * (self.radius + 1e-15 * largest_row_sum(self.centre))
        return size - doubt, size + doubt

    def has_decaying_powers(self) -> bool | None:
        """True if a power is below 1 in norm, and False if the trace of one exceeds the size.

        Then every eigenvalue is inside the unit circle, or one is outside. None if neither shows.
        """
        power = self
        for _ in range(_MOST_SQUARINGS):
            if largest_row_sum(power.centre) + power.radius < 1 - 1e-12:
                return True
            if power.trace[0] > len(self.centre):
                return False
            if not power.radius < 1e100:
                break
            power = power @ power
        return None


def monodromy(harmonics: Sequence[Harmonic], start: float, period: float) -> Ball | None:
    """None if the system is too fast for its period to be followed."""
    size = len(harmonics[0].matrix)
    fastest = max(own.frequency for own in harmonics)
    reach = 1 / max(fastest, math.e * sum(largest_row_sum(own.matrix) for own in harmonics))
    count = math.ceil(4 * period / reach)
    if count * size**3 > _MOST_WORK or fastest * (abs(start) + period) > 500:
        return None
    step = period / count
    balls = [Ball(_step(harmonics, start + n * step, step), _STEP_ERROR) for n in range(count)]
    # Multiplied in pairs, the radius follows the true growth and not the product of the norms.
    while len(balls) > 1:
        pairs = [later @ earlier for earlier, later in zip(balls[::2], balls[1::2], strict=False)]
        balls = pairs + balls[2 * len(pairs) :]
    return balls[0] if balls[0].radius < 1e100 else None


def _step(harmonics: Sequence[Harmonic], time: float, step: float) -> Matrix:
    """The Taylor terms obey (k + 1)·X_{k+1} = step·Σ A_j·X_{k−j}, where A_j are those of A."""
    size = range(len(harmonics[0].matrix))
    # For each row of A, its Taylor terms side by side, and for each column of X, the latest first.
    rows: Matrix = [[] for _ in size]
    columns: Matrix = [[float(i == j) for i in size] for j in size]
    for k in range(_TERMS - 1):
        weights = [
            (own.frequency * step) ** k
            / math.factorial(k)
            * math.cos(own.frequency * time - own.phase + k * math.pi / 2)
            for own in harmonics
        ]
        for i in size:
            entries = ([own.matrix[i][j] for own in harmonics] for j in size)
            rows[i] += [sum(map(mul, weights, own)) for own in entries]
        columns = [
            [sum(map(mul, row, column)) * step / (k + 1) for row in rows] + column
            for column in columns
        ]
    return [[math.fsum(column[i :: len(size)]) for column in columns] for i in size]
