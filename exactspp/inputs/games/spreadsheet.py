"""A payoff matrix in a table, with how it was read and what could have been meant otherwise."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from exactspp.inputs.games import doubts, summaries
from exactspp.inputs.games.cells import Row, split, split_at_wide_gaps
from exactspp.inputs.games.layout import Table, lay_out
from exactspp.inputs.games.numerals import decimal_mark, pair_doubts, read_numbers, read_pairs
from exactspp.inputs.games.payoffs import (
    Game,
    first_payoffs,
    require_few_payoffs,
    require_size,
    surely_nonzero,
)
from exactspp.inputs.games.workbook import first_sheet
from exactspp.inputs.messages import quoted
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError

_MOST_QUOTED = 3  # of the lines above a table


def read_csv(text: str, labels: str | None = None) -> Game:
    """Return the game, or raise an `InputError` that names the line, the value and the cure."""
    try:
        return _game(*split(text), labels)
    except LimitError:
        raise
    except InputError:
        with suppress(InputError):  # blanks may align columns whose labels have several words
            if (rows := split_at_wide_gaps(text)) and (game := _game("\t", rows, labels)).columns:
                return game
        raise


def read_workbook(data: bytes, labels: str | None = None) -> Game:
    """The same for an .xlsx file."""
    name, rows, others = first_sheet(data)
    game = _game("\t", rows, labels)
    found = list(game.doubts)
    if others:
        found.append(
            f"only the sheet {quoted(name)} was read, and not {quoted(', '.join(others))}. To read "
            "another, move it to the front, or save it as a file of its own."
        )
    return replace(game, notes=[f"It is the sheet {quoted(name)}.", *game.notes], doubts=found)


def _game(delimiter: str, rows: Sequence[Row], labels: str | None) -> Game:
    table = _with_last_cell(lay_out(rows, labels))
    _require_room(table)
    payoffs, notes, found = _payoffs(table, delimiter)
    kept, payoffs, dropped = _without_summaries(table, payoffs)
    if labels is None:
        found += doubts.about_labels(kept)
    found += doubts.about_players(kept, payoffs)
    last_row, last_column = _last_places(kept)
    found += summaries.doubts("column", kept.columns, payoffs, last_column)
    found += summaries.doubts("row", kept.rows, list(zip(*payoffs, strict=True)), last_row)
    joint = f"{delimiter} " if delimiter in ",;" else " "
    above = [joint.join(filter(None, row.cells)) for row in table.above]
    notes = [*_layout_notes(table, above, dropped), *notes]
    return Game(payoffs, kept.rows, kept.columns, above[0] if above else None, notes, found)


def _require_room(table: Table) -> None:
    """Count the payoffs before reading them. The last row and column may be summaries."""
    height, width = len(table.body), len(table.body[0].cells)
    require_size(height, width)
    if height * width > limits.TERMS:
        inner = Counter(cell for row in table.body[:-1] for cell in row.cells[:-1])
        require_few_payoffs(surely_nonzero(inner))


def _payoffs(table: Table, delimiter: str) -> tuple[list[list[fmpq]], list[str], list[str]]:
    """Return the numbers, with notes and doubts on how they were read."""
    places: dict[str, str] = {}
    for i, row in enumerate(table.body):
        for j, cell in enumerate(row.cells):
            if cell not in places:
                places[cell] = table.place(i, j)
    if pairs := read_pairs(places, delimiter):
        payoffs = first_payoffs([[pairs[c] for c in row.cells] for row in table.body], table.place)
        return payoffs, ["Of each pair of payoffs, the first is the row player's."], []
    mark = decimal_mark(places, delimiter)
    values = read_numbers(places, mark)
    has_commas = mark == "," and any("," in cell for cell in places)
    notes = ["A comma is the decimal mark."] if has_commas else []
    payoffs = [[values[cell] for cell in row.cells] for row in table.body]
    found = list(pair_doubts(places)) if has_commas else []
    return payoffs, notes, found or list(doubts.about_digits(table, payoffs))


def _with_last_cell(table: Table) -> Table:
    """Where two summaries meet, the cell is often empty. It is never read as a payoff."""
    *others, (line, cells) = table.body
    if not all(map(summaries.ends_in_summary, (table.rows, table.columns))) or cells[-1]:
        return table
    return replace(table, body=[*others, Row(line, [*cells[:-1], cells[0]])])


def _without_summaries(
    table: Table, payoffs: list[list[fmpq]]
) -> tuple[Table, list[list[fmpq]], list[str]]:
    """Return the table and the payoffs that are left, and what was dropped."""
    height = len(payoffs) - summaries.ends_in_summary(table.rows)
    width = len(payoffs[0]) - summaries.ends_in_summary(table.columns)
    (last_row, last_column), dropped = _last_places(table), []
    if height < len(payoffs):
        summaries.require_true(table.rows[-1], list(zip(*payoffs, strict=True))[:width], last_row)
        dropped.append(f"the row {quoted(table.rows[-1])}")
    if width < len(payoffs[0]):
        summaries.require_true(table.columns[-1], payoffs[:height], last_column)
        dropped.append(f"the column {quoted(table.columns[-1])}")
    kept = replace(
        table,
        header=table.header and Row(table.header.line, table.columns[:width]),
        rows=table.rows[:height],
        body=[Row(row.line, row.cells[:width]) for row in table.body[:height]],
    )
    return kept, [row[:width] for row in payoffs[:height]], dropped


def _last_places(table: Table) -> tuple[str, str]:
    return f"line {table.body[-1].line}", f"column {table.offset + len(table.body[0].cells)}"


def _layout_notes(table: Table, above: Sequence[str], dropped: Sequence[str]) -> Iterator[str]:
    columns = f"line {table.header.line} for the columns" if table.header else ""
    rows = f"column {table.offset} for the rows" if table.rows else ""
    yield f"Labels: {', '.join(filter(None, (columns, rows))) or 'none'}."
    lines = [f"line {r.line} ({quoted(text)})" for r, text in zip(table.above, above, strict=True)]
    if len(lines) > _MOST_QUOTED:
        lines[_MOST_QUOTED:] = [f"lines up to {table.above[-1].line}"]
    texts = [f"the corner {quoted(table.corner)}"] if table.corner else []
    texts += [f"the caption {quoted(caption)}" for caption in table.captions]
    if left_out := [*lines, *texts, *dropped]:
        yield f"Left out of the game: {', '.join(left_out)}."
