"""Names that are several things run together: 4KS, 2s3, kx1, sinx."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from polewise.notation.names import (
    CALLS,
    FUNCTIONS,
    GREEK_NAMES,
    PROSE,
    RESERVED,
    WHOLE_WORDS,
    loosely,
)
from polewise.notation.signatures import PERIODS, SIGNATURES, SYNONYMS
from polewise.notation.source import Source, Span
from polewise.notation.syntax.exponents import with_exponents_raised
from polewise.notation.syntax.statements import Statement
from polewise.notation.syntax.tokens import Token, Tokens, outermost, partner, text_at
from polewise.notation.syntax.vocabulary import Vocabulary
from polewise.notation.syntax.words import is_prose

# Characters. A longer name is a word, and has too many ways to be split.
_LONGEST_GLUED = 16
_SHORT = re.compile(
    r"(?:[A-Z][a-z]?\d*)+|[a-z]{1,2}\d*|[a-z][A-Z]\d*|[A-Za-z]+_(?:[A-Z]+|[a-z]|\d+)"
)
_NUMBERED = r"[A-Za-z]_?\d+"
_WORDS = WHOLE_WORDS | PROSE | CALLS


class Speller:
    """Splits names, given the other names of the same text."""

    def __init__(self, vocabulary: Vocabulary, names: Collection[str]) -> None:
        self._unknowns = sorted(vocabulary.unknowns, key=lambda name: (-len(name), name))
        dynamics = vocabulary.dynamics
        self._has_matrices = dynamics.has_matrices or bool(vocabulary.coordinates)
        self._time = dynamics.time if dynamics.states or self._has_matrices else None
        self._whole = vocabulary.whole | vocabulary.unknowns | RESERVED | GREEK_NAMES
        self._names = (frozenset(names) | vocabulary.defined) - RESERVED
        self._has_unit = bool(vocabulary.spellings) and "j" not in vocabulary.whole
        self._blocks = sorted(
            name for name in vocabulary.defined if re.fullmatch(r"[GHPC]\w?", name)
        )
        # Beside s itself, s1 shows that s2 is a name too: (s − s1)(s − s2).
        self._bases = [
            name
            for name in self._unknowns
            if not name[-1].isdigit()
            and not (name in names and {f"{name}0", f"{name}1"} & self._names)
        ]

    def split(self, name: str, following: str = "") -> list[str]:
        """The name's factors. A lost caret comes back as the parts "^" and the exponent."""
        if name in self._whole or name in _WORDS or len(name) > _LONGEST_GLUED:
            return [name]
        return (
            self._power(name, following)
            or self._function(name, following)
            or self._product(name)
            or [name]
        )

    def is_plain(self, name: str) -> bool:
        """Whether the name is read as one parameter wherever it stands."""
        if self._has_matrices and name == self._time:
            return False
        return not is_prose(name) and all(self.split(name, sign) == [name] for sign in ("", "^"))

    def _factor(self, name: str) -> list[str]:
        """The split of a part of a name, or nothing if it is not fit to stand alone."""
        parts = self.split(name) if name else []
        stem = name.rstrip("0123456789")
        is_fit = (
            len(parts) > 1 or _SHORT.fullmatch(name) or stem in GREEK_NAMES or name in self._whole
        )
        return parts if is_fit and (name == "pi" or name not in RESERVED) else []

    def _power(self, name: str, following: str) -> list[str]:
        stem = name.rstrip("0123456789")
        base = next((base for base in self._bases if stem.endswith(base)), None)
        if stem == name or base is None or following == "^" or name.endswith(tuple(self._unknowns)):
            return []
        front = self._factor(stem.removesuffix(base))
        return [*front, base, "^", name[len(stem) :]] if front or stem == base else []

    def _function(self, name: str, following: str) -> list[str]:
        if following == "^" and name.endswith("e") and re.fullmatch(r"[KAkszx]\d?e", name):
            return [*self.split(name[:-1]), "e"]
        for function in sorted(FUNCTIONS, key=len, reverse=True):
            before, found, after = name.partition(function)
            front = self._factor(before) if found else []
            if not found or (before and not front):
                continue
            if (
                after in (*self._unknowns, self._time)
                or after.isdigit()
                or (not after and following == "(")
            ):
                return [*front, function, after] if after else [*front, function]
        return []

    def _product(self, name: str) -> list[str]:
        for unknown in self._unknowns:
            if name.endswith(unknown) and (front := self._factor(name.removesuffix(unknown))):
                return [*front, unknown]
        if self._has_unit and re.fullmatch(r"j[A-Za-z]\d*|[A-Za-z]j", name):
            return [name[0], name[1:]]
        if self._time and name in (f"w{self._time}", f"omega{self._time}"):
            return [name[:-1], self._time]
        for unknown in self._unknowns:
            rest = name.removeprefix(unknown)
            is_apart = rest[:1].isupper() or rest in GREEK_NAMES or rest in self._names
            if rest != name and is_apart and (back := self._factor(rest)):
                return [unknown, *back]
        for letter in sorted(GREEK_NAMES):
            rest = name.removeprefix(letter)
            if (
                rest != name
                and rest[:1].isalpha()
                and (rest in self._names or rest in ("wn", "w0"))
            ):
                return [letter, rest]
        for block in self._blocks:
            if (
                name.endswith(block)
                and name.isalnum()
                and (front := self._factor(name.removesuffix(block)))
            ):
                return [*front, block]
        for cut in range(1, len(name)):
            if name[:cut] in self._names and name[cut:] in self._names:
                return [*self.split(name[:cut]), *self.split(name[cut:])]
        return self._letters(name)

    def _letters(self, name: str) -> list[str]:
        """K_1K_2, and KKh or zw where K or w also stands alone."""
        if re.fullmatch(rf"(?:{_NUMBERED}){{2,}}", name):
            return re.findall(_NUMBERED, name)
        is_led = name[0] in self._names and re.fullmatch(r"[A-Z]{2}_?[a-z\d]", name)
        is_ended = name[-1] in self._names and re.fullmatch(r"[a-z]{2}", name)
        return [name[0], name[1:]] if is_led or is_ended else []


