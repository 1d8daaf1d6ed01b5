"""The Hurwitz matrix and minors, as a second view of the Routh table."""

from polewise.errors import Undecided
from polewise.linear.results import RootStudy
from polewise.report.document import Block, Blocks, Table
from polewise.report.terms import term
from polewise.report.topics import Topic
from polewise.report.writing import cell, formula, math, paragraph, text, value_cell

# Rows. A larger matrix would not fit the width of the working.
_LARGEST_MATRIX = 10
_SIGNS = {1: "+", 0: "0", -1: "−"}


def _blocks(study: RootStudy) -> Blocks:
    if study.study.realisation and study.polynomial.is_enormous:
        raise Undecided("the minors have thousands of digits")
    matrix, minors, signs, is_negated = study.working.hurwitz
    blocks: list[Block] = []
    if study.polynomial.is_complex:
        blocks.append(
            paragraph("These minors are for the product of the polynomial and its conjugate.")
        )
    if is_negated:
        blocks.append(
            paragraph(
                "The polynomial is first multiplied by −1, to make the leading coefficient "
                "positive."
            )
        )
    if matrix.rows <= _LARGEST_MATRIX:
        blocks.append(formula("H = ", matrix))
    rows = tuple(
        (
            cell(math(f"Δ_{{{order}}}")),
            value_cell(minor),
            cell() if sign is None else cell(_SIGNS[sign], mark=None if sign > 0 else "bad"),
        )
        for order, (minor, sign) in enumerate(zip(minors, signs, strict=True), 1)
    )
    header = (text("Minor"), text("Value"), text("Sign"))
    blocks.append(Table(text("Leading minors"), header, rows, "array"))
    outcome = (
        " Here they are all positive." if set(signs) == {1} else " Here they are not all positive."
    )
    blocks.append(
        paragraph(
            "With a positive leading coefficient, the polynomial is ",
            term("Hurwitz"),
            " exactly when all these minors are positive.",
            "" if study.parameters else outcome,
            " In a regular Routh table the first column is the leading coefficient, followed by ",
            math("Δ₁, Δ₂/Δ₁, Δ₃/Δ₂, …"),
        )
    )
    return tuple(blocks)


HURWITZ = Topic(
    "hurwitz",
    "Hurwitz minors",
    _blocks,
    applies=lambda study: study.polynomial.degree > 0 and not study.discrete,
)
