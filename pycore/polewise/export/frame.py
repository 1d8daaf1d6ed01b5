"""Where the data of a plot falls on paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from polewise.report.plots import Axis, Plot

_WIDTH, _HEIGHT, _SHORT_HEIGHT = 11.0, 5.0, 2.5  # cm; a legend fits beside this on A4
_FARTHEST = 200.0  # cm; TeX's arithmetic ends at 575 cm
_MOST_TICKS = 8  # More numbers than these would touch one another along the width.


@dataclass(frozen=True)
class Scale:
    """``low`` to ``high`` over ``length`` cm. On a logarithmic scale they are powers of ten."""

    low: float
    high: float
    length: float
    log: bool

    def position(self, value: float) -> float:
        if self.log:
            value = math.log10(value) if value > 0 else -math.inf
        place = (value - self.low) / (self.high - self.low) * self.length
        return max(-_FARTHEST, min(_FARTHEST, place))

    def ticks(self) -> list[float]:
        """Round values: multiples of 1, 2 or 5 times a power of ten, or whole decades."""
        least = (self.high - self.low) / min(_MOST_TICKS, self.length + 1)
        decade = 10.0 ** math.floor(math.log10(least))
        step = next(m * decade for m in (1, 2, 5, 10, 20) if m * decade >= least)
        step = max(step, 1) if self.log else step
        steps = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [10.0 ** (n * step) if self.log else n * step for n in steps]

    def at_density(self, per_cm: float) -> "Scale":
        middle, half = (self.low + self.high) / 2, per_cm * self.length / 2
        return replace(self, low=middle - half, high=middle + half)


def scales(plot: Plot) -> tuple[Scale, Scale]:
    height = _SHORT_HEIGHT if plot.short else _HEIGHT
    width = 1.25 * height if plot.equal_axes and not plot.short else _WIDTH
    x = _scale(plot.x, (v for trace in plot.traces for v in trace.x), width, 0.0)
    y = _scale(plot.y, (v for trace in plot.traces for v in trace.y), height, 0.06)
    if plot.equal_axes:
        per_cm = max((scale.high - scale.low) / scale.length for scale in (x, y))
        return x.at_density(per_cm), y.at_density(per_cm)
    return x, y


def _scale(axis: Axis, data: Iterable[float | None], length: float, margin: float) -> Scale:
    values = [v for v in axis.span or data if v is not None and (v > 0 or not axis.log)]
    values = [math.log10(v) if axis.log else max(-1e300, min(1e300, v)) for v in values]
    low, high = min(values, default=0.0), max(values, default=1.0)
    pad = 0.0 if axis.span else margin * (high - low)
    if high - low <= 1e-12 * abs(high) or high - low < 1e-300:
        pad = abs(high) / 2 if abs(high) > 1e-290 else 1.0
    return Scale(low - pad, high + pad, length, axis.log)
