"""The verdict on a polynomial in one sentence, and what stands right under it."""

from contextlib import suppress

from polewise.errors import Undecided
from polewise.linear.results import Conditions, ParameterRange, RootStudy
from polewise.models import Loop, RootCounts, TransferFunction
from polewise.report.parameters.sets import numerical_set_text, set_text
from polewise.report.roots.events import event_text
from polewise.report.roots.phrases import (
    at_value,
    in_region,
    places,
    relation_math,
)
from polewise.report.roots.routh_notes import misleads
from polewise.report.spans import Text, plain
from polewise.report.terms import term
from polewise.report.topics import Answer
from polewise.report.writing import listed, text

_LONGEST_CONDITIONS = 110  # characters; more would not read as a headline
# Degree. The check builds the whole table, and the verdict should not wait for a larger one.
_LARGEST_CHECKED_TABLE = 30
# In a denial, plain "stable" would also seem to rule out stability in the sense of Lyapunov.
_ASYMPTOTICALLY_STABLE = term("stable", "asymptotically stable")


def root_headline(study: RootStudy) -> Text:
    noun = "pole" if isinstance(study.study.model, TransferFunction | Loop) else "root"
    try:
        if study.counts is not None:
            return _from_counts(study.counts, study.discrete, noun)
        if (solved := study.range_for(study.stability)) is not None:
            return _from_range(study, solved)
        found = study.numerical_range_for(study.stability)
        if found and found.intervals and study.verdict in ("conditional", "undecided"):
            return text(term("stable", "Stable"), " for ", numerical_set_text(found), ".")
        return _from_conditions(study, study.conditions_for(study.stability))
    except Undecided as reason:
        if study.verdict == "undecided":
            return text(f"Undecided: {reason}.")
        return text(_overall(study), f". No exact range is given: {reason}.")


def _share(count: int, total: int, noun: str) -> str:
    """As in "2 of the 5 roots lie"."""
    if count == total:
        return {1: f"the only {noun} lies", 2: f"both {noun}s lie"}.get(
            total, f"all {total} {noun}s lie"
        )
    return f"{count} of the {total} {noun}s {'lies' if count == 1 else 'lie'}"


def _from_counts(counts: RootCounts, discrete: bool, noun: str) -> Text:
    where = places(discrete)
    total = counts.inside + counts.boundary + counts.outside
    if counts.outside:
        also = f", and {counts.boundary} {where.boundary}" if counts.boundary else ""
        share = _share(counts.outside, total, noun)
        return text(term("unstable", "Unstable"), f": {share} {where.outside}{also}.")
    if counts.repeated_on_boundary:
        reason = f": no {noun} lies {where.outside}, but one {where.boundary} is repeated."
        return text(term("unstable", "Unstable"), reason)
    if counts.boundary:
        simple = ", unrepeated," if counts.boundary > 1 else ""
        beyond = "outside it" if discrete else "to its right"
        share = _share(counts.boundary, total, noun)
        reason = f": {share} {where.boundary}{simple} and none {beyond}."
        return text(term("marginal", "Marginally stable"), reason)
    reason = f"{_share(total, total, noun)} {where.inside}" if total else f"there are no {noun}s"
    schur = (", so the polynomial is ", term("Schur")) if discrete and total else ()
    return text(term("stable", "Stable"), f": {reason}", schur, ".")


def _everywhere(study: RootStudy) -> Text:
    allowed = "admissible " if study.assumptions else ""
    symbols = study.polynomial.parameters
    if len(symbols) == 1:
        return text(f"every {allowed}", symbols[0])
    return text(f"all {allowed}values of ", listed(symbols))


def _overall(study: RootStudy) -> Text:
    if study.verdict in ("conditional", "undecided"):
        return text("Stability depends on ", listed(study.polynomial.parameters))
    word = "Marginally stable" if study.verdict == "marginal" else study.verdict.capitalize()
    return text(term(study.verdict, word), " for ", _everywhere(study))


