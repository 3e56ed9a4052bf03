"""A result of `bounds` as plain text: the brackets, the design, and then the exact claim."""

from collections.abc import Iterator, Sequence

from exactspp.checker.conclusions import Claim
from exactspp.model.statement import Statement
from exactspp.reports.brackets import NAMES, Shown
from exactspp.reports.design import Coordinate, Design
from exactspp.reports.labels import titles

_LONGEST_FRACTION = 40
_MEANINGS = {
    "min-max": "The minimiser's best worst case is in this bracket:",
    "max-min": "The maximiser's best worst case is in this bracket:",
    "mixed value": "The value in mixed strategies is in this bracket:",
    "infimum": "The infimum of F is in this bracket:",
    "supremum": "The supremum of F is in this bracket:",
}


def bracket_lines(brackets: Sequence[Shown]) -> Iterator[str]:
    """Continue a line that says "Proved."."""
    yield "These brackets hold:" if brackets[1:] else _MEANINGS[brackets[0].name]
    for shown in brackets:
        yield f"  {shown.lower or '-inf'} <= {shown.name} <= {shown.upper or 'inf'}"


def design_lines(problem: Statement, design: Design) -> Iterator[str]:
    side, opponent, names = design.side, problem.opponent(design.side), problem.shown_names
    own = titles(problem)
    promise = f"F {'<>'[side.index]} {design.bound}"
    if opponent.variables:
        yield f"\nThis design keeps {promise} for every feasible move of the {opponent.role}:"
    else:
        yield f"\nThis point has {promise}:"
    width = max(len(own[i]) for i in side.variables)
    for i, coordinate in zip(side.variables, design.coordinates, strict=True):
        yield f"  {own[i]:{width}} = {coordinate.decimal}{_remark(coordinate)}"
    if not design.cases:
        return
    yield "\nIts worst cases (computed and rounded; not part of the claim):"
    places = [
        ", ".join(
            f"{names[i]} = {c}" for i, c in zip(opponent.variables, case.coordinates, strict=True)
        )
        for case in design.cases
    ]
    width = max(map(len, places))
    for place, case in zip(places, design.cases, strict=True):
        yield f"  {place:{width}}  gives F = {case.value}"
    if design.omitted:
        yield f"  and {design.omitted} more"


def _remark(coordinate: Coordinate) -> str:
    if coordinate.is_exact:
        return ""
    fraction = coordinate.number.rational
    is_short = fraction is not None and len(str(fraction)) <= _LONGEST_FRACTION
    return f"  (rounded from {fraction})" if is_short else "  (rounded)"


def claim_lines(claim: Claim, brackets: Sequence[Shown]) -> Iterator[str]:
    """Yield the checker's own words, less its lines on brackets that were not asked for."""
    others = set(NAMES.values()).difference(shown.name for shown in brackets)
    yield "\nThe exact claim:"
    for line in claim.statement.split("\n"):
        if not any(f" <= {name} <= " in line for name in others):
            yield f"  {line}"
