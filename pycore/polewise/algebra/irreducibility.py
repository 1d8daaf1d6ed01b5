"""A quick proof that a polynomial has no factors. SymPy can take minutes to find that out."""

from typing import Any

from sympy import ZZ
from sympy.polys.galoistools import gf_ddf_zassenhaus, gf_from_int_poly, gf_sqf_p
from sympy.polys.rings import PolyRing

_LINES_TRIED = (2, 5)  # One line may split the polynomial by chance, but two seldom do.


# Not 2 or 5, which divide the denominators of decimals. About five of them usually suffice.
_PRIMES = (3, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43)


def is_plainly_irreducible(element: Any) -> bool:
    """For a polynomial over ℤ: factors would survive on any line that keeps the total degree."""
    line = PolyRing("t", ZZ)
    (t,), degree = line.gens, max(map(sum, element))
    for start in _LINES_TRIED:
        path = [(start + i) * t + start * (i + 1) ** 2 - 3 * i for i in range(element.ring.ngens)]
        restricted = line.zero
        for powers, coefficient in element.items():
            term = line(coefficient)
            for coordinate, power in zip(path, powers, strict=True):
                term = term * coordinate**power if power else term
            restricted += term
        if restricted.degree() == degree and [n for _, n in restricted.factor_list()[1]] == [1]:
            return True
    return False


def has_no_factor(monic: list[int]) -> bool:
    """True only if proved, from the degrees of the factors modulo a few primes.

    A factor over the integers has a degree that is a sum of some of those, for every prime.

    >>> has_no_factor([1, 0, 0, -2]), has_no_factor([1, 0, -1])
    (True, False)
    """
    degree = len(monic) - 1
    possible = set(range(1, degree))
    for prime in _PRIMES:
        reduced = gf_from_int_poly(monic, prime)
        if gf_sqf_p(reduced, prime, ZZ):
            sums = {0}
            for product, size in gf_ddf_zassenhaus(reduced, prime, ZZ):
                for _ in range((len(product) - 1) // size):
                    sums |= {total + size for total in sums}
            if not (possible := possible & sums):
                return True
    return False
