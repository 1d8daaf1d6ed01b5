"""The options of `analyze`, from text or Python values to exact, checked ones."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, get_args

from sympy import Expr, I, Symbol, asin, oo, pi, sin

from polewise.algebra.signs import sign_of
from polewise.errors import InputError, Undecided
from polewise.limits import MAX_DEGREE_WITH_PARAMETERS
from polewise.models import Method, Options, Region, Sector, parameter
from polewise.models.options import DEFAULT_BAND, TEST_INPUTS
from polewise.notation import read_expression, read_number, write_expression

Given = Mapping[str, Any]


@dataclass(frozen=True)
class OptionSpec:
    name: str
    help: str
    is_switch: bool = False


OPTIONS = (
    OptionSpec("alpha", "ask whether every root lies in S(α): Re λ < −α"),
    OptionSpec("theta", "the same for T(θ), θ from the imaginary axis: 30deg or pi/6"),
    OptionSpec("zeta", "T(θ) given by the least damping ratio, ζ = sin θ"),
    OptionSpec("radius", "in discrete time, the same for the disc |z| < radius"),
    OptionSpec("discrete", "use the unit disc in place of the left half-plane", is_switch=True),
    OptionSpec("values", "fix parameters, as in K=3"),
    OptionSpec("method", "for a zero pivot: epsilon (the default), multiply or reverse"),
    OptionSpec("band", "the settling band, 0.05 by default"),
    OptionSpec("close_loop", "put the system in unity feedback", is_switch=True),
    OptionSpec("scale_rows", "scale the Routh table's rows to whole numbers", is_switch=True),
    OptionSpec("trial", "the values at which poles and responses are shown, as in K=3"),
    OptionSpec("plane", "the two parameters of the shaded plane, as in 'K, T'"),
    OptionSpec("omega", "the frequency for gain, phase and the sinusoidal response"),
    OptionSpec("max_overshoot", "the largest overshoot allowed, in percent"),
    OptionSpec("max_settling", "the longest settling time allowed"),
    OptionSpec("max_error", "the largest steady-state error, as in step=0.1 or ramp=0.25"),
    OptionSpec("poles", "solve for the parameters that give these roots, as in '-1+j, -1-j'"),
    OptionSpec("input", "which input of a state-space model gets the step, from 1"),
    OptionSpec("output", "which output of a state-space model is shown, from 1"),
    OptionSpec("x0", "initial states, as in '1, 0; 0, 2'"),
    OptionSpec("t0", "the starting time for a time-varying system"),
    OptionSpec("epsilon", "the radius ε of the ε–δ picture"),
    OptionSpec("norm", "the norm of the ε–δ picture: 1, 2, any p above 1, or inf"),
)

# Characters: room for a matrix Q of the most states.
_LONGEST_OPTION = 20_000
# Each is simulated, and more would crowd the portrait.
_MOST_TRAJECTORIES = 24
# Options are also used as floats, in which a product of three such numbers still fits.
_LARGEST_NUMBER = 10**100
_DEGREES = re.compile(r"\s*(deg(rees?)?|[°º˚])\s*$", re.IGNORECASE)
_BETWEEN_ASSIGNMENTS = re.compile(r"[,;\s]+(?=[^\W\d][\w{}]*\s*=)")
_SWITCHES = {True: ("1", "true", "yes", "on"), False: ("0", "false", "no", "off")}


def stated(given: Given) -> dict[str, Any]:
    """The options that have a value, once their names are checked."""
    names = [spec.name for spec in OPTIONS]
    for name, value in given.items():
        if name not in names:
            close = get_close_matches(name, names, 1)
            hint = f"Did you mean {close[0]}?" if close else f"The options are {', '.join(names)}."
            raise InputError(f"There is no option “{name[:40]}”. {hint}", option=name)
        if isinstance(value, str) and len(value) > _LONGEST_OPTION:
            raise InputError(f"The value of {name} is too long.", option=name)
    blank = (
        name for name, v in given.items() if v is None or (isinstance(v, str) and not v.strip())
    )
    return {name: given[name] for name in given.keys() - set(blank)}


@contextmanager
def _blaming(option: str) -> Iterator[None]:
    """Places in an option's text mean nothing to the reader of the error, so name the option."""
    try:
        yield
    except (InputError, Undecided) as error:
        if isinstance(error, InputError) and error.option:
            raise
        raise InputError(f"In the option {option}: {error}", option=option) from None


def read_switch(given: Given, name: str) -> bool:
    written = str(given.get(name, False)).strip().lower()
    for value, spellings in _SWITCHES.items():
        if written in spellings:
            return value
    raise InputError(f"The option {name} is either true or false.", option=name)


def read_assignments(given: Given, name: str) -> dict[str, Expr]:
    """Names with exact values, from a mapping or from text such as "K=3, T=0.5"."""
    value = given.get(name, {})
    usage = InputError(f"Write {name} as names with numbers, such as K=3, T=0.5.", option=name)
    if isinstance(value, str):
        parts = [part.partition("=") for part in _BETWEEN_ASSIGNMENTS.split(value.strip(" ,;"))]
        if not all(left.strip() and right.strip() for left, _, right in parts):
            raise usage
        value = {left: right for left, _, right in parts}
    if not isinstance(value, Mapping):
        raise usage
    with _blaming(name):
        return {
            str(key).strip(): (read_number if name == "values" else _drawable)(number)
            for key, number in value.items()
        }


