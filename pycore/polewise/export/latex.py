"""Documents as LaTeX for pdflatex, with only the packages of a basic TeX installation and TikZ."""

from collections.abc import Sequence

from polewise.export.diagrams import tikz_diagram
from polewise.export.drawing import tikz_plot, tikz_sign_chart
from polewise.export.latex_words import inline, printed_length, sentence, whole, words
from polewise.export.solution import TONE_LABELS, Answer, Document
from polewise.export.tables import bands, grid, sign_table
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

PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,amssymb,array,booktabs,graphicx,longtable,tikz}
\usepackage[margin=24mm]{geometry}
\definecolor{accent}{RGB}{28,84,150}
\definecolor{bad}{RGB}{176,42,36}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt plus 2pt}
\setlength{\emergencystretch}{4em}
\setcounter{MaxMatrixCols}{100}
\raggedbottom
\raggedright
% \fit shrinks what is wider than the line.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\leavevmode\begingroup\sbox{\fitbox}{#1}\ifdim\wd\fitbox>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi\endgroup}
"""

_LINE = 88  # characters of 11 pt type across an A4 page
_ARRAY_ROOM = 125  # characters; an array this wide shrinks to 70%
# A piece of a table cannot break across pages, so it stays well under one.
_ARRAY_ROWS = 16
_SHORT_TABLE = 700  # characters; it is kept on one page
# A wider sign chart would be shrunk past reading, so it becomes a table.
_MOST_BREAKS = 8
_DISPLAY = r"\displaystyle "


def latex_document(*documents: Document) -> str:
    """One file, in which each document starts a page."""
    body = "\n\n\\clearpage\n".join(map(_body, documents))
    return f"{PREAMBLE}\\begin{{document}}\n\n{body}\n\n\\end{{document}}\n"


def latex_table(table: Table) -> str:
    """A tabular to paste into any document that loads amsmath and amssymb."""
    return _tabular(grid(table), table.style == "array")


def _body(document: Document) -> str:
    parts = [rf"{{\LARGE\bfseries {words(document.title)}\par}}"]
    for section in document.sections:
        parts += [rf"\subsection*{{{words(section.title)}}}"] if section.title else []
        first, *rest = map(_block, section.blocks)
        # A problem's formula stays with its question.
        parts += [
            first + r"\nopagebreak" * (isinstance(section.blocks[0], Formula) and bool(rest)),
            *rest,
        ]
    return "\n\n".join(parts)


def _block(block: Printed | Answer) -> str:
    match block:
        case Answer(text):
            return rf"{{\color{{accent}}\bfseries\boldmath {sentence(text)}\par}}"
        case Paragraph(text, "aside"):
            return rf"{{\small {sentence(text)}\par}}"
        case Paragraph(text, tone):
            label = TONE_LABELS[tone].strip()
            return (rf"\textbf{{{label}}} " if label else "") + sentence(text)
        case Heading(text):
            return rf"\subsubsection*{{{sentence(text)}}}"
        case Formula(math):
            return rf"{{\centering\lineskip=4pt {inline(math, _DISPLAY)}\par}}"
        case Bullets(items, numbered):
            lines = "".join(f"\\item {sentence(item)}\n" for item in items)
            kind = "enumerate" if numbered else "itemize"
            return f"\\begin{{{kind}}}\\itemsep=0pt\n{lines}\\end{{{kind}}}" if items else ""
        case LoopDiagram():
            return _together(rf"\fit{{{tikz_diagram(block)}}}")
        case Plot():
            caption = rf"\small\textbf{{{words(block.title)}.}} {words(block.description)}"
            return _together(rf"\fit{{{tikz_plot(block)}}}", caption)
        case SignChart() if len(block.breaks) <= _MOST_BREAKS and _has_short_labels(block):
            return _together(sentence(block.caption), rf"\fit{{{tikz_sign_chart(block)}}}")
        case SignChart():
            return _block(sign_table(block))
        case Table():
            return _array(block) if block.style == "array" else _wrapping_table(block)


def _has_short_labels(chart: SignChart) -> bool:
    return len(chart.lines) <= 25 and all(len(line.entry.plain) <= 70 for line in chart.lines)


def _together(*parts: str) -> str:
    """Centred parts that no page break separates."""
    body = "\\par\\medskip\n".join(filter(None, parts))
    box = f"\\begin{{minipage}}{{\\linewidth}}\\centering\n{body}\n\\end{{minipage}}"
    return rf"\smallskip{box}\medskip"


def _length(text: Text) -> int:
    return sum(printed_length(s.latex) if isinstance(s, Math) else len(plain((s,))) for s in text)


def _array(table: Table) -> str:
    """The table in pieces that each fit a page."""
    header, *rows = grid(table)
    widths = [max(map(_length, column)) + 3 for column in zip(header, *rows, strict=True)]
    if max(widths) > _ARRAY_ROOM:
        return _wrapping_table(table)
    pieces, caption = [], sentence(table.caption)
    for band in bands(widths, _ARRAY_ROOM):
        head, *body = ([row[column] for column in band] for row in (header, *rows))
        body = [row for row in body if band[1:2] <= [1] or any(row[1:])]
        for start in range(0, len(body), _ARRAY_ROWS):
            tabular = _tabular([head, *body[start : start + _ARRAY_ROWS]], is_array=True)
            pieces.append(_together(caption, rf"\fit{{{tabular}}}"))
            caption = ""
    return "\n\n".join(pieces)


def _tabular(rows: Sequence[Sequence[Text]], is_array: bool) -> str:
    def cell(text: Text) -> str:
        style = _DISPLAY if is_array else ""
        return "".join(whole(s, style) if isinstance(s, Math) else sentence((s,)) for s in text)

    header, *body = rows
    lines = [" & ".join(map(cell, header)) + r" \\ \hline"] if any(header) else []
    for row in body:
        cells = " & ".join(map(cell, row))
        strut = r"\rule[-2.8ex]{0pt}{6.8ex}" if "frac" in cells else r"\rule[-1ex]{0pt}{3.6ex}"
        lines.append(rf"{strut}{cells} \\")
    columns = "l|" + ("c" if is_array else "l") * (len(header) - 1)
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", *lines, r"\end{tabular}"])


def _wrapping_table(table: Table) -> str:
    """A table whose cells wrap and which may run over pages."""
    header, *rows = grid(table)
    needs = [_need(column) for column in zip(header, *rows, strict=True)]
    total = max(sum(needs), _LINE)
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{need / total:.3f}\linewidth-2.1\tabcolsep}}"
        for need in needs
    )
    is_short = sum(_length(text) + _LINE // 8 for row in rows for text in row) <= _SHORT_TABLE
    kind = "tabular" if is_short else "longtable"
    lines = [rf"\begin{{{kind}}}{{{columns}}}", r"\toprule"]
    if any(header):
        lines += [
            " & ".join(map(_wrapping_cell, header)) + r" \\",
            r"\midrule" if is_short else r"\midrule\endhead",
        ]
    lines += [" & ".join(map(_wrapping_cell, row)) + r" \\ \addlinespace" for row in rows]
    lines += [r"\bottomrule", rf"\end{{{kind}}}"]
    body = "\n".join(lines)
    if is_short:
        return _together(sentence(table.caption), rf"\small {body}")
    caption = rf"{{\centering {sentence(table.caption)}\par\nopagebreak}}" if table.caption else ""
    return f"{caption}\n{{\\small\\LTpre=2pt\\LTpost=4pt\n{body}}}"


def _wrapping_cell(text: Text) -> str:
    """Even a short formula may be too wide for its column."""
    spans = (
        rf"\fit{{{latex}}}" if isinstance(span, Math) and latex.startswith("$") else latex
        for span in text
        for latex in [sentence((span,))]
    )
    return "".join(spans)


def _need(column: Sequence[Text]) -> int:
    """A column's claim on the line: its longest word, and a share of its longest cell."""
    longest = max(map(_length, column))
    word = max((len(word) for text in column for word in plain(text).split()), default=0)
    return min(max(word, min(longest, 12 + longest // 3)), 60) + 4
