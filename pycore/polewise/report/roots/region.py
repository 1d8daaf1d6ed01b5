"""The working for S(α), T(θ) and a smaller disc: each transformed polynomial with its table."""

from collections.abc import Iterator

from sympy import cos

from polewise.errors import Undecided
from polewise.linear.results import RegionTest, RootStudy, Working
from polewise.models import Polynomial
from polewise.report.decimals import as_typed, with_exact_decimals, with_rounded_decimals
from polewise.report.document import Block, Blocks, Heading
from polewise.report.roots.phrases import angle, brief, in_region, region_name
from polewise.report.roots.routh import bilinear_steps
from polewise.report.roots.routh_notes import worked_table
from polewise.report.topics import Fields, Topic
from polewise.report.writing import formula, math, paragraph, text, with_decimal

_LARGEST_WITH_COSINE = 12  # degree, with a parameter; beyond it the entries fill pages


def _blocks(study: RootStudy) -> Blocks:
    blocks: list[Block] = []
    found = study.region_tests
    for test in found:
        if len(found) > 1:
            blocks.append(Heading(text(region_name(test.region))))
        blocks += _transform(test)
        try:
            blocks += _table(study, test)
        except Undecided as reason:
            blocks.append(paragraph(f"The table is left out: {reason}.", tone="aside"))
    return tuple(blocks)


def _transform(test: RegionTest) -> Iterator[Block]:
    image, part = test.image, test.region
    variable = image.source.variable
    if part.alpha is not None:
        yield paragraph(
            region_name(part),
            " is the half-plane ",
            math("Re λ < ", brief(-part.alpha)),
            ". A shift to the right by α maps this region to the left half-plane:",
        )
        yield formula(
            "p(", with_exact_decimals(variable - part.alpha), ") = ", as_typed(image.polynomial)
        )
    elif part.sector is not None:
        yield paragraph(
            region_name(part),
            " contains the roots with damping ratio above ",
            math("sin θ = ", with_decimal(part.sector.zeta)),
            ". These roots stay in the left half-plane when they are rotated by ",
            angle(part.sector),
            " in either direction:",
        )
        turned = math("p(e^{jθ}", variable, ") p(e^{−jθ}", variable, ")")
        product = test.textbook_form
        if product.as_expr().has(cos):
            decimals = tuple(map(with_rounded_decimals, product.coefficients))
            yield formula(turned, " ≈ ", Polynomial(decimals, variable))
        else:
            yield formula(turned, " = ", product)
    elif part.radius is not None:
        yield paragraph("Scaling turns the disc ", region_name(part), " into the unit disc:")
        yield formula(
            "p(", with_exact_decimals(part.radius * variable), ") = ", as_typed(image.source)
        )
        yield from bilinear_steps(image.source)


def _table(study: RootStudy, test: RegionTest) -> Iterator[Block]:
    image, part = test.image, test.region
    if image.polynomial.degree > 0:
        caption = text("Routh table for ", region_name(part))
        shown = test.textbook_form
        count = len(shown.parameters)
        if shown != image.polynomial and (count > 1 or count * shown.degree > _LARGEST_WITH_COSINE):
            shown = image.polynomial
            yield paragraph(
                "Every second row is divided by cos θ here, which changes no sign.", tone="aside"
            )
        yield from worked_table(shown, caption, study.options)
    if image.polynomial.parameters or study.polynomial.parameters:
        return
    counts = Working(image.polynomial).counts
    if counts.inside == image.degree:
        yield paragraph("So all the original roots lie ", in_region(part), ".")
    elif image.kind == "sector":
        yield paragraph(
            "So not all the original roots lie ",
            in_region(part),
            ". The number of right-half-plane roots in this table is not the "
            "number of roots outside the sector, since each root was rotated in both directions.",
        )
    else:
        copies = 2 if study.polynomial.is_complex else 1
        beyond, edge = counts.outside, image.degree - counts.inside - counts.outside
        yield paragraph(
            "So not all the original roots lie ",
            in_region(part),
            f": {beyond // copies or 'none'} beyond its boundary and {edge // copies or 'none'} "
            "on the boundary.",
        )


def _fields(study: RootStudy) -> Fields:
    if study.contains_all is None:
        return {}
    return {"region": {"contains_all": study.contains_all}}


REGION = Topic(
    "region",
    "Region test",
    _blocks,
    [_fields],
    applies=lambda study: study.polynomial.degree > 0,
    primary=True,
)
