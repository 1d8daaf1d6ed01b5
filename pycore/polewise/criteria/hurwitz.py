"""The Hurwitz matrix and its leading minors."""

from functools import lru_cache

from sympy import ZZ, Expr, ImmutableMatrix
from sympy.polys.matrices import DomainMatrix

from polewise.algebra.lifting import lift
from polewise.algebra.scalars import Element, Extension, Integers
from polewise.algebra.sturm import Dense
from polewise.criteria.routh_rows import ZeroPivot, routh_rows
from polewise.errors import Undecided
from polewise.models import Polynomial

# The degree times the total size of the coefficients. Heavier minors are slow and fill pages.
_HEAVIEST_SYMBOLIC_DETERMINANT = 150
_HEAVIEST_DETERMINANT = 1700


def _arranged(coefficients: Dense, zero: Element) -> list[list[Element]]:
    degree = len(coefficients) - 1
    indices = ([2 * j - i + 1 for j in range(degree)] for i in range(degree))
    return [[coefficients[k] if 0 <= k <= degree else zero for k in row] for row in indices]


def hurwitz_matrix(polynomial: Polynomial) -> ImmutableMatrix:
    return ImmutableMatrix(_arranged(polynomial.coefficients, 0))


def minor_elements(scalars: Integers, coefficients: Dense) -> list[Element]:
    """Δ₁ to Δₙ. A regular fraction-free Routh table has them as its first column."""
    try:
        rows = routh_rows(scalars, coefficients, scalars.one)
        if all(row.kind != "derivative" for row in rows[:-1]):
            minors = [row.elements[0] for row in rows[1:-1]]
            return [*minors, coefficients[-1] * (minors[-1] if minors else scalars.one)]
    except ZeroPivot:
        pass
    symbolic = isinstance(scalars, Extension)
    size = len(coefficients) - 1
    weight = size * sum(map(scalars.size, coefficients))
    if weight > (_HEAVIEST_SYMBOLIC_DETERMINANT if symbolic else _HEAVIEST_DETERMINANT):
        raise Undecided("the Hurwitz minors are too large to write out")
    domain = scalars.ring.to_domain() if isinstance(scalars, Extension) else ZZ
    matrix = DomainMatrix(_arranged(coefficients, scalars.zero), (size, size), domain)
    return [matrix[:order, :order].det() for order in range(1, size + 1)]


@lru_cache(maxsize=8)
def hurwitz_minors(polynomial: Polynomial) -> tuple[Expr, ...]:
    """With a positive leading coefficient, all are positive if and only if p is Hurwitz.

    >>> hurwitz_minors(Polynomial.of([1, 8, 19, 12]))
    (8, 140, 1680)
    """
    lifted = lift(polynomial.coefficients)
    minors = enumerate(minor_elements(lifted.scalars, lifted.elements), 1)
    return tuple(lifted.scalars.ratio(m, lifted.denominator**k, factored=True) for k, m in minors)
