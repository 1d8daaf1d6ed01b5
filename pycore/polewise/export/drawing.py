"""Plots and sign charts as TikZ pictures, in centimetres so that no data can overflow TeX."""

import cmath
import math
from collections.abc import Iterator
from itertools import cycle, groupby, pairwise

from polewise.export.frame import Scale, scales
from polewise.export.latex_words import whole, words
from polewise.report.plots import Axis, Plot, SignChart, Trace

Point = tuple[float, float]

_LINES = {
    "curve": "accent,thick",
    "second": "orange!80!black,thick,dashed",
    "guide": "gray,densely dotted,semithick",
    "faint": "gray!55",
    "boundary": "black,semithick",
    "mirror": "accent,semithick,densely dashed",
    "detour": "orange!80!black,thin",
    "arrows": "accent,very thick,-stealth",
}
_SERIES = ("accent", "orange!80!black,dashed", "teal,dash dot", "violet,densely dotted")
_AREAS = {
    "region": "accent,opacity=0.12",
    "second-region": "orange,opacity=0.14",
    "both-regions": "teal,opacity=0.22",
    "bad-region": "bad,opacity=0.12",
    "band": "gray,opacity=0.18",
}
_CROSS = "+(-2.5pt,-2.5pt)--+(2.5pt,2.5pt) +(-2.5pt,2.5pt)--+(2.5pt,-2.5pt)"
_MARKS = {
    "samples": ("accent,fill", "circle(1.1pt)"),
    "pole": ("accent,thick", _CROSS),
    "bad-pole": ("bad,thick", f"{_CROSS} +(0,0) circle(4.5pt)"),
    "hidden-pole": ("gray,thick", f"{_CROSS} +(-4pt,-4pt) rectangle +(4pt,4pt)"),
    "zero": ("accent,thick", "circle(2.5pt)"),
    "point": ("black,fill", "circle(1.5pt)"),
    "stable-point": ("accent,fill", "circle(2.5pt)"),
    "unstable-point": ("bad,thick,fill=white", "circle(2.5pt)"),
    "neutral-point": ("black,fill=gray!50", "+(-2.3pt,-2.3pt) rectangle +(2.3pt,2.3pt)"),
    "open-pole": ("black,thick", _CROSS),
    "closed-pole": ("accent,fill", "+(-2pt,-2pt) rectangle +(2pt,2pt)"),
    "bad-closed-pole": ("bad,fill", "+(0,3pt)--+(2.8pt,-2pt)--+(-2.8pt,-2pt)--cycle"),
    "cloud": ("accent,line width=1.5pt,line cap=round", "--+(0,0)"),
    "critical-point": ("bad,very thick", "+(-3.5pt,0)--+(3.5pt,0) +(0,-3.5pt)--+(0,3.5pt)"),
}
_FINEST = 0.015  # cm; closer than this, the eye sees no difference
_LABEL_SIZE = (1.3, 0.35)  # cm; about that of "K = 1.85"
_TICK_GAP = 0.12  # cm; between the frame and its numbers, as TikZ leaves round a node
_ARROW_SHAFT = 0.1  # cm; long enough to keep its direction when its ends are rounded


def tikz_plot(plot: Plot) -> str:
    x, y = scales(plot)
    corner = _at((x.length, y.length))
    series, taken = cycle(_SERIES), list[Point]()
    drawn, legend, labels = list[str](), list[str](), list[str]()
    for trace in sorted(plot.traces, key=lambda trace: trace.role not in _AREAS):
        style = f"{next(series)},thick" if trace.role == "series" else _LINES.get(trace.role, "")
        pieces = [] if trace.role == "label" else list(_pieces(trace, x, y))
        if trace.role in {*_MARKS, *_AREAS, "arrows"}:
            drawn += [_path(trace.role, style, piece) for piece in pieces]
        elif runs := [run for piece in pieces for run in _runs_in_frame(piece, x, y)]:
            drawn.append("\n".join([rf"\draw[{style}]", *map(_route, runs)]) + ";")
        labels += _labels(trace, x, y, taken)
        if trace.name and pieces:
            legend += _legend_entry(trace, style, (x.length + 0.3, y.length - 0.225 * len(legend)))
    return "\n".join(
        [
            r"\begin{tikzpicture}[font=\footnotesize,line join=round]",
            *([] if plot.x.hidden else _axis(x, y, _label(plot.x), is_vertical=False)),
            *([] if plot.y.hidden else _axis(y, x, plot.y.label, is_vertical=True)),
            rf"\begin{{scope}}\clip (0,0) rectangle {corner};",
            *drawn,
            rf"\end{{scope}}\draw[gray] (0,0) rectangle {corner};",
            *labels,
            *legend,
            r"\end{tikzpicture}",
        ]
    )


