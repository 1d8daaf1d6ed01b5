"""A claim for all parameter values holds at the edges too.

The second route is the same problem typed with numbers in place of its parameters.
"""

import os
import random
from functools import cache
from itertools import product

import pytest

import polewise
from polewise.nonlinear import candidate, definiteness, direct, stability

SEEDS = range(int(os.environ.get("POLEWISE_SEEDS", "40")))

# Each gain is zero at an end of 0 ≤ a ≤ 1 or 0 ≤ b ≤ 2, or else positive throughout.
GAINS = ["{a}", "{a}^2", "(1-{a})", "{b}", "{a}*{b}", "({a}+{b})", "(2-{b})", "sqrt({a})"]
GAINS += ["(1+{a})", "(1+{b})", "(3-{b})", "(1+{a}*{b})", "1"]
SHAPES = ["#", "#^3", "sin(#)", "tanh(#)"]
# P and Q are gains, F(·) and G(·) shapes.
TEMPLATES = [
    ("x' = y; y' = -P*F(x)", None),
    ("x' = y; y' = -P*F(x) - Q*G(y)", None),
    ("x' = y; y' = -P*x - Q*G(y)", "x^2 + y^2/(P)"),
    ("x' = y - P*F(x); y' = -x - Q*G(y)", "(x^2 + y^2)/(P)"),
    ("x' = P*F(x); y' = -Q*G(y)", "x^2/(P) - y^2"),
    ("x' = -P*(2 + sin(t))*F(x)", "x^2/(P)"),
    ("x' = -P*F(x) - Q*x^5", "x^2/(Q + x^2)"),
    ("x[k+1] = x[k] - P*F(x[k])/4", "x^2/(P)"),
    ("x[k+1] = y[k]*(1 - P/4); y[k+1] = x[k] - Q*x[k]^3", "(x^2 + y^2)/(P)"),
]
ALLOWED_BY = {
    "globally_asymptotically_stable": {"stable"},
    "locally_asymptotically_stable": {"stable"},
    "stable": {"stable", "marginal"},
    "unstable": {"unstable"},
    "nothing": {"stable", "marginal", "unstable"},
}


@cache
def generated(seed):
    """The fields for all values, and the verdicts that are decided at the corners."""
    chance = random.Random(seed)
    equations, function = chance.choice(TEMPLATES)
    for name, argument in product("FG", ("x", "y", "x[k]")):
        shape = chance.choice(SHAPES).replace("#", argument)
        equations = equations.replace(f"{name}({argument})", shape)
    gains = str.maketrans({name: chance.choice(GAINS) for name in "PQ"})
    equations = equations.translate(gains)
    whole = equations + (f"; V = {function.translate(gains)}" if function else "")
    bounds = [
        bound for name, bound in (("{a}", "0 <= a <= 1"), ("{b}", "0 <= b <= 2")) if name in whole
    ]
    assumed = f"; assume {', '.join(bounds)}" if bounds else ""
    result = polewise.analyze(whole.format(a="a", b="b") + assumed).to_dict()
    corners = {equations.format(a=f"({a})", b=f"({b})") for a, b in product((0, 1), (0, 2))}
    return result, {polewise.analyze(text).report.verdict for text in corners} - {"undecided"}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_claim_for_all_values_holds_at_each_end(seed):
    result, at_ends = generated(seed)
    if result["verdict"] not in ("conditional", "undecided"):
        assert at_ends <= {result["verdict"]}
    if len(at_ends) > 1:
        assert result["verdict"] == "conditional"
    proved = result.get("candidate", {"proves": "nothing"})
    assert at_ends <= ALLOWED_BY[proved.get("with_lasalle", proved["proves"])]


@pytest.mark.slow
def test_the_generated_problems_hold_both_claims_and_edges():
    verdicts = [generated(seed)[0]["verdict"] for seed in range(40)]
    assert verdicts.count("conditional") >= 10
    assert len(verdicts) - verdicts.count("conditional") - verdicts.count("undecided") >= 10


