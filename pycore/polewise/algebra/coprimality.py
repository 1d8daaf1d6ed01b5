"""A proof by intervals that two polynomials share no root, whatever their constants are."""

from sympy import ZZ
from sympy.polys.galoistools import gf_gcd

from polewise.algebra.enclosure import certain_sign, enclose, intervals
from polewise.models import Polynomial

# Large, so that it seldom divides a resultant by chance.
_PRIME = 2**31 - 1
# Each step of an elimination widens the intervals, so they start with about 150 digits.
_BITS = 512
_LARGEST_MATRIX = 32  # Rows of the matrix, whose elimination costs their cube in interval products.


def can_test(first: Polynomial, second: Polynomial) -> bool:
    """The test is for small real polynomials with constant coefficients, not all rational."""
    pair = (first, second)
    plain = not any(p.parameters or p.is_complex or p.degree < 0 for p in pair)
    irrational = not all(c.is_Rational for p in pair for c in p.coefficients)
    return plain and irrational and first.degree + second.degree <= _LARGEST_MATRIX


def certainly_coprime(first: Polynomial, second: Polynomial) -> bool:
    """Whether elimination shows the Sylvester matrix to be regular.

    >>> from sympy import pi
    >>> [certainly_coprime(Polynomial.of([1, 0, -(pi**2)]), Polynomial.of([1, c])) for c in (3, pi)]
    [True, False]
    """
    zero = intervals(_BITS).mpf(0)
    rows = [
        [
            *[zero] * shift,
            *(enclose(c, _BITS) for c in p.coefficients),
            *[zero] * (count - 1 - shift),
        ]
        for p, count in ((first, second.degree), (second, first.degree))
        for shift in range(count)
    ]
    while rows:
        pivot = rows.pop(max(range(len(rows)), key=lambda index: abs(rows[index][0]).a))
        if not certain_sign(pivot[0]):
            return False
        ratios = (row[0] / pivot[0] for row in rows)
        rows = [
            [a - ratio * b for a, b in zip(row[1:], pivot[1:], strict=True)]
            for row, ratio in zip(rows, ratios, strict=True)
        ]
    return True


def coprime_modulo_a_prime(first: Polynomial, second: Polynomial) -> bool:
    """True only if proved, for rational coefficients. With long ones it is far quicker than a gcd.

    A common factor would survive modulo any prime that keeps the degrees.
    """
    residues = []
    for polynomial in (first, second):
        if not all(c.is_Rational and c.q % _PRIME for c in polynomial.coefficients):
            return False
        residues.append([c.p * pow(c.q, -1, _PRIME) % _PRIME for c in polynomial.coefficients])
    return all(own and own[0] for own in residues) and gf_gcd(*residues, _PRIME, ZZ) == [1]
