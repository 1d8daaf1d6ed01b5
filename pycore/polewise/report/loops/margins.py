"""The gain and phase margins of a loop, on the Bode plot of the open loop."""

from functools import partial

from polewise.linear.loops.results import LoopStudy, Margins
from polewise.linear.results import Channel
from polewise.models import TimeBase
from polewise.report.channel.bode import Marks, bode_plots, frequency_unit, gain_with_decibels
from polewise.report.channel.trial import at_trial
from polewise.report.document import Blocks, Cell, Table
from polewise.report.parameters.sets import set_text
from polewise.report.reading import quasi_polynomial_math
from polewise.report.spans import Text
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.typesetting import fraction
from polewise.report.writing import (
    cell,
    json_number,
    math,
    number,
    paragraph,
    text,
    with_decimal,
)

# A delay can bring many. Those with the smallest margins are the ones that matter.
_MOST_CROSSOVERS = 6


_AT_ORIGIN = (
    " The numerator and the denominator of L are both zero at s = 0. That root stays there for"
    " every gain, so “stable” below refers to all the other roots."
)


def _blocks(study: LoopStudy) -> Blocks:
    if study.at_trial is None and study.study.delays:
        return (paragraph("At these values no delay is left in the loop."),)
    return at_trial(study, study.at_trial, partial(_open_loop_blocks, study))


def _open_loop_blocks(study: LoopStudy, loop: Channel) -> Blocks:
    if loop.is_zero:
        return (paragraph("The loop gain is zero, so there are no margins."),)
    margins = loop.margins
    gain, phase = margins.gain, margins.phase
    marks = Marks(
        [(gain.omega, f"margin {number(gain.gain.decibels, 3)} dB")] if gain else [],
        [(phase.omega, f"margin {number(phase.margin, 3)}°")] if phase else [],
    )
    return (
        *_with_delay(study),
        paragraph(_stability(margins), _agreement(study)),
        _table(margins, loop.time),
        *_negative_phase_note(margins),
        paragraph("The margins are marked on the Bode plot of the open loop.", tone="aside"),
        *bode_plots("loop", loop, marks, guides=True),
    )


def _with_delay(study: LoopStudy) -> Blocks:
    loop = study.study.delays and study.study.delays.open_loop_at_trial
    if not loop:
        return ()
    above, below = map(quasi_polynomial_math, (loop.block.numerator, loop.block.denominator))
    formula = math("L = ", above if below.plain == "1" else fraction(above, below))
    which = text("The open loop is ", formula, ".")
    if not study.is_typed:
        read = text(math("P + Qe^{−τs}"), " as the closed loop of ", math("Qe^{−τs}/P"))
        which = text("No open loop was given, so we read ", read, ", that is of ", formula, ".")
    method = " Between the critical gains, the stability verdicts are exact."
    return (paragraph(which, method, _AT_ORIGIN * loop.keeps_a_root_at_origin, tone="numerical"),)


def _stability(margins: Margins) -> Text:
    if not margins.limits:
        return text(
            "The closed loop is not asymptotically stable, and multiplying ",
            math("L"),
            " by a positive factor cannot change this.",
        )
    unsafe = (
        "The closed loop is not asymptotically stable, so these margins do not measure how safe "
        "the loop is. "
    )
    factors = margins.stable_values()
    scaled = text("With ", math("L"), " multiplied by ", factors.symbol)
    return text(
        "" if margins.is_stable else unsafe,
        scaled,
        ", the loop is stable for ",
        set_text(factors),
        ".",
    )


def _negative_phase_note(margins: Margins) -> Blocks:
    """Courses teach that a negative phase margin means instability, which has exceptions."""
    phase = margins.phase
    if not margins.is_stable or phase is None or phase.margin >= 0:
        return ()
    return (
        paragraph(
            "The phase margin is negative although the loop is stable. At that crossover it takes ",
            math(-phase.margin, "°"),
            " of extra lead, or ",
            math(360 + phase.margin, "°"),
            " of extra lag, to put a pole on the boundary.",
        ),
    )


def _agreement(study: LoopStudy) -> Text:
    """The same values in terms of the parameter, where that is a positive gain."""
    gains = study.gains_within_margins
    if gains is None or not gains.intervals:
        return ()
    return text(
        " For positive ",
        gains.symbol,
        " that is ",
        set_text(gains),
        ", which agrees with the exact stable range.",
    )


def _table(margins: Margins, time: TimeBase) -> Table:
    limits = [("Gain margin", margins.gain)]
    if margins.downward_gain:
        limits.append(("Downward gain margin", margins.downward_gain))
    rows: list[tuple[Cell, ...]] = []
    for name, limit in limits:
        if limit is None:
            rows.append((cell(name), cell("infinite" if margins.is_stable else "none"), cell("")))
            continue
        factor = with_decimal(limit.factor) if margins.is_exact else math(float(limit.factor))
        size = gain_with_decibels(factor, limit.gain)
        rows.append((cell(name), cell(size), _frequency(limit.omega, time)))
    for crossover in sorted(margins.crossovers, key=lambda c: abs(c.margin))[:_MOST_CROSSOVERS]:
        name = "Phase margin" if crossover == margins.phase else "At another crossover"
        rows.append(
            (cell(name), cell(math(crossover.margin, "°")), _frequency(crossover.omega, time))
        )
    if not margins.crossovers:
        reason = "is 1 everywhere" if margins.is_all_pass else "is never 1"
        rows.append((cell("Phase margin"), cell("none: ", math("|L|"), f" {reason}"), cell("")))
    header = (text("Margin"), text("Value"), text(f"At ω, {frequency_unit(time.discrete)}"))
    mixed = "Gain factors are exact; angles and frequencies are numerical"
    return Table(
        text(mixed if margins.is_exact else "All values are numerical"), header, tuple(rows)
    )


def _frequency(omega: float, time: TimeBase) -> Cell:
    seconds = time.in_seconds(1)
    return cell(omega, (" (", omega / seconds, " rad/s)") if seconds else ())


def _fields(study: LoopStudy) -> Fields:
    if (
        has_sliders(study)
        or not _applies(study)
        or study.at_trial is None
        or study.at_trial.is_zero
    ):
        return {}
    margins = study.at_trial.margins
    gain, downward, phase = margins.gain, margins.downward_gain, margins.phase
    found: Fields = {
        "gain": json_number(gain and gain.precise_factor),
        "gain_omega": json_number(gain and gain.omega),
        "downward_gain": json_number(downward and downward.precise_factor),
        "phase_degrees": json_number(phase and phase.margin),
        "phase_omega": json_number(phase and phase.omega),
    }
    return {"margins": found if margins.is_exact else found | {"numerical": True}}


def _applies(study: LoopStudy) -> bool:
    delays = study.study.delays
    return not study.open_loop.is_complex and (delays is None or delays.has_one_delay)


MARGINS = Topic(
    "margins",
    "Gain and phase margins",
    _blocks,
    [_fields],
    applies=_applies,
    follows_slider=has_sliders,
)
