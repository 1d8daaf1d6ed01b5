"""The roots themselves: accurate values, with multiplicities and sides that are exact."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from mpmath import mp
from sympy import CRootOf, Expr, I, Integer, Pow, sqrt

from polewise.algebra.complex_roots import Disc, root_discs
from polewise.algebra.polynomials import factors, origin_multiplicity, square_free
from polewise.algebra.signs import sign_of
from polewise.criteria.counting import count_roots
from polewise.errors import Undecided
from polewise.models import Polynomial
from polewise.models.polynomial import tidy

Side = Literal["inside", "boundary", "outside"]

# Factors and radicals only make a root's name nicer, so they are sought only where that is cheap.
_LARGEST_FACTORED = 24
_LARGEST_RADICAND = 10**12
# Each costs more than all before it, and only the picture depends on them: the counts are exact.
_MOST_REFINEMENTS = 6


@dataclass(frozen=True)
class Root:
    """A distinct root, within ``radius`` of ``value`` (an mpmath complex number).

    It is root number ``rank`` of ``factor`` when those are ordered by imaginary, then real part.
    """

    value: Any
    multiplicity: int
    side: Side
    radius: Any
    factor: Polynomial
    rank: int = 0

    @property
    def exact(self) -> Expr | None:
        """In radicals, where its factor is of degree one or two and the result is short."""
        coefficients = self.factor.coefficients
        if len(coefficients) == 2:
            return -coefficients[1]
        if len(coefficients) > 3 or self.factor.is_complex:
            return None
        centre = -coefficients[1] / 2
        square = tidy(centre**2 - coefficients[2])
        if square.is_Rational and abs(square.p * square.q) > _LARGEST_RADICAND:
            return None
        offset = sqrt(square) if sign_of(square) > 0 else I * sqrt(-square)
        return centre + (2 * self.rank - 1) * offset

    def mode(self, discrete: bool) -> "ModeShape":
        """A discrete root z has the numbers of ln z, with time in samples."""
        pole = self.value
        if discrete and pole == 0:
            return ModeShape(None, None, 0)
        if discrete:
            pole = mp.mpc(0 if self.side == "boundary" else mp.ln(abs(pole)), mp.arg(pole))
        size, decays = abs(pole), self.side == "inside" and pole.real < 0
        return ModeShape(
            -pole.real / size if size else None, size, -1 / pole.real if decays else None
        )


class ModeShape(NamedTuple):
    """ζ, ωₙ and τ of one root, as mpmath numbers. Each is None where it is not defined."""

    damping_ratio: Any
    natural_frequency: Any
    time_constant: Any


@lru_cache(maxsize=32)
def locate_roots(
    polynomial: Polynomial, discrete: bool = False, digits: int = 30
) -> tuple[Root, ...]:
    """The distinct roots, least stable first, for constant coefficients.

    A root that is real, or on the imaginary axis, has a part that is exactly zero.

    >>> [(complex(r.value), r.multiplicity) for r in locate_roots(Polynomial.of([1, 2, 1, 0]))]
    [(0j, 1), ((-1+0j), 2)]
    """
    variable, at_origin = polynomial.variable, origin_multiplicity(polynomial)
    rest = Polynomial(polynomial.coefficients[: polynomial.degree + 1 - at_origin], variable)
    split = factors if _is_easy_to_factor(rest) else square_free
    roots = [
        replace(root, multiplicity=multiplicity)
        for factor, multiplicity in split(rest)
        for root in _simple_roots(factor, discrete, digits)
    ]
    if at_origin:
        side: Side = "inside" if discrete else "boundary"
        origin = Polynomial((Integer(1), Integer(0)), variable)
        roots.append(Root(mp.mpc(0), at_origin, side, mp.zero, origin))
    return tuple(sorted(roots, key=lambda r: (-_distance(r.value, discrete), -r.value.imag)))


def _is_easy_to_factor(polynomial: Polynomial) -> bool:
    if all(coefficient.is_Rational for coefficient in polynomial.coefficients):
        short = all(c.q < _LARGEST_RADICAND**2 for c in polynomial.coefficients)
        return short and polynomial.degree <= _LARGEST_FACTORED
    whole = polynomial.as_expr()
    radicals = {power for power in whole.atoms(Pow) if not power.exp.is_Integer}
    return polynomial.degree <= 4 and len(radicals) <= 2 and not whole.has(CRootOf)


def _distance(value: Any, discrete: bool) -> Any:
    """How far outside the boundary of stability a point lies."""
    return abs(value) - 1 if discrete else value.real


def _simple_roots(factor: Polynomial, discrete: bool, digits: int) -> list[Root]:
    counts = count_roots(factor, discrete)
    bits = digits * 10 // 3 + 8
    for attempt, discs in enumerate(root_discs(factor, bits)):
        with mp.workprec(
            max(disc.centre.real.bc + disc.centre.imag.bc for disc in discs) + 2 * bits
        ):
            sides = [_side(disc, discrete) for disc in discs]
            if (sides.count("inside"), sides.count("outside")) == (counts.inside, counts.outside):
                return _snapped(factor, discs, sides, discrete)
        if attempt == _MOST_REFINEMENTS:
            break
    raise Undecided("a root is too close to the boundary to be drawn on the right side")


def _side(disc: Disc, discrete: bool) -> Side:
    """The side, if the distance from the boundary is known to many digits."""
    distance = _distance(disc.centre, discrete)
    if abs(distance) <= disc.radius * 2**50:
        return "boundary"
    return "outside" if distance > 0 else "inside"


def _snapped(
    factor: Polynomial, discs: list[Disc], sides: list[Side], discrete: bool
) -> list[Root]:
    roots = []
    for disc, side in zip(discs, sides, strict=True):
        value = disc.centre
        # The mirror image of such a disc meets no other, so its root is its own conjugate.
        if abs(value.imag) <= disc.radius:
            value = mp.mpc(value.real)
        if side == "boundary":
            value = value / abs(value) if discrete else mp.mpc(0, value.imag)
        root = Root(value, 1, side, 3 * disc.radius, factor)
        if factor.is_complex or value.imag == 0:
            roots.append(root)
        elif value.imag > 0:
            roots += [root, replace(root, value=value.conjugate())]
    roots.sort(key=lambda root: (root.value.imag, root.value.real))
    return [replace(root, rank=rank) for rank, root in enumerate(roots)]
