"""Proof trees as numbered steps."""

from collections.abc import Iterator

from sympy import Expr, Mul, oo

from polewise.nonlinear.results import (
    AllTimes,
    BothSides,
    Combined,
    Dominant,
    Evident,
    Growth,
    Hessian,
    HighestTerms,
    Means,
    PositiveThere,
    PrincipalPart,
    Proof,
    Range,
    Rising,
    RootCount,
    Sectors,
    Squares,
)
from polewise.report.document import Blocks, Bullets
from polewise.report.nonlinear.phrases import equations_text, point_math, shown
from polewise.report.spans import Math, Text
from polewise.report.writing import listed, math, paragraph, text

_MOST_STEPS = 24  # About a screen. The rest are counted, since they repeat the same kinds of step.


def proof_steps(proof: Proof, closing: Text = ()) -> Blocks:
    """The claim first, then the claims that it rests on."""
    steps = list(dict.fromkeys(_steps(proof)))
    if len(steps) > _MOST_STEPS:
        steps[_MOST_STEPS:] = [
            text(f"{len(steps) - _MOST_STEPS} more steps are of the same kinds.")
        ]
    steps += [closing] if closing else []
    return (Bullets(tuple(steps), numbered=True),) if len(steps) > 1 else (paragraph(steps[0]),)


def only_zero(proof: Proof) -> Text:
    """Why an expression that is proved ≥ 0 is definite."""
    if isinstance(proof.step, BothSides | Hessian | PrincipalPart | Rising) or proof.is_strict:
        return ()
    clauses = [math(Mul(*clause, evaluate=False), " = 0") for clause in proof.zeros[:6]]
    more = ", and so on" * (len(proof.zeros) > 6)
    return text(
        "The expression is zero only where ", listed(clauses), more, ": at the point itself."
    )


def growth_steps(growth: Growth) -> Blocks:
    if isinstance(growth, HighestTerms):
        intro = paragraph(
            "The terms of highest degree", _weights(growth.weights), " are positive definite, so ",
            "far from the point they dominate any negative terms:",
        )  # fmt: skip
        return (intro, *proof_steps(growth.proof, only_zero(growth.proof)))
    steps = (
        text(part, " is bounded", () if part == x else text(", and therefore so is ", x), ".")
        for part, x in growth.steps
    )
    return (paragraph("On a set where ", math("V"), " is bounded:"), Bullets(tuple(steps), True))


def _steps(proof: Proof) -> Iterator[Text]:
    is_sum = isinstance(proof.step, Combined) and proof.step.form.is_Add
    if sentence := _sentence(proof):
        yield sentence
    for part in proof.parts:
        if not (part.expression.is_number or _is_plain(part)) or (is_sum and not sentence):
            yield from _steps(part)


def _is_plain(proof: Proof) -> bool:
    """A positive number times even powers needs no words."""
    if isinstance(proof.step, Combined):
        return not proof.step.form.is_Add and all(map(_is_plain, proof.parts))
    return isinstance(proof.step, Evident) and (
        proof.expression.is_number or proof.expression.is_Pow
    )


