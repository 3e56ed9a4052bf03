"""From the proof that no displacement gains to the proof that none even ties.

Once the gain is only known not to be negative, an identity that had it in its positive term is no
contradiction. But none of its terms is negative, so all of them are zero.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from exactspp.algebra.drafts import (
    Contradiction,
    Draft,
    Inequality,
    Sum,
    Term,
    assumed,
    derived,
    either,
)
from exactspp.algebra.monomials import degree_in
from exactspp.algebra.numbering import FactList
from exactspp.algebra.walks import identities_in
from exactspp.checker.proofs import Confinement, Identity, Lemma, Refutation, Split, Steps
from exactspp.model import deadline
from exactspp.model.statement import Side
from exactspp.prover.complete import sums
from exactspp.prover.complete.deduction import Deduction, Place, every, weak_factors
from exactspp.prover.complete.pins import find_pins
from exactspp.prover.complete.remainder import Remainder


class _Branch(NamedTuple):
    """The facts at one place of the refutation."""

    known: FactList  # all those of the cell
    refuted: FactList  # those that the refutation is about, as it numbers them

    def plus(self, fact: Inequality) -> "_Branch":
        return _Branch(self.known.plus(fact), self.refuted.plus(fact))


class Confiner:
    """Confines one player's displacement. Without a remainder it needs no semidefinite program."""

    def __init__(
        self, side: Side, gain: Inequality, is_thorough: bool, remainder: Remainder | None
    ) -> None:
        """`gain` is the fact that was strict. To be thorough is to solve an LP."""
        self._is_thorough = is_thorough
        self._side, self._gain, self._remainder = side, gain, remainder

    def confinement(
        self, known: FactList, refuted: FactList, refutation: Refutation, is_own: bool
    ) -> Confinement | None:
        """`refuted` has some of the known facts. The refutation `is_own` if the pair has it so."""
        if is_own and isinstance(refutation, Identity) and _is_tight(refuted, refutation):
            found = self._leaf(known, refuted.attached_identity(refutation), is_own=True)
        else:
            found = self._tree(_Branch(known, refuted), refutation)
        return None if found is None else known.numbered_confinement(found)

    def _tree(self, branch: _Branch, refutation: Refutation) -> Draft | None:
        deadline.check()
        if not _is_tight(branch.refuted, refutation):
            return branch.refuted.attached(refutation)
        if isinstance(refutation, Identity):
            return self._leaf(branch.known, branch.refuted.attached_identity(refutation))
        if isinstance(refutation, Split):  # if its first case is still refuted, it is a lemma
            first = Lemma(refutation.polynomial, False, refutation.negative)
            refutation = Steps((first,), refutation.nonnegative)
        for k, step in enumerate(refutation.steps):
            if (fact := _what_remains(branch.refuted, step)) is None:
                return self._cases(branch, step, Steps(refutation.steps[k + 1 :], refutation.then))
            branch = branch.plus(fact)
        return self._tree(branch, refutation.then)

    def _cases(self, branch: _Branch, step: Lemma, rest: Refutation) -> Draft | None:
        """A lemma that needed the gain to be strict may fail, which is a case of its own."""
        holds = assumed(branch.known.constants, step.polynomial, step.is_strict)
        fails = holds.opposite()
        if (first := self._tree(branch.plus(fails), step.proof)) is None:
            return None
        second = self._tree(branch.plus(holds), rest)
        return second and either((fails, first), (holds, second))

    def _leaf(self, known: FactList, identity: Contradiction, is_own: bool = False) -> Draft | None:
        """Draw equalities from a tight identity and the lemmas before it, until they suffice."""
        deduction, first = Deduction(known), identity.rest
        lead = Term.multiple(known.constants.ring.constant(1), *identity.positive)
        whole, positive = first.plus(lead), weak_factors(lead)
        if not is_own:
            first = whole
        deduction.add(first, None if self._remainder else _plain_places(first.terms), is_own)
        if is_own and len(positive) > 1:  # a power of the gain is zero, and no block says so
            deduction.add(whole, [(len(first.terms), 0)])
        end = self._end(deduction.known)
        further = self._further(deduction)
        while end is None and (total := next(further, None)):
            if total.terms:
                deduction.add(total)
                end = self._end(deduction.known)
        if end is None and self._remainder is not None:
            spent = [g.polynomial for g in (self._gain, *positive) if len(positive) == 1]
            spent = [g for g in spent if degree_in(g, range(known.constants.first)) > 1]
            end = self._remainder.confinement(deduction.known, spent)
        return end

    def _further(self, deduction: Deduction) -> Iterator[Sum]:
        """Yield more sums, each of which may use the equalities of the earlier ones."""
        seen = set[Inequality]()
        while tight := {g: h for g, h in deduction.zero.items() if g not in seen}:
            seen.update(tight)
            yield sums.of_lemmas(deduction.known, tight)
        done = 0
        while fresh := deduction.known.equalities[done:]:
            done += len(fresh)
            yield sums.of_powers(fresh)
        if self._is_thorough:
            yield sums.of_facets(deduction.known)

    def _end(self, known: FactList) -> Draft | None:
        if identity := sums.absurdity(known.facts):
            return known.attached(identity)
        pins = find_pins(known.facts, self._side.variables)
        return None if pins is None else known.attached_pins(pins)


def _is_tight(refuted: FactList, refutation: Refutation) -> bool:
    """Whether some identity takes one of these facts to be strict, and it is not."""
    given = refuted.inequalities
    positive = (j for identity in identities_in(refutation) for j in identity.positive)
    return any(j < len(given) and not given[j].is_strict for j in positive)


def _plain_places(terms: Sequence[Term]) -> list[Place]:
    """Return those whose equality is no product."""
    counts = [len(weak_factors(term)) for term in terms]
    return [
        (k, i) for k, i in every(terms) if counts[k] + (not terms[k].basis[i].is_constant()) <= 1
    ]


def _what_remains(refuted: FactList, step: Lemma) -> Inequality | None:
    """Return the lemma if it follows still. For p > 0 that followed from a gain, try p ≥ 0."""
    if not _is_tight(refuted, step.proof):
        return refuted.attached_steps([step])[0]
    if not step.is_strict or not isinstance(step.proof, Identity):
        return None
    constants = refuted.constants
    one, opposite = constants.ring.constant(1), assumed(constants, -step.polynomial, False)
    proof = refuted.plus(opposite).attached_identity(step.proof)
    own = [term for term in proof.rest.terms if opposite in term.factors]
    if own != [Term.multiple(one, opposite)]:
        return None
    others = (term for term in proof.rest.terms if opposite not in term.factors)
    total = replace(proof.rest, terms=(Term.multiple(one, *proof.positive), *others))
    return derived(constants, step.polynomial, total)
