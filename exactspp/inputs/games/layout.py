"""Which cells of a table are its title, its labels and its payoffs.

Text is a label and a number is a payoff. Numbers are labels only where the corner sets them apart,
or where the user says so.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from exactspp.inputs.games.cells import Row
from exactspp.inputs.games.numerals import is_value
from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError

LABELS = ("both", "rows", "columns", "none")

# Text that heads the labels and is no strategy, such as Rows\Columns.
_CORNER = re.compile(r"(?i)[^\\]+\\.+|strateg(?:y|ies|ie)|unnamed: 0")
_CURE = "Say what has labels with --labels, or labels= in Python: both, rows, columns or none."


@dataclass(frozen=True)
class Table:
    above: list[Row]  # lines of text, the first of which is the title
    header: Row | None  # the columns' labels
    corner: str
    rows: list[str]  # the labels, or none
    body: list[Row]  # of one length, with only the payoffs
    offset: int  # how many columns of the file stand before them
    captions: list[str]  # text to the left of all that

    @property
    def columns(self) -> list[str]:
        return self.header.cells if self.header else []

    def place(self, i: int, j: int) -> str:
        return f"line {self.body[i].line}, column {self.offset + j + 1}"


def lay_out(rows: Sequence[Row], labels: str | None) -> Table:
    """Return the table, or raise `InputError` if its cells do not make one."""
    above = _above(rows)
    if not (body := list(rows[len(above) :])):
        if len(rows) > 1 and len(last := rows[-1].cells) > 1:
            raise InputError(f"line {rows[-1].line}: {quoted(last[-1])} is not a number")
        raise InputError("there are no payoffs. Save a table with a number in each cell.")
    left, right = _edges(body)
    header = _take_header(above, body, left, right, labels)
    if header and len(header.cells) == right - 1 and _lacks_corner(header, body, left, labels):
        header = Row(header.line, [*header.cells[:left], "", *header.cells[left:]])
    _require_rectangle(header, body, left, right)
    if labels is None:
        has_row_labels = _has_row_labels(header, body, left, right)
    else:
        has_row_labels = labels in ("both", "rows")
    start = left + has_row_labels
    return Table(
        above,
        header and Row(header.line, _padded(header, start, right)),
        _cell(header, left) if header and has_row_labels else "",
        _row_labels(body, left) if has_row_labels else [],
        [Row(row.line, _padded(row, start, right)) for row in body],
        start,
        [cell for row in body for cell in row.cells[:left] if cell],
    )


def is_corner(cell: str, labels: Sequence[str]) -> bool:
    """Return whether the cell plainly heads these labels, and is not one of them."""
    return not cell or (bool(_CORNER.fullmatch(cell)) and not any(map(_CORNER.fullmatch, labels)))


def counts_from(start: int, cells: Sequence[str]) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, start))


def _cell(row: Row, j: int) -> str:
    return row.cells[j] if j < len(row.cells) else ""


def _padded(row: Row, start: int, end: int) -> list[str]:
    return row.cells[start:end] + [""] * (end - max(start, len(row.cells)))


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _has_values(row: Row) -> bool:
    return any(map(is_value, row.cells))


def _above(rows: Sequence[Row]) -> list[Row]:
    """Return the lines before the numbers. A title with a number in it needs a header after it."""
    for k, row in enumerate(rows[1:4], 1):
        is_header = not row.cells[0] and _filled(row) > 1 and not _has_values(row)
        if is_header and all(len(title.cells) < len(row.cells) for title in rows[:k]):
            return [*rows[:k], *takewhile(lambda row: not _has_values(row), rows[k:])]
    return list(takewhile(lambda row: not _has_values(row), rows))


def _edges(body: Sequence[Row]) -> tuple[int, int]:
    """Return the columns in use, without one that only names the row player beside its labels."""
    left = min(next(j for j, cell in enumerate(row.cells) if cell) for row in body)
    first, second = ([_cell(row, j) for row in body] for j in (left, left + 1))
    is_caption = len(body) > 1 and sum(map(bool, first)) == 1 and all(second)
    right = max(len(row.cells) for row in body)
    return left + (is_caption and not any(map(is_value, first + second))), right


def _take_header(
    above: list[Row], body: list[Row], left: int, right: int, labels: str | None
) -> Row | None:
    """Return the line that labels the columns, and remove it from its list."""
    if labels in ("rows", "none"):
        if above and _filled(above[-1]) > 1 and len(above[-1].cells) == right:
            raise InputError(
                f"line {above[-1].line}: {quoted(above[-1].cells[-1])} is not a number, and the "
                f'columns have no labels according to "{labels}". {_CURE}'
            )
        return None
    if above and _is_header(above[-1], left, right, body):
        header = above.pop()
        is_wide = bool(above) and _filled(above[-1]) > 1 and len(above[-1].cells) == right
        if is_wide and _cell(header, left):
            body.insert(0, header)  # a row of faulty payoffs, which will be reported
            return above.pop()
        return header
    if labels is not None and len(body) == 1:
        raise InputError(f"there are no payoffs below the labels in line {body[0].line}")
    if labels is not None or (len(body) > 1 and _has_numeric_header(body, left, right)):
        return body.pop(0)
    return None


def _is_header(row: Row, left: int, right: int, body: Sequence[Row]) -> bool:
    """A line of text above the numbers is their header, unless it is too short to be one."""
    if _filled(row) == 1:
        return len(row.cells) == right and right - left <= 1 + (not is_value(_cell(body[0], left)))
    has_corner = not _cell(row, left) and not any(is_value(_cell(line, left)) for line in body)
    return len(row.cells) >= right - 1 or (has_corner and len(row.cells) > left)


def _lacks_corner(header: Row, body: Sequence[Row], left: int, labels: str | None) -> bool:
    """R leaves out the corner, and so does pasted text. The rows have names, or count from 1."""
    column = [_cell(row, left) for row in body]
    are_labels = labels == "both" or not any(map(is_value, column)) or counts_from(1, column)
    return are_labels and bool(_cell(header, left)) and not _CORNER.fullmatch(header.cells[left])


def _has_numeric_header(body: Sequence[Row], left: int, right: int) -> bool:
    """Return whether the first row with numbers holds labels."""
    corner, *top = _padded(body[0], left, right)
    column = [_cell(row, left) for row in body[1:]]
    if not top or not all(top) or is_value(corner):
        return False
    if is_corner(corner, column):
        return True
    if not all(map(is_value, top)):
        raise InputError(
            f"line {body[0].line}: {quoted(', '.join([corner, *top]))} has both text and numbers. "
            f"If they are payoffs, correct them. Otherwise: {_CURE}"
        )
    return all(map(is_value, column))  # then the corner is the only text


def _has_row_labels(header: Row | None, body: Sequence[Row], left: int, right: int) -> bool:
    if right - left == 1:
        return False
    column = [_cell(row, left) for row in body]
    texts = [cell for cell in column if cell and not is_value(cell)]
    if header:
        corner, *top = _padded(header, left, right)
        if is_corner(corner, top) or any(map(is_value, top)):
            return True
    if 0 < len(texts) < len(column):
        line = body[column.index(texts[0])].line
        raise InputError(
            f"line {line}, column {left + 1}: {quoted(texts[0])} is not a number, and not every "
            f"row begins with a label. If it is a payoff, correct it. Otherwise: {_CURE}"
        )
    return bool(texts)


def _row_labels(body: Sequence[Row], left: int) -> list[str]:
    for row in body:
        if not _cell(row, left):
            raise InputError(f"line {row.line}: this row has no label. Give it one, or delete it.")
    return [row.cells[left] for row in body]


def _require_rectangle(header: Row | None, body: Sequence[Row], left: int, right: int) -> None:
    """A row that is too short is reported later, at its first missing payoff."""
    first = header or body[0]
    if header and any(header.cells[:left]) and _cell(header, left):
        raise InputError(
            f"line {header.line}: {quoted(next(filter(None, header.cells)))} has nothing under "
            "it. Fill its column, or delete it."
        )
    if len(first.cells) != right:
        other = next((row for row in body if len(row.cells) == right), body[0])
        raise InputError(
            f"line {other.line} has {right} cells, and line {first.line} has {len(first.cells)}. "
            "Fill each cell of the table, and delete what is outside it. Where commas part the "
            "cells, write numbers like 1234.5. If only the corner is left out, use --labels both."
        )
