"""A function of time as a sum of sines and cosines, each with an amplitude that may change."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

from sympy import Add, Expr, Integer, Mul, Symbol, cos, cosh, exp, expand, log, pi, sin, sinh

from polewise.errors import Undecided

# Each product can double the number of waves, and each is then examined by itself.
_MOST_WAVES = 40
_HIGHEST_POWER = 12


class Wave(NamedTuple):
    """cos(frequency·t), or the sine. The frequency 0 is for the part that does not oscillate."""

    frequency: Expr
    is_sine: bool = False

    def at(self, time: Expr) -> Expr:
        return (sin if self.is_sine else cos)(self.frequency * time)


Waves = dict[Wave, Expr]
STEADY = Wave(Integer(0))


class Exponential(NamedTuple):
    """size·t^power·e^(rate·t)"""

    size: Expr
    power: int
    rate: Expr


def waves_of(function: Expr, time: Symbol, discrete: bool = False) -> Waves:
    """The amplitude of each wave. In discrete time a frequency is brought into [0, π] if it can be.

    >>> t = Symbol("t", real=True)
    >>> waves_of(t * cos(t) ** 2, t) == {STEADY: t / 2, Wave(2): t / 2}
    True
    """

    def collected(terms: Iterable[tuple[Wave, Expr]]) -> Waves:
        sums: dict[Wave, list[Expr]] = defaultdict(list)
        for wave, amplitude in terms:
            own, sign = _folded(wave, discrete)
            sums[own].append(sign * amplitude)
        if len(sums) > _MOST_WAVES:
            raise Undecided("there are too many frequencies")
        totals = ((wave, expand(Add(*parts), log=False)) for wave, parts in sums.items())
        return {wave: total for wave, total in totals if total != 0}

    def split(node: Expr) -> Waves:
        if not any(own.has(time) for own in node.atoms(sin, cos)):
            return collected([(STEADY, node)])
        if node.is_Add:
            return collected(pair for term in node.args for pair in split(term).items())
        if node.is_Mul or (node.is_Pow and node.exp in range(2, _HIGHEST_POWER + 1)):
            factors = node.args if node.is_Mul else [node.base] * int(node.exp)
            return reduce(lambda a, b: collected(_product(a, b)), map(split, factors))
        if isinstance(node, sin | cos) and not (rate := node.args[0].diff(time)).has(time):
            phase = node.args[0].xreplace({time: 0}) - (pi / 2 if isinstance(node, sin) else 0)
            if node.args[0].is_polynomial(time):
                return collected([(Wave(rate), cos(phase)), (Wave(rate, True), -sin(phase))])
        return {STEADY: node}

    return split(function.rewrite([sinh, cosh], exp))


def _folded(wave: Wave, discrete: bool) -> tuple[Wave, int]:
    """The same wave with its usual frequency, and the factor that this brings."""
    frequency = expand(wave.frequency)
    if discrete and (frequency / pi).is_Rational:
        frequency = ((frequency / pi + 1) % 2 - 1) * pi
    is_negative = (
        bool(frequency < 0) if frequency.is_number else frequency.could_extract_minus_sign()
    )
    frequency = -frequency if is_negative else frequency
    if wave.is_sine and (frequency == 0 or (discrete and frequency == pi)):
        return STEADY, 0
    return Wave(frequency, wave.is_sine), -1 if wave.is_sine and is_negative else 1


def _product(first: Waves, second: Waves) -> Iterator[tuple[Wave, Expr]]:
    for a, left in first.items():
        for b, right in second.items():
            half, is_sine = left * right / 2, a.is_sine != b.is_sine
            yield (
                Wave(a.frequency + b.frequency, is_sine),
                -half if a.is_sine and b.is_sine else half,
            )
            yield Wave(a.frequency - b.frequency, is_sine), -half if is_sine and b.is_sine else half


def as_exponential(term: Expr, time: Symbol) -> Exponential | None:
    """One term of an amplitude, if it is a constant times a whole power times an exponential."""
    size, power, rate = Integer(1), 0, Integer(0)
    for factor in Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if not factor.has(time):
            size *= factor
        elif base == time and exponent.is_Integer and exponent > 0:
            power += int(exponent)
        elif base.has(time) or not exponent.is_polynomial(time) or exponent.diff(time).has(time):
            return None
        else:
            size *= base ** exponent.xreplace({time: 0})
            rate += exponent.diff(time) * log(base)
    return Exponential(size, power, rate)
