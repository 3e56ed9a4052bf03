"""The point that `certify` got, in plain text and in a report."""

from collections.abc import Iterator, Sequence

from exactspp.checker.proofs import ExclusionProof
from exactspp.model.statement import Statement
from exactspp.reports.appraisal import BRIEF_DIGITS, Appraisal, Breach, appraise, value_text
from exactspp.reports.expressions import Expressions
from exactspp.reports.formats.document import Block, Display, Items, Paragraph, say, words
from exactspp.reports.formats.formulas import decimal, formula, joined
from exactspp.reports.labels import titles
from exactspp.reports.notation import Notation, brief
from exactspp.reports.numbers import as_decimal
from exactspp.reports.statement import constraint
from exactspp.search.record import Given

_MOST_BREACHES = 5
_MOST_COORDINATES = 200  # in a report
_MEASURE = "in the coordinate that differs most"


def nearness(appraisal: Appraisal, digits: int) -> str:
    """Return the sentence that keeps a proved point from passing for the given one."""
    if appraisal.distance_text == "0":
        return "It is exactly the given point."
    away = f"The given point is {appraisal.distance_text} away from it"
    if appraisal.value is None:
        return f"{away}."
    return f"{away}, and F has the value {value_text(appraisal.value, digits)} there."


def given_lines(problem: Statement, appraisal: Appraisal, digits: int) -> Iterator[str]:
    names, given = titles(problem), appraisal.given
    width = max(map(len, names))
    yield "\ngiven point"
    for name, value in zip(names, given.point, strict=True):
        yield f"  {name:{width}} = {as_decimal(value)}"
    if appraisal.value is None:
        yield "  F could not be evaluated there."
    else:
        yield f"  F there: {value_text(appraisal.value, digits)}"
    if appraisal.distance is not None:
        yield f"  distance from the proved point: {appraisal.distance_text}, {_MEASURE}"
    if given.radius is not None:
        yield f"  radius: {as_decimal(given.radius)}"
    shown = appraisal.breaches[:_MOST_BREACHES]
    for breach, text in zip(shown, problem.spelled(b.condition for b in shown), strict=True):
        yield f"  It breaks the {breach.side.role}'s constraint {text}, by {_amount(breach)}."
    if more := len(appraisal.breaches) - len(shown):
        yield f"  It breaks {more} more."


def given_blocks(notation: Notation, appraisal: Appraisal, digits: int) -> Iterator[Block]:
    given = appraisal.given
    named = list(zip(notation.symbols, given.point, strict=False))
    parts = [formula("{} = {}", name, brief(v, digits)) for name, v in named[:_MOST_COORDINATES]]
    if len(named) > len(parts):
        parts.append(formula("…"))
    yield say("The point that was given is")
    yield Display(formula("{}.", joined(",", parts)))
    if appraisal.value is None:
        text = words("$F$ could not be evaluated there.")
    else:
        value = decimal(value_text(appraisal.value, digits))
        text = words("To {} digits, $F$ has the value {} there.", digits, value)
    if distance := appraisal.distance_text:
        text += words(" Its distance from the proved point is {}, {}.", decimal(distance), _MEASURE)
    if given.radius is not None:
        text += words(" The radius that was allowed is {}.", brief(given.radius))
    yield Paragraph(text)
    yield from _breach_blocks(notation, "It breaks", appraisal.breaches)


def broken_in_box(notation: Notation, proof: ExclusionProof) -> Iterator[Block]:
    """Name what fails at the centre of a refuted box, which is where the given point was."""
    centre = Given(tuple((low + high) / 2 for low, high in proof.region))
    breaches = appraise(notation.problem, centre, None, BRIEF_DIGITS).breaches
    own = [breach for breach in breaches if breach.side.index == proof.side]
    return _breach_blocks(notation, "The centre of that box breaks", own)


def _breach_blocks(notation: Notation, lead: str, breaches: Sequence[Breach]) -> Iterator[Block]:
    if not breaches:
        return
    expressions = Expressions(notation)
    items = [
        words(
            "the {}'s constraint {}, by {}",
            breach.side.role,
            constraint(notation, expressions, breach.condition),
            decimal(_amount(breach)),
        )
        for breach in breaches[:_MOST_BREACHES]
    ]
    if more := len(breaches) - len(items):
        items.append(words("{} more", more))
    yield say("{}:", lead)
    yield Items(items)


def _amount(breach: Breach) -> str:
    return value_text(breach.value, BRIEF_DIGITS).removeprefix("-")
