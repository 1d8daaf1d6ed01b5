"""A slider for each parameter, with the values that work marked on its track."""

from bisect import bisect_left
from decimal import Context, Inexact
from fractions import Fraction
from functools import lru_cache

from polewise.linear.results import Position, SliderState
from polewise.models import Values
from polewise.notation import write_expression
from polewise.report.controls import Action, Slider, Stop
from polewise.report.writing import typeset

# Labels stand close together on a track, so only a decimal that is exact may be longer.
_LABEL_DIGITS = 4
_MOST_LABEL_DIGITS = 9


def slider(state: SliderState) -> Slider:
    positions, number = state.positions, state.present
    after = bisect_left(positions, number, key=lambda position: position.number)
    near = range(max(after - 1, 0), min(after + 1, len(positions)))
    nearest = min(near, key=lambda index: abs(positions[index].number - number))
    label = _label(number)[0].replace("-", "−")
    return Slider(state.symbol.name, typeset(state.symbol), _stops(positions), nearest, label)


def _label(number: Fraction) -> tuple[str, bool]:
    """Text that can be typed back in, and whether it is the number exactly."""
    exact = Context(prec=_MOST_LABEL_DIGITS)
    value = exact.divide(number.numerator, number.denominator)
    if rounded := exact.flags[Inexact]:
        value = Context(prec=_LABEL_DIGITS).plus(value)
    style = "f" if -7 < value.adjusted() < 10 else "e"
    return format(value.normalize(), style).replace("e+", "e"), not rounded


@lru_cache(maxsize=16)
def _stops(positions: tuple[Position, ...]) -> tuple[Stop, ...]:
    return tuple(map(_stop, positions))


def _stop(position: Position) -> Stop:
    label, is_exact = _label(position.number)
    value = label if is_exact and position.value.is_Rational else write_expression(position.value)
    return Stop(value, label.replace("-", "−"), position.good, position.critical)


def move_to(label: str, values: Values) -> Action:
    """A button that puts the sliders at these values."""
    places = ", ".join(
        f"{symbol.name}={write_expression(value)}" for symbol, value in values.items()
    )
    return Action(label, (("trial", places),))
