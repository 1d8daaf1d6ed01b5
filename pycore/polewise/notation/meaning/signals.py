"""Definitions that go round in a circle, as e = r − y; y = G*e do, read as signal equations."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from sympy import Add, Expr, Symbol, expand

from polewise.errors import InputError
from polewise.models import Model, parameter
from polewise.notation.meaning import connections
from polewise.notation.meaning.as_typed import typed_signals
from polewise.notation.meaning.evaluator import Evaluator, located
from polewise.notation.meaning.linear import is_discrete, model_of_ratio, variable_of
from polewise.notation.meaning.matrices import is_matrix
from polewise.notation.meaning.ratios import Ratio, collected
from polewise.notation.meaning.state_space import accept_as_ratios
from polewise.notation.meaning.values import NotRational
from polewise.notation.source import refusal
from polewise.notation.syntax import tree
from polewise.notation.syntax.script import Line, Script

if TYPE_CHECKING:
    from polewise.notation.meaning.mason import Equation

_MOST_SIGNALS = 16  # Mason's rule lists every set of loops, and their number grows exponentially.
# In N = T*s + K; T = N/D, the first T is a parameter and the second a result.
_BLOCK_NAME = re.compile(r"[GHKLT]\w*|[CP]")
_USUAL_INPUT = re.compile(r"(?:[rdnwvu]|ref)(?:_?\d+|_\w+)?", re.IGNORECASE)


def signal_model(
    script: Script, values: Mapping[str, Expr], discrete: bool, close_loop: bool
) -> tuple[Model, Evaluator] | None:
    """From the first input to the output. None unless a circle of definitions is linear."""
    lines = _signal_lines(script)
    stated = [line for line in script.marked("") if not line.name]
    if not lines or not all(len(line.names) == 1 and line.names <= lines.keys() for line in stated):
        return None
    rest = tuple(line for line in script.lines if line not in (*lines.values(), *stated))
    # In E(s) = R(s) − Y(s), each name with the variable that is no block is a signal.
    nodes = (node for line in lines.values() for node in line.nodes)
    applied = {node.name for node in nodes if isinstance(node, tree.Name) and node.argument}
    applied -= {line.name for line in rest}
    bound = {name: parameter(name) for name in applied if not _BLOCK_NAME.fullmatch(name)}
    evaluator = Evaluator(replace(script, lines=rest), values, bound=bound)
    ratios = _linear_sides(lines, evaluator)
    if ratios is None:
        script.source.note(
            "The definitions form a circle that is not linear, so they are no signal equations. "
            "A name that is used before its own definition was read as a parameter."
        )
        return None
    if len(lines) > _MOST_SIGNALS:
        raise InputError(f"There are {len(lines)} signals. The limit is {_MOST_SIGNALS}.")
    inputs = _inputs(ratios, lines)
    equations = {name: _equation(ratio, [*lines, *inputs]) for name, ratio in ratios.items()}
    from polewise.notation.meaning.mason import Mason

    mason = Mason(equations, evaluator.arithmetic)
    if not mason.characteristic.above:
        raise InputError("These signal equations have no single solution, since Δ is zero.")
    output = _output(list(lines), stated)
    discrete = is_discrete(evaluator, discrete)
    if evaluator.arithmetic.converted:
        accept_as_ratios(evaluator.arithmetic.converted, script, discrete)
    ratio, message = mason.characteristic, "This was read as signal equations"
    if inputs:
        ratio = Ratio(mason.numerator(inputs[0], output).above, ratio.above, is_system=True)
        message += f", from {inputs[0]} to {output}"
    script.source.note(f"{message}.")
    model = model_of_ratio(ratio, evaluator, discrete, False, close_loop)
    variable = variable_of(evaluator, discrete)
    evaluator.signal_flow = mason.working(inputs, output, variable)
    if not close_loop:
        evaluator.typed = typed_signals(list(lines.values()), evaluator, variable)
    return model, evaluator


def _signal_lines(script: Script) -> dict[str, Line]:
    """The definitions that are on a circle, or that depend on one."""
    named = [line for line in script.marked("") if line.name]
    lines = {line.name: line for line in named}
    reach = {name: line.names & lines.keys() for name, line in lines.items()}
    for middle in lines:
        for own in reach.values():
            own |= reach[middle] if middle in own else set()
    circle = {name for name in lines if name in reach[name]}
    signals = {name: line for name, line in lines.items() if reach[name] & circle}
    is_plain = sum(line.name in signals for line in named) == len(signals) and all(
        len(line.sides) == 1 and set(line.arguments) <= script.vocabulary.spellings
        for line in signals.values()
    )
    is_taken = any(map(_BLOCK_NAME.fullmatch, circle)) or circle & script.vocabulary.declared
    return signals if is_plain and not is_taken else {}


def _linear_sides(lines: Mapping[str, Line], evaluator: Evaluator) -> dict[str, Ratio] | None:
    """With the signals as parameters in them. None unless each is linear in the signals."""
    signals, ratios = [parameter(name) for name in lines], {}
    for name, line in lines.items():
        try:
            value = evaluator.value(line.sides[0], line)
        except NotRational:
            return None
        if is_matrix(value):
            return None
        with located(line.span):
            ratio = ratios[name] = connections.ratio_of_block(value, evaluator.arithmetic)
        slopes = [c.diff(signal) for c in ratio.above.values() for signal in signals]
        delays = [delay for delay, _ in (*ratio.above, *ratio.below)]
        if any(part.has(*signals) for part in (*slopes, *delays, *ratio.below.values())):
            return None
    return ratios


def _inputs(ratios: Mapping[str, Ratio], lines: Mapping[str, Line]) -> list[str]:
    """Each term that holds no signal must hold one input. The reference r comes first."""
    signals = dict.fromkeys(map(parameter, lines), 0)
    factors: set[Symbol] = set()
    terms: list[tuple[Expr, Line]] = []
    for name, ratio in ratios.items():
        slopes = (c.diff(signal) for c in ratio.above.values() for signal in signals)
        delays = (delay for delay, _ in (*ratio.above, *ratio.below))
        factors.update(*(part.free_symbols for part in (*slopes, *delays, *ratio.below.values())))
        free = (expand(c.subs(signals)) for c in ratio.above.values())
        terms += [(term, lines[name]) for c in free for term in Add.make_args(c) if term != 0]
    found: set[Symbol] = set()
    for term, _ in terms:
        names = term.free_symbols - factors
        found |= names if len(names) == 1 else {s for s in names if _USUAL_INPUT.fullmatch(s.name)}
    for term, line in terms:
        own = term.free_symbols & found
        if len(own) != 1 or term.diff(*own).has(*own):
            message = "Each term of a signal equation needs one signal, or one input such as r."
            raise refusal(message, line.span)
    return sorted((s.name for s in found), key=lambda name: (name[0] not in "rR", name))


def _equation(ratio: Ratio, names: Sequence[str]) -> "Equation":
    above = {
        name: collected((key, c.diff(parameter(name))) for key, c in ratio.above.items())
        for name in names
    }
    from polewise.notation.meaning.mason import Equation

    return Equation(ratio.below, {name: terms for name, terms in above.items() if terms})


def _output(names: Sequence[str], stated: Sequence[Line]) -> str:
    """The signal that stands alone, or else y, or else the last."""
    for line in stated:
        if len(line.sides) > 1 or not isinstance(line.sides[0], tree.Name):
            raise refusal("Beside signal equations, name only the output, as in “y”.", line.span)
    usual = next((name for name in names if name in ("y", "Y")), names[-1])
    return min(stated[-1].names) if stated else usual