def read_options(given: Given, discrete: bool) -> Options:
    """Everything but the options that shape how the text is read."""
    method = str(given.get("method", "epsilon")).strip().lower().replace("ε", "epsilon")
    chosen: Method | None = next((m for m in get_args(Method) if m == method), None)
    if chosen is None:
        raise InputError("The method is one of epsilon, multiply and reverse.", option="method")
    trial = read_assignments(given, "trial")
    return Options(
        region=_region(given, discrete),
        method=chosen,
        scale_rows=read_switch(given, "scale_rows"),
        band=_band(given),
        trial=tuple((_symbol(name, "trial"), value) for name, value in trial.items()),
        plane=_plane(given),
        omega=_number(given, "omega", _not_negative, "The frequency cannot be negative."),
        max_overshoot=_number(
            given, "max_overshoot", _not_negative, "The overshoot cannot be negative.", "%"
        ),
        max_settling=_number(
            given, "max_settling", _positive, "The settling time must be positive."
        ),
        max_error=_error_limits(given),
        poles=_poles(given),
        input=_index(given, "input"),
        output=_index(given, "output"),
        x0=_initial_states(given),
        t0=_number(given, "t0"),
        epsilon=_number(given, "epsilon", _positive, "ε must be positive."),
        norm=_norm(given),
    )


def _drawable(written: Any) -> Expr:
    value = read_number(written)
    if _positive(abs(value) - _LARGEST_NUMBER):
        raise InputError("The number is too large. The limit is 1e100.")
    return value


def _positive(value: Expr) -> bool:
    return sign_of(value) > 0


def _not_negative(value: Expr) -> bool:
    return sign_of(value) >= 0


def _number(
    given: Given,
    name: str,
    allowed: Callable[[Expr], bool] | None = None,
    complaint: str = "",
    unit: str = "",
) -> Expr | None:
    if name not in given:
        return None
    written = given[name]
    with _blaming(name):
        value = _drawable(
            written.strip().removesuffix(unit) if isinstance(written, str) else written
        )
        if allowed and not allowed(value):
            raise InputError(complaint, option=name)
    return value


def _region(given: Given, discrete: bool) -> Region:
    for name, letter in (("alpha", "S(α)"), ("theta", "T(θ)"), ("zeta", "T(θ)")):
        if discrete and name in given:
            raise InputError(
                f"{letter} belongs to continuous time, and this problem is discrete. Clear {name}; "
                "for a decay rate, give the radius of a smaller disc.",
                option=name,
            )
    if not discrete and "radius" in given:
        raise InputError(
            "A radius belongs to discrete time, and this problem is continuous. Clear it; "
            "for a decay rate, give alpha.",
            option="radius",
        )
    radius = _number(given, "radius", _positive, "The radius must be positive.")
    return Region(discrete, _number(given, "alpha"), _sector(given), radius)


def _sector(given: Given) -> Sector | None:
    if "theta" in given and "zeta" in given:
        raise InputError("Give theta or zeta, not both: ζ = sin θ.", option="zeta")
    if (meant := _meant_angle(given)) is not None:
        return Sector(meant, sin(meant))
    if "zeta" in given:
        complaint = "ζ must be at least 0 and less than 1."
        zeta = _number(given, "zeta", lambda z: _not_negative(z) and _positive(1 - z), complaint)
        return Sector(asin(zeta), zeta, given_as_zeta=True)
    if "theta" not in given:
        return None
    written = given["theta"]
    in_degrees = isinstance(written, str) and bool(_DEGREES.search(written))
    with _blaming("theta"):
        if isinstance(written, str):
            written = _DEGREES.sub("", written).strip().removesuffix("rad")
        value = read_number(written)
        theta = value * pi / 180 if in_degrees else value
        if not (_not_negative(theta) and _positive(pi / 2 - theta)):
            meant_degrees = not in_degrees and value.is_Rational and bool(0 < value < 90)
            hint = (
                f" A bare number is in radians; for degrees write {float(value):g}deg."
                * meant_degrees
            )
            raise InputError(f"θ must be at least 0° and less than 90°.{hint}", option="theta")
    zeta = sin(theta)
    return Sector(theta, zeta, given_as_zeta=not (theta / pi).is_Rational and not zeta.has(sin))


def _meant_angle(given: Given) -> Expr | None:
    """The float math.pi/6 is a hair below 30°, which would move a root on the edge inside."""
    theta, zeta = given.get("theta"), given.get("zeta")
    if isinstance(zeta, float) and 0 < zeta < 1 and zeta != round(zeta, 10):
        theta = math.asin(zeta)
    if isinstance(theta, float) and 0 < theta < math.pi / 2:
        tenths = round(math.degrees(theta) * 10)
        if 0 < tenths < 900 and math.isclose(math.radians(tenths / 10), theta, rel_tol=1e-14):
            return pi * tenths / 1800
    return None


