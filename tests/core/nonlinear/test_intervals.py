"""Enclosures in floats, against exact values at the corners of boxes of every sign."""

import math
from fractions import Fraction
from itertools import combinations_with_replacement, product

import pytest
from sympy import Abs, symbols

from polewise.nonlinear.numerical.intervals import compile_bound

x, y = symbols("x y")
ENDS = (-1e200, -3.3, -0.1, -1e-200, 0.0, 1e-200, 0.7, 2.9, 1e200)
INTERVALS = list(combinations_with_replacement(ENDS, 2))


@pytest.mark.parametrize(
    ("expression", "exact"),
    [(x * y, lambda a, b: a * b), (Abs(x) * y, lambda a, b: abs(a) * b)],
    ids=["x y", "|x| y"],
)
def test_a_product_is_enclosed_tightly(expression, exact):
    bound = compile_bound(expression, [x, y])
    for box in product(INTERVALS, repeat=2):
        places = [[*side, *[0.0] * (side[0] < 0 < side[1])] for side in box]
        values = [exact(*map(Fraction, point)) for point in product(*places)]
        low, high = bound(box)
        assert low <= min(values) and max(values) <= high, box
        for end, extreme in ((low, min(values)), (high, max(values))):
            if extreme == 0 or 1e-280 < abs(extreme) < 1e280:
                assert end == pytest.approx(float(extreme), rel=1e-14, abs=0), box


def test_zero_times_an_unbounded_interval_is_zero():
    bound = compile_bound(x * y, [x, y])
    assert bound([(1.0, math.inf), (0.0, 0.0)]) == (0.0, 0.0)
    assert bound([(-math.inf, -1.0), (0.0, 2.0)]) == (-math.inf, 0.0)
