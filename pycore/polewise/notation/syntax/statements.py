"""Tokens sorted into statements, before any expression is parsed."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from polewise.limits import MAX_STATEMENTS
from polewise.notation.names import KEYWORDS, RESERVED, TRANSFER_LABEL
from polewise.notation.source import Source, Span, refusal
from polewise.notation.syntax.commas import is_between_digits
from polewise.notation.syntax.tokens import COMPARISONS, Token, Tokens, extent, outermost, text_at

# Books chain two or three, as in G(s) = Y(s)/U(s) = ….
_MOST_LABELS = 4
_UNFINISHED = ("+", "-", "*", "/", "^", "=")
# Statements as patterns over "n" for a name and the text of any other token.
_LABEL = re.compile(r"(?:n(?:\(n(?:,n)*\))?|n\(n\)/n\(n\)|\\frac\{n\(n\)\}\{n\(n\)\})=")
_LOOP_LABEL = re.compile(r"(1\+)?(?:n?\*?n\(n\)\*?)+=")
# y(k) = … with an earlier sample of y, or of an input, on the right.
_RECURSION = re.compile(r"(\w+)\(([kn])\)=.*(?:\1|[uxer])\(\2[-+]\d+\)")
_DETERMINANT = re.compile(r"(?:det\(|\|)(?:s|z|lambda)\*?I-A[)|]=")


@dataclass(frozen=True)
class SignalTerm:
    """coefficient × signal, differentiated or shifted ``order`` times, moved to the left side."""

    is_negative: bool
    coefficient: Tokens
    signal: str
    order: int
    time: str  # empty for a bare name
    delay: Tokens = ()  # the −τ of x(t − τ)
    place: int = 0  # among the terms as they were typed
    is_on_right: bool = False


@dataclass(frozen=True)
class Statement:
    """``keyword`` is empty for an expression, an equation, a definition or a row of numbers.

    A definition has a ``label``, which may have ``arguments``: G(s) = …. One that stands for a
    differential or difference equation has its ``signal_terms``, in the order of the new terms.
    """

    tokens: Tokens
    span: Span
    keyword: str = ""
    label: Token | None = None
    arguments: tuple[str, ...] = ()
    signal_terms: tuple[SignalTerm, ...] = ()

    @property
    def name(self) -> str:
        return self.label.text if self.label else ""

    def has(self, *signs: str) -> bool:
        return any(token.text in signs for _, token in outermost(self.tokens))


def split_statements(tokens: Tokens, source: Source) -> list[Statement]:
    statements: list[Statement] = []
    for line in _lines(tokens):
        for clause in _clauses(line):
            previous = statements[-1].keyword if statements and clause[0] is not line[0] else ""
            statements.append(_statement(clause, previous, statements))
            if len(statements) > MAX_STATEMENTS:
                message = f"There are too many lines or statements. The limit is {MAX_STATEMENTS}."
                raise refusal(message, statements[-1].span)
    return _with_lost_bar([s for s in statements if not _is_initial_state(s, source)], source)


def listed_inputs(statements: Sequence[Statement]) -> tuple[str, ...]:
    """The names in “inputs v, T”, in their order."""
    lists = (statement.tokens for statement in statements if statement.keyword == "inputs")
    return tuple(dict.fromkeys(token.text for tokens in lists for token in tokens))


def _lines(tokens: Tokens) -> Iterator[Tokens]:
    """Split at ; and line breaks, unless the formula plainly goes on."""
    line: list[Token] = []
    start = 0
    for index, token in [*outermost(tokens), (len(tokens), None)]:
        if token and token.text not in (";", "\n"):
            continue
        line += tokens[start:index]
        start = index + 1
        following = text_at(tokens, start)
        if token and token.text == "\n" and line and following and _goes_on(line, following):
            continue
        while line and line[-1].text == ",":
            line.pop()
        if line:
            yield line
        line = []


def _goes_on(line: Tokens, following: str) -> bool:
    if line[-1].text in _UNFINISHED or following in ("*", "/", "="):
        return True
    # After a constant's definition, or in a column of numbers, a sign starts something new.
    ending = line[2 if text_at(line, 1) == "=" else 0 :][-40:]
    is_formula = any(token.kind == "name" for token in ending)
    has_power = any(token.text == "^" for token in ending)
    return is_formula and (following == "+" or (following == "-" and has_power))


def _clauses(line: Tokens) -> Iterator[Tokens]:
    """Split before a keyword, and at a comma between two relations or definitions."""
    outer = list(outermost(line))
    relations = [index for index, token in outer if token.text in ("=", *COMPARISONS)]
    start, related, names_only = 0, False, True
    for index, token in outer:
        parts = token.text in (",", "and") and bool(relations) and start < index < relations[-1]
        if token.text in KEYWORDS and index > start:
            yield line[start : index - (line[index - 1].text == "," and index - 1 > start)]
            start, related, names_only = index, False, True
        elif parts and not names_only and line[start].text != "at":
            if not _is_decimal_comma(line, index, related, relations):
                yield line[start:index]
                start, related, names_only = index + 1, False, True
        else:
            related = related or token.text in ("=", *COMPARISONS)
            names_only = names_only and (token.kind == "name" or token.text == ",")
    if start < len(line):
        yield line[start:]


def _is_decimal_comma(line: Tokens, index: int, related: bool, relations: list[int]) -> bool:
    """In K>0,5 it is; in K>0,0<T it is not."""
    if not is_between_digits(line, index):
        return False
    upcoming = relations[bisect(relations, index)]
    is_last_comma = all(line[i].text != "," for i in range(index + 1, upcoming))
    return not (related and is_last_comma and line[upcoming].text in COMPARISONS)


def _statement(tokens: Tokens, previous_keyword: str, earlier: list[Statement]) -> Statement:
    span = extent(tokens)
    keyword = KEYWORDS.get(tokens[0].text, "")
    # Not a keyword elsewhere, since programs have variables and settings of this name.
    listed = [token for token in tokens[1:] if token.text not in (",", "and", ":")]
    if tokens[0].text in ("input", "inputs") and {token.kind for token in listed} == {"name"}:
        return Statement(listed, span, "inputs")
    if keyword and text_at(tokens, 1) == "=":
        raise refusal(f"“{tokens[0].text}” is a keyword, so it cannot be defined.", tokens[0].span)
    statement = Statement(tokens[1:] if keyword else tokens, span, keyword)
    if keyword not in ("", "assume", "set"):
        return statement
    if statement.has(*COMPARISONS):
        return replace(statement, keyword="assume")
    if keyword == "assume" and not statement.has("="):
        return statement
    statement = _labelled(replace(statement, keyword=""), earlier)
    return replace(statement, keyword="set") if "set" in (keyword, previous_keyword) else statement


def _labelled(statement: Statement, earlier: list[Statement]) -> Statement:
    """The statement with its labels taken off: G(s) = Y(s)/U(s) = …."""
    for _ in range(_MOST_LABELS):
        tokens = statement.tokens
        head = tokens[: next((i for i, t in enumerate(tokens[:40]) if t.text == "="), -1) + 1]
        rest = tokens[len(head) :]
        if _DETERMINANT.fullmatch("".join(token.text for token in head)):
            statement = replace(statement, tokens=rest)
            continue
        shape = "".join("n" if token.kind == "name" else token.text for token in head)
        names = [token for token in head if token.kind == "name"]
        if _LABEL.fullmatch(shape) or _is_output(head, earlier):
            label, *arguments = names
            if "/" in shape or "frac" in shape:
                label, arguments = label.retyped("name", "G"), arguments[:1]
            elif _is_equation(label.text, bool(arguments), rest, earlier) or _is_recursion(tokens):
                return statement
        elif _LOOP_LABEL.fullmatch(shape) and not earlier and any(t.kind == "name" for t in rest):
            label, arguments = names[0].retyped("name", "F" if "+" in shape else "L"), names[-1:]
        else:
            return statement
        if not statement.label:
            statement = replace(statement, label=label, arguments=tuple(a.text for a in arguments))
        statement = replace(statement, tokens=rest)
    return statement


def _is_equation(name: str, is_applied: bool, rest: Tokens, earlier: list[Statement]) -> bool:
    """Whether this only looks like a definition: s = −s², or L(s) = −1 once L is known."""
    if name in RESERVED or name == "s":
        return True
    known = any(statement.name == name for statement in earlier)
    if is_applied:
        return known and all(token.kind != "name" for token in rest)
    return not known and name in ("z", "lambda", "x", "p") and any(t.text == name for t in rest)


def _is_output(head: Tokens, earlier: list[Statement]) -> bool:
    """y[k] = … after an equation for x[k+1]."""
    starts = ("".join(token.text for token in statement.tokens[:7]) for statement in earlier)
    is_sample = "".join(token.text for token in head) in ("y[k]=", "y[n]=")
    return is_sample and any(re.match(r"x\w*\[[kn]\+1\]=", start) for start in starts)


def _is_recursion(tokens: Tokens) -> bool:
    return bool(_RECURSION.match("".join(token.text for token in tokens)))


def _is_initial_state(statement: Statement, source: Source) -> bool:
    shape = "".join("n" if token.kind == "name" else token.text for token in statement.tokens[:6])
    if found := bool(re.match(r"n'?[(\[]0[)\]]=", shape)):
        source.note(f"{source.quote(statement.span)} was left out: initial states are set by x0.")
    return found


def _with_lost_bar(statements: list[Statement], source: Source) -> list[Statement]:
    """A fraction copied from a PDF: G(s) = numerator, and the denominator on the next line."""
    if len(statements) != 2:
        return statements
    above, below = statements
    names = {token.text for token in below.tokens}
    is_stacked = "\n" in source.text[above.span.end : below.span.start]
    is_bare = not (below.label or below.keyword or below.has("=") or above.has("=", "/"))
    if not (is_stacked and is_bare and above.arguments and TRANSFER_LABEL.fullmatch(above.name)):
        return statements
    if above.name in names or above.arguments[0] not in names or not above.tokens:
        return statements
    source.note("The two lines were read as a numerator and its denominator.")
    opening, bar, closing = (Token("sign", sign, below.span) for sign in "(/)")
    tokens = [
        replace(opening, span=above.span),
        *above.tokens,
        closing,
        bar,
        opening,
        *below.tokens,
        closing,
    ]
    return [replace(above, tokens=tokens, span=above.span.to(below.span))]
