"""The working for one parameter: sign chart, break points, exact ends and best decay rate."""

from collections.abc import Iterator
from dataclasses import replace
from math import isfinite

from sympy import Symbol

from polewise.errors import Undecided
from polewise.linear.results import (
    BestDecay,
    Chart,
    ParameterRange,
    RangeWorking,
    RealRoot,
    RegionTest,
    RootStudy,
    Working,
)
from polewise.models import Polynomial
from polewise.notation import write_expression
from polewise.report.controls import Action, Controls
from polewise.report.document import Block, Blocks, Cell, Table
from polewise.report.parameters.sets import interval_math, set_fields, set_text
from polewise.report.plots import SignChart, SignLine
from polewise.report.roots.events import event_text
from polewise.report.roots.phrases import (
    approximately,
    brief,
    in_region,
    opens_tables,
    places,
    power_of,
    region_name,
)
from polewise.report.spans import Math, Text, plain
from polewise.report.terms import term
from polewise.report.topics import Fields, Topic
from polewise.report.typesetting import is_shown_rounded
from polewise.report.writing import (
    cell,
    is_short,
    json_number,
    listed,
    math,
    paragraph,
    rounded,
    text,
    typeset,
    with_decimal,
    written,
)

# A sign chart with more would have no room for its labels.
_MOST_BREAKS = 12
_LONGEST_LABEL = 44  # characters
_LONGEST_POLYNOMIAL = 90  # Characters: about one line.


def _blocks(study: RootStudy) -> Blocks:
    solved = study.range
    assert solved is not None
    blocks: list[Block] = []
    for working in study.range_workings:
        blocks += _for_test(study, working)
    if study.region.alpha is not None and study.region.sector is not None:
        blocks.append(paragraph("Both together: ", _values_that_work(solved), "."))
    blocks += _exact_ends(solved)
    blocks += _best_decay(study)
    return tuple(blocks)


def _values_that_work(solved: ParameterRange) -> Text:
    if not solved.intervals:
        return text("no value of ", solved.symbol, " works")
    return text("all roots lie ", in_region(solved.region), " for ", set_text(solved))


def _for_test(study: RootStudy, working: RangeWorking) -> Iterator[Block]:
    solved, chart = working.solved, working.chart
    symbol, points = solved.symbol, tuple(place.point for place in solved.breaks)
    if chart and len(chart.breaks) <= _MOST_BREAKS:
        points = chart.breaks
        yield _chart_block(working.test, chart, solved)
    else:
        yield _interval_table(solved)
    if points := tuple(p for p in points if study.is_worth_telling(solved, p)):
        rows = tuple((_point_cell(p), cell(_at_break(study, working, p))) for p in points)
        yield Table(text("Special values"), (text(symbol), text("What happens")), rows)
    reason = () if solved.intervals else text(" ", _why_none(working))
    yield paragraph("So ", _values_that_work(solved), ".", reason)


def _point_cell(point: RealRoot) -> Cell:
    rational = all(coefficient.is_Rational for coefficient in point.factor.coefficients)
    exact = write_expression(point.exact) if rational and not is_short(point.exact) else None
    return Cell(text(with_decimal(point.exact)), exact=exact)


def _chart_block(test: RegionTest, chart: Chart, solved: ParameterRange) -> SignChart:
    image, part = test.image, test.region
    rows = Working(test.textbook_form).routh().rows
    lines = tuple(
        SignLine(
            _line_label(image.polynomial.variable, row.power, typeset(row.first)),
            line.signs,
            line.at_breaks,
        )
        for row, line in zip(rows, chart.lines, strict=True)
    )
    if image.kind == "sector" or image.source.degree != solved.gaps[0].polynomial.degree:
        counted = "Right-half-plane roots of the product"
    else:
        counted = (
            f"Roots {places(part.discrete).outside}"
            if part.is_stability
            else "Roots beyond the edge"
        )
    return SignChart(
        text(
            "Signs of the first column",
            *(() if part.is_stability else (" for ", region_name(part))),
        ),
        typeset(solved.symbol),
        tuple(_break_label(point) for point in chart.breaks),
        lines,
        counted,
        chart.outside,
        tuple(solved.contains(sample) for sample in chart.samples),
    )


def _break_label(point: RealRoot) -> Math:
    return (
        brief(point.exact)
        if point.exact.is_Rational and is_short(point.exact)
        else approximately(point.exact)
    )


def _line_label(variable: Symbol, power: int, entry: Math) -> Math:
    return entry if len(entry.plain) <= _LONGEST_LABEL else math("row ", power_of(variable, power))


def _interval_table(solved: ParameterRange) -> Table:
    rows = tuple(
        (
            cell(interval_math(gap.interval, solved.symbol)),
            cell(str(gap.counts.outside)),
            cell("yes", mark="good") if gap.good else cell("no"),
        )
        for gap in solved.gaps
        if gap.admissible
    )
    outside = f"Roots {places(solved.region.discrete).outside}"
    header = (text("Interval"), text(outside), text("All ", in_region(solved.region)))
    return Table(text("Between the critical values"), header, rows)


