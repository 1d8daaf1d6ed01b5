"""The text as it was typed, and the errors, notes and rewritings that point into it."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from polewise.errors import InputError, Suggestion
from polewise.limits import MAX_CHARACTERS
from polewise.models import ReadingNote, Request

# Octave and plain problem text count as MATLAB.
Language = Literal["matlab", "python", "julia", "scilab"]

_MOST_NOTES = (
    12  # More would push the answer off the screen, so a last one says that there are more.
)
_MOST_KEPT = 100  # notes before merging; each may hold copies of the whole text
_QUOTATION = re.compile("“[^”]*”")
_MOST_QUOTATIONS = 3  # in one note, which then fills about two lines
# Characters: enough to find the place, with room left in the line for the message.
_LONGEST_QUOTATION = 48


@dataclass(frozen=True)
class Span:
    """A stretch of the text as it was typed."""

    start: int
    end: int

    def to(self, last: "Span") -> "Span":
        return Span(self.start, max(self.end, last.end))

    @property
    def before(self) -> "Span":
        return Span(self.start, self.start)

    @property
    def after(self) -> "Span":
        return Span(self.end, self.end)


Edit = tuple[Span, str]


def refusal(message: str, span: Span, *suggestions: Suggestion) -> InputError:
    return InputError(message, start=span.start, end=span.end, suggestions=suggestions)


def quoted(text: str) -> str:
    """A user's text for use in a sentence: on one line, short and printable."""
    line = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(text[:200].split()))
    return f"“{line if len(line) <= _LONGEST_QUOTATION else line[:_LONGEST_QUOTATION] + '…'}”"


def _listed(quotations: Iterable[str]) -> str:
    different = list(dict.fromkeys(quotations))
    rest = len(different) - _MOST_QUOTATIONS
    return ", ".join(different[:_MOST_QUOTATIONS]) + f" and {rest} more" * (rest > 0)


def _merged(notes: Sequence[ReadingNote]) -> ReadingNote:
    first, *others = notes
    if not others:
        return first
    places = _listed(_QUOTATION.findall(note.message)[0] for note in others)
    offers: dict[str, Suggestion] = {}
    for note in notes[: _MOST_QUOTATIONS + 1]:
        for offer in note.alternatives:
            offers.setdefault(offer.label, offer)
    return ReadingNote(f"{first.message} Likewise {places}.", tuple(offers.values()))


class Source:
    """One problem text, with what has been found out while reading it.

    ``reads_output`` says to read what a console printed instead of its commands, and
    ``feedback_sign`` that words ask for a loop around the system.
    """

    def __init__(self, text: str, reads_output: bool = False) -> None:
        if len(text) > MAX_CHARACTERS:
            raise InputError(
                f"The text is too long: {len(text):,} characters. The limit is {MAX_CHARACTERS:,}."
            )
        self.text = text
        self.reads_output = reads_output
        self.language: Language = "matlab"
        self.request = Request()
        self.feedback_sign = 0
        self.notes: list[ReadingNote] = []
        self._left_out: dict[str, list[Span]] = {}

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer(r"\r\n?|\n", self.text))]

    def line_number(self, position: int) -> int:
        return bisect(self._line_starts, position)

    def line_start(self, position: int) -> int:
        return self._line_starts[self.line_number(position) - 1]

    def typed(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def quote(self, span: Span) -> str:
        return quoted(self.typed(span))

    def note(self, message: str, *alternatives: Suggestion) -> None:
        if len(self.notes) < _MOST_KEPT and all(note.message != message for note in self.notes):
            self.notes.append(ReadingNote(message, alternatives))

    def leave_out(self, reason: str, spans: Sequence[Span]) -> None:
        """All that is left out is named in one note. ``reason`` is such as "as a title"."""
        if spans:
            self._left_out.setdefault(reason, []).extend(spans)

    def all_notes(self) -> tuple[ReadingNote, ...]:
        """Those that differ only in what they quote are merged."""
        kinds: dict[str, list[ReadingNote]] = {}
        for note in self.notes:
            kinds.setdefault(_QUOTATION.sub("“”", note.message), []).append(note)
        notes = [_merged(kind) for kind in kinds.values()][:_MOST_NOTES]
        if len(kinds) > _MOST_NOTES or len(self.notes) == _MOST_KEPT:
            notes.append(ReadingNote("More choices were made than fit here. Check the reading."))
        parts = []
        for reason, spans in self._left_out.items():
            parts.append(f"{reason}: {_listed(map(self.quote, spans))}")
        return (*notes, *[ReadingNote(f"Left out {'; '.join(parts)}.")] * bool(parts))

    def edited(self, label: str, edits: Iterable[Edit]) -> Suggestion:
        """The whole text with some stretches replaced."""
        parts, position = [], 0
        for span, replacement in sorted(edits, key=lambda edit: (edit[0].start, edit[0].end)):
            parts += [self.text[position : span.start], replacement]
            position = max(position, span.end)
        return Suggestion(label, "".join(parts) + self.text[position:])

    def replaced(self, span: Span, replacement: str, label: str | None = None) -> Suggestion:
        return self.edited(label or f"Use {quoted(replacement)}", [(span, replacement)])

    def extended(self, label: str, statement: str) -> Suggestion:
        """The whole text with one more statement, which no comment can swallow."""
        joint = "\n" if any(mark in self.text for mark in "\n%#?") else "; "
        return Suggestion(label, self.text.rstrip().rstrip(";") + joint + statement)

    def as_parameter(self, name: str) -> Suggestion:
        return self.extended(f"Read {name} as a parameter", f"parameter {name}")
