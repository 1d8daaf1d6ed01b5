"""A response written as a formula, the way it is done by hand."""

from collections.abc import Iterator, Sequence
from typing import Any

import mpmath
from sympy import Expr

from polewise.linear.results import ClosedForm, Wave
from polewise.models import parameter
from polewise.report.channel.charts import time_name
from polewise.report.document import Blocks
from polewise.report.spans import Math
from polewise.report.typesetting import bracketed, decimal, joined
from polewise.report.writing import math, paragraph, typeset

Summand = tuple[Any, tuple[Math, ...]]  # a coefficient and the factors after it

_LONGEST = 190  # characters; a formula of more than about two lines tells a reader little
_DIGITS = 4  # As many as a worked solution carries by hand.


def formula_blocks(form: ClosedForm | None, discrete: bool, name: str = "y") -> Blocks:
    """The formula, if there is a short one. It is set in a line of text so that it can wrap."""
    if form is None:
        return ()
    right = _sum([*_impulses(form.impulses), *_summands(form, discrete)])
    if len(right.plain) > _LONGEST:
        return ()
    left = f"{name}[k]" if discrete else f"{name}(t)"
    equation = math(left, " = " if form.is_exact else " ≈ ", right)
    return (paragraph("For ", math(f"{time_name(discrete)} ≥ 0"), ", ", equation, "."),)


def _impulses(coefficients: Sequence[Expr]) -> Iterator[Summand]:
    for order, coefficient in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        mark = "′" * order if order < 3 else f"^{{({order})}}"
        yield coefficient, (math(f"δ{mark}(t)"),)


def _summands(form: ClosedForm, discrete: bool) -> Iterator[Summand]:
    for wave in form.waves:
        growth, inner = _growth(wave.rate, discrete), _oscillation(wave, discrete)
        if not growth or len(inner) == 1:
            for coefficient, (*power, turn) in inner:
                yield coefficient, (*power, *growth, turn)
        else:
            sign = -1 if inner[0][0] < 0 else 1
            group = _sum([(sign * coefficient, factors) for coefficient, factors in inner])
            # Unlike brackets that grow, these let the line break between them.
            yield sign, (*growth, math("(", group, ")"))
    for delay, pulse in enumerate(form.pulses):
        yield pulse, (math(f"δ[k − {delay}]" if delay else "δ[k]"),)


def _oscillation(wave: Wave, discrete: bool) -> list[Summand]:
    """The terms c·tⁿ·cos ωt and c·tⁿ·sin ωt, each with these two factors."""
    time = parameter(time_name(discrete))
    argument = bracketed(_times_time(wave.angle, discrete))
    return [
        (
            coefficient,
            (math(time**n) if n else math(), math(name, argument) if wave.angle else math()),
        )
        for name, part in (("cos", wave.cosine), ("sin", wave.sine))
        for n, coefficient in enumerate(part)
        if coefficient != 0
    ]


def _growth(rate: Any, discrete: bool) -> tuple[Math, ...]:
    if rate == int(discrete):
        return ()
    if not discrete:
        exponent = _times_time(rate, discrete)
        # A stacked fraction is too small to read in an exponent.
        is_flat = "/" in exponent.plain and "√" not in exponent.plain
        latex = math(exponent.plain).latex if is_flat else exponent.latex
        return (Math(f"e^{{{latex}}}", f"e^({exponent.plain})" if rate != 1 else "eᵗ"),)
    if isinstance(rate, Expr):
        base = typeset(rate)
    else:  # a pole near the circle needs the digits that tell it from 1
        base = decimal(rate, _DIGITS + int(-mpmath.log10(min(abs(abs(rate) - 1), 1) or 1)))
    base = bracketed(base)
    return (Math(f"{base.latex}^{{k}}", f"{base.plain}ᵏ"),)


def _times_time(rate: Any, discrete: bool) -> Math:
    time = parameter(time_name(discrete))
    return typeset(rate * time) if isinstance(rate, Expr) else _sum([(rate, (math(time),))])


def _sum(summands: Sequence[Summand]) -> Math:
    parts: list[Math] = []
    for coefficient, factors in summands:
        if coefficient != 0:
            negative = coefficient < 0
            sign = (" − " if negative else " + ") if parts else ("−" if negative else "")
            parts += [math(sign), _product(-coefficient if negative else coefficient, factors)]
    return joined(*parts) if parts else math(0)


def _product(size: Any, factors: Sequence[Math]) -> Math:
    shown, coefficient = [factor for factor in factors if factor.plain], typeset(size)
    if shown and " " in coefficient.plain:
        coefficient = bracketed(coefficient)
    elif shown and ("/" in coefficient.plain or "×" in coefficient.plain):
        coefficient = Math(coefficient.latex, f"({coefficient.plain})")
    if coefficient.plain != "1" or not shown:
        shown.insert(0, coefficient)
    return Math(r"\,".join(part.latex for part in shown), "·".join(part.plain for part in shown))
