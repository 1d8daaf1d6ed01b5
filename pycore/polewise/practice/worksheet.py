"""What a student is asked to do for a problem: the tables to fill in, and the question."""

from dataclasses import dataclass
from typing import Literal

from sympy import Expr, Symbol

from polewise.criteria.routh import routh_table
from polewise.criteria.transforms import Image, images, shifted, textbook_form
from polewise.errors import InputError
from polewise.linear.roots import RootStudy
from polewise.models import Method, Polynomial, Region, parameter
from polewise.parameters.ranges import ParameterRange
from polewise.practice.rules import Slip
from polewise.practice.values import Row, Symbols

LARGEST_TABLE = 30  # degree; far more than anyone works out by hand

Question = Literal["counts", "contained", "range"]


@dataclass(frozen=True)
class Task:
    """One table, of ``polynomial``: the image, or what ``remedy`` makes of it."""

    image: Image
    polynomial: Polynomial
    remedy: Method | None = None
    factor: int | None = None
    mistaken: tuple[tuple[Slip, Row], ...] = ()


@dataclass(frozen=True)
class Worksheet:
    """The question is asked with the parameters in ``fixed`` held at those values.

    ``range`` is the answer if one parameter is left free. If none can be, as where the
    coefficients are not rational in any, the values are already put into ``polynomial``.
    """

    polynomial: Polynomial
    region: Region
    symbols: Symbols
    tasks: tuple[Task, ...]
    range: ParameterRange | None
    fixed: tuple[tuple[Symbol, Expr], ...]

    @property
    def question(self) -> Question:
        if self.range is not None:
            return "range"
        # The table for a sector does not count the roots outside it.
        return "counts" if self.region.sector is None else "contained"


def worksheet(study: RootStudy | None) -> Worksheet:
    """Raises `InputError` if the problem has no Routh table that could be done by hand."""
    if study is None or study.polynomial.degree < 1:
        raise InputError(
            "This problem has no Routh table to fill in. "
            "Type a polynomial, a transfer function or a matrix, or draw an exercise."
        )
    polynomial, region = study.polynomial, study.region
    degree = polynomial.degree * (1 + polynomial.is_complex) * (1 + (region.sector is not None))
    if degree > LARGEST_TABLE:
        raise InputError(
            f"This Routh table has degree {degree}. Practice goes up to degree {LARGEST_TABLE}."
        )
    gains_first = sorted(polynomial.parameters, key=lambda symbol: symbol.name[0] not in "Kk")
    solved = next(filter(None, map(study.range_along, gains_first)), None)
    held = (symbol for symbol in polynomial.parameters if not solved or symbol != solved.symbol)
    fixed = tuple((symbol, study.trial[symbol]) for symbol in held)
    if solved is None:
        polynomial = study.at_trial.polynomial
    is_taken = parameter("epsilon") in polynomial.parameters
    epsilon = parameter("epsilon_1" if is_taken else "epsilon")
    symbols = Symbols(polynomial.parameters, epsilon, study.assumptions)
    tasks = (_task(image, region, study.options.method) for image in images(polynomial, region))
    return Worksheet(polynomial, region, symbols, tuple(tasks), solved, fixed)


def _task(image: Image, region: Region, method: Method) -> Task:
    written = textbook_form(image, region)
    if method != "epsilon" and written.degree > 0:
        table = routh_table(written, method)
        if table.remedy == method:
            return Task(image, table.polynomial, method, table.factor)
    mistaken: list[tuple[Slip, Row]] = []
    if image.kind == "shift" and region.alpha is not None:
        mistaken.append(("shift-direction", shifted(image.source, -region.alpha).coefficients))
    if image.kind == "bilinear":
        mistaken.append(("other-map", written.coefficients[::-1]))
    if image.kind != "plain":
        mistaken.append(("untransformed", image.source.coefficients))
    return Task(image, written, mistaken=tuple(mistaken))
