"""Which cells of a table are its title, its labels and its payoffs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, takewhile

from exactspp.inputs.games.cells import Row
from exactspp.inputs.games.numerals import is_value
from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError

# Text that heads the labels and is no strategy, such as Rows\Columns.
_CORNER = re.compile(r"(?i)[^\\]+\\.+|strateg(?:y|ies|ie)|unnamed: 0")
_LIKE_A_CORNER = re.compile(r"(?i)/|\bvs\b|player|payoff|strateg")
_DECIMAL = re.compile(r"[-+]?[0-9]{1,15}(?:[.,][0-9]{1,15})?")
_CURE = (
    "Put a label above each column and before each row, and leave the corner between them empty."
)


@dataclass(frozen=True)
class Table:
    title: str | None
    rows: list[str]  # the labels, or none
    columns: list[str]
    body: list[Row]  # of one length, with only the payoffs
    offset: int  # how many columns of the file stand before them

    def place(self, i: int, j: int) -> str:
        return f"line {self.body[i].line}, column {self.offset + j + 1}"


def lay_out(rows: Sequence[Row], delimiter: str) -> Table:
    """Return the table, or raise `InputError` if other cells could as well be its payoffs."""
    above = _above(rows)
    if not (body := list(rows[len(above) :])):
        if len(rows) > 1 and len(last := rows[-1].cells) > 1:
            raise InputError(f"line {rows[-1].line}: {quoted(last[-1])} is not a number")
        raise InputError("there are no payoffs. Save a table with a number in each cell.")
    left, right = _edges(body)
    header = None
    if above and _is_header(above[-1], left, right, body):
        header = above.pop()
        if (
            above
            and _cell(header, left)
            and _filled(above[-1]) > 1
            and len(above[-1].cells) == right
        ):
            body.insert(0, header)  # a row of faulty payoffs, which will be reported
            header = above.pop()
    elif len(body) > 1 and _has_numeric_header(body, left, right):
        header = body.pop(0)
    if header and len(header.cells) == right - 1 and _is_short_header(header, body, left):
        header = Row(header.line, [*header.cells[:left], "", *header.cells[left:]])
    _require_rectangle(header, body, left, right)
    start = left + _has_row_labels(header, body, left, right)
    joint = f"{delimiter} " if delimiter in ",;" else " "
    return Table(
        joint.join(filter(None, above[0].cells)) if above else None,
        [_cell(row, left) for row in body] if start > left else [],
        _padded(header, start, right) if header else [],
        [Row(row.line, _padded(row, start, right)) for row in body],
        start,
    )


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


def _is_header(row: Row, left: int, right: int, body: Sequence[Row]) -> bool:
    """A line of text above the numbers is their header, unless it is too short to be one."""
    if _filled(row) == 1:
        return len(row.cells) == right and right - left <= 1 + (not is_value(_cell(body[0], left)))
    has_corner = not _cell(row, left) and not any(is_value(_cell(line, left)) for line in body)
    return len(row.cells) >= right - 1 or (has_corner and len(row.cells) > left)


def _is_short_header(header: Row, body: Sequence[Row], left: int) -> bool:
    """R leaves out the corner. Its rows have names, or are numbered from 1."""
    column = [_cell(row, left) for row in body]
    are_labels = not any(map(is_value, column)) or _counts(column, 1)
    return are_labels and bool(_cell(header, left)) and not _CORNER.fullmatch(header.cells[left])


def _has_numeric_header(body: Sequence[Row], left: int, right: int) -> bool:
    """Return whether the first row with numbers holds labels."""
    corner, *top = _padded(body[0], left, right)
    column = [_cell(row, left) for row in body[1:]]
    if not top or not all(top):
        return False
    if not corner or _is_corner(corner, column):
        if len(set(top)) < len(top) and all(map(is_value, top + column)):
            raise _doubt(body[0], top, "it has an empty first cell, but repeats a number")
        return True
    if is_value(corner):
        if _counts([corner, *top], 0) and (len(top), len(column)) != (1, 1):
            raise _doubt(body[0], [corner, *top], "pandas numbers its columns so")
        return False
    if not all(map(is_value, top)):
        raise _doubt(body[0], [corner, *top], "it has both text and numbers")
    if all(map(is_value, column)):
        if _rises(top) and _rises(column):
            return True
        raise _doubt(body[0], [corner, *top], "only its first cell is text")
    if (
        (_LIKE_A_CORNER.search(corner) and not any(map(_LIKE_A_CORNER.search, column)))
        or _is_lone_scale(top, (_padded(row, left + 1, right) for row in body[1:]))
        or _is_like_labels(top, len(column))
        or (len(top) == len(column) and _rises(top))
    ):
        raise _doubt(body[0], top, f"{quoted(corner)} can be a strategy or a heading")
    return False


def _has_row_labels(header: Row | None, body: Sequence[Row], left: int, right: int) -> bool:
    column = [_cell(row, left) for row in body]
    texts = [cell for cell in column if cell and not is_value(cell)]
    corner, *top = _padded(header, left, right) if header else [""]
    is_marked = bool(top) and (not corner or _is_corner(corner, top) or any(map(is_value, top)))
    if right - left > 1 and (is_marked or len(texts) == len(column)):
        if not all(column):
            line = body[column.index("")].line
            raise InputError(f"line {line}: this row has no label. Give it one, or delete it.")
        return True
    if texts and right - left > 1:
        line = body[column.index(texts[0])].line
        raise InputError(
            f"line {line}, column {left + 1}: {quoted(texts[0])} is not a number, and not every "
            f"row begins with a label. If it is a payoff, correct it. Otherwise: {_CURE}"
        )
    others = ([_cell(row, j) for row in body] for j in range(left + 1, right))
    if header and top and (_is_like_labels(column, len(top)) or _is_lone_scale(column, others)):
        raise InputError(
            f"line {body[0].line}, column {left + 1}: {quoted(', '.join(column))} under "
            f"{quoted(corner)} can be payoffs or the labels of the rows. {_CURE}"
        )
    return False


def _require_rectangle(header: Row | None, body: Sequence[Row], left: int, right: int) -> None:
    """A row that is too short is reported later, at its first missing payoff."""
    first = header or body[0]
    if header and any(header.cells[:left]) and _cell(header, left):
        raise InputError(
            f"line {header.line}: {quoted(next(filter(None, header.cells)))} has nothing under "
            "it. Fill its column, or delete it."
        )
    if len(first.cells) != right:
        other = next(row for row in body if len(row.cells) == right)
        raise InputError(
            f"line {other.line} has {right} cells, and line {first.line} has {len(first.cells)}. "
            "Fill each cell of the table, and delete what is outside it. Where commas part the "
            "cells, write numbers like 1234.5."
        )


def _is_corner(cell: str, labels: Sequence[str]) -> bool:
    return bool(_CORNER.fullmatch(cell)) and not any(map(_CORNER.fullmatch, labels))


def _is_like_labels(cells: Sequence[str], others: int) -> bool:
    """Whether numbers count the strategies, or rise and would label a square game."""
    is_square = len(cells) == others
    if _counts(cells, 0) or _counts(cells, 1):
        return len(cells) > 2 or (is_square and others > 1)
    return is_square and len(cells) > 2 and _rises(cells)


def _is_lone_scale(cells: Sequence[str], others: Iterable[Sequence[str]]) -> bool:
    """Whether the cells are a scale such as 10, 20, 30, and some other line is none."""
    return _is_scale(cells) and not all(map(_is_scale, others))


def _is_scale(cells: Sequence[str]) -> bool:
    if len(cells) < 3 or not _rises(cells) or cells[0].startswith("-"):
        return False
    values = [Fraction(cell.replace(",", ".")) for cell in cells]
    return len(cells) > 4 or len({b - a for a, b in pairwise(values)}) == 1


def _counts(cells: Sequence[str], start: int) -> bool:
    return all(cell == str(k) for k, cell in enumerate(cells, start))


def _rises(cells: Sequence[str]) -> bool:
    if len(cells) < 2 or not all(map(_DECIMAL.fullmatch, cells)):
        return False
    return all(a < b for a, b in pairwise(float(cell.replace(",", ".")) for cell in cells))


def _doubt(row: Row, cells: Sequence[str], cause: str) -> InputError:
    return InputError(
        f"line {row.line}: {quoted(', '.join(cells))} can be payoffs or the labels of the columns, "
        f"since {cause}. {_CURE}"
    )
