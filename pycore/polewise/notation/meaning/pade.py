"""pade(…): a rational function in place of each delay."""

from dataclasses import replace
from math import comb, perm

from sympy import Expr, Rational, S

from polewise.errors import InputError
from polewise.notation.meaning.ratios import ONE, Arithmetic, Ratio, Terms

# The coefficients grow as factorials, and the delay itself is analysed exactly anyway.
_HIGHEST_ORDER = 10


def with_delays_approximated(block: Ratio, order: Expr, arithmetic: Arithmetic) -> Ratio:
    if not order.is_Integer or not 1 <= order <= _HIGHEST_ORDER:
        raise InputError(f"The order of pade is a whole number from 1 to {_HIGHEST_ORDER}.")
    if block.loop:
        return arithmetic.feedback(
            *(with_delays_approximated(path, order, arithmetic) for path in block.loop)
        )
    delays = sorted({delay for delay, _ in (*block.above, *block.below)} - {S.Zero}, key=str)

    def cleared(terms: Terms) -> Ratio:
        """Times the denominators of all the approximants."""
        return arithmetic.add(
            [
                arithmetic.multiply(
                    [
                        Ratio({(S.Zero, power): coefficient}, ONE),
                        *(_side(-d if d == delay else d, int(order)) for d in delays),
                    ]
                )
                for (delay, power), coefficient in terms.items()
            ]
        )

    return replace(
        arithmetic.divide(cleared(block.above), cleared(block.below)), is_system=block.is_system
    )


def _side(delay: Expr, order: int) -> Ratio:
    """P(τs), where e^(−τs) ≈ P(−τs)/P(τs)."""
    weights = (Rational(comb(order, k), perm(2 * order, k)) for k in range(order + 1))
    return Ratio.polynomial([weight * delay**k for k, weight in enumerate(weights)][::-1])
