"""The sign of a polynomial on a box, by Bernstein coefficients and subdivision.

On a box, a polynomial lies between the least and the greatest of its Bernstein coefficients, and
those at the corners are its values there. Halving the box brings the coefficients towards the
values, so a strict inequality is either proved or seen to fail after finitely many halvings.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count, product
from math import comb, lcm, prod

from sympy import Expr, Poly, Rational, Symbol

from polewise.algebra.enclosure import approximate, as_fraction
from polewise.algebra.line import admits, assumptions_on, gap_samples, sign_changing_points
from polewise.algebra.signs import sign_of
from polewise.models import Assumptions, Values, sorted_symbols

# Coefficients handled in all, which is about half a second of work.
_MOST_WORK = 150_000
# Coefficients on one box. A larger table would use up the work in a few subdivisions.
_LARGEST_TABLE = 20_000
_BITS = 100  # of a coefficient or an end that is irrational


@dataclass(frozen=True)
class Bounds:
    """The interval from ``low`` to ``high``, and whether each end belongs to it."""

    low: Fraction
    high: Fraction
    has_low: bool = True
    has_high: bool = True

    def at(self, share: Fraction) -> Expr:
        return Rational(self.low + share * (self.high - self.low))


@dataclass(frozen=True)
class Subdivision:
    """What ``boxes`` pieces showed of a polynomial that should be positive.

    It is at least ``least``. ``failure`` is a point of the box at which it is not positive.
    """

    boxes: int
    least: Expr | None = None
    failure: Values | None = None

    @property
    def is_positive(self) -> bool:
        return self.least is not None and self.failure is None


@lru_cache(maxsize=256)
def bounds_of(symbol: Symbol, assumptions: Assumptions) -> Bounds | None:
    """An interval that holds every value that the assumptions on this symbol alone allow."""
    alone = assumptions_on(symbol, assumptions)
    points = sign_changing_points((relation.expression for relation in alone), symbol)
    gaps = [admits(alone, symbol, sample) for sample in gap_samples(points)]
    held = [admits(alone, symbol, point) for point in points]
    ends = [n for n in range(len(points)) if held[n] or gaps[n] or gaps[n + 1]]
    if gaps[0] or gaps[-1] or not ends:
        return None
    found = []
    for index, side in ((ends[0], -1), (ends[-1], 1)):
        end = points[index].exact
        found.append((_fraction(end) + side * _error(end), held[index] or not end.is_Rational))
    return Bounds(found[0][0], found[1][0], found[0][1], found[1][1])


def box_of(symbols: Sequence[Symbol], assumptions: Assumptions) -> tuple[Bounds, ...] | None:
    """None unless every symbol is bounded on both sides."""
    box = tuple(filter(None, (bounds_of(symbol, assumptions) for symbol in symbols)))
    return box if box and len(box) == len(symbols) else None


@lru_cache(maxsize=256)
def subdivide(polynomial: Expr, assumptions: Assumptions) -> Subdivision | None:
    """On the box that the assumptions give. None without a box, or if the polynomial is too large.

    >>> from polewise.models import Relation, parameter
    >>> a = parameter("a")
    >>> subdivide(4 * a**2 - 4 * a + 2, (Relation(a), Relation(1 - a))).is_positive
    True
    """
    symbols = sorted_symbols([polynomial])
    box = box_of(symbols, assumptions)
    if box is None or not polynomial.is_polynomial(*symbols):
        return None
    terms = Poly(polynomial, *symbols).as_dict()
    degrees = tuple(map(max, zip(*terms, strict=True)))
    if not terms or prod(degree + 1 for degree in degrees) > _LARGEST_TABLE:
        return None
    whole = _Piece.of(terms, degrees, box)
    order, settled = count(), list[Fraction]()
    pending = [(whole.least, next(order), whole)]
    for _ in range(_MOST_WORK // (len(whole.table) * len(box))):
        lowest, _, piece = heappop(pending)
        boxes, corner = len(settled) + len(pending) + 1, piece.failing_corner()
        if corner and (point := _failure(polynomial, symbols, piece.box, corner)):
            return Subdivision(boxes, failure=point)
        if lowest < 0 or corner:
            for half in piece.halves():
                heappush(pending, (half.least, next(order), half))
            continue
        settled.append(lowest)
        if lowest > 0 or not pending:  # The pieces that are left are no lower than this one.
            return Subdivision(boxes, Rational(min(settled)))
    return Subdivision(len(settled) + len(pending))


@dataclass(frozen=True)
class _Piece:
    """A box and its Bernstein coefficients times ``scale``, with the last index running fastest."""

    box: tuple[Bounds, ...]
    degrees: tuple[int, ...]
    table: list[int]
    scale: int

    @classmethod
    def of(
        cls, terms: dict[tuple[int, ...], Expr], degrees: tuple[int, ...], box: tuple[Bounds, ...]
    ) -> "_Piece":
        """For a polynomial with rational coefficients that is nowhere above the given one."""
        sizes = [max(-side.low, side.high) for side in box]
        exact = {powers: _fraction(value) for powers, value in terms.items()}
        slack = sum(_error(c) * prod(map(pow, sizes, powers)) for powers, c in terms.items())
        exact[(0,) * len(box)] = exact.get((0,) * len(box), Fraction(0)) - slack
        scale = lcm(*(value.denominator for value in exact.values()))
        places = product(*(range(degree + 1) for degree in degrees))
        piece = cls(box, degrees, [int(exact.get(own, 0) * scale) for own in places], scale)
        for axis, (side, degree) in enumerate(zip(box, degrees, strict=True)):
            piece = piece._mapped(axis, _to_bernstein(side, degree))
        return piece

    @property
    def least(self) -> Fraction:
        return Fraction(min(self.table), self.scale)

    def _stride(self, axis: int) -> int:
        return prod(degree + 1 for degree in self.degrees[axis + 1 :])

    def _lines(self, axis: int) -> Iterator[slice]:
        stride = self._stride(axis)
        length = stride * (self.degrees[axis] + 1)
        for block in range(0, len(self.table), length):
            yield from (slice(block + n, block + length, stride) for n in range(stride))

    def _mapped(self, axis: int, matrix: list[list[Fraction]]) -> "_Piece":
        scale = lcm(*(entry.denominator for row in matrix for entry in row))
        rows, table = [[int(entry * scale) for entry in row] for row in matrix], self.table[:]
        for line in self._lines(axis):
            old = self.table[line]
            table[line] = [sum(map(int.__mul__, row, old)) for row in rows]
        return replace(self, table=table, scale=self.scale * scale)

    def failing_corner(self) -> tuple[Fraction, ...] | None:
        """Where a corner is negative, or the smallest face that belongs to the box is all zero.

        The place is given by its share of each side. Such a face is a corner, except along a side
        that has neither end.
        """
        offsets = [degree * self._stride(axis) for axis, degree in enumerate(self.degrees)]
        corners = product(*([(0, 0), (offset, 1)] for offset in offsets))
        value, corner = min((self.table[sum(o for o, _ in own)], own) for own in corners)
        if value < 0:
            return tuple(Fraction(share) for _, share in corner)
        if min(self.table) != 0:
            return None
        choices = []
        for axis, side in enumerate(self.box):
            ends = [([0], Fraction(0))] * side.has_low + [
                ([offsets[axis]], Fraction(1))
            ] * side.has_high
            along = list(range(0, offsets[axis] + 1, self._stride(axis)))
            choices.append(ends or [(along, Fraction(1, 2))])
        for face in product(*choices):
            if not any(self.table[sum(own)] for own in product(*(places for places, _ in face))):
                return tuple(share for _, share in face)
        return None

    def halves(self) -> Iterator["_Piece"]:
        """Cut across the side along which the coefficients bend most (de Casteljau's scheme)."""

        def bend(axis: int) -> int:
            lines = (self.table[line] for line in self._lines(axis))
            triples = (own[n : n + 3] for own in lines for n in range(len(own) - 2))
            return max((abs(a - 2 * b + c) for a, b, c in triples), default=0)

        axis = max(range(len(self.box)), key=bend)
        side, steps = self.box[axis], range(self.degrees[axis] + 1)
        lower = [[Fraction(comb(i, j), 2**i) for j in steps] for i in steps]
        middle = (side.low + side.high) / 2
        for part, matrix in (
            (replace(side, high=middle, has_high=True), lower),
            (replace(side, low=middle, has_low=True), [row[::-1] for row in lower[::-1]]),
        ):
            box = (*self.box[:axis], part, *self.box[axis + 1 :])
            yield replace(self._mapped(axis, matrix), box=box)


def _to_bernstein(side: Bounds, degree: int) -> list[list[Fraction]]:
    """Entry (i, k) is Bernstein coefficient i of xᵏ: the mean product of k of the n ends.

    Of those ends, i are the upper one and the rest the lower one.
    """
    return [
        [
            sum(
                comb(i, j) * comb(degree - i, k - j) * side.high**j * side.low ** (k - j)
                for j in range(k + 1)
            )
            / Fraction(comb(degree, k))
            for k in range(degree + 1)
        ]
        for i in range(degree + 1)
    ]


def _failure(
    polynomial: Expr, symbols: Sequence[Symbol], box: Sequence[Bounds], shares: Sequence[Fraction]
) -> Values | None:
    """The place, moved in from any open end of the box, if the polynomial is not positive there."""
    for inset in (Fraction(1, 10**digits) for digits in (1, 2, 4, 8, 16)):
        point = {}
        for symbol, side, share in zip(symbols, box, shares, strict=True):
            is_missing = (share == 0 and not side.has_low) or (share == 1 and not side.has_high)
            point[symbol] = side.at(abs(share - inset) if is_missing else share)
        if sign_of(polynomial.xreplace(point)) <= 0:
            return point
    return None


def _fraction(constant: Expr) -> Fraction:
    if constant.is_Rational:
        return Fraction(int(constant.p), int(constant.q))
    return as_fraction(approximate(constant, _BITS))


def _error(constant: Expr) -> Fraction:
    """A bound on how far `_fraction` is from the constant."""
    return (
        Fraction(0) if constant.is_Rational else (1 + abs(_fraction(constant))) / 2 ** (_BITS - 2)
    )
