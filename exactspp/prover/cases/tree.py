"""A tree of cells, and the refutation that it becomes once every leaf has an identity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import fmpq

from exactspp.algebra.rewriting import factors_in, rewritten_identity
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model.polynomials import Poly
from exactspp.prover.cases.cells import Cell


@dataclass
class Node:
    """A cell with its two parts, or with its identity, which need not be computed until the end."""

    cell: Cell
    leaf: Callable[[], Identity | None] | None = None
    divider: Poly | None = None
    parts: tuple["Node", ...] = ()

    def split(self, axis: int, value: fmpq, position: Poly) -> None:
        """Part the cell where `position`, its variable along the axis, has the value."""
        self.divider, self.parts = position - value, tuple(map(Node, self.cell.halves(axis, value)))

    @property
    def is_settled(self) -> bool:
        """Whether the cell has been closed or split."""
        return self.leaf is not None or bool(self.parts)

    def assembled(self) -> "Assembled | None":
        """Return the exact tree. A part that makes no use of its split takes the split's place."""
        if self.leaf is not None:
            identity = self.leaf()
            return None if identity is None else Assembled(factors_in(identity), identity)
        number, parts = -1 - self.cell.depth, []
        for part in self.parts:
            if (found := part.assembled()) is None or number not in found.used:
                return found
            parts.append(found)
        below, above = parts
        return Assembled((below.used | above.used) - {number}, (number, self.divider, below, above))


@dataclass(frozen=True)
class Assembled:
    """The facts that a tree uses, and its identity or its first split with that one's number."""

    used: set[int]
    content: "Identity | tuple[int, Poly, Assembled, Assembled]"

    def refutation(self, given: Sequence[int]) -> Refutation:
        """Return the refutation of the facts that have these numbers, in this order."""
        if isinstance(self.content, Identity):
            places = {j: k for k, j in enumerate(given)}
            return rewritten_identity(self.content, number=places.__getitem__)
        number, divider, *parts = self.content
        return Split(divider, *(part.refutation([*given, number]) for part in parts))
