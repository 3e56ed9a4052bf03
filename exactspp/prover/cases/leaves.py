"""The exact identity of one cell, from a linear program's weights or by a search of its own."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from math import prod

import numpy as np
from flint import fmpq

from exactspp.algebra.monomials import coefficients_of
from exactspp.algebra.rewriting import replacing, rewritten_identity
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Identity
from exactspp.model import limits
from exactspp.model.dense import Monomial
from exactspp.model.polynomials import Poly, total, variables_of
from exactspp.prover.cases.cells import Cell
from exactspp.prover.cases.linear import Bound
from exactspp.prover.goal import Goal
from exactspp.prover.identities.products import Product
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.identities.tightness import SLACK, Tightness
from exactspp.recognition.rationals import approx_log2, decimal_near, exactly

_NUDGE = fmpq(1, 2**80)


def linear_identity(goal: Goal, facts: Facts, cell: Cell, bound: Bound) -> Identity | None:
    """Round the weights, and let further products of bounds take up exactly what is left."""
    constants, ring, count = facts.constants, facts.constants.ring, len(facts.equalities)
    one, axes = ring.constant(1), [ring.gen(i) for i in goal.side.variables]
    widths = [stop.value - start.value for start, stop in cell.ends]
    # The sum is computed in the distances from the lower ends.
    heights = [p - start.value for p, (start, _) in zip(goal.positions, cell.ends, strict=True)]
    inward = replacing(
        {i: 2 * v - h for i, v, h in zip(goal.side.variables, axes, heights, strict=True)}
    )
    outward = replacing(dict(zip(goal.side.variables, heights, strict=True)))
    weights: dict[tuple[int, ...], Poly] = defaultdict(lambda: 0 * one)

    def take(weight: Poly, lower: Monomial, upper: Monomial, *others: int) -> None:
        ends = [cell.ends[k][0] for k in lower] + [cell.ends[k][1] for k in upper]
        factors = sorted([*others, *(end.fact for end in ends if end.fact is not None)])
        weights[tuple(factors)] += weight / prod(end.slope for end in ends)

    cofactors: dict[int | None, list[Poly]] = defaultdict(list)
    for row, rough in (bound.weights or {}).items():
        weight = one * decimal_near(exactly(2 * rough), exactly(rough * bound.accuracy))
        sides = [*(axes[k] for k in row.lower), *(widths[k] - axes[k] for k in row.upper)]
        cofactors[row.fact].append(prod(sides, start=row.sign * weight))
        if row.fact is None or row.fact >= count:
            take(weight, row.lower, row.upper, *([] if row.fact is None else [row.fact - count]))
    polys, sums = (
        facts.equalities + facts.inequalities,
        {j: total(ring, c) for j, c in cofactors.items()},
    )
    rest = one + total(ring, (c if j is None else c * inward(polys[j]) for j, c in sums.items()))
    parts = coefficients_of(constants, constants.reduce(rest) if constants.is_field else rest)
    first = goal.side.variables.start
    for degree in reversed(range(max(map(len, parts), default=0) + 1)):
        layer = {m: s for m, s in parts.items() if len(m) == degree and s}
        values = approx_floats(constants, list(layer.values()))
        for (monomial, scalar), value in zip(layer.items(), values, strict=True):
            lower = tuple(i - first for i in monomial)
            if (
                not scalar.is_constant() and abs(value) < float(_NUDGE) / 2
            ):  # it may be a hidden zero
                take(one * _NUDGE, lower, ())
                scalar, value = scalar + _NUDGE, 1
            if value < 0:
                take(-scalar, lower, ())
            elif monomial:
                take(scalar, lower[:-1], lower[-1:])
                parts[monomial[:-1]] = parts.get(monomial[:-1], 0) + scalar * widths[lower[-1]]
            else:
                return None
    blocks = tuple(Block(factors, (one,), ((weight,),)) for factors, weight in weights.items())
    return Identity((), blocks, tuple(outward(sums.get(j, 0 * one)) for j in range(count)))


def outside_identity(goal: Goal, cell: Cell, axis: int) -> Search[Identity]:
    """Show that the set misses a cell: first by the plainest constraints on one axis."""
    facts, variable = goal.facts, goal.side.variables[axis]
    known = {j: facts.inequalities[j] for j in goal.shaping} | _sides(goal, cell)
    own = {j: g for j, g in known.items() if variable in variables_of(g)}
    plainest = min(map(len, (g for g in own.values() if g.total_degree() > 1)), default=0)
    few = {j: g for j, g in own.items() if len(g) <= plainest or g.total_degree() <= 1}
    options = [(few, 1), (known, 2), (known, limits.DEGREE)]
    for offered, degree in options[: 2 + any(g.total_degree() > 2 for g in goal.side.constraints)]:
        chosen = {j: g for j, g in offered.items() if offered is few or g.total_degree() <= degree}
        equalities = tuple(h * int(h.total_degree() <= degree) for h in facts.equalities)
        search = IdentitySearch(Facts(facts.constants, equalities, (*chosen.values(),)), SLACK)
        if found := (yield from search.once(0)):
            return rewritten_identity(found, lambda p: p, [*chosen].__getitem__)
    return None


def _sides(goal: Goal, cell: Cell) -> dict[int, Poly]:
    """Return the facts that are the cell's ends, by their numbers."""
    return {
        end.fact: sign * end.slope * (position - end.value)
        for position, ends in zip(goal.positions, cell.ends, strict=True)
        for end, sign in zip(ends, (1, -1), strict=True)
        if end.fact is not None
    }


