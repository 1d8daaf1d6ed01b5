"""The free response, and the exponential bound over it."""

from collections.abc import Sequence

from sympy import ImmutableMatrix

from polewise.linear.results import Samples
from polewise.linear.state_space.results import DecayBound, LyapunovStudy, Realisation
from polewise.models import TimeBase
from polewise.report.channel.charts import compact, course, curve, time_plot
from polewise.report.channel.formulas import formula_blocks
from polewise.report.controls import Controls, Field
from polewise.report.document import Block, Blocks, Paragraph
from polewise.report.plots import Axis, Click, Plot, Trace
from polewise.report.roots.phrases import assignments
from polewise.report.spans import Math, Text
from polewise.report.state_space.words import vector
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.typesetting import fraction, square_root
from polewise.report.writing import (
    formula,
    json_number,
    listed,
    math,
    number,
    paragraph,
    rounded,
    text,
    with_decimal,
)

# More curves could not be told apart, and more formulas would bury the plot.
_MOST_CURVES = 8
_LONGEST_EXACT = 12  # characters
_MOST_FORMULAS = 4
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def _labels(letter: str, count: int) -> list[str]:
    return [letter + str(i + 1).translate(_SUBSCRIPTS) * (count > 1) for i in range(count)]


def _start_phrase(study: Realisation) -> Text:
    start = study.starts[-1]
    alike = len(start) > _MOST_CURVES and len(set(start)) == 1
    place = text("every state at ", start[0]) if alike else text(math("x₀ = ", vector(start)))
    return text(place, *((", at ", assignments(study.trial)) if study.trial else ()))


def _start_field(study: Realisation) -> Controls:
    return Controls((Field("x0", "Initial state", ", ".join(["1"] * study.model.A.rows)),))


def _free_blocks(study: Realisation) -> Blocks:
    model, discrete, start = study.at_trial, study.discrete, study.starts[-1]
    size = model.A.rows
    motion = study.free_motion(start)
    opening = paragraph(
        "The input is zero, and the motion starts from ", _start_phrase(study), ".", tone="aside"
    )
    blocks: list[Block] = [_start_field(study), opening]
    for plot_id, noun, letter, C, curves in (
        ("free", "state", "x", None, motion[:size]),
        ("free-output", "output", "y", model.C, motion[size:]),
    ):
        if curves and ImmutableMatrix.eye(size) != C:
            labels = _labels(letter, len(curves))
            blocks.append(_curves_plot(plot_id, noun, labels, curves, study.study.problem.time))
            if len(curves) <= _MOST_FORMULAS:
                forms = study.free_formulas(start, of_outputs=C is not None)
                for label, form in zip(labels, forms, strict=True):
                    blocks += formula_blocks(form, discrete, label)
    return (*blocks, *([_plane(study)] if size == 2 else []))


def _curves_plot(
    plot_id: str, noun: str, labels: Sequence[str], curves: Sequence[Samples], time: TimeBase
) -> Plot:
    discrete = time.discrete
    if len(curves) > _MOST_CURVES:
        noun, labels, curves = (
            f"size of the {noun}",
            [f"‖{labels[0][0]}‖"],
            [Samples.norm_of(curves)],
        )
    pairs = list(zip(labels, curves, strict=True))
    traces = [curve(own, discrete, "series" if pairs[1:] else "curve", name) for name, own in pairs]
    told = " ".join(course(own, discrete, name) for name, own in pairs)
    return time_plot(
        plot_id, f"Free response: {noun}", told, traces, time, noun, short=plot_id != "free"
    )


def _plane(study: Realisation) -> Plot:
    traces = []
    for start in study.starts:
        first, second, *_ = study.free_motion(start)
        traces.append(Trace("curve", compact(first.y), compact(second.y)))
    starts = Trace("point", tuple(t.x[0] for t in traces), tuple(t.y[0] for t in traces), "start")
    told = " ".join(
        f"A path runs from ({number(t.x[0])}, {number(t.y[0])}) to "
        f"({number(t.x[-1])}, {number(t.y[-1])})."
        for t in traces
    )
    click = Click("x0", "{x}, {y}", append=True)
    return Plot(
        "free-plane", "State plane", told, Axis("x₁"), Axis("x₂"), (*traces, starts), click=click
    )


