"""How to read a Routh table: its special cases, and what its first column says."""

from collections.abc import Iterator
from dataclasses import replace

from polewise.linear.results import ColumnCounts, RouthTable, Working
from polewise.models import Method, Options, Polynomial, RootCounts
from polewise.report.controls import Choice, Controls, Toggle
from polewise.report.document import Block, Blocks
from polewise.report.roots.phrases import census, power_of
from polewise.report.roots.pole_table import root_math
from polewise.report.roots.routh_table import is_written_in_full, routh_block
from polewise.report.spans import Text
from polewise.report.terms import term
from polewise.report.writing import counted, listed, math, paragraph, text

_METHODS = (("epsilon", "a small ε"), ("multiply", "a factor (s + a)"), ("reverse", "reversing"))
# A longer list of roots, or a longer run of like paragraphs, would not be read.
_MOST_ROOTS_LISTED = 12
_MOST_ZERO_ROWS_EXPLAINED = 6


def worked_table(
    polynomial: Polynomial, caption: Text, options: Options, *, invites_pointing: bool = False
) -> Blocks:
    """The table of a real polynomial, then each special case in it, then what it shows."""
    table = Working(polynomial).routh(options.method)
    shown = routh_block(table, caption, options.scale_rows)
    blocks: list[Block] = [replace(shown, invites_pointing=invites_pointing)]
    if not is_written_in_full(table):
        blocks.append(paragraph("Only the first column is shown at this degree.", tone="aside"))
    zero_rows = [index for index, row in enumerate(table.rows) if row.kind == "derivative"]
    notes: list[tuple[int, Block]] = [
        (index, paragraph(_zero_row(table, index, again=order > 0)))
        for order, index in enumerate(zero_rows[:_MOST_ZERO_ROWS_EXPLAINED])
    ]
    pivot = next((index for index, row in enumerate(table.rows) if row.kind == "epsilon"), 0)
    notes += [(pivot, note) for note in _zero_pivot(table, polynomial, options.method)]
    blocks += [note for _, note in sorted(notes, key=lambda pair: pair[0])]
    blocks += _symbolic_reading(table) if polynomial.parameters else _reading(table, polynomial)
    return tuple(blocks)


def table_controls(polynomial: Polynomial, method: Method, scale_rows: bool) -> Controls:
    scale = Toggle("scale_rows", "Scale rows to whole numbers", scale_rows)
    if Working(polynomial).routh(method).remedy is None:
        return Controls((scale,))
    return Controls((Choice("method", "Pass the zero pivot by", _METHODS, method), scale))


def _zero_pivot(table: RouthTable, original: Polynomial, method: Method) -> Iterator[Block]:
    variable = original.variable
    start = text("The ordinary Routh table has a ", term("zero pivot"), ". ")
    if table.remedy == "multiply" and table.factor:
        factor = Polynomial.of([1, table.factor], variable)
        yield paragraph(
            start,
            "This is the table of the polynomial times ",
            math("(", factor, ")"),
            ", which is ",
            table.polynomial,
            ". The factor adds one root, at ",
            -table.factor,
            ", and moves no other.",
        )
    elif table.remedy == "reverse":
        lost = Working(original).roots_at_origin
        aside = f" Reversing loses {counted(lost, 'root')} at the origin, to be counted separately."
        yield paragraph(
            start,
            "This is the table with the coefficients reversed, ",
            table.polynomial,
            ". Each root λ becomes 1/λ, which lies on the same side of the axis.",
            aside * bool(lost),
        )
    elif table.remedy == "epsilon":
        rows = [power_of(variable, row.power) for row in table.rows if row.kind == "epsilon"]
        failed = {
            "multiply": " No small factor (s + a) removes it.",
            "reverse": " Reversing does not remove it.",
        }
        yield paragraph(
            "Row " if len(rows) == 1 else "Rows ",
            listed(rows),
            " had a ",
            term("zero pivot"),
            ".",
            failed.get(method, ""),
            " The zero is replaced by a small ",
            math(table.epsilon, " > 0"),
            ", and signs are read in the limit ",
            math(table.epsilon, " → 0⁺"),
            ".",
        )


def _zero_row(table: RouthTable, index: int, again: bool) -> Text:
    variable, auxiliary = table.polynomial.variable, table.auxiliary(index)
    sentence = text(
        "Row ",
        power_of(variable, table.rows[index].power),
        " was all zero",
        " as well" * again,
        ". The row above gives the ",
        term("auxiliary polynomial"),
        " ",
        math("A(", variable, ") = ", auxiliary),
        ", and its derivative ",
        Working(auxiliary).derivative,
        " replaces the zero row.",
    )
    if auxiliary.parameters or auxiliary.degree > _MOST_ROOTS_LISTED:
        return sentence
    roots = [
        text(root_math(root), f" ({root.multiplicity} times)" * (root.multiplicity > 1))
        for root in Working(auxiliary).roots
        if root.value.imag >= 0
    ]
    are = " The auxiliary root is " if auxiliary.degree == 1 else " The auxiliary roots are "
    if again:
        remark = ". Each auxiliary root here is a repeated root of the polynomial."
    elif Working(auxiliary).counts.boundary == 0:
        remark = ". They are symmetric about the origin, but none lies on the imaginary axis."
    else:
        remark = "."
    return text(sentence, are, listed(roots), remark)


