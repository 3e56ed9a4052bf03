"""Payoff matrices as Python holds them. No library is imported to recognise its objects."""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from os import PathLike
from typing import Any

from flint import fmpq

from exactspp.inputs.frames import axis_labels, is_pandas, listed
from exactspp.inputs.games.payoffs import Game, number_reader, require_few_payoffs, require_size
from exactspp.inputs.messages import reworded
from exactspp.inputs.numbers import shape_of
from exactspp.model import limits
from exactspp.model.errors import InputError

_EXAMPLE = "Give a list of rows, such as [[1, -1], [-1, 1]], a 2-D array or a data frame."


def read_matrix(matrix: Any, name: str | None) -> Game:
    """Return the game with these payoffs, or raise an `InputError` with the row and column."""
    if isinstance(matrix, str | PathLike):
        raise InputError(f"the payoffs are text or a path. {_EXAMPLE} For a file, call load.")
    if (shape := shape_of(matrix)) is not None:
        if len(shape) != 2 or not all(hasattr(length, "__index__") for length in shape):
            raise InputError(f"the payoffs have the shape {shape}, and need two axes. {_EXAMPLE}")
        require_size(*map(int, shape))
    rows = _entries(_plain(matrix), "the payoffs are")
    rows = [_entries(row, f"row {i} is") for i, row in enumerate(rows, 1)]
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {i} has {len(row)} payoffs, and row 1 has {len(rows[0])}. "
                "Give each row one payoff for each column."
            )
    require_size(len(rows), len(rows[0]) if rows else 0)
    require_few_payoffs(sum(isinstance(e, int | float) and e != 0 for row in rows for e in row))
    if not is_pandas(matrix):
        return Game(_exact(rows), name=name)
    advice = " Labels belong in the index: see set_index, or index_col=0 in read_csv."
    return Game(_exact(rows, advice), axis_labels(matrix.index), axis_labels(matrix.columns), name)


def _plain(matrix: Any) -> Any:
    """Return something whose items are rows, and whose entries have lost no precision."""
    if is_pandas(matrix):
        return listed(matrix)
    if hasattr(matrix, "toarray"):  # SciPy's sparse matrices
        matrix = matrix.toarray()
    matrix = getattr(matrix, "A", matrix) if hasattr(matrix, "getA") else matrix  # np.matrix
    kind = getattr(getattr(matrix, "dtype", None), "kind", None)
    if kind == "c" and not matrix.imag.any():
        return matrix.real
    # A Python float would give a float32 a longer decimal.
    return matrix.tolist() if kind != "f" and hasattr(matrix, "tolist") else matrix


def _entries(items: Any, subject: str) -> list[Any]:
    items = listed(items) if is_pandas(items) else items
    is_single = isinstance(items, str | bytes) or shape_of(items) == ()
    if is_single or isinstance(items, Set | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{subject} of type {type(items).__name__}, not a list. {_EXAMPLE}")
    entries = list(islice(items, limits.VARIABLES + 1))
    if len(entries) > limits.VARIABLES:
        require_size(len(entries), 1)
    return entries


def _exact(rows: list[list[Any]], advice: str = "") -> list[list[fmpq]]:
    number, payoffs = number_reader(), list[list[fmpq]]()
    for i, row in enumerate(rows, 1):
        payoffs.append([])
        for j, entry in enumerate(row, 1):
            try:
                payoffs[-1].append(number(entry))
            except InputError as error:
                hint = advice if j == 1 and isinstance(entry, str) else ""
                raise reworded(error, f"row {i}, column {j}: {error}{hint}") from None
    return payoffs
