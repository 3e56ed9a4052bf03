"""Rows and columns that sum up the others, such as a total or each row's minimum."""

import re
from collections.abc import Callable, Iterator, Sequence

from flint import fmpq

from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError

# The labels of a last line that is dropped. Max or All alone may well name a strategy.
_DROPPED = re.compile(
    r"(?i)(?P<axis>(?:grand|row|col|column)\.? ?)?(?:(?P<sum>totals?|totale|sum|summe|gesamt|somme)"
    r"|(?P<total>all)|(?P<minimum>min|minimum|minima|worst case)|(?P<maximum>max|maximum|maxima)"
    r"|(?P<mean>mean|average|avg))[.:]?"
)
# What tables for decisions have beside their payoffs.
_CRITERION = re.compile(
    r"(?i)\b(?:maximin|minimax|maximax|expected|emv|prob(?:abilit\w+)?|regret)\b|^p\("
)
_SUMMARIES: dict[str, Callable[[Sequence[fmpq]], fmpq]] = {
    "sum": sum,
    "minimum": min,
    "maximum": max,
    "mean": lambda values: sum(values) / len(values),
}
_ROUNDING = fmpq(1, 10**13)  # relative; a spreadsheet computes its summaries in floats

Lines = Sequence[Sequence[fmpq]]  # that cross the summary, so that it has the last entry of each


def ends_in_summary(labels: Sequence[str]) -> bool:
    """Return whether the last label cannot be a strategy's."""
    return len(labels) > 1 and _kind(labels[-1]) is not None


def require_true(label: str, lines: Lines, place: str) -> None:
    """Raise `InputError` unless the last numbers are what their label says."""
    if (kind := _kind(label)) and not _fits(kind, lines):
        raise InputError(
            f"{place}: {quoted(label)} can be a strategy or a summary, since its numbers are not "
            f"the {kind} of the others. Delete it if it is a summary, and rename it if it is a "
            "strategy."
        )


def doubts(noun: str, labels: Sequence[str], lines: Lines, last: str) -> Iterator[str]:
    """Yield a doubt if what is kept as a strategy looks like a summary, by its label or numbers."""
    cure = "If it is no strategy, delete it."
    named = [label for label in labels if _DROPPED.fullmatch(label) or _CRITERION.search(label)]
    is_named = len(labels) > 1 and labels[-1] in named
    is_telling = len(lines) > 1 and len(lines[0]) > 2  # fewer numbers often fit by chance
    kinds = [kind for kind in _SUMMARIES if (is_named or is_telling) and _fits(kind, lines)]
    if kinds:
        name = f"{last} ({quoted(labels[-1])})" if labels else last
        yield f"{name} was read as a strategy, but is the {kinds[0]} of the other {noun}s. {cure}"
    elif named:
        yield f"the {noun} {quoted(named[-1])} was read as a strategy. {cure} Otherwise rename it."


def _kind(label: str) -> str | None:
    match = _DROPPED.fullmatch(label)
    if match is None or not (match["sum"] or match["axis"]):
        return None
    return "sum" if match.lastgroup == "total" else match.lastgroup


def _fits(kind: str, lines: Lines) -> bool:
    return all(
        abs(_SUMMARIES[kind](line[:-1]) - line[-1]) <= _ROUNDING * max(map(abs, line))
        for line in lines
    )
