"""Sampling through a zero-order hold, exactly: by partial fractions and the table of transforms.

A real pole p gives E = e^(pT). A pair with (s − σ)² + q = 0 gives E = e^(σT), C = cos(√q·T) and
S = sin(√q·T)/√q. The entries for repeated poles are derivatives of those for simple ones.
Where the exact constants would be too slow to work with, the result is that of `rounded_hold`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from sympy import (
    QQ,
    Add,
    Dummy,
    Expr,
    ImmutableMatrix,
    Integer,
    Mul,
    Poly,
    Symbol,
    cancel,
    cos,
    exp,
    pi,
    sin,
    sqrt,
)

from polewise.algebra.enclosure import approximate
from polewise.criteria.counting import count_roots
from polewise.criteria.poles import locate_roots
from polewise.errors import Undecided
from polewise.models import Polynomial, TransferFunction
from polewise.models.polynomial import tidy
from polewise.notation.meaning.rounded_hold import rounded_matrices, rounded_ratio

# Each pole brings an exponential into every coefficient, so the exact result grows quickly.
MAX_HOLD_ORDER = 10
# Beyond this order, even a loop with one exponential in it takes minutes to judge exactly.
_LARGEST_EXACT_ORDER = 5
# And so it does if the exponentials are higher powers than this of one constant.
_HIGHEST_POWER = 12
_LARGEST_EXPONENT = 200  # of e^(pT), so that the result can still be drawn
_s, _z = Symbol("s"), Symbol("z")
_E, _C, _S, _q, _T = map(Dummy, "ECSqT")
_PAIR = _z**2 - 2 * _E * _C * _z + _E**2


@dataclass(frozen=True)
class _Mode:
    """A real pole at ``centre``, or a pair of roots of (s − centre)² + ``square``."""

    centre: Expr
    square: Expr | None

    @classmethod
    def of(cls, factor: Poly) -> "_Mode":
        _, *rest = factor.all_coeffs()
        return cls(-rest[0] / len(rest), rest[1] - rest[0] ** 2 / 4 if rest[1:] else None)

    @property
    def in_z(self) -> Expr:
        """The polynomial that has the sampled poles."""
        return _z - _E if self.square is None else _PAIR

    def filled(self, entry: Expr, period: Expr) -> Expr:
        values = {_T: period, _E: exp(self.centre * period)}
        if self.square is not None:
            rate = sqrt(abs(self.square))
            if self.square > 0:
                even, odd = cos(rate * period), sin(rate * period)
            else:
                up, down = exp(rate * period), exp(-rate * period)
                even, odd = (up + down) / 2, (up - down) / 2
            values |= {_q: self.square, _C: even, _S: odd / rate}
        return entry.xreplace(values)

    def repeated(self, entry: Expr, power: int) -> Expr:
        """The entry for a factor to this power, from that for its first power."""
        for count in range(1, power):
            if self.square is None:
                entry = _T * _E * entry.diff(_E) / count
            else:
                inner = -_T * _S * entry.diff(_C) / 2 + (_T * _C - _S) * entry.diff(_S) / (2 * _q)
                entry = -(entry.diff(_q) + inner) / count
        return entry


class _Fraction(NamedTuple):
    """(``constant`` + ``slope``·(s − centre))/factor^``power``"""

    factor: Poly
    power: int
    constant: Expr
    slope: Expr

    @property
    def mode(self) -> _Mode:
        return _Mode.of(self.factor)

    @property
    def in_s(self) -> Expr:
        above = tidy(self.constant + self.slope * (_s - self.mode.centre))
        return above / self.factor.as_expr() ** self.power

    def at(self, time: Expr) -> Expr:
        """Its inverse Laplace transform."""
        mode = self.mode
        shape = self.constant if mode.square is None else self.constant * _S + self.slope * _C
        return mode.filled(mode.repeated(_E * shape, self.power), time)

    def above_in_z(self, period: Expr) -> Expr:
        """The z-transform of its samples is z times this, over the power of ``mode.in_z``."""
        mode = self.mode
        parts = [(self.constant, Integer(1))]
        if mode.square is not None:
            parts = [(self.constant, _E * _S), (self.slope, _z - _E * _C)]
        return Add(
            *(
                weight
                * mode.filled(
                    cancel(mode.repeated(top / mode.in_z, self.power) * mode.in_z**self.power),
                    period,
                )
                for weight, top in parts
            )
        )


def _factors(below: Poly) -> list[tuple[Poly, int]]:
    return [(factor.monic(), count) for factor, count in below.factor_list()[1]]


def _fractions(above: Poly, below: Poly) -> Iterator[_Fraction]:
    """Of a strictly proper ratio whose denominator is monic and rational."""
    for factor, count in _factors(below):
        whole = factor**count
        rest, centre = (above * below.quo(whole).invert(whole)).rem(whole), _Mode.of(factor).centre
        for power in range(count, 0, -1):
            rest, part = rest.div(factor)
            if not part.is_zero:
                slope = part.coeff_monomial(_s)
                yield _Fraction(factor, power, tidy(part.eval(centre)), slope)


def _checked(coefficients: list[Expr], period: Expr) -> Poly:
    if len(coefficients) - 1 > MAX_HOLD_ORDER:
        raise Undecided(f"its order must be at most {MAX_HOLD_ORDER}")
    if not all(c.is_Rational for c in coefficients):
        raise Undecided("its poles must be given by rational numbers, with no parameters")
    below = Poly(coefficients, _s, domain=QQ)
    if period.is_number and below.degree():
        rates = (abs(root.value) for root in locate_roots(Polynomial.of(coefficients), False))
        if max(rates) * approximate(period) > _LARGEST_EXPONENT:
            raise Undecided(f"a pole times the period must be at most {_LARGEST_EXPONENT} in size")
    return below


def _moving_modes(below: Poly) -> list[_Mode] | None:
    """Those of the poles other than 0. None if the table of transforms is not to be used."""
    factors = [factor for factor, _ in _factors(below)]
    if below.degree() > _LARGEST_EXACT_ORDER or any(factor.degree() > 2 for factor in factors):
        return None
    return [mode for mode in map(_Mode.of, factors) if mode.centre or mode.square]


def _is_rounded(below: Poly, period: Expr, for_design: bool = False) -> bool:
    """Whether the poles bring more constants than one exponential, or than one plain pair has."""
    modes = _moving_modes(below)
    is_undamped = count_roots(Polynomial.of(below.terms_gcd()[1].all_coeffs())).boundary > 0
    has_pair = modes is not None and any(mode.square for mode in modes)
    if not period.is_number or is_undamped:  # Rounding would move an undamped pole off the circle.
        if modes is None or len(modes) > (1 if has_pair else 3):
            cause = "undamped poles" if is_undamped else "a parameter as the period"
            raise Undecided(
                f"with {cause} it may have {_LARGEST_EXACT_ORDER} poles, which apart from "
                "integrators are three different rational numbers or the roots of one quadratic"
            )
        return False
    if not modes:
        return modes is None
    if for_design:
        return True
    if has_pair:
        return below.degree() > 2 or not sqrt(modes[0].square).is_Rational
    unit = reduce(lambda a, b: a.gcd(b), (mode.centre for mode in modes))
    return bool(sum(abs(mode.centre / unit) for mode in modes) > _HIGHEST_POWER)


class Held(NamedTuple):
    """``pairs`` hold each term of plant/s beside its transform, where the table has them."""

    result: TransferFunction
    pairs: tuple[tuple[Expr, Expr], ...]
    is_rounded: bool


def held_ratio(plant: TransferFunction, period: Expr) -> Held:
    """(1 − z⁻¹)·Z{plant/s} for a proper plant.

    Every pole p gives one at e^(pT), even if the numerator cancels it.

    >>> integrator = TransferFunction(Polynomial.of([1]), Polynomial.of([1, 0]))
    >>> held_ratio(integrator, Integer(2)).result.denominator.coefficients
    (1, -1)
    """
    lead = plant.denominator.coefficients[0]
    below = _checked([tidy(c / lead) for c in plant.denominator.coefficients], period)
    above = Poly([tidy(c / lead) for c in plant.numerator.coefficients] or [0], _s)
    is_rounded = _is_rounded(below, period)
    if _moving_modes(below) is None:
        return Held(rounded_ratio(above, below, period), (), True)
    with_step = below * Poly(_s, _s)
    counts = dict(_factors(with_step))
    modes = {factor: _Mode.of(factor) for factor in counts}
    # Two undamped poles could fall on one point, which would look like a motion that grows.
    if period.has(pi) and any(m.centre == 0 and (m.square or 0) > 0 for m in modes.values()):
        raise Undecided("with this period undamped poles may coincide, so give it as ss(…)")
    poles = {factor: mode.filled(mode.in_z, period) for factor, mode in modes.items()}
    pairs, terms = [], []
    for part in _fractions(above, with_step):
        top = part.above_in_z(period)
        pairs.append((part.in_s, _z * top / poles[part.factor] ** part.power))
        others = (poles[f] ** (n - part.power * (f == part.factor)) for f, n in counts.items())
        terms.append(top * Mul(*others))
    if is_rounded:
        return Held(rounded_ratio(above, below, period), tuple(pairs), True)
    kept = Mul(*(poles[factor] ** count for factor, count in _factors(below)))
    return Held(TransferFunction(_in_z(Add(*terms)), _in_z(kept)), tuple(pairs), False)


def _in_z(expression: Expr) -> Polynomial:
    powers = expression.expand().collect(_z, evaluate=False)
    degree = max(Poly(power, _z).degree() for power in powers) if powers else 0
    return Polynomial.of((powers.get(_z**n, 0) for n in range(degree, -1, -1)), _z)


def held_matrices(
    A: ImmutableMatrix, period: Expr, for_design: bool = False
) -> tuple[ImmutableMatrix, ImmutableMatrix, bool]:
    """e^(AT), the integral of e^(At) over one period, and whether they are rounded.

    Horner's scheme on the characteristic polynomial gives the coefficients of adj(sI − A).
    ``for_design`` rounds where it may, since placing poles with exponentials is slow.
    """
    if not all(entry.is_Rational for entry in A):
        raise Undecided("A must hold rational numbers, with no parameters")
    below = _checked(A.charpoly().all_coeffs(), period)
    if _is_rounded(below, period, for_design):
        return *rounded_matrices(A, period), True
    adjugate = zero = ImmutableMatrix.zeros(A.rows)
    totals = [zero, zero]
    for power, coefficient in zip(range(A.rows - 1, -1, -1), below.all_coeffs(), strict=False):
        adjugate = A * adjugate + coefficient * ImmutableMatrix.eye(A.rows)
        for index in (0, 1):
            parts = _fractions(Poly(_s**power, _s), below * Poly(_s**index, _s))
            totals[index] += adjugate * Add(*(part.at(period) for part in parts))
    return totals[0].applyfunc(tidy), totals[1].applyfunc(tidy), False
