"""The rightmost roots of a loop with a delay, which are numerical."""

from dataclasses import replace

from polewise.linear.delay.results import DelayStudy
from polewise.report.controls import Controls, Field
from polewise.report.document import Blocks
from polewise.report.plots import Axis, MarkerRole, Plot, Trace
from polewise.report.roots.map_shapes import region_traces, trace
from polewise.report.roots.phrases import where_sliders_stand
from polewise.report.topics import Fields, Topic, has_sliders
from polewise.report.writing import complex_decimal, paragraph

_MOST_LISTED = 4  # As many as a sentence can carry. The picture has the rest.
# Roots this many times larger than the rightmost would squash the picture.
_WIDEST_RATIO = 40


def _blocks(study: DelayStudy) -> Blocks:
    roots = study.rightmost_roots
    if not roots:
        return (*where_sliders_stand(study.trial), paragraph("No root was found."))
    size = next((abs(z) for z in roots if z), 1.0)
    shown = [z for z in roots if z.real >= 0 or abs(z) <= _WIDEST_RATIO * size]
    listing = ", ".join(complex_decimal(z, pair=True).plain for z in roots[:_MOST_LISTED])
    x, y = (
        _span([-size / 2, size / 8, *(z.real for z in shown)], size),
        _span([side * z.imag for z in shown for side in (1, -1)], size),
    )
    region = study.options.region
    traces = (*region_traces(region, 20 * max(map(abs, (*x, *y)))), *_markers(shown))
    plot = Plot(
        "poles",
        "Rightmost roots",
        f"The rightmost roots found are {listing}.",
        Axis("Re", x),
        Axis("Im", y),
        traces,
    )
    endless = " There are infinitely many other roots." * (len(study.form.denominator) > 1)
    fields = [Field("alpha", "Least decay rate α", "0")] + [Field("theta", "θ")] * bool(
        region.sector
    )
    return (
        plot,
        paragraph(
            "The rightmost root found is ",
            complex_decimal(roots[0], 5, pair=True),
            f".{endless} The verdict does not depend on this plot.",
            tone="numerical",
        ),
        Controls(tuple(fields)),
    )


def _span(values: list[float], size: float) -> tuple[float, float]:
    margin = 0.12 * ((max(values) - min(values)) or 4 * size)
    return min(values) - margin, max(values) + margin


def _markers(roots: list[complex]) -> list[Trace]:
    points = list(dict.fromkeys(z for root in roots for z in (root, root.conjugate())))
    groups: list[tuple[MarkerRole, str, list[complex]]] = [
        ("pole", "Root", [z for z in points if z.real < 0]),
        ("bad-pole", "Root that does not decay", [z for z in points if z.real >= 0]),
    ]
    return [
        replace(trace(role, members, name), notes=tuple(complex_decimal(z).plain for z in members))
        for role, name, members in groups
        if members
    ]


def _region_fields(study: DelayStudy) -> Fields:
    if study.system.parameters or study.options.region.is_stability or study.contains_all is None:
        return {}
    return {"region": {"contains_all": study.contains_all}}


def _root_fields(study: DelayStudy) -> Fields:
    if study.system.parameters or len(study.form.denominator) == 1:
        return {}
    roots = [{"real": z.real, "imaginary": z.imag} for z in study.rightmost_roots]
    return {"delay": {"rightmost_roots": roots}}


RIGHTMOST_ROOTS = Topic(
    "poles",
    "Rightmost roots",
    _blocks,
    [_region_fields, _root_fields],
    applies=lambda study: study.has_one_delay or study.has_several_delays,
    column="picture",
    primary=True,
    follows_slider=has_sliders,
    options=["alpha", "theta", "zeta"],
)
