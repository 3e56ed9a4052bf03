"""The way back from a lifted problem: its proofs as proofs about the user's definitions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from flint import fmpq

from exactspp.algebra import drafts
from exactspp.algebra.cofactors import dropped, transported
from exactspp.algebra.drafts import Combination, Equality, Inequality, Term, derived
from exactspp.algebra.evaluation import as_reply
from exactspp.algebra.extrema import extremum_value
from exactspp.algebra.layout import goal_of, slacks_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import Renumbering, replacing, rewritten
from exactspp.algebra.walks import factors_in
from exactspp.checker import facts as rebuild
from exactspp.checker.copies import Images, displaced, images_of, put
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    Defined,
    EmptyProof,
    Guarantee,
    KktProof,
    Refutation,
    Reply,
    SaddlePair,
    Steps,
)
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, fingerprint, total, variables_of
from exactspp.model.statement import Side
from exactspp.presolve.lifting import Lifting, Sum
from exactspp.presolve.step import Found, PresolveStep


class Lowering(PresolveStep):
    """A proof that is carried back may have no map in it, unless nothing was lifted."""

    def __init__(self, lifting: Lifting, defined: Defined = ()) -> None:
        self.lifting, self.defined = lifting, defined  # the proof that F has a value
        self.problem, self.inner_problem = lifting.problem, lifting.inner_problem

    @property
    def is_plain(self) -> bool:
        return self.lifting.is_plain

    def outer_proof(self, proof: Found) -> Found:
        found = super().outer_proof(proof)
        if isinstance(found, EmptyProof | KktProof):
            return found
        return replace(found, defined=self.defined)

    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee:
        if self.is_plain:
            return guarantee
        index, level, weights = guarantee.against, guarantee.level, guarantee.weights
        side, inner = self.problem.sides[index], self.inner_problem
        outward = self.outward(guarantee.constants, len(guarantee.replies))
        replies = tuple(self.outer_reply(1 - index, outward, r) for r in guarantee.replies)
        old, new = _unknown(guarantee.constants), _unknown(outward.constants)
        before = rebuild.resistance(
            inner, inner.sides[index], level, old, guarantee.replies, weights
        )
        after = rebuild.resistance(self.problem, side, level, new, replies, weights)
        slacks = (slacks_of(facts, len(replies), weights is not None) for facts in (before, after))
        cuts = dict(zip(*slacks, strict=True))
        carrier = _Carrier(outward.constants, after, {}, self.lifting.sets[index].inequalities)
        refutation = carrier.carried(
            _mapped(before, new, outward), rewritten(guarantee.refutation, outward), cuts
        )
        return Guarantee(index, level, outward.constants, replies, weights, refutation)

    def outward(self, constants: Constants, replies: int) -> Renumbering:
        """Return the way to the outer ring that has copies for so many replies."""
        origins, places = self.lifting.origins, dict(enumerate(self.lifting.origins))
        inner, outer = len(self.inner_problem.definitions), len(self.problem.definitions)
        for k in range(self.inner_problem.size, len(origins)):
            places |= {k + r * inner: origins[k] + r * outer for r in range(1, replies + 1)}
        return Renumbering(constants, self.problem.width(replies), places)

    def outer_reply(self, index: int, outward: Renumbering, reply: Reply) -> Reply:
        if self.is_plain:
            return reply
        problem, inner, origins = self.problem, self.inner_problem, self.lifting.origins
        given = images_of(inner, inner.sides[index], reply.coordinates, reply.values)
        images = {origins[k]: outward(scalar) for k, scalar in given.items()}
        self._complete(index, outward.constants, images)
        return as_reply(problem, problem.sides[index], images)

    def _pair(self, pair: SaddlePair) -> SaddlePair:
        problem, inner, outward = self.problem, self.inner_problem, self.outward(pair.constants, 0)
        constants, gen = outward.constants, outward.constants.ring.gen
        lifted = dict(zip(self.lifting.origins, map(outward, pair.place), strict=True))
        images = dict(lifted)
        for side in problem.sides:
            self._complete(side.index, constants, images)
        place = [images[i] for i in range(problem.width())]

        def half(side: Side) -> Refutation:
            old, new = _unknown(pair.constants), _unknown(constants)
            own = inner.sides[side.index]
            before = _mapped(rebuild.improvement(inner, own, old, pair.place), new, outward)
            after = rebuild.improvement(problem, side, new, place)
            # A lifted constant does not move, and a mere bound may lie above its extremum.
            moving = {copy.variable for copy in after.copies}
            shift = {
                i: (gen(i) if i in moving else 0) + images[i] - scalar
                for i, scalar in lifted.items()
                if i >= problem.size and (i not in moving or scalar != images[i])
            }
            shifted = _mapped(before, new, replacing(shift))
            refutation = rewritten(pair.refutations[side.index], outward)
            if constants.is_field:
                refutation = rewritten(refutation, replacing(shift))
            elif shift:
                refutation = transported(constants, before, shifted, refutation, replacing(shift))
            moved = dict(enumerate(displaced(problem, constants.ring, side, place)[0]))
            stated = self.lifting.sets[side.index].inequalities
            cuts = {goal_of(shifted): goal_of(after)}
            return _Carrier(constants, after, moved, stated).carried(shifted, refutation, cuts)

        x, y = map(half, problem.sides)
        size = problem.size
        return SaddlePair(constants, tuple(place[:size]), (x, y), tuple(place[size:]))

    def _empty(self, proof: EmptyProof) -> EmptyProof:
        inner, side = self.inner_problem, self.problem.sides[proof.side]
        outward = self.outward(old := Constants(inner.width()), 0)
        constants = outward.constants
        before = _mapped(rebuild.membership(old, [inner.sides[proof.side]]), constants, outward)
        stated = self.lifting.sets[proof.side].inequalities
        carrier = _Carrier(constants, rebuild.inside(self.problem, constants, [side]), {}, stated)
        refutation = carrier.carried(before, rewritten(proof.refutation, outward), {})
        return EmptyProof(proof.side, refutation)

    def _kkt(self, proof: KktProof) -> KktProof:
        raise ValueError("the KKT rule is only for polynomials")

    def _complete(self, index: int, constants: Constants, images: Images) -> None:
        """Give each extremum that was only bounded its true value."""
        for i, ceilings in sorted(self.lifting.sets[index].ceilings.items()):
            at = partial(put, target=constants.ring, images=images)
            guesses = [images[i]] if i in images else []
            guesses += [at(c) for c in ceilings if variables_of(c) <= images.keys()]
            definition = self.problem.definitions[i - self.problem.size]
            images[i] = extremum_value(constants, definition.mapped(at), guesses)


class _Carrier:
    """Finds each fact of the inner problem among the outer ones, or as a sum of those."""

    def __init__(
        self, constants: Constants, whole: Facts, images: Images, stated: Sequence[tuple[Poly, Sum]]
    ) -> None:
        """`whole` has the outer facts with nothing dropped, and `images` leads to them."""
        self._constants, self._whole, self._images, self._stated = constants, whole, images, stated
        self._outer = outer = FactList.of(replace(whole, constants=constants))
        self._equalities = {fingerprint(h.polynomial): h for h in reversed(outer.equalities)}
        self._inequalities = {fingerprint(g.polynomial): g for g in reversed(outer.inequalities)}

    def carried(self, inner: Facts, refutation: Refutation, cuts: Mapping[int, int]) -> Refutation:
        """`cuts` has the number of each inner cut, and that of the outer one that it comes from."""
        used, inequalities = factors_in(refutation), []
        for j, poly in enumerate(inner.inequalities):
            if j not in used:  # it is not worth the search
                inequalities.append(Inequality(poly, False, poly))
            elif j in cuts:
                inequalities.append(self._sum(poly, [(fmpq(1), self._outer.inequalities[cuts[j]])]))
            else:
                parts = self._stated[j][1] if j < len(self._stated) else ()
                inequalities.append(self._sum(poly, self._found(parts, poly)))
        equalities = tuple(map(self._equality, inner.equalities))
        listed = FactList(self._constants, equalities, tuple(inequalities))
        kept = []
        if isinstance(refutation, Steps):  # an earlier way back may have kept some on purpose
            kept, refutation = listed.attached_steps(refutation.steps), refutation.then
        return self._outer.numbered(listed.plus(*kept).attached(refutation), keeping=kept)

    def _equality(self, poly: Poly) -> Equality:
        """One that is no outer fact is about constants alone, and zero."""
        return self._equalities.get(fingerprint(poly)) or Combination(poly)

    def _found(self, parts: Sum, poly: Poly) -> list[tuple[fmpq, Inequality]]:
        """Return the weights with their outer facts, but for those about constants."""
        constants = self._whole.constants
        moved = [(w, constants.reduce(put(g, constants.ring, self._images))) for w, g in parts]
        found = ((w, self._inequalities.get(fingerprint(g))) for w, g in moved or [(fmpq(1), poly)])
        return [(weight, fact) for weight, fact in found if fact is not None]

    def _sum(self, poly: Poly, parts: Sequence[tuple[fmpq, Inequality]]) -> Inequality:
        """Return poly ≥ 0, which is the weighted sum of some facts and a scalar."""
        if len(parts) == 1 and poly == parts[0][1].polynomial:
            return parts[0][1]
        constants, target = self._constants, self._constants.ring
        terms = [Term.multiple(target.constant(weight), fact) for weight, fact in parts]
        if rest := constants.reduce(poly - total(target, (w * g.polynomial for w, g in parts))):
            terms.append(Term.multiple(rest))
        cofactors = []
        if not constants.is_field:
            for weight, part in [(fmpq(-1), poly), *((w, g.polynomial) for w, g in parts)]:
                cofactors += [(j, weight * c) for j, c in dropped(constants, part).items()]
        return derived(constants, poly, drafts.Sum.of(terms, (), cofactors))


def _unknown(constants: Constants) -> Constants:
    """Return constants under which facts lose nothing that a sum of them would show."""
    return constants if constants.is_field else replace(constants, equations=())


def _mapped(facts: Facts, constants: Constants, change: Callable[[Poly], Poly]) -> Facts:
    made = Facts(constants).with_zero(map(change, facts.equalities))
    return replace(made.with_nonnegative(map(change, facts.inequalities)), strict=facts.strict)
