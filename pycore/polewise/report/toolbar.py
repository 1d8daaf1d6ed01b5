"""The few controls that stand beside the reading, chosen by the kind of problem."""

from math import degrees

from polewise.linear.results import RootStudy
from polewise.models import DelaySystem, Model, Polynomial, Problem, StateSpace, TransferFunction
from polewise.report.controls import Action, Field, Scale, Toggle

_STEPS = 100  # of the α slider: a few pixels each


def toolbar(
    problem: Problem, study: RootStudy | None, typed: str, switched_on: frozenset[str]
) -> tuple[Field | Toggle | Action, ...]:
    """``switched_on`` names the options that are set, each of which needs a way to unset it."""
    model, items = problem.model, list[Field | Toggle | Action]()
    if study is not None:
        items += _region_fields(study)
    if len(model.parameters) > 1 or "values" in switched_on:
        example = f"{model.parameters[-1].name}=1" if model.parameters else ""
        items.append(Field("values", "Fix", example))
    if study is not None and study.parameters and not study.study.placed:
        items.append(Field("poles", "Poles at", "0.5±0.2j" if study.discrete else "-1±j"))
    if _can_be_closed(model) or "close_loop" in switched_on:
        items.append(Toggle("close_loop", "Close the loop", "close_loop" in switched_on))
    unnamed = isinstance(model, Polynomial | TransferFunction) and not set(typed.lower()) & set(
        "sz"
    )
    if "discrete" in switched_on or (
        not problem.discrete and (unnamed or isinstance(model, StateSpace))
    ):
        items.append(Toggle("discrete", "Discrete time", problem.discrete))
    items += [Action(variant.label, text=variant.text) for variant in problem.request.variants]
    return tuple(items)


def _region_fields(study: RootStudy) -> list[Field]:
    region = study.region
    if study.discrete:
        radius = 1.0 if region.radius is None else min(float(region.radius), 1.0)
        return [Field("radius", "Radius", "1", Scale(0.01, 1, 0.01, radius))]
    step = study.alpha_step(_STEPS)
    alpha = 0.0 if region.alpha is None else min(max(float(region.alpha), 0.0), step * _STEPS)
    theta = 0.0 if region.sector is None else degrees(float(region.sector.theta))
    return [
        Field("alpha", "α", "0", Scale(0, step * _STEPS, step, alpha)),
        Field("theta", "θ", f"{theta:.4g}°", Scale(0, 89, 1, min(theta, 89), "deg")),
    ]


def _can_be_closed(model: Model) -> bool:
    """Whether it has one input and one output, and is no closed loop already."""
    if isinstance(model, DelaySystem):
        return model.numerator is not None and model.loop is None
    if isinstance(model, StateSpace):
        return model.is_single_channel and model.loop is None
    return isinstance(model, TransferFunction)
