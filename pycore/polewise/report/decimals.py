"""Expressions with decimals in place of their constants, for showing and never for computing."""

from collections.abc import Callable
from typing import Any

from sympy import Add, Expr, Float, I, ImmutableMatrix, Mul, Rational

from polewise.algebra.enclosure import approximate
from polewise.models import Polynomial, TransferFunction, sorted_symbols

# A float holds no more, so a longer decimal is shown as a fraction.
_MOST_EXACT_DIGITS = 15
_LARGEST_WHOLE = 10**5  # A smaller whole number is no longer than its rounded form.


def exact_digits(number: Expr) -> int | None:
    """How many significant digits write the number exactly, if only a few do."""
    if not number.is_Rational or 10**40 % number.q or abs(number.p) >= 10**40:
        return None
    digits = len(str(abs(number.p) * 10**40 // number.q).rstrip("0"))
    return digits if digits <= _MOST_EXACT_DIGITS else None


def _all_terminate(expressions: tuple[Expr, ...]) -> bool:
    fractions = (n for e in expressions for n in e.atoms(Rational) if n.q > 1)
    return all(exact_digits(number) for number in fractions)


def with_exact_decimals(expression: Expr) -> Expr:
    """Each coefficient that is a terminating fraction as that decimal."""

    def convert(constant: Expr) -> Expr:
        terminates = exact_digits(constant) and constant.q > 1
        return Float(constant, _MOST_EXACT_DIGITS) if terminates else constant

    return _converted(expression, convert)


def as_typed(value: Any) -> Any:
    """With decimals where every fraction has an exact one, since that is how most are typed."""
    if isinstance(value, TransferFunction):
        return TransferFunction(as_typed(value.numerator), as_typed(value.denominator))
    if isinstance(value, Polynomial) and _all_terminate(value.coefficients):
        return Polynomial(tuple(map(with_exact_decimals, value.coefficients)), value.variable)
    if isinstance(value, ImmutableMatrix) and _all_terminate(tuple(value)):
        return value.applyfunc(with_exact_decimals)
    return value


def with_rounded_decimals(expression: Expr, digits: int = 4) -> Expr:
    def convert(constant: Expr) -> Expr:
        kept = constant.has(I) or (constant.is_Integer and abs(constant) < _LARGEST_WHOLE)
        return constant if kept else Float(approximate(constant), digits)

    return _converted(_with_monic_factors(expression), convert)


def _with_monic_factors(expression: Expr) -> Expr:
    """Sizes move to one constant in front, where they cancel, unless the numbers are small."""
    constants, factors = [], []
    for factor in Mul.make_args(expression) if expression.is_Mul else ():
        base, power = factor.as_base_exp()
        symbols = sorted_symbols([base])
        if base.is_Add and symbols and power.is_Integer and base.is_polynomial(*symbols):
            groups = _by_monomial(base)
            if not all(c.is_Integer and abs(c) < _LARGEST_WHOLE for c in groups.values()):
                lead = groups[Add(*groups).as_ordered_terms()[0]]
                constants.append(lead**power)
                base = Add(*(monomial * (c / lead) for monomial, c in groups.items()))
        factors.append(base**power)
    return Mul(*constants, *factors) if constants else expression


def _by_monomial(total: Expr) -> dict[Expr, Expr]:
    groups: dict[Expr, list[Expr]] = {}
    for term in total.args:
        constant, rest = term.as_independent(*total.free_symbols, as_Add=False)
        groups.setdefault(rest, []).append(constant)
    return {rest: Add(*constants) for rest, constants in groups.items()}


def _converted(expression: Expr, convert: Callable[[Expr], Expr]) -> Expr:
    symbols = expression.free_symbols
    if not symbols:
        return convert(expression)
    if expression.is_Pow:
        return _converted(expression.base, convert) ** expression.exp
    if expression.is_Mul:
        constant, rest = expression.as_independent(*symbols, as_Add=False)
        factors = [_converted(factor, convert) for factor in Mul.make_args(rest)]
        if len(factors) == 1 and factors[0].is_Add:
            return Mul(convert(constant), factors[0], evaluate=False)
        return convert(constant) * Mul(*factors)
    if expression.is_Add:
        groups = _by_monomial(expression)
        return Add(*(convert(c) * _converted(rest, convert) for rest, c in groups.items()))
    return expression
