"""The verdict at the point in one sentence, and what stands right under it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from polewise.errors import Undecided
from polewise.linear.results import ParameterRange
from polewise.models import Verdict, sorted_symbols
from polewise.nonlinear.results import (
    AmongEquilibria,
    Cascade,
    Cases,
    DirectMethod,
    InvariantLine,
    Linear,
    Linearisation,
    Reason,
    Reduced,
    Sides,
    TimeVarying,
)
from polewise.nonlinear.study import NonlinearStudy
from polewise.report.controls import Controls
from polewise.report.document import Block, Blocks
from polewise.report.nonlinear.conclusion import conclusion_text
from polewise.report.nonlinear.equilibria import equilibrium_text, point_actions
from polewise.report.nonlinear.phrases import (
    VERDICT_WORDS,
    case_text,
    point_math,
    shown,
    the_point,
    with_candidate,
)
from polewise.report.nonlinear.time_varying import reason_text
from polewise.report.parameters.sets import set_text
from polewise.report.roots.phrases import places, relation_math
from polewise.report.spans import Text, plain
from polewise.report.terms import term
from polewise.report.topics import Answer
from polewise.report.writing import listed, math, paragraph, text

_LONGEST_CONDITIONS = 110  # characters; more would not read as a headline
_MOST_CASES = 4  # A headline with more sentences is no longer read at a glance.

_CASE_VERDICTS: dict[Verdict, str] = {
    "stable": "asymptotically stable",
    "marginal": "stable, but not asymptotically",
    "unstable": "unstable",
    "undecided": "undecided",
}


def headline(study: NonlinearStudy) -> Text:
    point, verdict, reason = the_point(study), study.verdict, study.stability.reason
    if not study.is_equilibrium:
        return _equilibria(study) or _no_equilibrium(study)
    cases = study.stability.cases
    if 0 < len(cases) <= _MOST_CASES and not isinstance(reason, Cases):
        return _case_by_case(study)
    if verdict == "conditional":
        return _conditional(study)
    stable = term("stable in the sense of Lyapunov", "Stable")
    if reason is None:
        return text("Undecided at ", point, ": ", _why_undecided(study), ".")
    if verdict == "undecided":
        return text(
            stable, " at ", point, ". Whether the point is also asymptotically stable is undecided."
        )
    opening = text(term("unstable point", "Unstable"), " at ", point)
    if verdict == "marginal":
        opening = text(stable, " at ", point, ", but not asymptotically")
    elif verdict == "stable":
        opening = _asymptotically_stable(study)
    # Linearisation says nothing of distant states, so a global claim gives its own reason.
    because = _because(study, study.global_reason or reason)
    return text(opening, _for_all(study), ": ", because, ".")


def _asymptotically_stable(study: NonlinearStudy) -> Text:
    """With each of "globally", "uniformly" and "exponentially" that is proved or disproved."""
    by_function = isinstance(study.stability.reason, DirectMethod)
    is_uniform = not study.system.is_autonomous and (by_function or bool(study.is_exponential))
    words = ["globally"] * study.is_global + ["uniformly"] * is_uniform
    name = " ".join([*words, "asymptotically stable"]).capitalize()
    is_local = study.attracts_globally is False
    more = ", but not globally" * is_local
    if study.is_exponential:
        is_linear = isinstance(study.global_reason, Linear | TimeVarying)
        nearby = " near it" * (study.is_global and not is_linear)
        more = ", exponentially but not globally" if is_local else f", and exponentially{nearby}"
    elif study.time_varying and study.is_exponential is False:
        more = ", but not uniformly, and so not exponentially"
    return text(term("asymptotically stable", name), " at ", the_point(study), more)


def summary(study: NonlinearStudy) -> Blocks:
    return tuple(_summary(study))


def warnings(study: NonlinearStudy) -> tuple[Text, ...]:
    found, candidate, point = [], study.candidate, the_point(study)
    if not study.is_equilibrium:
        doubt = "not" if study.surely_moves else "not known to be"
        place = "point" if any(study.point) else "origin"
        found.append(text(f"The {place} is {doubt} an equilibrium. Name another with “at (…)”."))
    if candidate and candidate.level is None:
        found.append(text(math("V"), " is not defined at ", point, ", so it proves nothing."))
    elif candidate and candidate.level:
        level = math("V = ", shown(candidate.level))
        found.append(
            text("A Lyapunov function must be zero at the point, but ", level, " at ", point, ".")
        )
    return tuple(found)


def _summary(study: NonlinearStudy) -> Iterator[Block]:
    candidate = study.candidate
    if not study.is_equilibrium and (actions := point_actions(study)):
        yield Controls(actions)
    elif candidate and candidate.method and candidate.level:
        lowered = candidate.function - candidate.level
        yield Controls((with_candidate(study, "Subtract that value from V", lowered),))
    elif candidate and candidate.method:
        yield paragraph(conclusion_text(candidate))


def _equilibria(study: NonlinearStudy) -> Text:
    """Where no point is named, those that there are, with their verdicts."""
    if any(study.point) or not study.system.is_autonomous:
        return ()
    found, is_complete = study.equilibria.found, study.equilibria.is_complete
    if not found:
        return text("There is no ", term("equilibrium"), " to judge.") if is_complete else ()
    parts = [text(equilibrium_text(study, e), f" ({VERDICT_WORDS[e.verdict]})") for e in found]
    if len(found) > _MOST_CASES or len(plain(listed(parts))) > 2 * _LONGEST_CONDITIONS:
        counts = Counter(VERDICT_WORDS[item.verdict] for item in found)
        tally = "; ".join(f"{words}: {count}" for words, count in counts.items())
        return text(f"The equilibria are in the table below ({tally}).")
    is_one = len(found) == 1 and not (found[0].free or found[0].integers or found[0].equations)
    opening = "The only equilibrium is " if is_one else "The equilibria are "
    return text(opening if is_complete else "The equilibria include ", listed(parts), ".")


def _no_equilibrium(study: NonlinearStudy) -> Text:
    system, point = study.system, the_point(study)
    motion = system.motion_at(study.point)
    if not study.is_defined_at_point:
        return text("No verdict: the system is not defined at ", point, ".")
    value = math("f(x) − x = " if system.discrete else "f = ", point_math(motion))
    equilibrium = term("equilibrium")
    if study.surely_moves:
        return text("No verdict: ", point, " is not an ", equilibrium, ", since ", value, " there.")
    signs = sorted_symbols(motion)
    signs = tuple(s for s in signs if s not in study.field.parameters and s != system.time)
    which = text(" for some ", listed(signs), " from −1 to 1") if signs else ()
    return text(
        "No verdict: ", point, " is an ", equilibrium, " only if ", value, " is zero", which, "."
    )


def _for_all(study: NonlinearStudy) -> Text:
    parameters = study.local.parameters if study.local else ()
    allowed = "admissible " if study.has_inadmissible_values else ""
    names = listed(parameters) if 0 < len(parameters) <= 2 else "values"
    return text(f", for all {allowed}", names) if parameters else ()


def _because(study: NonlinearStudy, reason: Reason) -> Text:
    where, verdict = places(study.system.discrete), study.verdict
    match reason:
        case Linearisation() if reason.matrix.rows == 1:
            slope, bound = shown(reason.matrix[0]), "<" if verdict == "stable" else ">"
            if study.system.discrete:
                return text(
                    "the slope there is ", math("f′ = ", slope), ", and ", math(f"|f′| {bound} 1")
                )
            return text("the slope there is ", math("f′ = ", slope, f" {bound} 0"))
        case Linearisation(outcome="stable"):
            return text(f"every eigenvalue of the Jacobian lies {where.inside}")
        case Linearisation():
            return text(f"the Jacobian has an eigenvalue {where.outside}")
        case Sides():
            return text(_by_sides(reason))
        case Reduced():
            return text("the motion on its ", term("centre manifold"), " decides")
        case Linear() if verdict == "stable":
            return text(f"the system is linear, and every eigenvalue lies {where.inside}")
        case Linear():
            return text("the system is linear, and its eigenvalues and Jordan blocks decide")
        case TimeVarying():
            return reason_text(reason)
        case Cascade():
            kind = "independent parts" if reason.is_decoupled else "stages of a cascade"
            return text(f"its states form {kind}, which are judged one by one")
        case InvariantLine():
            return text("motions leave it along an invariant line")
        case AmongEquilibria():
            return text("other equilibria lie arbitrarily close")
        case DirectMethod():
            name = text(math("V")) if study.is_candidate(reason) else text("a Lyapunov function")
            if verdict == "marginal":
                return text(name, " is constant along", " some" * (reason.rate != 0), " motions")
            alone = reason.is_global if study.is_global else reason.is_attracting
            if verdict == "stable" and not alone:
                return text("by ", name, " and ", term("LaSalle's principle"))
            return text(name, " proves it")
        case Cases():
            cases = study.stability.cases
            if not 1 < len(cases) <= _MOST_CASES:
                return text("it is proved case by case")
            return text("it is proved separately ", listed([case_text(case) for case in cases]))
    return ()


def _by_sides(sides: Sides) -> str:
    if sides.is_one_sided:
        return "motions approach it from one side and leave it on the other"
    if sides.verdict == "unstable":
        return "motions that start near it move away"
    if sides.verdict == "stable":
        return "motions approach it from both sides"
    return "nearby motions stay at their starting distance"


def _why_undecided(study: NonlinearStudy) -> str:
    linear = study.linearisation
    if not study.system.is_autonomous:
        first = "eigenvalues say nothing about a system that changes with time"
    elif linear is None:
        first = "the system has no linearisation there"
    elif linear.outcome == "silent":
        first = "linearisation is inconclusive"
    else:
        first = "linearisation does not decide stability for all values of the parameters"
    if study.candidate:
        return f"{first}, and V does not decide stability"
    return f"{first}. Try a candidate, as in “V = …”"


def _case_by_case(study: NonlinearStudy) -> Text:
    """ "Stable at the origin for w ≠ 0, but not asymptotically. At w = 0 it is unstable."."""
    first, *others = study.stability.cases
    verdict, comma, proviso = _CASE_VERDICTS[first.stability.verdict].capitalize().partition(",")
    sentences = [
        text(verdict, " at ", the_point(study), " ", case_text(first), comma, proviso, ".")
    ]
    for case in others:
        words = _CASE_VERDICTS[case.stability.verdict]
        sentences.append(text(" ", case_text(case, capital=True), f" the point is {words}."))
    return text(*sentences)


def _conditional(study: NonlinearStudy) -> Text:
    names = listed(study.deciding_parameters)
    opening = text("Stability at ", the_point(study), " depends on ", names)
    with suppress(Undecided):
        if (when := stable_when(study)) and len(plain(when)) <= _LONGEST_CONDITIONS:
            return text(
                opening, ". By linearisation the point is asymptotically stable ", when, "."
            )
    return text(opening, ".")


def stable_when(study: NonlinearStudy) -> Text:
    """The values for which the linearisation is asymptotically stable, if there are any."""
    found = study.stable_linearisation
    if isinstance(found, ParameterRange):
        return text("for ", set_text(found)) if found.intervals else ()
    return text("if ", listed(map(relation_math, found))) if found else ()


ANSWER = Answer("nonlinear", headline, summary, warnings)
