"""A ring that holds a problem's coefficients, with exact signs.

Zero in the ring is zero. Any other constant gets its sign from interval arithmetic, or is proved
zero by a relation among the generators, or raises `Undecided`. No sign is ever guessed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import gcd
from typing import Any

from sympy import (
    Add,
    Expr,
    Integer,
    Mul,
    Rational,
    Symbol,
    cos,
    expand,
    simplify,
    sin,
)
from sympy.polys.rings import PolyRing

from polewise.algebra.algebraic import relation_of
from polewise.algebra.enclosure import (
    Enclosure,
    certain_sign,
    enclose,
    enclose_bracket,
    enclose_fraction,
    intervals,
)
from polewise.algebra.irreducibility import is_plainly_irreducible
from polewise.algebra.isolation import Bracket
from polewise.errors import Undecided

Element = Any  # an int, or a member of a SymPy polynomial ring

# Bits. Most signs show at the first, and steps of four keep the failed tries cheap beside the last.
_PRECISIONS = (64, 256, 1024, 4096, 16384)
# A larger part is left expanded: factors only help the reader, and are costly to find.
_LARGEST_FACTORED = 40


@dataclass(frozen=True)
class Binding:
    """Generator number ``index`` stands for the root of ``relation`` that is in ``bracket``."""

    index: int
    relation: Element
    bracket: Bracket


class Integers:
    """The ring for rational coefficients, once their denominators are cleared."""

    zero: Element = 0
    one: Element = 1

    def sign(self, element: Element) -> int:
        return int(element > 0) - int(element < 0)

    def is_zero(self, element: Element) -> bool:
        return not element

    def divide(self, element: Element, divisor: Element) -> Element:
        """The quotient, which must lie in the ring."""
        return element // divisor

    def content(self, elements: Iterable[Element]) -> Element:
        """A common divisor, of either sign, that leaves the elements small."""
        return gcd(*elements) or 1

    def size(self, element: Element) -> int:
        """A measure such that the time for a product goes with the product of the sizes."""
        return 1 + int(element.bit_length()) // 640

    def to_expr(self, element: Element) -> Expr:
        return Integer(element)

    def ratio(self, numerator: Element, denominator: Element, factored: bool = False) -> Expr:
        """The fraction in lowest terms."""
        return Rational(numerator, denominator)


class Extension(Integers):
    """Polynomials in ``generators`` over the integers or a number field.

    A generator is a symbol, or a constant such as π that the number field does not hold.
    """

    def __init__(
        self,
        ring: Any,
        generators: Sequence[Expr],
        primitive: Expr | None = None,
        binding: Binding | None = None,
    ) -> None:
        self.ring, self.generators = ring, tuple(generators)
        self.primitive, self.binding = primitive, binding
        self.zero, self.one = ring.zero, ring.one

    def generator(self, meaning: Expr) -> Element:
        return self.ring.gens[self.generators.index(meaning)]

    def sign(self, element: Element) -> int:
        if not element:
            return 0
        if self.primitive is None and element.is_ground:
            return super().sign(element.LC)
        for bits in _PRECISIONS:
            if sign := certain_sign(self.enclose(element, bits)):
                return sign
            if (
                bits == _PRECISIONS[0]
                and (bound := self.binding)
                and not element.prem(bound.relation, bound.index)
            ):
                return 0
            if bits == _PRECISIONS[1] and self._vanishes(element):
                return 0
        raise Undecided("a constant could not be told apart from zero")

    def is_zero(self, element: Element) -> bool:
        """Whether the element is zero; with free parameters, for all their values."""
        if element.is_ground or self.is_parametric(element):
            return not element
        return self.sign(element) == 0

    def is_parametric(self, element: Element) -> bool:
        bound = self.binding.index if self.binding else None
        return any(
            degree > 0 and index != bound and self.generators[index].free_symbols
            for index, degree in enumerate(element.degrees())
        )

    def divide(self, element: Element, divisor: Element) -> Element:
        if divisor.is_ground:
            if self.primitive is None:
                return element.quo_ground(divisor.LC)
            return element.mul_ground(self.ring.domain.one / divisor.LC)
        return element.exquo(divisor)

    def content(self, elements: Iterable[Element]) -> Element:
        nonzero = sorted((element for element in elements if element), key=len)
        if not nonzero:
            return self.one
        common = reduce(lambda a, b: a if a == 1 else a.gcd(b), nonzero)
        if self.primitive is None:
            return common
        return common.monic().mul_ground(nonzero[0].LC)

    def size(self, element: Element) -> int:
        if self.primitive is None:
            return sum(1 + int(c.bit_length()) // 640 for c in element.values())
        parts = (part for c in element.values() for part in c.to_list())
        return sum(2 + int(part.numerator.bit_length()) // 160 for part in parts)

    def enclose(self, element: Element, bits: int) -> Enclosure:
        total = intervals(bits).mpf(0)
        for powers, coefficient in element.items():
            term = self._enclose_ground(coefficient, bits)
            for index, power in enumerate(powers):
                if power:
                    term *= self._enclose_generator(index, bits) ** power
            total += term
        return total

    def to_expr(self, element: Element) -> Expr:
        terms = []
        for powers, coefficient in element.items():
            monomial = Mul(*(g**n for g, n in zip(self.generators, powers, strict=True) if n))
            terms += [part * monomial for part in Add.make_args(self._ground_expr(coefficient))]
        return Add(*terms)

    def ratio(self, numerator: Element, denominator: Element, factored: bool = False) -> Expr:
        if self.is_zero(numerator):
            return Integer(0)
        common = self.content([denominator, numerator])
        above, below = self.divide(numerator, common), self.divide(denominator, common)
        if self.primitive is not None:
            above, below = self.divide(above, self.ring(below.LC)), below.monic()
        elif below.LC < 0:
            above, below = -above, -below
        if factored and self.is_parametric(above) + self.is_parametric(below):
            return self._factored_ratio(above, below)
        return self.to_expr(above) / self.to_expr(below)

    def factor(self, element: Element) -> tuple[Element, list[tuple[Element, int]]]:
        """A constant of the ground ring, and coprime square-free factors with their powers.

        They are irreducible, except in several variables over a number field.
        """
        if self.primitive is not None and element:
            monic = element.monic()
            if all(coefficient.is_ground for coefficient in monic.values()):
                return self._factor_rational(element, monic)
            if sum(degree > 0 for degree in element.degrees()) > 1:
                return self._factor_plainly(element)
        if self.primitive is None and sum(degree > 0 for degree in element.degrees()) > 2:
            constant, part = element.primitive()
            if is_plainly_irreducible(part):
                return self.ring.ground_new(constant), [(part, 1)]
        constant, factors = element.factor_list()
        return self.ring.ground_new(constant), factors

    def _factor_rational(
        self, element: Element, monic: Element
    ) -> tuple[Element, list[tuple[Element, int]]]:
        """Factor a constant multiple of a rational polynomial over ℚ, which is much faster."""
        rationals = self.ring.clone(domain=self.ring.domain.dom)
        constant, factors = rationals({m: c.LC() for m, c in monic.items()}).factor_list()
        leading = self.ring.ground_new(element.LC * self.ring.domain.convert(constant))
        return leading, [(factor.set_ring(self.ring), power) for factor, power in factors]

    def _factor_plainly(self, element: Element) -> tuple[Element, list[tuple[Element, int]]]:
        """Square-free factors, split as far as they go with the primitive element as a symbol.

        SymPy's factoring in several variables over a number field may never end.
        """
        field = self.ring.domain
        free = PolyRing([*self.ring.symbols, Symbol("primitive")], field.dom)
        found, rest = [], element
        for part, power in element.sqf_list()[1]:
            digits = ((m, enumerate(reversed(c.to_list()))) for m, c in part.items())
            written = free({(*m, k): digit for m, pairs in digits for k, digit in pairs})
            for factor, _ in written.factor_list()[1]:
                terms = (
                    self.ring({m[:-1]: field([c]) * field.unit ** m[-1]}) for m, c in factor.items()
                )
                if not (piece := sum(terms, self.zero)).is_ground:
                    found.append((piece, power))
                    rest = rest.exquo(piece**power)
        return rest, found

    def _factored_ratio(self, above: Element, below: Element) -> Expr:
        constants, powers = [], []
        for part, direction in ((above, 1), (below, -1)):
            small = self.size(part) <= _LARGEST_FACTORED
            constant, factors = self.factor(part) if small else (self.one, [(part, 1)])
            constants.append(constant)
            powers += [(self.to_expr(factor), direction * power) for factor, power in factors]
        lead = self.ratio(*constants)
        for index, (base, power) in enumerate(powers):
            # People write 10 − K rather than −(K − 10).
            mixed = any(term.could_extract_minus_sign() for term in Add.make_args(base))
            if lead.could_extract_minus_sign() and power % 2 and mixed:
                lead, powers[index] = -lead, (-base, power)
        product = Mul(*(base**power for base, power in powers))
        if product.is_Add and lead.is_Rational and abs(lead) != 1:
            return Mul(lead, product, evaluate=False)
        return lead * product

    def _ground_expr(self, coefficient: Any) -> Expr:
        if self.primitive is None:
            return Integer(int(coefficient))
        parts = zip(reversed(coefficient.to_list()), self._primitive_powers, strict=False)
        return Add(*(Rational(int(c.numerator), int(c.denominator)) * power for c, power in parts))

    @cached_property
    def _primitive_powers(self) -> list[Expr]:
        powers = [Integer(1)]
        while len(powers) < self.ring.domain.mod.degree():
            powers.append(expand(powers[-1] * self.primitive))
        return powers

    def _enclose_ground(self, coefficient: Any, bits: int) -> Enclosure:
        if self.primitive is None:
            return intervals(bits).mpf(int(coefficient))
        first, *others = coefficient.to_list()
        value = enclose_fraction(first, bits)
        for part in others:
            value = value * enclose(self.primitive, bits) + enclose_fraction(part, bits)
        return value

    def _enclose_generator(self, index: int, bits: int) -> Enclosure:
        if self.binding and index == self.binding.index:
            return enclose_bracket(self.binding.bracket, bits)
        return enclose(self.generators[index], bits)

    def _vanishes(self, element: Element) -> bool:
        if self.binding:
            element = element.prem(self.binding.relation, self.binding.index)
            # Over a larger field the relation may split, and the root then belongs to one part.
            cofactor = self.binding.relation.cofactors(element)[1]
            if certain_sign(self.enclose(cofactor, _PRECISIONS[1])):
                return True
        for index, meaning in enumerate(self.generators):
            if element and element.degree(index) > 0 and (relation := relation_of(meaning)):
                terms = (c * self.ring.gens[index] ** n for n, c in enumerate(reversed(relation)))
                element = element.prem(sum(terms, self.zero), index)
            if isinstance(meaning, sin) and (partner := cos(*meaning.args)) in self.generators:
                circle = self.ring.gens[index] ** 2 + self.generator(partner) ** 2 - 1
                element = element and element.prem(circle, index)
        # With large numbers, simplify would build huge powers out of logarithms.
        written = self.to_expr(element)
        small = all(max(abs(n.p), n.q) < 10**4 for n in written.atoms(Rational))
        return not element or (len(element) <= 40 and small and simplify(written) == 0)
