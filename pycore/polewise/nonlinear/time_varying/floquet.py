"""Periodic systems. The eigenvalues of the motion over one period decide (Floquet's theorem)."""

import math
from dataclasses import dataclass
from functools import reduce

from sympy import Expr, ImmutableMatrix, Integer, Rational, ilcm, pi

from polewise.algebra.enclosure import checked_float
from polewise.algebra.large_time import LargeTime
from polewise.algebra.waves import STEADY, Wave, waves_of
from polewise.criteria.working import Working
from polewise.errors import Undecided
from polewise.linear.state_space.resolvent import characteristic_polynomial
from polewise.linear.state_space.verdicts import matrix_verdict
from polewise.models import Verdict
from polewise.models.polynomial import tidy
from polewise.numerics.monodromy import Harmonic, monodromy

_LONGEST_CYCLE = 24  # samples; each is one more exact product of matrices


@dataclass(frozen=True)
class Floquet:
    """``matrix`` takes the state through one ``period``, to within ``error`` in each row.

    If it ``keeps_area`` in the plane, its two multipliers have the product 1.
    """

    period: Expr
    matrix: ImmutableMatrix
    verdict: Verdict
    error: float = 0.0
    keeps_area: bool = False

    @property
    def multipliers(self) -> tuple[complex, ...]:
        """None are given while the matrix holds parameters."""
        polynomial = characteristic_polynomial(self.matrix, True)
        return () if polynomial.parameters else Working(polynomial, True).points


def floquet(A: ImmutableMatrix, start: Expr, large: LargeTime) -> Floquet | None:
    """None unless the entries are sums of waves with constant amplitudes and a common period."""
    entries = [waves_of(entry, large.time, large.discrete) for entry in A]
    waves = {wave for own in entries for wave in own}
    rates = [wave.frequency for wave in waves if wave.frequency != 0]
    if not rates or any(size.has(large.time) for own in entries for size in own.values()):
        return None
    if large.discrete:
        return _of_cycle(A, start, [rate / (2 * pi) for rate in rates], large)
    ratios = [rate / rates[0] for rate in rates]
    if A.free_symbols != {large.time} or not all(ratio.is_Rational for ratio in ratios):
        return None
    period = 2 * pi / (rates[0] * reduce(lambda a, b: a.gcd(b), ratios))

    def part(wave: Wave) -> ImmutableMatrix:
        return ImmutableMatrix(A.rows, A.cols, [own.get(wave, 0) for own in entries])

    harmonics = [
        Harmonic(
            checked_float(wave.frequency),
            math.pi / 2 * wave.is_sine,
            [list(map(checked_float, row)) for row in part(wave).tolist()],
        )
        for wave in sorted(waves, key=str)
    ]
    ball = monodromy(harmonics, checked_float(start), checked_float(period))
    if ball is None:
        raise Undecided("the system is too fast for its period to be followed")
    verdicts: dict[bool | None, Verdict] = {True: "stable", False: "unstable", None: "undecided"}
    verdict = verdicts[ball.has_decaying_powers()]
    # By Liouville's formula the determinant is the exponential of the integral of the trace.
    keeps_area = A.rows == 2 and tidy(part(STEADY).trace()) == 0
    if keeps_area and ball.trace[1] < 2:
        verdict = "marginal"
    rounded = ImmutableMatrix([[Rational(f"{x:.15g}") for x in row] for row in ball.centre])
    return Floquet(period, rounded, verdict, ball.radius, keeps_area)


def _of_cycle(
    A: ImmutableMatrix, start: Expr, turns: list[Expr], large: LargeTime
) -> Floquet | None:
    if not all(turn.is_Rational for turn in turns):
        return None
    period = ilcm(1, *(turn.q for turn in turns))
    if period > _LONGEST_CYCLE:
        return None
    product = ImmutableMatrix.eye(A.rows)
    for step in range(period):
        product = (A.xreplace({large.time: start + step}) * product).applyfunc(tidy)
    verdict = matrix_verdict(product, True, large.assumptions)
    return Floquet(Integer(period), product, "undecided" if verdict == "conditional" else verdict)
