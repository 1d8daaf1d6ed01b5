"""Counterexamples to a sign. Floats only suggest them; each is then checked exactly."""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice, product

from sympy import Dummy, Expr, Integer, Rational, pi

from polewise.errors import Undecided
from polewise.models import Values
from polewise.nonlinear.expressions import (
    ONE,
    Point,
    Variables,
    at_origin,
    from_terms,
    put,
    simplified,
)
from polewise.nonlinear.proving.near import minimise
from polewise.nonlinear.proving.premises import Premises, is_real_valued
from polewise.nonlinear.proving.taylor import analytic_form, first_term, taylor
from polewise.nonlinear.proving.zero_sets import Branch
from polewise.numerics.compiling import compile_function, compile_vector, nearest_float
from polewise.numerics.linear_algebra import lattice_directions

# Curves into the origin are written in this, as it falls to 0.
DISTANCE = Dummy("h", positive=True)

# Many points are screened in floats, and only the few worst get the costly exact check.
_MOST_CHECKS = 10
_RANDOM_POINTS = 160
# A value nearer to zero than this may be rounding alone.
_NEARLY_ZERO = 1e-13
# Distances along a curve from the origin. As powers of two they are exact in floats.
_PROBES = (2.0**-5, 2.0**-11)
# Plain values first, so that a counterexample is easy to check by hand.
_SIZES = (ONE, 2 * ONE, ONE / 2, 3 * ONE, 4 * ONE, pi, 2 * pi, 10 * ONE, ONE / 10, 100 * ONE)


@dataclass(frozen=True)
class Counterexample:
    """The expression has this ``value`` at ``point``; a value of None means it is not defined.

    The other symbols have ``values``, or any admissible ones if that is empty. The same happens
    all along ``curve``, if there is one, for small enough DISTANCE.
    """

    point: Point
    value: Expr | None
    values: tuple[tuple[Expr, Expr], ...] = ()
    curve: Point | None = None


