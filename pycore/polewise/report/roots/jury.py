"""The Jury table, as a second method in discrete time."""

from collections.abc import Iterator

from polewise.errors import Undecided
from polewise.linear.results import JuryRow, JuryTable, RootStudy, Working
from polewise.models import Polynomial
from polewise.models.polynomial import tidy
from polewise.report.document import Block, Blocks, Cell, Table
from polewise.report.roots.phrases import assignments, census, power_of
from polewise.report.spans import Text
from polewise.report.topics import Topic
from polewise.report.typesetting import bracketed
from polewise.report.writing import cell, counted, math, paragraph, text, typeset, value_cell

_TITLE = "Jury table"
_LARGEST_SYMBOLIC = 8  # the degree times the number of parameters
# Degree. The table is only a second method, and its exact entries grow with each row.
_LARGEST = 30


def _is_symbolic(study: RootStudy) -> bool:
    polynomial = study.polynomial
    return polynomial.degree * len(polynomial.parameters) <= _LARGEST_SYMBOLIC


def _blocks(study: RootStudy) -> Blocks:
    if study.polynomial.degree > _LARGEST or study.polynomial.is_enormous:
        raise Undecided("the Jury table is too large to write out")
    chosen = study.working if _is_symbolic(study) else study.at_trial
    polynomial, table = chosen.real, chosen.jury
    caption = text(_TITLE) if _is_symbolic(study) else text("At ", assignments(study.trial))
    blocks: list[Block] = [_block(table, caption)]
    if chosen.polynomial.is_complex:
        blocks.append(
            paragraph("This table is for the product of the polynomial and its conjugate.")
        )
    blocks.append(
        paragraph(
            "To get the next row, subtract k times the reversed row from the row. Here k is the "
            "last entry of the row divided by its first entry. All roots are inside the unit "
            "circle exactly when the first entries of these rows are nonzero and have the same "
            "sign."
        )
    )
    blocks += _singular_cases(table)
    if not polynomial.parameters:
        blocks += _reading(table, polynomial)
    blocks.append(_quick_checks(polynomial))
    return tuple(blocks)


def _block(table: JuryTable, caption: Text) -> Table:
    width = len(table.rows[0].entries)
    first = table.rows[0].sign
    rows: list[tuple[Cell, ...]] = []
    for row in table.rows:
        entries = [
            value_cell(e, "special" if row.kind == "derivative" else None) for e in row.entries
        ]
        padding = [cell()] * (width - len(entries))
        label = cell(power_of(table.polynomial.variable, len(entries) - 1))
        rows.append((label, *entries, *padding, _sign_cell(row, first)))
        if row is not table.rows[-1]:
            ratio = cell(math("k = ", row.ratio))
            rows.append((cell("reversed"), *entries[::-1], *padding, ratio))
    titles = ["Row", *(str(column + 1) for column in range(width)), "Sign and k"]
    return Table(caption, tuple(map(text, titles)), tuple(rows), "array")


def _sign_cell(row: JuryRow, first: int | None) -> Cell:
    sign = row.sign
    if sign is None or first is None:
        return cell()
    return cell({1: "+", 0: "0", -1: "−"}[sign], mark=None if sign == first else "bad")


def _auxiliary(table: JuryTable) -> tuple[int, Polynomial] | None:
    """The row above the first row of zeros, with its index."""
    index = next((i - 1 for i, row in enumerate(table.rows) if row.kind == "derivative"), None)
    if index is None:
        return None
    return index, Polynomial.of(table.rows[index].entries, table.polynomial.variable)


def _singular_cases(table: JuryTable) -> Iterator[Block]:
    if table.factor:
        factor = bracketed(typeset(table.factor))
        yield paragraph(
            "A row of the plain table starts with zero, so the polynomial was first multiplied by ",
            power_of(factor, table.power) if table.power > 1 else factor,
            f". That adds {counted(table.power, 'root')} inside the circle and moves no other.",
        )
    if found := _auxiliary(table):
        yield paragraph(
            "A row was all zero. The row above gives the factor ",
            found[1],
            ", whose roots lie on the circle or in pairs λ and 1/λ. The derivative of this "
            "factor replaces the zero row.",
        )
    if not table.complete:
        yield paragraph(
            "The last row starts with zero, so not all roots are inside. The table ends there."
        )


def _reading(table: JuryTable, polynomial: Polynomial) -> Iterator[Block]:
    counts = census(Working(polynomial, True).counts, True)
    if not table.complete:
        yield paragraph("The bilinear map gives the counts: ", counts, ".")
        return
    signs = [row.sign or 0 for row in table.rows]
    if found := _auxiliary(table):
        index, auxiliary = found
        above = signs[: index + 1].count(-signs[0])
        own = census(Working(auxiliary, True).counts, True)
        yield paragraph(
            f"Down to that factor, the signs of the first entries show {counted(above, 'root')} "
            "outside the unit circle. The factor itself has ",
            own,
            ". In total, the polynomial has ",
            counts,
            ".",
        )
    else:
        rule = (
            "Each row whose first entry differs in sign from the top row gives one root outside "
            "the unit circle. "
        )
        yield paragraph(rule, "So the polynomial has ", counts, ".")


def _quick_checks(polynomial: Polynomial) -> Block:
    lead = polynomial.coefficients[0]
    at_one, at_minus_one = (
        tidy(polynomial.at(1)),
        tidy((-1) ** polynomial.degree * polynomial.at(-1)),
    )
    return paragraph(
        "Three simple conditions are necessary for stability, and sufficient at degree 2: ",
        math("p(1) = ", at_one),
        " and ",
        math("(−1)ⁿ p(−1) = ", at_minus_one),
        " must have the sign of ",
        math("aₙ = ", lead),
        ", and ",
        math("a₀ = ", polynomial.coefficients[-1]),
        " must be smaller in absolute value than ",
        math("aₙ"),
        ".",
        tone="aside",
    )


JURY = Topic(
    "jury",
    _TITLE,
    _blocks,
    applies=lambda study: study.polynomial.degree > 0,
    follows_slider=lambda study: not _is_symbolic(study),
)
