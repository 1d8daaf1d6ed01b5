"""Short ways to write sentences, formulas and cells."""

from collections.abc import Iterable
from itertools import islice
from sys import float_info
from typing import Any, Literal

from mpmath import mp
from sympy import Add, Expr, ImmutableMatrix, Integer, Symbol, cos, preorder_traversal

from polewise.algebra.enclosure import approximate
from polewise.errors import Undecided
from polewise.models import Polynomial, TransferFunction
from polewise.models.polynomial import real_and_imaginary
from polewise.notation import write_expression
from polewise.report import typesetting
from polewise.report.decimals import with_exact_decimals, with_rounded_decimals
from polewise.report.document import Cell, Formula, Paragraph, Tone
from polewise.report.spans import Math, Span, Term, Text
from polewise.report.typesetting import decimal, fraction, is_shown_rounded, joined, notation

Mark = Literal["good", "bad", "special"] | None

_LONGEST_CONSTANT = 32  # characters; a longer one is hard to take in within a sentence
# Characters. A longer entry would widen its whole column, so it is rounded if that helps.
_LONGEST_ENTRY = 60
# Of an expression's tree. A larger one is slow to typeset and would fill the screen.
_MOST_NODES = 600


def typeset(value: Any) -> Math:
    """An exact value as it is, a floating-point one rounded."""
    if isinstance(value, Math):
        return value
    if isinstance(value, Polynomial):
        return typesetting.polynomial(value)
    if isinstance(value, TransferFunction):
        above = typeset(value.numerator)
        one = value.denominator.coefficients == (1,)
        return above if one else fraction(above, typeset(value.denominator))
    if isinstance(value, int):
        return typesetting.expression(Integer(value))
    if isinstance(value, float | mp.mpf):
        return decimal(value)
    if isinstance(value, complex | mp.mpc):
        return complex_decimal(value)
    return typesetting.expression(value)


def math(*parts: Any) -> Math:
    """One formula. A string is our own notation, such as "Aᵀ P" or "e^{−τs}", never a user's text.

    >>> math("p(0) = ", Integer(-1) / 2).plain
    'p(0) = −1/2'
    """
    return joined(*(notation(part) if isinstance(part, str) else typeset(part) for part in parts))


def text(*parts: Any) -> Text:
    """A sentence. A string is words, a tuple is spliced in, and anything else is typeset."""
    spans: list[Span] = []
    for part in parts:
        if isinstance(part, tuple):
            spans += text(*part)
        elif part != "":
            spans.append(part if isinstance(part, str | Term) else typeset(part))
    return tuple(spans)


def paragraph(*parts: Any, tone: Tone = "plain") -> Paragraph:
    return Paragraph(text(*parts), tone)


def formula(*parts: Any) -> Formula:
    return Formula(math(*parts))


def cell(*parts: Any, mark: Mark = None) -> Cell:
    return Cell(text(*parts), mark=mark)


def listed(items: Any, conjunction: str = "and") -> Text:
    """The items as "a, b and c"."""
    *first, last = items
    commas = [part for item in first for part in (item, ", ")][:-1]
    return text(*commas, f" {conjunction} " if first else "", last)


def separated(items: Iterable[Any], sign: str = ", ") -> Math:
    """The items in one formula, with the sign between them."""
    return math(*[part for item in items for part in (sign, item)][1:])


def counted(count: int, noun: str) -> str:
    """ "no roots", "1 root" or "2 roots"."""
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def number(value: Any, digits: int = 4) -> str:
    """A rounded real number as plain text, for labels and descriptions."""
    return decimal(value, digits).plain


def json_number(value: Any) -> float | None:
    """A float that strict JSON can hold, or None."""
    return float(value) if value is not None and mp.isfinite(float(value)) else None


def json_constant(value: Expr | None) -> float | None:
    """An exact constant as a float that strict JSON can hold, or None."""
    return None if value is None else json_number(approximate(value))


def largest_float(value: Any) -> float:
    """The value as a float, or the largest one if it is too large, where null would mislead."""
    return max(-float_info.max, min(float(value), float_info.max))


def written(values: Iterable[Expr]) -> list[str]:
    """Exact values as problem text, for JSON."""
    return [write_expression(value) for value in values]


