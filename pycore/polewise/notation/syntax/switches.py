"""The unit steps and unit impulses in an impulse response, such as u(t), u[3 − k] and δ[k − 1]."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sympy import Rational

from polewise.notation.source import Source, refusal
from polewise.notation.syntax.states import RATE
from polewise.notation.syntax.tokens import Token, Tokens, text_at

_STEPS = frozenset({"u", "heaviside", "Heaviside"})
_IMPULSES = frozenset({"delta", "δ", "dirac", "DiracDelta"})
# Books also write the step with these, which are as often the names of constants.
_DOUBTFUL_STEPS = frozenset({"1", "H", "U", "sigma", "σ", "theta", "θ", "epsilon", "ε"})
_NUMBER = r"\d{0,6}\.?\d{1,6}(?:/[1-9]\d{0,11})?"
_LONGEST_ARGUMENT = 8  # tokens
_FURTHEST_SAMPLE = 40  # The samples before the last switch are summed one by one.


class Switch(NamedTuple):
    """``kind`` is "u" or "δ". Its argument is t − ``time``, or ``time`` − t if it is reversed."""

    kind: str
    time: Rational
    is_reversed: bool

    @property
    def name(self) -> str:
        return RATE.join((self.kind, str(self.time), "reversed" * self.is_reversed))

    @classmethod
    def named(cls, name: str) -> "Switch":
        kind, time, direction = name.split(RATE)
        return cls(kind, Rational(time), bool(direction))


def with_switches_named(tokens: Tokens, time: str, source: Source) -> Iterator[Token]:
    """One name for each step or impulse, and two for the product in exp(−at)."""
    position = 0
    while position < len(tokens):
        token = tokens[position]
        position += 1
        if found := _switch_at(tokens, position - 1, time):
            switch, position = found
            span = token.span.to(tokens[position - 1].span)
            if time != "t" and not (switch.time.q == 1 and abs(switch.time) <= _FURTHEST_SAMPLE):
                limit = f"a whole number of samples, at most {_FURTHEST_SAMPLE}"
                raise refusal(f"A step or an impulse may be shifted by {limit}.", span)
            if token.text in _DOUBTFUL_STEPS - {"1"}:
                source.note(f"{source.quote(span)} was read as a unit step.")
            yield Token("name", switch.name, span, token.spaced)
        elif re.fullmatch(f"[A-Za-z]{time}", token.text) and token.text not in ("ln", "wn"):
            source.note(f"{token.text} was read as {token.text[0]}·{time}.")
            yield from (token.retyped("name", token.text[0]), Token("name", time, token.span))
        else:
            yield token


def _switch_at(tokens: Tokens, start: int, time: str) -> tuple[Switch, int] | None:
    """The switch whose name is at ``start``, and the place after its closing bracket."""
    name = tokens[start].text
    if name not in _STEPS | _IMPULSES | _DOUBTFUL_STEPS or text_at(tokens, start + 1) not in (
        "(",
        "[",
    ):
        return None
    after = [token.text for token in tokens[start + 2 : start + 2 + _LONGEST_ARGUMENT]]
    length = next((n for n, text in enumerate(after) if text in (")", "]")), 0)
    argument = "".join(after[:length])
    pattern = rf"(?:(?P<before>-?{_NUMBER})(?=[-+]))?(?P<sign>[-+]?){time}(?P<after>[-+]{_NUMBER})?"
    if match := re.fullmatch(pattern, argument):
        offset = sum(Rational(match[part] or 0) for part in ("before", "after"))
        kind, is_reversed = "δ" if name in _IMPULSES else "u", match["sign"] == "-"
        moment = offset if is_reversed else -offset
        return Switch(kind, moment, is_reversed and kind == "u"), start + length + 3
    if name in _DOUBTFUL_STEPS:
        return None
    examples = "u(t), u(t-2) or u(-t)" if time == "t" else f"u[{time}], u[{time}-2] or u[-{time}]"
    message = f"A step or an impulse takes the time and a number, as in {examples}."
    raise refusal(message, tokens[start].span)
