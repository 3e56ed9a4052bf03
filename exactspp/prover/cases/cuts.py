"""The facts of a proof by cases, to which the opponent may add further cuts."""

from dataclasses import replace

import numpy as np

from exactspp import schedule
from exactspp.algebra.drafts import Inequality, assumed
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.kkt.floats import Monomials, Polys
from exactspp.model.polynomials import Monomial, Poly
from exactspp.prover.cases.cells import Cell
from exactspp.prover.goal import Goal
from exactspp.prover.identities.ansatz import Factor
from exactspp.prover.identities.tightness import Zero
from exactspp.prover.lagrangian import is_zero
from exactspp.recognition.rationals import simplest_near

_PLAIN = 1e-3  # a slack that no rounding explains
_NOISE = 1e-8  # the same, at a point that is surely in the set
_NARROW = 1e-8  # a point that the cuts exclude by less is a *narrow*
_STARTS = 30  # of the search for narrows
_MOST_SAMPLES = 150  # that are drawn in one cell


class Counterexample(Exception):
    """A point of the set seems to pass every cut. It has joined the set's samples."""

    def __init__(self, is_plain: bool) -> None:
        self.is_plain = is_plain  # else it may be an error of rounding, as next to a cusp


def cover(table: np.ndarray) -> list[int] | None:
    """Return few columns such that each row is True in one of them; None if some row never is."""
    if not table.any(axis=1).all():
        return None
    chosen: list[int] = []
    while len(table):
        chosen.append(int(np.argmax(table.sum(axis=0))))
        table = table[~table[:, chosen[-1]]]
    return chosen


class Cuts:
    """The inequalities after the set's own, which between them should exclude all its points.

    Points are in the problem's variables.
    """

    def __init__(self, goal: Goal) -> None:
        self._goal, self._region = goal, goal.known.region
        self.given = FactList.of(goal.facts)  # and each further cut, as it comes
        self.handles = [self.given.inequalities[j] for j in goal.cuts]
        self._places: dict[Monomial, int] = {}
        self._values = Polys(np.zeros((0, 0)), Monomials([], goal.side.variables))
        for cut in self.handles:
            self._add(cut.polynomial)
        self._random = np.random.default_rng(0)
        self._doubt = 1e-9 if goal.facts.strict or goal.effort.is_thin else 0  # of a slack's sign

    @property
    def facts(self) -> Facts:
        return self.given.facts

    def narrows(self) -> np.ndarray:
        """Return the points that the cuts exclude by less than double precision can see."""
        size, excess = (
            len(self._goal.side.variables),
            replace(self._values, weights=-self._values.weights),
        )
        minima = (
            self._region.minima(excess, _STARTS, ties=True) if self._goal.effort.is_thin else []
        )
        return np.reshape([m.point for m in minima if m.value < _NARROW], (-1, size))

    def samples(self, cell: Cell, inherited: np.ndarray) -> np.ndarray:
        """Return points of the set in the cell, many of them on its faces."""
        if self.facts.strict:  # the one cut of a tight proof needs no choosing
            return inherited[:0]
        size = len(cell.ends)
        reach = self._random.uniform(0.5, 1.5, (min(25 * size, _MOST_SAMPLES), 1))
        spread = (0.5 + reach * self._random.uniform(-1, 1, (len(reach), size))).clip(0, 1)
        samples = np.vstack([inherited, self._region.projected(cell.low + spread * cell.widths)])
        return samples[cell.holds(samples, cell.widths / 50)]

    def chosen(self, samples: np.ndarray, narrows: np.ndarray) -> list[Inequality] | None:
        """Return the cuts for a cell's identity, or None if they are too many."""
        close = np.flatnonzero((np.abs(self._slacks(narrows)) < 10 * _NARROW).any(axis=0))
        needed = sorted({*self._needed(samples), *close.tolist()})
        # In many variables, samples are too few to tell.
        if self.facts.strict or len(self._goal.side.variables) > schedule.FEW_VARIABLES:
            return list(self.handles)
        if len(needed) > schedule.MOST_CUTS_IN_CELL + len(close):
            return None
        return [self.handles[k] for k in needed]

    def tie(self, point: np.ndarray) -> Zero | None:
        """Return the displacement to a point, if that is short and does exactly as well."""
        goal, constants = self._goal, self.facts.constants
        if (
            goal.point is None
            or not self.facts.strict
            or not constants.is_field
            or abs(self._slacks(point[None]).min()) > 1e-8
        ):
            return None
        places = zip(goal.side.variables, point.tolist(), strict=True)
        zero = {i: simplest_near(value, 1e-9) - goal.point[i] for i, value in places}
        return zero if is_zero(self.facts, zero) else None

    def exclude(self, point: np.ndarray) -> bool:
        """Return whether it took a further cut to exclude a relaxation's point."""
        count = len(self._values)
        if self._slacks(point[None]).min() >= 0:
            self._needed(self._region.projected(point[None]))
        return len(self._values) > count

    def _needed(self, samples: np.ndarray) -> list[int]:
        """Return the places of few cuts that exclude the samples, or raise `Counterexample`."""
        slacks = self._improved(samples, 2 * schedule.MOST_CUTS_IN_CELL)
        chosen = cover((slacks < 0) & (slacks <= slacks.min(axis=1, keepdims=True) / 4))
        if chosen is None:
            point, slack = samples[np.argmax(slacks.min(axis=1))], slacks.min(axis=1).max()
            self._region.include([point])
            is_sure = not self.facts.strict and self._region.holds(point)
            raise Counterexample(slack > (_NOISE if is_sure else _PLAIN))
        return chosen

    def _improved(self, samples: np.ndarray, rounds: int) -> np.ndarray:
        """Return the cuts' values, after asking for better cuts where they are weakest."""
        slacks, replies = self._slacks(samples), self._goal.replies
        for _ in range(rounds if len(samples) else 0):
            k = np.argmax(slacks.min(axis=1))
            if (poly := replies.further_cut(samples[k]) if replies else None) is None:
                break
            self.handles.append(cut := assumed(self.given.constants, poly, is_strict=False))
            self.given = self.given.plus(cut)
            self._add(poly)
            slacks = self._slacks(samples)
            if slacks[k, -1] > min(1.5 * slacks[k, :-1].min(), 0):
                break
        return slacks

    def _slacks(self, points: np.ndarray) -> np.ndarray:
        slacks = self._values.values(points - self._goal.centre)
        return slacks - self._doubt

    def _add(self, cut: Poly) -> None:
        parts, old = Factor(self.facts.constants, cut).floats, self._values
        columns = [self._places.setdefault(monomial, len(self._places)) for monomial in parts]
        new = len(self._places) - old.monomials.count
        weights = np.pad(old.weights, ((0, 1), (0, new)))
        weights[-1, columns] = list(parts.values())
        monomials = (
            Monomials(list(self._places), self._goal.side.variables) if new else old.monomials
        )
        self._values = Polys(weights, monomials)
