"""The quadratic V from the linearisation, and the region of attraction or a part of it."""

from collections.abc import Iterator

from polewise.nonlinear.results import DirectMethod, Quadratic
from polewise.nonlinear.study import NonlinearStudy
from polewise.notation.printing import write_expression
from polewise.report.controls import Controls
from polewise.report.document import Block, Blocks, Details
from polewise.report.nonlinear.argument import function_blocks
from polewise.report.nonlinear.phrases import (
    conditions_text,
    coordinates_note,
    rate_name,
    shown,
    the_point,
    with_candidate,
)
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.terms import term
from polewise.report.topics import Fields, Topic
from polewise.report.writing import formula, json_number, math, paragraph, text, written_rows

_LARGEST_SHOWN = 8  # states; a larger matrix would not fit the width of the working


def quadratic_blocks(study: NonlinearStudy) -> Blocks:
    quadratic = study.quadratic
    if quadratic is None:
        return (
            paragraph(
                "The Lyapunov equation of the linearisation has no unique solution, or "
                "one too large to write out. Give a candidate of your own, as in “V = …”."
            ),
        )
    return tuple(_offer(study, quadratic))


def attraction_blocks(study: NonlinearStudy) -> Blocks:
    region = term("region of attraction")
    if reason := study.global_reason:
        whole = text("The ", region, " is the whole state space")
        if not isinstance(reason, DirectMethod):
            return (paragraph(whole, ", since the system is linear."),)
        if study.is_candidate(reason) or reason is study.stability.reason:
            return (paragraph(whole, ", as ", math("V"), " proves."),)
        return (
            paragraph(whole, "."),
            Details(text("Proof"), tuple(function_blocks(study, reason))),
        )
    if study.basin:
        low, high = map(shown, study.basin)
        interval = math(low, " < ", study.system.states[0], " < ", high)
        return (
            paragraph(
                "The ",
                region,
                " is exactly ",
                interval,
                ". This region can end only at another equilibrium.",
            ),
        )
    estimates = study.estimates
    if estimates and estimates.is_left_out:
        return (
            *where_sliders_stand(study.trial),
            paragraph(
                "The point attracts the motions that start near it, but we could not prove how ",
                "near that is, so there is no estimate. Another ", math("V"), " may give one.",
            ),
        )  # fmt: skip
    if estimates is None or not estimates.guide.attracts:
        return (
            *where_sliders_stand(study.trial),
            paragraph("No function is known here that proves attraction, so there is no estimate."),
        )
    function = formula("V = ", study.in_user_coordinates(estimates.guide.function))
    always = "" if study.system.time is None else " at all times"
    found = paragraph(
        "Around ", the_point(study), ", interval arithmetic proves that ", math("V"),
        f" decreases along motions{always}, up to the level ", math("c ≈ ", estimates.level),
        ". So the part of ", math("V < c"), " around the point lies in the ", region,
        ". The true region may be larger. This part contains the ball of radius ",
        estimates.radius, ".",
        tone="numerical",
    )  # fmt: skip
    return (*where_sliders_stand(study.trial), function, found)


def _offer(study: NonlinearStudy, quadratic: Quadratic) -> Iterator[Block]:
    equation = "AᵀPA − P = −I" if study.system.discrete else "AᵀP + PA = −I"
    yield paragraph(
        "For the Jacobian ", math("A"), " at ", the_point(study), ", ", math(equation), " gives"
    )
    if quadratic.matrix.rows <= _LARGEST_SHOWN:
        yield formula("P = ", quadratic.matrix)
        yield formula("V = ", quadratic.function)
        yield from coordinates_note(study)
    else:
        yield paragraph(
            "a matrix ", math("P"), " that is too large to show, and ", math("V = xᵀPx"), "."
        )
    rate = rate_name(study.system)
    outcome = study.linearisation and study.linearisation.outcome
    meaning = {
        "stable": "V is positive definite, so it proves local asymptotic stability.",
        "unstable": "V takes negative values, so it proves instability.",
    }.get(outcome or "", "V is positive definite exactly where the linearisation is stable.")
    yield paragraph(
        "Near the point ", math(rate, " ≈ −‖x‖²"), " for this ", math("V"), ". ", meaning
    )
    function = study.in_user_coordinates(quadratic.function)
    yield Controls((with_candidate(study, "Check this V", function),))


def _quadratic_panel(study: NonlinearStudy) -> Blocks:
    if not study.quadratic_conditions:
        return quadratic_blocks(study)
    where = conditions_text(study.quadratic_conditions)
    return (paragraph("What follows holds only for ", where, "."), *quadratic_blocks(study))


def _quadratic_fields(study: NonlinearStudy) -> Fields:
    if study.candidate or (quadratic := study.quadratic) is None:
        return {}
    function = study.in_user_coordinates(quadratic.function)
    return {"lyapunov": {"P": written_rows(quadratic.matrix), "V": write_expression(function)}}


def _outcome(study: NonlinearStudy) -> str:
    return study.linearisation.outcome if study.linearisation else "silent"


QUADRATIC = Topic(
    "quadratic",
    "A quadratic Lyapunov function",
    _quadratic_panel,
    [_quadratic_fields],
    applies=lambda study: study.candidate is None and _outcome(study) != "silent",
    primary=lambda study: _outcome(study) == "stable",
)


def _global_fields(study: NonlinearStudy) -> Fields:
    if study.verdict != "stable":
        return {}
    return {"attraction": {"global": study.attracts_globally, "exponential": study.is_exponential}}


def _region_fields(study: NonlinearStudy) -> Fields:
    if study.verdict != "stable" or study.is_global:
        return {}
    if study.basin:
        return {"attraction": {"interval": list(map(json_number, study.basin))}}
    estimates = None if study.trial else study.estimates
    if estimates is None or not estimates.guide.attracts:
        return {}
    function = write_expression(study.in_user_coordinates(estimates.guide.function))
    level, radius = json_number(estimates.level), json_number(estimates.radius)
    return {"attraction": {"V": function, "level": level, "radius": radius}}


ATTRACTION = Topic(
    "attraction",
    "Region of attraction",
    attraction_blocks,
    [_global_fields, _region_fields],
    applies=lambda study: study.verdict in ("stable", "conditional"),
    primary=lambda study: study.verdict == "stable" and not study.candidate and not study.is_global,
    follows_slider=True,
)
