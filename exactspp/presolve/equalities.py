"""Equalities in their plain form h = 0, however they were written, and the way back for proofs.

Each of h² = 0, h² ≤ 0 and 0 ≤ h ≤ 0 says h = 0, but has no multipliers and no interior. A proof
that uses h = 0 becomes one about the user's constraints by two lemmas, h ≥ 0 and -h ≥ 0.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from math import prod

from exactspp import schedule
from exactspp.algebra.blocks import multiple, square
from exactspp.algebra.drafts import (
    Combination,
    Contradiction,
    Slack,
    assumed,
    lemma,
)
from exactspp.algebra.layout import cut_after
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import rewritten_identity
from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    EmptyProof,
    Guarantee,
    Identity,
    KktProof,
    Refutation,
    SaddlePair,
)
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, fingerprint
from exactspp.model.statement import Side, Statement
from exactspp.presolve.step import PresolveStep


@dataclass(frozen=True)
class _Hidden:
    """An equality that some of a side's constraints amount to."""

    equality: Poly
    numbers: tuple[int, ...]  # of those constraints
    power: int
    sums: tuple[Identity, Identity]  # of the constraints: -(-equality)ᵖᵒʷᵉʳ, and -equalityᵖᵒʷᵉʳ

    def follows(self, stated: FactList, move: Callable[[Poly], Poly]) -> Slack:
        """Return the equality under `move` as two lemmas. `stated` has the moved constraints."""
        poly, lemmas = move(self.equality), []
        for sign, terms in zip((-1, 1), self.sums, strict=True):
            opposite = assumed(stated.constants, sign * poly, is_strict=True)
            rest = stated.attached_identity(rewritten_identity(terms, move)).rest
            lemmas.append(lemma(opposite, Contradiction([opposite] * self.power, rest)))
        return Slack(lemmas[0], lemmas[1], poly**0)


class PlainEqualities(PresolveStep):
    """A problem with the same sets, in which each hidden equality is stated.

    A proof that is carried back may have no map into a set that has changed.
    """

    def __init__(self, problem: Statement, search: bool = True) -> None:
        self.problem = problem
        most = schedule.MOST_HIDDEN_EQUALITIES if search else 0
        self._hidden = [list(islice(_hidden(side), most)) for side in problem.sides]

    @property
    def is_plain(self) -> bool:
        return not any(self._hidden)

    def changes(self, side: Side) -> bool:
        return bool(self._hidden[side.index])

    def roots(self, side: Side) -> list[int]:
        """Return the numbers of the inner equalities that stand for a power of themselves."""
        first = len(self._kept(side)[0])
        return [k for k, h in enumerate(self._hidden[side.index], first) if len(h.numbers) == 1]

    @cached_property
    def inner_problem(self) -> Statement:
        if self.is_plain:
            return self.problem
        sides = []
        for side, hidden in zip(self.problem.sides, self._hidden, strict=True):
            equalities, inequalities = self._kept(side)
            stated = *(side.equalities[j] for j in equalities), *(h.equality for h in hidden)
            kept = tuple(side.inequalities[j] for j in inequalities)
            sides.append(Side(side.index, side.variables, stated, kept))
        problem = self.problem
        return Statement(problem.name, problem.names, problem.polynomial, (sides[0], sides[1]))

    def _empty(self, proof: EmptyProof) -> EmptyProof:
        side = self.problem.sides[proof.side]
        facts = rebuild.membership(Constants(self.problem.size), [side])
        return replace(proof, refutation=self._carried(side, facts, proof.refutation, lambda p: p))

    def _kkt(self, proof: KktProof) -> KktProof:
        raise ValueError("constraints that hide an equality are singular")

    def _pair(self, pair: SaddlePair) -> SaddlePair:
        halves, constants = list(pair.refutations), pair.constants
        for side in filter(self.changes, self.problem.sides):
            moved = [pair.point[i] + constants.ring.gen(i) for i in side.variables]
            move = partial(rebuild.at, constants=constants, variables=side.variables, values=moved)
            facts = rebuild.improvement(self.problem, side, constants, pair.place)
            halves[side.index] = self._carried(side, facts, halves[side.index], move, is_pair=True)
        return replace(pair, refutations=(halves[0], halves[1]))

    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee:
        problem, constants = self.problem, guarantee.constants
        side, move = problem.sides[guarantee.against], partial(embed, target=constants.ring)
        if not self.changes(side):
            return guarantee
        inside, replies = rebuild.membership(constants, [side]), []
        for reply in guarantee.replies:
            escapes = rebuild.leaving(inside, problem.opponent(side), reply.coordinates)
            pairs = zip(reply.landing, escapes, strict=False)  # a point has no landing proofs
            landing = tuple(self._carried(side, facts, proof, move) for proof, facts in pairs)
            replies.append(replace(reply, landing=landing))
        level, weights = guarantee.level, guarantee.weights
        facts = rebuild.resistance(problem, side, level, constants, replies, weights)
        refutation = self._carried(side, facts, guarantee.refutation, move)
        return replace(guarantee, replies=tuple(replies), refutation=refutation)

    def _carried(
        self,
        side: Side,
        facts: Facts,
        refutation: Refutation,
        move: Callable[[Poly], Poly],
        is_pair: bool = False,
    ) -> Refutation:
        """The outer facts are the side's constraints under `move`, and then some cuts.

        A pair keeps the lemmas that it does not use, for the proof that it has no tie.
        """
        outer, (equalities, inequalities) = FactList.of(facts), self._kept(side)
        slacks = [one.follows(outer, move) for one in self._hidden[side.index]]
        hidden = (Combination(slack.above.polynomial, slacks=(slack,)) for slack in slacks)
        cuts = outer.inequalities[cut_after(side) :]
        inner = FactList(
            facts.constants,
            (*(outer.equalities[j] for j in equalities), *hidden),
            (*(outer.inequalities[j] for j in inequalities), *cuts),
        )
        lemmas = [fact for slack in slacks for fact in (slack.above, slack.below)]
        return outer.numbered(inner.attached(refutation), keeping=lemmas if is_pair else ())

    def _kept(self, side: Side) -> tuple[list[int], list[int]]:
        """Return the numbers of the equalities, and of the inequalities, that stay as they are."""
        side = self.problem.sides[side.index]
        gone, count = {j for h in self._hidden[side.index] for j in h.numbers}, len(side.equalities)
        kept = [j for j in range(len(side.constraints)) if j not in gone]
        return [j for j in kept if j < count], [j - count for j in kept if j >= count]


