"""Terms and small phrases that the state-space panels share."""

from collections.abc import Sequence

from sympy import Expr

from polewise.report.spans import Math
from polewise.report.terms import term
from polewise.report.typesetting import bracketed
from polewise.report.writing import math, separated

NULLITY = term("nullity")
REACHABLE = term("reachable")
OBSERVABLE = term("observable")
MINIMAL = term("minimal")
DEFINITE = term("positive definite")
SEMIDEFINITE = term("positive semidefinite")
PASSIVE = term("passive")


def variable_name(discrete: bool) -> str:
    return "z" if discrete else "s"


def vector(entries: Sequence[Expr]) -> Math:
    return bracketed(separated(entries)) if len(entries) > 1 else math(entries[0])


def matrix(rows: Sequence[Sequence[Math]]) -> Math:
    """A matrix of formulas, set at full size so that fractions in it stay readable."""
    latex = r"\\[2ex]".join(" & ".join(rf"\displaystyle {e.latex}" for e in row) for row in rows)
    plain = "; ".join(", ".join(entry.plain for entry in row) for row in rows)
    return Math(rf"\begin{{bmatrix}}{latex}\end{{bmatrix}}", f"[{plain}]")
