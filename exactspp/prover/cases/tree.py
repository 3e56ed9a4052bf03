"""Branch and bound: split a box until each cell has a small identity of its own.

A cell gets a few linear programs first, which are cheap, and then one semidefinite program, which
is strong. The share of each follows its success. Whichever fails shows where to split.
"""

import logging
import os
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.rewriting import factors_in
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model import limits
from exactspp.model.polynomials import Poly
from exactspp.prover.cases.cells import Cell
from exactspp.prover.cases.cuts import Counterexample, Cuts
from exactspp.prover.cases.leaves import Magnified, linear_identity, outside_identity
from exactspp.prover.cases.linear import LinearRelaxation, relaxation_size
from exactspp.prover.goal import Goal
from exactspp.prover.identities.products import Product
from exactspp.prover.identities.race import Search, weighted
from exactspp.prover.identities.refute import program_cost
from exactspp.prover.identities.scalars import approx_floats

LOG = logging.getLogger("exactspp")

_MOST_DEPTH = limits.NESTING - 10
_SMALL = program_cost(300)
_Step = Generator[float, None, bool]


@dataclass
class _Node:
    """A cell, and its identity or its two parts. Weights are made exact only at the end."""

    cell: Cell
    leaf: Callable[[], Identity | None] | None = None
    divider: Poly | None = None
    parts: tuple["_Node", ...] = ()
    is_done: bool = False
    demanded: tuple[Product, ...] = ()  # products that were of use in a larger cell


class _GivingUp(Exception):
    """The cells are too small, or too many."""


