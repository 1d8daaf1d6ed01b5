"""What the pictures show of a system at fixed values of its parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from sympy import Expr, Symbol

from polewise.models import RootCounts, Verdict
from polewise.nonlinear.equilibria.listing import Equilibria
from polewise.nonlinear.equilibria.sets import Equilibrium
from polewise.nonlinear.expressions import Point
from polewise.nonlinear.linearisation import Kind, kind_of
from polewise.nonlinear.numerical.simulation import Flow, Trajectory
from polewise.nonlinear.system import System
from polewise.numerics.compiling import Vector, compile_function, nearest_float
from polewise.numerics.linear_algebra import norm, slopes
from polewise.numerics.newton import is_near, search_zeros

Span = tuple[float, float]
Trial = tuple[tuple[Symbol, Expr], ...]

# A window holds a few neighbours of the point: enough to show the pattern, and no more.
_PERIODS = 4
_NEIGHBOURS = 8
_PERIODIC_NEIGHBOURS = 4
# With no other equilibrium to set a scale, this shows a start at 1 or 2.
_PLAIN_REACH = 2.5
# A Jacobian by differences has about this relative error.
_FLAT = 1e-7


@dataclass(frozen=True)
class Marker:
    place: tuple[float, ...]
    verdict: Verdict
    kind: Kind | None


class Scene:
    """``verdict`` is the exact one at the point for these values, as far as that is known."""

    def __init__(
        self, system: System, point: Point, equilibria: Equilibria, trial: Trial, verdict: Verdict
    ) -> None:
        self._verdict = verdict
        self.values = dict(trial)
        self.system = system.substitute(self.values)
        self.flow = Flow(self.system)
        self.equilibria = equilibria
        place = [nearest_float(coordinate.xreplace(self.values)) for coordinate in point]
        self.centre = tuple(entry if math.isfinite(entry) else 0.0 for entry in place)
        self._trajectories: dict[tuple[float, ...], Trajectory] = {}

    @cached_property
    def markers(self) -> tuple[Marker, ...]:
        """The isolated equilibria, the nearest to the point first."""
        found: list[Marker] = []
        listed = self.equilibria.found
        places = [
            (p, item)
            for item in listed
            if not item.varies
            for p in item.places(self.values, _PERIODS)
        ]
        places += [
            (p, item) for item in listed if item.varies for p in item.places(self.values, _PERIODS)
        ]
        for place, item in places:
            if not any(is_near(place, marker.place) for marker in found):
                found.append(self._marker(place, item))
        for zero in search_zeros(self.flow.motion, len(self.centre)) if self._needs_search else ():
            if not any(is_near(zero, marker.place, 1e-4) for marker in found):
                found.append(self._marker(zero, Equilibrium(())))
        return tuple(sorted(found, key=lambda marker: math.dist(marker.place, self.centre)))

    @cached_property
    def window(self) -> tuple[Span, ...]:
        """A box around the point and the equilibria next to it."""
        is_periodic = any(item.integers for item in self.equilibria.found)
        count = _PERIODIC_NEIGHBOURS if is_periodic else _NEIGHBOURS
        distances = [math.dist(marker.place, self.centre) for marker in self.markers[:count]]
        nearest = next((d for d in distances if d > 1e-9), math.inf)
        limit = min(max(distances, default=0.0) * 1.001, 8 * nearest)
        near = [m.place for m in self.markers if math.dist(m.place, self.centre) <= limit]
        columns = list(zip(self.centre, *near, strict=True))
        halves = [(max(column) - min(column)) / 2 for column in columns]
        widest = max(halves)
        spans = []
        for column, half in zip(columns, halves, strict=True):
            reach = 1.15 * half if is_periodic else 2.1 * half
            if half <= 1e-9 * widest or widest < 1e-9:
                reach = (0.6 if is_periodic else 1.6) * widest if widest >= 1e-9 else _PLAIN_REACH
            middle = (max(column) + min(column)) / 2
            spans.append((middle - reach, middle + reach))
        return tuple(spans)

    @cached_property
    def sizes(self) -> list[float]:
        return [(high - low) / 2 for low, high in self.window]

    @cached_property
    def usual_start(self) -> tuple[float, ...]:
        """An initial state for when the user has given none: off the point, but not far."""
        others = (math.dist(marker.place, self.centre) for marker in self.markers)
        room = min(next((d for d in others if d > 1e-9), math.inf), 0.8 * min(self.sizes))
        step = float(f"{room / 2:.1g}")
        shares = [0.5 if index % 2 else 1.0 for index in range(len(self.centre))]
        return tuple(float(f"{c + step * s:.4g}") for c, s in zip(self.centre, shares, strict=True))

    @cached_property
    def usual_starts(self) -> tuple[tuple[float, ...], ...]:
        """For a flow on the line, also one in each stretch between the equilibria in view."""
        if len(self.centre) > 1 or self.flow.discrete:
            return (self.usual_start,)
        low, high = self.window[0]
        cuts = sorted(m.place[0] for m in self.markers if low < m.place[0] < high)
        middles = [(float(f"{(a + b) / 2:.2g}"),) for a, b in pairwise([low, *cuts, high])]
        tame = [start for start in middles if self.trajectory(start).ending == "open"]
        return tuple(tame[:_PERIODIC_NEIGHBOURS]) if cuts and tame else (self.usual_start,)

    def trajectory(self, start: tuple[float, ...]) -> Trajectory:
        if start not in self._trajectories:
            distance = math.dist(start, self.centre) or math.inf
            self._trajectories[start] = self.flow.follow(
                start, [min(s, distance) for s in self.sizes]
            )
        return self._trajectories[start]

    def along(self, function: Expr, trajectory: Trajectory) -> list[tuple[float, float]]:
        """A function of the states and the time, against time."""
        states, time = self.system.states, self.system.time
        variables = states if time is None else (*states, time)
        value = compile_function(function.xreplace(self.values), variables)
        return [
            (t, value([*x, t])) for t, x in zip(trajectory.times, trajectory.states, strict=True)
        ]

    def distances(self, trajectory: Trajectory, p: float) -> list[tuple[float, float]]:
        """From the point, in the p-norm, against time."""
        offsets = ([a - b for a, b in zip(x, self.centre, strict=True)] for x in trajectory.states)
        return [(t, norm(offset, p)) for t, offset in zip(trajectory.times, offsets, strict=True)]

    def obstacles(self) -> list[list[float]]:
        """The other equilibria, relative to the point."""
        offsets = ([a - b for a, b in zip(m.place, self.centre, strict=True)] for m in self.markers)
        return [offset for offset in offsets if norm(offset) > 1e-9][: 2 * _NEIGHBOURS]

    @property
    def _needs_search(self) -> bool:
        found = self.equilibria.found
        is_implicit = any(
            item.equations and len(item.equations) >= len(item.free) for item in found
        )
        is_open = is_implicit or (bool(self.values) and not self.equilibria.is_complete)
        return is_open and self.flow.is_autonomous and len(self.centre) <= 2

    def _marker(self, place: Vector, item: Equilibrium) -> Marker:
        """The exact verdict where it holds for all values, otherwise that of the float Jacobian."""
        verdict, kind = item.verdict, item.kind
        if (kind is None or self.values) and len(place) <= 2 and self.flow.is_autonomous:
            is_differentiable = item.outcome is not None or not item.point or item.varies
            kind = (
                _rough_kind(slopes(self.flow.image, place), self.flow.discrete)
                if is_differentiable
                else None
            )
        if verdict in ("conditional", "undecided") and is_near(place, self.centre):
            verdict = self._verdict
        if verdict in ("conditional", "undecided"):
            verdict = _VERDICTS.get(kind or "", "undecided")
        return Marker(tuple(place), verdict, kind)


_VERDICTS: dict[str, Verdict] = {
    **dict.fromkeys(("sink", "stable node", "stable focus"), "stable"),
    **dict.fromkeys(("source", "unstable node", "unstable focus", "saddle"), "unstable"),
}


@lru_cache(maxsize=8)
def scene_of(
    system: System, point: Point, equilibria: Equilibria, trial: Trial, verdict: Verdict
) -> Scene:
    return Scene(system, point, equilibria, trial, verdict)


def eigenvalues(matrix: Sequence[Vector]) -> list[complex]:
    """Of a matrix of size one or two."""
    if len(matrix) == 1:
        return [complex(matrix[0][0])]
    (a, b), (c, d) = matrix
    spread = (a - d) ** 2 / 4 + b * c
    root = complex(spread if abs(spread) > _FLAT * (a * a + d * d) else 0) ** 0.5
    return [(a + d) / 2 + root, (a + d) / 2 - root]


def _rough_kind(matrix: Sequence[Vector], discrete: bool) -> Kind | None:
    if not all(abs(entry) < 1e100 for row in matrix for entry in row):
        return None
    values = eigenvalues(matrix)
    margins = [abs(value) - 1 if discrete else value.real for value in values]
    inside, outside = sum(m < -_FLAT for m in margins), sum(m > _FLAT for m in margins)
    counts = RootCounts(inside, len(values) - inside - outside, outside)
    return kind_of(counts, -1 if abs(values[0].imag) > _FLAT**0.5 else 1)
