"""Exact values and our own formulas, as LaTeX and as plain Unicode."""

import re
from functools import lru_cache
from typing import Any

from mpmath import mp, nstr
from mpmath.libmp import prec_to_dps
from sympy import Add, CRootOf, Expr, Float, Rational, Symbol, cos, pi, sin
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from polewise.algebra.enclosure import approximate
from polewise.linear.results import IndexedRoot
from polewise.models import Polynomial
from polewise.report.spans import Math

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
_COMMANDS = {letter: name for name, letter in _GREEK.items()} | {
    "ε": "varepsilon", "φ": "varphi", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx",
    "≡": "equiv", "∞": "infty", "·": "cdot", "×": "times", "‖": "|", "∈": "in", "∉": "notin",
    "∩": "cap", "∪": "cup", "⊂": "subset", "→": "to", "↦": "mapsto", "⇒": "Rightarrow",
    "⇔": "iff", "±": "pm", "∓": "mp", "∂": "partial", "∇": "nabla", "…": "ldots", "⋯": "cdots",
    "∫": "int", "∑": "sum", "∠": "angle", "√": "surd", "ℝ": "mathbb{R}", "ℤ": "mathbb{Z}",
    "%": "%", "{": "{", "}": "}", "#": "#", "&": "&", "$": "$", "≻": "succ", "∅": "emptyset",
}  # fmt: skip
_REPLACED = {"−": "-", "°": r"^{\circ}", "′": "'", "½": r"\tfrac{1}{2}", "\\": r"\backslash "}
_RAISED, _RAISABLE = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏᵀⁱᵖᵗ", "0123456789+-nkTipt"
_LOWERED, _LOWERABLE = "₀₁₂₃₄₅₆₇₈₉₊₋ₙₖᵢⱼₚₛᵣₑ", "0123456789+-nkijpsre"
_RAISE, _LOWER = str.maketrans(_RAISABLE, _RAISED), str.maketrans(_LOWERABLE, _LOWERED)
_LEVEL = str.maketrans(_RAISED + _LOWERED, _RAISABLE + _LOWERABLE)
_OPERATOR = re.compile("sin|cos|tanh?|exp|ln|log|det|max|min|sup|lim|[aA]rg|Re|Im|Ker|rank|nullity")
_TOKEN = re.compile(
    rf"(?P<script>[_^])\{{(?P<inner>[^{{}}]*)\}}|√\((?P<radicand>[^()]*)\)|√(?P<single>\d+|\w)"
    rf"|(?P<raised>[{_RAISED}]+)|(?P<lowered>[{_LOWERED}]+)|(?P<dotted>\w)\u0307"
    r"|(?P<word> ?\b(?:[A-Za-z][a-z]{2,}|Re|Im|ln|or|in|if|at|as|dB)(?![A-Za-z]) ?)|(?P<other>.)",
    re.DOTALL,
)
_WHOLE_DIVISOR = re.compile(r"\d+|[^\W\d]\w*(\(\w\))?|√?\([^()]*\)")
# Thirty digits fill the width of a phone, so a longer number is shown rounded.
_LONGEST_NUMBER = 10**30


def decimal(value: Any, digits: int = 4) -> Math:
    """A real number of any size, rounded.

    >>> decimal(-1234567.0).plain, decimal(12345.6).plain, decimal(0.25).plain
    ('−1.235×10⁶', '12346', '0.25')
    """
    value = mp.mpf(value)
    if mp.isinf(value):
        return notation("∞" if value > 0 else "−∞")
    whole = 10**digits <= abs(value) < 10**6
    written = (
        str(int(mp.nint(value)))
        if whole
        else nstr(value, digits, min_fixed=-5, max_fixed=max(6, digits))
    )
    mantissa, _, exponent = written.partition("e")
    mantissa = mantissa.removesuffix(".0").replace("-", "−")
    if not exponent:
        return notation(mantissa)
    power = "10" + str(int(exponent)).translate(_RAISE)
    return notation(power if mantissa == "1" else f"{mantissa}×{power}")


@lru_cache(maxsize=1024)
def notation(written: str) -> Math:
    """Our own Unicode mathematics, never a user's text.

    >>> notation("Re λ₁ ≤ −α²").latex
    '\\\\operatorname{Re} \\\\lambda _{1} \\\\le  -\\\\alpha ^{2}'
    """
    plain = re.sub(r"([_^])\{([^{}]*)\}", _plain_script, written)
    return Math(_TOKEN.sub(_latex_token, written.replace("ẋ", "x\u0307")), plain)