def _at_break(study: RootStudy, working: RangeWorking, point: RealRoot) -> Text:
    solved = working.solved
    if not working.admits(point):
        return text("Ruled out by the assumptions.")
    index = next((i for i, place in enumerate(solved.breaks) if place.point == point), None)
    if index is not None and not solved.breaks[index].critical:
        return text("An assumption begins or ends.")
    singular = point in (*solved.degree_drops, *solved.undefined)
    if index is not None and (solved.region.is_stability or singular):
        try:
            what = event_text(study.event_at(point), study.discrete)
        except Undecided as reason:
            return text(f"Undecided: {reason}.")
        if what:
            return text(str(what[0])[:1].upper() + str(what[0])[1:], what[1:], ".")
    elif index is not None:
        beside = solved.gaps[index : index + 2]
        if any(gap.good for gap in beside):
            return text("A root reaches the edge of the region.")
        return text("Signs change here, but on both sides a root is outside the region.")
    return text("The Routh table is not ", term("regular"), ", but the root counts do not change.")


def _why_none(working: RangeWorking) -> Text:
    symbol, image = working.solved.symbol, working.test.image
    if (unassumed := working.without_assumptions).intervals:
        return text("The assumptions rule out ", set_text(unassumed), ", which would work.")
    if image.polynomial.degree < image.degree:
        return text("A root stays on the boundary for every ", symbol, ".")
    table = Working(image.polynomial).routh()
    if not table.is_regular:
        return text("The first column has a zero for every ", symbol, ".")
    if rows := working.conflicting_rows:
        labels = listed(
            [power_of(image.polynomial.variable, table.rows[row].power) for row in rows]
        )
        return text("The first entries of rows ", labels, " never have the same sign.")
    return text("In every interval the first column changes sign.")


def _exact_ends(solved: ParameterRange) -> Iterator[Block]:
    ends = [end for i in solved.intervals for end in (i.low, i.high) if end]
    long = [end for end in dict.fromkeys(ends) if not is_short(end.exact)]
    rows = tuple((cell(rounded(end.exact, 12)), _root_of(end, solved.symbol)) for end in long)
    if rows and solved.is_exact:
        yield Table(text("Exact end points"), (text("About"), text("Exactly")), rows)


def _root_of(end: RealRoot, symbol: Symbol) -> Cell:
    polynomial = Polynomial.of(end.whole_coefficients, symbol)
    which = f"real root {end.index + 1}, from the left," if polynomial.degree > 1 else "the root"
    shown = text(polynomial)
    if is_shown_rounded(polynomial.as_expr()) or len(plain(shown)) > _LONGEST_POLYNOMIAL:
        shown = text(f"a polynomial of degree {polynomial.degree}")
    return Cell(text(f"{which} of ", shown), exact=write_expression(end.exact))


def _best_decay(study: RootStudy) -> Iterator[Block]:
    (symbol,), best = study.parameters, study.best_decay
    if best is None:
        return
    yield paragraph(_decay_text(best, symbol, study.discrete), tone="numerical")
    if best.attained:
        value = f"{symbol.name}={best.value:.7g}"
        yield Controls((Action("Move the slider there", (("trial", value),)),))


def _decay_text(best: BestDecay, symbol: Symbol, discrete: bool) -> Text:
    where = text("at ", math(symbol, " ≈ ", best.value))
    if not best.attained:
        where = text("approached as ", math(symbol, " → ", best.value))
    if discrete:
        size = 0 if best.extreme < 1e-4 else best.extreme
        return text(
            "The decay is fastest when the largest root has ",
            math("|z| ≈ ", size),
            ", ",
            where,
            ".",
        )
    if not isfinite(best.extreme):
        return text(
            "The ",
            term("decay rate"),
            " grows without bound as ",
            math(symbol, " → ", best.value),
            ".",
        )
    return text(
        "The best ", term("decay rate"), " is ", math("α ≈ ", -best.extreme), ", ", where, "."
    )


def _range_fields(study: RootStudy) -> Fields:
    delays, solved = study.study.delays, study.range
    if solved is None or (delays and not delays.is_realisable):
        return {}
    special = {
        "degree_drops": written(root.exact for root in solved.degree_drops),
        "undefined_at": written(root.exact for root in solved.undefined),
    }
    return {
        "range": set_fields(replace(solved, cells=()) if study.is_overruled else solved) | special
    }


def _decay_fields(study: RootStudy) -> Fields:
    if (best := study.best_decay) is None:
        return {}
    measure = {"radius": best.extreme} if study.discrete else {"rate": json_number(-best.extreme)}
    return {"best_decay": {**measure, "at": json_number(best.value), "attained": best.attained}}


SIGN_CHART = Topic(
    "range",
    "Sign chart",
    _blocks,
    [_range_fields, _decay_fields],
    applies=lambda study: study.polynomial.degree > 0 and study.has_range,
    primary=opens_tables,
)
