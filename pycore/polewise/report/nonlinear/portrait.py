"""The phase portrait of a system of two states."""

from collections.abc import Iterator

from sympy import Expr

from polewise.nonlinear.results import Curve, Portrait
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.document import Blocks
from polewise.report.nonlinear.motions import ending_notes, start_controls
from polewise.report.nonlinear.phrases import rate_name, time_name
from polewise.report.nonlinear.traces import marker_traces, trace_of
from polewise.report.plots import Axis, Click, Plot, Trace
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.topics import Topic
from polewise.report.writing import counted, math, paragraph, typeset


def portrait_blocks(study: NonlinearStudy) -> Blocks:
    scene, system = study.scene, study.system
    portrait = study.portrait
    window = portrait.window
    markers = marker_traces(scene.markers, window)
    traces = (
        *_function_traces(study, portrait),
        *trace_of("faint", portrait.arrows),
        *trace_of("boundary", portrait.continua, "equilibria"),
        *_motion_traces(study, portrait),
        *markers,
    )
    kinds = ", ".join(f"{trace.name} ({len(trace.x)})" for trace in markers)
    chosen = counted(len(study.chosen_starts), "chosen initial state")
    description = (
        f"The direction of motion in the plane, with {chosen}. "
        f"Isolated equilibria in view: {kinds or 'none'}."
    )
    x, y = (
        Axis(typeset(state).plain, span) for state, span in zip(system.states, window, strict=True)
    )
    plot = Plot(
        "phase", "Phase portrait", description, x, y, traces, click=Click("x0", "{x}, {y}", True)
    )
    start = math(time_name(system), " = ", system.start)
    frozen = (paragraph("The arrows and level sets are drawn for ", start, ".", tone="aside"),)
    return (
        plot,
        *where_sliders_stand(study.trial),
        *(() if system.time is None else frozen),
        *ending_notes(study, study.chosen_starts),
        start_controls(study, "click the picture, or type 1, 0"),
    )


def shown_function(study: NonlinearStudy) -> tuple[Expr, Expr] | None:
    """V and its rate in the user's coordinates: the candidate, or one that proves stability."""
    if study.candidate:
        return study.candidate.function, study.candidate.rate
    if study.estimates is None:
        return None
    guide = study.estimates.guide
    return study.in_user_coordinates(guide.function), study.in_user_coordinates(guide.rate)


def _function_traces(study: NonlinearStudy, portrait: Portrait) -> Iterator[Trace]:
    if pair := shown_function(study):
        found = portrait.contours(*pair)
        yield from trace_of("bad-region", found.rising, f"{rate_name(study.system).plain} > 0")
        yield from trace_of("guide", found.levels, "level sets of V")
    estimates = study.estimates
    if estimates and estimates.guide.attracts and not study.is_global and estimates.outline:
        outline = [*estimates.outline, estimates.outline[0]]
        yield from trace_of("region", [outline], "attracted (estimate)")


def _motion_traces(study: NonlinearStudy, portrait: Portrait) -> Iterator[Trace]:
    scene = study.scene
    typical = portrait.typical_paths
    starts = study.chosen_starts or (() if typical else (scene.usual_start,))
    paths: list[Curve] = [[(x, y) for x, y in scene.trajectory(start).states] for start in starts]
    if study.system.discrete:
        yield from trace_of("second", paths)
        yield from trace_of("point", paths, "iterates")
        return
    background = portrait.with_heads(typical)
    yield from trace_of("boundary", background) if starts else trace_of("curve", background)
    yield from trace_of("curve", portrait.with_heads(paths))
    yield from trace_of("point", [starts])


PORTRAIT = Topic(
    "phase",
    "Phase portrait",
    portrait_blocks,
    applies=lambda study: len(study.point) == 2,
    column="picture",
    primary=True,
    follows_slider=True,
)
