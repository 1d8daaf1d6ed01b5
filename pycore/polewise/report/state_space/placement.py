"""How place or acker found a gain."""

from collections.abc import Iterator

from polewise.linear.results import Working
from polewise.linear.study import LinearStudy
from polewise.models.placement import Placement
from polewise.report.decimals import with_rounded_decimals
from polewise.report.document import Block, Blocks
from polewise.report.factored import root_places
from polewise.report.spans import Math, Text
from polewise.report.terms import term
from polewise.report.topics import Fields, Topic
from polewise.report.writing import formula, is_short, math, paragraph, text, written_rows

_LARGEST_SHOWN = 6  # states; the working's matrices must fit its width


def _blocks(study: LinearStudy) -> Blocks:
    discrete = study.problem.discrete
    return tuple(block for own in study.problem.placements for block in _steps(own, discrete))


def _gain(own: Placement) -> Math:
    """In decimals if its entries are long constants, as they are for a sampled plant."""
    name, gain = ("L", own.gain.T) if own.is_observer else ("K", own.gain)
    if gain.free_symbols or all(map(is_short, gain)):
        return math(f"{name} = ", gain)
    return math(f"{name} ≈ ", gain.applyfunc(with_rounded_decimals))


def _steps(own: Placement, discrete: bool) -> Iterator[Block]:
    closed = math("A − LC" if own.is_observer else "A − BK")
    yield paragraph("The characteristic polynomial of ", closed, " must be")
    yield formula("d(", own.wanted.variable, ") = ", own.wanted)
    if discrete and not any(own.wanted.coefficients[1:]):
        subject = "error" if own.is_observer else "state"
        yield paragraph(
            f"This is deadbeat: the {subject} is zero after {own.A.rows} steps at most."
        )
    yield paragraph(_pair(own, discrete))
    if own.B.cols > 1:
        yield paragraph(
            f"With several {'outputs' if own.is_observer else 'inputs'} many gains give these "
            "poles. "
            "This one comes from Heymann's lemma and Ackermann's formula, and is in general not "
            "the one that MATLAB or SciPy picks."
        )
    elif own.fixed.degree == 0 and own.A.rows <= _LARGEST_SHOWN:
        if own.is_observer:
            yield formula("W = [C; CA; …] = ", own.reachability.T)
            yield paragraph(
                "The last column of ", math("W⁻¹"), " is ", math("q = ", own.row.T), "."
            )
        else:
            yield formula("W = [B, AB, …] = ", own.reachability)
            yield paragraph("The last row of ", math("W⁻¹"), " is ", math("q = ", own.row), ".")
        rule = math("L = d(A) q" if own.is_observer else "K = q d(A)")
        yield paragraph("Ackermann's formula ", rule, " gives")
    yield formula(_gain(own))
    if own.gain.free_symbols:
        yield paragraph("This gain is valid wherever no denominator is zero.", tone="aside")


def _pair(own: Placement, discrete: bool) -> Text:
    pair = math("(A, C)" if own.is_observer else "(A, B)")
    full, enough = (
        ("observable", "detectable") if own.is_observer else ("controllable", "stabilisable")
    )
    if own.fixed.degree == 0:
        return text(
            "The pair ", pair, f" is {full}, and so ", term(enough), ": every pole can be chosen."
        )
    opening = text("The pair ", pair, f" is not {full}. No gain moves ")
    if own.fixed.parameters:
        return text(opening, "the roots of ", own.fixed, ".")
    modes = Working(own.fixed, discrete)
    verb = "is still" if modes.counts.verdict == "stable" else "is not"
    places = root_places(list(modes.roots))
    poles = "the pole at " if own.fixed.degree == 1 else "the poles at "
    return text(opening, poles, places, f". The pair {verb} ", term(enough), ".")


def _remark(study: LinearStudy) -> Text:
    shown = [own for own in study.problem.placements if own.A.rows <= _LARGEST_SHOWN]
    return text("The gain is ", _gain(shown[-1]), ".") if shown else ()


def _fields(study: LinearStudy) -> Fields:
    return {"placement": {"gain": written_rows(study.problem.placements[-1].gain)}}


PLACEMENT = Topic(
    "placement", "Placing the poles", _blocks, [_fields], primary=True, remark=_remark
)
