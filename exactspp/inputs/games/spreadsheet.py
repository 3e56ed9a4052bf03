"""A payoff matrix in a CSV file. Where the numbers could be others, it is refused."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq

from exactspp.inputs.games.cells import Row, split
from exactspp.inputs.games.layout import Table, lay_out
from exactspp.inputs.games.numerals import read_numbers, read_pairs
from exactspp.inputs.games.payoffs import Game, first_payoffs, require_size
from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError

# The labels of a last row or column that sums up the others.
_SUMMARY = re.compile(
    r"(?i)(?P<axis>(?:grand|row|col|column)\.? ?)?(?:(?P<sum>totals?|totale|sum|summe|gesamt|somme)"
    r"|(?P<total>all)|(?P<min>min|minimum|minima|worst case)|(?P<max>max|maximum|maxima)"
    r"|(?P<mean>mean|average|avg))[.:]?"
)
_SUMMARIES: dict[str | None, Callable[[Sequence[fmpq]], fmpq]] = {
    "sum": sum,
    "total": sum,
    "min": min,
    "max": max,
    "mean": lambda values: sum(values) / len(values),
}


def read_csv(text: str) -> Game:
    """Return the game, or raise an `InputError` that names the line, the value and the cure."""
    delimiter, rows = split(text)
    table = _with_last_cell(lay_out(rows, delimiter))
    require_size(len(table.body), len(table.body[0].cells))
    places: dict[str, str] = {}
    for i, row in enumerate(table.body):
        for j, cell in enumerate(row.cells):
            if cell not in places:
                places[cell] = table.place(i, j)
    if pairs := read_pairs(places, delimiter):
        payoffs = first_payoffs([[pairs[c] for c in row.cells] for row in table.body], table.place)
    else:
        values = read_numbers(places, delimiter)
        payoffs = [[values[cell] for cell in row.cells] for row in table.body]
    return _without_summaries(payoffs, table)


def _with_last_cell(table: Table) -> Table:
    """Where two summaries meet, the cell is often empty. It is never read as a payoff."""
    *others, (line, cells) = table.body
    if cells[-1] or not (_is_sure(table.rows) and _is_sure(table.columns)):
        return table
    return replace(table, body=[*others, Row(line, [*cells[:-1], cells[0]])])


def _without_summaries(payoffs: list[list[fmpq]], table: Table) -> Game:
    height = len(payoffs) - _is_sure(table.rows)
    width = len(payoffs[0]) - _is_sure(table.columns)
    columns = list(zip(*payoffs, strict=True))
    _require_clear(table.rows, columns[:width], f"line {table.body[-1].line}")
    _require_clear(table.columns, payoffs[:height], f"column {table.offset + len(columns)}")
    kept = [row[:width] for row in payoffs[:height]]
    return Game(kept, table.rows[:height], table.columns[:width], table.title)


def _summary(labels: Sequence[str]) -> re.Match[str] | None:
    return _SUMMARY.fullmatch(labels[-1]) if len(labels) > 1 else None


def _is_sure(labels: Sequence[str]) -> bool:
    """Whether the last label is that of a summary. Max alone may well be a strategy."""
    return bool((match := _summary(labels)) and (match["sum"] or match["axis"]))


def _require_clear(labels: Sequence[str], lines: Sequence[Sequence[fmpq]], place: str) -> None:
    """The last label and the last number of each line must agree on being a summary."""
    if match := _summary(labels):
        fits = all(_SUMMARIES[match.lastgroup](line[:-1]) == line[-1] for line in lines)
        if fits != _is_sure(labels):
            raise InputError(
                f"{place}: {quoted(labels[-1])} can be a strategy or a summary, since its numbers "
                f"are {'' if fits else 'not '}the {match.lastgroup} of the others. Delete it if it "
                "is a summary, and rename it if it is a strategy."
            )
