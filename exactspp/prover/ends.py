"""A cut that is affine in a variable with its own interval is largest at one of its ends.

Let u and w be the distances to the ends, and a and b minus the cut f there. Then
u·b + w·a + (u + w)·f = 0, and that times a + b shows that a, b > 0 and f ≥ 0 cannot all hold.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import prod

from flint import fmpq

from exactspp.algebra.drafts import Contradiction, Inequality, Sum, Term, assumed, lemma
from exactspp.algebra.numbering import FactList
from exactspp.algebra.univariate import as_univariate
from exactspp.checker.proofs import Refutation
from exactspp.model.polynomials import Poly, power_of, rational, variables_of
from exactspp.prover.goal import Goal
from exactspp.prover.identities.race import Search

_Term = tuple[fmpq, tuple[Inequality, ...], Poly]  # a weight, some facts, and what is squared
_Ends = tuple[tuple[fmpq, list[_Term]], ...]  # each end, and the distance to it as a sum of those


def at_ends(goal: Goal, refuted: Callable[[Goal], Search[Refutation]]) -> Search[Refutation]:
    """Refute a goal with one weak cut by two goals that have a variable less."""
    if goal.point is not None or goal.facts.strict or len(goal.cuts) != 1:
        return None
    given = FactList.of(goal.facts)
    stated, cut = goal.stated(given), given.inequalities[goal.cuts[0]]
    if (found := next(_intervals(goal, stated, cut.polynomial), None)) is None:
        return None
    variable, bounds, ends = found
    signs = []
    for end, _ in ends:
        value = assumed(given.constants, cut.polynomial.subs({variable: end}), is_strict=False)
        # The facts of a goal begin with all of the set's constraints, so zeros stand in.
        listed = [g.polynomial * int(g not in bounds) for g in stated.inequalities]
        facts = replace(goal.facts, inequalities=(*listed, value.polynomial))
        if (refutation := (yield from refuted(replace(goal, facts=facts, replies=None)))) is None:
            return None
        signs.append(lemma(value, stated.plus(value).attached(refutation)))
    (a, b), width, one = signs, ends[1][0] - ends[0][0], given.constants.ring.constant(1)
    terms = [Term.multiple(one, cut, a), Term.multiple(one, cut, b)]
    for (_, distance), opposite in zip(ends, (b, a), strict=True):
        terms += (
            Term.square(root, *factors, opposite, opposite, weight=weight / width)
            for weight, factors, root in distance
        )
    return given.numbered(Contradiction((a, b), Sum.of(terms)))


def _intervals(
    goal: Goal, stated: FactList, cut: Poly
) -> Iterator[tuple[int, list[Inequality], _Ends]]:
    """Yield each such variable, its bounds, and its ends."""
    ring = stated.constants.ring
    linked = set().union(*map(variables_of, goal.facts.equalities))
    for i in (i for i in goal.side.variables if power_of(cut, i) == 1 and i not in linked):
        bounds = [g for g in stated.inequalities if i in variables_of(g.polynomial)]
        if not bounds or any(variables_of(g.polynomial) != {i} for g in bounds):
            continue
        whole = prod((g.polynomial for g in bounds), start=ring.constant(1))
        roots = sorted(root for root, _ in as_univariate(whole).roots())
        if whole.total_degree() != 2 or len(roots) != 2 or whole.leading_coefficient() > 0:
            continue
        distances = ring.gen(i) - roots[0], roots[1] - ring.gen(i)
        sums: list[list[_Term]] = []
        for distance in distances:
            own = [g for g in bounds if not g.polynomial % distance]
            if len(bounds) == 1:  # (u + w)·u = u² + u·w
                width, scale = roots[1] - roots[0], -whole.leading_coefficient()
                sums.append(
                    [(1 / width, (), distance), (1 / (width * scale), (*bounds,), ring.constant(1))]
                )
            elif own and (slope := rational(own[0].polynomial // distance)) > 0:
                sums.append([(1 / slope, (own[0],), ring.constant(1))])
        if len(sums) == 2:
            yield i, bounds, tuple(zip(roots, sums, strict=True))
