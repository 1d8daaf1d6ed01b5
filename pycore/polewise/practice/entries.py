"""Reading what a student typed, and judging whether it stands for an exact value."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from sympy import Expr, I, Integer, Rational, Symbol

from polewise.algebra.enclosure import approximate, as_fraction
from polewise.algebra.lifting import lift_to_ring
from polewise.algebra.signs import sign_of
from polewise.errors import InputError
from polewise.models import sorted_symbols
from polewise.notation import read_expression
from polewise.practice.values import Symbols, are_equal, lowest

Fit = Literal["exact", "rounded", "leading"]

LONGEST_ENTRY = 400  # characters; far more than anyone works out by hand

# Relative. Most roundings to one digit fall within this, and most slips do not.
_ROUGH = Rational(3, 20)
_NUMBER = re.compile(r"(?<![\w.^])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3}(?!\d))?")
_EPSILON = re.compile(r"\\?(?:var)?epsilon(?![a-z_])|(?<![A-Za-z_])eps(?![a-z_])|[εϵ](?![_\d₀-₉])")
_DEGREES = re.compile(r"(?<=\d)\s*deg\b")
_NAME = re.compile(r"[A-Za-z]\w*")
_LONE_E = re.compile(r"(?<![A-Za-z_])e(?![A-Za-z_])")


@dataclass(frozen=True)
class Entry:
    """``rounded`` pairs each number that may be rounded with the unit of its last digit."""

    value: Expr
    rounded: tuple[tuple[Rational, Rational], ...] = ()


@lru_cache(maxsize=1024)
def read_entry(typed: str, symbols: Symbols, e_is_epsilon: bool = False) -> Entry:
    """A real expression in the problem's parameters and ε, or an `InputError`.

    Where the table has ε in it, a lone e means ε, so that 2e-3 is 2ε − 3.
    """
    if len(typed) > LONGEST_ENTRY:
        raise InputError(f"An entry has at most {LONGEST_ENTRY} characters.")
    names = {symbol.name for symbol in symbols.parameters}
    typed = re.sub(r"(?<=\d),(?=\d)", ".", typed.strip().lstrip("≈~=").strip())
    if e_is_epsilon and "e" not in names:
        typed = _LONE_E.sub("eps", typed)
    if not names & {"eps", "epsilon"}:
        typed = _EPSILON.sub(f" {symbols.epsilon.name} ", typed)
    typed = _DEGREES.sub("°", typed)
    value = read_expression(_NAME.sub(lambda name: _unglued(name[0], symbols), typed))
    value = value.xreplace({s: _meaning(s, symbols) for s in value.free_symbols})
    if value.has(I):
        raise InputError("The entries of a Routh table are real.")
    if lowest(value.as_numer_denom()[1]) == 0:
        raise InputError("This divides by zero.")
    numbers = map(Decimal, _NUMBER.findall(typed))
    return Entry(lowest(value), tuple(filter(None, map(_as_rounded, numbers))))


def _unglued(name: str, symbols: Symbols) -> str:
    """The name ab as the product a b, if those are parameters and it is not."""
    known = sorted((symbol.name for symbol in symbols.parameters), key=len, reverse=True)
    parts = re.findall("|".join(map(re.escape, known)), name)
    return " ".join(parts) if "".join(parts) == name != "pi" else name


def _meaning(written: Symbol, symbols: Symbols) -> Symbol:
    """The symbol meant, allowing k for K and Kp for K_P where only one fits."""

    def folded(symbol: Symbol) -> str:
        return str(symbol.name.lower().replace("_", ""))

    known = (*symbols.parameters, symbols.epsilon)
    same = [symbol for symbol in known if symbol.name == written.name]
    alike = same or [symbol for symbol in known if folded(symbol) == folded(written)]
    if len(alike) != 1:
        raise InputError(f'"{written.name}" is not a parameter of this problem.')
    return alike[0]


def _as_rounded(number: Decimal) -> tuple[Rational, Rational] | None:
    """A decimal counts as rounded from two significant digits on, a whole number from three."""
    _, digits, exponent = number.as_tuple()
    if len(digits) < (3 if exponent == 0 else 2):
        return None
    return Rational(*number.as_integer_ratio()), Integer(10) ** exponent


def fit(entry: Entry, value: Expr, symbols: Symbols) -> Fit | None:
    """How the entry stands for the value, if it does.

    A decimal may be rounded or cut off at its last digit, and an expression in ε may be
    replaced by its leading term. The sign is never changed by either.
    """
    if are_equal(entry.value, value):
        return "exact"
    if _is_rounding(entry, value):
        return "rounded"
    if value.has(symbols.epsilon):
        leading = symbols.leading_term(value)
        if are_equal(entry.value, leading) or _is_rounding(entry, leading):
            return "leading"
    return None


def is_rough(entry: Entry, value: Expr) -> bool:
    """Whether the entry looks like the value rounded to a single digit."""
    if entry.rounded or value.is_Integer or sorted_symbols([entry.value, value]):
        return False
    return bool(abs(as_rational(entry.value / value) - 1) <= _ROUGH)


def lies_between(entry: Entry, first: Expr, second: Expr) -> bool:
    """Whether a rounded number is between two constants."""
    if not entry.rounded or sorted_symbols([entry.value, first, second]):
        return False
    return sign_of(entry.value - first) * sign_of(entry.value - second) < 0


def _is_rounding(entry: Entry, value: Expr) -> bool:
    if not entry.rounded or entry.value.free_symbols != value.free_symbols:
        return False
    written, exact = _coefficients(entry.value), _coefficients(value)
    if written.keys() != exact.keys():
        return False
    units = dict(entry.rounded)
    # A number that was multiplied out carries the relative error of all that went into it.
    slack = sum(unit / number for number, unit in entry.rounded)
    return all(
        abs(mine - exact[term]) < units.get(abs(mine), slack * abs(mine))
        for term, mine in written.items()
    )


def _coefficients(value: Expr) -> dict[tuple[int, ...], Rational]:
    """The numbers in a constant, or in a fraction of polynomials with a monic denominator."""
    symbols = sorted_symbols([value])
    if not symbols:
        return {(): as_rational(value)}
    scalars, (above,), below = lift_to_ring([value], symbols)
    common = scalars.content([below, above])
    terms: dict[tuple[int, ...], Expr] = {}
    for side, element in enumerate((below, above)):
        for powers, number in scalars.divide(element, common).items():
            key = (side, *powers[: len(symbols)])
            constant = scalars.ring({(0,) * len(symbols) + powers[len(symbols) :]: number})
            terms[key] = terms.get(key, 0) + scalars.to_expr(constant)
    lead = terms[max(key for key in terms if key[0] == 0)]
    return {key: as_rational(number / lead) for key, number in terms.items()}


def as_rational(constant: Expr) -> Rational:
    """The constant if it is rational, else a rational far closer than anyone rounds."""
    return constant if constant.is_Rational else Rational(as_fraction(approximate(constant, 200)))
