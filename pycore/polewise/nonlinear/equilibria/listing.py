"""All the equilibria of a system that can be found, each with its verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

from sympy import Expr, Float, ImmutableMatrix, Integer, Mul

from polewise.errors import Undecided
from polewise.models import Verdict, sorted_symbols
from polewise.nonlinear.equilibria.certifying import certify, linearise_enclosed
from polewise.nonlinear.equilibria.describing import described, is_unwieldy
from polewise.nonlinear.equilibria.regions import solve_for_rest
from polewise.nonlinear.equilibria.sets import Equilibrium
from polewise.nonlinear.equilibria.solving import Case
from polewise.nonlinear.expressions import (
    Point,
    Variables,
    factored,
    fraction_of,
    fresh_symbols,
    put,
)
from polewise.nonlinear.linearisation import Kind, Outcome, jacobian, linearise
from polewise.nonlinear.proving.premises import premises_of
from polewise.nonlinear.proving.prover import Prover
from polewise.nonlinear.stability import judge, judge_quickly
from polewise.nonlinear.system import System, has_radicals
from polewise.numerics.compiling import compile_vector
from polewise.numerics.newton import (
    MOST_SEARCHED_STATES,
    is_near,
    search_zeros,
)

# A longer list would not be read. Only the first get the costly methods.
_MOST_LISTED = 64
_MOST_NUMERICAL = 9
_MOST_JUDGED_IN_FULL = 6
_LONGEST_JUDGED_IN_FULL = 40  # operations for each state
# Of a periodic family: the one at the centre and a neighbour on each side show the pattern.
_MEMBERS_SHOWN = (-1, 0, 1)


@dataclass(frozen=True)
class Equilibria:
    """If ``is_complete`` there are no others, as long as nothing in ``special`` is zero."""

    found: tuple[Equilibrium, ...]
    is_complete: bool
    special: tuple[Expr, ...] = ()


@lru_cache(maxsize=8)
def find_equilibria(system: System, known: Point | None = None) -> Equilibria:
    """``known`` is an equilibrium that the list must hold."""
    solutions = solve_for_rest(system)
    cases = solutions.cases
    stuck = [case for case in cases if _is_stuck(case, system)]
    sets = [item for case in cases if case not in stuck and (item := described(case, system))]
    is_complete = solutions.is_complete and not stuck and len(sets) <= _MOST_LISTED
    if not system.is_autonomous:
        kept = [item for item in sets if not item.equations and system.rests_at(item.point)]
        is_complete &= len(kept) == len(sets)
        sets = kept
    sets = _distinct([*sets[:_MOST_LISTED], *([Equilibrium(known)] if known else [])], system)
    found = list(_judged_all(sets, system))
    is_searchable = system.is_autonomous and len(system.states) <= MOST_SEARCHED_STATES
    if stuck and is_searchable and not system.parameters:
        found += _numerical(system, found)
        is_complete = _has_no_room(system, found)
    found.sort(key=lambda item: (item.place is None, item.place or (), len(item.free)))
    return Equilibria(tuple(found), is_complete, _irreducible(solutions.special, system))


def only_equilibrium(system: System, point: Point) -> Equilibria:
    """The list for a system in which every motion is known to tend to the point."""
    return Equilibria(tuple(_judged_all([Equilibrium(point)], system)), is_complete=True)


def jacobian_at(system: System, item: Equilibrium) -> ImmutableMatrix | None:
    """Rounded if the point is. None where there is no linearisation, or no single one."""
    if item.outcome is None:
        return None
    if not item.is_numerical and not any(map(is_unwieldy, item.point)):
        names = dict(zip(_names_for(item, system), item.free, strict=True))
        linear = linearise(_local(item, system))
        return linear and linear.matrix.xreplace(names)
    return put(jacobian(system), system.states, [c.evalf() for c in item.first]).evalf(
        4, chop=1e-12
    )


def _is_stuck(case: Case, system: System) -> bool:
    """Equations are an answer if they describe a curve, or if parameters prevent any better."""
    symbols = sorted_symbols(case.equations + case.point)
    if any(x in symbols and x not in system.states for x in case.unknowns):
        return True
    if not case.equations:
        return False
    involved = [x for x in case.unknowns if any(e.has(x) for e in case.equations)]
    has_parameters = any(symbol in system.parameters for symbol in symbols)
    return not involved or (len(case.equations) >= len(involved) and not has_parameters)


def _distinct(sets: list[Equilibrium], system: System) -> list[Equilibrium]:
    kept: list[Equilibrium] = []
    for item in sorted(sets, key=lambda e: (-len(e.free), -len(e.integers), len(e.conditions))):
        premises = premises_of(system.assumptions + item.conditions)
        if item not in kept and not any(other.contains(item.point, premises) for other in kept):
            kept.append(item)
    return kept


def _judged_all(sets: list[Equilibrium], system: System) -> Iterator[Equilibrium]:
    """A family whose members differ is given without a verdict, with its first members after it."""
    budget = iter(range(_MOST_JUDGED_IN_FULL))
    for item in sets:
        try:
            if item.equations:
                yield item
            elif not item.integers or set(item.integers).isdisjoint(
                _local(item, system).parameters
            ):
                yield _judged(item, system, budget)
            else:
                yield replace(item, varies=True)
                for member in _first_members(item, system):
                    yield _judged(member, system, budget)
        except Undecided:
            yield item


def _first_members(family: Equilibrium, system: System) -> Iterator[Equilibrium]:
    for counts in product(map(Integer, _MEMBERS_SHOWN), repeat=min(len(family.integers), 2)):
        member = family.put(dict(zip(family.integers, counts, strict=False)))
        holds = all(system.premises.signs(c.expression) <= c.signs for c in member.conditions)
        if holds and not member.integers:
            yield replace(member, conditions=())


def _local(item: Equilibrium, system: System) -> System:
    """The system around a member of the set. Its free coordinates become parameters."""
    member = item.put(dict(zip(item.free, _names_for(item, system), strict=True)))
    return system.assuming(*member.conditions).centred(member.point)


def _names_for(item: Equilibrium, system: System) -> Variables:
    return fresh_symbols("c", len(item.free), [*system.sides, *system.states])


def _judged(item: Equilibrium, system: System, budget: Iterator[int]) -> Equilibrium:
    is_hard = any(map(is_unwieldy, item.point)) and not system.parameters and not item.free
    is_smooth = system.is_autonomous and not system.may_jump_at(item.first)
    if is_hard and is_smooth and (found := linearise_enclosed(system, item.first)):
        return _with_outcome(item, *found)
    local = _local(item, system)
    linear = linearise(local)
    item = _with_outcome(item, linear.outcome, linear.kind) if linear else item
    if item.verdict != "undecided":
        return item
    is_long = local.length > _LONGEST_JUDGED_IN_FULL * len(local.states)
    is_costly = is_long or any(map(has_radicals, item.point)) or next(budget, None) is None
    return replace(item, verdict=(judge_quickly(local) if is_costly else judge(local)).verdict)


def _with_outcome(item: Equilibrium, outcome: Outcome, kind: Kind | None) -> Equilibrium:
    verdict: Verdict = outcome if outcome == "stable" or outcome == "unstable" else "undecided"
    return replace(item, verdict=verdict, outcome=outcome, kind=kind)


def _numerical(system: System, exact: list[Equilibrium]) -> list[Equilibrium]:
    places = [place for item in exact for place in item.places({}, _MOST_NUMERICAL)]
    zeros = search_zeros(compile_vector(system.motion, system.states), len(system.states))
    found = []
    for zero in zeros[:_MOST_NUMERICAL]:
        box = None if any(is_near(zero, place, 1e-4) for place in places) else certify(system, zero)
        if box is not None:
            point = tuple(Float(0 if abs(entry) < 1e-14 else entry) for entry in zero)
            item = Equilibrium(point, is_numerical=True)
            linear = linearise_enclosed(system, box)
            found.append(_with_outcome(item, *linear) if linear else item)
    return found


def _has_no_room(system: System, found: list[Equilibrium]) -> bool:
    """By Rolle, an analytic function whose k-th derivative has one sign has at most k zeros."""
    if len(system.states) > 1 or not 0 < len(found) <= 2 or not all(item.place for item in found):
        return False
    (x,), (motion,), prover = system.states, system.motion, Prover(system.states, system.premises)
    if any(item.integers for item in found) or not prover.is_analytic(motion):
        return False
    return prover.signed(motion.diff(x, len(found))) is not None


def _irreducible(expressions: Point, system: System) -> tuple[Expr, ...]:
    parts = (p for e in expressions for p in Mul.make_args(factored(fraction_of(e)[0])))
    bases = (part.base if part.is_Pow else part for part in parts)
    signed = (-base if base.could_extract_minus_sign() else base for base in bases)
    return tuple(base for base in dict.fromkeys(signed) if not system.premises.is_nonzero(base))
