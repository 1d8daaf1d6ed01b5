"""The Routh panels: the table itself, the steps that lead to it, and its numbers at the slider."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr

from polewise.linear.results import RootStudy, Working
from polewise.models import Polynomial
from polewise.report.decimals import as_typed, with_exact_decimals
from polewise.report.document import Block, Blocks, Details, Table
from polewise.report.roots.phrases import assignments, census, opens_tables, power_of
from polewise.report.roots.routh_notes import table_controls, worked_table
from polewise.report.roots.routh_table import routh_block
from polewise.report.spans import Math, Text
from polewise.report.terms import term
from polewise.report.topics import Fields, Topic
from polewise.report.typesetting import bracketed, decimal, fraction
from polewise.report.writing import cell, counted, formula, math, paragraph, text, typeset, written

# Up to this many states the JSON has the exact first column, however long that is.
_MOST_EXACT_STATES = 30
_TITLE = "Routh table"
_MOST_TERMS_WRITTEN = 9  # Each takes a line, and these are all the terms of degree 8.


def _blocks(study: RootStudy) -> Blocks:
    polynomial, options = study.polynomial, study.options
    blocks: list[Block] = []
    real, tabulated = study.working.real, study.working.tabulated
    if polynomial.is_complex:
        blocks.append(
            paragraph(
                "The coefficients are complex, so the table is made for the product of the "
                "polynomial and its conjugate, ",
                real,
                ". This product has each original root and its complex conjugate, so every root "
                "count is doubled.",
            )
        )
    if study.discrete:
        blocks += bilinear_steps(real)
    if study.study.realisation and (column := study.working.rounded_first_column):
        return (*blocks, *_rounded_column(study, column))
    if tabulated.degree > 0:
        blocks += worked_table(tabulated, text(_TITLE), options, invites_pointing=True)
    if study.counts and (study.discrete or polynomial.is_complex):
        found = census(study.counts, study.discrete)
        blocks.append(paragraph("So ", math("p(", polynomial.variable, ")"), " has ", found, "."))
    elif study.counts:
        blocks.append(paragraph(_coefficient_test(polynomial), tone="aside"))
    if tabulated.degree > 0:
        blocks.append(table_controls(tabulated, options.method, options.scale_rows))
    return tuple(blocks)


def _rounded_column(study: RootStudy, column: list[Any]) -> Blocks:
    variable, last = study.working.tabulated.variable, len(column) - 1
    rows = tuple(
        (
            cell(power_of(variable, last - index)),
            cell(math("≈ ", decimal(entry, 6))),
            cell("+" if entry > 0 else "−"),
        )
        for index, entry in enumerate(column)
    )
    return (
        Table(text(_TITLE), tuple(map(text, ("Row", "1", "Sign"))), rows, "array"),
        paragraph(
            "The exact entries have thousands of digits, so only the first column is shown, "
            "rounded. Interval arithmetic proves each sign. So there are ",
            census(study.working.counts, study.discrete),
            ".",
        ),
    )


def _coefficient_test(polynomial: Polynomial) -> Text:
    signs = Working(polynomial).signs
    start = "Sign test: "
    if len(set(signs)) == 1:
        if polynomial.degree <= 2:
            return text(
                start,
                "all coefficients have the same sign. At degree 1 or 2 this is sufficient for "
                "asymptotic stability.",
            )
        return text(
            start,
            "all coefficients have the same sign. This is necessary for asymptotic stability, "
            "but sufficient only at degree 1 or 2.",
        )
    if at_origin := Working(polynomial).roots_at_origin:
        fault = text(f"the constant term is zero, so {counted(at_origin, 'root')} ")
        return text(
            start,
            fault,
            "lies" if at_origin == 1 else "lie",
            " at the origin and the system cannot be asymptotically stable.",
        )
    index = next(i for i, sign in enumerate(signs) if sign != signs[0])
    power = power_of(polynomial.variable, polynomial.degree - index)
    problem = " is zero" if signs[index] == 0 else " differs in sign from the leading coefficient"
    return text(
        start,
        "the coefficient of ",
        power,
        problem,
        ", so the system cannot be asymptotically stable.",
    )


def bilinear_steps(polynomial: Polynomial) -> Iterator[Block]:
    """From p(z) to the polynomial whose Routh table is made."""
    working = Working(polynomial, discrete=True)
    image = working.tabulated
    z, s, degree = polynomial.variable, image.variable, polynomial.degree
    plus, minus = math("1 + ", s), math("1 − ", s)
    yield paragraph(
        "The ",
        term("bilinear map"),
        " ",
        math(z, " = ", fraction(plus, minus)),
        " takes the inside of the unit circle to the left half-plane. Substitute this for z and "
        "multiply by ",
        _power(minus, degree),
        ":",
    )
    terms = [(degree - i, c) for i, c in enumerate(polynomial.coefficients) if c != 0]
    if len(terms) <= _MOST_TERMS_WRITTEN:
        lines = (
            formula(
                _term(c, _power(plus, k), _power(minus, degree - k)),
                " = ",
                as_typed(working.bilinear_term(k)),
            )
            for k, c in terms
        )
        yield Details(text("Term by term"), tuple(lines))
    yield formula("q(", s, ") = ", as_typed(image))
    if lost := degree - image.degree:
        yield paragraph(
            f"The degree fell by {lost}: the bilinear map loses {counted(lost, 'root')} at ",
            math(z, " = −1"),
            ", on the unit circle. The Routh table cannot show roots at this point.",
            tone="warning",
        )


def _power(base: Math, exponent: int) -> Math:
    if exponent < 2:
        return bracketed(base) if exponent else math()
    return power_of(bracketed(base), exponent)


def _term(coefficient: Expr, *powers: Math) -> Math:
    if coefficient == -1:
        return math("−", *powers)
    shown = typeset(with_exact_decimals(coefficient))
    return math(
        *([] if coefficient == 1 else [bracketed(shown) if coefficient.is_Add else shown]),
        *powers,
    )


def _trial_blocks(study: RootStudy) -> Blocks:
    """The table in numbers, where the sliders stand."""
    there = study.at_trial
    values = {symbol: study.trial[symbol] for symbol in study.polynomial.parameters}
    counts = there.counts
    word = "marginally stable" if counts.verdict == "marginal" else counts.verdict
    judged = text("the system is ", term(counts.verdict, word), ", with ")
    # For a matrix, repeated roots on the boundary leave the verdict to the Jordan blocks.
    if counts.repeated_on_boundary and study.study.realisation:
        judged = text("the system has ")
    found = paragraph("Here ", judged, census(counts, study.discrete), ".")
    if there.tabulated.degree < 1:
        return (found,)
    table = there.routh(study.options.method)
    return routh_block(table, text("At ", assignments(values)), study.options.scale_rows), found


def _fields(study: RootStudy) -> Fields:
    if study.polynomial.is_complex or study.working.tabulated.degree < 1:
        return {}
    is_large = study.study.realisation and study.polynomial.degree > _MOST_EXACT_STATES
    if is_large and study.working.rounded_first_column:
        return {}
    table = study.working.routh(study.options.method)
    fields = {
        "polynomial": written(table.polynomial.coefficients),
        "first_column": written(table.first_column),
        "regular": table.is_regular,
        "variations": table.variations,
        "method": table.remedy,
    }
    return {"routh": {name: value for name, value in fields.items() if value is not None}}


ROUTH = Topic(
    "routh",
    _TITLE,
    _blocks,
    [_fields],
    applies=lambda study: study.polynomial.degree > 0,
    primary=opens_tables,
    options=["method", "scale_rows"],
)
TRIAL_TABLE = Topic(
    "trial",
    "Table in numbers",
    _trial_blocks,
    applies=lambda study: study.polynomial.degree > 0 and bool(study.parameters),
    primary=lambda study: len(study.parameters) == 1 and opens_tables(study),
    follows_slider=True,
)
