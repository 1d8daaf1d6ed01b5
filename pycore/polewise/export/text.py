"""Documents as terminal text."""

import textwrap
from dataclasses import dataclass, replace
from itertools import zip_longest

from polewise.export.characters import display_width, in_ascii, without_controls
from polewise.export.diagrams import legend, sketch
from polewise.export.matrices import laid_out
from polewise.export.solution import SOLUTION_TITLE, TONE_LABELS, Answer, Document
from polewise.export.tables import bands, grid, sign_table, wordy_columns
from polewise.report.document import (
    Bullets,
    Formula,
    Heading,
    LoopDiagram,
    Paragraph,
    Printed,
    Table,
)
from polewise.report.plots import Plot, SignChart
from polewise.report.spans import Math, Text, plain

_INDENT = "  "
# Spaces between columns. Formulas hold single ones, so fewer would not part them.
_GAP = 3
_NO_BREAK = "\0"
# Characters. Under half a line, so keeping the formula whole leaves no large gap.
_SHORT_FORMULA = 30
_NARROWEST_COLUMN = 14  # Characters. A narrower column would break most of its entries.


@dataclass(frozen=True)
class Terminal:
    """Lays blocks out for a screen of this width and repertoire."""

    width: int = 88
    ascii_only: bool = False

    def document(self, document: Document) -> str:
        # The command that asked for a solution is title enough.
        parts = [] if document.title == SOLUTION_TITLE else [self._spelled(document.title)]
        for section in document.sections:
            title = self._spelled(section.title)
            parts += [f"{title}\n{self._spelled('━') * display_width(title)}"] if title else []
            parts += ["\n".join(self._block(block)) for block in section.blocks]
            parts[-1] += "\n"
        return "\n\n".join(parts)

    def table(self, table: Table) -> str:
        return textwrap.dedent("\n".join(self._table(replace(table, caption=()))))

    def _block(self, block: Printed | Answer) -> list[str]:
        match block:
            case Answer(text):
                return self._wrapped(text, self.width)
            case Paragraph(text, tone):
                return self._wrapped((TONE_LABELS[tone], *text), self.width)
            case Heading(text):
                lines = self._wrapped(text, self.width)
                return [*lines, self._spelled("─") * max(map(display_width, lines))]
            case Formula(math):
                lines = [2 * _INDENT + line for line in laid_out(self._spelled(math.plain))]
                if max(map(display_width, lines)) <= self.width:
                    return lines
                return self._hanging(2 * _INDENT, (math,), 3 * _INDENT)
            case Bullets(items, numbered):
                marks = [f"{n + 1}. " if numbered else "• " for n in range(len(items))]
                return [
                    line
                    for mark, item in zip(marks, items, strict=True)
                    for line in self._hanging(_INDENT + self._spelled(mark), item)
                ]
            case LoopDiagram():
                lines = [2 * _INDENT + line for line in sketch(block)]
                return [*lines, "", *self._wrapped(legend(block), self.width)]
            case Plot():
                return self._wrapped((f"[Plot: {block.title}] {block.description}",), self.width)
            case SignChart():
                return self._table(sign_table(block))
            case Table():
                return self._table(block)

    def _spelled(self, words: str) -> str:
        words = without_controls(words)
        return in_ascii(words) if self.ascii_only else words

    def _wrapped(self, text: Text, width: int) -> list[str]:
        """Lines that keep each short formula, and every number, in one piece."""
        pieces = []
        for span in text:
            words = self._spelled(plain((span,)))
            keep = isinstance(span, Math) and len(words) <= min(_SHORT_FORMULA, width)
            pieces.append(words.replace(" ", _NO_BREAK) if keep else words)
        lines = textwrap.wrap(
            "".join(pieces), max(width, 1), break_long_words=False, break_on_hyphens=False
        )
        return [line.replace(_NO_BREAK, " ") for line in lines] or [""]

    def _hanging(self, lead: str, text: Text, indent: str = "") -> list[str]:
        indent = indent or " " * len(lead)
        first, *rest = self._wrapped(text, self.width - len(indent))
        return [lead + first, *(indent + line for line in rest)]

    def _table(self, table: Table) -> list[str]:
        rows = grid(table)
        room = self.width - len(_INDENT) - _GAP
        widths = [
            max(len(self._spelled(plain(text))) for text in column)
            for column in zip(*rows, strict=True)
        ]
        wordy = set(range(len(widths))) if table.style == "list" else wordy_columns(rows)
        widths = _narrowed(widths, wordy, room - _GAP * (len(widths) - 1))
        head_width = min(widths[0], room // 2)
        widths = [head_width, *(min(width, room - head_width) for width in widths[1:])]
        cells = [[self._wrapped(*pair) for pair in zip(row, widths, strict=True)] for row in rows]
        widths = [
            max(display_width(line) for cell in column for line in cell)
            for column in zip(*cells, strict=True)
        ]
        lines = self._wrapped(table.caption, self.width) if table.caption else []
        for band in bands([width + _GAP for width in widths], room + _GAP):
            head, *body = ([row[column] for column in band] for row in cells)
            sizes = [widths[column] for column in band]
            flush = [column == 0 or column in wordy for column in band]
            lines += [""] if lines else []
            if any(any(cell) for cell in head):
                lines += self._row(head, sizes, flush)
                rule = "─" * (sizes[0] + 1) + "┼" + "─" * (sum(sizes[1:]) + _GAP * len(band) - 5)
                lines.append(_INDENT + self._spelled(rule))
            for row in body:
                if band[1:2] <= [1] or any(any(cell) for cell in row[1:]):
                    lines += self._row(row, sizes, flush)
        return lines

    def _row(self, cells: list[list[str]], widths: list[int], flush: list[bool]) -> list[str]:
        lines = []
        for parts in zip_longest(*cells, fillvalue=""):
            pads = [" " * (w - display_width(p)) for p, w in zip(parts, widths, strict=True)]
            head, *rest = (
                part + pad if is_left else pad + part
                for part, pad, is_left in zip(parts, pads, flush, strict=True)
            )
            lines.append(f"{_INDENT}{head} {self._spelled('│')} {(' ' * _GAP).join(rest)}".rstrip())
        return lines


def _narrowed(widths: list[int], wordy: set[int], room: int) -> list[int]:
    """The widths with the widest columns of words cut back until all fit, or words would not."""
    for cap in range(max(widths), _NARROWEST_COLUMN - 1, -1):
        if sum(widths) > room:
            widths = [min(w, cap) if column in wordy else w for column, w in enumerate(widths)]
    return widths
