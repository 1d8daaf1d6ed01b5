"""The step response: its plot, its metrics and its formula."""

from functools import partial

from sympy import Expr

from polewise.linear.results import Channel, ResponseStudy, StepMetrics
from polewise.models import TimeBase
from polewise.notation import write_expression
from polewise.report.channel.charts import time_name
from polewise.report.channel.formulas import formula_blocks
from polewise.report.channel.standard_form import in_symbols
from polewise.report.channel.step_plots import percent, step_plots, step_sketch
from polewise.report.channel.trial import at_trial, channel_choices, which_response
from polewise.report.controls import Choice, Controls
from polewise.report.document import Blocks, Cell, Paragraph, Table
from polewise.report.spans import Math, Text
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.typesetting import decimal
from polewise.report.writing import cell, json_number, math, paragraph, text, with_decimal

NOT_CAUSAL = paragraph(
    "The system is not causal: its output starts before its input. Only ",
    math("k ≥ 0"),
    " is drawn.",
    tone="aside",
)
_IMPULSIVE = paragraph(
    "The system is improper, so the output starts with an impulse, which cannot be drawn. "
    "It has no step metrics.",
    tone="aside",
)
_USUAL_BANDS = {"5%": "0.05", "2%": "0.02"}
# A simulation is less accurate than a formula, so it shows fewer.
_DIGITS, _SIMULATED_DIGITS = 5, 3


_METRICS = (
    "final_value",
    "overshoot_percent",
    "peak_time",
    "rise_time",
    "settling_time",
    "peak_value",
    "undershoot_percent",
)
_TIMES = ("peak_time", "rise_time", "settling_time")


def _blocks(study: ResponseStudy) -> Blocks:
    blocks = partial(_channel_blocks, band=study.options.band)
    return (
        *channel_choices(study),
        *at_trial(study, study.at_trial, blocks, which_response(study)),
        *in_symbols(study),
    )


def _channel_blocks(channel: Channel, band: Expr) -> Blocks:
    metrics = channel.metrics(band)
    plots = (*step_plots(channel, band), *delay_note(channel))
    closed = formula_blocks(channel.step_formula, channel.discrete)
    if not metrics.final_value and metrics.excursion is None:
        return (*plots, no_metrics(channel, metrics), *closed)
    remark = () if metrics.final_value else (no_metrics(channel, metrics),)
    return (*plots, _table(channel, metrics, band), *remark, *closed, _band_choice(band))


def delay_note(channel: Channel) -> Blocks:
    method = "The response is simulated with the true delay, by the method of steps."
    return (paragraph(method, tone="numerical"),) if channel.has_delay_in_loop else ()


def no_metrics(channel: Channel, metrics: StepMetrics) -> Paragraph:
    """Why a response has no overshoot and no rise time."""
    if not channel.is_proper:
        return NOT_CAUSAL if channel.discrete else _IMPULSIVE
    if channel.is_zero:
        return paragraph("The transfer function is zero, so the output stays at 0.")
    if metrics.final_value == 0:
        return paragraph(
            "The response returns to 0, so it has no overshoot or rise time. The settling band "
            "is a percentage of the peak."
        )
    if channel.has_bounded_step is None:
        doubt = "not" if channel.is_bibo is False else "not known to be"
        return paragraph(f"The system is {doubt} BIBO stable, so no metrics are given.")
    fate = "oscillates for ever" if channel.has_bounded_step else "grows without bound"
    return paragraph(f"The response {fate}, so it has no final value and no metrics.")


def _table(channel: Channel, metrics: StepMetrics, band: Expr) -> Table:
    time, digits = channel.time, _SIMULATED_DIGITS if channel.is_simulated else _DIGITS

    def event(size: Math, moment: float) -> Cell:
        when = math(f"{time_name(time.discrete)} = ", decimal(moment, digits))
        return cell(size, " at ", when, _in_seconds(moment, time))

    rows = [("Final value", cell(with_decimal(metrics.final_value)))]
    if metrics.final_value:
        rows.append(("Overshoot", found(metrics.overshoot_percent, "%", digits)))
    if metrics.peak_time is not None:
        rows.append(("Peak", event(decimal(metrics.peak_value, digits), metrics.peak_time)))
    if metrics.undershoot_time is not None:
        depth = math(decimal(metrics.undershoot_percent, digits), "%")
        rows.append(("Undershoot", event(depth, metrics.undershoot_time)))
    if metrics.final_value:
        rows.append(("Rise time, 10% to 90%", duration(metrics.rise_time, time, digits)))
    rows.append((settling_name(band), duration(metrics.settling_time, time, digits)))
    method = "read from the simulation" if channel.is_simulated else "solved numerically"
    return Table(
        text(f"Step metrics, {method}"),
        (text("Metric"), text("Value")),
        tuple((cell(name), value) for name, value in rows),
    )


def settling_name(band: Expr) -> str:
    return f"Settling time, ±{percent(band)}"


def figure(value: object) -> Math:
    return decimal(value, _DIGITS)


def found(value: float | None, unit: str = "", digits: int = _DIGITS) -> Cell:
    """A metric of a response that settles, which is missing only if its search ran out."""
    return cell(
        "not found: too many cycles" if value is None else math(decimal(value, digits), unit)
    )


def duration(value: float | None, time: TimeBase, digits: int = _DIGITS) -> Cell:
    if value is None or not time.discrete:
        return found(value, digits=digits)
    return cell(int(value), " sample" if value == 1 else " samples", _in_seconds(value, time))


def _in_seconds(samples: float, time: TimeBase) -> Text:
    seconds = time.in_seconds(samples)
    return () if seconds is None else text(" (", figure(seconds), " s)")


def peak_time(metrics: StepMetrics, time: TimeBase) -> Cell:
    return cell("none") if metrics.overshoot_percent == 0 else duration(metrics.peak_time, time)


def _band_choice(band: Expr) -> Controls:
    bands = {percent(band): write_expression(band)} if percent(band) not in _USUAL_BANDS else {}
    bands = _USUAL_BANDS | bands
    choices = tuple((value, label) for label, value in bands.items())
    return Controls((Choice("band", "Settling band", choices, bands[percent(band)]),))


def _fields(study: ResponseStudy) -> Fields:
    channel = study.channel
    if channel.parameters or not study.has_time_responses:
        return {}
    metrics = channel.metrics(study.options.band)
    step: Fields = {name: json_number(getattr(metrics, name)) for name in _METRICS}
    if channel.time.sample_time is not None:
        step["seconds"] = {name: channel.time.in_seconds(step[name]) for name in _TIMES}
    if study.study.delays:
        step["simulated"] = channel.is_simulated
    return {"step": step}


STEP = Topic(
    "step",
    "Step response",
    _blocks,
    [_fields],
    applies=lambda study: study.has_time_responses,
    column="picture",
    sketch=step_sketch,
    primary=True,
    follows_slider=has_sliders,
    options=["band"],
)
