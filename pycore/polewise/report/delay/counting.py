"""The working behind the count of unstable roots."""

from collections.abc import Iterator
from math import inf

from sympy import Expr, Symbol

from polewise.linear.delay.results import DelayPair, DelayStudy, Passages, StandardForm, Tail
from polewise.linear.results import Working
from polewise.models import Polynomial, QuasiPolynomial
from polewise.notation import write_expression
from polewise.report.delay.words import (
    OMEGA,
    TYPES,
    exponential,
    how_many,
    spectrum_phrase,
)
from polewise.report.document import Block, Blocks, Cell, Table
from polewise.report.reading import quasi_polynomial_math
from polewise.report.roots.phrases import brief, where_sliders_stand
from polewise.report.spans import Math, Text
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.writing import (
    cell,
    formula,
    json_constant,
    math,
    paragraph,
    rounded,
    text,
    with_decimal,
)

_LONGEST_EXACT = 10  # characters; a longer exact form would widen a crowded table
_GAP = Math(r"\quad", " ")
_DIRECTIONS = {1: "to the right", -1: "to the left", 0: "touch and return"}
_TAILS: dict[Tail, str] = {
    "retarded": "so the large roots lie far to the left",
    "neutral": "which is less than 1 in size, so the large roots approach a vertical line in the "
    "left half-plane",
    "creeping": "so the large roots approach the imaginary axis, here from the left",
    "lossless": "and |P| = |Q| on the whole axis, so infinitely many roots lie on it",
    "creeping-right": "so the large roots approach the imaginary axis, here from the right",
    "neutral-right": "which is more than 1 in size, so infinitely many roots lie in the right "
    "half-plane",
    "advanced": "so infinitely many roots lie in the right half-plane",
}


def _blocks(study: DelayStudy) -> Blocks:
    form, judgement = study.form, study.judgement
    blocks: list[Block] = [*where_sliders_stand(study.trial), *_realisability(form)]
    if len(form.denominator) == 1:
        return (*blocks, *_without_inner_delay(form))
    if len(form.denominator) > 2:
        return (*blocks, *_by_the_argument_principle(study))
    pair = form.pair
    assert pair is not None
    blocks += _shape(form, pair)
    if pair.is_countable:
        blocks += _count(form, pair)
    if judgement.spectrum is None:
        return (*blocks, paragraph(f"The count is undecided: {judgement.obstacle}."))
    return (
        *blocks,
        paragraph(
            "So at ", math("τ = ", brief(form.delay)), f", {spectrum_phrase(judgement.spectrum)}."
        ),
    )


def _by_the_argument_principle(study: DelayStudy) -> Iterator[Block]:
    function = quasi_polynomial_math(QuasiPolynomial(study.form.denominator))
    yield paragraph("The characteristic roots are the roots of ", math("f(s) = ", function), ".")
    if (spectrum := study.judgement.spectrum) is None:
        yield paragraph(f"The count is undecided: {study.judgement.obstacle}.")
        return
    yield paragraph(
        "All the delays are multiples of one delay. "
        "By the argument principle, the angle through which ",
        math("f(jω)"),
        " turns as ω rises from 0 gives the number of roots in the right half-plane. Every "
        "crossing of an axis is located within proved bounds, so the count is exact: "
        f"{spectrum_phrase(spectrum)}.",
    )


def _realisability(form: StandardForm) -> Iterator[Block]:
    if not form.is_causal:
        factor = exponential(form.lag, form.P.variable)
        yield paragraph(
            "The factor ",
            factor,
            " is an advance: the output moves ",
            brief(-form.lag),
            " before the input does. Such a system is not causal, and counts as unstable.",
        )
    if not form.is_proper:
        yield paragraph(
            "The numerator has the higher degree, so fast inputs are amplified without limit."
        )


def _without_inner_delay(form: StandardForm) -> Iterator[Block]:
    if form.is_causal:
        yield paragraph(
            "A delay outside any loop only shifts the output in time. It moves no pole."
        )
    if form.P.degree > 0:
        yield paragraph("The poles are the roots of ", form.P, ".")
    else:
        yield paragraph("There are no poles.")


def _shape(form: StandardForm, pair: DelayPair) -> Iterator[Block]:
    variable = pair.P.variable
    if pair.common.degree > 0:
        yield paragraph(
            "Both terms have the factor ",
            pair.common,
            ", whose roots cannot move. The other roots are the roots of ",
            _standard(variable),
            ", with",
        )
    else:
        yield paragraph("The characteristic roots are the roots of ", _standard(variable), ", with")
    yield formula("P = ", pair.P, ",", _GAP, "Q = ", pair.Q, ",", _GAP, "τ = ", brief(form.delay))
    if pair.P.degree == pair.Q.degree:
        cause = text(
            "The degrees are equal and the leading coefficients have the ratio ", pair.lead_ratio
        )
    else:
        cause = text(f"Q has the {'lower' if pair.tail == 'retarded' else 'higher'} degree")
    yield paragraph("The type is ", TYPES[pair.tail], ". ", cause, f", {_TAILS[pair.tail]}.")


