"""What is known about the symbols that are not variables."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from sympy import Expr, Symbol, nan, oo, zoo

from polewise.algebra.positivity import possible_signs
from polewise.algebra.signs import sign_of
from polewise.algebra.witnesses import sample_points
from polewise.errors import Undecided
from polewise.models import Assumptions, Relation, Values
from polewise.nonlinear.expressions import degree_bound, normal, term_bound

ANY_SIGN = frozenset({-1, 0, 1})

_LARGEST_ON_A_LINE = 4000  # terms times degree, with one symbol
# With several symbols a sign needs substitutions and factoring, which cost far more.
_LARGEST = 320


@dataclass(frozen=True)
class Range:
    """``symbol`` stands for ``meaning``, whose values lie between ``low`` and ``high``."""

    symbol: Symbol
    meaning: Expr
    low: Expr
    high: Expr = oo
    low_closed: bool = False
    high_closed: bool = False

    @property
    def relations(self) -> Assumptions:
        above = Relation(self.symbol - self.low, ">=" if self.low_closed else ">")
        below = Relation(self.high - self.symbol, ">=" if self.high_closed else ">")
        return (above,) if self.high == oo else (above, below)


class Premises:
    """Answers are for all admissible values at once, and False whenever that is not proved."""

    def __init__(self, assumptions: Assumptions = (), ranges: tuple[Range, ...] = ()) -> None:
        self.assumptions = assumptions
        self.ranges = ranges
        self._relations = assumptions + tuple(r for item in ranges for r in item.relations)
        self._known: dict[Expr, frozenset[int]] = {}

    def given(self, ranges: tuple[Range, ...]) -> "Premises":
        return Premises(self.assumptions, self.ranges + ranges)

    def signs(self, value: Expr) -> frozenset[int]:
        if value.is_Rational:
            return frozenset({(value.p > 0) - (value.p < 0)})
        if value not in self._known:
            self._known[value] = self._find_signs(value)
        return self._known[value]

    def sign(self, value: Expr) -> int | None:
        signs = self.signs(value)
        return next(iter(signs)) if len(signs) == 1 else None

    def is_positive(self, value: Expr) -> bool:
        return self.sign(value) == 1

    def is_nonnegative(self, value: Expr) -> bool:
        return -1 not in self.signs(value)

    def is_nonzero(self, value: Expr) -> bool:
        return 0 not in self.signs(value)

    def is_zero(self, value: Expr) -> bool:
        return self.sign(value) == 0

    def samples(self, symbols: tuple[Symbol, ...], count: int) -> list[Values]:
        """Admissible values for the symbols; one empty choice if there are none."""
        if not symbols:
            return [{}]
        points = islice(sample_points(symbols, self._relations), count)
        return [{symbol: point[symbol] for symbol in symbols} for point in points]

    def _find_signs(self, value: Expr) -> frozenset[int]:
        if not is_real_valued(value):
            return ANY_SIGN
        try:
            if not value.free_symbols:
                return frozenset({sign_of(value)})
            if normal(value) == 0:
                return frozenset({0})
            if not _is_affordable(value):
                return ANY_SIGN
            return possible_signs(value, self._relations) or ANY_SIGN
        except Undecided:
            return ANY_SIGN


@lru_cache(maxsize=32)
def premises_of(assumptions: Assumptions) -> Premises:
    """Shared, so that the sign of an expression is worked out once."""
    return Premises(assumptions)


def _is_affordable(value: Expr) -> bool:
    if value.is_Mul or value.is_Pow:
        return all(map(_is_affordable, value.args))
    size = term_bound(value) * degree_bound(value)
    return size <= (_LARGEST if len(value.free_symbols) > 1 else _LARGEST_ON_A_LINE)


def is_real_valued(value: Expr) -> bool:
    """False for what a substitution outside the domain leaves: 1/0, 0/0, √−1, log(−1)."""
    if value.has(nan, zoo, oo, -oo):
        return False
    return bool(value.free_symbols) or value.is_extended_real is not False
