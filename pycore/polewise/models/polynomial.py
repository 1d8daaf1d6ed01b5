"""A polynomial in one variable."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

from sympy import Add, CRootOf, Dummy, Expr, I, Integer, Poly, Symbol, cancel, expand, rem

from polewise.models.symbols import S, Values, sorted_symbols

# An entry of a table has about the degree times the bits of a coefficient. A matrix of 16 states in
# doubles reaches this many, and its tables then take a second.
_MOST_BITS = 30_000
_NEVER_ENORMOUS = 10  # degree


def tidy(coefficient: Expr | int) -> Expr:
    """The normal form of a coefficient: expanded, or one cancelled fraction.

    >>> from sympy import sqrt
    >>> tidy((1 + sqrt(2)) * (1 - sqrt(2)))
    -1
    """
    if isinstance(coefficient, int):
        return Integer(coefficient)
    if coefficient.is_Atom:
        return coefficient
    return _normal_form(coefficient)


@lru_cache(maxsize=1024)
def _normal_form(coefficient: Expr) -> Expr:
    if coefficient.is_number and coefficient.has(CRootOf):
        coefficient = _reduced(coefficient)
    if coefficient.is_number or coefficient.is_polynomial():
        return expand(coefficient)
    return cancel(coefficient)


def _reduced(constant: Expr) -> Expr:
    """With powers of each indexed root lowered by its own equation, so that a zero shows."""
    for root in constant.atoms(CRootOf):
        x = Dummy("x")
        above, below = constant.xreplace({root: x}).as_numer_denom()
        if above.is_polynomial(x):
            constant = (rem(above, root.poly.as_expr(x), x) / below).xreplace({x: root})
    return constant


@dataclass(frozen=True)
class Polynomial:
    """Coefficients from the highest power down. The zero polynomial has none.

    A coefficient is an exact constant, possibly complex, or an expression in real parameters.
    Build one with `of`, which tidies the coefficients and drops leading zeros.
    """

    coefficients: tuple[Expr, ...]
    variable: Symbol = S

    @classmethod
    def of(cls, coefficients: Iterable[Expr | int], variable: Symbol = S) -> "Polynomial":
        tidied = [tidy(coefficient) for coefficient in coefficients]
        first = next((i for i, value in enumerate(tidied) if value != 0), len(tidied))
        return cls(tuple(tidied[first:]), variable)

    @classmethod
    def from_expr(cls, expression: Expr, variable: Symbol = S) -> "Polynomial":
        return cls.of(Poly(expression, variable).all_coeffs(), variable)

    @classmethod
    def with_roots(cls, roots: Iterable[Expr], variable: Symbol = S) -> "Polynomial":
        """The monic one."""
        factors = (cls.of([1, -root], variable) for root in roots)
        return reduce(cls.__mul__, factors, cls.of([1], variable))

    @property
    def degree(self) -> int:
        """The degree, or -1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @cached_property
    def parameters(self) -> tuple[Symbol, ...]:
        return sorted_symbols(self.coefficients)

    @property
    def is_complex(self) -> bool:
        return any(coefficient.has(I) for coefficient in self.coefficients)

    @cached_property
    def is_enormous(self) -> bool:
        """Whether exact tables of it would hold fractions of many thousands of digits."""
        sizes = (c.p.bit_length() + c.q.bit_length() for c in self.coefficients if c.is_Rational)
        return self.degree > _NEVER_ENORMOUS and self.degree * max(sizes, default=0) > _MOST_BITS

    def as_expr(self) -> Expr:
        return self.at(self.variable)

    def at(self, point: Expr | int) -> Expr:
        powers = enumerate(reversed(self.coefficients))
        return Add(*(coefficient * point**power for power, coefficient in powers))

    def substitute(self, values: Values) -> "Polynomial":
        if not any(symbol in values for symbol in self.parameters):
            return self
        return Polynomial.of((c.xreplace(values) for c in self.coefficients), self.variable)

    def scaled(self, factor: Expr | int) -> "Polynomial":
        return Polynomial.of((c * factor for c in self.coefficients), self.variable)

    def __neg__(self) -> "Polynomial":
        return self.scaled(-1)

    def __add__(self, other: "Polynomial") -> "Polynomial":
        length = max(len(self.coefficients), len(other.coefficients))
        left, right = (
            (0,) * (length - len(p.coefficients)) + p.coefficients for p in (self, other)
        )
        return Polynomial.of((a + b for a, b in zip(left, right, strict=True)), self.variable)

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return self + -other

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        terms: list[list[Expr]] = [[] for _ in range(self.degree + other.degree + 1)]
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                terms[i + j].append(a * b)
        return Polynomial.of((Add(*products) for products in terms), self.variable)


def real_and_imaginary(coefficient: Expr) -> tuple[Expr, Expr]:
    if not coefficient.has(I):
        return coefficient, Integer(0)
    real, imaginary = coefficient.as_real_imag()
    return real, imaginary
