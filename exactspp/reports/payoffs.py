"""A small matrix game, shown by its table of payoffs."""

from collections.abc import Sequence

from flint import fmpq

from exactspp.model.names import escaped
from exactspp.model.polynomials import terms
from exactspp.reports.formats.document import Table, Text
from exactspp.reports.formats.formulas import rational, width
from exactspp.reports.notation import Notation
from exactspp.reports.sets import SIMPLEX, Frame

_MOST_ROWS = 40
_WIDEST = 76
_GAP = 2  # between columns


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
