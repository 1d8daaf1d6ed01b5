"""A Routh table's first column by interval arithmetic.

Exact entries can run to tens of thousands of digits at high degree. Intervals of fixed length are
far cheaper, and a sign read from one that excludes zero is just as certain.
"""

from functools import lru_cache
from typing import Any

from polewise.algebra.enclosure import certain_sign, enclose, intervals, midpoint
from polewise.models import Polynomial

# Bits. Each row loses some, so a long table may need the second try.
_PRECISIONS = (384, 3072)
_SHARPNESS = 10**8  # so that the digits that are shown are right


@lru_cache(maxsize=8)
def first_column(polynomial: Polynomial) -> list[Any] | None:
    """Rounded, with the right signs, for real constant coefficients. None unless it is regular.

    >>> [float(entry) for entry in first_column(Polynomial.of([1, 2, 3, 4, 5]))]
    [1.0, 2.0, 1.0, -6.0, 5.0]
    """
    for bits in _PRECISIONS:
        values = [enclose(coefficient, bits) for coefficient in polynomial.coefficients]
        upper, lower, column = values[::2], values[1::2], []
        while certain_sign(upper[0]) and upper[0].delta * _SHARPNESS < abs(upper[0]).a:
            column.append(midpoint(upper[0]))
            if not lower:
                return column
            if not certain_sign(lower[0]):
                break
            ratio, padded = upper[0] / lower[0], [*lower[1:], intervals(bits).mpf(0)]
            upper, lower = lower, [a - ratio * b for a, b in zip(upper[1:], padded, strict=False)]
    return None