def _band(given: Given) -> Expr:
    whole = 100 if str(given.get("band", "")).strip().endswith("%") else 1
    complaint = "The settling band is a share between 0 and 1, such as 0.02 or 2%."
    band = _number(given, "band", lambda b: _positive(b) and _positive(whole - b), complaint, "%")
    return DEFAULT_BAND if band is None else band / whole


def _error_limits(given: Given) -> tuple[tuple[str, Expr], ...]:
    usage = InputError(
        "Give the input and the largest error, as in step=0.1, ramp=0.25 or parabola=2.",
        option="max_error",
    )
    try:
        limits = {name.lower(): v for name, v in read_assignments(given, "max_error").items()}
    except InputError:
        raise usage from None
    if not limits.keys() <= set(TEST_INPUTS):
        raise usage
    if not all(map(_not_negative, limits.values())):
        raise InputError("The largest error is a size, and cannot be negative.", option="max_error")
    return tuple((name, limits[name]) for name in TEST_INPUTS if name in limits)


def _index(given: Given, name: str) -> int:
    complaint = f"The {name} is a whole number, counted from 1."
    return int(_number(given, name, lambda n: bool(n.is_Integer and n >= 1), complaint) or 1)


def _norm(given: Given) -> Expr | None:
    if str(given.get("norm")).strip().lower() in ("inf", "infinity", "oo", "∞"):
        return oo
    return _number(given, "norm", lambda p: _not_negative(p - 1), "A norm needs p ≥ 1, or inf.")


def _symbol(name: str, option: str) -> Symbol:
    """The symbol that the name stands for in a problem, where τ is tau."""
    with _blaming(option):
        found = parameter(name) if name.isascii() and name.isidentifier() else read_expression(name)
    if not isinstance(found, Symbol):
        raise InputError(f"The option {option} needs the names of parameters.", option=option)
    return found


def _plane(given: Given) -> tuple[Symbol, Symbol] | None:
    if "plane" not in given:
        return None
    value = given["plane"]
    names = re.split(r"[,;\s]+", value.strip()) if isinstance(value, str) else value
    symbols = [_symbol(str(name), "plane") for name in names] if isinstance(names, Iterable) else []
    if len(symbols) != 2 or symbols[0] == symbols[1]:
        raise InputError("The plane needs two different parameters, such as K, T.", option="plane")
    return symbols[0], symbols[1]


def _poles(given: Given) -> tuple[Expr, ...]:
    """From numbers, or from text in which ± stands for both signs."""
    value = given.get("poles", ())
    if not isinstance(value, str):
        numbers = list(value) if isinstance(value, Iterable) else [value]
        value = ",".join(map(_complex_text, numbers))
    signs = re.compile(r"±|\+/?-")
    parts = [
        own
        for part in (_entries(value) if value else ())
        for own in dict.fromkeys((signs.sub("+", part), signs.sub("-", part)))
    ]
    if len(parts) > MAX_DEGREE_WITH_PARAMETERS:
        raise InputError(f"Give at most {MAX_DEGREE_WITH_PARAMETERS} poles.", option="poles")
    with _blaming("poles"):
        poles = tuple(read_expression(part).xreplace({parameter("i"): I}) for part in parts)
        if not all(pole.is_number for pole in poles):
            raise InputError("Write the poles as numbers, such as -1+j, -1-j, -5.")
    return poles


def _entries(written: str) -> list[str]:
    """Commas part them. Without commas spaces do, except on both sides of a sign."""
    inside = written.strip().strip("[]").replace(";", ",")
    tight = re.sub(r"\s+(\+/?-|[-+±])\s+", r"\1", inside)
    return tight.split(",") if "," in tight else tight.split()


def _complex_text(number: Any) -> str:
    if isinstance(number, complex):
        return f"{float(number.real)!r}+({float(number.imag)!r})*j"
    return write_expression(number) if isinstance(number, Expr) else str(number)


def _initial_states(given: Given) -> tuple[tuple[Expr, ...], ...]:
    value = given.get("x0", ())
    if isinstance(value, str):
        rows: list[Any] = [_coordinates(part) for part in value.split(";") if part.strip()]
    else:
        listed = value.tolist() if hasattr(value, "tolist") else value
        rows = list(listed) if isinstance(listed, list | tuple) else [listed]
        rows = rows if all(isinstance(row, list | tuple) for row in rows) else [rows]
    if len(rows) > _MOST_TRAJECTORIES:
        raise InputError(f"At most {_MOST_TRAJECTORIES} initial states can be drawn.", option="x0")
    with _blaming("x0"):
        return tuple(tuple(map(_drawable, row)) for row in rows)


def _coordinates(written: str) -> list[str]:
    written = written.strip().strip("[]")
    if written.startswith("(") and written.endswith(")"):
        written = written[1:-1]
    return written.split(",") if "," in written else written.split()
