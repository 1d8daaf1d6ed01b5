"""Sentences and formulas as ASCII LaTeX in which words can only be words."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from polewise.export.characters import TEX_SYMBOLS, script_of, without_controls
from polewise.report.spans import Math, Text, plain

_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "`": r"\textasciigrave{}", '"': r"\textquotedbl{}", "*": "{*}", "–": "--", "—": "---",
    "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\ldots{}", "•": r"\textbullet{}",
    "°": r"\textdegree{}", "ß": r"\ss{}", "\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,",
}  # fmt: skip
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "="}
_ACCENTS |= {"\u0307": ".", "\u0308": '"', "\u030c": "v", "\u0327": "c", "\u030a": "r"}

_TOKEN = re.compile(r"\\(?:left|right)(?![a-zA-Z])\s*(?:\\[a-zA-Z]+|\\?.)|\\[a-zA-Z]+|\\.|.", re.S)
_BREAK_BEFORE = {"+", "-", "=", "<", ">", r"\le", r"\ge", r"\leq", r"\geq", r"\approx", r"\quad"}
# Characters. Under half a line, so keeping the formula whole leaves no large gap.
_SHORT_FORMULA = 30
# TeX cannot measure a box wider than 16383 pt, and long before that a shrunken one is a smudge.
_LONGEST_UNBROKEN = 500


def words(literal: str) -> str:
    r"""LaTeX that prints exactly these words.

    >>> print(words("50% of ζ²"))
    50\% of $\zeta$\textsuperscript{2}
    """
    pieces = []
    for script, run in groupby(_letters(without_controls(literal)), lambda c: script_of(c[0])):
        if script:
            command = "textsuperscript" if script == "^" else "textsubscript"
            pieces.append(rf"\{command}{{{words(unicodedata.normalize('NFKC', ''.join(run)))}}}")
        else:
            pieces += map(_letter, run)
    return "".join(pieces)


def sentence(text: Text) -> str:
    return "".join(inline(s) if isinstance(s, Math) else words(plain((s,))) for s in text)


def inline(math: Math, style: str = "") -> str:
    """A formula that breaks between its terms; a term too wide for the line shrinks."""
    if len(math.plain) <= _SHORT_FORMULA:
        return whole(math, style)
    terms = _terms(_in_ascii(math.latex))
    if any(printed_length(term) > _LONGEST_UNBROKEN for term in terms):
        runs = re.findall(r".{1,12}", math.plain, re.S)
        return "\\allowbreak%\n".join(f"{{{words(run)}}}" for run in runs)
    boxes = (rf"\fit{{${style}{'{}' if n else ''}{term}$}}" for n, term in enumerate(terms))
    return "\\allowbreak%\n".join(boxes)


def whole(math: Math, style: str = "") -> str:
    """A formula in one piece."""
    return f"${style}{_in_ascii(math.latex)}$" if math.latex.strip() else ""


def printed_length(latex: str) -> int:
    """About how many characters wide a formula is; a matrix is as wide as its longest row."""
    rows = re.sub(r"\\(left|right|frac|(begin|end)\{\w+\})|[{}^_ ]", "", latex).split(r"\\")
    return max(len(re.sub(r"\\[a-zA-Z]+", "x", row)) for row in rows)


def _terms(latex: str) -> list[str]:
    """The formula cut before each outermost sign or relation, and between bracketed factors."""
    terms, depth, previous = [""], 0, ""
    for token in _TOKEN.findall(latex):
        opens = token in ("{", r"\begin") or re.match(r"\\left(?![a-zA-Z])", token)
        closes = token in ("}", r"\end") or re.match(r"\\right(?![a-zA-Z])", token)
        after_operand = previous not in _BREAK_BEFORE | {"", "(", "[", "^", "_", ",", r"\not"}
        next_factor = token == r"\left(" and previous == r"\right)"
        if depth == 0 and previous != r"\end" and after_operand:
            terms += [""] if token in _BREAK_BEFORE or next_factor else []
        terms[-1] += token
        depth += bool(opens) - bool(closes)
        previous = token if token.strip() else previous
    return terms


def _in_ascii(latex: str) -> str:
    """A name may be in any alphabet, and pdfLaTeX reads none but the Latin one."""
    return re.sub(r"[^\x00-\x7f]+", lambda run: rf"\text{{{words(run[0])}}}", latex)


def _letters(literal: str) -> Iterator[str]:
    """Each character together with the accents that follow it."""
    letter = ""
    for character in literal:
        if letter and not unicodedata.combining(character):
            yield letter
            letter = ""
        letter += character
    if letter:
        yield letter


def _letter(letter: str) -> str:
    if letter in _ESCAPES or letter.isascii():
        return _ESCAPES.get(letter, letter)
    if letter in TEX_SYMBOLS:
        return f"${TEX_SYMBOLS[letter]}$"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not marks or not all(mark in _ACCENTS for mark in marks):
        simple = unicodedata.normalize("NFKC", letter)
        if simple != letter:
            return words(simple)
        return "".join(f"{{[}}U+{ord(character):04X}{{]}}" for character in letter)
    accented = _letter(base)
    if accented.startswith("$") and marks == ["\u0307"]:
        return rf"$\dot{{{accented.strip('$')}}}$"
    for mark in marks:
        accented = rf"\{_ACCENTS[mark]}{{{accented}}}"
    return accented
