"""The real zeros of a sum of terms c·xᵏ·e^(λx), such as a sampled loop has in its period.

No zero is jumped over: each step is as long as Taylor's theorem, with a bound on its remainder,
shows that the function or its slope keeps one sign. The arithmetic has 60 digits and is not
rounded outwards, so the results count as numerical.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from mpmath import mp
from sympy import Add, Expr, Mul, Symbol, cos, cosh, exp, expand, sin, sinh

from polewise.errors import Undecided

Real = Any  # an mpmath number
# The terms nearly cancel at a short period, which leaves far fewer digits than these.
_DIGITS = 60
_NOISE = mp.mpf(10) ** (15 - _DIGITS)  # of the terms' sizes; a smaller sum is taken to be zero
_ORDER = 8  # of the Taylor polynomial, beyond the order of a zero at the start
_HIGHEST_ZERO = 40  # order, at the start
# Each step evaluates every term, so both are bounded to keep the search short.
_MOST_STEPS = 250
_MOST_TERMS = 200
# A wave has zeros without end, and a longer list of stable windows would not be read.
_MOST_ZEROS = 12


class Zeros(NamedTuple):
    """``found`` are all the zeros between 0 and ``reach``, which is None if there is no other."""

    found: list[Real]
    reach: Real | None


@dataclass(frozen=True)
class _Sum:
    """The coefficient c for each (k, λ). The terms add up to a real function."""

    terms: dict[tuple[int, Any], Any]

    @cached_property
    def slope(self) -> "_Sum":
        terms: dict[tuple[int, Any], Any] = defaultdict(int)
        for (power, rate), size in self.terms.items():
            terms[power, rate] += size * rate
            terms[max(power - 1, 0), rate] += size * power
        return _Sum({key: size for key, size in terms.items() if size})

    def derivatives(self, count: int) -> list["_Sum"]:
        return [self, *self.slope.derivatives(count - 1)] if count else [self]

    def at(self, x: Real, waves: dict[Any, Any] | None = None) -> Real:
        """``waves`` are the values of e^(λx), if they are known."""
        waves = waves or self.waves(x)
        parts = [size * x**power * waves[rate] for (power, rate), size in self.terms.items()]
        total = mp.re(mp.fsum(parts))
        return total if abs(total) > _NOISE * mp.fsum(parts, absolute=True) else mp.zero

    def waves(self, x: Real) -> dict[Any, Any]:
        return {rate: mp.exp(rate * x) for rate in {rate for _, rate in self.terms}}

    def bound(self, low: Real, high: Real) -> Real:
        """On its size between the two. No term grows faster than a power."""
        decays = self.waves(low)
        return sum(abs(c * decays[rate]) * high**k for (k, rate), c in self.terms.items())

    def keeps_sign_beyond(self, x: Real) -> bool:
        """Whether one real term outweighs all others from here on, where those only shrink."""
        top = max(power for power, rate in self.terms if not mp.re(rate))
        others = [
            (k - top, -mp.re(rate), c)
            for (k, rate), c in self.terms.items()
            if (k, rate) != (top, 0)
        ]
        if any(power > decay * x for power, decay, _ in others):
            return False
        rest = sum(abs(size) * x**power * mp.exp(-decay * x) for power, decay, size in others)
        return bool(rest < abs(self.terms.get((top, 0), 0)) * (1 - _NOISE))


def positive_zeros(function: Expr, symbol: Symbol) -> Zeros:
    """The zeros at x > 0, ascending. `Undecided` if the function is not of this kind.

    >>> x = Symbol("x", real=True)
    >>> [round(float(zero), 5) for zero in positive_zeros(exp(x) - 3 * x, x).found]
    [0.61906, 1.51213]
    """
    with mp.workdps(_DIGITS):
        whole = _as_sum(function, symbol)
        flat = next((n for n, f in enumerate(whole.derivatives(_HIGHEST_ZERO)) if f.at(0)), None)
        if flat is None:
            raise Undecided("a condition is too flat near zero to follow")
        chain = whole.derivatives(flat + _ORDER)
        found: list[Real] = []
        x: Real = mp.zero
        step: Real = 1 / max(1, *(abs(rate) for _, rate in whole.terms))
        for _ in range(_MOST_STEPS):
            if x and whole.keeps_sign_beyond(x):
                return Zeros(found, None)
            waves = whole.waves(x)
            values = [own.at(x, waves) for own in chain[:-1]]
            step = _safe_step(values, chain[-1], x, 2 * step, 1 if x else flat)
            if step is None or len(found) == _MOST_ZEROS:
                break
            if not (end := whole.at(x + step)):
                found.append(x + step)
            elif values[0] * end < 0:
                found.append(_bisected(whole, x, x + step))
            x += step
        return Zeros(found, x)


def _safe_step(values: list[Real], last: _Sum, x: Real, step: Real, highest: int) -> Real | None:
    """A step over which the function, or its derivative of order ``highest``, keeps its sign."""
    while step > (1 + x) * 1e-15:
        sizes = [*map(abs, values), last.bound(x, x + step)]
        for order in (0, highest):
            change = sum(s * step**n / mp.factorial(n) for n, s in enumerate(sizes[order:]) if n)
            if change < sizes[order]:
                return step
        step /= 2
    return None


def _bisected(function: _Sum, low: Real, high: Real) -> Real:
    is_rising = function.at(low) < 0
    while high - low > high * 1e-18:
        middle = (low + high) / 2
        low, high = (middle, high) if (function.at(middle) < 0) == is_rising else (low, middle)
    return (low + high) / 2


def _as_sum(function: Expr, symbol: Symbol) -> _Sum:
    """Divided by its fastest exponential, which changes no sign."""
    exact: dict[tuple[int, Expr], Expr] = defaultdict(int)
    for term in Add.make_args(expand(function.rewrite([sin, cos, sinh, cosh], exp))):
        size, rest = term.as_independent(symbol, as_Add=False)
        power, rate = 0, 0 * size
        for factor in Mul.make_args(rest) if rest != 1 else ():
            base, exponent = factor.as_base_exp()
            if base == symbol and exponent.is_Integer and exponent > 0:
                power += int(exponent)
            elif isinstance(factor, exp) and (exponent / symbol).is_number:
                rate += exponent / symbol
            else:
                raise Undecided("a condition is no sum of powers times exponentials")
        exact[power, rate] += size
    terms = {key: size for key, own in exact.items() if (size := expand(own)) != 0}
    if not 0 < len(terms) <= _MOST_TERMS:
        raise Undecided("a condition is too long to follow")
    fastest = max((rate.as_real_imag()[0] for _, rate in terms), key=float)
    return _Sum({(k, _number(rate - fastest)): _number(c) for (k, rate), c in terms.items()})


def _number(constant: Expr) -> Any:
    real, imaginary = (mp.mpf(part.evalf(_DIGITS)) for part in constant.as_real_imag())
    return mp.mpc(real, imaginary) if imaginary else real