def _plain_script(match: re.Match[str]) -> str:
    mark, inner = match.groups()
    if mark == "_" and inner.isdigit():
        return inner.translate(_LOWER)
    return mark + (inner if len(inner) == 1 or (inner.isalnum() and mark == "_") else f"({inner})")


def _latex_token(match: re.Match[str]) -> str:
    if match["script"]:
        return f"{match['script']}{{{notation(match['inner']).latex}}}"
    if radicand := match["radicand"] or match["single"]:
        return rf"\sqrt{{{notation(radicand).latex}}}"
    if match["raised"]:
        return "^{" + match[0].translate(_LEVEL).replace("T", r"\mathsf{T}") + "}"
    if match["lowered"]:
        return "_{" + match[0].translate(_LEVEL) + "}"
    if match["dotted"]:
        return rf"\dot{{{notation(match['dotted']).latex}}}"
    if word := match["word"]:
        operator = _OPERATOR.fullmatch(word.strip())
        return rf"\operatorname{{{word.strip()}}} " if operator else rf"\text{{{word}}}"
    character = match[0]
    return (
        f"\\{_COMMANDS[character]} "
        if character in _COMMANDS
        else _REPLACED.get(character, character)
    )


def _name_parts(symbol: Symbol) -> tuple[str, str]:
    """A name as its stem and subscript: K_P, Kp, x1, tau, wn."""
    name = "".join(c for c in symbol.name if c.isalnum() or c == "_").strip("_")
    stem, _, index = name.partition("_")
    if not index and (found := re.fullmatch(r"(\D+)(\d+)|([A-Zα-ω])([a-zA-Z])|(w)(n)", name)):
        stem, index = (part for part in found.groups() if part)
    return (
        (_GREEK[name], "") if name in _GREEK else (_GREEK.get(stem, stem), _GREEK.get(index, index))
    )


def _latex_word(word: str) -> str:
    """Letters of a user's name. None can form a command, since each backslash is ours."""
    letters = "".join(
        c if c.isascii() else f"\\{_COMMANDS[c]} " if c in _COMMANDS else rf"\text{{{c}}}"
        for c in word.replace("_", ",")
    )
    return (
        rf"\mathit{{{letters}}}" if len(word) > 1 and word.isalpha() and word.isascii() else letters
    )


def _is_long(number: Expr) -> bool:
    return bool(max(abs(number.p), number.q) >= _LONGEST_NUMBER)


def is_shown_rounded(value: Expr) -> bool:
    """Whether typesetting replaces some number in the expression by a decimal."""
    return bool(value.has(CRootOf, IndexedRoot)) or any(map(_is_long, value.atoms(Rational)))


def _special(value: Any) -> Math | None:
    """What both printers write in our own way."""
    if isinstance(value, CRootOf | IndexedRoot):
        return joined(decimal(approximate(value), 7), notation("…"))
    if isinstance(value, Rational) and _is_long(value):
        return decimal(approximate(value), 7)
    if isinstance(value, Float):
        return decimal(value, prec_to_dps(value._prec))
    return _in_degrees(value)


def _in_degrees(value: Any) -> Math | None:
    if isinstance(value, cos | sin) and (degrees := value.args[0] * 180 / pi).is_Integer:
        return notation(f"{value.func.__name__}({degrees}°)")
    return None


class _Latex(LatexPrinter):  # type: ignore[misc]
    def _print(self, expr: Any, **settings: Any) -> str:
        if special := _special(expr):
            return special.latex
        if isinstance(expr, Symbol):
            stem, index = _name_parts(expr)
            return _latex_word(stem) + (f"_{{{_latex_word(index)}}}" if index else "")
        return str(super()._print(expr, **settings))

    def _print_Pow(self, expr: Expr) -> str:
        if (angle := _in_degrees(expr.base)) and expr.exp.is_Integer and expr.exp > 0:
            return f"{angle.latex}^{{{expr.exp}}}"
        return str(super()._print_Pow(expr))

    def _print_atan(self, expr: Expr, exp: str | None = None) -> str:
        power = f"^{{{exp}}}" if exp else ""
        return rf"\arctan{power}\left({self._print(expr.args[0])}\right)"


