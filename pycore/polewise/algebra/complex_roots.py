"""All roots of a polynomial, by the Aberth iteration.

Floats give a start. The polynomial is then evaluated in whole numbers, so however ill-conditioned
it is, each root comes with a disc that is certain to hold it.
"""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from math import isqrt, log2
from typing import Any

from mpmath import mp
from mpmath.libmp import from_man_exp

from polewise.algebra.enclosure import approximate, as_fraction
from polewise.algebra.lifting import lift
from polewise.errors import Undecided
from polewise.models import Polynomial
from polewise.models.polynomial import real_and_imaginary
from polewise.numerics.polynomial_roots import float_roots

Gaussian = tuple[int, int]

# About 6,000 digits, or six times as many as a typed number may have.
_MOST_BITS = 20000
# Simple roots settle in a few sweeps, but a tight cluster gains only a bit or so in each.
_MOST_SWEEPS = 400


@dataclass(frozen=True)
class Disc:
    """Holds exactly one root, and lies well clear of the other discs."""

    centre: Any
    radius: Any


def root_discs(polynomial: Polynomial, bits: int) -> Iterator[list[Disc]]:
    """Ever smaller discs for the roots, starting at a relative size of about 2^−bits.

    The polynomial has constant coefficients, no repeated root and no root at zero.
    """
    coefficients, _ = _whole_coefficients(polynomial, 128)
    guesses = _circle_guesses(coefficients)
    smallest = min(exponent for _, exponent in guesses)
    guesses = _improved_in_floats(coefficients, guesses)
    point = 48 + max(0, -smallest)
    roots = [
        _shifted((int(z.real * 2**48), int(z.imag * 2**48)), point + e - 48) for z, e in guesses
    ]
    _polish(coefficients, roots, point, slack=1 << 16)
    while bits <= _MOST_BITS:
        finer = bits + 24 + max(0, -smallest)
        roots, point = [_shifted(root, finer - point) for root in roots], finer
        coefficients, inexact = _whole_coefficients(polynomial, 2 * point + 4 * len(roots))
        radii = _polish(coefficients, roots, point, slack=4)
        if inexact:
            radii = [
                r + _rounding_radius(coefficients, z, point)
                for z, r in zip(roots, radii, strict=True)
            ]
        pairs = list(zip(roots, radii, strict=True))
        if all(radius << bits <= _size(z) for z, radius in pairs) and _well_apart(roots, radii):
            yield [
                Disc(
                    mp.make_mpc((from_man_exp(x, -point), from_man_exp(y, -point))),
                    mp.make_mpf(from_man_exp(radius, -point)),
                )
                for (x, y), radius in pairs
            ]
        bits *= 2
    raise Undecided("the roots lie too close together to be told apart")


def _whole_coefficients(polynomial: Polynomial, bits: int) -> tuple[list[Gaussian], bool]:
    """A multiple of the coefficients as whole numbers, and whether each may be off by two."""
    parts = [part for c in polynomial.coefficients for part in real_and_imaginary(c)]
    inexact = not all(part.is_Rational for part in parts)
    whole = lift(parts).elements if not inexact else ()
    if inexact:
        sizes = [mp.mag(size) for part in parts if (size := approximate(part))]
        spread = bits + max(sizes) - min(sizes)
        scale = as_fraction(mp.ldexp(1, bits - min(sizes)))
        whole = tuple(int(as_fraction(approximate(part, spread + 2)) * scale) for part in parts)
    return list(zip(whole[::2], whole[1::2], strict=True)), inexact


def _size(z: Gaussian) -> int:
    return max(abs(z[0]), abs(z[1]))


def _shifted(z: Gaussian, bits: int) -> Gaussian:
    return (z[0] << bits, z[1] << bits) if bits >= 0 else (z[0] >> -bits, z[1] >> -bits)


def _circle_guesses(coefficients: Sequence[Gaussian]) -> list[tuple[complex, int]]:
    """Guesses z·2^e on the circles that the Newton polygon of the coefficients gives."""
    hull: list[tuple[int, float]] = []
    for power, coefficient in enumerate(reversed(coefficients)):
        if coefficient != (0, 0):
            height = log2(_size(coefficient))
            while len(hull) > 1:
                (x0, y0), (x1, y1) = hull[-2:]
                if (y1 - y0) * (power - x0) > (height - y0) * (x1 - x0):
                    break
                hull.pop()
            hull.append((power, height))
    guesses = []
    for (x0, y0), (x1, y1) in pairwise(hull):
        exponent, fraction = divmod((y0 - y1) / (x1 - x0), 1)
        for k in range(x1 - x0):
            angle = 2 * cmath.pi * k / (x1 - x0) + 0.7 + 2.4 * x0
            guesses.append((cmath.rect(2**fraction, angle), int(exponent)))
    return guesses


