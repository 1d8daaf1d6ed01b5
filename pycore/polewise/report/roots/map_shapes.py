"""The regions and the boundary of stability, as traces for a pole map."""

import cmath
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import tan

from polewise.models import Region
from polewise.report.plots import AreaRole, LineRole, MarkerRole, Trace
from polewise.report.roots.phrases import region_name

# Steps of 3° look round even when the plot is enlarged.
_CIRCLE_POINTS = 120
_MOST_ARROWS = 4  # on one line, so that a long spiral is not covered with them
# Shares of the spacing. The middle of a line is often a crossing, which has a mark of its own.
_FIRST_ARROW, _SHORTEST_WITH_AN_ARROW = 0.4, 0.3


def trace(
    role: LineRole | MarkerRole | AreaRole, points: Iterable[complex | None], name: str = ""
) -> Trace:
    listed = list(points)
    return Trace(
        role,
        tuple(None if z is None else z.real for z in listed),
        tuple(None if z is None else z.imag for z in listed),
        name,
    )


def rounded_point(point: complex) -> complex:
    """Five digits are plenty for a line, and it is sent again at every move of a slider."""
    return complex(float(f"{point.real:.5g}"), float(f"{point.imag:.5g}"))


def arrowheads(lines: Iterable[Sequence[complex]], spacing: float) -> list[complex | None]:
    """The points of a trace of arrows about ``spacing`` apart, with one on a shorter line."""
    pieces: list[complex | None] = []
    for line in lines:
        lengths = list(accumulate(abs(b - a) for a, b in pairwise(line)))
        if not lengths or lengths[-1] < spacing * _SHORTEST_WITH_AN_ARROW:
            continue
        count = min(max(round(lengths[-1] / spacing), 1), _MOST_ARROWS)
        for number in range(count):
            place = lengths[-1] * (number + _FIRST_ARROW) / count
            index = bisect_left(lengths, place)
            step = line[index + 1] - line[index]
            head = line[index + 1] - step / abs(step) * (lengths[index] - place)
            pieces += [head - step / abs(step) * spacing / 100, head, None]
    return pieces


def circle(radius: float) -> list[complex]:
    return [cmath.rect(radius, cmath.tau * k / _CIRCLE_POINTS) for k in range(_CIRCLE_POINTS + 1)]


def region_traces(region: Region, reach: float) -> Iterator[Trace]:
    """Unbounded shapes are cut off at ``reach`` from the origin."""
    if region.discrete:
        if region.radius is not None:
            yield trace("region", circle(float(region.radius)), region_name(region).plain)
        yield trace("boundary", circle(1))
        return
    parts: list[tuple[AreaRole, Region]] = []
    if region.alpha is not None:
        parts.append(("region", replace(region, sector=None)))
    if region.sector is not None:
        parts.append(("second-region", replace(region, alpha=None)))
    if len(parts) == 2:
        parts.append(("both-regions", region))
    for role, part in parts:
        upper = _upper_edge(part, reach)
        outline = [*upper, *(z.conjugate() for z in reversed(upper))]
        yield trace(role, outline, "Both" if role == "both-regions" else region_name(part).plain)
    yield trace("boundary", [complex(0, -reach), complex(0, reach)])


def _upper_edge(region: Region, reach: float) -> list[complex]:
    """From the real axis at the right, up and round to the far left."""
    right = 0.0 if region.alpha is None else -float(region.alpha)
    slope = 0.0 if region.sector is None else tan(float(region.sector.theta))
    right = right if region.sector is None else min(right, 0.0)

    def height(x: float) -> float:
        return -x / slope if slope and -x < slope * reach else reach

    corner = max(min(-slope * reach, right), -reach)
    return [complex(right), *(complex(x, height(x)) for x in (right, corner, -reach))]


def window(points: Sequence[complex]) -> tuple[tuple[float, float], tuple[float, float]]:
    """The spans of the two axes that hold the points and their mirror images, with a margin."""
    left, right = min(z.real for z in points), max(z.real for z in points)
    top = max(abs(z.imag) for z in points)
    margin = 0.14 * (max(right - left, 2 * top) or 7.0)
    return (left - margin, right + margin), (-top - margin, top + margin)
