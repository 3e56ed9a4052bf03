"""From the proof that no displacement gains to the proof that none even ties.

Once the gain is only known not to be negative, an identity that had it in its positive term is no
contradiction. But none of its terms is negative, so all of them are zero.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from exactspp.algebra.blocks import multiple
from exactspp.algebra.monomials import degree_in
from exactspp.algebra.walks import as_splits
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Confinement, Identity, Refutation, Split, Steps
from exactspp.model import deadline
from exactspp.model.statement import Side
from exactspp.prover.complete import sums
from exactspp.prover.complete.deduction import Deduction, Place, Sum, every, weak_factors
from exactspp.prover.complete.pins import find_pins
from exactspp.prover.complete.remainder import Remainder


class Confiner:
    """Confines one player's displacement. Without a remainder it needs no semidefinite program."""

    def __init__(
        self, side: Side, gain: int, is_thorough: bool, remainder: Remainder | None
    ) -> None:
        """`gain` is the number of the fact that was strict. To be thorough is to solve an LP."""
        self._is_thorough = is_thorough
        self._side, self._gain, self._remainder = side, gain, remainder

    def confinement(self, facts: Facts, refutation: Refutation, is_own: bool) -> Confinement | None:
        """The refutation is numbered as the facts are. It `is_own` if the pair has it as it is."""
        if is_own and isinstance(refutation, Identity) and _is_tight(facts, refutation):
            return self._leaf(facts, refutation, {}, is_own=True)
        return self._tree(facts, refutation, {})

    def _tree(
        self, facts: Facts, step: Refutation, lemmas: Mapping[int, Identity]
    ) -> Confinement | None:
        deadline.check()
        if isinstance(step, Steps):
            return self._tree(facts, as_splits(step), lemmas)
        if isinstance(step, Identity):
            return self._leaf(facts, step, lemmas) if _is_tight(facts, step) else step
        number = len(facts.inequalities)
        step = _turned(facts, step) or step
        below, above = facts.cases(step.polynomial)
        if (negative := self._tree(below, step.negative, lemmas)) is None:
            return None
        if (
            negative is step.negative
            and isinstance(negative, Identity)
            and number in negative.positive
            and above.inequalities[number]
        ):
            lemmas = {**lemmas, number: negative}
        nonnegative = self._tree(above, step.nonnegative, lemmas)
        return nonnegative and Split(step.polynomial, negative, nonnegative)

    def _leaf(
        self, facts: Facts, identity: Identity, lemmas: Mapping[int, Identity], is_own: bool = False
    ) -> Confinement | None:
        """Draw equalities from a tight identity and the lemmas before it, until they suffice."""
        first, deduction = Sum.of(identity, len(facts.equalities)), Deduction(facts)
        one = facts.constants.ring.constant(1)
        whole = replace(first, blocks=(*first.blocks, multiple(one, *identity.positive)))
        first = replace(first, is_own=True) if is_own else whole
        deduction.add(first, None if self._remainder else _plain_places(facts, first.blocks))
        positive = weak_factors(facts, whole.blocks[-1])
        if is_own and len(positive) > 1:  # a power of the gain is zero, and no block says so
            deduction.add(whole, [(len(first.blocks), 0)])
        end = self._end(deduction.facts)
        further = self._further(facts, deduction, dict(lemmas))
        while end is None and (step := next(further, None)):
            if step.blocks:
                deduction.add(step)
                end = self._end(deduction.facts)
        if end is None and self._remainder is not None:
            spent = [facts.inequalities[j] for j in (self._gain, *positive) if len(positive) == 1]
            spent = [g for g in spent if degree_in(g, range(facts.constants.first)) > 1]
            end = self._remainder.confinement(deduction.facts, spent)
        return end and deduction.closed(end)

    def _further(
        self, facts: Facts, deduction: Deduction, lemmas: dict[int, Identity]
    ) -> Iterator[Sum]:
        """Yield more sums, each of which may use the equalities of the earlier ones."""
        while tight := {j: lemmas.pop(j) for j in sorted(lemmas.keys() & deduction.zero.keys())}:
            yield sums.of_lemmas(facts, tight, deduction.zero)
        done = 0
        while done < (count := len(deduction.facts.equalities)):
            yield sums.of_powers(deduction.facts, done)
            done = count
        if self._is_thorough:
            yield sums.of_facets(deduction.facts)

    def _end(self, facts: Facts) -> Confinement | None:
        return sums.absurdity(facts) or find_pins(facts, self._side.variables)


def _is_tight(facts: Facts, identity: Identity) -> bool:
    return not facts.strict.issuperset(identity.positive)


def _plain_places(facts: Facts, blocks: Sequence[Block]) -> list[Place]:
    """Return those whose equality is no product."""
    counts = [len(weak_factors(facts, block)) for block in blocks]
    return [
        (k, i) for k, i in every(blocks) if counts[k] + (not blocks[k].basis[i].is_constant()) <= 1
    ]


def _turned(facts: Facts, split: Split[Refutation]) -> Split[Refutation] | None:
    """Return a lemma p > 0 that followed from a gain as the lemma p ≥ 0, which follows still."""
    proof, number = split.nonnegative, len(facts.inequalities)
    one = facts.constants.ring.constant(1)
    if not isinstance(proof, Identity) or not _is_tight(facts, proof) or number in proof.positive:
        return None
    if [block for block in proof.blocks if number in block.factors] != [multiple(one, number)]:
        return None
    others = (block for block in proof.blocks if number not in block.factors)
    blocks = multiple(one, *proof.positive), *others
    return Split(-split.polynomial, Identity((number,), blocks, proof.multipliers), split.negative)
