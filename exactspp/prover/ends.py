"""A cut that is affine in a variable with its own interval is largest at one of its ends.

Let u and w be the distances to the ends, and a and b minus the cut f there. Then
u·b + w·a + (u + w)·f = 0, and that times a + b shows that a, b > 0 and f ≥ 0 cannot all hold.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import prod

from flint import fmpq

from exactspp.algebra.blocks import multiple, square
from exactspp.algebra.rewriting import rewritten
from exactspp.algebra.univariate import as_univariate
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model.polynomials import Poly, power_of, rational, variables_of
from exactspp.prover.goal import Goal
from exactspp.prover.identities.race import Search

_Term = tuple[fmpq, tuple[int, ...], Poly]  # a weight, some facts, and what is squared
_Ends = tuple[tuple[fmpq, list[_Term]], ...]  # each end, and the distance to it as a sum of those


def at_ends(goal: Goal, refuted: Callable[[Goal], Search[Refutation]]) -> Search[Refutation]:
    """Refute a goal with one weak cut by two goals that have a variable less."""
    facts, cut = goal.facts, len(goal.side.inequalities)
    if goal.point is not None or facts.strict or len(facts.inequalities) != cut + 1:
        return None
    if (found := next(_intervals(goal), None)) is None:
        return None
    (variable, bounds, ends), (*stated, f), one = (
        found,
        facts.inequalities,
        facts.constants.ring.constant(1),
    )
    others = [0 * g if j in bounds else g for j, g in enumerate(stated)]
    values, parts = [f.subs({variable: end}) for end, _ in ends], []
    for k, value in enumerate(values):
        part = replace(goal, facts=replace(facts, inequalities=(*others, value)), replies=None)
        if (refutation := (yield from refuted(part))) is None:
            return None
        parts.append(rewritten(refutation, number=partial(_shifted, cut, k + 1)))
    a, b, width = cut + 1, cut + 2, ends[1][0] - ends[0][0]
    blocks = [multiple(one, cut, a), multiple(one, cut, b)]
    for (_, distance), opposite in zip(ends, (b, a), strict=True):
        blocks += (
            square(root, *factors, opposite, opposite, weight=weight / width)
            for weight, factors, root in distance
        )
    both = Identity((a, b), tuple(blocks), tuple(0 * h for h in facts.equalities))
    return Split(values[0], Split(values[1], both, parts[1]), parts[0])


def _shifted(first: int, step: int, number: int) -> int:
    return number + step * (number >= first)


def _intervals(goal: Goal) -> Iterator[tuple[int, list[int], _Ends]]:
    """Yield each such variable, the numbers of its bounds, and its ends."""
    (*stated, cut), ring = goal.facts.inequalities, goal.facts.constants.ring
    linked = set().union(*map(variables_of, goal.facts.equalities))
    for i in (i for i in goal.side.variables if power_of(cut, i) == 1 and i not in linked):
        bounds = [j for j, g in enumerate(stated) if i in variables_of(g)]
        if not bounds or any(variables_of(stated[j]) != {i} for j in bounds):
            continue
        whole = prod((stated[j] for j in bounds), start=ring.constant(1))
        roots = sorted(root for root, _ in as_univariate(whole).roots())
        if whole.total_degree() != 2 or len(roots) != 2 or whole.leading_coefficient() > 0:
            continue
        distances = ring.gen(i) - roots[0], roots[1] - ring.gen(i)
        sums: list[list[_Term]] = []
        for distance in distances:
            own = [j for j in bounds if not stated[j] % distance]
            if len(bounds) == 1:  # (u + w)·u = u² + u·w
                width, scale = roots[1] - roots[0], -whole.leading_coefficient()
                sums.append(
                    [(1 / width, (), distance), (1 / (width * scale), (*bounds,), ring.constant(1))]
                )
            elif own and (slope := rational(stated[own[0]] // distance)) > 0:
                sums.append([(1 / slope, (own[0],), ring.constant(1))])
        if len(sums) == 2:
            yield i, bounds, tuple(zip(roots, sums, strict=True))
