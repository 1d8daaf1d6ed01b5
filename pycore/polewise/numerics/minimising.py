"""A minimum between two points, in floating point."""

from collections.abc import Callable

_GOLDEN = (5**0.5 - 1) / 2  # With this share, one inner point of a bracket serves the next too.
_NARROWINGS = 32  # They shrink a bracket to 2e-7 of its width, and seven digits are shown.


def minimise_bracketed(
    function: Callable[[float], float], low: float, high: float
) -> tuple[float, float]:
    """The least value of a function with one dip between ``low`` and ``high``, and its place.

    This is golden-section search, which needs no slope, so the dip may be a corner.

    >>> [round(x, 5) for x in minimise_bracketed(lambda x: abs(x - 1) + 2, 0, 3)]
    [2.0, 1.0]
    """
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = function(left), function(right)
    for _ in range(_NARROWINGS):
        is_level = abs(at_left - at_right) < 1e-13 * abs(at_left)
        # On a plateau, head for the end that is nearer zero.
        goes_left = abs(left) < abs(right) if is_level else at_left < at_right
        if goes_left:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = function(right)
    return min((at_left, left), (at_right, right))
