"""A formula typeset as it was typed: in the same order, with factors left as factors."""

import re

from sympy import Expr, Symbol

from polewise.models import Polynomial, TransferFunction
from polewise.models.typed import Formula, Typed
from polewise.report.decimals import as_typed
from polewise.report.spans import Math
from polewise.report.typesetting import bracketed, fraction, joined
from polewise.report.writing import math, separated, typeset

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def typed_math(typed: Typed) -> Math:
    if not isinstance(typed, Formula):
        return typeset(as_typed(typed))
    parts = typed.parts
    match typed.operation:
        case "equation":
            return _separated(parts, " = ")
        case "sum":
            return joined(typed_math(parts[0]), *map(_added, parts[1:]))
        case "minus":
            return math("−", _factor(parts[0], is_first=True))
        case "product":
            return _product(parts)
        case "fraction":
            above, below = map(typed_math, parts)
            top = _factor(parts[0], is_first=True).plain
            return Math(
                fraction(above, below).latex, f"{top}/{_in_plain_brackets(parts[1], below)}"
            )
        case "power":
            return _power(*parts)
        case "prime":
            inner = typed_math(parts[0])
            is_bare = _operation(parts[0]) in ("", "call", "prime", "matrix", "field")
            inner = inner if is_bare else bracketed(inner)
            return Math(f"{inner.latex}'", f"{inner.plain}′")
        case "sample":
            return joined(typed_math(parts[0]), math("[", typed_math(parts[1]), "]"))
        case "field":
            return _separated(parts, ".")
        case "matrix":
            return _matrix([row.parts for row in parts if isinstance(row, Formula)])
    # The name is one of the reader's own functions or settings, never a user's text.
    name = Math(rf"\operatorname{{{typed.function.replace('_', ' ')}}}", typed.function)
    if typed.operation == "word":
        return name
    if not typed.function:
        return joined(typed_math(parts[0]), math("(", _separated(parts[1:], ", "), ")"))
    return joined(name, bracketed(_separated(parts, ", ")))


def _matrix(rows: list[tuple[Typed, ...]]) -> Math:
    shown = [list(map(typed_math, row)) for row in rows]
    latex = r" \\ ".join(" & ".join(entry.latex for entry in row) for row in shown)
    plain = "; ".join(", ".join(entry.plain for entry in row) for row in shown)
    return Math(rf"\begin{{bmatrix}}{latex}\end{{bmatrix}}", f"[{plain}]")


def _separated(parts: tuple[Typed, ...], sign: str) -> Math:
    return separated(map(typed_math, parts), sign)


def _operation(typed: Typed) -> str:
    if isinstance(typed, TransferFunction):
        return _operation(typed.numerator) if typed.denominator.coefficients == (1,) else "fraction"
    if isinstance(typed, Polynomial):
        shown = typed_math(typed).plain
        return (
            "sum" if " " in shown else "" if re.fullmatch(r"[\d.]+|[^\W\d]", shown) else "product"
        )
    return typed.operation if isinstance(typed, Formula) else ""


def _is_atom(typed: Typed) -> bool:
    return _operation(typed) in ("", "call", "sample", "matrix", "field") and not set("×⁻") & set(
        typed_math(typed).plain
    )


def _added(term: Typed) -> Math:
    if isinstance(term, Formula) and term.operation == "minus":
        return math(" − ", _factor(term.parts[0], is_first=True))
    shown = typed_math(term)
    return math(" + ", bracketed(shown) if shown.plain.startswith("−") else shown)


def _factor(typed: Typed, is_first: bool) -> Math:
    shown, operation = typed_math(typed), _operation(typed)
    if operation == "sum" or (not is_first and shown.plain.startswith("−")):
        return bracketed(shown)
    return shown


def _product(factors: tuple[Typed, ...]) -> Math:
    shown: list[Math] = []
    for index, factor in enumerate(factors):
        own = _factor(factor, is_first=not index)
        if _operation(factor) == "fraction":
            own = Math(own.latex, f"({own.plain})")
        if index:
            before = factors[index - 1]
            if isinstance(before, Formula) and before.operation == "minus":
                before = before.parts[0]
            is_number = isinstance(before, Expr) and not isinstance(before, Symbol)
            touches = is_number or own.plain[0] == "(" or shown[-1].plain[-1] == ")"
            # 2·3 and 2·½ must not read as 23 and two and a half.
            needs_dot = own.plain[0].isdigit() or _operation(factor) == "fraction"
            shown.append(
                math("·") if needs_dot else Math("" if touches else r"\,", "·" * (not touches))
            )
        shown.append(own)
    return joined(*shown)


def _in_plain_brackets(typed: Typed, shown: Math) -> str:
    return shown.plain if _is_atom(typed) else f"({shown.plain})"


def _power(base: Typed, exponent: Typed) -> Math:
    below, above = typed_math(base), typed_math(exponent)
    below = below if _is_atom(base) else bracketed(below)
    is_whole = above.plain.lstrip("−").isdecimal()
    raised = (
        above.plain.translate(_RAISED) if is_whole else f"^{_in_plain_brackets(exponent, above)}"
    )
    return Math(f"{below.latex}^{{{above.latex}}}", below.plain + raised)
