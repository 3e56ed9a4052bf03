"""The cells of a CSV file or of pasted text, split at the delimiter that it shows."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from exactspp.inputs.games.numerals import Stored, is_number, is_value
from exactspp.inputs.messages import quoted
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError
from exactspp.model.names import escaped

# A file with semicolons may have commas in its numbers, so the earlier one wins a tie.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'\s*+"?sep=([^\w\n"])"?[^\w\n]*+$', re.IGNORECASE | re.MULTILINE)
_BLANKS = " \t\n\x1a\u00a0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"
# Markdown's rule under a header, and its fence around a block.
_RULE = re.compile(r"^(?:[ |+:]*+(?:--|==)[-=|+: ]*+|```\w*+)$", re.MULTILINE)
_WIDE_GAP = re.compile("  ++")
_SAMPLE = 30  # rows that choose the delimiter
_MOST_LINES = limits.VARIABLES + 100  # rows or columns, with room for titles and labels


class Row(NamedTuple):
    line: int
    cells: list[str]  # without blanks around them, and the last is not empty


def split(text: str) -> tuple[str, list[Row]]:
    """Return the delimiter, and the rows that are not empty."""
    text = _RULE.sub("", text)
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    rows = limited(_rows(text, delimiter, strict=True))
    if not declared and delimiter in ", ":
        _require_several_columns(rows, delimiter)
    return delimiter, rows


def split_at_wide_gaps(text: str) -> list[Row]:
    """Return the rows if two or more blanks part the cells, or none if the text has no such gap."""
    if "\t" in text or not _WIDE_GAP.search(text):
        return []
    lines = (_WIDE_GAP.sub("\t", line.strip()) for line in _RULE.sub("", text).split("\n"))
    return limited(_rows("\n".join(lines), "\t", strict=True))


def limited(lines: Iterable[Row]) -> list[Row]:
    """Return the rows, or raise `LimitError` as soon as they are too many or too long."""
    rows = []
    for row in lines:
        rows.append(row)
        if max(len(rows), len(row.cells)) > _MOST_LINES:
            most = limits.VARIABLES
            raise LimitError(f"the table has more than the limit of {most:,} strategies")
    return rows


def trimmed(fields: Iterable[str]) -> list[str]:
    """Return the cells of a `Row`."""
    cells = [field if isinstance(field, Stored) else field.strip(_BLANKS) for field in fields]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _delimiter(text: str) -> str:
    """Return the one that gives the most numbers. Blanks are the last resort."""

    def numbers(delimiter: str) -> int:
        rows = [row.cells[:_MOST_LINES] for row in islice(_rows(text, delimiter), _SAMPLE)]
        earlier = set(_DELIMITERS.partition(delimiter)[0]) - {","}
        cells = [cell for cells in rows if any(map(is_value, cells)) for cell in cells]
        return sum(is_value(cell) if earlier.isdisjoint(cell) else -1 for cell in cells)

    def splits(delimiter: str) -> bool:
        rows = islice(_rows(text, delimiter), _SAMPLE)
        return any(len(row.cells) > 1 and any(map(is_value, row.cells)) for row in rows)

    if found := [d for d in _DELIMITERS if d in text and splits(d)]:
        return max(found, key=numbers)
    return max([",", *(d for d in _DELIMITERS + " " if d in text)], key=numbers)


def _rows(text: str, delimiter: str, strict: bool = False) -> Iterator[Row]:
    if delimiter != " ":
        text = re.sub(rf'" ++(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for fields in reader:
            if cells := trimmed(fields):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                f"line {line}: this is not valid CSV: {escaped(str(error))}. Close each quotation "
                'mark at the end of its cell, and write "" for one inside.'
            ) from None


def _require_several_columns(rows: list[Row], delimiter: str) -> None:
    """Refuse what looks like one column of numbers such as 1,05 or 1 000, cut in two."""
    numeric = [row for row in rows if is_value(row.cells[0])]
    cut = [row for row in numeric if len(row.cells) > 1]
    if not cut or not all(is_number(delimiter.join(row.cells)) for row in numeric):
        return
    padded = [row for row in cut if re.match("0[0-9]", row.cells[1])]
    if padded or len(cut) < len(numeric):
        line, cells = (padded or cut)[0]
        raise InputError(
            f"line {line}: {quoted(delimiter.join(cells))} can be one number or several, and the "
            "lines do not settle it. For one column, write numbers like 1234.5. For several, "
            "give each line the same number of payoffs, without leading zeros."
        )