def _improved_in_floats(
    coefficients: Sequence[Gaussian], guesses: list[tuple[complex, int]]
) -> list[tuple[complex, int]]:
    middle = sum(exponent for _, exponent in guesses) // len(guesses)
    powers = range(len(guesses), -1, -1)
    sizes = [_size(c).bit_length() + middle * n for c, n in zip(coefficients, powers, strict=True)]
    top = max(size for size, c in zip(sizes, coefficients, strict=True) if c != (0, 0))
    if top - min(sizes[0], sizes[-1]) > 800 or any(abs(e - middle) > 200 for _, e in guesses):
        return guesses
    scaled = [
        _shifted(c, middle * n - top + 900) for c, n in zip(coefficients, powers, strict=True)
    ]
    start = [z * 2.0 ** (exponent - middle) for z, exponent in guesses]
    roots, _ = float_roots([complex(*c) / 2.0**900 for c in scaled], start)
    exponents = [int(log2(abs(root) or 1)) for root in roots]
    return [(root / 2.0**e, e + middle) for root, e in zip(roots, exponents, strict=True)]


def _value_and_slope(
    coefficients: Sequence[Gaussian], z: Gaussian, point: int
) -> tuple[Gaussian, Gaussian]:
    """p and p' at z/2^point, scaled so that their ratio is in units of 2^−point."""
    x, y = z
    re = im = slope_re = slope_im = shift = 0
    for a, b in coefficients:
        slope_re, slope_im = slope_re * x - slope_im * y + re, slope_re * y + slope_im * x + im
        re, im = re * x - im * y + (a << shift), re * y + im * x + (b << shift)
        shift += point
    return (re, im), (slope_re, slope_im)


def _ratio(above: Gaussian, below: Gaussian) -> Gaussian:
    spare = max(
        0, 2 * _size(below).bit_length() - max(_size(above), _size(below)).bit_length() - 64
    )
    (a, b), (c, d) = _shifted(above, -spare), _shifted(below, -spare)
    norm = c * c + d * d
    return (a * c + b * d) // norm, (b * c - a * d) // norm


def _polish(
    coefficients: Sequence[Gaussian], roots: list[Gaussian], point: int, slack: int
) -> list[int]:
    """Iterate in place until steps are below ``slack``. A root lies within n·|p/p'| of any z."""
    radii = [0] * len(roots)
    moving = list(range(len(roots)))
    for _ in range(_MOST_SWEEPS):
        still_moving = []
        for i in moving:
            x, y = roots[i]
            value, slope = _value_and_slope(coefficients, (x, y), point)
            step = _ratio(value, slope) if slope != (0, 0) else (1 << point, 0)
            radii[i] = len(roots) * (isqrt(step[0] ** 2 + step[1] ** 2) + 3)
            if _size(step) > slack or roots.count((x, y)) > 1:
                dx, dy = _deflected(step, i, roots)
                roots[i] = (x - dx, y - dy)
                radii[i] += abs(dx) + abs(dy)
                still_moving.append(i)
        if not (moving := still_moving):
            break
    return radii


def _deflected(step: Gaussian, index: int, roots: Sequence[Gaussian]) -> Gaussian:
    """Aberth's correction of a Newton step, which keeps the guesses away from one another."""
    (a, b), (x, y) = step, roots[index]
    pull = 0j
    try:
        for j, (other_x, other_y) in enumerate(roots):
            if j != index:
                c, d = x - other_x, y - other_y
                norm = c * c + d * d
                pull += complex((a * c + b * d) / norm, (b * c - a * d) / norm)
        extra = pull / (1 - pull) * 2**60
        c, d = int(extra.real), int(extra.imag)
    except (ZeroDivisionError, OverflowError, ValueError):
        return a + 5 + index, b + 3
    return a + (a * c - b * d >> 60), b + (a * d + b * c >> 60)


def _rounding_radius(coefficients: Sequence[Gaussian], z: Gaussian, point: int) -> int:
    """How much further off the root may be because the coefficients were rounded."""
    reach = (abs(z[0]) + abs(z[1]), 0)
    (error, _), (slope_error, _) = _value_and_slope([(3, 0)] * len(coefficients), reach, point)
    slope = _size(_value_and_slope(coefficients, z, point)[1])
    if slope <= slope_error << 32:
        return reach[0] + (1 << point)
    return 2 * len(coefficients) * (error // slope + 1)


def _well_apart(roots: Sequence[Gaussian], radii: Sequence[int]) -> bool:
    return all(
        _size((z[0] - w[0], z[1] - w[1])) > (r + s) << 40
        for (z, r), (w, s) in combinations(zip(roots, radii, strict=True), 2)
    )