def _hidden(side: Side) -> Iterator[_Hidden]:
    count, seen = len(side.equalities), dict[object, int]()
    for j, g in enumerate(side.constraints):
        if g.total_degree() > 0 and len(g) <= schedule.MOST_FACTORED_TERMS:
            if g.total_degree() > 1 and (found := _root(side, j)):
                yield found
            elif j >= count:
                monic = g / abs(g.leading_coefficient())
                if (other := seen.pop(fingerprint(-monic), None)) is not None:
                    yield _opposite(side, j, other)
                else:
                    seen[fingerprint(monic)] = j


def _root(side: Side, number: int) -> _Hidden | None:
    """The square-free part h of an equality or of -(a square). An even power of h is a multiple."""
    g, count = side.constraints[number], len(side.equalities)
    content, factors = g.factor_squarefree()
    powers = [power for _, power in factors]
    if max(powers) == 1 or (number >= count and (content > 0 or any(k % 2 for k in powers))):
        return None
    h, half = prod(f for f, _ in factors), (max(powers) + 1) // 2
    multipliers, blocks = [0 * g] * count, []
    if number < count:
        multipliers[number] = -(h ** (2 * half)) / g
    else:
        cofactor = prod(f ** (half - k // 2) for f, k in factors)
        blocks.append(square(cofactor, number - count, weight=-1 / content))
    terms = Identity((), tuple(blocks), tuple(multipliers))
    return _Hidden(h, (number,), 2 * half, (terms, terms))


def _opposite(side: Side, *numbers: int) -> _Hidden:
    count, h = len(side.equalities), side.constraints[numbers[0]]

    def terms(j: int) -> Identity:
        ratio = abs(h.leading_coefficient() / side.constraints[j].leading_coefficient())
        return Identity((), (multiple(ratio * h**0, j - count),), (0 * h,) * count)

    return _Hidden(h, numbers, 1, (terms(numbers[0]), terms(numbers[1])))
