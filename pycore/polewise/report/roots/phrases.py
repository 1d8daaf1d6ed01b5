"""Words and formulas for regions, root counts, values and conditions."""

from typing import NamedTuple

from sympy import Add, Expr, Symbol, pi

from polewise.linear.results import Quantity, RealRoot, RootStudy
from polewise.models import Region, Relation, RootCounts, Sector, Values
from polewise.report.document import Blocks
from polewise.report.spans import Math, Text
from polewise.report.writing import (
    counted,
    is_short,
    leading_digits,
    listed,
    math,
    over_one_denominator,
    paragraph,
    rounded,
    terminating,
    text,
    with_decimal,
)


class Places(NamedTuple):
    inside: str
    boundary: str
    outside: str


def places(discrete: bool) -> Places:
    if discrete:
        return Places("inside the unit circle", "on the unit circle", "outside the unit circle")
    return Places("in the left half-plane", "on the imaginary axis", "in the right half-plane")


def census(counts: RootCounts, discrete: bool) -> Text:
    """As in "2 roots in the left half-plane and 1 on the imaginary axis"."""
    numbers = (counts.inside, counts.boundary, counts.outside)
    found = [(n, place) for n, place in zip(numbers, places(discrete), strict=True) if n]
    parts = [f"{n if i else counted(n, 'root')} {place}" for i, (n, place) in enumerate(found)]
    return listed(parts) if parts else text("no roots")


def brief(constant: Expr) -> Math:
    """A short decimal if that is exact, else the exact form if short, else leading digits."""
    if short := terminating(constant):
        return short
    return over_one_denominator(constant) if is_short(constant) else leading_digits(constant)


def approximately(constant: Expr, digits: int = 4) -> Math:
    return terminating(constant) or rounded(constant, digits)


def readable(value: Quantity) -> Expr | None:
    """The exact form, if it is known and short."""
    exact = value.exact
    return exact if exact is not None and (terminating(exact) or is_short(exact)) else None


def quantity(value: Quantity) -> Math:
    """The exact form and its decimal where that form is short, and else the decimal alone."""
    exact = readable(value)
    return math(value.value) if exact is None else with_decimal(exact)


def equals(name: Symbol | str, value: Quantity) -> Math:
    """As in K = 6, or K ≈ 0.4186."""
    return math(name, " ≈ " if readable(value) is None else " = ", quantity(value))


def angle(sector: Sector) -> Math:
    degrees = sector.theta * 180 / pi
    exact = degrees.is_Rational and terminating(degrees)
    # An angle that is only very nearly whole must not pass for that one.
    return math(exact or rounded(degrees, 4 if "." in rounded(degrees).plain else 18), "°")


def region_name(region: Region) -> Math:
    if region.radius is not None:
        return math("|z| < ", brief(region.radius))
    parts = []
    if region.alpha is not None:
        parts.append(math("S(", brief(region.alpha), ")"))
    if region.sector is not None:
        parts.append(math("T(", angle(region.sector), ")"))
    return math(parts[0], " ∩ ", parts[1]) if len(parts) == 2 else parts[0]


def in_region(region: Region) -> Text:
    if region.is_stability:
        return text(places(region.discrete).inside)
    return text("in the disc " if region.discrete else "in ", region_name(region))


def at_value(symbol: Symbol, point: RealRoot) -> Math:
    if short := terminating(point.exact):
        return math(symbol, " = ", short)
    return math(symbol, " ≈ ", rounded(point.exact))


def assignments(values: Values) -> Text:
    return listed([math(symbol, " = ", brief(value)) for symbol, value in values.items()])


def where_sliders_stand(trial: Values) -> Blocks:
    return (paragraph("At ", assignments(trial), ".", tone="aside"),) if trial else ()


def relation_math(relation: Relation) -> Math:
    """With the negative terms moved to the right: a·b > c."""
    terms = Add.make_args(relation.expression)
    right = -Add(*(term for term in terms if term.could_extract_minus_sign()))
    left = relation.expression + right
    forward, backward = {">": (">", "<"), ">=": ("≥", "≤"), "!=": ("≠", "≠")}[relation.comparison]
    if not left.free_symbols:
        return math(right, f" {backward} ", left)
    if len(terms) == 2 and right == 0 and (constant := left.as_coeff_Add()[0]):
        left, right = left - constant, -constant
    return math(left, f" {forward} ", right)


def power_of(variable: Symbol | Math, power: int) -> Math:
    """A row's label, which keeps the powers 1 and 0."""
    return math(variable, str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")))


def opens_tables(study: RootStudy) -> bool:
    """Whether the tables start open. For a matrix, the eigenvalues explain a plain verdict."""
    is_plain = (
        study.study.verdict in ("stable", "marginal", "unstable") and study.region.is_stability
    )
    return not (study.study.realisation and is_plain)
