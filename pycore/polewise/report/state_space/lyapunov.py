"""The Lyapunov equation, and a quadratic candidate of the user's own."""

from functools import lru_cache
from typing import TYPE_CHECKING

from polewise.linear.state_space.results import Certificate, LyapunovStudy
from polewise.models import Assumptions
from polewise.notation.printing import write_expression
from polewise.report.document import Block, Blocks, Details, Paragraph
from polewise.report.epsilon_delta import delta_blocks
from polewise.report.spans import Text
from polewise.report.state_space.eigenvalues import names
from polewise.report.state_space.forms import (
    matrix_block,
    minors_table,
    sign_sentence,
    where_phrase,
)
from polewise.report.state_space.words import DEFINITE
from polewise.report.topics import Fields, Topic
from polewise.report.writing import formula, math, paragraph, text, written, written_rows

if TYPE_CHECKING:
    from polewise.nonlinear.study import NonlinearStudy

# Beyond this many states the eigenvalues of P take longer than the rest of the panel.
_LARGEST_WITH_DELTA = 10
# Characters: about one line.
_LONGEST_FORM = 90
_SOLUTIONS = {
    True: "With this Q the equation has infinitely many solutions.",
    False: "With this Q the equation has no solution.",
    None: "The equation has either no solution or infinitely many.",
}


def _equation(discrete: bool) -> str:
    return "AᵀPA − P = −Q" if discrete else "AᵀP + PA = −Q"


def _rate(discrete: bool) -> str:
    return "ΔV" if discrete else "V̇"


def _equation_blocks(study: LyapunovStudy) -> Blocks:
    equation, given = math(_equation(study.discrete)), study.model.Q is not None
    blocks: list[Block] = [
        paragraph(
            "The equation solved is ",
            equation,
            ", with",
            *(() if given else (" ", math("Q = I"), ".")),
        ),
        *([matrix_block(math("Q"), study.Q)] if given else []),
    ]
    if study.P is None:
        return (*blocks, *_no_unique_solution(study))
    blocks += [
        paragraph("Its solution is"),
        matrix_block(math("P"), study.P),
        *_where_defined(study.conditions_on_P),
    ]
    if study.Q != study.Q.T:
        note = "Q is not symmetric. From here on, P and Q stand for their symmetric parts."
        blocks.append(paragraph(note, tone="aside"))
    found = study.equation_certificate
    if found is None:
        return (*blocks, _without_minors(study))
    signs = [sign_sentence("P", found.of_P, "xᵀPx")]
    signs += [text(" ", sign_sentence("Q", found.of_Q, "xᵀQx"))] * given
    return (
        *blocks,
        minors_table("P", study.signed_minors(found.P)),
        paragraph(*signs),
        paragraph(_conclusion(study, found, solved=True)),
        *_delta(study, found),
    )


def _where_defined(conditions: Assumptions) -> Blocks:
    if not conditions:
        return ()
    return (
        paragraph(
            "This matrix P, and all that follows from it, holds only",
            where_phrase(conditions),
            ". It says nothing about the other values.",
            tone="aside",
        ),
    )


def _no_unique_solution(study: LyapunovStudy) -> Blocks:
    rule = math("λᵢλⱼ = 1" if study.discrete else "λᵢ + λⱼ = 0")
    values = study.clashing_eigenvalues
    culprits = text(" Here the condition holds for ", names(values), ".") if values else ()
    return (
        paragraph(
            "The equation has no unique solution. This happens exactly when ",
            rule,
            " for two eigenvalues of A, which may be the same eigenvalue.",
            culprits,
            f" {_SOLUTIONS[study.has_solutions]}",
        ),
        paragraph(
            "No exponentially stable system has such eigenvalues, so this system is not "
            "exponentially stable."
        ),
    )


def _without_minors(study: LyapunovStudy) -> Paragraph:
    opening = text("The minors of P are too long to write out. For a ", DEFINITE, " Q, ")
    theorem = "Lyapunov's theorem makes P positive definite exactly when the system is stable"
    ending = {"stable": ". This system is stable.", "unstable": ". This system is not stable."}
    return paragraph(opening, theorem, ending.get(study.study.verdict, "."))


def _conclusion(study: LyapunovStudy, found: Certificate, solved: bool) -> Text:
    V, rate = math("V = xᵀPx"), math(_rate(study.discrete), " = −xᵀQx")
    where = where_phrase(found.conditions)
    if found.proves == "globally_asymptotically_stable":
        claim = text("This proves global asymptotic stability, with exponential decay", where, ".")
        return text(
            "So ", V, " is positive and ", rate, " is negative away from the origin. ", claim
        )
    if found.proves == "stable":
        claim = text("This proves stability in the sense of Lyapunov", where, ".")
        if study.study.verdict == "stable":
            claim += text(" The eigenvalues show more: the system is asymptotically stable.")
        return text("So ", V, " is positive and never increases, since ", rate, ". ", claim)
    if found.proves == "unstable":
        way, sign = ("rises", "positive") if found.rises else ("falls", "negative")
        claim = text("This proves that the system is unstable", where, ".")
        return text("So ", V, f" always {way}, and is {sign} arbitrarily near the origin. ", claim)
    return text(_without_proof(study, found, solved))