class Magnified:
    """The search for an identity of some facts, in coordinates that magnify a cell."""

    def __init__(
        self, goal: Goal, facts: Facts, cell: Cell, cuts: Sequence[int], inside: np.ndarray
    ) -> None:
        """`inside` tells which of the goal's zeros lie in the cell."""
        constants, has_origin = facts.constants, inside[:1].any()
        variables, origin = goal.side.variables, goal.centre
        known = {j: facts.inequalities[j] for j in goal.shaping} | _sides(goal, cell)
        inward: dict[int, Poly] = {}
        outward: dict[int, Poly] = {}
        for i, ends, at in zip(variables, cell.ends, origin, strict=True):
            start, stop = (end.value - exactly(float(at)) for end in ends)
            scale, symbol = fmpq(2) ** (approx_log2(stop - start) - 1), constants.ring.gen(i)
            centre = 0 if has_origin else ((start + stop) / scale).round() * scale / 2
            inward[i], outward[i] = centre + scale * symbol, (symbol - centre) / scale
        self._shared = len(known)  # a part of the cell numbers so many facts alike
        known |= {j: facts.inequalities[j] for j in cuts}
        self._numbers, self._outward, self._variables = list(known), replacing(outward), variables
        local = Facts(
            constants,
            tuple(map(replacing(inward), facts.equalities)),
            tuple(map(replacing(inward), known.values())),
            frozenset(self._numbers.index(j) for j in facts.strict),
        )
        tight, lagrange = goal.tight, goal.tight.lagrange
        zeros = [{i: replacing(z)(outward[i]) for i in z} for z in compress(tight.zeros, inside)]
        flat = [
            {i: v * outward[i].leading_coefficient() for i, v in line.items()}
            for line in tight.flat
        ]
        if lagrange is not None:
            pulls = {
                self._numbers.index(j): v for j, v in lagrange.inequalities.items() if j in known
            }
            lagrange = replace(lagrange, inequalities=pulls)
        self._search = IdentitySearch(
            local, Tightness(zeros, flat, lagrange) if has_origin else Tightness(zeros)
        )

    def identity(self, most_cost: float, demanded: tuple[Product, ...]) -> Search[Identity]:
        found = yield from self._search.once(most_cost, demanded)
        return found and rewritten_identity(found, self._outward, self._numbers.__getitem__)

    def demanded(self) -> tuple[Product, ...]:
        """After a failure: the products that the parts of the cell should start with."""
        binding = self._search.moments.binding if self._search.moments else frozenset()
        return tuple(p for p in self._search.demanded if p in binding and max(p) < self._shared)

    def variances(self) -> np.ndarray | None:
        """After a failure: how far its dual solution is from a point, along each axis."""
        moments = self._search.moments
        return None if moments is None else moments.spread(self._variables)[1].clip(0)
