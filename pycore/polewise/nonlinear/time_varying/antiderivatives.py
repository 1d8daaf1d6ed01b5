"""Antiderivatives of the functions of time that textbook problems bring."""

from math import perm

from sympy import Add, Expr, I, Poly, Symbol, exp, expand, factor, nan, together, zoo
from sympy.integrals.rationaltools import ratint

from polewise.algebra.large_time import LargeTime
from polewise.algebra.waves import STEADY, Exponential, Wave, as_exponential
from polewise.errors import Undecided
from polewise.nonlinear.calculus import integral_from_zero

_LARGEST_DENOMINATOR = 6  # degree; SymPy cannot be interrupted while it integrates
_UNKNOWN = "an integral has no closed form that is known here"


def integral_from(start: Expr, function: Expr, large: LargeTime) -> Expr:
    """Up to the time, for a function that is continuous from the start on. It may be `Undecided`.

    >>> from sympy import Integer, sin
    >>> t = Symbol("t", real=True)
    >>> integral_from(Integer(0), t * sin(t), LargeTime(t))
    -t*cos(t) + sin(t)
    """
    time, parts = large.time, []
    for wave, amplitude in large.waves(function).items():
        others = []
        for term in Add.make_args(amplitude):
            if own := as_exponential(term, time):
                parts.append(_by_parts(own, wave, large))
            elif wave == STEADY:
                others.append(term)
            else:
                raise Undecided(_UNKNOWN)
        rational = Add(*(term for term in others if term.is_rational_function(time)))
        parts += [_of_rational(rational, time)] if rational != 0 else []
        parts += [_of_other(term, large) for term in others if not term.is_rational_function(time)]
    total = Add(*parts)
    at_start = total.xreplace({time: start})
    if total.has(I) or at_start.has(I) or at_start.has(zoo, nan):
        raise Undecided(_UNKNOWN)
    return expand(total - at_start, log=False, power_base=False)


def _by_parts(term: Exponential, wave: Wave, large: LargeTime) -> Expr:
    """∫tⁿe^(λt) dt is e^(λt) times the sum of (−1)ʲ n!/(n − j)! tⁿ⁻ʲ/λʲ⁺¹, with λ = rate + jω."""
    time, n, turn = large.time, term.power, wave.frequency
    if turn == 0 and large.sign(term.rate) == 0:
        return term.size * time ** (n + 1) / (n + 1)
    size, total = term.rate**2 + turn**2, []
    real, imaginary = term.rate / size, -turn / size
    cosine, sine = Wave(turn).at(time), Wave(turn, True).at(time)
    for j in range(n + 1):
        shape = (
            real * sine + imaginary * cosine if wave.is_sine else real * cosine - imaginary * sine
        )
        total.append((-1) ** j * perm(n, j) * time ** (n - j) * shape)
        real, imaginary = (
            (real * term.rate + imaginary * turn) / size,
            (imaginary * term.rate - real * turn) / size,
        )
    return term.size * exp(term.rate * time) * Add(*total)


def _of_rational(function: Expr, time: Symbol) -> Expr:
    weight, shape = factor(together(function)).as_independent(time, as_Add=False)
    below = Poly(shape.as_numer_denom()[1], time)
    is_plain = below.domain.is_ZZ or below.domain.is_QQ
    if not is_plain or below.degree() > _LARGEST_DENOMINATOR or shape.free_symbols != {time}:
        raise Undecided(_UNKNOWN)
    if any(own.degree() > 2 for own, _ in below.factor_list()[1]):
        raise Undecided(_UNKNOWN)
    return weight * ratint(shape, time, real=True)


def _of_other(term: Expr, large: LargeTime) -> Expr:
    time = large.time
    weight, shape = term.as_independent(time, as_Add=False)
    base, power = shape.as_base_exp()
    slope = base.diff(time)
    if not (power.has(time) or slope.has(time)) and large.sign(slope) and large.sign(power + 1):
        return weight * base ** (power + 1) / (slope * (power + 1))
    found = None if shape.free_symbols != {time} else integral_from_zero(shape, time)
    if found is None:
        raise Undecided(_UNKNOWN)
    return weight * found
