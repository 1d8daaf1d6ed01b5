"""The Routh table as a textbook writes it, special cases included."""

from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import count
from typing import NamedTuple

from sympy import Expr, Integer, Symbol, oo

from polewise.algebra.lifting import lift, lift_to_ring
from polewise.algebra.polynomials import origin_multiplicity
from polewise.algebra.scalars import Element, Extension, Integers
from polewise.algebra.signs import sign_of
from polewise.algebra.sturm import sign_changes
from polewise.criteria.routh_rows import RingRow, RowKind, ZeroPivot, routh_rows
from polewise.models import Method, Polynomial, RootCounts, parameter

# The a of a factor s + a: small and whole, as one would choose by hand.
_FACTORS_TRIED = range(1, 9)


class ColumnCounts(NamedTuple):
    """How often neighbours in the first column differ in sign, and how often they agree."""

    variations: int
    permanences: int


@dataclass(frozen=True, eq=False)
class RouthRow:
    """One row, not rescaled. Entries are brought to lowest terms only when asked for."""

    scalars: Integers
    ring_row: RingRow
    epsilon: Symbol | None

    @property
    def power(self) -> int:
        return self.ring_row.power

    @property
    def kind(self) -> RowKind:
        return self.ring_row.kind

    @cached_property
    def first(self) -> Expr:
        return self._entry(self.ring_row.elements[0])

    @cached_property
    def entries(self) -> tuple[Expr, ...]:
        return (self.first, *map(self._entry, self.ring_row.elements[1:]))

    @cached_property
    def leading(self) -> Expr:
        """The first entry, or with ε in it the coefficient that gives its sign as ε → 0⁺."""
        if self.epsilon is None:
            return self.first
        return self.scalars.ratio(*self._leading_elements, factored=True)

    @cached_property
    def sign(self) -> int | None:
        """Of the first entry, as ε → 0⁺. None if it has a parameter in it."""
        scalars, (above, below) = self.scalars, self._leading_elements
        if isinstance(scalars, Extension) and any(map(scalars.is_parametric, (above, below))):
            return None if self.leading.free_symbols else sign_of(self.leading)
        return scalars.sign(above) * scalars.sign(below)

    @cached_property
    def limit(self) -> Expr | None:
        """Of the first entry as ε → 0⁺. None if it is infinite with a sign that is not known."""
        order, above = self._lowest(self.ring_row.elements[0])
        lower_order, below = self._lowest(self._below)
        if order < lower_order:
            return None if self.sign is None else self.sign * oo
        return self.scalars.ratio(above, below, True) if order == lower_order else Integer(0)

    @property
    def scale(self) -> Expr:
        """The positive factor that turns the row into small whole numbers, changing no sign."""
        if self.kind == "epsilon":
            return Integer(1)
        contents = (entry.as_content_primitive()[0] for entry in self.entries if entry != 0)
        return 1 / reduce(lambda a, b: a.gcd(b), contents)

    @property
    def _leading_elements(self) -> tuple[Element, Element]:
        return self._lowest(self.ring_row.elements[0])[1], self._lowest(self._below)[1]

    @property
    def _below(self) -> Element:
        return self.ring_row.denominator

    def _entry(self, element: Element) -> Expr:
        return self.scalars.ratio(element, self._below, factored=self.kind != "given")

    def _lowest(self, element: Element) -> tuple[int, Element]:
        """The lowest power of ε in the element, and its coefficient."""
        if self.epsilon is None:
            return 0, element
        terms = ((order, element.coeff_wrt(0, order)) for order in range(element.degree(0) + 1))
        return next(term for term in terms if not self.scalars.is_zero(term[1]))


