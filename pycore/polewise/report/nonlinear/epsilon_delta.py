"""The ε–δ picture: a ball, a level set of V inside it, and a ball inside that."""

import math as floats
from collections.abc import Iterator

from polewise.nonlinear.results import Estimates, Nest, Trajectory
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.controls import Controls, Field, Scale
from polewise.report.document import Block, Blocks
from polewise.report.epsilon_delta import delta_blocks
from polewise.report.nonlinear.phrases import rate_name, time_name
from polewise.report.nonlinear.traces import trace_of
from polewise.report.plots import Axis, Plot
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.topics import Topic
from polewise.report.writing import formula, math, number, paragraph, text, typeset

_TITLE = "The ε–δ picture"

# Enough motions to surround the point without hiding the sets.
_STARTS = 8
# Smooth, and a multiple of 8, so that the corners of the 1-ball and the ∞-ball are among them.
_BALL_POINTS = 96


def epsilon_delta_blocks(study: NonlinearStudy) -> Blocks:
    estimates, options = study.estimates, study.options
    if estimates is None:
        why = "No function is known here that proves stability, so there are no level sets to use."
        if study.verdict == "unstable":
            why = "The point is unstable: for a small ε there is no δ."
        return (*where_sliders_stand(study.trial), paragraph(why))
    usual = estimates.usual_epsilon
    epsilon = usual if options.epsilon is None else float(options.epsilon)
    p = 2.0 if options.norm is None else float(options.norm)
    scale = Scale(usual / 20, 4 * usual, usual / 20, epsilon)
    controls = Controls(
        (Field("epsilon", "ε", f"{usual:g}", scale), Field("norm", "Norm", "2; or 1, p, inf"))
    )
    nest = estimates.nest(epsilon, p)
    if not 0 < nest.delta <= epsilon:
        why = "We could not prove that a level set of V keeps the motions inside this ball"
        return (controls, paragraph(f"{why}, so no δ is given. Try another ε or another V."))
    paths = estimates.motions_from(nest.delta, p, _STARTS)
    picture = _in_plane if len(study.point) == 2 else _in_time
    return (
        controls,
        picture(study, estimates, nest, epsilon, p, paths),
        *where_sliders_stand(study.trial),
        *_explanation(study, estimates, nest, epsilon, p),
    )


def _explanation(
    study: NonlinearStudy, estimates: Estimates, nest: Nest, epsilon: float, p: float
) -> Iterator[Block]:
    system, level = study.system, math("c ≈ ", nest.level)
    name = math("∞" if floats.isinf(p) else number(p))
    choice = text("On the boundary of the ε-ball, ", math("V"), " is at least ", level)
    if nest.is_cut:
        choice = text(
            "Only below the level ",
            level,
            " have we proved that ",
            math(rate_name(system), " ≤ 0"),
        )
    start = math(time_name(system), " = ", system.start)
    times = "" if system.time is None else " The bounds on V hold at all times."
    only = () if estimates.guide.is_uniform else text(" This δ is for a start at ", start, " only.")
    yield paragraph(
        "For ", math("ε = ", epsilon), " in the ", name, "-norm, ", math("δ ≈ ", nest.delta),
        " is small enough. ", choice, ". The δ-ball lies in the set ", math("V < c"),
        ", and no motion leaves this set.", times, only,
        tone="numerical",
    )  # fmt: skip
    yield formula("V = ", study.in_user_coordinates(estimates.guide.function))
    if spread := study.spread:
        yield paragraph("This ", math("V"), " is a quadratic form ", math("xᵀPx"), ".")
        yield from delta_blocks(spread, is_local=True)


def _in_plane(
    study: NonlinearStudy,
    estimates: Estimates,
    nest: Nest,
    epsilon: float,
    p: float,
    paths: list[Trajectory],
) -> Plot:
    def ball(radius: float) -> list[list[float]]:
        edge = estimates.sphere(radius, p, _BALL_POINTS)
        return [*edge, edge[0]]

    outline = estimates.outline_at(nest.level)
    traces = (
        *trace_of("boundary", [ball(epsilon)], "ε-ball"),
        *trace_of("second-region", [[*outline, outline[0]]], "V < c"),
        *trace_of("region", [ball(nest.delta)], "δ-ball"),
        *trace_of(
            "point" if study.system.discrete else "curve",
            [path.states for path in paths],
            "motions",
        ),
    )
    x, y = (
        Axis(typeset(state).plain, (centre - 1.1 * epsilon, centre + 1.1 * epsilon))
        for state, centre in zip(study.system.states, study.scene.centre, strict=True)
    )
    return Plot("epsilon-delta", _TITLE, _description(nest, epsilon), x, y, traces, equal_axes=True)


def _in_time(
    study: NonlinearStudy,
    estimates: Estimates,
    nest: Nest,
    epsilon: float,
    p: float,
    paths: list[Trajectory],
) -> Plot:
    curves = [study.scene.distances(path, p) for path in paths]
    first, last = paths[0].times[0], max(path.times[-1] for path in paths)
    traces = (
        *trace_of("boundary", [[(first, epsilon), (last, epsilon)]], "ε"),
        *trace_of("second", [[(first, nest.delta), (last, nest.delta)]], "δ"),
        *trace_of("curve", curves, "motions"),
    )
    axes = (
        Axis(time_name(study.system).plain),
        Axis("distance from the point", (0.0, 1.1 * epsilon)),
    )
    return Plot("epsilon-delta", _TITLE, _description(nest, epsilon), *axes, traces)


def _description(nest: Nest, epsilon: float) -> str:
    return (
        f"Motions that start at distance {number(nest.delta)} from the point, "
        f"compared with the bound {number(epsilon)}."
    )


def _is_asked(study: NonlinearStudy) -> bool:
    return study.options.epsilon is not None or study.options.norm is not None


def _applies(study: NonlinearStudy) -> bool:
    may_be_stable = study.stability.reason is not None and study.verdict != "unstable"
    return study.is_equilibrium and (_is_asked(study) or may_be_stable)


EPSILON_DELTA = Topic(
    "epsilon-delta",
    _TITLE,
    epsilon_delta_blocks,
    applies=_applies,
    column="picture",
    primary=_is_asked,
    follows_slider=True,
    options=["epsilon", "norm"],
)
