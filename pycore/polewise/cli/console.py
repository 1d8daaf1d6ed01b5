"""Writing to a terminal that may be narrow, or may have no Unicode."""

import codecs
import shutil
import sys

from polewise.export import FORMATS
from polewise.export.characters import in_ascii, without_controls
from polewise.export.solution import Document
from polewise.export.text import Terminal

_NARROWEST, _WIDEST = 40, 100  # columns; tables need the first, and longer lines read badly


def is_unicode() -> bool:
    return codecs.lookup(sys.stdout.encoding or "utf-8").name.startswith("utf")


def spelled(words: str) -> str:
    return words if is_unicode() else in_ascii(words)


def legible(line: str) -> str:
    """A line that may hold a user's text, with nothing in it that a terminal would obey."""
    return spelled(without_controls(line))


def write(content: str, format: str) -> None:
    """On a legacy console, Markdown and HTML keep every character, as entities."""
    if format in ("markdown", "html") and not is_unicode():
        content = content.encode("ascii", "xmlcharrefreplace").decode()
    sys.stdout.write(spelled(content))


def write_document(document: Document, format: str) -> None:
    columns = shutil.get_terminal_size((Terminal.width, 24)).columns
    terminal = Terminal(min(_WIDEST, max(_NARROWEST, columns)), ascii_only=not is_unicode())
    write(terminal.document(document) if format == "text" else FORMATS[format](document), format)


def remark(*lines: str) -> None:
    """Tell the user something that is no part of the output."""
    print("polewise: " + "\n".join(map(legible, lines)), file=sys.stderr)
