"""Polynomials in factors, and their roots in a sentence."""

import re
from math import prod

from polewise.linear.results import Root, Working
from polewise.models import Polynomial, TransferFunction
from polewise.models.polynomial import tidy
from polewise.report.spans import Math, Text
from polewise.report.typesetting import bracketed, fraction
from polewise.report.writing import (
    complex_decimal,
    is_short,
    listed,
    math,
    terminating,
    text,
    typeset,
)

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# As many roots as a sentence can carry.
_MOST_LISTED = 8
_TIMES = {1: "", 2: " (double)", 3: " (triple)"}
_LARGEST_FACTORED = 12  # the degree plus twice the number of parameters


def factored(polynomial: Polynomial) -> Math:
    """As a product, if it is small and has rational factors; else expanded."""
    size = polynomial.degree + 2 * len(polynomial.parameters)
    is_plain = all(c.is_Rational or c.free_symbols for c in polynomial.coefficients)
    if polynomial.degree < 1 or size > _LARGEST_FACTORED or not is_plain or polynomial.is_complex:
        return typeset(polynomial)
    found = sorted(
        Working(polynomial).factors, key=lambda pair: (pair[0].degree, _constant_size(pair[0]))
    )
    lead = tidy(polynomial.coefficients[0] / prod(f.coefficients[0] ** n for f, n in found))
    if len(found) == 1 and found[0][1] == 1 and not lead.free_symbols:
        return typeset(polynomial)
    opening = {1: math(), -1: math("−")}.get(lead) or grouped(typeset(lead))
    return math(opening, *(_power(factor, power) for factor, power in found))


def _constant_size(factor: Polynomial) -> float:
    constant = factor.coefficients[-1]
    return abs(float(constant)) if constant.is_number else float("inf")


def _power(factor: Polynomial, power: int) -> Math:
    if factor.coefficients == (1, 0):
        return typeset(factor.variable**power)
    return math(bracketed(typeset(factor)), str(power).translate(_RAISED) * (power > 1))


def grouped(shown: Math) -> Math:
    """In brackets, if it could not stand as a factor without them."""
    outside = re.sub(r"\([^()]*\)", "", shown.plain)
    return bracketed(shown) if " " in outside or "/" in outside else shown


def in_factors(system: TransferFunction) -> Math:
    above = factored(system.numerator)
    is_whole = system.denominator.coefficients == (1,)
    return above if is_whole else fraction(above, factored(system.denominator))


def root_places(roots: list[Root]) -> Text:
    """ "−1 (double) and 2 ± 3j". A conjugate pair is named once."""
    values = {(complex(root.value), root.multiplicity) for root in roots}
    named = []
    for root in roots:
        value = complex(root.value)
        is_paired = bool(value.imag) and (value.conjugate(), root.multiplicity) in values
        if not (is_paired and value.imag < 0):
            times = _TIMES.get(root.multiplicity, f" ({root.multiplicity} times)")
            named.append(text(_place(root, is_paired), times))
    if len(named) > _MOST_LISTED:
        named[_MOST_LISTED - 1 :] = [text("others")]
    return listed(named)


def _place(root: Root, is_paired: bool) -> Text:
    exact = None if root.value.imag else root.exact
    if exact is not None and is_short(exact):
        return text(terminating(exact) or exact)
    return text(complex_decimal(root.value, pair=is_paired))


def poles_phrase(polynomial: Polynomial, discrete: bool, *, bad_only: bool = False) -> Text:
    """ "the pole at 7" or "the poles at ±j"; with parameters, "the factor s − a"."""
    if polynomial.parameters:
        return text("the factor ", polynomial)
    roots = [r for r in Working(polynomial, discrete).roots if not bad_only or r.side != "inside"]
    return text(f"the pole{'s' if len(roots) > 1 else ''} at ", root_places(roots))
