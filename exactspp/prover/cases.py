"""Refutation by cases: halve a box until each cell has a small identity of its own.

One identity for the whole set needs a high degree when many cuts each matter in a small region.
A cell sees only its own few cuts, in coordinates that magnify it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.rewriting import factors_in, replacing, rewritten
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Refutation, Split
from exactspp.kkt.floats import Monomials, Polys
from exactspp.model import limits
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side
from exactspp.prover.identities.ansatz import Factor
from exactspp.prover.identities.faces import Zero
from exactspp.prover.identities.refute import refute_once
from exactspp.prover.identities.rounding import LagrangeMultipliers
from exactspp.prover.identities.scalars import approx_floats
from exactspp.recognition.rationals import approx_log2, simplest_near
from exactspp.schedule import Effort

_MOST_DEPTH = limits.NESTING - 10


def cover(table: np.ndarray) -> list[int] | None:
    """Return few columns such that each row is True in one of them; None if some row never is."""
    if not table.any(axis=1).all():
        return None
    chosen: list[int] = []
    while len(table):
        chosen.append(int(np.argmax(table.sum(axis=0))))
        table = table[~table[:, chosen[-1]]]
    return chosen


@dataclass(frozen=True)
class _End:
    """One end of a cell along one axis, and the depth of the split that made it, if any did."""

    value: fmpq
    depth: int | None = None


_Cell = tuple[tuple[_End, _End], ...]


@dataclass
class Cases:
    """Refutes facts that are a bounded set's constraints, followed by cuts that leave it empty.

    A single strict cut may have `zeros`, where it only just fails; `lagrange` belong to the first,
    which is the origin. `oracle` may offer a further cut that excludes a given point.
    """

    facts: Facts
    side: Side
    project: Callable[[np.ndarray], np.ndarray]
    effort: Effort
    zeros: Sequence[Zero] = ()
    lagrange: LagrangeMultipliers | None = None
    oracle: Callable[[np.ndarray], Poly | None] | None = None
    counterexamples: list[np.ndarray] = field(default_factory=list)  # they seem to pass every cut

    def __post_init__(self) -> None:
        constants, size = self.facts.constants, len(self.side.variables)
        self._stated = len(self.side.inequalities)
        self._cuts = [self._cut(g) for g in self.facts.inequalities[self._stated :]]
        spots = [approx_floats(constants, [z[i] for i in self.side.variables]) for z in self.zeros]
        self._spots = np.array(spots).reshape(len(spots), size)
        self._random = np.random.default_rng(0)
        self._left = self.effort.cells  # cells
        # Next to a zero that is not on the list, halving would never end.
        self._deepest = min(self.effort.halvings * size if spots else np.inf, _MOST_DEPTH)

    def refutation(self, samples: np.ndarray) -> tuple[Refutation, list[int]] | None:
        """Return a tree of splits, and the cuts it is about, in order: given ones, then offered.

        The samples only suggest where to split; the outer cells are open.
        """
        spans = zip(samples.min(axis=0), samples.max(axis=0), strict=True)
        cell = tuple(
            (_End(simplest_near(low - pad, pad)), _End(simplest_near(high + pad, pad)))
            for low, high in spans
            for pad in [float(high - low) / 16 + 1e-3]
        )
        if (tree := self._refute(cell, 0, samples)) is None:
            return None
        # So far the fact of the split at depth d has had the number -1 - d.
        used = sorted(i for i in factors_in(tree) if i >= self._stated) or [self._stated]
        used = [*range(self._stated, len(self.facts.inequalities))] if self.zeros else used
        numbers = {i: self._stated + k for k, i in enumerate(used)}
        first = self._stated + len(used)
        tree = rewritten(tree, number=lambda i: first - 1 - i if i < 0 else numbers.get(i, i))
        return tree, [i - self._stated for i in used]

    def _refute(self, cell: _Cell, depth: int, samples: np.ndarray) -> Refutation | None:
        self._left -= 1
        if self._left < 0 or depth > self._deepest:
            return None
        samples = self._samples(cell, samples)
        slacks = self._slacks(samples)
        chosen = cover((slacks < 0) & (slacks <= slacks.min(axis=1, keepdims=True) / 4))
        if chosen is None:
            self.counterexamples.append(samples[np.argmax(slacks.min(axis=1))])
            return None
        if len(chosen) <= schedule.MOST_CUTS_IN_CELL and (identity := self._leaf(cell, chosen)):
            return identity
        low, high = _corners(cell)
        axis = int(np.argmax((high - low) / 8 + (np.ptp(samples, axis=0) if len(samples) else 0)))
        start, stop = cell[axis]
        middle = _End(self._halfway(axis, start.value, stop.value), depth)
        below, above = (
            (*cell[:axis], ends, *cell[axis + 1 :]) for ends in ((start, middle), (middle, stop))
        )
        negative = self._refute(below, depth + 1, samples)
        nonnegative = negative and self._refute(above, depth + 1, samples)
        divider = self.facts.constants.ring.gen(self.side.variables[axis]) - middle.value
        return Split(divider, negative, nonnegative) if negative and nonnegative else None

    def _samples(self, cell: _Cell, inherited: np.ndarray) -> np.ndarray:
        """Return points of the set in the cell, many of them on its faces."""
        low, high = _corners(cell)
        reach = self._random.uniform(0.5, 1.5, (25 * len(cell), 1))
        spread = (0.5 + reach * self._random.uniform(-1, 1, (len(reach), len(cell)))).clip(0, 1)
        samples = np.vstack([inherited, self.project(low + spread * (high - low))])
        margin = (high - low) / 50
        return samples[((low - margin <= samples) & (samples <= high + margin)).all(axis=1)]

    def _slacks(self, samples: np.ndarray) -> np.ndarray:
        """Return the cuts' values, after asking for better cuts where they are weakest."""
        slacks = np.hstack([values.values(samples) for _, values in self._cuts])
        for _ in range(2 * schedule.MOST_CUTS_IN_CELL if self.oracle and len(samples) else 0):
            k = np.argmax(slacks.min(axis=1))
            poly = self.oracle(samples[k]) if self.oracle else None
            if poly is None:
                break
            self._cuts.append(self._cut(poly))
            slacks = np.hstack([slacks, self._cuts[-1][1].values(samples)])
            if slacks[k, -1] > min(1.5 * slacks[k, :-1].min(), 0):
                break
        return slacks - (1e-9 if self.zeros else 0)

    def _cut(self, poly: Poly) -> tuple[Poly, Polys]:
        parts = Factor(self.facts.constants, poly).scaled
        weights = np.array([approx_floats(self.facts.constants, list(parts.values()))])
        return poly, Polys(weights, Monomials(list(parts), self.side.variables))

    def _halfway(self, axis: int, start: fmpq, stop: fmpq) -> fmpq:
        """Return a simple number near the middle that keeps clear of the zeros."""
        width, spots = stop - start, self._spots[:, axis]
        options = [simplest_near(start + width * k / 6, width / 16) for k in (3, 2, 4)]
        return max(options, key=lambda v: np.abs(spots - float(v)).min(initial=float(width) / 10))

    def _leaf(self, cell: _Cell, chosen: list[int]) -> Refutation | None:
        symbols, (low, high) = self.facts.constants.ring.gens(), _corners(cell)
        inside = ((low - 1e-9 <= self._spots) & (self._spots <= high + 1e-9)).all(axis=1)
        has_origin = inside[:1].any()
        known = dict(enumerate(self.facts.inequalities[: self._stated]))
        inward: dict[int, Poly] = {}
        outward: dict[int, Poly] = {}
        for i, (start, stop) in zip(self.side.variables, cell, strict=True):
            for end, sign in ((start, 1), (stop, -1)):
                if end.depth is not None:
                    known[-1 - end.depth] = sign * (symbols[i] - end.value)
            width = stop.value - start.value
            scale = fmpq(2) ** (approx_log2(width) - 1)
            centre = 0 if has_origin else ((start.value + stop.value) / scale).round() * scale / 2
            inward[i], outward[i] = centre + scale * symbols[i], (symbols[i] - centre) / scale
        known |= {self._stated + k: self._cuts[k][0] for k in ([0] if inside.any() else chosen)}
        local = Facts(
            self.facts.constants,
            tuple(map(replacing(inward), self.facts.equalities)),
            tuple(map(replacing(inward), known.values())),
            frozenset([len(known) - 1] if inside.any() else []),
        )
        zeros = [{i: replacing(z)(outward[i]) for i in z} for z in compress(self.zeros, inside)]
        identity = refute_once(local, zeros, self.lagrange if has_origin else None)
        return identity and rewritten(identity, replacing(outward), list(known).__getitem__)


def _corners(cell: _Cell) -> np.ndarray:
    return np.array([[float(end.value) for end in ends] for ends in cell]).T