def tikz_sign_chart(chart: SignChart) -> str:
    """A line for each entry, solid where it is positive and dashed where it is negative."""
    gap = max([1.8, *(0.17 * min(len(point.plain), 30) for point in chart.breaks)])
    bottom = -0.85 * (len(chart.lines) + 1)
    lines = [
        r"\begin{tikzpicture}[font=\small]",
        rf"\draw[->] (0,0) -- {_at((gap * len(chart.counts), 0))}"
        rf" node[right] {{{whole(chart.parameter)}}};",
    ]
    for n, point in enumerate(chart.breaks, 1):
        label = rf"node[above,black] {{{whole(point)}}}"
        lines.append(
            rf"\draw[gray] {_at((gap * n, bottom - 0.2))} -- {_at((gap * n, 0.1))} {label};"
        )
    for row, line in enumerate(chart.lines, 1):
        level = -0.85 * row
        lines.append(rf"\node[left] at {_at((-0.1, level))} {{{whole(line.entry)}}};")
        for n, sign in enumerate(line.signs):
            style = {1: "accent,very thick", -1: "bad,very thick,dashed", 0: "gray,dotted"}[sign]
            ends = f"{_at((gap * n, level))} -- {_at((gap * (n + 1), level))}"
            lines.append(rf"\draw[{style}] {ends};")
        for n, state in enumerate(line.at_breaks, 1):
            mark = {"zero": "circle(2.5pt)", "undefined": _CROSS}.get(state)
            lines += [rf"\draw[thick,fill=white] {_at((gap * n, level))} {mark};"] if mark else []
    lines.append(rf"\node[left] at {_at((-0.1, bottom))} {{{words(chart.count_label)}}};")
    for n, (count, good) in enumerate(zip(chart.counts, chart.good, strict=True)):
        tick = r" $\checkmark$" if good else ""
        lines.append(rf"\node at {_at((gap * (n + 0.5), bottom))} {{{count}{tick}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _at(point: Point) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"


def _pieces(trace: Trace, x: Scale, y: Scale) -> Iterator[list[Point]]:
    piece: list[Point] = []
    for u, v in zip((*trace.x, None), (*trace.y, None), strict=True):
        if u is not None and v is not None:
            piece.append((x.position(u), y.position(v)))
        elif piece:
            yield piece
            piece = []


def _runs_in_frame(points: list[Point], x: Scale, y: Scale) -> Iterator[list[Point]]:
    """The line without the segments that lie wholly beyond one edge, which TeX would only clip."""

    def is_beyond_an_edge(segment: tuple[Point, Point]) -> bool:
        return any(
            max(ends) < 0 or min(ends) > scale.length
            for ends, scale in zip(zip(*segment, strict=True), (x, y), strict=True)
        )

    for is_hidden, group in groupby(pairwise(points), is_beyond_an_edge):
        if not is_hidden:
            segments = list(group)
            yield [segments[0][0], *(end for _, end in segments)]


def _thinned(points: list[Point]) -> list[Point]:
    """The line without the points that lie on it anyway (Ramer, Douglas and Peucker)."""
    places = [complex(*point) for point in points]
    kept, stretches = {0, len(points) - 1}, [(0, len(points) - 1)]
    while stretches:
        first, last = stretches.pop()
        offsets = _distances(places[first + 1 : last], places[first], places[last])
        if (largest := max(offsets, default=0.0)) > _FINEST / 2:
            farthest = first + 1 + offsets.index(largest)
            kept.add(farthest)
            stretches += [(first, farthest), (farthest, last)]
    return [points[n] for n in sorted(kept)]


def _distances(points: list[complex], start: complex, end: complex) -> list[float]:
    """From each point to the segment."""
    length, angle = cmath.polar(end - start)
    turn = cmath.rect(1, -angle)
    turned = [(point - start) * turn for point in points]
    return [
        abs(z) if z.real < 0 else abs(z - length) if z.real > length else abs(z.imag)
        for z in turned
    ]


def _path(role: str, style: str, points: list[Point]) -> str:
    if role in _MARKS:
        style, shape = _MARKS[role]
        distinct = dict.fromkeys(map(_at, points))
        marks = "\n".join(f"{place} {shape}" for place in distinct)
        return rf"\draw[{style}] {marks};"
    if role == "arrows":
        tail, head = complex(*points[0]), complex(*points[-1])
        tail = head - cmath.rect(_ARROW_SHAFT, cmath.phase(head - tail))
        points = [(tail.real, tail.imag), points[-1]]
    if role in _AREAS:
        return rf"\fill[{_AREAS[role]}] {_route(points)}--cycle;"
    return rf"\draw[{style}] {_route(points)};"


def _route(points: list[Point]) -> str:
    places = [_at(point) for point in _thinned(points)]
    return "\n--".join("--".join(places[n : n + 6]) for n in range(0, len(places), 6))


def _labels(trace: Trace, x: Scale, y: Scale, taken: list[Point]) -> Iterator[str]:
    """Each goes to the first free corner of its point. ``taken`` gathers their middles."""
    for u, v, label in zip(trace.x, trace.y, trace.labels, strict=False):
        if label and u is not None and v is not None:
            left, up = x.position(u), y.position(v)
            if 0 <= left <= x.length and 0 <= up <= y.length:
                sides = ("left", "right") if left > 0.8 * x.length else ("right", "left")
                corners = [f"{level} {side}" for side in sides for level in ("above", "below")]
                middles = {corner: _middle((left, up), corner) for corner in corners}
                corner = min(corners, key=lambda own: _collisions(middles[own], taken))
                taken.append(middles[corner])
                yield rf"\node[{corner},inner sep=2pt] at {_at((left, up))} {{{words(label)}}};"


def _middle(point: Point, corner: str) -> Point:
    across, up = (1 if word in corner else -1 for word in ("right", "above"))
    return point[0] + across * _LABEL_SIZE[0] / 2, point[1] + up * _LABEL_SIZE[1] / 2


def _collisions(middle: Point, taken: list[Point]) -> int:
    width, height = (0.9 * size for size in _LABEL_SIZE)  # Labels may touch.
    return sum(abs(middle[0] - u) < width and abs(middle[1] - v) < height for u, v in taken)


def _legend_entry(trace: Trace, style: str, corner: Point) -> list[str]:
    left, level = corner[0], corner[1] - 0.2
    if trace.role in _MARKS:
        sample = [(left + 0.25, level)]
    elif trace.role in _AREAS:
        sample = [
            (left + u, level + v) for u, v in ((0, -0.12), (0.5, -0.12), (0.5, 0.12), (0, 0.12))
        ]
    else:
        sample = [(left, level), (left + 0.5, level)]
    name = rf"\node[right] at {_at((left + 0.5, level))} {{{words(trace.name)}}};"
    return [_path(trace.role, style, sample), name]


def _axis(scale: Scale, other: Scale, label: str, *, is_vertical: bool) -> Iterator[str]:
    def at(along: float, across: float) -> str:
        return _at((across, along) if is_vertical else (along, across))

    ticks = scale.ticks()
    names = [_tick_label(tick, scale.log) for tick in ticks]
    # TikZ is slow to read options and nodes, so the lines of one shade share a path, and the
    # numbers are plain text.
    lines: dict[str, list[str]] = {"gray!15": [], "gray!70": []}
    for tick, name in zip(ticks, names, strict=True):
        place = scale.position(tick)
        lines["gray!70" if tick == 0 else "gray!15"].append(
            f"{at(place, other.length)} -- {at(place, 0)}"
        )
        side, x, y = ("right", -_TICK_GAP, place) if is_vertical else ("top", place, -_TICK_GAP)
        yield rf"\pgftext[{side},x={x:.2f}cm,y={y:.2f}cm]{{\footnotesize${name}$}}"
    yield from ("\n".join([rf"\draw[{shade}]", *own]) + ";" for shade, own in lines.items() if own)
    offset = 0.45 + 0.14 * min(8, max(map(len, names), default=0)) if is_vertical else 0.75
    turn = "[rotate=90]" if is_vertical else ""
    yield rf"\node{turn} at {at(scale.length / 2, -offset)} {{{words(label)}}};"


def _tick_label(value: float, log: bool) -> str:
    if log:
        return f"10^{{{round(math.log10(value))}}}"
    digits, _, exponent = f"{value + 0.0:.6g}".partition("e")
    return rf"{digits}{{\cdot}}10^{{{int(exponent)}}}" if exponent else digits


def _label(axis: Axis) -> str:
    """On paper there is one row of ticks, so a second unit is given as a factor."""
    second = axis.second
    return f"{axis.label} (times {second.factor:.4g} for {second.label})" if second else axis.label
