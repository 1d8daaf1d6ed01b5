"""Whether roots lie in S(α), T(θ) or a disc."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from mpmath import mp

from polewise.algebra.enclosure import approximate
from polewise.criteria.counting import count_roots
from polewise.criteria.poles import Root, locate_roots
from polewise.criteria.transforms import Image, images, textbook_form
from polewise.errors import Undecided
from polewise.models import Polynomial, Region

_BITS = 160  # Far finer than a root's disc, so that rounding adds next to nothing to the doubt.


def is_hurwitz(image: Image) -> bool:
    return count_roots(image.polynomial).inside == image.degree


@lru_cache(maxsize=64)
def contains_all(polynomial: Polynomial, region: Region) -> bool:
    """Whether the open region holds every root of a polynomial with constant coefficients.

    >>> from sympy import Integer
    >>> contains_all(Polynomial.of([1, 8, 19, 12]), Region(alpha=Integer(1)))
    False
    """
    if region.is_stability:
        return count_roots(polynomial, region.discrete).inside == polynomial.degree
    if region.sector is not None:
        if not contains_all(polynomial, replace(region, sector=None)):
            return False
        region = Region(sector=region.sector)
        # Certified discs settle all but roots on the edge, at far less cost than a doubled table.
        if (clear := _by_discs(polynomial, region)) is not None:
            return clear
    return all(map(is_hurwitz, images(polynomial, region)))


def root_is_inside(root: Root, region: Region) -> bool | None:
    """None if the root's certified disc meets the edge of the region."""
    if region.is_stability:
        return root.side == "inside"
    with mp.workprec(_BITS):
        depth = _depth(root.value, region)
        doubt = 4 * root.radius + mp.ldexp(abs(root.value) + abs(depth), 40 - _BITS)
        return None if abs(depth) <= doubt else bool(depth > 0)


def _by_discs(polynomial: Polynomial, region: Region) -> bool | None:
    try:
        sides = [root_is_inside(root, region) for root in locate_roots(polynomial, False)]
    except Undecided:
        return None
    return False if False in sides else None if None in sides else True


def _depth(point: Any, region: Region) -> Any:
    """Positive inside the region, and changing by at most twice as much as the point moves."""
    depths = []
    if region.radius is not None:
        depths.append(approximate(region.radius, _BITS) - abs(point))
    if region.alpha is not None:
        depths.append(-approximate(region.alpha, _BITS) - point.real)
    if region.sector is not None:
        depths.append(-point.real - approximate(region.sector.zeta, _BITS) * abs(point))
    return min(depths)


@dataclass(frozen=True)
class RegionTest:
    """One half-plane, sector or disc, and the ``image`` that is Hurwitz if it holds every root."""

    region: Region
    image: Image

    @classmethod
    def of(cls, image: Image, region: Region) -> "RegionTest":
        """With the part of the region that the image tests."""
        parts = {"shift": replace(region, sector=None), "sector": replace(region, alpha=None)}
        return cls(parts.get(image.kind, region), image)

    @property
    def textbook_form(self) -> Polynomial:
        return textbook_form(self.image, self.region)
