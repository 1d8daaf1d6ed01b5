"""The pole map, with zeros, hidden modes and the root locus."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from polewise.errors import Undecided
from polewise.linear.results import LocusStretch, Root, RootStudy
from polewise.models import Values
from polewise.report.channel.trial import is_closed_loop
from polewise.report.document import Blocks
from polewise.report.plots import Axis, MarkerRole, Plot, Sketch, Trace
from polewise.report.roots.map_shapes import region_traces, rounded_point, trace, window
from polewise.report.roots.phrases import assignments, at_value, census
from polewise.report.roots.pole_table import pole_table
from polewise.report.spans import plain
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.writing import complex_decimal, largest_float, paragraph, typeset, written

_TITLE = "Pole map"
# The square of a larger coordinate would come near to overflowing a float.
_LARGEST_DRAWN = 1e150
# A screen reader speaks the description, so a longer list is left out.
_MOST_ROOTS_DESCRIBED = 8
_SAME_POINT = 1e-7  # Relative. Far below a pixel, and far above the error of a located root.


@dataclass(frozen=True)
class _Overlay:
    """What a system adds to its polynomial's map, each listed as often as it occurs."""

    zeros: tuple[complex, ...] = ()
    hidden: tuple[complex, ...] = ()


def _blocks(study: RootStudy) -> Blocks:
    extra = _Overlay()
    with suppress(Undecided):
        extra = _Overlay(study.study.zeros, study.study.hidden_modes)
    points = [complex(root.value) for root in study.at_trial.roots]
    if not all(abs(z) < _LARGEST_DRAWN for z in (*points, *extra.zeros)):
        return (pole_table(study),)
    steady, locus = _landmarks(study), list[Trace]()
    with suppress(Undecided):
        if study.has_range:
            steady += study.at_home.points
            steady += [crossing.point for crossing in study.axis_crossings if crossing.ends_range]
            locus = _locus_traces(study, _size(steady))
    marks = list(_markers(study, extra))

    with suppress(Undecided):
        if locus and _shows_open_loop(study) and not extra.hidden:
            from polewise.report.roots.locus_plot import closed_loop_marks, open_loop_marks

            rules = study.locus_rules
            steady += [complex(root.value) for root in (*rules.poles, *rules.zeros)]
            marks = [*open_loop_marks(rules), *closed_loop_marks(study)]
    x, y = window([*steady, *points, *extra.zeros])
    reach = 20 * max(map(abs, (*x, *y)))
    traces = (*region_traces(study.region, reach), *locus, *marks)
    plot = Plot(
        "poles",
        _TITLE,
        _description(study, extra),
        Axis("Re", x),
        Axis("Im", y),
        traces,
        equal_axes=True,
    )
    remark = [paragraph("The root locus is traced in floating point.", tone="numerical")] * bool(
        locus
    )
    return (plot, pole_table(study), *remark) if points else (plot,)


def _landmarks(study: RootStudy) -> list[complex]:
    if study.discrete:
        return [-1 - 1j, 1 + 1j]
    alpha = study.region.alpha
    return [0j] if alpha is None else [0j, complex(-float(alpha))]


def _size(points: Sequence[complex]) -> float:
    return max(2 * abs(z) for z in points) or 2.0


def _locus_traces(study: RootStudy, size: float) -> list[Trace]:
    (symbol,), stretches = study.parameters, study.locus(float(f"{size:.1g}"))
    name = typeset(symbol).plain
    crossings = [(own.point, at_value(symbol, own.value).plain) for own in study.axis_crossings]
    traces = []
    if path := _locus_path(stretches, 1):
        traces.append(trace("faint", path, f"Locus, {name} ≥ 0"))
    if path := _locus_path(stretches, -1):
        traces.append(trace("guide", path, f"Locus, {name} < 0"))
    if crossings:
        marks = trace("point", (z for z, _ in crossings), "Crossing")
        labels = tuple(label if z.imag > 0 else "" for z, label in crossings)
        traces.append(replace(marks, labels=labels, notes=tuple(label for _, label in crossings)))
    return traces


