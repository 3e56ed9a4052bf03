"""Boxes whose ends are facts, in the problem's own variables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from flint import fmpq

from exactspp.algebra.drafts import Inequality
from exactspp.algebra.linear import ONE, as_row
from exactspp.local.box import Box
from exactspp.model.caching import cached_property
from exactspp.model.statement import Side
from exactspp.recognition.rationals import exactly, simplest_near


@dataclass(frozen=True)
class End:
    """One end of a cell along one axis. Its fact is slope·(distance to the end) ≥ 0."""

    value: fmpq
    fact: Inequality | None = None  # None where the cell is open, and `value` only a guide
    slope: fmpq = field(default_factory=lambda: fmpq(1))


@dataclass(frozen=True)
class Cell:
    """A lower and an upper end for each of a player's variables."""

    ends: tuple[tuple[End, End], ...]
    depth: int = 0

    @classmethod
    def around(
        cls, side: Side, facts: Sequence[Inequality], box: Box, samples: np.ndarray
    ) -> "Cell":
        """Return the cell of the side's own bounds. An open end lies just outside the box.

        There is a fact for each of the side's inequalities.
        """
        spread = np.ptp(samples, axis=0) / 8
        low = np.where(np.isfinite(box.low), box.low, samples.min(axis=0) - spread)
        high = np.where(np.isfinite(box.high), box.high, samples.max(axis=0) + spread)
        stated: dict[tuple[int, bool], End] = {}
        for fact, g in zip(facts, side.inequalities, strict=True):
            if g.total_degree() == 1 and len(used := (row := as_row(g)).keys() - {ONE}) == 1:
                slope = row[i := used.pop()]
                end = End(-row.get(ONE, fmpq(0)) / slope, fact, abs(slope))
                if (end.value - stated.setdefault((i, slope > 0), end).value) * slope > 0:
                    stated[i, slope > 0] = end
        pads = ((high - low) / 64 + 1e-3).tolist()
        return cls(
            tuple(
                (
                    stated.get((i, True)) or End(simplest_near(a - pad, pad / 2)),
                    stated.get((i, False)) or End(simplest_near(b + pad, pad / 2)),
                )
                for i, a, b, pad in zip(side.variables, low, high, pads, strict=True)
            )
        )

    @cached_property
    def low(self) -> np.ndarray:
        return np.array([float(start.value) for start, _ in self.ends])

    @cached_property
    def widths(self) -> np.ndarray:
        return np.array([float(stop.value - start.value) for start, stop in self.ends])

    @property
    def is_closed(self) -> bool:
        return not any(self.open_ends())

    def open_ends(self) -> Iterator[tuple[int, bool]]:
        """Yield the axis of each end that is no fact, and whether it is the upper one."""
        for axis, pair in enumerate(self.ends):
            yield from ((axis, bool(k)) for k, end in enumerate(pair) if end.fact is None)

    def holds(self, points: np.ndarray, margin: np.ndarray | float = 1e-9) -> np.ndarray:
        """Return a truth value for each row."""
        inside = (self.low - margin <= points) & (points <= self.low + self.widths + margin)
        return inside.all(axis=1)

    def with_end(self, axis: int, is_upper: bool, end: End) -> "Cell":
        """Return the part of the cell that has another end."""
        start, stop = self.ends[axis]
        ends = (start, end) if is_upper else (end, stop)
        return Cell((*self.ends[:axis], ends, *self.ends[axis + 1 :]), self.depth + 1)

    def divider(self, axis: int, share: float, zeros: Sequence[float]) -> fmpq:
        """Return a simple number about that far along the axis, which keeps clear of the zeros."""
        start, stop = (end.value for end in self.ends[axis])
        width = stop - start
        shares = (share, share - 1 / 6, share + 1 / 6)
        options = [simplest_near(start + width * exactly(s), width / 32) for s in shares]
        return max(
            options, key=lambda v: min([float(width) / 8, *(abs(z - float(v)) for z in zeros)])
        )
