"""Points along the Nyquist contour and along its image, for drawing. No count rests on them."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from polewise.linear.channel import Channel
from polewise.linear.loops.nyquist import NyquistCurve
from polewise.linear.responses.frequency import Gain

RIM = 2.0  # The radius at which the compressed scale puts infinity.
_DETOUR = 0.11  # The radius of a detour, on a contour of radius 1.
_BULGE = 0.07  # Each half turn swells an arc by this, so that its turns do not hide each other.
_POINTS_A_HALF_TURN = 24  # Steps of 7.5° look like a circle.
# A longer step in ln L, or in the compressed plane, would show as a corner.
_LONGEST_STEP, _SHORTEST_STEP = 0.1, 0.004
_HALVINGS = 14  # Enough to cut the longest spiral of a delay into such steps.
# At e⁹ times the unit, or e⁻⁹, the compressed curve is all but at the rim or the origin.
_FAR = 9.0
_MOST_DECADES = 40
_LARGEST_LOGARITHM = 300.0  # The square of a value must still be a float.


class Station(NamedTuple):
    """A point of the contour, and its image on both scales. At infinity ``true`` is None."""

    omega: float
    contour: complex
    true: complex | None
    compressed: complex


class Leg(NamedTuple):
    """A run along the boundary of stability or, if ``is_detour``, round a pole or infinity."""

    stations: tuple[Station, ...]
    is_detour: bool = False


@dataclass(frozen=True, eq=False)
class NyquistPath:
    """The half with ω ≥ 0. The contour is a sketch of radius 1, with its ``poles`` evenly spaced.

    The compressed scale keeps every angle and takes the size ``unit`` to 1.
    """

    legs: tuple[Leg, ...]
    poles: tuple[complex, ...]
    unit: float

    def compressed(self, point: complex) -> complex:
        if not point:
            return 0j
        return cmath.rect(_radius(math.log(abs(point) / self.unit)), cmath.phase(point))


def _radius(log_size: float) -> float:
    """√|L| inside the unit circle. Outside it goes on smoothly, and tends to the rim."""
    return math.exp(log_size / 2) if log_size < 0 else RIM - 1 / (1 + log_size / 2)


def nyquist_path(loop: Channel, curve: NyquistCurve, unit: float) -> NyquistPath:
    """``curve`` is that of any multiple of the loop."""
    inner = tuple((arc.omega.value, arc.order) for arc in curve.arcs if not arc.is_end)
    return _path(loop, inner, (-curve.low.power, curve.high.power), curve.reach, unit)


@lru_cache(maxsize=8)
def _path(
    loop: Channel,
    inner: tuple[tuple[float, int], ...],
    end_orders: tuple[int, int],
    reach: float | None,
    unit: float,
) -> NyquistPath:
    top = reach or (math.pi if loop.discrete else math.inf)
    stops = [(0.0, end_orders[0]), *inner, (top, 0 if reach else end_orders[1])]
    tracer = _Tracer(loop, stops, unit)
    poles = (
        tracer.boundary(index)
        for index, (omega, order) in enumerate(stops)
        if order > 0 and omega < math.inf
    )
    return NyquistPath(tuple(tracer.legs()), tuple(poles), unit)


class _Tracer:
    """``stops`` are the ends of the frequencies and the poles between, with the order of each."""

    def __init__(self, loop: Channel, stops: list[tuple[float, int]], unit: float) -> None:
        self.loop, self.stops, self.log_unit = loop, stops, math.log(unit)
        self.last = len(stops) - 1
        self.grid = loop.bode_frequencies()

    def boundary(self, place: float) -> complex:
        """The point of the sketch at stop number ``place``, or between two."""
        share = place / self.last
        return cmath.rect(1, math.pi * share) if self.loop.discrete else 1j * share

    def legs(self) -> Iterator[Leg]:
        for index in range(self.last):
            run = self._run(index)
            first, last = (cmath.phase(run[end].compressed) for end in (0, -1))
            if index == 0 and (order := self.stops[0][1]) > 0:
                yield self._detour(0, first + order * math.pi / 2)
            yield Leg(run)
            is_at_infinity = index + 1 == self.last and not self.loop.discrete
            if self.stops[index + 1][1] > 0:
                yield self._detour(index + 1, last)
            elif is_at_infinity:
                places = (self._round(self.last, n / 12) for n in range(13))
                yield Leg(tuple(self._at_infinity(run[-1], place) for place in places), True)

    def _at_infinity(self, end: Station, place: complex) -> Station:
        """The large arc maps to L(∞), and a delay takes it on to the origin."""
        if end.omega < math.inf:
            return Station(math.inf, place, 0j, 0j)
        return end._replace(contour=place)

    def _detour_radius(self) -> float:
        return min(_DETOUR, 0.25 / self.last)

    def _round(self, index: int, share: float) -> complex:
        """The point of the sketch at this share of the way round a stop, within ω ≥ 0."""
        if index == self.last and not self.loop.discrete:
            return cmath.rect(1, math.pi / 2 * (1 - share))
        start, stop = (0 if index == 0 else -1), (0 if index == self.last else 1)
        centre = self.boundary(index)
        angle = math.pi / 2 * (start + share * (stop - start))
        outwards = centre if self.loop.discrete else 1
        return centre + outwards * cmath.rect(self._detour_radius(), angle)

    def _detour(self, index: int, start: float) -> Leg:
        """At an end of the frequencies only half of the arc belongs to ω ≥ 0."""
        omega, order = self.stops[index]
        low, high = (0.5 if index == 0 else 0.0), (0.5 if index == self.last else 1.0)
        count, stations = _POINTS_A_HALF_TURN * order, []
        for step in range(count + 1):
            share = step / count
            swelling = (
                _BULGE * (order + index - 1) * math.sin(math.pi * (low + share * (high - low)))
            )
            image = cmath.rect(RIM + swelling, start - math.pi * order * share * (high - low))
            stations.append(Station(omega, self._round(index, share), None, image))
        return Leg(tuple(stations), is_detour=True)

    def _run(self, index: int) -> tuple[Station, ...]:
        """From one stop to the next, moving along the sketch in step with the image."""
        gains = self._gains(index)
        images = list(map(self._compressed, gains))
        steps = (abs(b - a) + _SHORTEST_STEP for a, b in pairwise(images))
        lengths = list(accumulate(steps, initial=0.0))
        gap = self._detour_radius() * self.last / (math.pi if self.loop.discrete else 1)
        has_detour = [order > 0 and omega < math.inf for omega, order in self.stops]
        start, stop = index + gap * has_detour[index], index + 1 - gap * has_detour[index + 1]
        places = (self.boundary(start + (stop - start) * n / lengths[-1]) for n in lengths)
        return tuple(
            Station(gain.omega, place, _true(gain), image)
            for gain, place, image in zip(gains, places, images, strict=True)
        )

    def _gains(self, index: int) -> list[Gain]:
        (low, low_order), (high, high_order) = self.stops[index : index + 2]
        inside = {omega for omega in self.grid if low * 1.001 < omega < high / 1.001}
        inside = inside or {(low + high) / 2 if high < math.inf else 2 * low}
        first = self._towards(min(inside), low, low_order)
        last = self._towards(max(inside), high, high_order)
        coarse = [*reversed(first), *self.loop.gains(sorted(inside)), *last]
        coarse = [gain for gain in coarse if math.isfinite(gain.log_size)]
        found = coarse[:1]
        for gain in coarse[1:]:
            self._extend(found, gain, _HALVINGS)
        return [_limit(found[0], low, low_order), *found, _limit(found[-1], high, high_order)]

    def _towards(self, start: float, end: float, order: int) -> list[Gain]:
        """Ten times nearer the end at each step, until L is near its limit there."""
        found: list[Gain] = []
        for decade in range(1, _MOST_DECADES):
            omega = start * 10**decade if end == math.inf else end + (start - end) / 10**decade
            if math.isclose(omega, end, rel_tol=1e-10):
                break
            found += self.loop.gains([omega])
            size = found[-1].log_size - self.log_unit
            if decade > 2 and (not order or size * math.copysign(1, order) > _FAR):
                break
        return found

    def _extend(self, found: list[Gain], gain: Gain, halvings: int) -> None:
        before = found[-1]
        turn = math.radians(gain.phase_degrees - before.phase_degrees)
        step = abs(complex(gain.log_size - before.log_size, turn))
        is_seen = max(abs(self._compressed(own)) for own in (before, gain)) * step > _SHORTEST_STEP
        is_straight = abs(turn) < _SHORTEST_STEP and abs(gain.log_size - self.log_unit) > _FAR / 2
        if halvings and step > _LONGEST_STEP and is_seen and not is_straight:
            (middle,) = self.loop.gains([math.sqrt(before.omega) * math.sqrt(gain.omega)])
            if math.isfinite(middle.log_size):
                self._extend(found, middle, halvings - 1)
                self._extend(found, gain, halvings - 1)
                return
        found.append(gain)

    def _compressed(self, gain: Gain) -> complex:
        return cmath.rect(_radius(gain.log_size - self.log_unit), math.radians(gain.phase_degrees))


def _limit(nearest: Gain, omega: float, order: int) -> Gain:
    size = math.copysign(math.inf, order) if order else nearest.log_size
    return Gain(omega, size, nearest.phase_degrees)


def _true(gain: Gain) -> complex | None:
    if gain.log_size > _LARGEST_LOGARITHM:
        return None
    return cmath.rect(math.exp(gain.log_size), math.radians(gain.phase_degrees))