@lru_cache(maxsize=8)
def _locus_path(stretches: tuple[LocusStretch, ...], sign: int) -> tuple[complex | None, ...]:
    """The branches for values of one sign."""
    parts = (
        [r for v, r in zip(s.values, s.roots, strict=True) if sign * v >= 0] for s in stretches
    )
    branches = (branch for part in parts if len(part) > 1 for branch in zip(*part, strict=True))
    return tuple(
        z and rounded_point(z)
        for branch in branches
        for z in (*branch, None)
        if z is None or abs(z) < _LARGEST_DRAWN
    )[:-1]


def _markers(study: RootStudy, extra: _Overlay) -> Iterator[Trace]:
    groups: dict[MarkerRole, list[tuple[complex, int]]] = {"pole": [], "bad-pole": []}
    for root in study.at_trial.roots:
        if shown := root.multiplicity - _times_hidden(root, extra):
            groups["pole" if study.is_in_region(root) else "bad-pole"].append(
                (complex(root.value), shown)
            )
    groups["hidden-pole"] = list(Counter(extra.hidden).items())
    groups["zero"] = list(Counter(extra.zeros).items())
    bad = _bad_pole(study)
    names = {"pole": "Pole", "bad-pole": bad, "hidden-pole": "Hidden mode", "zero": "Zero"}
    for role, members in groups.items():
        if members:
            yield replace(
                trace(role, (z for z, _ in members), names[role]),
                labels=tuple(f"×{count}" if count > 1 else "" for _, count in members),
                notes=tuple(complex_decimal(z).plain for z, _ in members),
            )


def _times_hidden(root: Root, extra: _Overlay) -> int:
    place = complex(root.value)
    matches = sum(abs(z - place) <= _SAME_POINT * abs(place) for z in extra.hidden)
    return min(matches, root.multiplicity)


def _description(study: RootStudy, extra: _Overlay) -> str:
    where = f"At {plain(assignments(study.trial))}: " if study.trial else ""
    counts = plain(census(study.at_trial.counts, study.discrete))
    sentences = [f"{where}{counts}."]
    poles = tuple(complex(root.value) for root in study.at_trial.roots)
    for title, points in (("Poles", poles), ("Zeros", extra.zeros), ("Hidden modes", extra.hidden)):
        if 0 < len(points) <= _MOST_ROOTS_DESCRIBED:
            sentences.append(f"{title}: {', '.join(complex_decimal(z).plain for z in points)}.")
    return " ".join(sentences)


def _coefficient_fields(study: RootStudy) -> Fields:
    return {"coefficients": written(study.polynomial.coefficients)}


def _count_fields(study: RootStudy) -> Fields:
    if (counts := study.counts) is None:
        return {}
    return {
        "roots": {"inside": counts.inside, "boundary": counts.boundary, "outside": counts.outside}
    }


def _pole_fields(study: RootStudy) -> Fields:
    if study.parameters:
        return {}
    poles = [
        {
            "real": largest_float(root.value.real),
            "imaginary": largest_float(root.value.imag),
            "multiplicity": root.multiplicity,
            "side": root.side,
        }
        for root in study.working.roots
    ]
    return {"poles": poles}


def _sketch(study: RootStudy, values: Values, _: float) -> Sketch | None:
    with suppress(Undecided):
        if found := study.sketch(values):
            roles: tuple[MarkerRole, ...] = ("pole", "bad-pole", "zero")
            names: tuple[str, ...] = ("Pole", _bad_pole(study), "Zero")
            if _shows_open_loop(study):
                roles = ("closed-pole", "bad-closed-pole")
                names = tuple(f"Closed-loop {name.lower()}" for name in names[:2])
            parts = zip(roles, found, names, strict=False)
            traces = (
                trace(role, map(rounded_point, own), name * bool(own)) for role, own, name in parts
            )
            return Sketch("poles", (*roles, "hidden-pole"), tuple(traces))
    return None


def _shows_open_loop(study: RootStudy) -> bool:
    """On the locus of a loop, × and ○ belong to the open loop."""
    return study.has_range and is_closed_loop(study) and study.has_locus_rules


def _bad_pole(study: RootStudy) -> str:
    return "Pole that does not decay" if study.region.is_stability else "Pole outside the region"


POLES = Topic(
    "poles",
    _TITLE,
    _blocks,
    [_coefficient_fields, _count_fields, _pole_fields],
    column="picture",
    sketch=_sketch,
    primary=True,
    follows_slider=has_sliders,
    options=["alpha", "theta", "zeta", "radius"],
)