def _standard(variable: Symbol) -> Math:
    return math("P(", variable, ") + Q(", variable, ")", exponential(Symbol("tau"), variable))


def _count(form: StandardForm, pair: DelayPair) -> Iterator[Block]:
    at_zero = pair.P + pair.Q
    start = form.outside_at_small_delays
    is_plain = pair.tail != "creeping" and not any(
        r.side == "boundary" for r in Working(at_zero).roots
    )
    if is_plain:
        yield paragraph(
            "With no delay, ",
            math("P + Q = ", at_zero),
            f" has {how_many(start)} in the right half-plane. A small delay does not change this "
            "count.",
        )
    else:
        yield paragraph(
            "With no delay the function is ",
            math("P + Q = ", at_zero),
            f". With a small delay it has {how_many(start)} in the right half-plane.",
        )
    spread = Polynomial.of([c for own in pair.gap.coefficients for c in (own, 0)][:-1], OMEGA)
    yield paragraph(
        "As τ grows, a root can cross the imaginary axis at ",
        math("jω"),
        " only where ",
        math("|P(jω)| = |Q(jω)|"),
        ":",
    )
    yield formula("|P(jω)|² − |Q(jω)|² = ", spread)
    if pair.crossings:
        yield _crossing_table(form.passages)
        yield paragraph(
            "If this difference increases with ω at its zero, a pair of roots crosses to the "
            "right. If the difference decreases, the pair crosses to the left.",
            tone="aside",
        )
    else:
        yield paragraph(
            "This difference is not zero for any ",
            math("ω > 0"),
            ", so no pair of roots ever crosses.",
        )
    if pair.has_origin_root:
        yield paragraph(
            "Since ", math("P(0) + Q(0) = 0"), ", one root stays at the origin.", _passage(pair)
        )


def _passage(pair: DelayPair) -> Text:
    if pair.passage is None:
        return ()
    way = _DIRECTIONS[pair.passage_direction]
    return text(
        " At ",
        math("τ = ", with_decimal(pair.passage)),
        f" a real root passes through the origin {way}.",
    )


def _figure(value: Expr) -> Cell:
    """Nested radicals would crowd the table, so those are given on demand."""
    if len(math(value).plain) <= _LONGEST_EXACT:
        return cell(with_decimal(value))
    return Cell(text(math("≈ ", rounded(value, 5))), exact=write_expression(value))


def _crossing_table(passages: list[Passages]) -> Table:
    def row(met: Passages) -> tuple[Cell, ...]:
        crossing, passed, arrived = met
        return (
            _figure(crossing.frequency),
            cell(_DIRECTIONS[crossing.direction]),
            _figure(crossing.delay(crossing.first_turn)),
            _figure(crossing.period),
            cell(passed, ", and now" * arrived),
        )

    header = (
        text(math("ω")),
        text("The pair crosses"),
        text("First at ", math("τ")),
        text("Then every"),
        text("Crossings so far"),
    )
    return Table(text("Crossings of the imaginary axis"), header, tuple(map(row, passages)))


def _root_fields(study: DelayStudy) -> Fields:
    """The roots inside are null, since there are infinitely many."""
    if study.system.parameters or study.study.roots:
        return {}
    spectrum = study.judgement.spectrum
    if spectrum is None or spectrum.repeated or spectrum.outside + spectrum.boundary == inf:
        return {}
    inside = 0 if len(study.form.denominator) == 1 else None
    return {
        "roots": {
            "inside": inside,
            "boundary": int(spectrum.boundary),
            "outside": int(spectrum.outside),
        }
    }


def _bibo_fields(study: DelayStudy) -> Fields:
    return {} if study.bibo is None else {"io": {"bibo": study.bibo}}


def _crossing_fields(study: DelayStudy) -> Fields:
    if study.system.parameters or (pair := study.form.pair) is None:
        return {}
    crossings = [
        {
            "omega": json_constant(crossing.frequency),
            "direction": crossing.direction,
            "first_delay": json_constant(crossing.delay(crossing.first_turn)),
            "period": json_constant(crossing.period),
        }
        for crossing in pair.crossings
    ]
    return {"delay": {"type": TYPES[pair.tail].word, "crossings": crossings}}


COUNTING = Topic(
    "delay",
    lambda study: "The delay" if len(study.system.denominator.terms) == 1 else "Counting the roots",
    _blocks,
    [_root_fields, _bibo_fields, _crossing_fields],
    primary=True,
    follows_slider=has_sliders,
)
