"""Phrases that the parts of the report on delays share."""

from math import inf

from sympy import Expr, Symbol

from polewise.linear.delay.results import DelayStudy, Spectrum, Tail
from polewise.report.roots.phrases import assignments
from polewise.report.spans import Math, Term, Text
from polewise.report.terms import term
from polewise.report.typesetting import bracketed
from polewise.report.writing import counted, math, text

OMEGA = Symbol("omega")
_RETARDED = term("retarded")
_NEUTRAL = term("neutral")
_ADVANCED = term("advanced")
TYPES: dict[Tail, Term] = {
    "retarded": _RETARDED,
    "neutral": _NEUTRAL,
    "creeping": _NEUTRAL,
    "lossless": _NEUTRAL,
    "creeping-right": _NEUTRAL,
    "neutral-right": _NEUTRAL,
    "advanced": _ADVANCED,
}
OPENINGS: dict[str, Term | str] = {
    "stable": term("stable", "Stable"),
    "marginal": term("marginal", "Marginally stable"),
    "unstable": term("unstable", "Unstable"),
    "undecided": "Undecided",
}
CREEPING = (
    "no root is unstable, but roots come arbitrarily close to the imaginary axis, "
    "so no rate of decay holds"
)


def how_many(count: float) -> str:
    return "infinitely many roots" if count == inf else counted(int(count), "root")


def spectrum_phrase(spectrum: Spectrum) -> str:
    """Where the roots lie, as far as the verdict needs."""
    if spectrum.repeated:
        return "a root on the imaginary axis is repeated"
    if spectrum.outside:
        return f"{how_many(spectrum.outside)} {_lie(spectrum.outside)} in the right half-plane"
    if spectrum.creeping:
        return CREEPING
    if spectrum.boundary:
        on_axis = f"{how_many(spectrum.boundary)} {_lie(spectrum.boundary)} on the imaginary axis"
        return f"{on_axis} and none in the right half-plane"
    return "every root lies in the left half-plane"


def _lie(count: float) -> str:
    return "lies" if count == 1 else "lie"


def exponential(delay: Expr, variable: Expr) -> Math:
    size = -delay if delay.could_extract_minus_sign() else delay
    factor = math(size) if size != 1 else math()
    factor = bracketed(factor) if size.is_Add or "/" in factor.plain else factor
    exponent = math("−" * (size == delay), factor, variable)
    return Math(f"e^{{{exponent.latex}}}", f"e^({exponent.plain})")


def others_held(study: DelayStudy) -> Text:
    """ "With K = 1, ", for the parameters other than the delay."""
    held = {symbol: value for symbol, value in study.trial.items() if symbol != study.delay_symbol}
    return text("With ", assignments(held), ", ") if held else ()