def _sentence(proof: Proof) -> Text:
    whole = shown(proof.expression)
    match step := proof.step:
        case Evident():
            if proof.expression.is_Add and proof.expression.is_polynomial() and not proof.is_strict:
                return text("No term of ", whole, " is negative.")
            return text(math(whole, " > 0" if proof.is_strict else " ≥ 0"), ".")
        case Combined():
            form = whole if step.form == proof.expression else math(whole, " = ", shown(step.form))
            if step.form.is_Add:
                return text(form, " is a sum of terms that are never negative.")
            return text(math(form, " ≥ 0"), ", by the signs of its factors.")
        case Squares():
            squares = [_square(weight, base) for weight, base in step.squares]
            return text(math(whole, " = ", *_with_pluses(squares)), ", a sum of squares.")
        case Means():
            bounds = [math("|", term, "| ≤ ", bound) for term, bound in step.bounds]
            return text("In ", whole, ", the AM–GM inequality gives ", listed(bounds), ".")
        case RootCount(polynomials=(only,)):
            return text(
                only, " has a positive leading coefficient and no real root of odd multiplicity."
            )
        case RootCount():
            sections = listed(dict.fromkeys(step.polynomials))
            return text(
                whole,
                " is homogeneous with weights, so its sign is that of ",
                sections,
                ", which has no real root.",
            )
        case Sectors():
            return text(
                "At every point ",
                equations_text(step.replacements),
                " for some ",
                listed(map(_range_math, step.ranges)),
                ".",
            )
        case Rising():
            return text(
                whole,
                " is zero at 0 and rises on both sides, since its derivative has ",
                "the sign of the variable.",
            )
        case PositiveThere():
            return text(
                whole, " is continuous and equals ", math(step.value, " > 0"), " at the point."
            )
        case BothSides():
            right, left = (math(step.variable, " = ", s * step.distance) for s in (1, -1))
            if step.left == step.right:
                both = math(step.variable, " = ±", step.distance)
                return text(
                    "For ",
                    both,
                    " the series of ",
                    whole,
                    " starts with ",
                    math(step.right, " > 0"),
                    ".",
                )
            return text(
                "The series of ",
                whole,
                " starts with ",
                math(step.right, " > 0"),
                " for ",
                right,
                ", and with ",
                math(step.left, " > 0"),
                " for ",
                left,
                ".",
            )
        case Hessian():
            return text(
                "The series of ",
                whole,
                " starts with the quadratic form of ",
                step.matrix,
                ". Its leading minors ",
                listed(step.minors),
                " are positive.",
            )
        case PrincipalPart():
            return _principal_part(whole, step)
        case Dominant():
            return text(
                whole,
                " equals ",
                math("zᵀG(x)z"),
                " for ",
                math("z = ", point_math(step.basis)),
                ", and ",
                math("G(0) = ", step.matrix),
                " is positive definite.",
            )
        case AllTimes():
            return _all_times(proof, step)


def _principal_part(whole: Math, step: PrincipalPart) -> Text:
    first: Text = ()
    if step.minimised:
        first = text("complete the square in ", listed([x for x, _ in step.minimised]), ", then ")
    dropped = (
        () if step.dropped is None else text("leave out ", math(step.dropped, " ≥ 0"), " and ")
    )
    return text(
        "In the series of ", whole, ", ", first, dropped, "take the terms of lowest degree",
        _weights(step.weights), ". Near the point they dominate the other terms, and they are "
        "definite.",
    )  # fmt: skip


def _all_times(proof: Proof, step: AllTimes) -> Text:
    bound, *growing = (part.expression for part in proof.parts)
    names = listed([math(item.symbol, " = ", item.meaning) for item in step.ranges])
    ranges = listed(map(_range_math, step.ranges))
    rest = (
        text(" plus multiples of ", listed(growing), " that are never negative") if growing else ()
    )
    return text(
        "With ",
        names,
        ", so that ",
        ranges,
        ", the expression is ",
        bound,
        rest,
        ". Its minimum over ",
        "those ranges is a lower bound that does not depend on time.",
    )


def _weights(weights: tuple[tuple[Expr, int], ...]) -> Text:
    if all(weight == 1 for _, weight in weights):
        return ()
    return text(" (counting ", listed([text(x, f" as degree {n}") for x, n in weights]), ")")


def _range_math(item: Range) -> Math:
    low = math(item.low, " ≤ " if item.low_closed else " < ", item.symbol)
    if item.high == oo:
        return math(item.symbol, " ≥ " if item.low_closed else " > ", item.low)
    return math(low, " ≤ " if item.high_closed else " < ", item.high)


def _square(weight: Expr, base: Expr) -> Math:
    return math(weight * base**2)


def _with_pluses(parts: list[Math]) -> list[Math | str]:
    return [piece for part in parts for piece in (" + ", part)][1:]
