"""A Routh table as a block, with the arithmetic behind each entry."""

from dataclasses import replace

from sympy import Expr, Integer, Mul, cos

from polewise.linear.results import RouthRow, RouthTable
from polewise.report.document import Cell, Table
from polewise.report.roots.phrases import power_of
from polewise.report.spans import Math, Text
from polewise.report.typesetting import bracketed, fraction
from polewise.report.writing import cell, math, text, typeset, value_cell

# Degrees. The entries grow in number and in length, and much faster if they hold symbols.
_LARGEST_FULL_TABLE = 60
_LARGEST_FULL_SYMBOLIC_TABLE = 16
_LONGEST_WORKING = 240  # characters


def is_written_in_full(table: RouthTable) -> bool:
    """Of a very large table only the first column is shown."""
    symbolic = table.polynomial.parameters or table.epsilon
    if table.polynomial.as_expr().has(cos):
        return table.polynomial.degree <= (8 if symbolic else _LARGEST_FULL_SYMBOLIC_TABLE)
    return table.polynomial.degree <= (
        _LARGEST_FULL_SYMBOLIC_TABLE if symbolic else _LARGEST_FULL_TABLE
    )


def routh_block(table: RouthTable, caption: Text, scale_rows: bool = False) -> Table:
    full = is_written_in_full(table)
    scales = tuple(row.scale if scale_rows and full else Integer(1) for row in table.rows)
    values = [
        [_scaled(entry, scale) for entry in (row.entries if full else (row.first,))]
        for row, scale in zip(table.rows, scales, strict=True)
    ]
    cells = [[value_cell(value) for value in row] for row in values]
    width = len(cells[0])
    extras = {"Sign": _signs(table), "Note": _notes(table, scales)}
    if table.epsilon is not None:
        extras = {
            "ε → 0⁺": [_limit(r, s, table) for r, s in zip(table.rows, scales, strict=True)],
            **extras,
        }
    extras = {title: column for title, column in extras.items() if any(c.text for c in column)}
    rows = []
    for index, row in enumerate(table.rows):
        entries = [
            _with_working(table, cells, scales, index, column) if full else entry
            for column, entry in enumerate(cells[index])
        ]
        label = cell(power_of(table.polynomial.variable, row.power))
        padding = [cell()] * (width - len(entries))
        rows.append((label, *entries, *padding, *(column[index] for column in extras.values())))
    titles = ["Row", *(str(column + 1) for column in range(width)), *extras]
    return Table(caption, tuple(map(text, titles)), tuple(rows), "array")


def _scaled(entry: Expr, scale: Expr) -> Expr:
    if scale == 1:
        return entry
    content, rest = entry.as_content_primitive()
    factor = content * scale
    return Mul(factor, rest, evaluate=False) if rest.is_Add and factor != 1 else factor * rest


def _signs(table: RouthTable) -> list[Cell]:
    signs = [row.sign for row in table.rows]
    if None in signs:
        return [cell()] * len(signs)
    return [
        cell("+" if sign == 1 else "−", " change", mark="bad")
        if sign != before
        else cell("+" if sign == 1 else "−")
        for before, sign in zip([signs[0], *signs], signs, strict=False)
    ]


def _limit(row: RouthRow, scale: Expr, table: RouthTable) -> Cell:
    if not row.first.has(table.epsilon) or row.limit is None:
        return cell()
    if row.limit == 0 and row.sign:
        return cell(math("0⁺" if row.sign > 0 else "0⁻"))
    return (
        cell(math("+∞"))
        if row.limit.is_infinite and row.sign == 1
        else value_cell(row.limit * scale)
    )


def _applied(table: RouthTable, scales: tuple[Expr, ...], index: int) -> Expr:
    """The factor to use on a row that was worked out from the scaled rows above it."""
    back = {"given": 0, "derivative": 1}.get(table.rows[index].kind, 2 if index > 1 else 0)
    return scales[index] / scales[index - back] if back else scales[index]


def _notes(table: RouthTable, scales: tuple[Expr, ...]) -> list[Cell]:
    notes = []
    for index, row in enumerate(table.rows):
        said = {"derivative": "was all zero", "epsilon": "began with 0"}.get(row.kind, "")
        factor = _applied(table, scales, index)
        notes.append(
            cell(said, *((", " if said else "", math("× ", factor)) if factor != 1 else ()))
        )
    return notes


def _value(entry: Cell) -> Math:
    return entry.text[0] if isinstance(entry.text[0], Math) else math("…")


def _operand(entry: Cell | None) -> Math:
    shown = _value(entry) if entry else math("0")
    shown = Math(shown.latex.removeprefix(r"\approx"), shown.plain.removeprefix("≈ "))
    if shown.plain.startswith("−") or " " in shown.plain:
        return bracketed(shown)
    return Math(shown.latex, f"({shown.plain})") if "/" in shown.plain else shown


def _with_working(
    table: RouthTable, cells: list[list[Cell]], scales: tuple[Expr, ...], index: int, column: int
) -> Cell:
    row, entry = table.rows[index], cells[index][column]
    variable, factor = table.polynomial.variable, _applied(table, scales, index)
    times = text(", times ", factor) if factor != 1 else ()
    if row.kind == "derivative":
        power = row.power + 1 - 2 * column
        product = math(typeset(power), "·", _operand(cells[index - 1][column]))
        working = text(product, times, ", from the derivative of the auxiliary polynomial")
        return replace(entry, working=working, sources=((index - 1, column + 1),), mark="special")
    replaced = row.kind == "epsilon" and column == 0
    entry = replace(entry, mark="special") if replaced else entry
    if index < 2:
        working = text("The coefficient of ", power_of(variable, row.power - 2 * column))
        return replace(entry, working=text(working, " is 0, replaced by ε" if replaced else times))
    places = [(index - 1, 0), (index - 2, column + 1), (index - 2, 0), (index - 1, column + 1)]
    pivot, above, corner, below = (
        _operand(cells[i][j] if j < len(cells[i]) else None) for i, j in places
    )
    quotient = fraction(math(pivot, "·", above, " − ", corner, "·", below), pivot)
    if factor != 1:
        quotient = math(quotient, " × ", factor)
    result = _value(entry)
    if len(quotient.plain) > _LONGEST_WORKING:
        working = text("The cross product of the four marked entries, over the pivot")
    elif replaced:
        working = text(math(quotient, " = 0"), ", replaced by ε")
    else:
        working = text(math(quotient, " " if result.plain.startswith("≈") else " = ", result))
    return replace(entry, working=working, sources=tuple((i, j + 1) for i, j in places))