def misleads(table: RouthTable) -> bool:
    """Whether an ε table, read by the textbook rules, gives counts that are not the true ones."""
    if table.remedy != "epsilon":
        return False
    read, counts = table.counts_as_read(), Working(table.polynomial).counts
    return (read.outside, read.boundary) != (counts.outside, counts.boundary)


def _reading(table: RouthTable, original: Polynomial) -> Iterator[Block]:
    is_replaced = table.remedy in ("multiply", "reverse")
    has_zero = table.remedy == "epsilon" or table.auxiliary_row is not None
    subject = "The new table is " if is_replaced else "The table is "
    opening = text(subject, "not " * has_zero, term("regular"), ". ")
    whole_column = text(opening, "Its first column has ", _tally(table.column_counts()))
    if misleads(table):
        yield paragraph(whole_column, ".")
        yield paragraph(_correction(table), tone="warning")
        return
    whose = "the new polynomial" if is_replaced else "the polynomial"
    read = census(table.counts_as_read(), False)
    if (split := table.auxiliary_row) is None:
        counting = text(whole_column, f", so {whose} has ", read, ".")
    else:
        counting = text(opening, _in_two_parts(table, split), f" In total, {whose} has ", read, ".")
    sign = " A negative leading coefficient does not matter: only changes of sign count."
    yield paragraph(counting, _back_to(original, table), sign * (table.rows[0].sign == -1))


def _tally(counts: ColumnCounts) -> Text:
    variations, permanences = counts
    return text(
        f"{variations or 'no'} ",
        term("variation", "variation" + "s" * (variations != 1)),
        f" and {permanences or 'no'} ",
        term("permanence", "permanency" if permanences == 1 else "permanencies"),
    )


def _in_two_parts(table: RouthTable, split: int) -> Text:
    """The first column down to the auxiliary row, and from there on."""
    degree = table.rows[split].power
    row = power_of(table.polynomial.variable, degree)
    above, below = table.column_counts(stop=split), table.column_counts(start=split).variations
    if split:
        found = census(RootCounts(above.permanences, 0, above.variations), False)
        upper = text("Down to the auxiliary row ", row, ", the first column has ", _tally(above))
        upper = text(upper, ", which gives ", found, ". From that row on it has ")
    else:
        upper = text("The auxiliary row ", row, " is the top row, and the first column has ")
    on_axis = table.counts_as_read().boundary
    if below:
        rest = f", and the other {on_axis} on the imaginary axis" if on_axis else ""
        roots = (
            f"{counted(below, 'root')} on the right and, by symmetry, the same number on the "
            f"left{rest}"
        )
    else:
        roots = (
            "no root on the right and, by symmetry, none on the left. That leaves "
            f"{counted(degree, 'root')} "
        )
        roots += "on the imaginary axis"
    variations = term("variation", "variation" + "s" * (below != 1))
    return text(
        upper, f"{below or 'no'} ", variations, f", so the auxiliary polynomial has {roots}."
    )


def _back_to(original: Polynomial, table: RouthTable) -> Text:
    """From the counts of a multiplied or reversed polynomial to those of the original."""
    if table.remedy == "multiply" and table.factor:
        step = text(" Without the added root at ", -table.factor, ", the")
    elif table.remedy == "reverse" and (lost := Working(original).roots_at_origin):
        step = text(f" With its {counted(lost, 'root')} at the origin, the")
    elif table.remedy == "reverse":
        step = text(" Likewise, the")
    else:
        return ()
    return text(step, " original polynomial has ", census(Working(original).counts, False), ".")


def _correction(table: RouthTable) -> Text:
    polynomial, read = table.polynomial, table.counts_as_read()
    variations, on_axis = read.outside, read.boundary
    shared = Working(polynomial).mirrored_factor
    if Working(shared).counts.boundary:
        cause = text("ε hides the zero row that the factor ", shared, " would have given")
    else:
        cause = text("one ε stands for several different small numbers")
    return text(
        f"This table alone gives a wrong count. It suggests {counted(variations, 'root')} on the "
        f"right and {on_axis or 'none'} on the axis, because ",
        cause,
        ". An exact count by Sturm sequences, with no ε, gives ",
        census(Working(polynomial).counts, False),
        ".",
    )


def _symbolic_reading(table: RouthTable) -> Iterator[Block]:
    if table.is_regular:
        yield paragraph(
            "The polynomial is ",
            term("Hurwitz"),
            " exactly when all entries of the first column have the same sign.",
        )
    else:
        yield paragraph(
            "This happens for all values of the parameters. The ordinary table is never ",
            term("regular"),
            ", so the roots are never all in the left half-plane.",
        )
