"""Where the root locus of one parameter meets the boundary of stability."""

from functools import lru_cache
from typing import NamedTuple

from polewise.algebra.real_roots import RealRoot
from polewise.models import Polynomial
from polewise.parameters.breaks import event_at
from polewise.parameters.ranges import ParameterRange
from polewise.parameters.round_values import as_number
from polewise.parameters.slider_positions import track

_LARGEST_FULLY_TOLD = 10  # degree; above it only the range's ends repay the work


def is_worth_telling(polynomial: Polynomial, solved: ParameterRange, point: RealRoot) -> bool:
    """At high degree each event is costly and there are dozens, so only the range's ends are."""
    return polynomial.degree <= _LARGEST_FULLY_TOLD or solved.is_an_end(point)


class AxisCrossing(NamedTuple):
    """The locus meets the boundary at ``point`` for the ``value``, which may end a stable range."""

    point: complex
    value: RealRoot
    ends_range: bool


@lru_cache(maxsize=8)
def axis_crossings(polynomial: Polynomial, stable: ParameterRange) -> tuple[AxisCrossing, ...]:
    """For the critical values that the slider reaches."""
    found = []
    discrete, positions = stable.region.discrete, track(stable)
    low, high = (positions[0].number, positions[-1].number) if positions else (1, 0)
    for place in stable.breaks:
        reached = place.critical and place.admissible and low <= as_number(place.point) <= high
        if reached and is_worth_telling(polynomial, stable, place.point):
            event = event_at(polynomial, stable.symbol, place.point, discrete)
            points = [complex(root.value) for root in event.oscillating]
            points += [z.conjugate() for z in points if not polynomial.is_complex]
            points += [complex(discrete)] * event.at_rest + [-1 + 0j] * event.alternating
            found += [AxisCrossing(z, place.point, stable.is_an_end(place.point)) for z in points]
    return tuple(found)
