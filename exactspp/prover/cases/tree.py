"""A tree of cells, and the draft that it becomes once every leaf has an identity."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from exactspp.algebra.drafts import Draft, Inequality, either
from exactspp.prover.cases.cells import Cell, End


@dataclass
class Node:
    """A cell with its two parts, or with its identity, which need not be computed until the end."""

    cell: Cell
    leaf: Callable[[], Draft | None] | None = None
    assumptions: tuple[Inequality, ...] = ()  # one for each part
    parts: tuple["Node", ...] = ()

    def split(self, axis: int, value: fmpq, above: Inequality) -> None:
        """Part the cell at a value. `above` assumes that the variable of the axis is no less."""
        below = above.opposite()
        self.assumptions = below, above
        self.parts = (
            Node(self.cell.with_end(axis, True, End(value, below))),
            Node(self.cell.with_end(axis, False, End(value, above))),
        )

    @property
    def is_settled(self) -> bool:
        """Whether the cell has been closed or split."""
        return self.leaf is not None or bool(self.parts)

    def assembled(self) -> Draft | None:
        """Return the exact tree. If the first part does without its split, the second is spared."""
        if self.leaf is not None:
            return self.leaf()
        cases = []
        for assumption, part in zip(self.assumptions, self.parts, strict=True):
            if (found := part.assembled()) is None or assumption not in found.needs.premises:
                return found
            cases.append((assumption, found))
        return either(*cases)
