"""SymPy's matrix expressions, indexed bases and sums, spelled out entry by entry."""

from collections.abc import Iterable, Iterator
from itertools import product
from math import prod
from typing import Any

from exactspp.inputs.messages import quoted
from exactspp.model.budget import Budget
from exactspp.model.errors import InputError

_MOST_ENTRIES = 1_000_000


def entry_budget() -> Budget:
    return Budget(
        _MOST_ENTRIES,
        f"there are more than {_MOST_ENTRIES:,} entries or terms of sums to spell out",
    )


def is_implicit(value: Any) -> bool:
    """Return whether this is an IndexedBase, or a matrix whose entries are not listed."""
    is_matrix = getattr(value, "is_MatrixExpr", False) is True and not hasattr(value, "tolist")
    return is_matrix or type(value).__name__ == "IndexedBase"


def entries_of(value: Any) -> list[Any]:
    """Return the entries of such an object, row by row."""
    if value.shape is None:
        raise InputError(
            f"the IndexedBase {quoted(value)} has no shape. Give it one, as in "
            'IndexedBase("x", shape=(3,)), or list its entries.'
        )
    lengths = [_whole(length, "a shape") for length in value.shape]
    if getattr(value, "is_MatrixExpr", False):
        return [entry for row in _rows(value, entry_budget()) for entry in row]
    entry_budget().spend(prod(lengths))
    return [value[index] for index in product(*map(range, lengths))]


def summands(node: Any, budget: Budget) -> Iterator[Any]:
    """Yield the terms of a Trace, or those of a Sum over its outermost index."""
    import sympy

    if isinstance(node, sympy.Trace):
        yield from (row[i] for i, row in enumerate(_rows(node.arg, budget)))
        return
    *inner, (index, *ends) = node.limits
    low, high = (_whole(end, "the range of a Sum") for end in ends)
    if high < low - 1:
        raise InputError(f"a Sum runs backwards, from {low} to {high}. Swap its ends.")
    budget.spend(high - low + 1)
    term = sympy.Sum(node.function, *inner) if inner else node.function
    is_bound_again = any(index in other.variables for other in term.atoms(sympy.Sum))
    for k in map(sympy.Integer, range(low, high + 1)):
        try:
            yield term.subs(index, k) if is_bound_again else term.xreplace({index: k})
        except (IndexError, ValueError) as error:
            raise InputError(f"a Sum has no term at {index} = {k}: {error}") from None


def _rows(matrix: Any, budget: Budget) -> list[list[Any]]:
    """Sums and products stay unevaluated: SymPy's own are slow, and would round floats."""
    import sympy

    def total(parts: Iterable[Any]) -> Any:
        return sympy.Add(*parts, evaluate=False)

    def times(*factors: Any) -> Any:
        return sympy.Mul(*factors, evaluate=False)

    height, width = (_whole(length, "a shape") for length in matrix.shape)
    budget.spend(height * width)
    if isinstance(matrix, sympy.Transpose):
        return [list(column) for column in zip(*_rows(matrix.arg, budget), strict=True)]
    if not isinstance(matrix, sympy.MatAdd | sympy.MatMul):
        return [[matrix[i, j] for j in range(width)] for i in range(height)]
    rows, *others = parts = [_rows(part, budget) for part in matrix.args if part.is_Matrix]
    if isinstance(matrix, sympy.MatAdd):
        return [list(map(total, zip(*row, strict=True))) for row in zip(*parts, strict=True)]
    for other in others:
        columns = list(zip(*other, strict=True))
        budget.spend(len(rows) * len(other) * len(columns))
        rows = [[total(map(times, row, column)) for column in columns] for row in rows]
    scalars = [part for part in matrix.args if not part.is_Matrix]
    return [[times(*scalars, entry) for entry in row] for row in rows]


def _whole(value: Any, what: str) -> int:
    if not (isinstance(value, int) or value.is_Integer):
        raise InputError(f"{what} holds {quoted(value)}. Give it as a whole number.")
    return int(value)
