"""A table of payoffs, and the problem that it states."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq

from exactspp.inputs import sides
from exactspp.inputs.assembly import statement_of
from exactspp.inputs.expansion import MOST_BYTES, Expansion
from exactspp.inputs.messages import quoted
from exactspp.inputs.naming import named, strategy_names
from exactspp.inputs.numbers import to_rational
from exactspp.inputs.parts import Part
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import ring
from exactspp.model.statement import Statement

Pair = tuple[fmpq, fmpq]  # the payoffs to both players

_NONZERO = re.compile(r"[^1-9eE/,;]*+[1-9]")


@dataclass(frozen=True)
class Game:
    """The payoffs to the row player, who maximises. A player's labels are all there, or none."""

    payoffs: Sequence[Sequence[fmpq]]
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    name: str | None = None
    notes: Sequence[str] = ()  # sentences on how its table was read
    doubts: Sequence[str] = ()  # warnings, where that may not be what was meant

    def statement(self) -> Statement:
        """Return the problem on two simplices, with the columns as x and the rows as y."""
        height, width = len(self.payoffs), len(self.payoffs[0])
        require_size(height, width)
        require_few_payoffs(sum(sum(map(bool, row)) for row in self.payoffs))
        rows, columns = self.rows or [""] * height, self.columns or [""] * width
        names = strategy_names("column", columns) + strategy_names("row", rows)
        _, labels = named(names, [*columns, *rows])
        expansion, everyone = Expansion(ring(len(names))), range(len(names))
        objective = expansion.collected(
            [
                ((j, i), payoff)
                for i, row in enumerate(self.payoffs, width)
                for j, payoff in enumerate(row)
                if payoff
            ]
        )
        weights = [variable.poly for variable in expansion.variables]
        sets = [
            Part(everyone, sides.SETS["simplex"](w)) for w in (weights[:width], weights[width:])
        ]
        goal = Part(everyone, [("==", objective)])
        problem = statement_of(self.name, names, width, sets, goal, labels=labels)
        size = f"{_counted(height, 'row')} and {_counted(width, 'column')}"
        summary = f"A game of {size}. The row player gets the payoffs, and maximises."
        return replace(problem, reading=(summary, *self.notes))


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def require_size(height: int, width: int) -> None:
    """Raise `InputError` unless a game can have so many rows and columns."""
    if not (height and width):
        raise InputError("there are no payoffs. Each player needs at least one strategy.")
    if height + width > limits.VARIABLES:
        raise LimitError(
            f"the game has {height:,} + {width:,} strategies, and the limit is {limits.VARIABLES:,}"
        )


def require_few_payoffs(count: int) -> None:
    """Raise `LimitError` if so many payoffs that are not zero are too many."""
    if count > limits.TERMS:
        raise LimitError(
            f"the game has over the limit of {limits.TERMS:,} payoffs that are not zero"
        )


def surely_nonzero(counts: Mapping[str, int]) -> int:
    """Return how many of the texts are plainly not zero. That is far faster than reading them."""
    return sum(count for text, count in counts.items() if _NONZERO.match(text))


def number_reader() -> Callable[[Any], fmpq]:
    """Return `to_rational` with a budget for one game: text as short as 1e99999 takes 40 kB."""
    budget = Budget(MOST_BYTES, f"the payoffs take more than {MOST_BYTES:,} bytes. Round them.")

    def number(value: Any) -> fmpq:
        exact = fmpq(value) if type(value) is int else to_rational(value)
        if (bits := exact.height_bits()) > 64:
            budget.spend(bits // 8)
        return exact

    return number


def first_payoffs(
    pairs: Sequence[Sequence[Pair]], place: Callable[[int, int], str]
) -> list[list[fmpq]]:
    """Return the row player's payoffs, or raise `InputError` unless the game is constant-sum."""
    total = sum(pairs[0][0])
    for i, row in enumerate(pairs):
        for j, (first, second) in enumerate(row):
            if first + second != total:
                raise InputError(
                    f"the game is not constant-sum: the payoffs add up to {quoted(total)} at "
                    f"{place(0, 0)}, but to {quoted(first + second)} at {place(i, j)}. Only "
                    "two-player constant-sum games are saddle point problems."
                )
    return [[first for first, _ in row] for row in pairs]
