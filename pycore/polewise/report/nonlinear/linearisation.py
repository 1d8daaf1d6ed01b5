"""The Jacobian, and what it says at the point and at the other equilibria."""

from collections.abc import Iterator
from contextlib import suppress

from sympy import Expr, ImmutableMatrix

from polewise.errors import Undecided
from polewise.linear.results import Root, Working
from polewise.nonlinear.results import Linearisation
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.document import Block, Blocks, Details
from polewise.report.nonlinear.answer import stable_when
from polewise.report.nonlinear.equilibria import equilibrium_text
from polewise.report.nonlinear.phrases import the_point
from polewise.report.roots.phrases import places
from polewise.report.spans import Math
from polewise.report.topics import Fields, Topic
from polewise.report.writing import (
    complex_decimal,
    formula,
    is_short,
    listed,
    math,
    paragraph,
    text,
    written_rows,
)

_LARGEST_SHOWN = 8  # states; a larger matrix would not fit the width of the working
_MOST_OTHERS = 12


def linearisation_blocks(study: NonlinearStudy) -> Blocks:
    return tuple(_blocks(study))


def _blocks(study: NonlinearStudy) -> Iterator[Block]:
    system, linear = study.system, study.linearisation
    is_small = len(system.states) <= _LARGEST_SHOWN
    if is_small:
        yield formula("f′ = " if len(system.states) == 1 else "∂f/∂x = ", _bare(study.jacobian))
    if not system.is_autonomous:
        yield paragraph(
            "The system changes with time, so eigenvalues are not used. They can lie ",
            f"{places(system.discrete).inside} at every instant while motions grow without bound.",
        )
        return
    if linear:
        yield from _matrix_blocks(study, linear)
        yield from _outcome_blocks(study, linear)
    elif study.is_equilibrium:
        yield paragraph("At ", the_point(study), " the system is not known to be differentiable.")
    others = [
        paragraph("At ", equilibrium_text(study, item), ": ", math("A = ", _bare(matrix)))
        for item in study.equilibria.found[: _MOST_OTHERS * is_small]
        if not study.is_point(item.first) and (matrix := study.jacobian_at(item)) is not None
    ]
    if others:
        which = "the other equilibria" if study.is_equilibrium else "the equilibria"
        yield Details(text(f"The Jacobian at {which}"), tuple(others))


def _bare(matrix: ImmutableMatrix) -> ImmutableMatrix | Expr:
    return matrix[0] if matrix.rows == 1 else matrix


def _matrix_blocks(study: NonlinearStudy, linear: Linearisation) -> Iterator[Block]:
    size, polynomial = linear.matrix.rows, linear.polynomial
    if size == 1:
        yield paragraph("At ", the_point(study), " the only eigenvalue is ", linear.matrix[0], ".")
        return
    yield paragraph("At ", the_point(study), ":")
    if size <= _LARGEST_SHOWN:
        yield formula("A = ", linear.matrix)
    yield formula("det(", polynomial.variable, "I − A) = ", polynomial)
    with suppress(Undecided):
        if not polynomial.parameters:
            roots = Working(polynomial, study.system.discrete).roots
            values = [
                text(_root_math(root), f" ({root.multiplicity} times)" * (root.multiplicity > 1))
                for root in roots
            ]
            yield paragraph("Eigenvalues: ", listed(values), ".")


def _outcome_blocks(study: NonlinearStudy, linear: Linearisation) -> Iterator[Block]:
    where = places(study.system.discrete)
    kind = f" The point is a {linear.kind}.".replace("a un", "an un") if linear.kind else ""
    if linear.outcome == "stable":
        yield paragraph(
            f"Every eigenvalue lies {where.inside}, so motions that start near the ",
            f"point tend to it exponentially.{kind}",
        )
    elif linear.outcome == "unstable":
        yield paragraph(f"An eigenvalue lies {where.outside}, so the point is unstable.{kind}")
    elif linear.outcome == "silent":
        yield paragraph(
            f"Linearisation is inconclusive: an eigenvalue lies {where.boundary} and none ",
            f"{where.outside}. Higher-order terms can make the point stable or unstable.",
        )
    else:
        with suppress(Undecided):
            if when := stable_when(study):
                yield paragraph(f"Every eigenvalue lies {where.inside} ", when, ".")
        yield paragraph(
            f"If an eigenvalue lies {where.outside}, the point is unstable. If none does, but one ",
            f"lies {where.boundary}, linearisation is inconclusive.",
        )


def _root_math(root: Root) -> Math:
    exact = root.exact
    return (
        math(exact)
        if exact is not None and is_short(exact)
        else math("≈ ", complex_decimal(root.value))
    )


def _fields(study: NonlinearStudy) -> Fields:
    fields: Fields = {"jacobian": written_rows(study.jacobian)}
    if linear := study.linearisation:
        fields["linearisation"] = {
            "A": written_rows(linear.matrix),
            "outcome": linear.outcome,
            "type": linear.kind,
        }
    return fields


LINEARISATION = Topic(
    "linearisation",
    "Linearisation",
    linearisation_blocks,
    [_fields],
    primary=lambda study: study.candidate is None,
)
