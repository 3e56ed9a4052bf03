"""A small matrix game, shown by its table of payoffs: as plain text, and in a report."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactspp.model.names import escaped
from exactspp.model.polynomials import terms
from exactspp.model.statement import Statement
from exactspp.reports.formats.document import Table, Text
from exactspp.reports.formats.formulas import rational, width
from exactspp.reports.notation import Notation
from exactspp.reports.numbers import as_decimal
from exactspp.reports.sets import SIMPLEX, Frame

_MOST_ROWS = 40
_MOST_TEXT_ROWS = 12
_WIDEST = 76
_GAP = 2  # between columns


def game_lines(problem: Statement) -> list[str]:
    """Say which game was read from a table, so that a misreading shows. Else say nothing."""
    if not problem.reading:
        return []
    return [*problem.reading, *_text_table(problem), ""]


def _text_table(problem: Statement) -> Iterator[str]:
    columns, rows = (side.variables for side in problem.sides)
    if len(rows) > _MOST_TEXT_ROWS or len(columns) > _WIDEST // _GAP:
        return
    payoffs, labels = dict(terms(problem.polynomial)), problem.labels or [""] * problem.size
    heads = [
        escaped(label) or name for label, name in zip(labels, problem.shown_names, strict=True)
    ]
    cells = [["", *(heads[j] for j in columns)]]
    for i in rows:
        cells.append([heads[i], *(as_decimal(payoffs.get((j, i), fmpq(0))) for j in columns)])
    first, *others = (max(map(len, column)) + _GAP for column in zip(*cells, strict=True))
    if first + sum(others) <= _WIDEST:
        for head, *entries in cells:
            yield f"{' ' * _GAP + head:{first}}" + "".join(map(str.rjust, entries, others))


def payoff_table(notation: Notation, frames: Sequence[Frame]) -> Table | None:
    """Return A, if F is yᵀ·A·x on two simplices and the table fits on a page."""
    problem = notation.problem
    columns, rows = (side.variables for side in problem.sides)
    if [frame.name for frame in frames] != [SIMPLEX] * 2 or problem.definitions:
        return None
    if len(rows) > _MOST_ROWS or len(columns) > _WIDEST:
        return None
    payoffs, labels = dict(terms(problem.polynomial)), problem.labels or [""] * problem.size
    heads = [escaped(label) or notation.symbols[i] for i, label in enumerate(labels)]
    cells = [["", *(heads[j] for j in columns)]]
    for i in rows:
        cells.append([heads[i], *(rational(payoffs.pop((j, i), fmpq(0))) for j in columns)])
    widths = [[len(c) if isinstance(c, str) else width(c) for c in row] for row in cells]
    if payoffs or sum(max(column) + _GAP for column in zip(*widths, strict=True)) > _WIDEST:
        return None
    texts: list[list[Text]] = [[[cell] for cell in row] for row in cells]
    return Table(texts[0], texts[1:])
