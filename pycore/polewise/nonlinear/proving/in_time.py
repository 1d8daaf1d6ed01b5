"""Bounds that do not depend on time, for an expression that does.

Each function of time becomes a symbol with a closed and bounded range. A local proof rests on
strict signs of continuous functions of these symbols, so by compactness one neighbourhood serves
for all their values, and the minimum over them is a continuous function of the state alone.
"""

from dataclasses import dataclass
from functools import reduce
from math import comb

from sympy import Add, Expr, Pow, Symbol, exp, gcd, log, preorder_traversal

from polewise.errors import Undecided
from polewise.nonlinear.expressions import (
    ONE,
    ZERO,
    expanded,
    fraction_of,
    fresh_symbols,
    normal,
    terms_of,
)
from polewise.nonlinear.proving.premises import Premises, Range

# Each function of time becomes one more variable of the proof.
_MOST_FUNCTIONS = 8
# Each power of t becomes one more claim to prove.
_FASTEST_GROWTH = 8
_WAVES = {"sin": ONE, "cos": ONE, "tanh": ONE, "sign": ONE, "atan": 2 * ONE}


@dataclass(frozen=True)
class Timeless:
    """The expression is ``bound`` plus each of ``growing`` times a function of time that is ≥ 0."""

    bound: Expr
    ranges: tuple[Range, ...] = ()
    growing: tuple[Expr, ...] = ()


def from_start(time: Symbol, start: Expr) -> Range:
    return Range(time, time, start, low_closed=True)


def without_time(expression: Expr, time: Symbol, start: Expr, premises: Premises) -> Timeless:
    """Valid from ``start`` on. The caller must check that the parts are continuous."""
    taken = [expression, *(relation.expression for relation in premises.assumptions)]
    names = list(fresh_symbols("w", _MOST_FUNCTIONS, taken))
    ranges: list[Range] = []

    def named(meaning: Expr, low: Expr, high: Expr) -> Symbol:
        if not names:
            raise Undecided("there are too many functions of time")
        ranges.append(Range(names.pop(0), meaning, low, high, True, True))
        return ranges[-1].symbol

    lifted, later = expanded(expression), premises.given((from_start(time, start),))
    while found := next(filter(None, (_bounded(n, time, later) for n in _nodes(lifted))), None):
        lifted = lifted.xreplace({found[0]: named(*found)})
    clocks = []
    for rate, powers in _exponentials(lifted, time, premises).items():
        clocks.append(named(exp(-rate * (time - start)), ZERO, ONE))
        values = {node: node.xreplace({time: start}) / clocks[-1] ** n for node, n in powers}
        lifted = lifted.xreplace(values)
    if lifted.has(time):
        clocks.append(named(1 / (time - start + 1), ZERO, ONE))
        lifted = lifted.xreplace({time: start - 1 + 1 / clocks[-1]})
    parts = [lifted]
    for clock in clocks:
        parts = [piece for part in parts for piece in _by_growth(part, clock)]
    return Timeless(parts[0], tuple(ranges), tuple(part for part in parts[1:] if part != 0))


def _nodes(expression: Expr) -> list[Expr]:
    return [node for node in preorder_traversal(expression) if node.is_Function]


def _bounded(node: Expr, time: Symbol, later: Premises) -> tuple[Expr, Expr, Expr] | None:
    """(node, low, high) for a function of time that stays between the two."""
    if not node.has(time):
        return None
    if size := _WAVES.get(type(node).__name__):
        return node, -size, size
    is_curved = node.func is exp and node.args[0].diff(time).has(time)
    return (node, ZERO, ONE) if is_curved and later.is_nonnegative(-node.args[0]) else None


def _exponentials(
    expression: Expr, time: Symbol, premises: Premises
) -> dict[Expr, list[tuple[Expr, Expr]]]:
    """Positive rates a, each with the pairs (node, n) for which node is a multiple of e^(n·a·t)."""
    groups: dict[Expr, list[tuple[Expr, Expr]]] = {}
    for node in sorted(expression.atoms(exp, Pow), key=str):
        base, power = node.as_base_exp()
        if not power.has(time) or base.has(time) or not premises.is_positive(base):
            continue
        multiple, unit = (power.diff(time) * log(base)).as_coeff_Mul()
        if not unit.has(time) and (side := premises.sign(unit)):
            groups.setdefault(side * unit, []).append((node, side * multiple))
    found = {}
    for unit, members in groups.items():
        common = abs(reduce(gcd, (multiple for _, multiple in members)))
        found[unit * common] = [(node, multiple / common) for node, multiple in members]
    return found


def _by_growth(expression: Expr, clock: Symbol) -> list[Expr]:
    """The factors of 1, τ, τ², … for τ = 1/clock − 1 ≥ 0. Only the first still has the clock."""
    rest = normal(expression)
    below = terms_of(fraction_of(rest)[1], (clock,))
    (order,) = min(below) if below else (0,)
    if order > _FASTEST_GROWTH:
        raise Undecided("the expression grows too fast with time")
    poles = {}
    for power in range(order, 0, -1):
        poles[power] = normal(rest * clock**power).xreplace({clock: ZERO})
        rest = normal(rest - poles[power] / clock**power)
    parts = [Add(*(c * comb(power, n) for power, c in poles.items())) for n in range(order + 1)]
    return [normal(part) for part in (parts[0] + rest, *parts[1:])]
