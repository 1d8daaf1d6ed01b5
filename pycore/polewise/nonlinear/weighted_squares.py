"""Candidates Σ wᵢxᵢ² or with some fourth powers, weighted so that the cross terms of V̇ cancel."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

from sympy import Add, Expr, Integer, Matrix, lcm
from sympy.solvers.simplex import InfeasibleLPError, linprog

from polewise.errors import Undecided
from polewise.nonlinear.expressions import expanded, fraction_of, normal
from polewise.nonlinear.system import System

# The weights are solved for exactly, from equations whose number grows quickly with the states.
_MOST_STATES = 6
# Fourth powers are tried up to this many states, since there are 2ⁿ ways to place them.
_MOST_WITH_FOURTH_POWERS = 3
_MOST_CANDIDATES = 3  # Each costs a whole proof.


def weighted_squares(system: System) -> Iterator[Expr]:
    size = len(system.states)
    if not 2 < size <= _MOST_STATES:
        return  # In the plane, the energy function has these weights already.
    if system.parameters:
        # Inertias and masses divide their equations, and weight the kinetic energy.
        inertias = [fraction_of(side)[1] for side in system.sides]
        if all(not w.has(*system.states) and system.premises.is_positive(w) for w in inertias):
            yield Add(*(w * x**2 for w, x in zip(inertias, system.states, strict=True)))
    choices = product((2, 4) if size <= _MOST_WITH_FOURTH_POWERS else (2,), repeat=size)
    found = (_candidate(system, powers) for powers in sorted(choices, key=sum) if 2 in powers)
    yield from islice(filter(None, found), _MOST_CANDIDATES)


def _candidate(system: System, powers: tuple[int, ...]) -> Expr | None:
    """None unless there are cross terms, and positive weights cancel all that they share."""
    states = system.states
    rows: dict[Expr, list[Expr]] = defaultdict(lambda: [Integer(0)] * len(states))
    with suppress(Undecided):
        for n, (x, side, power) in enumerate(zip(states, system.sides, powers, strict=True)):
            for term in Add.make_args(expanded(power * x ** (power - 1) * side)):
                size, shape = term.as_independent(*states, as_Add=False)
                rows[shape][n] += size
        shared = [
            r for shape, r in rows.items() if not shape.is_nonnegative and sum(map(bool, r)) > 1
        ]
        weights = _positive_solution(Matrix(shared), system) if shared else None
        if weights and (set(weights) != {1} or set(powers) != {2}):
            return Add(*(w * x**p for w, x, p in zip(weights, states, powers, strict=True)))
    return None


def _positive_solution(equations: Matrix, system: System) -> list[Expr] | None:
    if all(entry.is_Rational for entry in equations):
        # The least weights that are at least 1, written as 1 + slack.
        ones = Matrix.ones(equations.cols, 1)
        both, rest = equations.col_join(-equations), equations * ones
        with suppress(InfeasibleLPError):
            weights = [Integer(1) + own for own in linprog(ones.T, both, (-rest).col_join(rest))[1]]
            return [own * lcm([w.q for w in weights]) for own in weights]
        return None
    total = sum(equations.nullspace(simplify=normal), Matrix.zeros(equations.cols, 1))
    weights = [normal(own) for own in total]
    return weights if all(map(system.premises.is_positive, weights)) else None
