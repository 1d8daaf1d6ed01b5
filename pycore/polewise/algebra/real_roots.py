"""Real roots as exact numbers that can be ordered, refined and put into polynomials."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, cmp_to_key, lru_cache
from typing import Any

from sympy import CRootOf, Expr, Float, Integer, Pow, PurePoly, Rational, Symbol, Tuple, sqrt

from polewise.algebra.complex_roots import root_discs
from polewise.algebra.enclosure import approximate, as_fraction, enclose_bracket, midpoint
from polewise.algebra.isolation import Bracket, isolate_integer, scaled_value, simplest_between
from polewise.algebra.lifting import Lifted, lift, lift_to_ring
from polewise.algebra.polynomials import factors
from polewise.algebra.scalars import Binding, Extension
from polewise.errors import Undecided
from polewise.models import Polynomial
from polewise.models.polynomial import tidy

_X = Symbol("x")
# SymPy looks for square factors under a root, and a longer radical would not be read.
_LARGEST_RADICAND = 10**24
_CLOSEST_ROOTS = 4096  # bits


class IndexedRoot(Expr):  # type: ignore[misc]
    """Real root number ``index`` from the left, from 0, where CRootOf cannot be used.

    Its arguments are the coefficients, which need not be rational, and the index.
    """

    is_number = is_commutative = is_real = True

    @property
    def expr(self) -> Expr:
        return Polynomial(tuple(self.args[0]), _X).as_expr()

    @property
    def index(self) -> int:
        return int(self.args[1])

    @property
    def bracket(self) -> Bracket:
        return _isolate(Polynomial(tuple(self.args[0]), _X))[self.index]

    def _eval_evalf(self, bits: int) -> Expr:
        return Float(midpoint(enclose_bracket(self.bracket, bits + 8)), precision=bits)

    def _sympystr(self, printer: Any) -> str:
        return f"rootof({printer._print(self.expr)}, {self.index + 1})"


@dataclass(frozen=True)
class RealRoot:
    """Real root number ``index`` from the left, from 0, of a monic irreducible polynomial."""

    factor: Polynomial
    index: int
    multiplicity: int = field(default=1, compare=False)

    @classmethod
    def of(cls, constant: Expr) -> "RealRoot":
        """A real constant as a root."""
        return cls(Polynomial.of([1, -constant], _X), 0)

    @cached_property
    def bracket(self) -> Bracket:
        return _isolate(self.factor)[self.index]

    @cached_property
    def value(self) -> float:
        is_linear = self.factor.degree == 1
        return float(approximate(-self.factor.coefficients[1]) if is_linear else self.digits(18))

    @cached_property
    def exact(self) -> Expr:
        """In radicals where they are short, else as the root of its polynomial."""
        coefficients = self.factor.coefficients
        if len(coefficients) == 2:
            return _over_one_denominator(-coefficients[1])
        if len(coefficients) == 3:
            centre = -coefficients[1] / 2
            square = tidy(centre**2 - coefficients[2])
            if not square.is_Rational or square.p * square.q < _LARGEST_RADICAND:
                return _over_one_denominator(centre) + (2 * self.index - 1) * sqrt(
                    _over_one_denominator(square)
                )
        if all(coefficient.is_Rational for coefficient in coefficients):
            # The public constructor would factor and rescale the polynomial again.
            return CRootOf._new(PurePoly(lift(coefficients).elements, _X), self.index)
        return IndexedRoot(Tuple(*coefficients), Integer(self.index))

    @property
    def whole_coefficients(self) -> Sequence[Expr]:
        """Those of ``factor``, scaled to integers if they are rational."""
        own = self.factor.coefficients
        return lift(own).elements if all(c.is_Rational for c in own) else own

    def digits(self, count: int) -> Any:
        """The root as an mpmath number with ``count`` correct digits."""
        return midpoint(enclose_bracket(self.bracket, 4 * count))

    def lift(self, expressions: Sequence[Expr], symbol: Symbol) -> Lifted:
        """The expressions in a ring whose signs are those at symbol = this root."""
        free, elements, denominator = lift_to_ring([*expressions, self.factor.at(symbol)], [symbol])
        relation = free.divide(elements[-1], free.content([elements[-1], denominator]))
        content = free.content(relation.coeff_wrt(0, n) for n in range(self.factor.degree + 1))
        binding = Binding(0, free.divide(relation, content), self.bracket)
        bound = Extension(free.ring, free.generators, free.primitive, binding)
        return Lifted(bound, elements[:-1], denominator)

    def sign_of(self, polynomial: Polynomial) -> int:
        """The exact sign of the polynomial at this root."""
        lifted = self.lift([polynomial.at(_X)], _X)
        return lifted.scalars.sign(lifted.elements[0]) * lifted.scalars.sign(lifted.denominator)


def _over_one_denominator(constant: Expr) -> Expr:
    """Coefficients are kept expanded, which scatters a fraction over its terms."""
    if not any(power.exp.is_negative for power in constant.atoms(Pow)):
        return constant
    lifted = lift([constant])
    return lifted.scalars.ratio(lifted.elements[0], lifted.denominator)


def real_roots(polynomial: Polynomial) -> tuple[RealRoot, ...]:
    """The distinct real roots, ascending, of a polynomial with real constant coefficients.

    >>> [root.exact for root in real_roots(Polynomial.of([1, -1, -2, 2]))]
    [-sqrt(2), 1, sqrt(2)]
    """
    found = factors(Polynomial(polynomial.coefficients, _X))
    return ascending(
        RealRoot(factor, index, multiplicity)
        for factor, multiplicity in found
        for index in range(len(_isolate(factor)))
    )


def ascending(roots: Iterable[RealRoot]) -> tuple[RealRoot, ...]:
    """The roots in order, each value once."""
    ordered: list[RealRoot] = []
    for root in sorted(dict.fromkeys(roots), key=cmp_to_key(compare)):
        if not ordered or compare(ordered[-1], root):
            ordered.append(root)
    return tuple(ordered)


def compare(first: RealRoot, second: RealRoot) -> int:
    """The sign of first − second. Unless it is zero, their brackets are left disjoint."""
    if first == second:
        return 0
    bits = 1
    while bits <= _CLOSEST_ROOTS:
        if first.bracket.high < second.bracket.low:
            return -1
        if second.bracket.high < first.bracket.low:
            return 1
        if bits == 256 and _coincide(first, second):
            return 0
        first.bracket.narrow_to(bits)
        second.bracket.narrow_to(bits)
        bits *= 4
    raise Undecided("two critical values could not be told apart")


def _coincide(first: RealRoot, second: RealRoot) -> bool:
    """Equal values can come from different factors, when those are over different fields."""
    if first.sign_of(second.factor) != 0:
        return False
    others = [b for b in _isolate(second.factor) if b is not _isolate(second.factor)[second.index]]
    for other in others:
        other.narrow_to(256)
    return all(o.high < first.bracket.low or first.bracket.high < o.low for o in others)


def between(low: RealRoot | None, high: RealRoot | None) -> Expr:
    """A simple rational strictly between two roots; None is an infinite end."""
    if low and high:
        compare(low, high)
        return Rational(simplest_between(low.bracket.high, high.bracket.low))
    if low:
        return Integer(low.bracket.high // 1 + 1)
    return Integer(-(-high.bracket.low // 1) - 1) if high else Integer(0)


@lru_cache(maxsize=256)
def _isolate(factor: Polynomial) -> tuple[Bracket, ...]:
    lifted = lift(factor.coefficients)
    scalars, elements = lifted.scalars, lifted.elements
    if not isinstance(scalars, Extension):
        return isolate_integer(elements)

    def value(point: Fraction) -> Fraction:
        element = scaled_value(elements, point)
        sign = scalars.sign(element)
        bits = 128 * (1 + point.denominator.bit_length() // 32)
        size = abs(as_fraction(midpoint(scalars.enclose(element, bits)))) if sign else Fraction(0)
        return Fraction(sign * (size or 1), point.denominator**factor.degree)

    # An irreducible factor has no repeated root, and a root at zero only if it is linear.
    if scalars.is_zero(elements[-1]):
        if factor.degree > 1:
            raise Undecided("constants in the problem are related in a way that is not known")
        return (Bracket(Fraction(0), Fraction(0), value),)
    # The mirror image of a disc that meets the real line meets no other disc, so its root is real.
    real = [disc for disc in next(root_discs(factor, 32)) if abs(disc.centre.imag) <= disc.radius]
    spans = sorted((as_fraction(disc.centre.real), as_fraction(disc.radius)) for disc in real)
    return tuple(Bracket(centre - 2 * r, centre + 2 * r, value) for centre, r in spans)
