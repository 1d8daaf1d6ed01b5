"""An impulse response that was typed as a formula. It is BIBO stable exactly if ∫|g| is finite."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from math import inf, isfinite
from typing import TYPE_CHECKING, Literal

from mpmath import fp
from sympy import Abs, Add, Dummy, Expr, Integer, Mul, PoleError, Symbol, cos, expand, oo, sign, sin

from polewise.algebra.domains import domain_conditions
from polewise.algebra.large_time import LargeTime
from polewise.algebra.positivity import possible_signs
from polewise.errors import Undecided
from polewise.linear.part import Part
from polewise.linear.responses.sampling import Samples
from polewise.models import Assumptions, ImpulseResponse, Relation, Values, Verdict
from polewise.models.assumptions import assumptions_at
from polewise.models.impulse_response import Stretch
from polewise.numerics.compiling import compile_function
from polewise.parameters.all_values import Family, rule_on

if TYPE_CHECKING:
    from polewise.linear.study import LinearStudy

# Each costs a whole verdict. They only look for a counterexample before the proof.
_SAMPLES = 12
# Usual rates are about 1, so this much time after the last switch shows the tail, and smoothly.
_DRAWN_TIME, _DRAWN_POINTS = 20, 300


@dataclass(frozen=True)
class Convergence:
    """Whether ∫|g| is finite, from comparing g at one ``end`` with a multiple of ``model``."""

    is_finite: bool
    end: Literal["start", "tail", "past"]
    model: Expr


class ImpulseStudy(Part):
    """Where the transform is rational, the other parts of the study give the verdict."""

    def __init__(self, study: "LinearStudy", response: ImpulseResponse) -> None:
        super().__init__(study)
        self.response = response

    @property
    def comparisons(self) -> list[Convergence]:
        """For all admissible values, or else `Undecided`."""
        return comparisons(self.response, self.discrete, self.assumptions)

    @cached_property
    def verdict(self) -> Verdict:
        def verdict_at(values: Values) -> Verdict:
            assumed = assumptions_at(self.assumptions, values)
            found = comparisons(self.response.substitute(values), self.discrete, assumed)
            return "stable" if all(own.is_finite for own in found) else "unstable"

        family = Family(self.response.parameters, self.assumptions, verdict_at)
        return rule_on(family, family.samples(_SAMPLES), lambda _: verdict_at({})).verdict

    @property
    def samples(self) -> Samples:
        """Of the response where the sliders stand."""
        own = self.response.substitute(self.trial)
        parts = [
            (float(start), float(end), compile_function(formula, [own.time]))
            for formula, start, end in own.stretches
        ]
        ends = [0.0, *(end for part in parts for end in part[:2])]
        finite, margin = list(filter(isfinite, ends)), _DRAWN_TIME * (1 + self.discrete)
        first = min(finite) - margin * (-inf in ends)
        last = max(finite) + (margin if inf in ends else 1)
        count = int(last - first) if self.discrete else _DRAWN_POINTS
        times = {first + (last - first) * n / count for n in range(count + 1)}
        # Both sides of each jump.
        jumps = {t for end in finite for t in (end - 1e-9, end) if t >= first and not self.discrete}
        points = [
            (t, next((value([t]) for start, end, value in parts if start <= t < end), 0.0))
            for t in sorted(times | jumps)
        ]
        points = [(t, y) for t, y in points if abs(y) < 1e100]
        return Samples(tuple(t for t, _ in points), tuple(y for _, y in points))

    @property
    def integral(self) -> float | None:
        """∫|g| by quadrature, or Σ|h| by extrapolation, where two runs of that agree."""
        own = self.response
        if self.verdict != "stable" or own.parameters:
            return None
        with suppress(ArithmeticError):
            first, second = (
                sum(
                    _estimate(part, own.time, self.discrete, cut)
                    for part, _ in _forwards(own, self.discrete)
                )
                for cut in (7, 16)
            )
            return second if abs(first - second) <= 1e-5 * second else None
        return None


def _estimate(stretch: Stretch, time: Symbol, discrete: bool, cut: int) -> float:
    value, start = compile_function(stretch.formula, [time]), float(stretch.start)

    def size(moment: float) -> float:
        return abs(value([moment]))

    if not discrete and stretch.end < oo:
        return float(fp.quad(size, fp.linspace(start, float(stretch.end), cut)))
    if not discrete:
        return float(fp.quad(size, [start, start + 1, start + cut, fp.inf]))
    if stretch.end < oo:
        return sum(map(size, range(stretch.start, stretch.end)))
    end = stretch.start.p + 100 * cut
    # Euler–Maclaurin: the rest of the sum is close to the integral from half a step back.
    rest = fp.quad(lambda share: size((end - 0.5) / share) * (end - 0.5) / share**2, [0, 1])
    return sum(map(size, range(stretch.start, end))) + float(rest)


def _forwards(response: ImpulseResponse, discrete: bool) -> Iterator[tuple[Stretch, bool]]:
    """Stretches that each have a start, and whether time was reversed to give them one."""
    time = response.time
    for formula, start, end in response.stretches:
        if start == -oo:
            start = Integer(0) if end == oo else end
            yield Stretch(formula.xreplace({time: -time}), int(discrete) - start), True
        if start < end:
            yield Stretch(formula, start, end), False


def comparisons(
    response: ImpulseResponse, discrete: bool, assumptions: Assumptions
) -> list[Convergence]:
    """One that shows ∫|g| to be infinite, or else one for each infinite end of the response.

    >>> from polewise.models import parameter
    >>> t = parameter("t")
    >>> comparisons(ImpulseResponse((Stretch(sin(t) / t, Integer(0)),), t), False, ())[0].is_finite
    False
    """
    time, found, doubt = response.time, [], None
    for stretch, is_past in _forwards(response, discrete):
        try:
            own = _compared(stretch, LargeTime(time, discrete, assumptions))
        except Undecided as reason:
            own, doubt = None, reason
        if own and is_past:
            end = "past" if own.end == "tail" else own.end
            own = Convergence(own.is_finite, end, own.model.xreplace({time: -time}))
        if own and not own.is_finite:
            return [own]
        found += [own] if own else []
    if doubt:
        raise doubt
    return found


def _compared(stretch: Stretch, large: LargeTime) -> Convergence | None:
    """At the start and for large times. None if the stretch is short and has no infinite value."""
    time, assumptions = large.time, large.assumptions
    scale, function = stretch.formula.as_independent(time, as_Add=False)
    function = function.args[0] if isinstance(function, Abs) else function
    until = [Relation(stretch.end - int(large.discrete) - time, ">=")] if stretch.end < oo else []

    def is_defined(since: Relation) -> bool:
        gaps = domain_conditions([function], (*assumptions, since, *until))
        return not any(gap.expression.has(time) for gap in gaps)

    found = None
    if not is_defined(Relation(time - stretch.start, ">=")):
        if large.discrete:
            raise Undecided(
                "it may be undefined at some sample. To start later, multiply by u[k−1]"
            )
        if stretch.start != 0 or not is_defined(Relation(time)):
            raise Undecided("it may be undefined at some time")
        found = _at_the_start(function, large)
    if not found or found.is_finite:
        found = None if until else _in_the_tail(function, large)
    if found and not found.is_finite and 0 in possible_signs(scale, assumptions):
        raise Undecided("it is zero for some values of the parameters")
    return found


def _at_the_start(function: Expr, large: LargeTime) -> Convergence:
    """With t = 1/u, the integral near 0 becomes one of g(1/u)/u² up to infinity."""
    time, small = large.time, Dummy(positive=True)
    try:
        first = function.xreplace({time: small}).as_leading_term(small)
    except (PoleError, ValueError, NotImplementedError):
        raise Undecided("its size near t = 0 could not be worked out") from None
    order = large.leading(first.xreplace({small: 1 / time}) / time**2).order
    return Convergence(large.is_integrable(order), "start", first.xreplace({small: time}))


def _in_the_tail(function: Expr, large: LargeTime) -> Convergence:
    # A factor that only lies between −1 and 1 cannot spoil convergence.
    with suppress(Undecided):
        terms = (t.as_ordered_factors() for t in Add.make_args(expand(function, power_exp=False)))
        sizes = (Mul(*(f for f in own if not _is_bounded(f))) for own in terms)
        order = max(map(large.bound, sizes), key=cmp_to_key(large.compare))
        if large.is_integrable(order):
            return Convergence(True, "tail", order.as_expr(large.time))
    order = large.dominant(function).order
    return Convergence(large.is_integrable(order), "tail", order.as_expr(large.time))


def _is_bounded(factor: Expr) -> bool:
    base, power = factor.as_base_exp()
    base = base.args[0] if isinstance(base, Abs) else base
    return isinstance(base, sin | cos | sign) and bool(power.is_positive)
