"""Finding the factor by which a student has scaled a row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from sympy import Add, Expr, Integer, Rational

from polewise.practice.entries import Entry, as_rational, fit
from polewise.practice.rules import Rule
from polewise.practice.values import Row, Symbols, are_equal, lowest

# Simple factors come first, since those are the ones that people scale by.
_DENOMINATORS = (1, 10, 100, 1000, 10**6)


@dataclass(frozen=True)
class Scale:
    """``columns`` are those whose entries are not zero and agree with ``factor``."""

    factor: Expr
    columns: tuple[int, ...]


def agreeing(
    entries: Sequence[Entry | None], versions: Sequence[Row], factor: Expr, symbols: Symbols
) -> Scale:
    # A factor such as (1 + ε) would vanish from any leading term, and so prove nothing.
    fits = {"exact", "rounded", *(["leading"] if _is_monomial(factor) else [])}
    columns = (
        column
        for column, entry in enumerate(entries)
        if entry and entry.value != 0
        if any(fit(entry, lowest(factor * row[column]), symbols) in fits for row in versions)
    )
    return Scale(factor, tuple(columns))


def likeliest_scale(
    entries: Sequence[Entry | None], versions: Sequence[Row], rule: Rule, symbols: Symbols
) -> Scale:
    """The factor that explains most entries. ``versions`` are the ways to compute the row.

    Any entry at all is some multiple of the right one. So a factor that only one entry supports
    is believed only if nothing speaks against it, or if it is one that people choose.
    """
    unscaled = agreeing(entries, versions, Integer(1), symbols)
    values = versions[0]
    telling = [j for j, entry in enumerate(entries) if entry and values[j] != 0]
    if len(unscaled.columns) == len(telling):
        return unscaled

    def is_believed(scale: Scale) -> bool:
        if len(scale.columns) != 1:
            return bool(scale.columns)
        (column,), factor = scale.columns, scale.factor
        is_alone = len(telling) == 1
        if factor.free_symbols:
            is_harmless = is_alone and _is_monomial(factor) and symbols.sign(factor) == 1
            return is_harmless or _clears_a_divisor(factor, values[column], rule)
        if any(are_equal(factor, pivot) for pivot in rule.divisors[:1]):
            return True
        is_chosen = is_deliberate(factor, values[column], rule)
        if _looks_like_a_slip(entries, column, rule, symbols):
            # A complete row with a positive factor is valid, however it came about.
            is_whole = sum(value != 0 for value in values) == 1
            return is_alone and (is_whole or is_chosen) and symbols.sign(factor) == 1
        return is_chosen or (is_alone and symbols.sign(factor) == 1)

    factors = dict.fromkeys(_factors(entries, versions, symbols))
    scales = (agreeing(entries, versions, factor, symbols) for factor in factors)
    return max([unscaled, *filter(is_believed, scales)], key=lambda scale: len(scale.columns))


def _factors(
    entries: Sequence[Entry | None], versions: Sequence[Row], symbols: Symbols
) -> Iterator[Expr]:
    for row in versions:
        for entry, value in zip(entries, row, strict=True):
            if entry is None or entry.value == 0 or value == 0:
                continue
            ratio = lowest(entry.value / value)
            if entry.rounded and not ratio.free_symbols:
                near = Fraction(*map(int, as_rational(ratio).as_numer_denom()))
                simple = (Rational(near.limit_denominator(limit)) for limit in _DENOMINATORS)
                yield next((f for f in simple if f and fit(entry, f * value, symbols)), ratio)
            yield ratio
            if ratio.has(symbols.epsilon):
                yield symbols.leading_term(ratio)


def is_deliberate(factor: Expr, value: Expr, rule: Rule) -> bool:
    """Whether the factor is one that people choose, going by what it does to this one value."""
    if factor.free_symbols:
        is_power = _is_monomial(factor) and factor.as_coeff_Mul()[0] == 1
        return is_power or _clears_a_divisor(factor, value, rule)
    scaled = lowest(factor * value)
    is_round = factor.is_Rational and 1 in (abs(factor.p), factor.q)
    is_primitive = scaled.is_polynomial() and scaled.expand().as_content_primitive()[0] == 1
    return bool(is_round or is_primitive) or any(are_equal(factor, d) for d in rule.divisors[:1])


def _is_monomial(factor: Expr) -> bool:
    return not any(total.free_symbols for total in factor.atoms(Add))


def _clears_a_divisor(factor: Expr, value: Expr, rule: Rule) -> bool:
    divisors = (value.as_numer_denom()[1], *rule.divisors)
    return any(not lowest(factor / divisor).free_symbols for divisor in divisors)


def _looks_like_a_slip(
    entries: Sequence[Entry | None], column: int, rule: Rule, symbols: Symbols
) -> bool:
    entry = entries[column]
    return entry is not None and any(fit(entry, row[column], symbols) for _, row in rule.slips())
