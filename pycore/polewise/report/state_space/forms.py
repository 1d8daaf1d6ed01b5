"""Matrices of quadratic forms: their entries, their minors and their signs."""

from collections.abc import Sequence

from sympy import Expr, ImmutableMatrix

from polewise.linear.state_space.results import Definiteness, SignedMinor, Witness
from polewise.models import Assumptions
from polewise.report.document import Block, Cell, Table
from polewise.report.roots.phrases import assignments, relation_math
from polewise.report.spans import Math, Text, plain
from polewise.report.state_space.words import DEFINITE, SEMIDEFINITE, matrix, vector
from polewise.report.typesetting import is_shown_rounded
from polewise.report.writing import cell, formula, listed, math, rounded, text, value_cell

_WIDEST_FORMULA = 70  # characters in a row, which leaves room for the name in one line
_LONGEST_CONDITIONS = 90  # characters, about one line
# Rows. The exact entries of a larger solution are fractions too long to read.
_LARGEST_WITH_EXACT_CELLS = 12
_SIGNS = {
    frozenset({1}): cell("positive", mark="good"),
    frozenset({0}): cell("zero", mark="bad"),
    frozenset({-1}): cell("negative", mark="bad"),
    frozenset({0, 1}): cell("not negative"),
    frozenset({-1, 0}): cell("not positive", mark="bad"),
}


def matrix_block(name: Math, M: ImmutableMatrix) -> Block:
    """A formula if it fits, and else a table, in which long numbers are rounded."""
    if M.rows <= _LARGEST_WITH_EXACT_CELLS and not is_shown_rounded(M):
        rows = [[math(entry) for entry in row] for row in M.tolist()]
        if M.rows < 3 or all(sum(len(e.plain) + 2 for e in row) <= _WIDEST_FORMULA for row in rows):
            is_whole = all(entry.is_Integer for entry in M)
            return formula(name, " = ", M if is_whole else matrix(rows))

    def entry(value: Expr) -> Cell:
        exact = M.rows <= _LARGEST_WITH_EXACT_CELLS or value.is_Integer or not value.is_number
        return value_cell(value) if exact else cell(math("≈ ", rounded(value)))

    return Table(
        text("The entries of ", name),
        (text("Row"), *(text(j + 1) for j in range(M.cols))),
        tuple((cell(i + 1), *map(entry, row)) for i, row in enumerate(M.tolist())),
        "array",
    )


def minors_table(name: str, minors: Sequence[SignedMinor]) -> Table:
    rows = (
        (cell(order), value_cell(minor.value), _SIGNS.get(minor.possible_signs, cell("not fixed")))
        for order, minor in enumerate(minors, 1)
    )
    header = (text("Order"), text("Minor"), text("Sign"))
    return Table(text("The leading minors of ", math(name)), header, tuple(rows))


def sign_sentence(name: str, found: Definiteness, form: str) -> Text:
    """What is known of the matrix ``name``, with a point that shows what it is not."""
    subject, shown = math(name), witness_phrase(form, found.witness)
    if found.definite:
        return text(subject, " is ", DEFINITE, ".")
    if found.semidefinite:
        rest = " but not definite" if found.definite is False else ", but not shown to be definite"
        return text(subject, " is ", SEMIDEFINITE, rest, shown, ".")
    if found.semidefinite is False:
        return text(subject, " is not ", SEMIDEFINITE, shown, ".")
    if found.witness:
        return text(subject, " is not ", DEFINITE, " for all parameter values", shown, ".")
    return text("Whether ", subject, " is ", DEFINITE, " could not be decided.")


def witness_phrase(form: str, witness: Witness | None, point: str = "x") -> Text:
    if witness is None:
        return ()
    values = text(" with ", assignments(dict(witness.values))) if witness.values else ()
    sign = " < 0" if witness.is_negative else " = 0"
    return text(": ", math(form, sign), " at ", math(point, " = ", vector(witness.point)), values)


def where_phrase(conditions: Assumptions) -> Text:
    """ " wherever k ≠ 0", or nothing if there are no conditions."""
    if not conditions:
        return ()
    where = listed([relation_math(relation) for relation in conditions])
    return text(
        " wherever ", where if len(plain(where)) <= _LONGEST_CONDITIONS else "it is defined"
    )
