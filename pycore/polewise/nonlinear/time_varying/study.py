"""x' = A(t)x or x[k+1] = A[k]x[k], judged by its motion in closed form or over one period."""

from contextlib import suppress
from functools import cached_property, lru_cache

from sympy import ImmutableMatrix

from polewise.algebra.large_time import LargeTime
from polewise.errors import Undecided
from polewise.linear.state_space.resolvent import characteristic_polynomial
from polewise.models import Polynomial, Relation, Verdict
from polewise.nonlinear.expressions import at_origin, simplified
from polewise.nonlinear.proving.in_time import from_start
from polewise.nonlinear.proving.prover import Prover
from polewise.nonlinear.proving.regularity import Grade, is_regular
from polewise.nonlinear.system import System
from polewise.nonlinear.time_varying.floquet import Floquet, floquet
from polewise.nonlinear.time_varying.one_state import BOUNDED, EXPONENTIAL, UNBOUNDED, Fate
from polewise.nonlinear.time_varying.triangular import solving_order, transition, triangular_fate
from polewise.parameters.verdicts import verdict_over

_UNKNOWN = Fate("undecided", None, None)
# A periodic system looks the same from every starting time, so what holds is uniform.
_PERIODIC = {"stable": EXPONENTIAL, "marginal": BOUNDED, "unstable": UNBOUNDED}
_MOST_STATES = 8  # The transition matrix has the square of this many entries to integrate.


class TimeVarying:
    """``matrix`` is continuous from the system's starting time on."""

    def __init__(self, system: System, matrix: ImmutableMatrix) -> None:
        assert system.time is not None
        self.system, self.matrix, self.time = system, matrix, system.time
        self._large = LargeTime(system.time, system.discrete, system.assumptions)

    @cached_property
    def by_solving(self) -> Fate | None:
        """For one state, or for states that each depend only on earlier ones."""
        with suppress(Undecided):
            if solving_order(self.matrix) is not None:
                return triangular_fate(self.matrix, self.system.start, self._large)
        return None

    @cached_property
    def floquet(self) -> Floquet | None:
        with suppress(Undecided):
            return floquet(self.matrix, self.system.start, self._large)
        return None

    @property
    def fate(self) -> Fate:
        found = self.by_solving
        if found is not None and None not in found:
            return found
        return _PERIODIC.get(self.floquet.verdict if self.floquet else "", found or _UNKNOWN)

    @cached_property
    def transition(self) -> ImmutableMatrix | None:
        """The matrix that takes the state from the starting time to the time, in closed form."""
        return transition(self.matrix, self.system.start, self._large)

    @cached_property
    def misleading(self) -> tuple[Polynomial, Verdict] | None:
        """The characteristic polynomial with the time frozen, if it gives the wrong verdict."""
        with suppress(Undecided):
            whole = characteristic_polynomial(self.matrix, self.system.discrete)
            frozen = Polynomial.of(map(simplified, whole.coefficients), whole.variable)
            if frozen.as_expr().is_rational_function(self.time):
                later = Relation(self.time - self.system.start, ">=")
                verdict = verdict_over(
                    frozen, self.system.discrete, (*self.system.assumptions, later)
                )
                if (
                    verdict != self.fate.verdict
                    and {verdict, self.fate.verdict} <= _PERIODIC.keys()
                ):
                    return frozen, verdict
        return None


@lru_cache(maxsize=32)
def time_varying(system: System) -> TimeVarying | None:
    """None unless the system is linear, changes with time, and is defined at all later times."""
    if system.time is None or system.is_autonomous or len(system.states) > _MOST_STATES:
        return None
    matrix = ImmutableMatrix([[side.diff(x) for x in system.states] for side in system.sides])
    if matrix.has(*system.states) or any(at_origin(f, system.states) != 0 for f in system.sides):
        return None
    later = system.premises.given((from_start(system.time, system.start),))
    with suppress(Undecided):
        if all(is_regular(own, Prover(system.states, later), Grade.CONTINUOUS) for own in matrix):
            return TimeVarying(system, matrix)
    return None