def _from_range(study: RootStudy, solved: ParameterRange) -> Text:
    if study.verdict not in ("conditional", "undecided"):
        void = [
            at_value(solved.symbol, point)
            for point in (*solved.degree_drops, *solved.undefined)
            if study.event_at(point).counts is None
        ]
        return text(_overall(study), (" but ", listed(void)) if void else (), ".")
    symbol = solved.symbol
    if not solved.intervals:
        rest = ": it is marginally stable for some values and unstable for others." * (
            study.verdict == "conditional"
        )
        return text(
            "No value of ", symbol, " makes the system ", _ASYMPTOTICALLY_STABLE, rest or "."
        )
    sentence = text(term("stable", "Stable"), " for ", set_text(solved), ".")
    if study.region.is_stability and len(solved.intervals) == 1:
        interval = solved.intervals[0]
        for end in filter(None, (interval.high, interval.low)):
            with suppress(Undecided):
                event = study.event_at(end)
                if event.oscillating and not event.lost_degrees:
                    what = event_text(event, study.discrete)
                    return text(sentence, " At ", at_value(symbol, end), " ", what, ".")
    return sentence


def conditions_text(conditions: Conditions) -> Text | None:
    """The conditions as a phrase, if they are short enough for a sentence."""
    written = listed([relation_math(relation) for relation in conditions.relations])
    return written if len(plain(written)) <= _LONGEST_CONDITIONS else None


def _from_conditions(study: RootStudy, conditions: Conditions) -> Text:
    if study.verdict not in ("conditional", "undecided"):
        return text(_overall(study), ".")
    if conditions.impossible:
        rest = "Whether it is marginally stable or unstable "
        rest += "depends on the parameters." if study.verdict == "conditional" else "is undecided."
        return text(
            "No values of the parameters make the system ", _ASYMPTOTICALLY_STABLE, ". ", rest
        )
    if not conditions.relations:
        return text(
            term("stable", "Stable"),
            " for ",
            _everywhere(study),
            " for which the degree does not drop.",
        )
    when = conditions_text(conditions) or text("all the conditions below hold")
    doubt = " Whether that holds for all, some or no admissible values is undecided."
    tail = doubt * (study.verdict == "undecided")
    return text(term("stable", "Stable"), " exactly when ", when, ".", tail)


def region_sentence(study: RootStudy) -> Text:
    """What follows the verdict when a region was asked for."""
    try:
        return _region_answer(study)
    except Undecided as reason:
        if study.study.robust and study.study.robust.holds is not None:
            return ()  # The test of the whole box gives the answer.
        return text("Whether all roots lie ", in_region(study.region), f" is undecided: {reason}.")


def _region_answer(study: RootStudy) -> Text:
    where = in_region(study.region)
    if study.counts is not None:
        if study.contains_all:
            return text("All roots lie ", where, ".")
        edge = " The region is open, and a root lies on its edge." * (
            not study.has_root_beyond_edge
        )
        return text("Not all roots lie ", where, ".", edge)
    if study.contains_all:
        return text("All roots lie ", where, " for ", _everywhere(study), ".")
    if (solved := study.range) is not None:
        if not solved.intervals:
            return text("No value of ", solved.symbol, " puts all roots ", where, ".")
        return text("All roots lie ", where, " for ", set_text(solved), ".")
    if (found := study.numerical_range_for(study.region)) and found.intervals:
        return text("All roots lie ", where, " for ", numerical_set_text(found), ".")
    conditions = study.conditions_for(study.region)
    if conditions.impossible:
        return text("No values of the parameters put all roots ", where, ".")
    when = conditions_text(conditions) or text("the conditions below hold")
    return text("All roots lie ", where, " exactly when ", when, ".")


def root_warnings(study: RootStudy) -> tuple[Text, ...]:
    found = []
    polynomial = study.polynomial
    with suppress(Undecided):
        tabulated = not (study.discrete or polynomial.is_complex or polynomial.parameters)
        small = 0 < polynomial.degree <= _LARGEST_CHECKED_TABLE
        small = small and not study.working.rounded_first_column
        if tabulated and small and misleads(study.working.routh(study.options.method)):
            found.append(
                text(
                    "The Routh table with ε alone gives wrong root counts here. The counts in "
                    "this answer are exact."
                )
            )
        if (solved := study.range_for(study.stability)) is not None:
            for points, fault in (
                (solved.degree_drops, " the degree drops"),
                (solved.undefined, " a coefficient is undefined"),
            ):
                if points:
                    values = listed([at_value(solved.symbol, point) for point in points])
                    those = "that value is" if len(points) == 1 else "those values are"
                    found.append(text("At ", values, fault, f", so {those} left out of the range."))
    return tuple(found)


ANSWER = Answer("polynomial", root_headline, warnings=root_warnings)
