"""The problem as it was understood, typeset, and the options in force."""

from collections.abc import Iterator

from sympy import Expr, ImmutableMatrix, Pow, Rational, Symbol, exp

from polewise.models import (
    Assumptions,
    DelaySystem,
    ImpulseResponse,
    Loop,
    Model,
    Options,
    Polynomial,
    Problem,
    QuasiPolynomial,
    StateSpace,
    TransferFunction,
    VectorField,
)
from polewise.models.typed import THE_MODEL, Formula
from polewise.report.decimals import (
    as_typed,
    exact_digits,
    with_exact_decimals,
    with_rounded_decimals,
)
from polewise.report.roots.phrases import angle, brief, relation_math
from polewise.report.spans import Math
from polewise.report.typed import typed_math
from polewise.report.typesetting import bracketed, fraction
from polewise.report.writing import is_short, math, typeset

# A matrix with more rows or columns would push the verdict off the screen, so its size is shown.
_LARGEST_MATRIX = 10


def reading_math(problem: Problem) -> tuple[Math, ...]:
    """One formula for each statement."""
    fixed = (math(symbol, " = ", brief(value)) for symbol, value in problem.fixed)
    assumed = _assumptions(problem.assumptions)
    period = problem.sample_time
    unit = " second" if period == 1 else " seconds"
    sampling = () if period is None else (math("sample time ", brief(period), unit),)
    statements = (
        _as_typed(problem) if problem.typed else _statements(problem.model, problem.discrete)
    )
    return (*statements, *_point(problem.model), *sampling, *fixed, *assumed)


def _assumptions(assumptions: Assumptions) -> Iterator[Math]:
    """A lower bound on a parameter and the upper bound that follows it make one statement."""
    pending = list(assumptions)
    while pending:
        first = pending.pop(0)
        low, symbol = first.expression.as_coeff_Add()
        high = first.expression + pending[0].expression - low if pending else symbol
        signs = [{">": " < ", ">=": " ≤ "}.get(own.comparison) for own in (first, *pending[:1])]
        if symbol.is_Symbol and high.is_Rational and all(signs):
            pending.pop(0)
            yield math(brief(-low), signs[0], symbol, signs[1], brief(high))
        else:
            yield relation_math(first)


def _as_typed(problem: Problem) -> Iterator[Math]:
    """An unnamed formula gets the label that shows which kind of problem it was taken for."""
    *definitions, last = problem.typed
    model = problem.model
    if isinstance(model, StateSpace) and last != THE_MODEL:
        yield from _time_of_matrices(model, problem.discrete)
    yield from map(typed_math, definitions)
    is_named = isinstance(last, Formula) and last.operation == "equation"
    names = {own.parts[0] for own in definitions if isinstance(own, Formula) and own.parts}
    if last == THE_MODEL and isinstance(model, StateSpace) and Symbol("A") in names:
        yield from _time_of_matrices(model, problem.discrete)
        is_long = not model.A.free_symbols and not all(map(is_short, model.A))
        words = "so the state matrix is " + "about " * is_long
        shown = _matrix(model.A.applyfunc(with_rounded_decimals) if is_long else model.A)
        yield math(Math(rf"\text{{{words}}}", words), shown)
    elif last == THE_MODEL:
        first, *others = _statements(model, problem.discrete)
        yield from (math(Math(r"\text{that is, }", "that is, "), first), *others)
    elif isinstance(model, StateSpace) and not (is_named or definitions):
        yield math("A = ", typed_math(last))
    elif isinstance(model, Polynomial) and not is_named:
        yield _labelled("p", model.variable, typed_math(last))
    elif isinstance(model, TransferFunction) and not (is_named or definitions):  # or G is taken
        yield _labelled("G", model.variable, typed_math(last))
    else:
        yield typed_math(last)


def _in_decimals(value: Expr) -> Expr:
    """3.9 for 39/10, but halves and quarters, as in x²/2, are usually typed as fractions."""
    exponents = {power.exp for power in value.atoms(Pow)}
    fractions = {n for n in value.atoms(Rational) - exponents if n.q % 5 == 0 and exact_digits(n)}
    return value.xreplace({number: with_exact_decimals(number) for number in fractions})


def _labelled(name: str, variable: Symbol, value: object) -> Math:
    return math(f"{name}(", variable, ") = ", as_typed(value))