def written_rows(matrix: ImmutableMatrix) -> list[list[str]]:
    texts = {entry: write_expression(entry) for entry in set(matrix)}
    return [[texts[entry] for entry in row] for row in matrix.tolist()]


def complex_decimal(value: Any, digits: int = 4, pair: bool = False) -> Math:
    """a + bj, or with ``pair`` a ± bj."""
    real, size = decimal(value.real, digits), decimal(abs(value.imag), digits)
    if value.imag == 0:
        return real
    sign = "±" if pair else "−" if value.imag < 0 else "+"
    imaginary = math("j") if size.plain == "1" else math(size, "j")
    return math(real, f" {sign} ", imaginary) if value.real else math(sign.strip("+"), imaginary)


def rounded(constant: Expr, digits: int = 4) -> Math:
    """An exact constant, real or complex, as a decimal."""
    bits = max(64, 4 * digits)
    real, imaginary = (approximate(part, bits) for part in real_and_imaginary(constant))
    with mp.workprec(bits):
        return complex_decimal(mp.mpc(real, imaginary), digits)


def is_short(value: Expr) -> bool:
    """Whether the exact form of a constant is easy to read."""
    if is_shown_rounded(value) or (value.has(cos) and value.has(Add)):
        return False
    return len(typeset(value).plain) <= _LONGEST_CONSTANT


def terminating(constant: Expr) -> Math | None:
    """The constant as a short decimal, if that is exact."""
    if constant.is_Rational and 10**6 % constant.q == 0 and abs(constant.p) < 10**9:
        return typeset(with_exact_decimals(constant))
    return None


def over_one_denominator(constant: Expr) -> Math:
    """(1 + √5)/2 rather than 1/2 + √5/2."""
    content, rest = constant.as_content_primitive()
    if not rest.is_Add or content.q == 1:
        return typeset(constant)
    return fraction(typeset(content.p * rest), typeset(content.q))


def leading_digits(constant: Expr) -> Math:
    """Six digits, with a mark that more follow unless it is a whole number."""
    digits = rounded(constant, 6)
    if constant.is_Integer and abs(constant) < 10**6:
        return digits
    mantissa, times, power = digits.plain.partition("×")
    return math(mantissa, "…", times + power) if times else math(digits, "…")


def with_decimal(constant: Expr) -> Math:
    """The exact value where it is short, with its decimal where that adds something."""
    if short := terminating(constant):
        return short
    if not is_short(constant):
        return leading_digits(constant)
    exact = over_one_denominator(constant)
    return exact if constant.is_Integer else math(exact, " ≈ ", rounded(constant))


def _symbolic_cell(value: Expr, mark: Mark) -> Cell:
    size = sum(1 for _ in islice(preorder_traversal(value), _MOST_NODES))
    if size == _MOST_NODES:
        return Cell(text("too long to show"), exact=write_expression(value), mark=mark)
    decimals = typeset(with_rounded_decimals(value))
    angles = [part for part in value.atoms(cos) if part.is_number]
    if angles:
        # As names, the cosines are not evaluated again for every term that is put in order.
        named = value.xreplace({part: Symbol(write_expression(part)) for part in angles})
        return Cell(text(math("≈ ", decimals)), exact=write_expression(named), mark=mark)
    exact = typeset(value)
    if is_shown_rounded(value) or len(exact.plain) > max(_LONGEST_ENTRY, 2 * len(decimals.plain)):
        return Cell(text(math("≈ ", decimals)), exact=write_expression(value), mark=mark)
    return Cell(text(exact), None if exact == decimals else text(decimals), mark=mark)


def value_cell(value: Expr, mark: Mark = None) -> Cell:
    """An exact value, with its decimal form, or rounded with the exact form on demand."""
    if value.is_infinite:
        return Cell(text(value), mark=mark)
    try:
        if not value.is_number:
            return _symbolic_cell(value, mark)
        if not is_short(value):
            return Cell(
                text(math("≈ ", rounded(value, 6))), exact=write_expression(value), mark=mark
            )
        return Cell(text(value), None if value.is_Integer else text(rounded(value)), mark=mark)
    except Undecided:
        return Cell(text(value), mark=mark)
