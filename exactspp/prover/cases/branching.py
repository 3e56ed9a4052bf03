"""Branch and bound: split a box until each cell has a small identity of its own.

A cell gets a few linear programs first, which are cheap, and then one semidefinite program, which
is strong. The share of each follows its success. Whichever fails shows where to split.
"""

from collections.abc import Generator
from dataclasses import replace
from functools import partial

import numpy as np

from exactspp import schedule
from exactspp.algebra.drafts import assumed
from exactspp.checker.proofs import Refutation
from exactspp.local.region import is_near
from exactspp.model import limits
from exactspp.prover.cases.cells import Cell
from exactspp.prover.cases.cuts import Counterexample, Cuts
from exactspp.prover.cases.leaves import Magnified, proved_end
from exactspp.prover.cases.linear import LinearRelaxation, linear_identity
from exactspp.prover.cases.rows import table_size
from exactspp.prover.cases.tree import Node
from exactspp.prover.goal import Goal
from exactspp.prover.identities.products import Product
from exactspp.prover.identities.race import Hopeless, Search, weighted
from exactspp.prover.identities.refute import program_cost
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.identities.tightness import Zero

_MOST_DEPTH = limits.NESTING - 10
_SAMPLING = 40  # the cost of a cell's samples, and of the replies to them
_SMALL = program_cost(300)
_Steps = Generator[float, None, None]
_Demanded = tuple[Product, ...]  # products that were of use in a larger cell


class _GivingUp(Exception):
    """The cells are too small, or too many."""


