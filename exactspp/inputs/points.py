"""Values for variables as users give them: in order, or by the variables' names or labels."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from exactspp.inputs.frames import is_default, is_pandas, listed
from exactspp.inputs.messages import quoted
from exactspp.inputs.naming import strategy_names
from exactspp.inputs.numbers import to_rational
from exactspp.inputs.symbolic import flattened
from exactspp.inputs.variables import is_symbol, require_same, spelling_of
from exactspp.model.digits import Number
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement

_DIGITS = 30


def read_pair(problem: Statement, symbols: Sequence[Any], x: Any, y: Any) -> list[fmpq]:
    """Return the exact coordinates. `symbols` are the problem's variables as they were given."""
    if not problem.sides[0].variables and isinstance(y, list | tuple) and not y:
        x, y = y, x  # a lone maximiser's point may come first
    found: list[fmpq] = []
    for side, values in zip(problem.sides, (x, y), strict=True):
        own = slice(side.variables.start, side.variables.stop)
        variables, aliases = symbols[own], (problem.labels[own], problem.names[own])
        if isinstance(values, Mapping):
            entries = _arranged(_places(list(values), variables, aliases), list(values.values()))
        else:
            entries = None if values is None else in_order(values, variables, aliases)
        if entries is None or len(entries) != len(variables):
            if not variables:
                raise InputError(f"{side.letter} must be left out, since there is no {side.role}")
            spellings = ", ".join(map(spelling_of, variables))
            raise InputError(f"{side.letter} must give one number for each of ({spellings})")
        found += map(_coordinate, entries)
    return found


def _coordinate(value: Any) -> fmpq:
    """An irrational number of an earlier result is rounded, as any given point may be."""
    return sum(value.ends(_DIGITS)) / 2 if isinstance(value, Number) else to_rational(value)


def in_order(
    values: Any, variables: Sequence[Any], aliases: Sequence[Sequence[str]] = ()
) -> list[Any]:
    """Return the entries of lists and arrays, and those of a series by its index if that fits."""
    if is_pandas(values) and values.ndim == 2 and 1 in values.shape:
        values = values.iloc[0] if len(values) == 1 else values.iloc[:, 0]
    if not (is_pandas(values) and hasattr(values, "index")) or values.ndim > 1:
        return list(flattened(values))
    keys = [] if is_default(values.index) else list(values.index)
    places = _places(keys, variables, aliases)
    if len(keys) == len(variables) and (entries := _arranged(places, listed(values))):
        return entries
    for k, (key, place) in enumerate(zip(keys, places, strict=True)):
        if place is not None and (place != k or len(keys) != len(variables)):
            raise InputError(
                f"the index of the series has the variable {quoted(key)}, but not each variable "
                "once. Correct the index, or give the values as a list in the declared order."
            )
    return list(flattened(values))


def _places(
    keys: Sequence[Any], variables: Sequence[Any], aliases: Sequence[Sequence[str]]
) -> list[int | None]:
    """Return the variable of each key. A spelling counts before an alias, if that is unique."""
    known: dict[str, int | None] = {}
    for texts in (*aliases, list(map(spelling_of, variables))):
        own: dict[str, int | None] = {}
        for i, text in enumerate(texts):
            own[text] = None if text in own or not text else i
        known |= own

    def place_of(text: str) -> int | None:  # a game's variables also go by their labels
        names = (text, *(strategy_names(player, [text])[0] for player in ("row", "column")))
        return next((known[name] for name in names if name in known), None)

    places = [place_of(spelling_of(key) if is_symbol(key) else str(key)) for key in keys]
    for key, place in zip(keys, places, strict=True):
        if place is not None and is_symbol(key) and (key.is_Dummy or not key.is_Symbol):
            require_same(key, variables[place])
    return places


def _arranged(places: Sequence[int | None], values: Sequence[Any]) -> list[Any] | None:
    if set(places) != set(range(len(places))):
        return None
    by_place = dict(zip(places, values, strict=True))
    return [by_place[i] for i in range(len(places))]
