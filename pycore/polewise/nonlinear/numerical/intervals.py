"""Interval arithmetic on floats, rounded outwards. mpmath's is too slow for thousands of boxes.

An end that is exactly zero stays so, which lets an enclosure prove that x² is never negative.
"""

import math
from collections.abc import Callable, Sequence

from sympy import Expr, Symbol

from polewise.algebra.enclosure import enclose
from polewise.errors import Undecided

Interval = tuple[float, float]
Box = Sequence[Interval]
Bound = Callable[[Box], Interval]

EVERYTHING: Interval = (-math.inf, math.inf)

_SLACK = 1e-15  # At least four units in the last place, more than the C library's error.
_TINY = 1e-290  # Stands in for a result that may have underflowed to zero.
_HUGE = 1e290  # Stands in for the inner end of a result that overflowed.
_LARGEST_EXPONENT = 660.0  # exp of this is still below _HUGE
_LARGEST_ANGLE = 1e6  # Beyond it, rounding could hide a crest of the sine by more than 1e-9.


def compile_bound(expression: Expr, variables: Sequence[Symbol]) -> Bound:
    """A function that encloses the values on a box. It gives `EVERYTHING` unless the expression
    is defined throughout the box.

    >>> x = Symbol("x")
    >>> low, high = compile_bound(x**2, [x])([(-1.0, 2.0)])
    >>> low, round(high, 9)
    (0.0, 4.0)
    """
    inner = _compile(expression, {variable: i for i, variable in enumerate(variables)})

    def guarded(box: Box) -> Interval:
        try:
            return inner(box)
        except (ArithmeticError, ValueError):
            return EVERYTHING

    return guarded


def _compile(expression: Expr, position: dict[Symbol, int]) -> Bound:
    if expression in position:
        index = position[expression]
        return lambda box: box[index]
    if not expression.free_symbols:
        constant = _constant(expression)
        return _undefined if constant is None else lambda _: constant
    parts = [_compile(argument, position) for argument in expression.args]
    if expression.is_Add or expression.is_Mul:
        return _fold(parts, _sum if expression.is_Add else _product)
    if expression.is_Pow and expression.exp.is_Integer:
        power = int(expression.exp)
        return lambda box: _whole_power(parts[0](box), power)
    if expression.is_Pow:
        return lambda box: _real_power(parts[0](box), parts[1](box))
    function = _FUNCTIONS.get(type(expression).__name__)
    return _undefined if function is None else lambda box: function(parts[0](box))


def _constant(expression: Expr) -> Interval | None:
    try:
        found = enclose(expression, 64)
    except Undecided:
        return None
    low, high = float(found.a), float(found.b)
    if not (math.isfinite(low) and math.isfinite(high)):
        return None
    is_exact = bool(found.a == low and found.b == high)
    return (low, high) if is_exact else _outwards(low, high, found.a < 0, found.b > 0)


def _undefined(_: Box) -> Interval:
    raise ValueError("no enclosure is known")


def _fold(parts: list[Bound], join: Callable[[Interval, Interval], Interval]) -> Bound:
    first, second, *others = parts
    if not others:
        return lambda box: join(first(box), second(box))

    def folded(box: Box) -> Interval:
        total = join(first(box), second(box))
        for part in others:
            total = join(total, part(box))
        return total

    return folded


def _outwards(low: float, high: float, may_be_negative: bool, may_be_positive: bool) -> Interval:
    """Widened for rounding. The flags say what the exact signs allow, which underflow can hide."""
    if low > _TINY:
        low = low * (1 - _SLACK) if low < _HUGE else _HUGE
    else:
        low = low * (1 + _SLACK) - 2 * _TINY if may_be_negative else 0.0
    if high < -_TINY:
        high = high * (1 - _SLACK) if high > -_HUGE else -_HUGE
    else:
        high = high * (1 + _SLACK) + 2 * _TINY if may_be_positive else 0.0
    return low, high


