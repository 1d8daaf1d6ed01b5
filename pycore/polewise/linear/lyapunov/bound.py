"""M and the rate in ‖x(t)‖ ≤ M·e^(−αt)·‖x₀‖, or in ‖x[k]‖ ≤ M·ρᵏ·‖x₀‖.

From λmin(P)‖x‖² ≤ V ≤ λmax(P)‖x‖² and a decrease of at least λmin(Q)‖x‖² come
M = √(λmax(P)/λmin(P)), α = λmin(Q)/(2λmax(P)) and ρ = √(1 − λmin(Q)/λmax(P)).
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from mpmath import mp
from sympy import Expr, ImmutableMatrix, expand, radsimp, sqrt, sqrtdenest

from polewise.algebra.enclosure import approximate
from polewise.algebra.real_roots import real_roots
from polewise.errors import Undecided
from polewise.linear.responses.sampling import Samples
from polewise.linear.state_space.resolvent import characteristic_polynomial

# Beyond a cubic, exact eigenvalues are too long to tell a reader anything.
_LARGEST_EXACT = 3
# So are the radicals of a 2 × 2 matrix whose entries have more than three digits.
_LARGEST_IN_RADICALS = 1000
# Bits. An ill-conditioned P needs more before its least eigenvalue shows.
_PRECISIONS = (80, 320, 1280)


@dataclass(frozen=True)
class DecayBound:
    """``rate`` is α or ρ. All are exact constants, or all are mpmath numbers if ``numerical``."""

    smallest_of_P: Any
    largest_of_P: Any
    smallest_of_Q: Any
    M: Any
    rate: Any
    numerical: bool

    @property
    def constants(self) -> tuple[float, float]:
        """M and the rate, as floats."""
        M, rate = (float(v if self.numerical else approximate(v)) for v in (self.M, self.rate))
        return M, rate

    def over(self, size: Samples, discrete: bool) -> Samples:
        """The bound on a motion whose norm is ``size``."""
        M, rate = self.constants
        decay = (rate**t if discrete else math.exp(-rate * t) for t in size.t)
        return Samples(size.t, tuple(M * size.y[0] * share for share in decay))


@dataclass(frozen=True)
class Spread:
    """``ratio`` is √(λmin(P)/λmax(P)) for a P with ``size`` rows, exactly or as a float."""

    size: int
    ratio: Expr | float

    @classmethod
    def of(cls, P: ImmutableMatrix) -> "Spread":
        """For a constant, symmetric and positive definite P."""
        bound = decay_bound(P, ImmutableMatrix.eye(P.rows), False)
        # Radicals of long numbers could not be read, and take long to simplify.
        if bound.numerical or P.rows > 2 or any(abs(e.p) + e.q > _LARGEST_IN_RADICALS for e in P):
            return cls(P.rows, 1 / bound.constants[0])
        square = expand(radsimp(bound.smallest_of_P / bound.largest_of_P))
        return cls(P.rows, expand(sqrtdenest(sqrt(square))))

    @property
    def other_ratio(self) -> Expr | float:
        """δ/ε in the 1-norm and in the ∞-norm."""
        root = math.sqrt if isinstance(self.ratio, float) else sqrt
        return self.ratio / root(self.size)


@lru_cache(maxsize=8)
def decay_bound(P: ImmutableMatrix, Q: ImmutableMatrix, discrete: bool) -> DecayBound:
    """For constant, symmetric and positive definite P and Q.

    >>> bound = decay_bound(ImmutableMatrix([[1, 0], [0, 4]]), ImmutableMatrix.eye(2), False)
    >>> bound.M, bound.rate
    (2, 1/8)
    """
    numerical = P.rows > _LARGEST_EXACT or not all(entry.is_Rational for entry in [*P, *Q])
    extremes, root = (_numerical_extremes, _real_root) if numerical else (_exact_extremes, sqrt)
    (low, high), (fall, _) = extremes(P), extremes(Q)
    rate = root(1 - fall / high) if discrete else fall / (2 * high)
    return DecayBound(low, high, fall, root(high / low), rate, numerical)


def _exact_extremes(M: ImmutableMatrix) -> tuple[Expr, Expr]:
    roots = real_roots(characteristic_polynomial(M, False))
    return roots[0].exact, roots[-1].exact


def _numerical_extremes(M: ImmutableMatrix) -> tuple[Any, Any]:
    for bits in _PRECISIONS:
        with mp.workprec(bits):
            entries = mp.matrix([[approximate(entry, bits) for entry in row] for row in M.tolist()])
            values = list(mp.eigsy(entries, eigvals_only=True))
            if min(values) > mp.ldexp(max(values), 48 - bits):
                return min(values), max(values)
    raise Undecided("the eigenvalues of P are too far apart to be computed")


def _real_root(square: Any) -> Any:
    """Rounding may leave a square that is zero just below it."""
    return mp.sqrt(max(square, 0))
