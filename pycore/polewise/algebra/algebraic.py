"""What is known of a constant as an algebraic number."""

from math import gcd

from sympy import CRootOf, Expr, minimal_polynomial

from polewise.algebra import cosines

# SymPy cannot be interrupted while it finds a minimal polynomial, so its degree is bounded first.
_LARGEST_RELATION = 120


def algebraic_degree(constant: Expr) -> int | None:
    """A bound for the degree over ℚ of a constant that is plainly algebraic, else None."""
    if constant.is_Rational:
        return 1
    if isinstance(constant, CRootOf):
        return int(constant.poly.degree())
    if constant.free_symbols or not constant.is_algebraic:
        return None
    if constant.is_Function:
        turn = constant.args[0].as_coeff_Mul()[0]
        if turn.q > 10**4:
            return None
        circle = 2 * turn.q if constant.func.__name__ == "cos" else 4 * turn.q
        return max(1, sum(gcd(k, circle) == 1 for k in range(circle)) // 2)
    if constant.is_Pow:
        inner = algebraic_degree(constant.base)
        return inner and inner * int(constant.exp.q)
    degree = 1 if constant.args else 2
    for argument in constant.args:
        degree *= algebraic_degree(argument) or 0
    return degree or None


def relation_of(constant: Expr) -> list[int] | None:
    """The minimal polynomial, if the constant is plainly algebraic and of moderate degree."""
    degree = algebraic_degree(constant)
    if degree is None or degree > _LARGEST_RELATION:
        return None
    if isinstance(constant, cosines.cos):
        return cosines.cosine_relation(constant.args[0])
    polynomial = minimal_polynomial(constant, polys=True).clear_denoms()[1]
    return [int(c) for c in polynomial.all_coeffs()]
