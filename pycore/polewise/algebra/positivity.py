"""Which signs an expression can take under assumptions. A sign is ruled out only by a proof."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache, reduce

from sympy import (
    Abs,
    Add,
    Dummy,
    Expr,
    Poly,
    Symbol,
    cos,
    cosh,
    exp,
    expand_mul,
    log,
    sin,
    sinh,
    tanh,
)

from polewise.algebra.lifting import lift_to_ring
from polewise.algebra.line import assumptions_on, is_rational_in, signs_on_line
from polewise.algebra.scalars import Element
from polewise.algebra.sign_guesses import seems_to_change_sign
from polewise.algebra.signs import sign_of
from polewise.errors import Undecided
from polewise.models import Assumptions, Relation, sorted_symbols

Signs = frozenset[int]

ANY: Signs = frozenset({-1, 0, 1})
POSITIVE: Signs = frozenset({1})
NEGATIVE: Signs = frozenset({-1})
NOT_NEGATIVE: Signs = frozenset({0, 1})
ZERO: Signs = frozenset({0})

# Terms. The proofs expand and factor, which SymPy cannot be made to stop, so larger ones skip that.
_MOST_TERMS = 400
_MOST_FACTORED = 80
# Orders in which the assumptions are substituted. Each costs two whole attempts.
_MOST_ORDERS = 3
_MOST_BOUNDS_DIVIDED = 5  # Dividing by each in turn tries every subset of them.
_LONGEST_SUBSTITUTED = 12  # terms
_LONGEST_SOLVED = 4  # terms


@lru_cache(maxsize=2048)
def possible_signs(expression: Expr, assumptions: Assumptions = ()) -> Signs:
    """A set with every sign that the expression takes where it is defined and the assumptions hold.

    >>> from polewise.models import parameter
    >>> a, b = parameter("a"), parameter("b")
    >>> sorted(possible_signs(a**2 - b**2, (Relation(a - b), Relation(b))))
    [1]
    """
    try:
        if not expression.free_symbols:
            return frozenset({sign_of(expression)})
        signs = _by_structure(expression, assumptions)
        return signs if len(signs) < 2 else signs & _by_algebra(expression, assumptions)
    except Undecided:
        return ANY


def product_signs(parts: Iterable[Signs]) -> Signs:
    return reduce(_times, parts, POSITIVE)


@cache
def _times(first: Signs, second: Signs) -> Signs:
    return frozenset(x * y for x in first for y in second)


def _sum_signs(parts: Iterable[Signs]) -> Signs:
    parts = list(parts)
    found = frozenset().union(*parts)
    if {-1, 1} <= found:
        return ANY
    return found if all(0 in part for part in parts) else found - ZERO


def _power_signs(base: Signs, exponent: int) -> Signs:
    return frozenset(sign ** abs(exponent) for sign in base if sign or exponent > 0)


def _by_structure(expression: Expr, assumptions: Assumptions) -> Signs:
    def signs(part: Expr) -> Signs:
        return possible_signs(part, assumptions)

    if expression.is_Mul:
        return product_signs(map(signs, expression.args))
    if expression.is_Add:
        return _sum_signs(map(signs, expression.args))
    if expression.is_Pow:
        base = signs(expression.base)
        if expression.exp.is_Integer:
            return _power_signs(base, int(expression.exp))
        if expression.exp.is_Rational and expression.exp.q % 2 == 0:
            return base & (NOT_NEGATIVE if expression.exp > 0 else POSITIVE)
        return POSITIVE if base == POSITIVE else ANY
    if isinstance(expression, exp | cosh):
        return POSITIVE
    if isinstance(expression, Abs):
        return _power_signs(signs(expression.args[0]), 2)
    if isinstance(expression, sinh | tanh):
        return signs(expression.args[0])
    return signs(expression.args[0] - 1) if isinstance(expression, log) else ANY


def _by_algebra(expression: Expr, assumptions: Assumptions) -> Signs:
    symbol, *others = sorted_symbols([expression])
    if not expression.is_rational_function(symbol, *others):
        return _with_functions_named(expression, assumptions)
    if not expression.is_Add and not expression.is_Symbol:
        return ANY
    related = _related(expression, assumptions)
    signs = ANY
    if not others:
        alone = assumptions_on(symbol, assumptions)
        signs = signs_on_line(expression, symbol, alone)
        if len(signs) < 2 or len(related) == len(alone):
            return signs
    if (factored := _factored(expression)) is not None:
        return signs & product_signs(
            _power_signs(possible_signs(factor, assumptions), power) for factor, power in factored
        )
    if seems_to_change_sign(expression, related):
        nonzero = (relation.expression for relation in related if 0 not in relation.signs)
        return signs - ZERO if any(_divides(expression, other) for other in nonzero) else signs
    for found in _proofs(expression, related):
        signs &= found
        if len(signs) < 2:
            break
    return signs


def _divides(polynomial: Expr, other: Expr) -> bool:
    if not polynomial.free_symbols <= other.free_symbols:
        return False
    scalars, (part, whole), below = lift_to_ring([polynomial, other])
    return not scalars.is_parametric(below) and not (whole * part.LC).rem(part)


def _related(expression: Expr, assumptions: Assumptions) -> Assumptions:
    """The assumptions that a chain of shared symbols ties to the expression."""
    symbols = set(expression.free_symbols)
    while True:
        found = tuple(r for r in assumptions if r.expression.free_symbols & symbols)
        wider = symbols.union(*(r.expression.free_symbols for r in found))
        if wider == symbols:
            return found
        symbols = wider


@lru_cache(maxsize=256)
def _factored(expression: Expr) -> list[tuple[Expr, int]] | None:
    """The factors with their powers, or None if the expression is an irreducible polynomial."""
    scalars, (above,), below = lift_to_ring([expression])
    if not above:
        return [(scalars.to_expr(above), 1)]
    found = []
    for element, direction in ((above, 1), (below, -1)):
        small = len(element) <= _MOST_FACTORED
        constant, factors = scalars.factor(element) if small else (scalars.one, [(element, 1)])
        found += [(scalars.to_expr(f), direction * n) for f, n in [(constant, 1), *factors]]
    varying = [power for factor, power in found if factor.free_symbols]
    return None if varying == [1] else found


def _with_functions_named(expression: Expr, assumptions: Assumptions) -> Signs:
    """Put a new symbol for each function of the parameters, with what is known of its values."""
    names: dict[Expr, Symbol] = {}
    facts = list(assumptions)
    for function in _functions_in(expression):
        if function == expression:
            return _as_assumed(expression, assumptions)
        name = names.setdefault(function, Dummy(f"f{len(names)}", real=True))
        facts += _relations(name, possible_signs(function, assumptions))
        if isinstance(function, sin | cos):
            facts += [Relation(1 - name, ">="), Relation(1 + name, ">=")]
        elif isinstance(function, exp):
            facts += _relations(name - 1, possible_signs(function.args[0], assumptions))
    renamed = tuple(fact.substitute(names) for fact in facts)
    return possible_signs(expression.xreplace(names), renamed)


def _functions_in(expression: Expr) -> Iterator[Expr]:
    if expression.is_Add or expression.is_Mul:
        for argument in expression.args:
            yield from _functions_in(argument)
    elif expression.is_Pow and expression.exp.is_Integer:
        yield from _functions_in(expression.base)
    elif expression.free_symbols and not expression.is_Symbol:
        yield expression


def _relations(expression: Expr, signs: Signs) -> list[Relation]:
    sides = [side for side in (1, -1) if -side not in signs]
    return [Relation(side * expression, ">=" if 0 in signs else ">") for side in sides]


def _as_assumed(expression: Expr, assumptions: Assumptions) -> Signs:
    return ANY.intersection(*(r.signs for r in assumptions if r.expression == expression))


def _proofs(polynomial: Expr, assumptions: Assumptions) -> Iterator[Signs]:
    """Sets that each hold the signs of an irreducible polynomial, the cheapest first."""
    if polynomial.is_Add and len(polynomial.args) > _MOST_TERMS:
        return
    yield _on_a_box(polynomial, assumptions)
    for relation in assumptions:
        yield _from_assumption(polynomial, relation, assumptions)
    short = (r for r in assumptions if len(Add.make_args(r.expression)) <= _LONGEST_SOLVED)
    ordered = [relation for relation in short if relation.comparison != "!="]
    ordered.sort(key=lambda relation: len(relation.expression.free_symbols))
    small = len(Add.make_args(polynomial)) <= _LONGEST_SUBSTITUTED
    ordered = ordered if small else [r for r in ordered if r.expression.is_Symbol]
    for turn in range(min(len(ordered), _MOST_ORDERS if small else 1)):
        order = ordered[-turn:] + ordered[:-turn]
        for last in (False, True):
            yield _by_substitution(polynomial, order, last)
    yield _as_quadratic(polynomial, assumptions)


def _on_a_box(polynomial: Expr, assumptions: Assumptions) -> Signs:
    for side in (1, -1):
        from polewise.algebra.boxes import subdivide

        if (found := subdivide(side * polynomial, assumptions)) and found.is_positive:
            return frozenset({side})
    return ANY


def _is_a_bound(relation: Relation) -> bool:
    return len(relation.expression.free_symbols) == 1


def _from_assumption(polynomial: Expr, relation: Relation, assumptions: Assumptions) -> Signs:
    """Use g > 0 where the polynomial divides g, or is a multiple of g plus fewer terms."""
    assumed = relation.expression
    if not polynomial.free_symbols & assumed.free_symbols or not assumed.is_rational_function():
        return ANY
    scalars, (own, other), below = lift_to_ring([polynomial, assumed])
    # Only plain bounds go on, or the search would run through every subset of the assumptions.
    others = tuple(r for r in assumptions if r != relation and _is_a_bound(r))
    if not other or (_is_a_bound(relation) and len(others) >= _MOST_BOUNDS_DIVIDED):
        return ANY
    if not other.rem(own):
        cofactor = possible_signs(scalars.ratio(other, own), others)
        return frozenset(s for s in ANY if any(s * t in relation.signs for t in cofactor))
    multiple, rest = own.div(other)
    if not multiple or len(rest) >= len(own):
        return ANY
    first = product_signs([possible_signs(scalars.to_expr(multiple), others), relation.signs])
    return _sum_signs([first, possible_signs(scalars.ratio(rest, below), others)])


def _by_substitution(polynomial: Expr, assumptions: list[Relation], last: bool) -> Signs:
    """Solve assumptions g > 0 for one symbol each, in terms of slacks u = g, and read off signs."""
    slacks: dict[Symbol, Signs] = {}
    pending = list(assumptions)
    while pending:
        relation = pending.pop(0)
        if not (solved := _solved(relation, slacks, last)):
            continue
        symbol, value = solved
        polynomial = polynomial.xreplace({symbol: value})
        if not value.is_polynomial():
            pending = [r for r in pending if not r.expression.has(symbol)]
        moved = (relation.substitute({symbol: value}) for relation in pending)
        pending = [Relation(_spread(r.expression), r.comparison) for r in moved]
    scalars, (above,), below = lift_to_ring([polynomial])
    known = [
        slacks.get(g, ANY) if g.free_symbols else frozenset({sign_of(g)})
        for g in scalars.generators
    ]

    def signs(element: Element) -> Signs:
        return _sum_signs(
            product_signs(
                [frozenset({scalars.sign(scalars.ring.ground_new(coefficient))})]
                + [_power_signs(s, n) for s, n in zip(known, powers, strict=True) if n]
            )
            for powers, coefficient in element.items()
        )

    return product_signs([signs(above), signs(below) - ZERO]) if above else ZERO


def _spread(expression: Expr) -> Expr:
    return Add(*(expand_mul(term, deep=False) for term in Add.make_args(expression)))


def _solved(
    relation: Relation, slacks: dict[Symbol, Signs], last: bool
) -> tuple[Symbol, Expr] | None:
    """A symbol in terms of a new slack, which is entered in ``slacks``."""
    assumed = relation.expression
    for symbol in sorted_symbols([assumed])[:: -1 if last else 1]:
        offset, varying = assumed.as_independent(symbol, as_Add=True)
        slope, rest = varying.as_independent(symbol, as_Add=False)
        if rest != symbol or slope.free_symbols:
            continue
        slack = Dummy(f"u{len(slacks)}", real=True)
        if symbol not in slacks:
            slacks[slack] = relation.signs
            return symbol, (slack - offset) / slope
        # A slack with an upper bound h: u = h·v/(1 + v) covers [0, h) as v covers [0, ∞).
        bounded = not offset.free_symbols and sign_of(slope) < 0 < sign_of(offset)
        if bounded and relation.comparison == ">":
            slacks[slack] = slacks[symbol]
            return symbol, -offset / slope * slack / (1 + slack)
        if bounded and slacks[symbol] == POSITIVE:
            slacks[slack] = NOT_NEGATIVE
            return symbol, -offset / slope / (1 + slack)
    return None


def _as_quadratic(polynomial: Expr, assumptions: Assumptions) -> Signs:
    """ax² + bx + c has the sign of a, or is zero, where its discriminant is not positive."""
    symbols = sorted_symbols([polynomial])
    if len(symbols) > 3 or len(Add.make_args(polynomial)) > 12:
        return ANY
    for symbol in symbols:
        coefficients = Poly(polynomial, symbol).all_coeffs()
        if len(coefficients) == 3 and not is_rational_in(polynomial, symbol):
            a, b, c = coefficients
            lead = possible_signs(a, assumptions)
            if lead in (POSITIVE, NEGATIVE):
                spread = possible_signs((b**2 - 4 * a * c).expand(), assumptions)
                if 1 not in spread:
                    return lead | (spread & ZERO)
    return ANY