class Refuter:
    """Looks for points other than the origin where an expression is negative, or with
    ``strict`` not positive. ``choices`` are admissible values for its other symbols.
    """

    def __init__(
        self, expression: Expr, variables: Variables, premises: Premises, choices: list[Values]
    ) -> None:
        self._expression = expression
        self._variables = variables
        self._premises = premises
        self._choices = choices
        self._functions = [compile_function(expression.xreplace(c), variables) for c in choices]

    @property
    def sample_count(self) -> int:
        return len(_sample_points(len(self._variables))) * len(self._choices)

    def anywhere(self, strict: bool, zeros: Sequence[Branch] = ()) -> Counterexample | None:
        for suspects in self._suspects(strict, zeros):
            for point, choice in islice(suspects, _MOST_CHECKS):
                for values in ({}, choice) if choice else ({},):
                    if found := self._check(point, values, strict):
                        return found
        return None

    def nearby(self, strict: bool, zeros: Sequence[Branch] = ()) -> Counterexample | None:
        """A counterexample in every neighbourhood of the origin."""
        found = self.always_nearby(strict, zeros)
        for index, choice in enumerate(self._choices):
            if found is None and choice:
                found = self._on_curves(index, choice, strict, zeros)
        return found

    def fails_nearby(self) -> bool:
        """A cheaper look, at the first choice alone, for negative values in every neighbourhood."""
        return bool(self._choices and self._on_curves(0, self._choices[0], False, ()))

    def always_nearby(self, strict: bool, zeros: Sequence[Branch] = ()) -> Counterexample | None:
        """The same, for all admissible values at once."""
        return self._on_curves(0, {}, strict, zeros) if self._choices else None

    def _suspects(
        self, strict: bool, zeros: Sequence[Branch]
    ) -> Iterator[Iterator[tuple[Point, Values]]]:
        """Where it seems negative, then where it seems zero, then where it seems undefined."""
        points = _sample_points(len(self._variables))
        table = [
            (point, choice, function(place))
            for choice, function in zip(self._choices, self._functions, strict=True)
            for point, place in points
        ]
        yield ((p, choice) for p, choice, value in table if value < -_NEARLY_ZERO)
        if strict:
            curves = (curve for branch in zeros for curve in self._within(branch))
            ends = [tuple(c.xreplace({DISTANCE: ONE}) for c in curve) for curve in curves]
            yield ((point, choice) for point in ends for choice in self._choices[:1])
            yield ((p, choice) for p, choice, value in table if abs(value) <= _NEARLY_ZERO)
        yield ((p, choice) for p, choice, value in table if math.isnan(value))

    def _check(self, point: Point, values: Values, strict: bool) -> Counterexample | None:
        point = tuple(coordinate.xreplace(values) for coordinate in point)
        if not all(map(is_real_valued, point)) or not any(map(self._premises.is_nonzero, point)):
            return None
        if not self._is_affordable(point):
            return None
        value = put(self._expression.xreplace(values), self._variables, point)
        if not is_real_valued(value):
            return Counterexample(point, None, tuple(values.items()))
        value = simplified(value)
        is_wrong = self._premises.signs(value) <= ({-1, 0} if strict else {-1})
        return Counterexample(point, value, tuple(values.items())) if is_wrong else None

    def _is_affordable(self, point: Point) -> bool:
        """Whether no exact value overflows, as e^(e^100) would."""
        place = [nearest_float(c.xreplace(self._choices[0])) for c in point]
        return not math.isinf(self._functions[0](place))

    def _on_curves(
        self, index: int, values: Values, strict: bool, zeros: Sequence[Branch]
    ) -> Counterexample | None:
        expression = self._expression.xreplace(values)
        on_zeros = (curve for branch in zeros for curve in self._within(branch))
        curves = chain(_simple_curves(len(self._variables)), on_zeros, self._valleys(expression))
        suspects = (curve for curve in curves if self._seems_low(curve, index, strict))
        for curve in islice(suspects, _MOST_CHECKS):
            curve = tuple(coordinate.xreplace(values) for coordinate in curve)
            if self._is_low(expression, curve, strict):
                for power in (0, 1, 2, 3, 4, 6, 9, 12):
                    point = tuple(c.xreplace({DISTANCE: ONE / 10**power}) for c in curve)
                    found = self._check(point, values, strict)
                    if found and found.value is not None:
                        return Counterexample(found.point, found.value, found.values, curve)
                    if found := self._check_at_sample(point, index, strict, curve):
                        return found
        return None

    def _check_at_sample(
        self, point: Point, index: int, strict: bool, curve: Point
    ) -> Counterexample | None:
        """How small is small enough may depend on the parameters, though the curve does not."""
        found = self._check(point, self._choices[index], strict)
        if found is None or found.value is None:
            return None
        return Counterexample(found.point, found.value, found.values, curve)

    def _seems_low(self, curve: Point, index: int, strict: bool) -> bool:
        choice = self._choices[index]
        along = compile_vector([c.xreplace(choice) for c in curve], [DISTANCE])
        values = ((self._functions[index](along([h])), h) for h in _PROBES)
        return any(value <= _NEARLY_ZERO * h**2 if strict else value < 0 for value, h in values)

    def _is_low(self, expression: Expr, curve: Point, strict: bool) -> bool:
        premises = self._premises
        try:
            moves = [first_term(coordinate, DISTANCE, premises) for coordinate in curve]
            if not all(move and (move[0] == 0 or move[1] > 0) for move in moves):
                return False
            if not any(move and premises.is_nonzero(move[0]) for move in moves):
                return False
            along = simplified(put(expression, self._variables, curve))
            first = first_term(along, DISTANCE, premises) if is_real_valued(along) else None
        except Undecided:
            return False
        return first is not None and premises.sign(first[0]) in ((-1, 0) if strict else (-1,))

    def _within(self, branch: Branch) -> Iterator[Point]:
        free = [x for x in self._variables if x not in branch]
        for ray in lattice_directions(len(free))[:4] if free else [()]:
            place = [entry * DISTANCE for entry in ray]
            yield tuple(put(branch.get(x, x), free, place) for x in self._variables)

    def _valleys(self, expression: Expr) -> Iterator[Point]:
        """Curves that follow the minimum over the variables in which the expression is steep."""
        variables = self._variables
        try:
            smooth = analytic_form(expression, variables, self._premises)
            if smooth is None or at_origin(smooth, variables) != 0:
                return
            for order in (2, 4, 6) if len(variables) <= 3 else (2,):
                series = taylor(smooth, variables, order)
                minimum = minimise(series, len(variables), order, self._premises)
                free = [variables[i] for i in minimum.free(len(variables))]
                if not free:
                    return
                branch: Branch = {}
                for i, _, path in reversed(minimum.steps):
                    branch[variables[i]] = from_terms(path, variables).xreplace(branch)
                for curve in _simple_curves(len(free)) if branch else ():
                    yield tuple(put(branch.get(x, x), free, curve) for x in variables)
        except Undecided:
            return


@lru_cache(maxsize=8)
def _simple_curves(dimension: int) -> list[Point]:
    rays = lattice_directions(dimension)
    curves = [tuple(entry * DISTANCE for entry in ray) for ray in rays]
    if dimension in (2, 3):
        shapes = (DISTANCE, DISTANCE**2, DISTANCE**3, 2 * DISTANCE, 2 * DISTANCE**2)
        for bends in product(shapes[: 5 if dimension == 2 else 2], repeat=dimension):
            curves += [tuple(e * bend for e, bend in zip(ray, bends, strict=True)) for ray in rays]
    return list(dict.fromkeys(curves))


@lru_cache(maxsize=8)
def _sample_points(dimension: int) -> list[tuple[Point, list[float]]]:
    """Exact points, the plainest first, with their floats."""
    rays = lattice_directions(dimension)[:40]
    points = [tuple(size * entry for entry in ray) for size in _SIZES for ray in rays]
    chance = random.Random(dimension)
    for count in range(_RANDOM_POINTS):
        unit = (Integer(1), Rational(1, 10), Integer(5), Rational(1, 2))[
            4 * count // _RANDOM_POINTS
        ]
        points.append(tuple(unit * chance.randint(-9, 9) for _ in range(dimension)))
    return [(p, list(map(float, p))) for p in dict.fromkeys(points) if any(p)]
