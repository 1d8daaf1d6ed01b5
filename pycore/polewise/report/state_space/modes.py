"""The eigenvalues, what their Jordan blocks mean, minimality and the equilibria."""

from dataclasses import replace

from polewise.linear.results import Working
from polewise.linear.state_space.results import Eigenvalue, ModeFamily, Realisation
from polewise.models import Verdict
from polewise.report.document import Block, Blocks, Cell, Paragraph, Table
from polewise.report.roots.phrases import places, power_of
from polewise.report.spans import Math, Term, Text, plain
from polewise.report.state_space.eigenvalues import is_single, modes_phrase, name_of, names
from polewise.report.state_space.words import (
    MINIMAL,
    NULLITY,
    OBSERVABLE,
    REACHABLE,
    variable_name,
    vector,
)
from polewise.report.topics import Fields, Topic
from polewise.report.typesetting import bracketed, joined
from polewise.report.writing import (
    Mark,
    cell,
    counted,
    formula,
    json_number,
    listed,
    math,
    paragraph,
    text,
    written,
)

# Characters: about two lines for a formula, and a part of one for an eigenvalue's name.
_LONGEST_FORMULA = 160
_LONGEST_NAME = 30
# Longer lists of vectors would not be read.
_MOST_BASIS_ENTRIES = 40
_FATES: dict[Verdict, tuple[str, Mark]] = {
    "stable": ("decays", "good"),
    "marginal": ("stays bounded", "special"),
    "unstable": ("grows", "bad"),
    "conditional": ("depends", None),
    "undecided": ("undecided", None),
}


def _blocks(study: Realisation) -> Blocks:
    values = study.eigenvalues
    blocks: list[Block] = [*_characteristic(study), _table(study, values)]
    if study.model.A.free_symbols or (study.model.parameters and study.model.B):
        note = (
            "The table holds for all parameter values, except special values at which a matrix "
            "loses rank."
        )
        blocks.append(paragraph(note, tone="aside"))
    return (*blocks, *_reason(study, values), *_minimality(study, values), _equilibria(study))


def _characteristic(study: Realisation) -> Blocks:
    left = math(f"det({variable_name(study.discrete)}I − A) = ")
    expanded, families = math(study.characteristic_polynomial), study.families
    parts = []
    for family in sorted(families, key=lambda f: (f.factor.degree, len(math(f.factor).plain))):
        base = math(family.factor)
        base = bracketed(base) if " " in base.plain else base
        parts.append(_raised(base, family.multiplicity))
    forms = [expanded]
    if (len(families) > 1 or families[0].multiplicity > 1) and joined(
        *parts
    ).plain != expanded.plain:
        forms.append(joined(*parts))
    if sum(len(form.plain) for form in forms) > _LONGEST_FORMULA // 3:
        forms = forms[-1:]
    if len(forms[0].plain) > _LONGEST_FORMULA:
        return ()
    return (formula(left, forms[0], *(math(" = ", form) for form in forms[1:])),)


def _raised(base: Math, power: int) -> Math:
    return power_of(base, power) if power > 1 else base


def _table(study: Realisation, values: list[Eigenvalue]) -> Table:
    header = [text("Eigenvalue"), text("Multiplicity"), text(_capital(NULLITY)), text("Mode")]
    header += [text(_capital(REACHABLE))] * (study.model.B is not None)
    header += [text(_capital(OBSERVABLE))] * (study.model.C is not None)
    rows = []
    for value in values:
        family = value.family
        shares = (n for n in (family.reachable, family.observable) if n is not None)
        counts = cell(family.multiplicity), cell(family.nullity)
        coupled = (_share(share, family.multiplicity) for share in shares)
        rows.append((_name(study, value), *counts, _fate(value, study.discrete), *coupled))
    return Table(text("The eigenvalues of A"), tuple(header), tuple(rows))


def _name(study: Realisation, value: Eigenvalue) -> Cell:
    """The roots of the whole characteristic polynomial need not repeat it."""
    if value.count == study.model.A.rows > 1 and len(plain(name_of(value))) > _LONGEST_NAME:
        return cell("each root")
    return Cell(name_of(value))


def _capital(term: Term) -> Term:
    return replace(term, word=term.word.capitalize())


def _fate(value: Eigenvalue, discrete: bool) -> Cell:
    if value.verdict == "marginal" and value.family.is_defective:
        growth = _raised(math("k" if discrete else "t"), value.family.blocks[0] - 1)
        return cell("grows like ", growth, mark="bad")
    words, mark = _FATES[value.verdict]
    is_mixed = (
        value.verdict != "stable" and bool(value.family.factor.parameters) and value.count > 1
    )
    return cell("one grows" if is_mixed and mark == "bad" else words, mark=mark)


def _share(dimensions: int, multiplicity: int) -> Cell:
    if dimensions == multiplicity:
        return cell("yes")
    return cell(f"{dimensions} of {multiplicity}" if dimensions else "no", mark="special")


