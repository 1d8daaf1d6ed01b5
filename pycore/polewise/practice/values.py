"""Arithmetic on table entries, which may hold parameters and ε."""

from dataclasses import dataclass
from functools import lru_cache

from sympy import Expr, Integer, Rational, Symbol, count_ops, preorder_traversal

from polewise.algebra.enclosure import enclose
from polewise.algebra.lifting import lift, lift_to_ring
from polewise.algebra.positivity import possible_signs
from polewise.algebra.signs import sign_of
from polewise.errors import Undecided
from polewise.models import Assumptions, sorted_symbols

Row = tuple[Expr, ...]

# About 300 digits, of which half must cancel. Unequal entries do not come that close by chance.
_BITS = 1024
_TINY = 1e-150


@lru_cache(maxsize=4096)
def lowest(value: Expr) -> Expr:
    """The value as one fraction in lowest terms, which is 0 if the value is zero.

    A value with irrational constants in it is kept as it is where that is shorter.
    """
    if value.is_Rational:
        return value
    is_rational = _has_rational_numbers(value)
    if not is_rational and _vanishes(value):
        return Integer(0)
    lifted = lift([value])
    reduced = lifted.scalars.ratio(lifted.elements[0], lifted.denominator, factored=is_rational)
    if is_rational or reduced.is_Rational or reduced.free_symbols != value.free_symbols:
        return reduced
    return min(reduced, value, key=count_ops)


@lru_cache(maxsize=4096)
def are_equal(first: Expr, second: Expr) -> bool:
    difference = first - second
    if _has_rational_numbers(difference):
        return not lift([difference]).elements[0]
    return _vanishes(difference)


def _has_rational_numbers(value: Expr) -> bool:
    return all(part.is_Rational for part in preorder_traversal(value) if part.is_number)


def _vanishes(value: Expr) -> bool:
    """Whether the value is zero to 150 places, with its symbols at unremarkable places.

    Students write a constant in forms such as cos 40° and 2cos²20° − 1, whose equality is slow or
    impossible to prove. No verdict rests on this, only the mark for an entry.
    """
    places = {
        s: Rational(104729 + 7907 * n * n, 65537) for n, s in enumerate(sorted_symbols([value]))
    }
    try:
        return bool(abs(enclose(value.xreplace(places), _BITS)).b < _TINY)
    except Undecided:  # it has no real value there
        return not lift([value]).elements[0]


def is_zero_row(row: Row) -> bool:
    return all(entry == 0 for entry in row)


@dataclass(frozen=True)
class Symbols:
    """The names that an entry may use, and what is known about them."""

    parameters: tuple[Symbol, ...]
    epsilon: Symbol
    assumptions: Assumptions = ()

    def leading_term(self, value: Expr) -> Expr:
        """The term c·εⁿ that the value behaves like as ε → 0."""
        if not value.has(self.epsilon):
            return value
        scalars, (above,), below = lift_to_ring([value], [self.epsilon])
        if not above:
            return Integer(0)
        upper, lower = above.tail_degree(0), below.tail_degree(0)
        factor = scalars.ratio(above.coeff_wrt(0, upper), below.coeff_wrt(0, lower))
        return factor * self.epsilon ** (upper - lower)

    def sign(self, value: Expr) -> int | None:
        """The sign for small positive ε, or None where it depends on the parameters."""
        factor = self.leading_term(value).xreplace({self.epsilon: Integer(1)})
        if not factor.free_symbols:
            return sign_of(factor)
        signs = possible_signs(factor, self.assumptions)
        return next(iter(signs)) if len(signs) == 1 else None
