"""The options of an analysis, checked and made exact."""

from dataclasses import dataclass, fields
from typing import Literal

from sympy import Expr, Rational, Symbol

from polewise.models.region import Region

Method = Literal["epsilon", "multiply", "reverse"]

# The references 1, t and t²/2, in the order of their powers of t.
TEST_INPUTS = ("step", "ramp", "parabola")
DEFAULT_BAND = Rational(1, 20)  # The settling band of 5%, which is about three time constants.


@dataclass(frozen=True)
class Options:
    """Each field has the name of its public option; ``region`` gathers those that shape it.

    None means that the user left the choice to the analysis.
    """

    region: Region
    method: Method = "epsilon"
    scale_rows: bool = False
    band: Expr = DEFAULT_BAND
    # Where the sliders stand. Unlike fixed values, these move only tables, poles and plots.
    trial: tuple[tuple[Symbol, Expr], ...] = ()
    plane: tuple[Symbol, Symbol] | None = None
    omega: Expr | None = None
    max_overshoot: Expr | None = None  # percent
    max_settling: Expr | None = None
    # The largest size of the steady-state error for each of the inputs that are named.
    max_error: tuple[tuple[str, Expr], ...] = ()
    # The roots that the parameters are to be chosen for.
    poles: tuple[Expr, ...] = ()
    input: int = 1
    output: int = 1
    # Initial states, one for each trajectory.
    x0: tuple[tuple[Expr, ...], ...] = ()
    t0: Expr | None = None
    epsilon: Expr | None = None
    norm: Expr | None = None  # p ≥ 1, or sympy.oo

    @property
    def stated(self) -> list[str]:
        """The names of the options that differ from their defaults."""
        region = self.region
        angle = "zeta" if region.sector and region.sector.given_as_zeta else "theta"
        shapes = {"alpha": region.alpha, angle: region.sector, "radius": region.radius}
        others = (own.name for own in fields(self)[1:] if getattr(self, own.name) != own.default)
        return [*(name for name, value in shapes.items() if value is not None), *others]

    @property
    def has_specification(self) -> bool:
        return self.max_overshoot is not None or self.max_settling is not None
