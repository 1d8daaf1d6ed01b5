"""The table of equilibria."""

from collections.abc import Iterator

from polewise.nonlinear.results import Equilibria, Equilibrium
from polewise.nonlinear.study import NonlinearStudy
from polewise.notation.printing import write_expression
from polewise.notation.writing import write_relation
from polewise.report.controls import Action, Controls
from polewise.report.document import Block, Blocks, Cell, Table
from polewise.report.nonlinear.phrases import VERDICT_WORDS, state_math, with_point
from polewise.report.roots.phrases import relation_math
from polewise.report.spans import Text
from polewise.report.topics import Fields, Topic
from polewise.report.writing import Mark, cell, listed, math, paragraph, separated, text

# Buttons: about one row of them.
_MOST_ACTIONS = 5
_LONGEST_LABEL = 40  # characters
_MARKS: dict[str, Mark] = {"stable": "good", "unstable": "bad", "marginal": "special"}


def equilibria_blocks(study: NonlinearStudy) -> Blocks:
    return tuple(_blocks(study, study.equilibria))


def point_actions(study: NonlinearStudy) -> tuple[Action, ...]:
    """Buttons that move the point under study to another equilibrium."""
    points = (
        item.first
        for item in study.equilibria.found
        if not (item.free or item.is_numerical or item.varies or study.is_point(item.first))
    )
    actions = (with_point(study, point) for point in points)
    return tuple(a for a in actions if len(a.label) <= _LONGEST_LABEL)[:_MOST_ACTIONS]


def equilibrium_text(study: NonlinearStudy, item: Equilibrium) -> Text:
    if item.is_numerical:
        place = state_math(study.system, item.point, "≈")
        return text(place if len(item.point) == 1 else math("≈ ", place))
    is_whole = item.point == study.system.states
    parts = [text("every point" if is_whole else state_math(study.system, item.point))]
    limits = [math(equation, " = 0") for equation in item.equations]
    limits += map(relation_math, item.conditions)
    if limits:
        parts.append(text(" with " if item.free else " if ", listed(limits)))
    elif item.free and not is_whole:
        parts.append(text(", any ", listed(item.free)))
    if item.integers:
        parts.append(text(", ", math(separated(item.integers), " ∈ ℤ")))
    return text(*parts)


def _blocks(study: NonlinearStudy, listed_ones: Equilibria) -> Iterator[Block]:
    found, system = listed_ones.found, study.system
    equation = math("f(x) = x" if system.discrete else "0 ∈ F(x)" if system.jumps else "f(x) = 0")
    always = "" if system.is_autonomous else " at all times"
    if system.jumps:
        yield paragraph(
            "The field jumps, so motions are those of Filippov: on a jump, ", math("sign(0)"),
            " may take any value σ from −1 to 1. That gives a set of velocities ", math("F(x)"),
            ", and the system can rest wherever this set contains zero.",
        )  # fmt: skip
    if found:
        header = (text("Equilibrium"), text("Linearisation"), text("Verdict"))
        rows = [
            (cell(equilibrium_text(study, e)), _linear_cell(e), _verdict_cell(e)) for e in found
        ]
        step = 1 if system.is_autonomous else 2
        caption = text("Solutions of ", equation, always)
        yield Table(caption, header[::step], tuple(row[::step] for row in rows))
    if not listed_ones.is_complete:
        start = "This list may be incomplete" if found else "None was found, but there may be some"
        yield paragraph(f"{start}: ", equation, " could not be solved in full.", tone="warning")
    elif not found:
        yield paragraph("There is none: ", equation, f" has no real solution{always}.")
    else:
        yield paragraph("There are no other equilibria.", tone="aside")
    if listed_ones.special:
        special = listed([math(expression, " = 0") for expression in listed_ones.special], "or")
        yield paragraph("The list can be different if ", special, ".", tone="aside")
    if any(item.is_numerical for item in found):
        yield paragraph(
            "Points marked ≈ were found by Newton's method. Interval arithmetic proves that an ",
            "equilibrium lies there, and proves its verdict.",
            tone="numerical",
        )
    if study.is_equilibrium and (actions := point_actions(study)):
        yield Controls(actions)


def _linear_cell(item: Equilibrium) -> Cell:
    if item.outcome == "silent":
        return cell("inconclusive (a centre)" if item.kind == "centre" else "inconclusive")
    if item.outcome is None:
        return cell("—")
    return cell(item.kind or ("varies" if item.outcome == "varies" else item.outcome))


def _verdict_cell(item: Equilibrium) -> Cell:
    if item.varies:
        return cell("judged one by one")
    if item.verdict == "conditional" and item.free:
        return cell("not the same throughout")
    return cell(VERDICT_WORDS[item.verdict], mark=_MARKS.get(item.verdict))


def _fields(study: NonlinearStudy) -> Fields:
    found = study.equilibria.found
    return {
        "equilibria": [
            {"point": list(item.place), "verdict": item.verdict} for item in found if item.place
        ],
        "equilibrium_sets": [_set_fields(item) for item in found],
        "equilibria_complete": study.equilibria.is_complete,
    }


def _set_fields(item: Equilibrium) -> Fields:
    exact = [repr(float(c)) if c.is_Float else write_expression(c) for c in item.point]
    equations = [f"{write_expression(equation)} = 0" for equation in item.equations]
    return {
        "point": exact,
        "free": [symbol.name for symbol in item.free],
        "integers": [symbol.name for symbol in item.integers],
        "conditions": equations + [write_relation(relation) for relation in item.conditions],
        "numerical": item.is_numerical,
        "verdict": item.verdict,
        "linearisation": item.outcome,
        "type": item.kind,
    }


EQUILIBRIA = Topic(
    "equilibria",
    "Equilibria",
    equilibria_blocks,
    [_fields],
    primary=lambda study: study.candidate is None or not study.is_equilibrium,
)