class Cases:
    """Refutes a goal on a bounded set."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._cuts, variables = goal, Cuts(goal), goal.side.variables
        zeros = ([zero[i] for i in variables] for zero in goal.tight.zeros)
        steps = [approx_floats(goal.facts.constants, zero) for zero in zeros]
        self._zeros = goal.centre + np.reshape(steps, (len(steps), len(variables)))
        self._narrows = self._cuts.narrows()
        self._stated, region = goal.stated(self._cuts.given), goal.known.region
        cell = Cell.around(goal.side, self._stated.inequalities, region.box, region.samples)
        self._root = Node(cell)
        self._linear: LinearRelaxation | None = None
        self._spent, self._raced, self._linear_leaves = 0.0, 0.0, 0
        self._price = _SMALL  # of the last semidefinite program of a cell without a zero
        self._patience = 1.0  # how many times that price the linear programs may spend
        self._promising = 0.0  # until so much is spent, a recent success gives it priority
        self._due = 0.0  # what must be spent before a cell with a zero gets another try
        # Next to a zero that is not on the list, splitting would never end.
        halvings = goal.effort.halvings if steps else _MOST_DEPTH
        self._deepest = min(halvings * len(variables), _MOST_DEPTH)

    def refutation(self) -> Search[Refutation]:
        """Return a tree of splits. The goal's replies are then those that it is about."""
        try:
            yield from weighted(self._search(), self._charged)
        except _GivingUp:
            return None
        except Counterexample as found:
            if found.is_plain:
                raise Hopeless from None
            return None
        if (tree := self._root.assembled()) is None:
            return None
        cuts, replies = self._cuts.handles, self._goal.replies
        if replies is None:
            return self._cuts.given.numbered(tree)
        kept = [k for k, cut in enumerate(cuts) if cut in tree.needs.premises] or [0]
        replies.keep(kept)
        return self._stated.plus(*(cuts[k] for k in kept)).numbered(tree)

    @property
    def _tight_spots(self) -> np.ndarray:
        """Where no linear program closes a cell: the zeros, and margins too thin to see."""
        return np.vstack([self._zeros, self._narrows])

    def _charged(self, cost: float) -> float:
        """Return a step's cost in the race. Without recent success, hope falls with dimension."""
        self._spent, effort = self._spent + cost, self._goal.effort
        weight = 0.4 if self._spent < self._promising else 1 + len(self._root.cell.ends) / 8
        self._raced += weight * cost
        if self._raced > (effort.tight_case_work if len(self._zeros) else effort.case_work):
            raise _GivingUp
        return weight * cost

    def _search(self) -> _Steps:
        goal = self._goal
        if (size := table_size(goal.facts)) <= schedule.MOST_LINEAR_ENTRIES:
            yield size / 500
            self._root = Node((yield from self._boxed(self._root.cell)))
            if self._root.cell.is_closed:
                self._linear = LinearRelaxation(goal.facts, goal.side.variables, goal.cuts.start)
        yield from self._close(self._root, goal.known.region.samples, ())

    def _boxed(self, cell: Cell) -> Generator[float, None, Cell]:
        """Prove as lemmas the bounds that the set does not state."""
        missing = list(cell.open_ends())
        for axis, is_upper in missing if len(missing) < _MOST_DEPTH / 2 else ():
            end = yield from proved_end(self._goal, self._cuts.given, cell, axis, is_upper)
            if end is None:
                break
            cell = cell.with_end(axis, is_upper, end)
        return cell

    def _close(self, node: Node, samples: np.ndarray, demanded: _Demanded) -> _Steps:
        """Give every leaf under the node an identity, or raise."""
        cell, leaves = node.cell, self._linear_leaves
        until = self._spent + self._patience * self._price
        if (yield from self._by_linear_programs(node, until)):
            self._adapt(1.2)
            return
        has_zero = cell.holds(self._tight_spots).any()
        is_barren = leaves == self._linear_leaves  # the linear programs have closed nothing
        is_whole = not cell.depth and self._goal.suits_one_identity  # another strategy's work
        if not is_whole and (
            not has_zero or self._spent >= self._due or cell.depth == self._deepest
        ):
            yield _SAMPLING if self._goal.replies else 0
            samples = self._cuts.samples(cell, samples)
            demanded = yield from self._by_squares(node, samples, demanded, is_barren)
            if not has_zero:
                self._adapt(0.5 if node.leaf or is_barren else 1.5)
        if not node.is_settled:
            yield from self._relax(node)
        if not node.is_settled:
            self._branch(node, cell.widths / 8 + (np.ptp(samples, axis=0) if len(samples) else 0))
        for part in sorted(node.parts, key=lambda part: part.cell.holds(self._tight_spots).any()):
            yield from self._close(part, samples, demanded if cell.is_closed else ())

    def _adapt(self, factor: float) -> None:
        self._patience = min(max(factor * self._patience, 1 / 16), 50)

    def _by_linear_programs(self, node: Node, until: float) -> Generator[float, None, bool]:
        """Work on the node's tree until so much is spent, and return whether it is complete."""
        if node.cell.holds(self._tight_spots).any():
            return False
        if not node.is_settled and self._linear and self._spent + self._linear.cost <= until:
            yield from self._relax(node)
        for part in node.parts:
            if not (yield from self._by_linear_programs(part, until)):
                return False
        return node.is_settled

    def _relax(self, node: Node) -> _Steps:
        """Solve the cell's linear program, which settles it unless the solver fails."""
        cell, cuts, goal = node.cell, self._cuts, self._goal
        for is_last in (False, False, True) if cell.depth < self._deepest else ():
            if self._linear is None:
                return
            yield self._linear.cost
            bound = self._linear.bound(cuts.facts, cell.low - goal.centre, cell.widths)
            if bound is None:
                return
            if bound.weights:
                node.leaf = partial(linear_identity, goal, cuts.given, cell, bound)
                self._linear_leaves += 1
                self._promising = self._spent + 10 * self._linear.cost
                return
            point = cell.low + bound.point * cell.widths
            if not any(is_near(point, z, 1e-6) for z in self._zeros) and (tie := cuts.tie(point)):
                self._add_zero(tie, point)
            if not cuts.exclude(point) or is_last:
                self._branch(node, bound.errors, bound.point)
                return

    def _add_zero(self, zero: Zero, point: np.ndarray) -> None:
        """A tie that the search has missed. There is no end to those of a continuum."""
        tight = self._goal.tight
        if len(tight.zeros) >= schedule.MOST_LISTED_POINTS:
            raise _GivingUp
        self._goal = replace(self._goal, tight=replace(tight, zeros=[*tight.zeros, zero]))
        self._zeros = np.vstack([self._zeros, point])
        self._goal.known.region.include([point])

    def _by_squares(
        self, node: Node, samples: np.ndarray, demanded: _Demanded, may_split: bool
    ) -> Generator[float, None, _Demanded]:
        """Look for the cell's own identity. A failure leaves products, and may split it anew."""
        inside, start = node.cell.holds(self._zeros), self._spent
        narrows = self._narrows[node.cell.holds(self._narrows)]
        is_tight = inside.any() or len(narrows) > 0
        if (chosen := self._cuts.chosen(samples, narrows)) is None:
            return demanded
        yield sum(map(len, self._cuts.facts.inequalities)) / 300
        search = Magnified(self._goal, self._cuts.given, node.cell, chosen, inside)
        # The cell of a zero cannot be shrunk to nothing, so it gets ever richer identities.
        allowed = max(_SMALL, self._spent / 4 if is_tight else 0)
        identity = yield from search.identity(
            allowed, demanded, self._goal.effort.bits if len(narrows) else 0
        )
        if is_tight:
            self._due = 2 * self._spent - start
        else:
            self._price = self._spent - start
        if identity is not None:
            node.leaf, node.parts = lambda: identity, ()
        elif may_split and len(node.cell.ends) > schedule.FEW_VARIABLES and search.moments:
            self._branch(node, search.moments.variances(self._goal.side.variables))
        return search.demanded()

    def _branch(self, node: Node, errors: np.ndarray, point: np.ndarray | None = None) -> None:
        """Split where a relaxation is weakest, and of like axes the one that is least split."""
        cell = node.cell
        if cell.depth >= self._deepest:
            raise _GivingUp
        shares = cell.widths / self._root.cell.widths.clip(1e-30)
        axis = int(np.argmax((errors + 1e-6 * errors.max() + 1e-30) * np.sqrt(shares)))
        share = 0.5 if point is None else 0.35 + 0.3 * float(point[axis])
        zeros = self._tight_spots[cell.holds(self._tight_spots), axis].tolist()
        value = cell.divider(axis, share, zeros)
        excess = self._goal.positions[axis] - value
        node.split(axis, value, assumed(self._stated.constants, excess, is_strict=False))
