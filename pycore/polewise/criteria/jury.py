"""The Jury table, in the form where each row is the last less a multiple of its reverse."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from sympy import Expr

from polewise.algebra.lifting import lift
from polewise.algebra.scalars import Integers
from polewise.algebra.signs import sign_of
from polewise.algebra.sturm import Dense, derivative
from polewise.models import Polynomial

JuryKind = Literal["given", "computed", "derivative"]

# The roots of these factors, 1/2, −1/2 and 1/3, lie inside the circle.
_FACTORS_TRIED = ((2, -1), (2, 1), (3, -1))
# Each power adds a row to the table, so higher ones would not help a reader.
_HIGHEST_POWER_TRIED = 6


@dataclass(frozen=True)
class JuryRow:
    """A "derivative" row stands in for a row of zeros."""

    entries: tuple[Expr, ...]
    kind: JuryKind

    @property
    def sign(self) -> int | None:
        """Of the first entry. None if that has a parameter in it."""
        return None if self.entries[0].free_symbols else sign_of(self.entries[0])

    @property
    def ratio(self) -> Expr:
        """The multiple of the reversed row that is taken away."""
        lifted = lift([self.entries[-1], self.entries[0]])
        return lifted.scalars.ratio(lifted.elements[0], lifted.elements[1], factored=True)


@dataclass(frozen=True)
class JuryTable:
    """``polynomial`` is the one tabulated: the original times ``factor`` to its ``power``.

    The factor gets round a row that starts with zero. If none did, the table is not ``complete``.
    """

    polynomial: Polynomial
    rows: tuple[JuryRow, ...]
    factor: Polynomial | None = None
    power: int = 0

    @property
    def complete(self) -> bool:
        return len(self.rows[-1].entries) == 1 and self.rows[-1].entries[0] != 0


@lru_cache(maxsize=8)
def jury_table(polynomial: Polynomial) -> JuryTable:
    """All roots are inside the circle if and only if all rows are computed and start with one sign.

    >>> [row.entries[0] for row in jury_table(Polynomial.of([2, 1, 1])).rows]
    [2, 3/2, 4/3]
    """
    table = JuryTable(polynomial, _rows(polynomial))
    factors = [Polynomial.of(factor, polynomial.variable) for factor in _FACTORS_TRIED]
    products = [polynomial] * len(factors)
    for power in range(1, 1 if table.complete else _HIGHEST_POWER_TRIED + 1):
        products = [product * factor for product, factor in zip(products, factors, strict=True)]
        for product, factor in zip(products, factors, strict=True):
            if (widened := JuryTable(product, _rows(product), factor, power)).complete:
                return widened
    return table


def _rows(polynomial: Polynomial) -> tuple[JuryRow, ...]:
    lifted = lift(polynomial.coefficients)
    scalars, below = lifted.scalars, lifted.denominator
    row: Dense = lifted.elements
    rows = [JuryRow(polynomial.coefficients, "given")]
    while len(row) > 1 and not scalars.is_zero(row[0]):
        kind: JuryKind = "computed"
        reduced = _reduced(scalars, row)
        if reduced is None:
            kind, row = "derivative", derivative(row)
        else:
            common = scalars.content([below * row[0], *reduced])
            below = scalars.divide(below * row[0], common)
            row = [scalars.divide(element, common) for element in reduced]
        rows.append(JuryRow(tuple(scalars.ratio(e, below, factored=True) for e in row), kind))
    return tuple(rows)


def _reduced(scalars: Integers, row: Dense) -> Dense | None:
    """The next row times this one's first entry, or None if it is all zero."""
    pairs = zip(row[:-1], row[:0:-1], strict=True)
    reduced = [row[0] * forward - row[-1] * backward for forward, backward in pairs]
    return None if all(map(scalars.is_zero, reduced)) else reduced
