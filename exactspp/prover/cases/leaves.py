"""The search for the identity of one cell."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from flint import fmpq

from exactspp.algebra.drafts import Draft, Inequality, assumed, lemma
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import replacing, rewritten_identity
from exactspp.checker.facts import Facts
from exactspp.model import limits
from exactspp.model.polynomials import Poly, variables_of
from exactspp.prover.cases.cells import Cell, End
from exactspp.prover.goal import Goal
from exactspp.prover.identities.products import Moments, Product
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.tightness import SLACK, Tightness
from exactspp.recognition.rationals import approx_log2, exactly


def proved_end(goal: Goal, given: FactList, cell: Cell, axis: int, is_upper: bool) -> Search[End]:
    """Return an open end of the cell with the lemma that the set stays short of it."""
    value = cell.ends[axis][is_upper].value
    excess = (goal.positions[axis] - value) * (1 if is_upper else -1)
    beyond = assumed(given.constants, excess, is_strict=False)
    outside = cell.with_end(axis, not is_upper, End(value, beyond))
    found = yield from _missing(goal, given, outside, axis)
    return None if found is None else End(value, lemma(beyond, found))


def _missing(goal: Goal, given: FactList, cell: Cell, axis: int) -> Search[Draft]:
    """Show that the set misses a cell: first by the plainest constraints on one axis."""
    facts, variable = goal.facts, goal.side.variables[axis]
    known = _set_in_cell(goal, given, cell)
    own = {fact: g for fact, g in known.items() if variable in variables_of(g)}
    plainest = min(map(len, (g for g in own.values() if g.total_degree() > 1)), default=0)
    few = {fact: g for fact, g in own.items() if len(g) <= plainest or g.total_degree() <= 1}
    # Some inequalities, and the highest degree of the equalities and of any others:
    options = [(few, 1), (known, 2), (known, limits.DEGREE)]
    for offered, degree in options[: 2 + any(g.total_degree() > 2 for g in goal.side.constraints)]:
        chosen = {
            fact: g for fact, g in offered.items() if offered is few or g.total_degree() <= degree
        }
        equalities = tuple(h * int(h.total_degree() <= degree) for h in facts.equalities)
        search = IdentitySearch(Facts(facts.constants, equalities, (*chosen.values(),)), SLACK)
        if found := (yield from search.once(0)):
            return given.only(chosen).attached(found)
    return None


def _set_in_cell(goal: Goal, given: FactList, cell: Cell) -> dict[Inequality, Poly]:
    """Return the set's inequalities with the cell's ends in place of its bounds."""
    shaping = (given.inequalities[j] for j in goal.shaping)
    return {fact: fact.polynomial for fact in shaping} | {
        end.fact: sign * end.slope * (position - end.value)
        for position, ends in zip(goal.positions, cell.ends, strict=True)
        for end, sign in zip(ends, (1, -1), strict=True)
        if end.fact is not None
    }


class Magnified:
    """The search for an identity of some facts, in coordinates that magnify a cell."""

    def __init__(
        self,
        goal: Goal,
        given: FactList,
        cell: Cell,
        cuts: Sequence[Inequality],
        inside: np.ndarray,
    ) -> None:
        """`inside` tells which of the goal's zeros lie in the cell."""
        constants, has_origin = (
            given.constants,
            inside[:1].any() and not any(goal.tight.zeros[0].values()),
        )
        variables, origin = goal.side.variables, goal.centre
        known = _set_in_cell(goal, given, cell)
        inward: dict[int, Poly] = {}
        outward: dict[int, Poly] = {}
        for i, ends, at in zip(variables, cell.ends, origin, strict=True):
            start, stop = (end.value - exactly(float(at)) for end in ends)
            scale, symbol = fmpq(2) ** (approx_log2(stop - start) - 1), constants.ring.gen(i)
            centre = 0 if has_origin else ((start + stop) / scale).round() * scale / 2
            inward[i], outward[i] = centre + scale * symbol, (symbol - centre) / scale
        self._shared = len(known)  # a part of the cell numbers so many facts alike
        known |= {cut: cut.polynomial for cut in cuts}
        self._listed, self._outward = given.only(known), replacing(outward)
        local = Facts(
            constants,
            tuple(map(replacing(inward), goal.facts.equalities)),
            tuple(map(replacing(inward), known.values())),
            frozenset(self._listed.number_of(cut) for cut in cuts if cut.is_strict),
        )
        tight, lagrange = goal.tight, goal.tight.lagrange
        zeros = [{i: replacing(z)(outward[i]) for i in z} for z in compress(tight.zeros, inside)]
        flat = [
            {i: v * outward[i].leading_coefficient() for i, v in line.items()}
            for line in tight.flat
        ]
        if lagrange is not None:
            signed = {given.inequalities[j]: v for j, v in lagrange.inequalities.items()}
            weights = {self._listed.number_of(g): v for g, v in signed.items() if g in known}
            lagrange = replace(lagrange, inequalities=weights)
        self._search = IdentitySearch(
            local, Tightness(zeros, flat, lagrange) if has_origin else Tightness(zeros)
        )

    def identity(
        self, most_cost: float, demanded: tuple[Product, ...], bits: int = 0
    ) -> Search[Draft]:
        found = yield from self._search.once(most_cost, demanded, bits)
        return (
            None
            if found is None
            else self._listed.attached(rewritten_identity(found, self._outward))
        )

    @property
    def moments(self) -> Moments | None:
        return self._search.moments

    def demanded(self) -> tuple[Product, ...]:
        """After a failure: the products that the parts of the cell should start with."""
        binding = self.moments.binding if self.moments else frozenset()
        return tuple(p for p in self._search.demanded if p in binding and max(p) < self._shared)