@pytest.mark.parametrize(
    ("text", "headline"),
    [
        (
            "x'' + (w - 1)^2 sin(x) = 0",
            "Stable at the origin for w ≠ 1, but not asymptotically. "
            "At w = 1 the point is unstable.",
        ),
        (
            "x' = y - a x^3; y' = -x - a y^3; V = sqrt(a)(x^2 + y^2); assume a != 0",
            "Asymptotically stable at the origin for a > 0. For a < 0 the point is unstable.",
        ),
        (
            "x[k+1] = x[k]/(1 + a x[k]^2); V = x^2/a; assume a >= 0",
            "Asymptotically stable at x = 0 for a > 0. "
            "At a = 0 the point is stable, but not asymptotically.",
        ),
        (
            "x' = x(1 - y); y' = c*y(x - 1); at (1, 1); assume c >= 0",
            "Stable at (1, 1) for c > 0, but not asymptotically. At c = 0 the point is unstable.",
        ),
    ],
)
def test_the_remaining_values_are_judged_on_their_own(text, headline):
    assert polewise.analyze(text).headline == headline


@pytest.mark.parametrize("gain", ["(a^2 - 2)^2", "(a^2 + b^2)", "(1 - cos(a))", "abs(a)"])
def test_a_spring_that_vanishes_somewhere_is_not_stable_for_all_values(gain):
    """Where it vanishes, x'' = 0."""
    result = polewise.analyze(f"x'' + {gain}*x^3 = 0").to_dict()
    assert result["verdict"] == result["equilibria"][0]["verdict"] == "conditional"


def test_a_candidate_proves_something_only_where_it_is_defined():
    result = polewise.analyze("x' = -x + y; y' = -g x; V = x^2 + y^2/g; assume g >= 0").to_dict()
    assert result["candidate"]["proves"] == "nothing"
    assert "with_lasalle" not in result["candidate"]
    assert result["candidate"]["where_defined"] == {
        "conditions": ["g > 0"],
        "proves": "stable",
        "with_lasalle": "globally_asymptotically_stable",
    }


def test_a_candidate_that_is_never_defined_proves_nothing():
    result = polewise.analyze("x' = a x^3; V = sqrt(a) x^2; assume a < 0").to_dict()
    assert result["candidate"]["proves"] == "nothing"
    assert "where_defined" not in result["candidate"]


def test_a_constant_that_only_v_names_may_be_chosen():
    text = "x' = -x^3 + y; y' = -2x - y^3 + z; z' = -y - z^3; V = (2x^2 + y^2 + z^2)/p^2"
    assert polewise.analyze(text).report.verdict == "stable"


def test_the_special_values_catch_a_prover_that_forgets_where_v_is_defined(monkeypatch):
    for module in (candidate, definiteness, direct):
        monkeypatch.setattr(module, "conditions_to_be_defined", lambda *_: ())
    # No other test uses these names, so none meets what the broken prover leaves in the caches.
    study = polewise.analyze("p' = -h(3 + cos(t))p; V = p^2/h; assume h >= 0").study
    assert study.candidate.method.is_stable
    assert study.candidate.proves == "nothing"
    assert isinstance(study.stability.reason, stability.Witnesses)
    assert {verdict for _, verdict in study.stability.reason.points} == {"stable", "marginal"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x' = -x - x^3", True),
        ("x' = -x + x^3", False),
        ("x' = y; y' = -sin(x) - c y; assume c > 0", False),
        ("x[k+1] = x[k]^2", False),
        # No motion leaves x ≤ −2, y ≥ 2.
        ("x' = -y; y' = x + (x^2 - 1)y", False),
        # Global at a = 0, and not otherwise.
        ("x' = -x + a x^2", None),
    ],
)
def test_global_attraction_is_proved_disproved_or_left_open(text, expected):
    assert polewise.analyze(text).to_dict()["attraction"]["global"] is expected


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("x' = c(y - x); y' = r x - y - x z; z' = x y - b z; assume c > 0, r > 0, b > 0", "r"),
        ("x' = a b x^3; assume b > 0", "a"),
        ("x' = r x + a x^3", "a and r"),  # At r = 0 the sign of a decides.
    ],
)
def test_only_the_parameters_that_matter_are_named(text, names):
    assert f"depends on {names}." in polewise.analyze(text).headline
