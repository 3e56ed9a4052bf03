"""Where a table could have been meant otherwise. Each doubt names its place and its cure."""

from collections import Counter
from collections.abc import Iterator, Sequence

from flint import fmpq

from exactspp.inputs.games.layout import Table, counts_from, is_corner
from exactspp.inputs.games.numerals import is_value
from exactspp.inputs.messages import quoted

_FEWEST_PAIRED = 4  # lines; two that add up to a constant are just a game like matching pennies


def about_labels(table: Table) -> Iterator[str]:
    """Yield the doubts that the option `labels` would settle."""
    top, side = table.body[0].cells, [row.cells[0] for row in table.body]
    line, column = f"line {table.body[0].line}", f"column {table.offset + 1}"
    if table.header and table.rows:
        if all(map(is_value, table.columns + table.rows)) and _may_be_payoff(table):
            yield (
                f"line {table.header.line} and column {table.offset} were read as labels, only "
                f"because the corner is {quoted(table.corner) if table.corner else 'empty'}. If "
                f"they hold payoffs, write a number there. If not, confirm with {_option('both')}."
            )
        for place, cells in (line, top), (column, side):
            if _are_years(cells):
                yield (
                    f"{place} ({quoted(', '.join(cells))}) was read as payoffs, but could be "
                    "years. If they are the labels, delete what was taken for those. If not, "
                    f"confirm with {_option('both')}."
                )
    elif table.rows and len(side) > 1:
        yield _may_be_labels(line, top, "columns", cure="both", as_read="rows")
    elif table.header and len(top) > 1:
        yield _may_be_labels(column, side, "rows", cure="both", as_read="columns")
    elif len(top) > 1 and len(side) > 1:
        if _is_numbering(top, table.body[1].cells):
            yield _may_be_labels(line, top, "columns", cure="columns", as_read="none")
        if _is_numbering(side, [row.cells[1] for row in table.body]):
            yield _may_be_labels(column, side, "rows", cure="rows", as_read="none")


def about_players(table: Table, payoffs: Sequence[Sequence[fmpq]]) -> Iterator[str]:
    """Yield a doubt if a strategy seems to have a line for each of the two players."""
    columns = list(zip(*payoffs, strict=True))
    for noun, labels, lines in (("column", table.columns, columns), ("row", table.rows, payoffs)):
        repeated = [label for label, count in Counter(labels).items() if label and count > 1]
        if repeated:
            sign = f"several {noun}s have the label {quoted(repeated[0])}"
        elif _pair_off(lines):
            sign = f"the {noun}s come in pairs that add up to {quoted(lines[0][0] + lines[1][0])}"
        else:
            continue
        yield (
            f"{sign}, and each was read as a strategy of its own. If there is one {noun} for each "
            "player, keep only those with the row player's payoffs."
        )


def about_digits(table: Table, payoffs: Sequence[Sequence[fmpq]]) -> Iterator[str]:
    """A spreadsheet with decimal commas makes the numbers 3.3 and 5 of the pairs 3,3 and 5,0."""
    is_one_digit_each = all(0 <= p < 10 and (10 * p).q == 1 for row in payoffs for p in row)
    if not is_one_digit_each or min(len(payoffs), len(payoffs[0])) < 2:
        return
    pairs = [[divmod(int(10 * p), 10) for p in row] for row in payoffs]
    kinds = {pair for row in pairs for pair in row}
    is_symmetric = pairs == [[pair[::-1] for pair in column] for column in zip(*pairs, strict=True)]
    has_decimals = any(second for _, second in kinds)
    if has_decimals and len(kinds) > 1 and (is_symmetric or len(set(map(sum, kinds))) == 1):
        first, second = pairs[0][0]
        yield (
            f"{table.place(0, 0)}: each cell was read as one number, but the digits "
            f"fit the payoffs of two players. If they are, write ({first},{second}) and so on."
        )


def _may_be_payoff(table: Table) -> bool:
    """Text may be a mistyped number. An empty cell may be a missing one, if labels would repeat."""
    if table.corner:
        return not is_corner(table.corner, table.rows)
    return any(len(set(labels)) < len(labels) for labels in (table.columns, table.rows))


def _is_numbering(cells: Sequence[str], following: Sequence[str]) -> bool:
    """Whether the cells count, as 0, 1 or 7, 6, 5 do, and the next line does not."""
    is_telling = len(cells) > 2 or cells[0] == "0" or _are_years(cells)
    return is_telling and _counts(cells) and not _counts(following)


def _are_years(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and len(cells[0]) == len("2000") and _counts(cells)


def _counts(cells: Sequence[str]) -> bool:
    ends = (run for run in (cells, cells[::-1]) if run[0].isdecimal() and len(run[0]) < 10)
    return any(counts_from(int(run[0]), run) for run in ends)


def _pair_off(lines: Sequence[Sequence[fmpq]]) -> bool:
    if len(lines) < _FEWEST_PAIRED or len(lines) % 2:
        return False
    total, pairs = lines[0][0] + lines[1][0], zip(lines[::2], lines[1::2], strict=True)
    return all(a + b == total for pair in pairs for a, b in zip(*pair, strict=True))


def _may_be_labels(place: str, cells: Sequence[str], of: str, cure: str, as_read: str) -> str:
    return (
        f"{place} ({quoted(', '.join(cells))}) was read as payoffs, but could label the {of}. "
        f"If it does, use {_option(cure)}. If not, confirm with --labels {as_read}."
    )


def _option(value: str) -> str:
    return f'--labels {value} (in Python, labels="{value}")'
