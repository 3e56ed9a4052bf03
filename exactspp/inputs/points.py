"""A pair (x, y) as users give it: coordinates in order, or a mapping from variables."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from exactspp.inputs.numbers import to_rational
from exactspp.inputs.symbolic import name_of, require_same
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement


def read_pair(problem: Statement, symbols: Sequence[Any], x: Any, y: Any) -> list[fmpq]:
    """Return the exact coordinates. `symbols` are the problem's variables as they were given."""
    return [
        value
        for side, values in zip(problem.sides, (x, y), strict=True)
        for value in _coordinates(side.letter, [symbols[i] for i in side.variables], values)
    ]


def _coordinates(letter: str, variables: Sequence[Any], values: Any) -> list[fmpq]:
    import numpy as np

    declared = {name_of(variable): variable for variable in variables}
    if isinstance(values, Mapping):
        named = {_name(key, declared): value for key, value in values.items()}
        fits = len(named) == len(values) and named.keys() == declared.keys()
        values = [named[name] for name in declared] if fits else None
    flat = np.ravel(np.array(values, dtype=object)).tolist()
    if values is None or len(flat) != len(declared):
        raise InputError(f"{letter} must give one number for each of ({', '.join(declared)})")
    return [to_rational(value) for value in flat]


def _name(key: Any, declared: Mapping[str, Any]) -> str:
    """A Dummy prints with an underscore, and stands only for itself."""
    if not getattr(key, "is_Dummy", False):
        return str(key)
    require_same(key, declared.get(key.name, key))
    return name_of(key)