def jordan_reason(study: Realisation) -> Text:
    """Why repeated eigenvalues on the boundary do or do not make the motion grow."""
    on_boundary = [value for value in study.eigenvalues if value.verdict == "marginal"]
    where = f" {places(study.discrete).boundary}"
    if defective := [value for value in on_boundary if value.family.is_defective]:
        first, family = defective[0], defective[0].family
        return text(
            "the eigenvalue " if first.count == 1 else "each of the eigenvalues ",
            name_of(first),
            f"{where} has multiplicity {family.multiplicity} but ",
            NULLITY,
            f" {family.nullity}, so a Jordan block of size {family.blocks[0]} makes the state grow",
        )
    if repeated := [value for value in on_boundary if value.family.multiplicity > 1]:
        single = is_single(repeated)
        return text(
            "the eigenvalue " if single else "the eigenvalues ",
            names(repeated),
            f"{where} {'is' if single else 'are'} repeated, but the ",
            NULLITY,
            " equals the multiplicity, so nothing grows",
        )
    return ()


def _reason(study: Realisation, values: list[Eigenvalue]) -> Blocks:
    where = places(study.discrete)
    growing = [value for value in values if value.verdict == "unstable"]
    if study.verdict == "stable":
        return (
            paragraph(
                f"Every eigenvalue is {where.inside}, so the system is exponentially stable."
            ),
        )
    if study.verdict == "unstable" and growing:
        return (paragraph(f"An eigenvalue is {where.outside}, so the system is unstable."),)
    jordan = jordan_reason(study)
    if study.verdict == "marginal":
        simple = f"the eigenvalues {where.boundary} have no Jordan block larger than 1"
        ending = ". The system is stable in the sense of Lyapunov, but not asymptotically."
        return (paragraph("No eigenvalue is unstable, and ", jordan or simple, ending),)
    if study.verdict == "unstable" and jordan:
        return (paragraph("The system is unstable: ", jordan, "."),)
    return (paragraph("For most parameter values, ", jordan, "."),) if jordan else ()


def _minimality(study: Realisation, values: list[Eigenvalue]) -> Blocks:
    model, hidden = study.model, [value for value in values if value.family.hidden]
    if model.B is None and model.C is None:
        return ()
    if model.B is None or model.C is None:
        pair, quality = ("(A, B)", REACHABLE) if model.C is None else ("(A, C)", OBSERVABLE)
        return (paragraph("The pair ", math(pair), " is not " if hidden else " is ", quality, "."),)
    if not hidden:
        return (
            paragraph("Every mode is reachable and observable, so the model is ", MINIMAL, "."),
        )
    whole = all(value.family.transferred == 0 for value in hidden)
    return (
        paragraph(
            "The model is not ",
            MINIMAL,
            ": the transfer function hides ",
            "" if whole else "all or part of ",
            modes_phrase(hidden),
            f". A minimal model has {counted(study.minimal_order, 'state')}.",
        ),
    )


def _equilibria(study: Realisation) -> Paragraph:
    basis, size = study.equilibria, study.model.A.rows
    kernel = math("Ker(I − A)" if study.discrete else "Ker A")
    opening = "With no input, the" if study.inputs else "The"
    if not basis:
        singular = study.singular_where_zero
        unless = () if singular is None else text(", unless ", math(singular, " = 0"))
        return paragraph(
            f"{opening} only equilibrium is the origin: ", math(kernel, " = {0}"), unless, "."
        )
    if len(basis) == size:
        return paragraph(f"{opening} equilibria are all states: ", kernel, " is the whole space.")
    shape = {1: "the line", 2: "the plane"}.get(len(basis), f"a space of {len(basis)} dimensions")
    is_short = len(basis) * size <= _MOST_BASIS_ENTRIES
    spanned = text(" spanned by ", listed([vector(v) for v in basis])) if is_short else ()
    return paragraph(
        f"{opening} equilibria are ",
        kernel,
        ", ",
        shape if is_short else shape.replace("the", "a"),
        spanned,
        ".",
    )


def _mode_fields(study: Realisation) -> Fields:
    found: Fields = {"modes": [_family(family, study.discrete) for family in study.families]}
    if study.model.B is not None and study.model.C is not None:
        order = study.minimal_order
        found["realisation"] = {"minimal": order == study.model.A.rows, "minimal_order": order}
    return found


def _family(family: ModeFamily, discrete: bool) -> Fields:
    found: Fields = {"factor": written(family.factor.coefficients)}
    if not family.factor.parameters:
        found["eigenvalues"] = [
            {
                "real": json_number(r.value.real),
                "imaginary": json_number(r.value.imag),
                "side": r.side,
            }
            for r in Working(family.factor, discrete).roots
        ]
    found |= {
        "multiplicity": family.multiplicity,
        "nullity": family.nullity,
        "blocks": list(family.blocks),
    }
    shares = {name: getattr(family, name) for name in ("reachable", "observable", "transferred")}
    return found | {name: share for name, share in shares.items() if share is not None}


def _equilibrium_fields(study: Realisation) -> Fields:
    return {"equilibrium_basis": [written(vector) for vector in study.equilibria]}


MODES = Topic(
    "modes", "Eigenvalues and modes", _blocks, [_mode_fields, _equilibrium_fields], primary=True
)
