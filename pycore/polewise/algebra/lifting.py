"""From SymPy expressions to elements of the smallest convenient ring."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import lcm
from typing import Any

from sympy import QQ, ZZ, Dummy, E, Expr, Poly, Rational, Symbol, default_sort_key, exp
from sympy.polys.numberfields import primitive_element
from sympy.polys.rings import PolyRing

from polewise.algebra import cosines
from polewise.algebra.algebraic import algebraic_degree
from polewise.algebra.scalars import Element, Extension, Integers

# Beyond this degree, arithmetic in a number field is slower than with free generators.
_LARGEST_FIELD = 16
# Related exponentials become powers of one generator, unless that makes the degrees too high.
_LARGEST_EXPONENT = 60
_UNUSED = Dummy("unused")


@dataclass(frozen=True)
class Lifted:
    """Expression number i equals elements[i]/denominator."""

    scalars: Integers
    elements: tuple[Element, ...]
    denominator: Element


def lift(expressions: Sequence[Expr]) -> Lifted:
    """Write the expressions over one denominator, as integers where that is possible.

    >>> lift([Rational(1, 2), Rational(2, 3)]).elements
    (3, 4)
    """
    if all(expression.is_Rational for expression in expressions):
        denominator = lcm(*(int(expression.q) for expression in expressions))
        elements = tuple(int(e.p) * (denominator // int(e.q)) for e in expressions)
        return Lifted(Integers(), elements, denominator)
    return Lifted(*lift_to_ring(expressions))


def lift_to_ring(
    expressions: Sequence[Expr], symbols: Sequence[Symbol] = ()
) -> tuple[Extension, tuple[Element, ...], Element]:
    """As `lift`, always to a polynomial ring, whose first generators are ``symbols``."""
    leaves: set[Expr] = set()
    for expression in expressions:
        _collect_leaves(expression, leaves)
    powers = _as_powers(leaves)
    atoms = sorted({atom for atom, _ in powers.values()} - set(symbols), key=default_sort_key)
    ground, primitive, images = _number_field(tuple(a for a in atoms if not a.free_symbols))
    generators = [*symbols, *(atom for atom in atoms if atom not in images)] or [_UNUSED]
    ring = _ring(len(generators), ground)
    scalars = Extension(ring, generators, primitive)
    values = {atom: ring.ground_new(image) for atom, image in images.items()}
    values.update(zip(generators, ring.gens, strict=True))
    known = {leaf: _power((values[atom], ring.one), n) for leaf, (atom, n) in powers.items()}
    fractions = [_convert(expression, scalars, known) for expression in expressions]
    elements, denominator = _over_one_denominator(fractions, scalars)
    return scalars, tuple(elements), denominator


@lru_cache(maxsize=64)
def _ring(size: int, ground: Any) -> PolyRing:
    """Cached, since SymPy generates code for each new ring."""
    return PolyRing([f"g{i}" for i in range(size)], ground)


def _collect_leaves(expression: Expr, leaves: set[Expr]) -> None:
    if expression.is_Add or expression.is_Mul:
        for argument in expression.args:
            _collect_leaves(argument, leaves)
    elif expression.is_Pow and expression.exp.is_Integer:
        _collect_leaves(expression.base, leaves)
    elif not expression.is_Rational:
        leaves.add(expression)


def _as_powers(leaves: set[Expr]) -> dict[Expr, tuple[Expr, int]]:
    """Each leaf as a whole power of an atom, so that exp(0.2) is seen to be exp(0.1)²."""
    powers = {}
    exponentials: dict[Expr, dict[Expr, Expr]] = {}
    for leaf in leaves:
        if leaf is E or isinstance(leaf, exp):
            factor, rest = leaf.as_base_exp()[1].as_coeff_Mul()
            exponentials.setdefault(rest, {})[leaf] = factor
        elif leaf.is_Pow and leaf.exp.is_Rational:
            powers[leaf] = (leaf.base ** Rational(1, leaf.exp.q), int(leaf.exp.p))
        else:
            powers[leaf] = (leaf, 1)
    for rest, factors in exponentials.items():
        unit = next(iter(factors.values()))
        for factor in factors.values():
            unit = unit.gcd(factor)
        if all(factor < 0 for factor in factors.values()):
            unit = -abs(unit)
        shared = all(abs(factor / unit) <= _LARGEST_EXPONENT for factor in factors.values())
        for leaf, factor in factors.items():
            powers[leaf] = (exp(unit * rest), int(factor / unit)) if shared else (leaf, 1)
    return powers


@lru_cache(maxsize=32)
def _number_field(constants: tuple[Expr, ...]) -> tuple[Any, Expr | None, dict[Expr, Any]]:
    """A field for the constants of low degree, its primitive element and their images in it."""
    members: list[Expr] = []
    field_degree = 1
    plain = (constant for constant in constants if not isinstance(constant, cosines.cos))
    degrees = [(degree, c) for c in plain if (degree := algebraic_degree(c))]
    for degree, constant in sorted(degrees, key=lambda pair: pair[0]):
        if field_degree * degree <= _LARGEST_FIELD:
            members.append(constant)
            field_degree *= degree
    if not members:
        return ZZ, None, {}
    x = Dummy("x")
    minimal, weights, rows = primitive_element(members, x, ex=True, polys=True)
    primitive = sum(weight * member for weight, member in zip(weights, members, strict=True))
    field = QQ.algebraic_field((Poly(minimal, x, domain=QQ), primitive))
    images = {member: field(row) for member, row in zip(members, rows, strict=True)}
    return field, primitive, images


Quotient = tuple[Element, Element]


def _power(fraction: Quotient, exponent: int) -> Quotient:
    above, below = fraction if exponent > 0 else fraction[::-1]
    return above ** abs(exponent), below ** abs(exponent)


def _convert(expression: Expr, scalars: Extension, known: dict[Expr, Quotient]) -> Quotient:
    ring = scalars.ring
    if expression.is_Rational:
        return ring(int(expression.p)), ring(int(expression.q))
    if expression in known:
        return known[expression]
    if expression.is_Pow:
        return _power(_convert(expression.base, scalars, known), int(expression.exp))
    parts = [_convert(argument, scalars, known) for argument in expression.args]
    if expression.is_Add:
        terms, denominator = _over_one_denominator(parts, scalars)
        return sum(terms, ring.zero), denominator
    above, below = ring.one, ring.one
    for part_above, part_below in parts:
        above, below = above * part_above, below * part_below
    return above, below


def _over_one_denominator(
    fractions: Sequence[Quotient], scalars: Extension
) -> tuple[list[Element], Element]:
    common = scalars.one
    for below in {below for _, below in fractions} - {scalars.one}:
        common *= scalars.divide(below, scalars.content([below, common]))
    return [a if b == common else a * scalars.divide(common, b) for a, b in fractions], common
