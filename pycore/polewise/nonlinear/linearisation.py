"""Lyapunov's indirect method: the Jacobian at an equilibrium, and what its eigenvalues decide."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from sympy import Abs, Add, Expr, ImmutableMatrix, Mul, Rational, count_ops, oo, sign

from polewise.criteria.counting import count_roots
from polewise.errors import Undecided
from polewise.linear.lyapunov.equation import solve_lyapunov
from polewise.linear.state_space.resolvent import characteristic_polynomial
from polewise.models import Polynomial, RootCounts
from polewise.nonlinear.calculus import derivative
from polewise.nonlinear.expressions import ZERO, at_origin, expanded, normal, simplified
from polewise.nonlinear.proving.prover import Prover
from polewise.nonlinear.proving.regularity import Grade, is_regular
from polewise.nonlinear.proving.taylor import analytic_form
from polewise.nonlinear.system import System
from polewise.parameters.verdicts import always_outside, verdict_over

# "silent": no eigenvalue is outside and some are on the boundary. "varies": not known to be the
# same for all values of the parameters.
Outcome = Literal["stable", "unstable", "silent", "varies"]
Kind = Literal[
    "stable node",
    "stable focus",
    "unstable node",
    "unstable focus",
    "saddle",
    "centre",
    "sink",
    "source",
    "non-hyperbolic",
]

_LONGEST_POLYNOMIAL = 400  # operations; conditions on a longer one would be slow and unreadable
# Telling node from focus needs the sign of a discriminant, which is twice as long.
_LONGEST_CLASSIFIED = 40


@dataclass(frozen=True)
class Linearisation:
    """``kind`` is that of the linear system: a centre need not be one of the nonlinear system."""

    matrix: ImmutableMatrix
    polynomial: Polynomial
    outcome: Outcome
    kind: Kind | None


@dataclass(frozen=True)
class Quadratic:
    """``matrix`` is the P with AᵀP + PA = −I, or AᵀPA − P = −I, and ``function`` is xᵀPx."""

    matrix: ImmutableMatrix
    function: Expr


@lru_cache(maxsize=16)
def jacobian(system: System) -> ImmutableMatrix:
    rows = [[derivative(side, x) for x in system.states] for side in system.sides]
    return ImmutableMatrix(rows).applyfunc(simplified)


@lru_cache(maxsize=64)
def linear_part(system: System) -> ImmutableMatrix | None:
    """The A with f(x) = Ax + o(‖x‖), or None if f is not known to be differentiable at 0."""
    prover = Prover(system.states, system.premises, near=True)
    try:
        smooth = [_first_order(side, prover) for side in system.sides]
        if any(side is None for side in smooth):
            return None
        rows = [
            [at_origin(f.diff(x), system.states) for x in system.states]
            for f in smooth
            if f is not None
        ]
        return ImmutableMatrix(rows).applyfunc(normal)
    except Undecided:
        return None


@lru_cache(maxsize=64)
def linearise(system: System) -> Linearisation | None:
    """At the origin, an equilibrium. Never for a system that changes with time."""
    matrix = linear_part(system) if system.is_autonomous else None
    if matrix is None:
        return None
    try:
        polynomial = characteristic_polynomial(matrix, system.discrete)
    except Undecided:
        return None
    if _length(polynomial) > _LONGEST_POLYNOMIAL:
        return Linearisation(matrix, polynomial, "varies", None)
    try:
        outcome = _outcome(polynomial, system)
        return Linearisation(matrix, polynomial, outcome, _kind(polynomial, outcome, system))
    except Undecided:
        return Linearisation(matrix, polynomial, "varies", None)


@lru_cache(maxsize=16)
def quadratic_for(system: System) -> Quadratic | None:
    """The solution of the Lyapunov equation for the linear part, if that is constant."""
    matrix = linear_part(system)
    if matrix is None or (system.time is not None and matrix.has(system.time)):
        return None
    try:
        solution = solve_lyapunov(matrix, ImmutableMatrix.eye(matrix.rows), system.discrete)
    except Undecided:
        return None
    if solution is None:
        return None
    pairs = [(i, j) for j in range(matrix.rows) for i in range(j + 1)]
    x = system.states
    return Quadratic(
        solution, Add(*((1 + (i < j)) * solution[i, j] * x[i] * x[j] for i, j in pairs))
    )


def kind_of(counts: RootCounts, discriminant: int | None) -> Kind:
    """``discriminant`` is the sign of trace² − 4·det for a system of two states, if known."""
    size = counts.inside + counts.boundary + counts.outside
    if counts.boundary:
        return "centre" if size == 2 and discriminant == -1 else "non-hyperbolic"
    if counts.inside and counts.outside:
        return "saddle"
    if size != 2 or discriminant is None:
        return "sink" if counts.inside else "source"
    if discriminant < 0:
        return "stable focus" if counts.inside else "unstable focus"
    return "stable node" if counts.inside else "unstable node"


def _length(polynomial: Polynomial) -> int:
    """A measure of how hard its signs are to tell. Constants are always easy."""
    return sum(count_ops(c) for c in polynomial.coefficients if c.free_symbols)


def _outcome(polynomial: Polynomial, system: System) -> Outcome:
    if always_outside(polynomial, system.discrete, system.assumptions):
        return "unstable"
    verdict = verdict_over(polynomial, system.discrete, system.assumptions)
    if verdict == "stable":
        return "stable"
    return "silent" if verdict == "marginal" or not polynomial.parameters else "varies"


def _kind(polynomial: Polynomial, outcome: Outcome, system: System) -> Kind | None:
    premises, size, discriminant = system.premises, polynomial.degree, None
    if size == 2 and _length(polynomial) <= _LONGEST_CLASSIFIED:
        _, b, c = polynomial.coefficients
        discriminant = premises.sign(normal(b**2 - 4 * c))
    if not polynomial.parameters:
        return kind_of(count_roots(polynomial, system.discrete), discriminant)
    if outcome in ("stable", "silent"):
        inside = size if outcome == "stable" else 0
        return kind_of(RootCounts(inside, size - inside, 0), discriminant)
    if outcome == "unstable" and size <= 2:
        ends = polynomial.at(1) * polynomial.at(-1) if system.discrete else polynomial.at(0)
        if size == 2 and premises.is_positive(normal(-ends)):
            return "saddle"
        if size == 1 or (not system.discrete and premises.is_positive(ends)):
            return kind_of(RootCounts(0, 0, size), discriminant)
    return None


def _first_order(expression: Expr, prover: Prover) -> Expr | None:
    """An analytic expression that differs from this one by o(‖x‖)."""
    variables = prover.variables
    smooth = analytic_form(expression, variables, prover.premises)
    if smooth is not None:
        return smooth
    if not is_regular(expression, prover, Grade.DEFINED):
        return None
    parts = []
    for term in Add.make_args(expanded(expression)):
        factors = {f: analytic_form(f, variables, prover.premises) for f in Mul.make_args(term)}
        rough = Mul(*(factor for factor, form in factors.items() if form is None))
        rest = Mul(*(form for form in factors.values() if form is not None))
        if rough == 1:
            parts.append(rest)
        elif _vanishing_order(term, prover) <= 1:
            if _vanishing_order(rest, prover) < 1 or not is_regular(
                rough, prover, Grade.CONTINUOUS
            ):
                return None
            parts.append(rest * at_origin(rough, variables))
    return Add(*parts)


def _vanishing_order(expression: Expr, prover: Prover) -> Expr:
    """A p such that a locally bounded expression is O(‖x‖ᵖ)."""
    if expression == 0:
        return oo
    if expression.is_Mul:
        return Add(*(_vanishing_order(part, prover) for part in expression.args))
    if expression.func is Abs:
        return _vanishing_order(expression.args[0], prover)
    if expression.is_Pow and expression.exp.is_Rational and expression.exp > 0:
        return expression.exp * _vanishing_order(expression.base, prover)
    if expression.func is sign or not is_regular(expression, prover, Grade.LIPSCHITZ):
        return ZERO
    if expression.is_Add and (least := min(_vanishing_order(t, prover) for t in expression.args)):
        return least
    return Rational(int(prover.premises.is_zero(at_origin(expression, prover.variables))))
