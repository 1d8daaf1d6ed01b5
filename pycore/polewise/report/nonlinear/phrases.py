"""Words and formulas that the panels on nonlinear systems share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sympy import Dummy, Expr

from polewise.models import Assumptions, Verdict, parameter
from polewise.nonlinear.results import Case, Point, System
from polewise.nonlinear.study import NonlinearStudy
from polewise.notation import write_problem
from polewise.report.controls import Action
from polewise.report.document import Blocks
from polewise.report.roots.phrases import relation_math
from polewise.report.spans import Math, Text
from polewise.report.typesetting import bracketed
from polewise.report.writing import (
    is_short,
    listed,
    math,
    paragraph,
    rounded,
    separated,
    terminating,
    text,
    typeset,
)

VERDICT_WORDS: dict[Verdict, str] = {
    "stable": "asymptotically stable",
    "marginal": "stable, not asymptotically",
    "unstable": "unstable",
    "conditional": "depends on the parameters",
    "undecided": "undecided",
}


def rate_name(system: System, function: str = "V") -> Math:
    return math(f"Δ{function}" if system.discrete else f"{function}\u0307")


def time_name(system: System) -> Math:
    return math("k" if system.discrete else "t") if system.time is None else math(system.time)


def shown(value: Expr) -> Math:
    """Exactly, unless it is a constant that is too long to read."""
    value = value.xreplace({dummy: parameter(dummy.name) for dummy in value.atoms(Dummy)})
    if value.is_Float:
        return typeset(0) if value.is_zero else math(typeset(float(value)))
    if value.is_number and value.is_finite and not is_short(value):
        return math(rounded(value, 6), "…")
    return (value.is_Rational and value.q > 9 and terminating(value)) or typeset(value)


def point_math(point: Sequence[Expr | float]) -> Math:
    parts = [shown(c) if isinstance(c, Expr) else typeset(c) for c in point]
    return parts[0] if len(parts) == 1 else bracketed(separated(parts))


def state_math(system: System, point: Sequence[Expr | float], relation: str = "=") -> Math:
    """ "x = 1" for one state, and otherwise just "(1, 0)"."""
    place = point_math(point)
    return math(system.states[0], f" {relation} ", place) if len(point) == 1 else place


def the_point(study: NonlinearStudy) -> Text:
    if len(study.point) > 1 and all(coordinate == 0 for coordinate in study.point):
        return text("the origin")
    return text(state_math(study.system, study.point))


def equations_text(equations: Iterable[tuple[Expr, Expr]]) -> Text:
    return listed([math(left, " = ", shown(right)) for left, right in equations])


def conditions_text(conditions: Assumptions) -> Text:
    return listed([relation_math(relation) for relation in conditions])


def case_text(case: Case, capital: bool = False) -> Text:
    """ "for g > 0", "at g = 0" or "for a = 0 and g > 0"."""
    values = [math(symbol, " = ", shown(value)) for symbol, value in case.values]
    is_one_point = not case.conditions and all(value.is_number for _, value in case.values)
    parts = listed([*values, *map(relation_math, case.conditions)])
    word = "at " if is_one_point else "for "
    return text(word.capitalize() if capital else word, parts)


def coordinates_note(study: NonlinearStudy) -> Blocks:
    triples = zip(study.names, study.system.states, study.point, strict=True)
    moved = [(u, x - c) for u, x, c in triples if c != 0]
    if not moved:
        return ()
    return (
        paragraph("Here ", equations_text(moved), ", so that the point is at 0.", tone="aside"),
    )


def with_candidate(study: NonlinearStudy, label: str, function: Expr) -> Action:
    model = replace(study.field, candidate=function)
    return Action(label, text=write_problem(replace(study.problem, model=model)))


def with_point(study: NonlinearStudy, point: Point) -> Action:
    model = replace(study.field, point=point)
    label = f"Study {state_math(study.system, point).plain}"
    return Action(label, text=write_problem(replace(study.problem, model=model)))
