"""Trajectories against time, and how they end."""

from collections.abc import Sequence

from polewise.nonlinear.results import Trajectory
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.controls import Action, Controls, Field
from polewise.report.document import Blocks
from polewise.report.nonlinear.phrases import state_math, time_name
from polewise.report.nonlinear.traces import place_text, trace_of
from polewise.report.plots import Axis, LineRole, Plot
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.topics import Topic
from polewise.report.writing import math, paragraph, text, typeset

Starts = Sequence[tuple[float, ...]]

_MOST_NOTES = 3  # The latest are about the motions that the reader has just added.


def time_blocks(study: NonlinearStudy) -> Blocks:
    """Every start for one state; for more states, each state of the latest start."""
    system, scene = study.system, study.scene
    starts = study.chosen_starts or scene.usual_starts
    names = [typeset(state).plain for state in system.states]
    starts = starts if len(names) == 1 else starts[-1:]
    role: LineRole = "samples" if system.discrete else "series"
    traces = tuple(
        trace
        for start in starts
        for index, name in enumerate(names)
        for trace in trace_of(
            role,
            [_against_time(scene.trajectory(start), index)],
            name if len(names) > 1 else f"from {place_text(start)}",
        )
    )
    origin = ", ".join(map(place_text, starts))
    time = Axis(time_name(system).plain)
    description = f"Each state against time, simulated from {origin}."
    label = names[0] if len(names) == 1 else "state"
    title = "Motion in time" if len(names) == 1 else f"Motion from {origin}"
    has_picture = len(names) <= 2
    return (
        Plot("trajectories", title, description, time, Axis(label), traces),
        *_candidate_plot(study, scene.trajectory(starts[-1]), time),
        *where_sliders_stand(study.trial),
        *(() if has_picture and study.chosen_starts else ending_notes(study, starts)),
        *(() if has_picture else (start_controls(study, origin.strip("()")),)),
    )


def start_controls(study: NonlinearStudy, placeholder: str) -> Controls:
    items: list[Field | Action] = [Field("x0", "Initial states", placeholder)]
    if study.system.time is not None:
        items.append(Field("t0", "Starting time", "0"))
    if study.chosen_starts:
        items.append(Action("Clear", (("x0", ""),)))
    return Controls(tuple(items))


def ending_notes(study: NonlinearStudy, starts: Starts) -> Blocks:
    notes = []
    for start in starts:
        found = study.scene.trajectory(start)
        when = math(time_name(study.system), " ≈ ", found.end)
        ending = {
            "escape": text("escapes to infinity in finite time, at ", when),
            "growth": text("grows beyond the range of the plot"),
            "singular": text(
                "cannot be followed past ", when, ", where its speed grows without bound"
            ),
            "undefined": text("stops at ", when, ", where the system is no longer defined"),
        }.get(found.ending)
        if ending:
            origin = state_math(study.system, start)
            notes.append(paragraph("The motion from ", origin, " ", ending, ".", tone="numerical"))
    return tuple(notes[-_MOST_NOTES:])


def _against_time(trajectory: Trajectory, index: int) -> list[tuple[float, float]]:
    return [(t, x[index]) for t, x in zip(trajectory.times, trajectory.states, strict=True)]


def _candidate_plot(study: NonlinearStudy, trajectory: Trajectory, time: Axis) -> Blocks:
    if study.candidate is None:
        return ()
    system = study.system
    points = study.scene.along(study.candidate.function, trajectory)
    traces = trace_of("samples" if system.discrete else "curve", [points])
    values = [y for trace in traces for y in trace.y if y is not None]
    if not values:
        return ()
    # With 0 in view, a conserved V looks as flat as it is.
    low, high = min(0.0, *values), max(0.0, *values)
    span = (low - 0.05 * (high - low), high + 0.1 * (high - low)) if high > low else None
    description = "The candidate V against time, along the latest of these motions."
    return (
        Plot(
            "candidate",
            "V along the motion",
            description,
            time,
            Axis("V", span),
            traces,
            short=True,
        ),
    )


MOTIONS = Topic(
    "trajectories",
    "Motion in time",
    time_blocks,
    column="picture",
    primary=lambda study: (
        len(study.point) != 2 or not study.system.is_autonomous or bool(study.options.x0)
    ),
    follows_slider=True,
    options=["x0", "t0"],
)