def with_one_spelling(statements: Sequence[Statement]) -> list[Statement]:
    """K_p and Kp are one name, spelled as it first appears."""
    first: dict[str, str] = {}

    def respelled(token: Token) -> Token:
        if token.kind != "name" or not re.fullmatch(
            r"[A-Za-z]+_?\d+|[A-Z]_?[A-Za-rt-y]", token.text
        ):
            return token
        return token.retyped("name", first.setdefault(loosely(token.text), token.text))

    return [
        replace(s, label=s.label and respelled(s.label), tokens=[respelled(t) for t in s.tokens])
        for s in statements
    ]


def with_names_split(
    statements: Sequence[Statement], vocabulary: Vocabulary, source: Source
) -> list[Statement]:
    names = {token.text for s in statements for token in s.tokens if token.kind == "name"}
    periods = {name for statement in statements for name in _period_names(statement.tokens)}
    speller = Speller(replace(vocabulary, whole=vocabulary.whole | periods), names)
    readings: dict[str, list[str]] = {}

    def split(tokens: Tokens) -> Iterator[Token]:
        for position, token in enumerate(tokens):
            following = text_at(tokens, position + 1)
            parts = speller.split(token.text, following) if token.kind == "name" else []
            if not all(part in vocabulary.dynamics.states or part in FUNCTIONS for part in parts):
                readings.update({token.text: parts} if len(parts) > 1 else {})
            yield from _as_tokens(token, parts) if len(parts) > 1 else [token]

    result = [
        s
        if s.keyword in ("parameters", "syms", "inputs")
        else replace(s, tokens=list(split(s.tokens)))
        for s in statements
    ]
    _note_readings(readings, source)
    return [replace(s, tokens=with_exponents_raised(s.tokens, vocabulary, source)) for s in result]


def _period_names(tokens: Tokens) -> Iterator[str]:
    """Those given as a sampling period: in tf(num, den, Ts), Ts is one name and not T·s."""
    for position, token in enumerate(tokens):
        signature = SIGNATURES.get(SYNONYMS.get(token.text, token.text))
        if not signature or text_at(tokens, position + 1) != "(":
            continue
        inside = tokens[position + 2 : partner(tokens, position + 1)]
        cuts = [-1, *(i for i, own in outermost(inside) if own.text == ","), len(inside)]
        arguments = [[own.text for own in inside[a + 1 : b]] for a, b in pairwise(cuts)]
        is_named = ["=" in own or "".join(own).startswith(("'", '"')) for own in arguments]
        count = [*is_named, True].index(True)
        roles = signature.names_for(count) or []
        pairs = [*zip(roles, arguments, strict=False)]
        pairs += [(own[0], own[2:]) for own in arguments[count:] if own]
        pairs += [(own[0], value) for own, value in pairwise(arguments[count:]) if len(own) == 1]
        for role, value in pairs:
            if role.strip("'\"").lower() in PERIODS and len(value) == 1:
                yield value[0]


def _note_readings(readings: dict[str, list[str]], source: Source) -> None:
    names = list(readings)[:4]
    meanings = ["·".join(readings[name]).replace("·^·", "^") for name in names]
    fixes = [source.extended(f"Keep {name} as one name", f"parameter {name}") for name in names]
    if names:
        more = ", and so on" * (len(readings) > len(names))
        rest = "".join(f", {n} as {m}" for n, m in zip(names[1:], meanings[1:], strict=True))
        source.note(f"{names[0]} was read as {meanings[0]}{rest}{more}.", *fixes)


def _as_tokens(token: Token, parts: Sequence[str]) -> list[Token]:
    tokens: list[Token] = []
    start = token.span.start
    is_verbatim = token.span.end - start == len(token.text)
    for part in parts:
        end = start + (0 if part == "^" else len(part))
        span = Span(start, end) if is_verbatim else token.span
        name = Token("name", part, span, token.spaced and not tokens)
        tokens.append(
            name if part[0].isalpha() else name.retyped("sign" if part == "^" else "number", part)
        )
        start = end
    return tokens
