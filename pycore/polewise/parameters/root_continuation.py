"""Floating-point roots at one set of parameter values after another."""

import cmath
from collections.abc import Sequence

from polewise.models import Polynomial
from polewise.models.polynomial import real_and_imaginary
from polewise.numerics.compiling import compile_vector
from polewise.numerics.polynomial_roots import float_roots

_WORST_ERROR = 0.03  # relative; more than that would show as a kink in a drawn branch
_MOST_WASTED_WORK = 4000  # failures times the degree squared, which is what each costs

Roots = tuple[complex, ...]


class RootFollower:
    def __init__(self, polynomial: Polynomial) -> None:
        self.degree = polynomial.degree
        self._patience = _MOST_WASTED_WORK // self.degree**2
        self._coefficients = [
            compile_vector(real_and_imaginary(c), polynomial.parameters)
            for c in polynomial.coefficients
        ]

    @property
    def gave_up(self) -> bool:
        return self._patience < 0

    def roots(self, point: Sequence[float], near: Sequence[complex] | None = None) -> Roots | None:
        """In the order of ``near``. None where floating point cannot be trusted."""
        if self.gave_up:
            return None
        try:
            values = [complex(*coefficient(point)) for coefficient in self._coefficients]
            monic = [v / values[0] for v in values]
            size = max(abs(c) ** (1 / k) for k, c in enumerate(monic) if k)
        except (ArithmeticError, ValueError):
            return None
        if not all(map(cmath.isfinite, monic)):
            return None
        at_origin = next(i for i, c in enumerate(reversed(monic)) if c)
        count = self.degree - at_origin
        circle = [cmath.rect(size, 0.7 + cmath.tau * k / count) for k in range(count)]
        starts = [circle]
        if near:
            # Off the real axis and apart, since the iteration keeps any symmetry it starts with.
            moving = sorted(near, key=abs)[at_origin:]
            nudged = (z + (abs(z) or size) * cmath.rect(1e-3, k + 1) for k, z in enumerate(moving))
            starts.insert(0, list(nudged))
        for start in starts:
            found, error = float_roots(monic[: count + 1], start)
            if error < _WORST_ERROR:
                roots = (*found, *[0j] * at_origin)
                return _matched(roots, near) if near else roots
        self._patience -= 1
        return None


def _matched(roots: Roots, near: Sequence[complex]) -> Roots:
    """Pair off the closest first."""
    pairs = sorted((abs(z - w), i, j) for i, w in enumerate(near) for j, z in enumerate(roots))
    partner: dict[int, int] = {}
    taken = set()
    for _, i, j in pairs:
        if i not in partner and j not in taken:
            partner[i] = j
            taken.add(j)
    return tuple(roots[partner[i]] for i in range(len(near)))