def _bound_blocks(study: LyapunovStudy) -> Blocks:
    place = text(" at ", assignments(study.trial)) if study.trial else ()
    if study.bound is None:
        return (
            paragraph(
                "The system is not exponentially stable", place, ", so it has no such bound."
            ),
        )
    (bound, own_Q), discrete = study.bound, study.discrete
    claim = math("‖x[k]‖ ≤ M ρᵏ ‖x₀‖" if discrete else "‖x(t)‖ ≤ M e^{−αt} ‖x₀‖")
    source = text("your ", math("Q")) if own_Q else text(math("Q = I"))
    return (
        paragraph("The Lyapunov equation with ", source, " gives ", claim, place, ", where"),
        *_constants(bound, discrete),
        _bound_plot(study, bound),
        paragraph(
            "The motion starts from ",
            _start_phrase(study.realisation),
            ". The bound holds for every initial state, but it is usually conservative.",
            tone="aside",
        ),
    )


def _constants(bound: DecayBound, discrete: bool) -> Blocks:
    def value(constant: object) -> Math:
        if bound.numerical or len(math(constant).plain) > _LONGEST_EXACT:
            return math(" ≈ ", constant if bound.numerical else rounded(constant))
        return math(" = ", with_decimal(constant))

    least_P, most_P, least_Q = "λ_{min}(P)", "λ_{max}(P)", "λ_{min}(Q)"
    if discrete:
        rate = math("ρ = ", square_root(math("1 − ", fraction(math(least_Q), math(most_P)))))
    else:
        rate = math("α = ", fraction(math(least_Q), math("2", most_P)))
    size = math("M = ", square_root(fraction(math(most_P), math(least_P))))
    extremes = zip(
        (least_P, most_P, least_Q),
        (bound.smallest_of_P, bound.largest_of_P, bound.smallest_of_Q),
        strict=True,
    )
    return (
        formula(size, value(bound.M)),
        formula(rate, value(bound.rate)),
        Paragraph(
            text("Here ", listed([math(name, value(own)) for name, own in extremes]), "."),
            "numerical" if bound.numerical else "plain",
        ),
    )


def _bound_plot(study: LyapunovStudy, bound: DecayBound) -> Plot:
    realisation, discrete = study.realisation, study.discrete
    size = Samples.norm_of(realisation.free_motion(realisation.starts[-1])[: study.model.A.rows])
    limit = bound.over(size, discrete)
    told = (
        f"The bound starts at {number(limit.y[0])}. "
        f"{course(size, discrete, 'The size of the state')}"
    )
    traces = [curve(size, discrete, name="‖x‖"), curve(limit, discrete, "second", "bound")]
    time = study.study.problem.time
    return time_plot("bound", "The state under its bound", told, traces, time, "size of the state")


def _bound_fields(study: LyapunovStudy) -> Fields:
    if study.model.A.free_symbols or study.Q.free_symbols or study.bound is None:
        return {}
    M, rate = map(json_number, study.bound[0].constants)
    return {"bound": {"M": M, "rho" if study.discrete else "alpha": rate}}


FREE_RESPONSE = Topic(
    "free",
    "Free response",
    _free_blocks,
    column="picture",
    primary=lambda study: bool(study.options.x0) or not (study.inputs or study.model.Q is not None),
    follows_slider=has_sliders,
    options=["x0"],
)
BOUND = Topic(
    "bound",
    "Exponential bound",
    _bound_blocks,
    [_bound_fields],
    applies=lambda study: study.study.verdict not in ("marginal", "unstable"),
    column="picture",
    primary=lambda study: study.model.Q is not None,
    follows_slider=has_sliders,
)