def _statements(model: Model, discrete: bool) -> Iterator[Math]:
    if isinstance(model, Polynomial):
        yield _labelled("p", model.variable, model)
    elif isinstance(model, TransferFunction):
        yield _labelled("G", model.variable, model)
    elif isinstance(model, Loop):
        variable = model.forward.variable
        yield _labelled("G", variable, model.forward)
        unity = model.back.numerator == model.back.denominator
        yield (
            math("in unity feedback")
            if unity
            else math("in feedback with ", _labelled("H", variable, model.back))
        )
    elif isinstance(model, DelaySystem):
        yield _delay(model)
        if loop := model.open_loop:
            yield math(
                "with the open loop ", _delay(DelaySystem(loop.numerator, loop.denominator), "L")
            )
    elif isinstance(model, StateSpace):
        yield from _state_space(model, discrete)
    elif isinstance(model, VectorField):
        yield from _vector_field(model, discrete)
    elif isinstance(model, ImpulseResponse):
        for formula, start, end in model.stretches:
            low = math(start, " ≤ ") if start.is_finite else math("−∞ < ")
            yield math(formula, " for ", low, model.time, " < ", end if end.is_finite else "∞")
    else:
        yield math(model.expression)


def _delay(model: DelaySystem, name: str = "G") -> Math:
    below = quasi_polynomial_math(model.denominator)
    if model.numerator is None:
        return math(below, " = 0")
    above = quasi_polynomial_math(model.numerator)
    variable = model.denominator.terms[0][1].variable
    return _labelled(name, variable, above if below.plain == "1" else fraction(above, below))


def quasi_polynomial_math(function: QuasiPolynomial) -> Math:
    parts: list[Math | str] = []
    for delay, polynomial in function.terms:
        negative = bool(polynomial.coefficients[0].could_extract_minus_sign() and delay != 0)
        factor = typeset(as_typed(-polynomial if negative else polynomial))
        parts.append((" − " if negative else " + ") if parts else "−" * negative)
        if delay == 0:
            parts.append(factor)
        else:
            shown = [bracketed(factor) if " " in factor.plain else factor, " "] * (
                factor.plain != "1"
            )
            parts.append(math(*shown, exp(-delay * polynomial.variable)))
    return math(*parts or "0")


def matrix_statements(model: StateSpace, names: str = "ABCDQP", mark: str = "") -> Iterator[Math]:
    """``mark`` follows each name, to tell the matrices of one block from those of another."""
    for name in names:
        matrix = getattr(model, name)
        if matrix is not None:
            relation = "=" if max(matrix.shape) <= _LARGEST_MATRIX else "∈"
            yield math(f"{name}{mark} {relation} ", _matrix(matrix))


def _matrix(matrix: ImmutableMatrix) -> Math:
    """Of a large one, only its shape."""
    is_small = max(matrix.shape) <= _LARGEST_MATRIX
    return math(as_typed(matrix) if is_small else f"ℝ^{{{matrix.rows}×{matrix.cols}}}")


def _time_of_matrices(model: StateSpace, discrete: bool) -> Iterator[Math]:
    if discrete:
        yield math("x[k+1] = A x[k]" + " + B u[k]" * (model.B is not None))


def _state_space(model: StateSpace, discrete: bool) -> Iterator[Math]:
    yield from _time_of_matrices(model, discrete)
    if model.loop:
        forward, back = model.loop
        yield from matrix_statements(forward, "ABCD" if forward.A.rows else "D")
        if back.A.rows:
            yield math("in feedback with")
            yield from matrix_statements(back, "ABCD", "_{H}")
        else:
            gain = back.D[0] if back.D else 1
            yield math("in unity feedback") if gain == 1 else math("in feedback with H = ", gain)
    yield from matrix_statements(model, "QP" if model.loop else "ABCDQP")
    for name, function in (("V", model.candidate), ("E", model.storage)):
        if function is not None:
            yield math(f"{name} = ", _in_decimals(function))


def _vector_field(model: VectorField, discrete: bool) -> Iterator[Math]:
    for state, side in zip(model.states, model.right_sides, strict=True):
        yield math(state, "[k+1]" if discrete else "′", " = ", _in_decimals(side))
    if model.candidate is not None:
        yield math("V = ", _in_decimals(model.candidate))


def _point(model: Model) -> Iterator[Math]:
    if isinstance(model, VectorField) and any(model.point):
        commas = [part for coordinate in model.point for part in (", ", coordinate)][1:]
        yield math("at ", bracketed(math(*commas)))


def settings(options: Options) -> tuple[str, ...]:
    """The options that change the answer, for the head of an export."""
    region, found = options.region, []
    if region.alpha is not None:
        found.append(f"α = {brief(region.alpha).plain}")
    if region.sector is not None:
        by_zeta = region.sector.given_as_zeta
        found.append(
            f"ζ = {brief(region.sector.zeta).plain}"
            if by_zeta
            else f"θ = {angle(region.sector).plain}"
        )
    if region.radius is not None:
        found.append(f"radius {brief(region.radius).plain}")
    return tuple(found)
