"""Exact root counts. No ε is involved, so a zero pivot cannot mislead them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from sympy import Integer, Symbol, nan, zoo

from polewise.algebra.lifting import lift
from polewise.algebra.real_roots import RealRoot
from polewise.algebra.scalars import Element, Integers
from polewise.algebra.sturm import (
    Dense,
    cauchy_index,
    derivative,
    sign_changes,
    stripped,
    sturm_chain,
)
from polewise.criteria.enclosed_routh import first_column
from polewise.criteria.routh import plain_table
from polewise.criteria.routh_rows import RingRow, ZeroPivot, routh_rows
from polewise.criteria.transforms import bilinear, bilinear_elements
from polewise.errors import Undecided
from polewise.models import Polynomial, RootCounts
from polewise.models.polynomial import real_and_imaginary

# Above this degree exact entries grow so long that intervals are tried first.
_LARGEST_EXACT_FIRST = 60


@lru_cache(maxsize=64)
def count_roots(polynomial: Polynomial, discrete: bool = False) -> RootCounts:
    """The roots inside, on and outside the left half-plane, or the unit disc.

    The coefficients are constants, real or complex.

    >>> count_roots(Polynomial.of([1, 1, 3, 3, 3, 2, 1]))
    RootCounts(inside=2, boundary=2, outside=2, repeated_on_boundary=False)
    """
    if discrete:
        return _with_lost_roots(count_roots(bilinear(polynomial)), polynomial.degree)
    if not polynomial.is_complex:
        is_large = polynomial.degree > _LARGEST_EXACT_FIRST or polynomial.is_enormous
        if is_large and (column := first_column(polynomial)):
            outside = sign_changes(1 if entry > 0 else -1 for entry in column)
            return RootCounts(polynomial.degree - outside, 0, outside)
        with suppress(Undecided):
            if table := plain_table(polynomial):
                return _from_rows(table.rows[0].scalars, [row.ring_row for row in table.rows])
    lifted = lift([part for c in polynomial.coefficients for part in real_and_imaginary(c)])
    return _from_cauchy_index(lifted.scalars, lifted.elements[::2], lifted.elements[1::2])


@lru_cache(maxsize=128)
def count_roots_at(
    polynomial: Polynomial, symbol: Symbol, point: RealRoot, discrete: bool = False
) -> RootCounts | None:
    """The counts where the only parameter is ``point``; None where p is zero or undefined."""
    if point.exact.is_Rational or not polynomial.as_expr().is_rational_function(symbol):
        values = [
            coefficient.xreplace({symbol: point.exact}) for coefficient in polynomial.coefficients
        ]
        if any(value.has(zoo, nan) for value in values):
            return None
        there = Polynomial.of(values, polynomial.variable)
        return count_roots(there, discrete) if there.degree >= 0 else None
    if not polynomial.is_complex and (counts := _from_table(polynomial, symbol, point, discrete)):
        return counts
    return _afresh(polynomial, symbol, point, discrete)


def _from_table(
    polynomial: Polynomial, symbol: Symbol, point: RealRoot, discrete: bool
) -> RootCounts | None:
    """The symbolic table holds down to its first vanishing pivot; only the rest is redone."""
    image = bilinear(polynomial) if discrete else polynomial
    table = plain_table(image)
    if table is None or not table.is_regular or image.degree < polynomial.degree:
        return None
    rows, to_expr = [row.ring_row for row in table.rows], table.rows[0].scalars.to_expr
    heads = [to_expr(element) for row in rows for element in (row.elements[0], row.denominator)]
    lifted = point.lift([polynomial.coefficients[0].as_numer_denom()[0], *heads], symbol)
    signs = map(lifted.scalars.sign, lifted.elements)
    if not next(signs):
        return None
    column: list[int] = []
    scales: list[int] = []
    for above, below in zip(signs, signs, strict=True):
        scales.append(below)
        if not above * below:
            break
        column.append(above * below)
    if not column:
        return None
    rest = RootCounts(0, 0, 0)
    if (stop := len(column)) < len(rows):
        terms = [Integer(0)] * (rows[stop - 1].power + 1)
        for offset, index in enumerate((stop - 1, stop)):
            terms[offset::2] = [scales[index] * to_expr(e) for e in rows[index].elements]
        rest = _afresh(Polynomial(tuple(terms)), symbol, point, False) or rest
    outside = sign_changes(column) + rest.outside
    return replace(rest, inside=image.degree - outside - rest.boundary, outside=outside)


def _afresh(
    polynomial: Polynomial, symbol: Symbol, point: RealRoot, discrete: bool
) -> RootCounts | None:
    parts = [part for c in polynomial.coefficients for part in real_and_imaginary(c)]
    lifted = point.lift(parts, symbol)
    scalars = lifted.scalars
    halves = [stripped(scalars, lifted.elements[start::2]) for start in (0, 1)]
    length = max(map(len, halves))
    if length == 0 or scalars.is_zero(lifted.denominator):
        return None
    real, imaginary = ([*[scalars.zero] * (length - len(half)), *half] for half in halves)
    if discrete:
        real, imaginary = bilinear_elements(real), bilinear_elements(imaginary)
    try:
        if halves[1]:
            raise ZeroPivot
        counts = _from_rows(scalars, routh_rows(scalars, stripped(scalars, real), scalars.one))
    except ZeroPivot:
        counts = _from_cauchy_index(scalars, real, imaginary)
    return _with_lost_roots(counts, length - 1)


def _with_lost_roots(counts: RootCounts, degree: int) -> RootCounts:
    """Add the roots at z = −1, which the bilinear map sends to infinity."""
    lost = degree - counts.inside - counts.boundary - counts.outside
    repeated = counts.repeated_on_boundary or lost > 1
    return replace(counts, boundary=counts.boundary + lost, repeated_on_boundary=repeated)


def _from_rows(scalars: Integers, rows: Sequence[RingRow]) -> RootCounts:
    """Without a zero pivot, each stretch of the table between zero rows is a Sturm chain."""
    signs = [scalars.sign(row.elements[0]) * scalars.sign(row.denominator) for row in rows]
    starts = [index - 1 for index, row in enumerate(rows) if row.kind == "derivative"]
    on_axis = [rows[start].power - 2 * sign_changes(signs[start:]) for start in starts] + [0, 0]
    outside = sign_changes(signs)
    return RootCounts(rows[0].power - on_axis[0] - outside, on_axis[0], outside, on_axis[1] > 0)


def _from_cauchy_index(scalars: Integers, real: Dense, imaginary: Dense) -> RootCounts:
    """Write p(jω) = U(ω) + jV(ω). The real roots of gcd(U, V) are the roots on the axis, and the
    index of V/U is the number of half turns that the argument makes for the others.
    """
    u: list[Element] = []
    v: list[Element] = []
    for power, (a, b) in enumerate(zip(reversed(real), reversed(imaginary), strict=True)):
        turned = ((a, b), (-b, a), (-a, -b), (b, -a))[power % 4]
        u.insert(0, turned[0])
        v.insert(0, turned[1])
    first, second = stripped(scalars, u), stripped(scalars, v)
    if len(first) < len(second):
        first, second = second, [-c for c in first]
    degree = len(first) - 1
    chain = sturm_chain(scalars, first, second)
    surplus = -cauchy_index(scalars, chain)
    layers = []
    while len(chain[-1]) > 1:
        chain = sturm_chain(scalars, chain[-1], derivative(chain[-1]))
        layers.append(cauchy_index(scalars, chain))
    boundary = sum(layers)
    inside = (degree - boundary + surplus) // 2
    return RootCounts(inside, boundary, degree - boundary - inside, any(layers[1:]))
