"""Documents as one self-contained page to print. It holds no script and loads nothing."""

from html import escape

from polewise.export.characters import without_controls
from polewise.export.diagrams import legend, sketch
from polewise.export.mathml import to_mathml
from polewise.export.solution import TONE_LABELS, Answer, Document, Section
from polewise.export.tables import grid, sign_table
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

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
@page { margin: 20mm; }
body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; color: #111; background: #fff;
  font: 12pt/1.45 "Latin Modern Roman", Cambria, Georgia, serif; }
math { font-family: "Latin Modern Math", "Cambria Math", "STIX Two Math", math; }
h1 { font-size: 1.6em; }
h2 { font-size: 1.15em; margin: 1.5em 0 0.3em; }
h3 { font-size: 1em; margin: 1em 0 0.3em; }
h2, h3, caption { break-after: avoid; }
p { margin: 0.5em 0; }
.answer { color: #1c5496; font-weight: bold; }
.aside { font-size: 0.9em; }
.display { margin: 0.6em 0; padding: 0.2em 0; text-align: center; }
.display, .table { overflow: auto hidden; }
table { margin: 0.8em auto; border-collapse: collapse; }
.array, tr, section.short { break-inside: avoid; }
caption { padding-bottom: 0.3em; }
th, td { padding: 0.3em 0.8em; font-weight: normal; text-align: left; }
.array th, .array td { text-align: center; }
thead tr { border-bottom: 1px solid; }
.array tr > :first-child { border-right: 1px solid; }
@media print { body { max-width: none; margin: 0; } .display, .table { overflow: visible; } }
"""
_SHORT_SECTION = 4  # blocks; so few are worth keeping on one printed page


def html_document(document: Document) -> str:
    title = _words(document.title)
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>",
            f"<body>\n<main>\n<h1>{title}</h1>",
            *map(_section, document.sections),
            "</main>\n</body>\n</html>\n",
        ]
    )


def _section(section: Section) -> str:
    size = "short" if len(section.blocks) <= _SHORT_SECTION else "long"
    heading = [f"<h2>{_words(section.title)}</h2>"] if section.title else []
    return "\n".join(
        [f'<section class="{size}">', *heading, *map(_block, section.blocks), "</section>"]
    )


def _block(block: Printed | Answer) -> str:
    match block:
        case Answer(text):
            return f'<p class="answer">{_sentence(text)}</p>'
        case Paragraph(text, tone):
            label = f"<b>{TONE_LABELS[tone]}</b>" if TONE_LABELS[tone] else ""
            return f'<p class="{tone}">{label}{_sentence(text)}</p>'
        case Heading(text):
            return f"<h3>{_sentence(text)}</h3>"
        case Formula(math):
            return f'<div class="display">{to_mathml(math, display=True)}</div>'
        case Bullets(items, numbered):
            tag = "ol" if numbered else "ul"
            return f"<{tag}>{''.join(f'<li>{_sentence(item)}</li>' for item in items)}</{tag}>"
        case LoopDiagram():
            lines = "\n".join(map(escape, sketch(block)))
            return f"<pre>{lines}</pre><p>{_sentence(legend(block))}</p>"
        case Plot():
            return f"<p><b>Plot: {_words(block.title)}.</b> {_words(block.description)}</p>"
        case SignChart():
            return _table(sign_table(block))
        case Table():
            return _table(block)


def _table(table: Table) -> str:
    is_array = table.style == "array"
    header, *rows = ([_sentence(text, is_array) for text in row] for row in grid(table))
    heads = "".join(f'<th scope="col">{cell}</th>' if cell else "<td></td>" for cell in header)
    body = "\n".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    return (
        f'<div class="table"><table class="{table.style}">'
        f"<caption>{_sentence(table.caption)}</caption>\n"
        + (f"<thead><tr>{heads}</tr></thead>\n" if any(header) else "")
        + f"<tbody>\n{body}\n</tbody></table></div>"
    )


def _words(words: str) -> str:
    return escape(without_controls(words))


def _sentence(text: Text, display: bool = False) -> str:
    return "".join(
        to_mathml(span, display) if isinstance(span, Math) else _words(plain((span,)))
        for span in text
    )