class Cases:
    """Refutes a goal on a bounded set."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._cuts, variables = goal, Cuts(goal), goal.side.variables
        steps = [
            approx_floats(goal.facts.constants, [z[i] for i in variables]) for z in goal.tight.zeros
        ]
        self._zeros = goal.centre + np.reshape(steps, (len(steps), len(variables)))
        self._linear: LinearRelaxation | None = None
        self._spent, self._leaves = 0.0, 0
        self._price = _SMALL  # of the last semidefinite leaf
        self._patience = 1.0  # how much of that the linear programs get
        self._due = 0.0  # when a cell with a zero is worth another try
        self._root = self._outermost()

    def refutation(self) -> Search[Refutation]:
        """Return a tree of splits. The goal's replies are then those that it is about."""
        root, effort = _Node(self._root), self._goal.effort
        most = effort.tight_case_work if len(self._zeros) else effort.case_work

        def charged(cost: float) -> float:
            self._spent += cost
            if self._spent > most:
                raise _GivingUp
            return cost

        try:
            yield from weighted(self._search(root), charged)
        except (Counterexample, _GivingUp) as e:
            LOG.debug("cases: %r spent %s leaves %s", e, self._spent, self._leaves)
            return None
        LOG.debug("cases: done spent %s leaves %s", self._spent, self._leaves)
        if (found := _assembled(root)) is None:
            return None
        tree, used = found
        first, replies = self._cuts.first, self._goal.replies
        kept = list(range(first, len(self._goal.facts.inequalities)))
        if replies:
            kept = sorted(j for j in used if j >= first) or [first]
            replies.keep([j - first for j in kept])
        return _renumbered(tree, {j: k for k, j in enumerate([*range(first), *kept])})

    def _outermost(self) -> Cell:
        """The box of the constraints is easy to prove. Where it has no end, samples are a guide."""
        box, samples = self._goal.known.region.box, self._goal.known.region.samples
        low = np.where(
            np.isfinite(box.low), box.low, samples.min(axis=0) - np.ptp(samples, axis=0) / 8
        )
        high = np.where(
            np.isfinite(box.high), box.high, samples.max(axis=0) + np.ptp(samples, axis=0) / 8
        )
        return Cell.around(self._goal.side, low, high)

    def _search(self, node: _Node) -> _Step:
        facts, variables = self._cuts.facts, self._goal.side.variables
        if (size := relaxation_size(facts)) <= schedule.MOST_LINEAR_ENTRIES:
            yield size / 500
            node = yield from self._boxed(node)
            if node.cell.is_closed:
                self._linear = LinearRelaxation(facts, variables, self._cuts.first)
        return (yield from self._close(node, self._goal.known.region.samples))

    def _boxed(self, node: _Node) -> Generator[float, None, _Node]:
        """Prove the bounds that the set does not state, by splits with one part empty."""
        ends = [
            (k, upper, e)
            for k, pair in enumerate(node.cell.ends)
            for upper, e in enumerate(pair)
            if e.fact is None
        ]
        for axis, upper, end in ends if len(ends) < _MOST_DEPTH / 2 else ():
            below, above = node.cell.halves(axis, end.value)
            identity = yield from outside_identity(self._goal, above if upper else below, axis)
            if identity is None:
                break
            self._split(node, axis, end.value)
            node.parts[upper].leaf = partial(replace, identity)
            node = node.parts[1 - upper]
        return node

    def _close(self, node: _Node, samples: np.ndarray) -> _Step:
        """Find a refutation of the cell, or raise."""
        inside, before = node.cell.holds(self._zeros), self._leaves
        if inside.any():
            is_due = self._spent >= self._due
        elif (
            yield from self._by_linear_programs(node, self._spent + self._patience * self._price)
        ):
            self._patience = min(1.2 * self._patience, 50)
            return True
        else:
            is_due = True
        if is_due and (node.cell.depth or not self._goal.suits_one_identity):  # else that is tried
            is_barren = self._leaves == before
            if not len(self._zeros):
                samples = self._cuts.samples(node.cell, samples)
            is_done = yield from self._by_squares(node, samples, inside, is_barren)
            if not inside.any():
                self._patience *= 0.5 if is_done or is_barren else 1.5
            if is_done:
                return True
        if not node.parts and not (yield from self._relax(node)) and not node.parts:
            spans = np.ptp(samples, axis=0) if len(samples) and not len(self._zeros) else 0
            self._branch(node, node.cell.widths / 8 + spans)
        for part in sorted(node.parts, key=lambda part: part.cell.holds(self._zeros).any()):
            part.demanded = node.demanded if node.cell.is_closed else ()
            yield from self._close(part, samples)
        return True

    def _by_linear_programs(self, node: _Node, until: float) -> _Step:
        """Work on the cell's tree until so much is spent, and return whether it is complete."""
        if node.is_done or self._linear is None:
            return node.is_done
        if (
            not node.parts
            and (self._spent + self._linear.cost > until or not (yield from self._relax(node)))
            and not node.parts
        ):
            return False
        for part in node.parts:
            if not (yield from self._by_linear_programs(part, until)):
                return False
        node.is_done = True
        return True

    def _relax(self, node: _Node) -> _Step:
        """Solve the cell's linear program, which closes or splits it unless the solver fails."""
        cell, cuts, goal = node.cell, self._cuts, self._goal
        for _ in range(3):
            if self._linear is None or cell.depth >= self._deepest:
                return False
            yield self._linear.cost
            if (
                bound := self._linear.bound(cuts.facts, cell.low - goal.centre, cell.widths)
            ) is None:
                return False
            if bound.weights is not None:
                node.leaf = partial(linear_identity, goal, cuts.facts, cell, bound)
                self._leaves += 1
                return True
            if not cuts.exclude(cell.low + bound.point * cell.widths):
                break
        self._branch(node, bound.errors, bound.point)
        return False

    def _by_squares(
        self, node: _Node, samples: np.ndarray, inside: np.ndarray, may_split: bool
    ) -> _Step:
        """Look for the cell's own identity. If that fails, it may split the cell anew."""
        cuts, start = self._cuts, self._spent
        chosen = list(range(cuts.first, len(cuts.facts.inequalities)))
        if self._goal.replies:
            needed = cuts.needed(samples)
            if len(node.cell.ends) > schedule.FEW_VARIABLES:  # samples are too few to tell
                chosen = list(range(cuts.first, len(cuts.facts.inequalities)))
            elif len(chosen := needed) > schedule.MOST_CUTS_IN_CELL:
                return False
        yield sum(map(len, cuts.facts.inequalities)) / 300
        search = Magnified(self._goal, cuts.facts, node.cell, chosen, inside)
        identity = yield from search.identity(
            max(_SMALL, self._spent / 4 * inside.any()), node.demanded
        )
        node.demanded = search.demanded()
        LOG.debug(
            "cell depth %s origin %s -> %s cost %.0f spent %.0f leaves %s patience %.2f",
            node.cell.depth,
            inside.any(),
            identity is not None,
            self._spent - start,
            self._spent,
            self._leaves,
            self._patience,
        )
        if inside.any():
            self._due = 2 * self._spent - start
        else:
            self._price = self._spent - start
        if identity is not None:
            node.leaf, node.parts, node.is_done = lambda: identity, (), True
        elif (
            may_split
            and len(node.cell.ends) > schedule.FEW_VARIABLES
            and (variances := search.variances()) is not None
        ):
            self._branch(node, variances)
        return node.is_done

    @property
    def _deepest(self) -> int:
        """Next to a zero that is not on the list, splitting would never end."""
        each = self._goal.effort.halvings if len(self._zeros) else _MOST_DEPTH
        return min((each + 2) * len(self._root.ends), _MOST_DEPTH)

    def _branch(self, node: _Node, errors: np.ndarray, point: np.ndarray | None = None) -> None:
        """Split where a relaxation is weakest, and of like axes the one that is least split."""
        cell = node.cell
        if cell.depth >= self._deepest:
            raise _GivingUp
        shares = cell.widths / self._root.widths.clip(1e-30)
        axis = int(
            np.argmax(
                (errors + 1e-6 * errors.max() + 1e-30) * shares ** float(os.environ.get("XW", 0.5))
            )
        )
        share = 0.5 if point is None else 0.35 + 0.3 * float(point[axis])
        zeros = self._zeros[cell.holds(self._zeros), axis]
        self._split(node, axis, cell.divider(axis, share, zeros.tolist()))

    def _split(self, node: _Node, axis: int, value: fmpq) -> None:
        node.divider = self._goal.positions[axis] - value
        node.parts = tuple(map(_Node, node.cell.halves(axis, value)))


@dataclass(frozen=True)
class _Fork:
    number: int
    divider: Poly
    parts: "list[_Fork | Identity]"


def _assembled(node: _Node) -> tuple[_Fork | Identity, set[int]] | None:
    """Return the exact tree and the facts that it uses. A part that ignores its split replaces it."""
    if node.leaf is not None:
        identity = node.leaf()
        return identity and (identity, factors_in(identity))
    number, parts, used = -1 - node.cell.depth, [], set[int]()
    for part in node.parts:
        if (found := _assembled(part)) is None or number not in found[1]:
            return found
        parts.append(found[0])
        used |= found[1]
    return _Fork(number, node.divider, parts), used - {number}


def _renumbered(tree: _Fork | Identity, numbers: dict[int, int]) -> Refutation:
    if isinstance(tree, Identity):
        blocks = (replace(b, factors=tuple(numbers[j] for j in b.factors)) for b in tree.blocks)
        return Identity(tuple(numbers[j] for j in tree.positive), tuple(blocks), tree.multipliers)
    inner = numbers | {tree.number: len(numbers)}
    return Split(tree.divider, *(_renumbered(part, inner) for part in tree.parts))
