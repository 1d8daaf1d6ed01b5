"""One table or one plot on its own."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from polewise.export.data import delimited_table
from polewise.export.latex import latex_table
from polewise.export.markdown import markdown_table
from polewise.export.tables import sign_table
from polewise.export.text import Terminal
from polewise.report.document import Cell, Table
from polewise.report.plots import Axis, Click, Plot, SignChart, SignLine, Trace, Walk
from polewise.report.spans import Math, Term

_UNBOUNDED = 10_000  # columns; a copied table must not be wrapped

TABLE_FORMATS: dict[str, Callable[[Table], str]] = {
    "text": Terminal(_UNBOUNDED).table,
    "latex": latex_table,
    "markdown": markdown_table,
    "csv": partial(delimited_table, delimiter=","),
    "tsv": partial(delimited_table, delimiter="\t"),
}
_TYPES = {
    kind.__name__: kind
    for kind in (Axis, Cell, Click, Math, Plot, SignChart, SignLine, Table, Term, Trace, Walk)
}


def table_alone(block: Table | SignChart, format: str, decimals: bool = False) -> str:
    table = sign_table(block) if isinstance(block, SignChart) else block
    if decimals:
        rows = (tuple(replace(c, text=c.decimal or c.text) for c in row) for row in table.rows)
        table = replace(table, rows=tuple(rows))
    return TABLE_FORMATS[format](table).rstrip("\n") + "\n"


def from_json(value: Any) -> Any:
    """A table or plot back from the page, as `report.document.to_json` wrote it."""
    if isinstance(value, list):
        return tuple(map(from_json, value))
    if isinstance(value, dict):
        members = {name: from_json(member) for name, member in value.items() if name != "type"}
        return _TYPES[value["type"]](**members)
    return value
