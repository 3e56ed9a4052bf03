"""SymPy's matrix expressions, indexed bases and sums, spelled out entry by entry."""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from exactspp.inputs.messages import quoted
from exactspp.model.budget import Budget
from exactspp.model.errors import InputError

_MOST_ENTRIES = 250_000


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
    entry_budget().spend(prod(lengths))
    return [value[index] for index in product(*map(range, lengths))]


def summands(node: Any, budget: Budget) -> Iterator[Any]:
    """Yield the terms of a Trace, or those of a Sum over its outermost index."""
    import sympy

    if isinstance(node, sympy.Trace):
        budget.spend(size := _whole(node.arg.rows, "a shape"))
        yield from (node.arg[i, i] for i in range(size))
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


def _whole(value: Any, what: str) -> int:
    if not (isinstance(value, int) or value.is_Integer):
        raise InputError(f"{what} holds {quoted(value)}. Give it as a whole number.")
    return int(value)
