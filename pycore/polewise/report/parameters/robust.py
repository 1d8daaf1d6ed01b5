"""Robust stability: Kharitonov's four polynomials or a subdivision, and the cloud of roots."""

from collections.abc import Iterator

from sympy import Expr

from polewise.linear.design.results import Kharitonov, RobustStudy, Subdivision
from polewise.linear.results import Working
from polewise.notation import write_expression
from polewise.report.controls import Controls
from polewise.report.document import Block, Blocks, Cell, Heading, Table
from polewise.report.parameters.sliders import move_to
from polewise.report.plots import Axis, Plot
from polewise.report.roots.map_shapes import region_traces, rounded_point, trace, window
from polewise.report.roots.phrases import assignments, brief, in_region, power_of
from polewise.report.roots.routh_table import routh_block
from polewise.report.spans import Text
from polewise.report.terms import term
from polewise.report.topics import Fields, Topic
from polewise.report.writing import cell, math, paragraph, text, value_cell, written

_LARGEST_TABULATED = 12  # degree; the rows of a higher one would not fit the width
_EDGE = cell("The size of the polynomial on the edge of the region, so that no root can leave it")


def _blocks(study: RobustStudy) -> Blocks:
    four = study.kharitonov
    return (*_answer(study), *(_four_polynomials(study, four) if four else _subdivision(study)))


def _answer(study: RobustStudy) -> Iterator[Block]:
    where = in_region(study.region)
    if study.holds:
        yield paragraph("Every root lies ", where, " for all values in the box.")
    elif study.failure:
        yield paragraph("At ", assignments(study.failure), " not every root lies ", where, ".")
        yield Controls((move_to("Go to these values", study.failure),))
    elif study.holds is None:
        yield paragraph("It is undecided whether every root lies ", where, " on the whole box.")
    else:
        yield paragraph("No values in the box put every root ", where, ".")


def _four_polynomials(study: RobustStudy, four: Kharitonov) -> Iterator[Block]:
    variable, degree = study.polynomial.variable, study.polynomial.degree
    yield paragraph(
        "The coefficients vary independently and the degree is fixed. So by ",
        term("Kharitonov's theorem"),
        " it is enough to test four polynomials. From the constant term up, their coefficients "
        "are the ends of the intervals, in the repeating pattern low, low, high, high. Each "
        "polynomial starts at a different place in this pattern.",
    )
    names = [math(f"K_{{{n + 1}}}") for n in range(len(four.corners))]
    rows = tuple(
        (
            cell(power_of(variable, degree - index)),
            cell(brief(low) if low == high else math("[", brief(low), ", ", brief(high), "]")),
            *(cell(brief(corner.polynomial.coefficients[index])) for corner in four.corners),
        )
        for index, (low, high) in enumerate(four.intervals)
    )
    verdicts = (
        cell("yes", mark="good") if own.is_hurwitz else cell("no", mark="bad")
        for own in four.corners
    )
    header = (text("Term"), text("Interval"), *map(text, names))
    yield Table(
        text("The four polynomials"), header, (*rows, (cell("Stable"), cell(""), *verdicts))
    )
    for name, corner in zip(names, four.corners, strict=True):
        if degree <= _LARGEST_TABULATED:
            yield Heading(text(math(name, " = ", corner.polynomial)))
            yield routh_block(Working(corner.polynomial).routh(), text("Routh table of ", name))


def _subdivision(study: RobustStudy) -> Iterator[Block]:
    yield paragraph(
        "Kharitonov's theorem does not decide this case, and stable corners alone prove nothing. "
        "All roots lie in the required region exactly where the expressions below are positive. "
        "On a box, each expression is at least the smallest of its ",
        term("Bernstein coefficients"),
        ". The box is halved until that bound is positive on every piece, or a point fails.",
    )
    rows = tuple(
        (_EDGE if test is None else value_cell(test), *_outcome(found))
        for test, found in study.subdivisions.items()
    )
    header = (text("Must be positive"), text("On the box"), text("Pieces"))
    yield Table(text("Subdivision"), header, rows)


def _outcome(found: Subdivision | None) -> tuple[Cell, Cell]:
    if found is None:
        return cell("not settled in this way"), cell("")
    said = cell("not settled in this way")
    if found.failure:
        said = cell("fails at ", assignments(found.failure), mark="bad")
    elif found.least is not None:
        said = cell(_at_least(found.least), mark="good")
    return said, cell(str(found.boxes))


def _at_least(bound: Expr) -> Text:
    return text("at least ", brief(bound)) if bound else text("positive")


def _cloud_blocks(study: RobustStudy) -> Blocks:
    points = list(map(rounded_point, study.cloud))
    x, y = window([*points, *((1 + 1j, -1 - 1j) if study.discrete else (0j,))])
    reach = 50 * max(map(abs, (*x, *y)))
    traces = (*region_traces(study.region, reach), trace("cloud", points, "Roots"))
    words = "The roots at the corners of the box and at random points in it."
    axes = Axis("Re", x), Axis("Im", y)
    return (
        Plot("cloud", "Cloud of roots", words, *axes, traces, equal_axes=True),
        paragraph(
            "The plot shows the roots at the corners of the box and at random points in it. "
            "These roots illustrate the verdict but do not prove it.",
            tone="numerical",
        ),
    )


def _fields(study: RobustStudy) -> Fields:
    fields: Fields = {"holds": study.holds}
    if four := study.kharitonov:
        fields["kharitonov"] = [written(own.polynomial.coefficients) for own in four.corners]
    if not study.holds and study.failure:
        fields["fails_at"] = {s.name: write_expression(v) for s, v in study.failure.items()}
    return {"robust": fields}


def _remark(study: RobustStudy) -> Text:
    is_mixed = study.study.verdict == "conditional" or not study.region.is_stability
    failure = study.failure if is_mixed and not study.holds else None
    return text("The robustness test fails at ", assignments(failure), ".") if failure else ()


ROBUST = Topic("robust", "Robust stability", _blocks, [_fields], primary=True, remark=_remark)
CLOUD = Topic("cloud", "Cloud of roots", _cloud_blocks, column="picture", primary=True)