@dataclass(frozen=True, eq=False)
class RouthTable:
    """``polynomial`` is the one tabulated; ``remedy`` is how a zero pivot was got round.

    With the remedy "multiply" it is the original times (s + ``factor``), and with "reverse" the
    original's coefficients reversed, after taking out any roots at the origin.
    """

    polynomial: Polynomial
    rows: tuple[RouthRow, ...]
    remedy: Method | None = None
    factor: int | None = None

    @property
    def epsilon(self) -> Symbol | None:
        return self.rows[0].epsilon

    @property
    def first_column(self) -> tuple[Expr, ...]:
        return tuple(row.first for row in self.rows)

    @property
    def is_regular(self) -> bool:
        """Whether the original polynomial's table has no zero in its first column."""
        return self.remedy is None and all(row.kind != "derivative" for row in self.rows)

    @property
    def auxiliary_row(self) -> int | None:
        """The index of the row above the first row of zeros, if there is one."""
        return next((i - 1 for i, row in enumerate(self.rows) if row.kind == "derivative"), None)

    @property
    def variations(self) -> int | None:
        signs = [row.sign for row in self.rows]
        return None if None in signs else sign_changes(sign for sign in signs if sign)

    def column_counts(self, start: int = 0, stop: int | None = None) -> ColumnCounts:
        """Between rows ``start`` and ``stop`` inclusive, for a table without parameters."""
        signs = [row.sign or 0 for row in self.rows[start : None if stop is None else stop + 1]]
        variations = sign_changes(signs)
        return ColumnCounts(variations, len(signs) - 1 - variations)

    def counts_as_read(self) -> RootCounts:
        """The roots of ``polynomial`` by the textbook rules alone, which ε can mislead.

        Down to the auxiliary row, a variation is a root on the right and a permanence one on the
        left. The auxiliary polynomial has a root on the right for each variation from there on,
        as many on the left by symmetry, and the rest on the axis.
        """
        split = self.auxiliary_row
        above = self.column_counts(stop=split)
        if split is None:
            return RootCounts(above.permanences, 0, above.variations)
        mirrored = self.column_counts(start=split).variations
        on_axis = self.rows[split].power - 2 * mirrored
        return RootCounts(above.permanences + mirrored, on_axis, above.variations + mirrored)

    def auxiliary(self, index: int) -> Polynomial:
        """The polynomial of the row above zero row number ``index``."""
        above = self.rows[index - 1]
        spread = [term for entry in above.entries for term in (entry, 0)]
        return Polynomial.of(spread[: above.power + 1], self.polynomial.variable)


@lru_cache(maxsize=16)
def plain_table(polynomial: Polynomial) -> RouthTable | None:
    """The table, or None if it meets a zero pivot."""
    lifted = lift(polynomial.coefficients)
    try:
        rows = routh_rows(lifted.scalars, lifted.elements, lifted.denominator)
    except ZeroPivot:
        return None
    return RouthTable(polynomial, tuple(RouthRow(lifted.scalars, row, None) for row in rows))


@lru_cache(maxsize=16)
def routh_table(polynomial: Polynomial, method: Method = "epsilon") -> RouthTable:
    """The table of a real polynomial. If ``method`` does not remove a zero pivot, ε is used.

    >>> routh_table(Polynomial.of([1, 8, 19, 12])).first_column
    (1, 8, 35/2, 12)
    """
    if table := plain_table(polynomial):
        return table
    variable = polynomial.variable
    if method == "multiply":
        # A root at +a would be mirrored by the new one at −a and bring in a zero row.
        for a in (a for a in _FACTORS_TRIED if polynomial.at(a) != 0):
            if table := plain_table(polynomial * Polynomial.of([1, a], variable)):
                return RouthTable(table.polynomial, table.rows, method, a)
    if method == "reverse":
        backwards = polynomial.coefficients[::-1][origin_multiplicity(polynomial) :]
        if table := plain_table(Polynomial(backwards, variable)):
            return RouthTable(table.polynomial, table.rows, method)
    names = ("epsilon" if n == 0 else f"epsilon_{n}" for n in count())
    epsilon = next(e for e in map(parameter, names) if e not in polynomial.parameters)
    scalars, elements, denominator = lift_to_ring(polynomial.coefficients, [epsilon])
    rows = routh_rows(scalars, elements, denominator, scalars.generator(epsilon))
    return RouthTable(polynomial, tuple(RouthRow(scalars, r, epsilon) for r in rows), "epsilon")
