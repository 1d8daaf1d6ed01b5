"""Plots as TikZ pictures. The frame is 11 cm by 5 cm, so these spans make data and cm the same."""

import re
from typing import get_args

import pytest

from polewise.export.drawing import tikz_plot
from polewise.report.plots import AreaRole, Axis, LineRole, MarkerRole, Plot, Trace


def drawn(role, *points):
    trace = Trace(role, *zip(*points, strict=True))
    picture = tikz_plot(Plot("id", "", "", Axis("x", (0, 11)), Axis("y", (0, 5)), (trace,)))
    return re.search(r"\\clip.*?;(.*)\\end\{scope\}", picture, re.DOTALL)[1].strip()


@pytest.mark.parametrize("role", sorted({*get_args(MarkerRole), "samples"} - {"label"}))
def test_markers_are_not_joined(role):
    path = drawn(role, (1, 1), (2, 3))
    assert "(1.00,1.00)" in path and "(2.00,3.00)" in path
    assert "--(2.00,3.00)" not in path


@pytest.mark.parametrize("role", [*get_args(LineRole), *get_args(AreaRole)])
def test_every_line_and_area_has_a_style(role):
    assert re.match(r"\\(draw|fill)\[[a-z]", drawn(role, (1, 1), (2, 3)))


def test_a_line_keeps_what_crosses_the_frame_and_nothing_else():
    path = drawn("curve", (-3, 9), (-1, 1), (12, 2), (14, 7), (13, 3), (5, 4))
    assert path.splitlines()[1:] == ["(-1.00,1.00)--(12.00,2.00)", "(13.00,3.00)--(5.00,4.00);"]
    assert drawn("curve", (1, 6), (9, 8)) == ""