def _without_proof(study: LyapunovStudy, found: Certificate, solved: bool) -> str:
    if solved and found.of_Q.definite:
        if study.study.verdict == "stable":
            return "The system is stable, so by Lyapunov's theorem P is positive definite."
        return "The system is exponentially stable exactly where every minor is positive."
    if None in (found.of_P.definite, found.of_Q.definite) and False not in (
        found.of_P.definite,
        found.of_Q.definite,
    ):
        return (
            "So nothing is proved for all parameter values at once. Asymptotic stability is "
            "proved wherever every leading minor of P and of Q is positive."
        )
    if solved:
        return "Without a positive definite Q, this P proves nothing."
    return "So this V proves nothing. A failed candidate does not mean that the system is unstable."


def _candidate_blocks(study: LyapunovStudy) -> Blocks:
    model, discrete, found = study.model, study.discrete, study.candidate
    if general := _general_study(study):
        # Imported here so that a plain matrix does not wait for the nonlinear reports.
        from polewise.report.nonlinear.candidate import candidate_blocks as general_blocks

        return general_blocks(general)
    assert found is not None
    blocks: list[Block] = [
        paragraph("The candidate is ", math("V = xᵀPx"), ", with"),
        matrix_block(math("P"), found.P),
        *_where_defined(found.conditions),
    ]
    if model.candidate is None and found.P != model.P:
        note = "This is the symmetric part of your P, which gives the same V."
        blocks.append(paragraph(note, tone="aside"))
    change = math(_rate(discrete), " = −xᵀQx")
    name = math("Q = P − AᵀPA" if discrete else "Q = −(AᵀP + PA)")
    blocks += [paragraph("Along the free motion ", change, ", with"), matrix_block(name, found.Q)]
    shown = math(study.rate_of(found))
    if len(shown.plain) <= _LONGEST_FORM:
        blocks.append(formula(_rate(discrete), " = ", shown))
    for letter, M, sign in (("P", found.P, found.of_P), ("Q", found.Q, found.of_Q)):
        if not M.is_diagonal() and (minors := study.signed_minors(M, found.conditions)):
            blocks.append(minors_table(letter, minors))
        blocks.append(paragraph(sign_sentence(letter, sign, f"xᵀ{letter}x")))
    return (*blocks, paragraph(_conclusion(study, found, solved=False)), *_delta(study, found))


def _delta(study: LyapunovStudy, found: Certificate) -> Blocks:
    spread = study.spread_of(found) if found.P.rows <= _LARGEST_WITH_DELTA else None
    return (Details(text("δ for a given ε"), delta_blocks(spread)),) if spread else ()


@lru_cache(maxsize=4)
def _general_study(study: LyapunovStudy) -> "NonlinearStudy | None":
    """The direct method for any V, where that says more than the quadratic theory does."""
    if (problem := study.general_problem) is None:
        return None
    # Imported here so that a plain matrix does not wait for the nonlinear provers.
    from polewise.nonlinear import study as nonlinear

    general = nonlinear.NonlinearStudy.of_matrix_candidate(problem)
    adds_nothing = study.candidate and general.candidate and general.candidate.proves == "nothing"
    return None if adds_nothing else general


def proved_by_candidate(study: LyapunovStudy) -> str:
    if (general := _general_study(study)) and general.candidate:
        return general.candidate.proves
    return study.proved_for_all_values(study.candidate) if study.candidate else "nothing"


def _candidate_fields(study: LyapunovStudy) -> Fields:
    if not study.has_candidate:
        return {}
    rate = {"rate": write_expression(study.rate_of(study.candidate))} if study.candidate else {}
    return {"candidate": {"proves": proved_by_candidate(study), **rate}}


def _equation_fields(study: LyapunovStudy) -> Fields:
    equation = "A'PA - P = -Q" if study.discrete else "A'P + PA = -Q"
    found: Fields = {"equation": equation, "unique": study.P is not None}
    if study.P is not None:
        found["P"] = written_rows(study.P)
    if certificate := study.equation_certificate:
        found["minors"] = written(study.minors)
        if not certificate.conditions:
            found["proves"] = study.proved_for_all_values(certificate)
    return {"lyapunov": found}


def _is_asked(study: LyapunovStudy) -> bool:
    return study.model.Q is not None


EQUATION = Topic(
    "lyapunov",
    "Lyapunov equation",
    _equation_blocks,
    [_equation_fields],
    primary=_is_asked,
    leads=_is_asked,
)
CANDIDATE = Topic(
    "candidate",
    "Your candidate",
    _candidate_blocks,
    [_candidate_fields],
    applies=lambda study: study.has_candidate,
    primary=True,
)