class _Plain(StrPrinter):  # type: ignore[misc]
    def _print(self, expr: Any, **settings: Any) -> str:
        if special := _special(expr):
            return special.plain.replace("−", "-")
        if isinstance(expr, Symbol):
            stem, index = _name_parts(expr)
            if index.isdigit():
                return stem + index.translate(_LOWER)
            return stem + (f"_{index}" if "_" in expr.name.strip("_") else index)
        return _PLAIN_CONSTANTS.get(type(expr).__name__) or str(super()._print(expr, **settings))

    def _print_Pow(self, expr: Expr, rational: bool = False) -> str:
        base = self.parenthesize(expr.base, PRECEDENCE["Pow"], strict=False)
        if expr.exp.is_Integer and expr.exp > 0:
            return str(base + str(expr.exp).translate(_RAISE))
        if expr.exp.is_Rational and expr.exp < 0:
            return "1/" + self._print(expr.base**-expr.exp) if expr.exp != -1 else f"1/{base}"
        if expr.exp == Rational(1, 2):
            return f"√{base}"
        return f"{base}^{self.parenthesize(expr.exp, PRECEDENCE['Pow'], strict=False)}"

    def _print_Abs(self, expr: Expr) -> str:
        return f"|{self._print(expr.args[0])}|"

    def _print_MatrixBase(self, expr: Any) -> str:
        return "[" + "; ".join(", ".join(map(self._print, row)) for row in expr.tolist()) + "]"


_PLAIN_CONSTANTS = {
    "Pi": "π", "Exp1": "e", "ImaginaryUnit": "j", "Infinity": "∞", "NegativeInfinity": "-∞",
}  # fmt: skip


def expression(value: Any) -> Math:
    """A SymPy expression or matrix. Numbers too long to read are rounded."""
    if isinstance(value, Expr) and not value.is_Atom and not value.has(CRootOf, IndexedRoot):
        # Left to the printers, a long fraction would be split round the symbol that it multiplies.
        long = (n for n in value.atoms(Rational) if n.q > 1 and _is_long(n))
        value = value.xreplace({number: Float(number, 7) for number in long})
    settings = {"imaginary_unit": "j", "ln_notation": True, "mat_str": "bmatrix", "mat_delim": ""}
    plain = _Plain().doprint(value).replace("-", "−")
    plain = re.sub(r"(?<![\w.√^/×])(\d+(\.\d+)?)\*(?=[^\d])", r"\1", plain).replace(")*(", ")(")
    return Math(_Latex(settings).doprint(value), plain.replace("*", "·"))


def joined(*parts: Math) -> Math:
    return Math(" ".join(part.latex for part in parts), "".join(part.plain for part in parts))


def bracketed(inner: Math) -> Math:
    return Math(rf"\left({inner.latex}\right)", f"({inner.plain})")


def square_root(square: Math) -> Math:
    return Math(rf"\sqrt{{{square.latex}}}", f"√({square.plain})")


def fraction(above: Math, below: Math) -> Math:
    top = above.plain if " " not in above.plain else f"({above.plain})"
    bottom = below.plain if _WHOLE_DIVISOR.fullmatch(below.plain) else f"({below.plain})"
    return Math(rf"\frac{{{above.latex}}}{{{below.latex}}}", f"{top}/{bottom}")


def polynomial(value: Polynomial) -> Math:
    """In falling powers, with each coefficient in front of its power."""
    parts: list[Math] = []
    for power, coefficient in zip(range(value.degree, -1, -1), value.coefficients, strict=True):
        if coefficient == 0:
            continue
        for term in coefficient.as_ordered_terms() if power == 0 else [coefficient]:
            negative = all(part.could_extract_minus_sign() for part in Add.make_args(term))
            sign = (" − " if negative else " + ") if parts else ("−" if negative else "")
            parts += [notation(sign), _term(-term if negative else term, value.variable**power)]
    return joined(*parts) if parts else notation("0")


def _term(coefficient: Expr, power: Expr) -> Math:
    if power == 1 or coefficient == 1:
        return expression(coefficient * power)
    size = expression(coefficient)
    if coefficient.is_Add:
        size = bracketed(size)
    elif "/" in size.plain or "×" in size.plain:
        size = Math(size.latex, f"({size.plain})")
    elif not (coefficient.is_Integer or coefficient.is_Float):
        size = Math(size.latex + r"\,", size.plain + "·")
    return joined(size, expression(power))