def _sum(a: Interval, b: Interval) -> Interval:
    low, high = a[0] + b[0], a[1] + b[1]
    return _outwards(low, high, low < 0, high > 0)


def _product(a: Interval, b: Interval) -> Interval:
    (p, q), (r, s) = a, b
    if p > 0 and r and s:  # The usual case, in which the signs tell the extreme products.
        return _outwards(r * (p if r > 0 else q), s * (q if s > 0 else p), r < 0, s > 0)
    if q < 0:
        return _product((-q, -p), (-s, -r))
    if r > 0 and p and q:
        return _product(b, a)
    # An infinite end is never attained, so zero times it is zero.
    ends = (p and r and p * r, p and s and p * s, q and r and q * r, q and s and q * s)
    may_be_positive = (q > 0 and s > 0) or (p < 0 and r < 0)
    return _outwards(min(ends), max(ends), p < 0 < s or r < 0 < q, may_be_positive)


def _size(a: Interval) -> Interval:
    low, high = a
    if low > 0:
        return a
    return (-high, -low) if high < 0 else (0.0, max(-low, high))


def _whole_power(a: Interval, power: int) -> Interval:
    if power < 0:
        if a[0] <= 0 <= a[1]:
            raise ZeroDivisionError
        return _whole_power(_outwards(1 / a[1], 1 / a[0], a[0] < 0, a[1] > 0), -power)
    low, high = a if power % 2 else _size(a)
    return _outwards(low**power, high**power, low < 0, high > 0)


def _real_power(base: Interval, power: Interval) -> Interval:
    if base[0] < 0 or (base[0] == 0 and power[0] <= 0):
        raise ValueError("the base may leave the domain")
    if base[0] > 0:
        return _exp(_product(_log(base), power))
    return 0.0, _real_power((base[1], base[1]), power)[1] if base[1] else 0.0


def _exp(a: Interval) -> Interval:
    high = math.exp(a[1]) if a[1] < _LARGEST_EXPONENT else math.inf
    return _outwards(math.exp(min(a[0], _LARGEST_EXPONENT)), high, False, True)


def _log(a: Interval) -> Interval:
    return _outwards(math.log(a[0]), math.log(a[1]), a[0] < 1, a[1] > 1)


def _odd_and_rising(function: Callable[[float], float]) -> Callable[[Interval], Interval]:
    return lambda a: _outwards(function(a[0]), function(a[1]), a[0] < 0, a[1] > 0)


def _wave(function: Callable[[float], float], crest: float, a: Interval) -> Interval:
    if not -_LARGEST_ANGLE < a[0] <= a[1] < _LARGEST_ANGLE:
        return -1.0, 1.0

    def passes(angle: float) -> bool:
        return math.floor((a[1] - angle) / math.tau + 1e-9) >= (a[0] - angle) / math.tau - 1e-9

    low, high = sorted(map(function, a))
    low, high = _outwards(low, high, low < 0, high > 0)
    return -1.0 if passes(crest + math.pi) else low, 1.0 if passes(crest) else high


def _sin(a: Interval) -> Interval:
    return _wave(math.sin, math.pi / 2, a)


def _cos(a: Interval) -> Interval:
    return _wave(math.cos, 0.0, a)


_FUNCTIONS: dict[str, Callable[[Interval], Interval]] = {
    **{name: _odd_and_rising(getattr(math, name)) for name in ("asin", "atan", "sinh", "tanh")},
    "sin": _sin,
    "cos": _cos,
    "tan": lambda a: _product(_sin(a), _whole_power(_cos(a), -1)),
    "cot": lambda a: _product(_cos(a), _whole_power(_sin(a), -1)),
    "acos": lambda a: _outwards(math.acos(a[1]), math.acos(a[0]), False, True),
    "cosh": lambda a: _outwards(math.cosh(_size(a)[0]), math.cosh(_size(a)[1]), False, True),
    "exp": _exp,
    "log": _log,
    "Abs": _size,
    "sign": lambda a: ((a[0] > 0) - (a[0] < 0), (a[1] > 0) - (a[1] < 0)),
}
