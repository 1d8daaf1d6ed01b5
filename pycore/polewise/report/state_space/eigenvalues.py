"""Eigenvalues by name: exact where that is short, else rounded, and by their factor if symbolic."""

from sympy import Expr

from polewise.linear.results import Root
from polewise.linear.state_space.results import Eigenvalue
from polewise.report.spans import Math, Text
from polewise.report.writing import (
    complex_decimal,
    is_short,
    listed,
    math,
    terminating,
    text,
)

# As many as a sentence can carry.
_MOST_NAMED = 4
_TIMES = Math(r"\,", "·")


def names(values: list[Eigenvalue]) -> Text:
    """ "1 and ±2j"."""
    shown = [name_of(value) for value in values[:_MOST_NAMED]]
    return listed(shown + [text("others")] * (len(values) > _MOST_NAMED))


def modes_phrase(values: list[Eigenvalue]) -> Text:
    """ "the mode at 1" or "the modes at ±2j"."""
    return text("the mode at " if is_single(values) else "the modes at ", names(values))


def is_single(values: list[Eigenvalue]) -> bool:
    return sum(value.count for value in values) == 1


def _name(root: Root, paired: bool) -> Math:
    exact = root.exact
    if exact is None or not is_short(exact):
        return math("≈ ", complex_decimal(root.value, pair=paired))
    return _pair(*exact.as_real_imag()) if paired else terminating(exact) or math(exact)


def _pair(centre: Expr, offset: Expr, unit: str = "j") -> Math:
    size = terminating(offset) or math(offset)
    if offset.is_Add:
        size = math("(", size, ")")
    plain_number = size.plain.replace(".", "").isdigit()
    if offset == 1 and unit:
        part = math(unit)
    elif plain_number:
        part = math(size, unit)
    else:
        part = math(unit, _TIMES if unit else "", size)
    return math("±", part) if centre == 0 else math(terminating(centre) or centre, " ± ", part)


def name_of(value: Eigenvalue) -> Text:
    factor, pair = value.family.factor, value.pair
    if value.root:
        return text(_name(value.root, value.count > 1))
    if factor.degree == 1:
        return text(-factor.coefficients[1])
    if pair and is_short(pair.square):
        return text(_pair(pair.centre, pair.offset, "j" * pair.is_complex))
    return text("the roots of ", factor)
