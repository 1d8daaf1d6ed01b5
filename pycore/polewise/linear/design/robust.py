"""Parameters that are only known to lie in intervals: does every member of the family work?"""

from contextlib import suppress
from functools import cached_property
from itertools import chain, islice, product
from random import Random

from sympy import Expr, Rational

from polewise.algebra.boxes import Bounds, Subdivision, subdivide
from polewise.algebra.witnesses import sample_points, satisfies
from polewise.criteria.regions import contains_all
from polewise.criteria.transforms import images
from polewise.errors import Undecided
from polewise.linear.part import Part
from polewise.linear.roots import RootStudy
from polewise.models import Region, Values
from polewise.numerics.compiling import compile_function
from polewise.parameters.conditions import failing_values, sign_tests
from polewise.parameters.kharitonov import Kharitonov, kharitonov
from polewise.parameters.root_continuation import RootFollower
from polewise.parameters.slices import at_point
from polewise.parameters.zero_exclusion import clearance

_CLOUD_ROOTS = 900  # enough to show the shape, and few enough to draw at once
# All the corners of six intervals. They double with each further one.
_MOST_CORNERS = 64
_SAMPLES = 20  # Each costs an exact count, and a failure that they miss is left to the proof.


class RobustStudy(Part):
    """``box`` bounds each of the parameters of ``roots``."""

    def __init__(self, roots: RootStudy, box: tuple[Bounds, ...]) -> None:
        super().__init__(roots.study)
        self.roots, self.box = roots, box
        self.polynomial, self.region = roots.polynomial, roots.region

    @cached_property
    def holds(self) -> bool | None:
        """Whether the region has every root for all admissible values. None if undecided."""
        with suppress(Undecided):
            if (contained := self.roots.contains_all) is not None:
                return contained
        if self.failure:
            return False
        # The verdict also covers the values at which the degree drops.
        return True if self.region.is_stability and self.roots.verdict == "stable" else None

    @cached_property
    def failure(self) -> Values | None:
        """Admissible values for which a root is not in the region."""
        symbols, given = self.polynomial.parameters, None
        with suppress(Undecided):
            found = failing_values(self.polynomial, self.region, self.assumptions)
            given = found.values if found else None
        ends = islice(product(*((side.low, side.high) for side in self.box)), _MOST_CORNERS)
        corners = (dict(zip(symbols, map(Rational, own), strict=True)) for own in ends)
        points = chain(
            islice(sample_points(symbols, self.assumptions, given), _SAMPLES),
            (corner for corner in corners if satisfies(corner, self.assumptions)),
        )
        for point in points:
            fixed = at_point(self.polynomial, point)
            with suppress(Undecided):
                if fixed and not contains_all(fixed, self.region):
                    return {symbol: point[symbol] for symbol in symbols}
        return None

    @property
    def kharitonov(self) -> Kharitonov | None:
        """None unless the theorem settles the question that was asked."""
        four = kharitonov(self.polynomial, self.assumptions) if self.region == Region() else None
        return four if four and (four.holds or four.failure(self.assumptions)) else None

    @property
    def subdivisions(self) -> dict[Expr | None, Subdivision | None]:
        """What subdivision shows of each Liénard–Chipart test that holds a parameter.

        Where those are too long, None stands for the size of the polynomial on the region's edge.
        """
        found: dict[Expr | None, Subdivision | None] = {}
        for image in images(self.polynomial, self.region):
            try:
                tests = sign_tests(image, self.assumptions).sufficient
                found |= {t: subdivide(t, self.assumptions) for t in tests if t.free_symbols}
            except Undecided:
                found[None] = clearance(image, self.assumptions)
        return found

    @cached_property
    def cloud(self) -> list[complex]:
        """The roots at the corners of the box and at random points in it, as floats."""
        symbols, chance = self.polynomial.parameters, Random(0)
        sides = [(float(side.low), float(side.high)) for side in self.box]
        points = [list(corner) for corner in islice(product(*sides), _MOST_CORNERS)]
        while len(points) * self.polynomial.degree < _CLOUD_ROOTS:
            points.append([chance.uniform(*side) for side in sides])
        usable = (r for r in self.assumptions if r.expression.free_symbols <= set(symbols))
        limits = [compile_function(r.expression, symbols) for r in usable if r.comparison != "!="]
        follower = RootFollower(self.polynomial)
        allowed = (point for point in points if all(limit(point) >= -1e-12 for limit in limits))
        return [root for point in allowed for root in follower.roots(point) or ()]
