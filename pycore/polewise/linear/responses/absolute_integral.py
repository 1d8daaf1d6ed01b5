"""∫|g| or Σ|h| of a stable channel: the largest output that an input of size 1 can give."""

from itertools import pairwise
from math import exp, log

from polewise.criteria.working import Working
from polewise.linear.responses.reduction import lowest_terms
from polewise.linear.responses.sampling import inverse_samples, step_samples
from polewise.models import TransferFunction

# Time constants after which a mode is below a millionth, and more for each repeat of its pole.
_LIFE, _LIFE_OF_A_REPEAT = 14, 4
# About 25 points a cycle, to bracket each change of sign. A longer grid is not attempted.
_STEPS_PER_RADIAN = 4
_MOST_POINTS = 4000


def absolute_integral(system: TransferFunction, discrete: bool) -> float | None:
    """To about four digits. None if the response rings for too long to follow.

    Between two zeros of g its integral is a difference of the step response.

    >>> from polewise.models import Polynomial
    >>> lag = TransferFunction(Polynomial.of([3]), Polynomial.of([1, 2]))
    >>> round(absolute_integral(lag, False), 4)
    1.5
    """
    poles = lowest_terms(system).denominator
    modes = [
        (complex(root.value), _LIFE + _LIFE_OF_A_REPEAT * root.multiplicity)
        for root in Working(poles, discrete).roots
    ]
    if discrete:
        slowest = [life / -log(abs(z)) if abs(z) < exp(-1e-9) else 1e9 for z, life in modes if z]
        count = poles.degree + 1 + int(max(slowest, default=0))
        if count > _MOST_POINTS:
            return None
        return sum(map(abs, inverse_samples([system], True, list(map(float, range(count))))[0].y))
    if any(life * abs(p) * _STEPS_PER_RADIAN > -p.real * _MOST_POINTS for p, life in modes):
        return None
    grid = {0.0}
    for pole, life in modes:
        step = 1 / (_STEPS_PER_RADIAN * abs(pole))
        grid |= (
            {n * step for n in range(int(life / -pole.real / step) + 1)}
            if pole.imag >= 0
            else set()
        )
    if len(grid) > _MOST_POINTS:
        return None
    response = inverse_samples([system], False, sorted(grid))[0]
    points = pairwise(zip(response.t, response.y, strict=True))
    zeros = [a + (b - a) * g / (g - h) for (a, g), (b, h) in points if g * h < 0 or (g and not h)]
    levels = step_samples(system, False, [0.0, *zeros, max(grid)]).y
    return sum(abs(b - a) for a, b in pairwise((0.0, *levels)))
