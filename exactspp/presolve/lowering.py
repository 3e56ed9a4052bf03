"""The way back from a lifted problem: its proofs as proofs about the user's definitions."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from flint import fmpq

from exactspp.algebra.blocks import multiple
from exactspp.algebra.cofactors import dropped, transported
from exactspp.algebra.derivations import Derivation, after_lemmas
from exactspp.algebra.evaluation import as_reply
from exactspp.algebra.extrema import extremum_value
from exactspp.algebra.rewriting import Renumbering, factors_in, replacing, rewritten
from exactspp.checker import facts as rebuild
from exactspp.checker.copies import Images, displaced, images_of, put
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    Defined,
    EmptyProof,
    Guarantee,
    Identity,
    KktProof,
    Refutation,
    Reply,
    SaddlePair,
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
        cuts = len(replies) if weights is None else 1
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
            return _Carrier(constants, after, moved, stated).carried(shifted, refutation, 1)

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
        return EmptyProof(proof.side, carrier.carried(before, rewritten(proof.refutation, outward)))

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
        self._outer = replace(whole, constants=constants)
        self._equalities, self._inequalities = (
            {fingerprint(poly): number for number, poly in reversed(list(enumerate(group)))}
            for group in (whole.equalities, whole.inequalities)
        )

    def carried(self, inner: Facts, refutation: Refutation, cuts: int = 0) -> Refutation:
        """The last `cuts` inequalities correspond to the last outer ones."""
        count, outer = len(inner.inequalities), len(self._whole.inequalities)
        numbers, lemmas = {}, list[Derivation]()
        for j in sorted(k for k in factors_in(refutation) if k < count):
            poly = inner.inequalities[j]
            if j >= count - cuts:
                parts = [(fmpq(1), j + outer - count)]
            else:
                parts = self._numbered(self._stated[j][1] if j < len(self._stated) else (), poly)
            if len(parts) == 1 and poly == self._whole.inequalities[parts[0][1]]:
                numbers[j] = parts[0][1]
            else:
                numbers[j] = outer + len(lemmas)
                lemmas.append(self._derived(poly, parts))
        places = [self._equalities.get(fingerprint(h)) for h in inner.equalities]

        def with_outer_equalities(identity: Identity) -> Identity:
            multipliers = [self._constants.ring.constant(0)] * len(self._whole.equalities)
            for place, multiplier in zip(places, identity.multipliers, strict=False):
                if place is not None:  # else it is about constants alone, and zero
                    multipliers[place] += multiplier
            return replace(
                identity, multipliers=(*multipliers, *identity.multipliers[len(places) :])
            )

        def number(j: int) -> int:
            return numbers[j] if j < count else j - count + outer + len(lemmas)

        body = rewritten(refutation, number=number, finish=with_outer_equalities)
        return after_lemmas(self._outer, lemmas, body)

    def _numbered(self, parts: Sum, poly: Poly) -> list[tuple[fmpq, int]]:
        """Return the weights with the numbers of their facts, but for those about constants."""
        constants = self._whole.constants
        moved = [(w, constants.reduce(put(g, constants.ring, self._images))) for w, g in parts]
        found = ((w, self._inequalities.get(fingerprint(g))) for w, g in moved or [(fmpq(1), poly)])
        return [(weight, number) for weight, number in found if number is not None]

    def _derived(self, poly: Poly, parts: Sequence[tuple[fmpq, int]]) -> Derivation:
        constants, known, target = self._constants, self._whole.inequalities, self._constants.ring
        blocks = [multiple(target.constant(weight), number) for weight, number in parts]
        if rest := constants.reduce(poly - total(target, (w * known[j] for w, j in parts))):
            blocks.append(multiple(rest))
        cofactors: dict[int, Poly] = {}
        for weight, fact in (
            [] if constants.is_field else [(-1, poly), *((w, known[j]) for w, j in parts)]
        ):
            for j, cofactor in dropped(constants, fact).items():
                place = len(self._whole.equalities) + j
                cofactors[place] = cofactors.get(place, 0) + weight * cofactor
        return Derivation(poly, None, tuple(blocks), cofactors)


def _unknown(constants: Constants) -> Constants:
    """Return constants under which facts lose nothing that a sum of them would show."""
    return constants if constants.is_field else replace(constants, equations=())


def _mapped(facts: Facts, constants: Constants, change: Callable[[Poly], Poly]) -> Facts:
    made = Facts(constants).with_zero(map(change, facts.equalities))
    return made.with_nonnegative(map(change, facts.inequalities))
