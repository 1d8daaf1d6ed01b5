"""The phase line of a system of one state, under the graph of f; in discrete time a cobweb."""

import math as floats
from collections.abc import Iterator
from itertools import pairwise

from polewise.nonlinear.results import Curve, Portrait, Span
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.document import Block, Blocks
from polewise.report.nonlinear.motions import ending_notes, start_controls
from polewise.report.nonlinear.phrases import time_name
from polewise.report.nonlinear.traces import marker_traces, trace_of
from polewise.report.plots import Axis, Click, Plot, Trace
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.topics import Topic
from polewise.report.writing import math, paragraph, typeset


def phase_line_blocks(study: NonlinearStudy) -> Blocks:
    scene, system = study.scene, study.system
    portrait = study.portrait
    window, graph = portrait.window, portrait.graph
    name = typeset(system.states[0]).plain
    heights = window[0] if system.discrete else _heights(graph)
    lines = _cobweb(study, window[0]) if system.discrete else _line(study, portrait, heights)
    markers = marker_traces(scene.markers, window, on_diagonal=system.discrete)
    traces = (*trace_of("curve", _pieces(graph, heights), f"f({name})"), *lines, *markers)
    kinds = "; ".join(note for trace in markers for note in trace.notes)
    plot = Plot(
        "phase",
        "Cobweb" if system.discrete else "Phase line",
        f"The graph of f and the direction of motion. Equilibria in view: {kinds or 'none'}.",
        Axis(f"{name}[k]" if system.discrete else name, window[0]),
        Axis(f"{name}[k+1]" if system.discrete else f"{name}′", heights),
        traces,
        click=Click("x0", "{x}", append=True),
    )
    return (
        plot,
        *where_sliders_stand(study.trial),
        *_notes(study),
        *ending_notes(study, study.chosen_starts),
        start_controls(study, "click the picture, or type 0.5"),
    )


def _notes(study: NonlinearStudy) -> Iterator[Block]:
    system = study.system
    if not system.is_autonomous:
        start = math(time_name(system), " = ", system.start)
        yield paragraph("The graph is drawn for ", start, ".", tone="aside")
    if sides := study.escapes:
        limit = math("±∞" if len(sides) == 2 else "+∞" if sides == (1,) else "−∞")
        yield paragraph(
            "Finite escape time: towards ", limit, " the speed grows faster than linearly. So a ",
            "motion that starts far enough away reaches infinity in a finite time.",
        )  # fmt: skip


def _heights(graph: Curve) -> Span:
    """A range that shows the humps between the equilibria, whatever happens further out."""
    sizes = sorted(abs(y) for _, y in graph if floats.isfinite(y))
    reach = min(1.15 * sizes[-1], 3 * sizes[len(sizes) * 6 // 10]) if sizes else 0.0
    reach = reach or (sizes[-1] if sizes else 0.0) or 1.0
    return -reach, reach


def _pieces(graph: Curve, heights: Span) -> list[Curve]:
    """The graph, cut where it jumps across the whole picture, as it does at a pole."""
    pieces: list[Curve] = [graph[:1]]
    for (_, before), (x, y) in pairwise(graph):
        if min(before, y) < heights[0] and max(before, y) > heights[1]:
            pieces.append([])
        pieces[-1].append((x, y))
    return pieces


def _line(study: NonlinearStudy, portrait: Portrait, heights: Span) -> Iterator[Trace]:
    span, heads = portrait.window[0], portrait.heads_on_line(heights[1])
    yield from trace_of("boundary", [[(span[0], 0.0), (span[1], 0.0)], *heads])
    yield from trace_of("point", [[(x, 0.0) for (x,) in study.chosen_starts]])


def _cobweb(study: NonlinearStudy, span: Span) -> Iterator[Trace]:
    yield from trace_of("boundary", [[(span[0], span[0]), (span[1], span[1])]])
    starts = study.chosen_starts or (study.scene.usual_start,)
    webs = [
        [
            corner
            for (a,), (b,) in pairwise(study.scene.trajectory(start).states)
            for corner in ((a, a), (a, b))
        ]
        for start in starts
    ]
    yield from trace_of("second", webs, "iterates")
    yield from trace_of("point", [[(x, x) for (x,) in starts]])


PHASE_LINE = Topic(
    "phase",
    lambda study: "Cobweb" if study.system.discrete else "Phase line",
    phase_line_blocks,
    applies=lambda study: len(study.point) == 1,
    column="picture",
    primary=True,
    follows_slider=True,
)
