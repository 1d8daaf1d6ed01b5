"""Exact parameter values that meet the assumptions, for examples and counterexamples."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from random import Random

from sympy import Expr, Rational, Symbol

from polewise.algebra.line import admits, assumptions_on, gap_samples, sign_changing_points
from polewise.algebra.signs import sign_of
from polewise.errors import Undecided
from polewise.models import Assumptions, Values, sorted_symbols

_USUAL = tuple(map(Rational, "1 2 3 1/2 5 10 1/10 -1 0 -2 100 1/100 -1/2 -10".split()))  # noqa: SIM905
# Enough to meet narrow assumptions by chance, and an end where nothing meets them.
_MOST_DRAWS = 600
# This draw has every symbol on its bound at once, where a lossless case tends to hide.
_CORNER_DRAW = 8


def is_real_number(value: Expr) -> bool:
    return bool(not value.free_symbols and value.is_extended_real and value.is_finite)


def satisfies(values: Values, assumptions: Assumptions) -> bool:
    """Whether every assumption is shown to hold at the values."""
    try:
        evaluated = ((r, r.expression.xreplace(values)) for r in assumptions)
        return all(is_real_number(e) and sign_of(e) in r.signs for r, e in evaluated)
    except Undecided:
        return False


def breaks_none(values: Values, assumptions: Assumptions) -> bool:
    """Whether the values of some parameters meet every assumption that names no other."""
    settled = tuple(r for r in assumptions if r.substitute(values).expression.is_number)
    return satisfies(values, settled)


def sample_points(
    symbols: Sequence[Symbol], assumptions: Assumptions, given: Values | None = None
) -> Iterator[dict[Symbol, Expr]]:
    """Distinct admissible points, plain ones first, the same on every run.

    They also set any other symbol that the assumptions name, and keep the ``given`` values.
    """
    given = given or {}
    names = sorted_symbols([*symbols, *(relation.expression for relation in assumptions)])
    choices = [(given[s],) if s in given else _candidates(s, assumptions) for s in names]
    if not all(choices):
        return
    chance, seen = Random(0), set()
    for draw in range(_MOST_DRAWS):
        # The pool widens slowly, so that early points have small numbers.
        pools = (pool[: 1 + draw] for pool in choices)
        point = tuple(pool[int(chance.random() * len(pool))] for pool in pools)
        if draw == _CORNER_DRAW:
            point = tuple(map(_on_a_bound, names, choices, [assumptions] * len(names)))
        if point not in seen:
            seen.add(point)
            values = dict(zip(names, point, strict=True))
            if satisfies(values, assumptions):
                yield values


def _on_a_bound(symbol: Symbol, pool: Sequence[Expr], assumptions: Assumptions) -> Expr:
    bounds = [relation.expression for relation in assumptions_on(symbol, assumptions)]
    return next((v for v in pool if any(b.xreplace({symbol: v}) == 0 for b in bounds)), pool[0])


@lru_cache(maxsize=64)
def _candidates(symbol: Symbol, assumptions: Assumptions) -> tuple[Expr, ...]:
    alone = assumptions_on(symbol, assumptions)
    ends = sign_changing_points((relation.expression for relation in alone), symbol)
    rational = [end.exact for end in ends if end.exact.is_Rational]
    marks = sorted({*gap_samples(ends), *rational})
    close = [a + (b - a) * Rational(share, 20) for a, b in pairwise(marks) for share in (1, 19)]
    found = dict.fromkeys([*_USUAL[:7], *gap_samples(ends), *_USUAL, *rational, *close])
    return tuple(value for value in found if admits(alone, symbol, value))
