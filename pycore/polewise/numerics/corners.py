"""Puts back the corners that an outline traced on a grid has cut off."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from polewise.numerics.contours import Point

_CLOSE_ENOUGH = 0.02  # of a grid cell, which is less than a pixel
# Seven or eight halvings of a grid cell are well under a pixel.
_DEEPEST = 7
_HALVINGS = 8


def sharpened(
    curve: Sequence[Point], inside: Callable[[float, float], bool], cell: Point
) -> list[Point]:
    """The curve, which has the set on its left, with more points where it strays from the edge."""

    def holds(z: complex) -> bool:
        return inside(z.real * cell[0], z.imag * cell[1])

    def after(start: complex, end: complex, depth: int) -> Iterator[complex]:
        found = _edge_beside(start, end, holds) if depth < _DEEPEST else None
        if found is None:
            yield end
        else:
            yield from after(start, found, depth + 1)
            yield from after(found, end, depth + 1)

    points = [complex(x / cell[0], y / cell[1]) for x, y in curve]
    refined = [points[0], *(z for start, end in pairwise(points) for z in after(start, end, 0))]
    return [(z.real * cell[0], z.imag * cell[1]) for z in refined]


def _edge_beside(start: complex, end: complex, holds: Callable[[complex], bool]) -> complex | None:
    """Where the chord's perpendicular bisector meets the edge, unless that is on the chord."""
    if (length := abs(end - start)) < _CLOSE_ENOUGH:
        return None
    middle, left = (start + end) / 2, 1j * (end - start) / length
    state = holds(middle)
    towards = -left if state else left
    near, far = middle + _CLOSE_ENOUGH * towards, middle + 3 * length * towards
    if holds(near) != state or holds(far) == state:
        return None
    for _ in range(_HALVINGS):
        between = (near + far) / 2
        near, far = (between, far) if holds(between) == state else (near, between)
    return (near + far) / 2
