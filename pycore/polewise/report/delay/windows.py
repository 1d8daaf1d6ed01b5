"""The stable windows of a delay."""

from dataclasses import replace
from math import inf

from polewise.linear.delay.results import DelayCell, DelayStudy
from polewise.linear.results import ParameterSet
from polewise.report.delay.words import others_held
from polewise.report.document import Blocks, Cell, Table
from polewise.report.parameters.sets import interval_math, set_fields, set_text
from polewise.report.roots.phrases import approximately
from polewise.report.topics import Fields, Topic
from polewise.report.writing import Mark, cell, json_constant, paragraph, text

# About a screen. Switches may go on without end.
_MOST_ROWS = 24
_MARKS: dict[str, Mark] = {"stable": "good", "unstable": "bad", "marginal": "special"}


def _blocks(study: DelayStudy) -> Blocks:
    windows = study.trial_windows or study.other_delays
    if windows is None:
        return (paragraph("No windows could be found for this delay."),)
    held = others_held(study)
    opening = (
        text(held, "the system" if held else "The system")
        if study.trial_windows
        else text(
            held, "with" if held else "With", " any delay τ in place of the given delay, the system"
        )
    )
    gaps = [piece for piece in windows.cells if not piece.interval.is_point] or list(windows.cells)
    last = (
        len(gaps) - 1
        if windows.is_exhaustive and gaps[-1].interval.high is None and len(gaps) > 1
        else None
    )
    rows = tuple(_row(windows, gap, index == last) for index, gap in enumerate(gaps[:_MOST_ROWS]))
    header = (text("Delay"), text("Roots on the right"), text("Verdict"))
    blocks: Blocks = (Table(text("Between the stability switches"), header, rows),)
    if windows.is_decided:
        blocks = (paragraph(opening, " is stable for ", set_text(windows), "."), *blocks)
    if len(gaps) > _MOST_ROWS or not windows.is_exhaustive:
        blocks += (paragraph("There are more stability switches at longer delays.", tone="aside"),)
    return blocks


def _row(windows: ParameterSet[DelayCell], gap: DelayCell, is_last: bool) -> tuple[Cell, ...]:
    spectrum, form = gap.spectrum, gap.judgement and gap.judgement.form
    if spectrum is None:
        count = "not known"
    elif spectrum.outside == inf:
        count = "infinitely many"
    else:
        keeps_switching = is_last and form and form.pair and form.pair.crossings
        count = "at least 1" if keeps_switching else str(int(spectrum.outside))
    verdict = gap.verdict + (", not causal" if form and not form.is_causal else "")
    return (
        cell(interval_math(gap.interval, windows.symbol, approximately)),
        cell(count),
        cell(verdict, mark=_MARKS.get(gap.verdict)),
    )


def _range_fields(study: DelayStudy) -> Fields:
    windows, roots = study.windows, study.study.roots
    if windows is None or not windows.is_decided:
        return {}
    if study.options.region.is_stability:
        return {"range": set_fields(windows)}
    if roots and roots.verdict == "stable":  # The delay moves no root into the region or out of it.
        return {"range": set_fields(windows if roots.contains_all else replace(windows, cells=()))}
    return {}


def _other_delay_fields(study: DelayStudy) -> Fields:
    windows = None if study.system.parameters else study.other_delays
    if windows is None or not windows.is_decided:
        return {}
    longest = (
        {"longest_delay": json_constant(study.longest_delay)} if study.verdict == "stable" else {}
    )
    return {"delay": {"windows": set_fields(windows), **longest}}


WINDOWS = Topic(
    "windows",
    "Windows of the delay",
    _blocks,
    [_range_fields, _other_delay_fields],
    applies=lambda study: study.has_one_delay,
    primary=lambda study: study.delay_symbol is not None,
    follows_slider=lambda study: bool(set(study.system.parameters) - {study.delay_symbol}),
)
