"""A chain of sums that are zero, each of which gives further equalities."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from exactspp.algebra.walks import as_splits
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Block, Confinement, Identity, Pins, Split, Steps, ZeroSum
from exactspp.checker.rivalry import vanishing
from exactspp.model.polynomials import Poly

Place = tuple[int, int]  # a block, and an element of its basis


@dataclass(frozen=True)
class Sum:
    """Σ blocks + Σ multiplier·equality + Σ cofactor·(equation of the constants) = 0."""

    blocks: tuple[Block, ...]
    multipliers: dict[int, Poly]  # by the equality's number; those left out are zero
    cofactors: tuple[Poly, ...] = ()
    is_own: bool = False  # whether the checker has it already, as the pair's identity

    @classmethod
    def of(cls, identity: Identity, equalities: int) -> "Sum":
        """Take the terms of an identity about so many equalities, but for the positive one."""
        given = enumerate(identity.multipliers[:equalities])
        return cls(
            identity.blocks, {j: m for j, m in given if m}, identity.multipliers[equalities:]
        )

    def listed(self, facts: Facts, numbers: Iterable[int]) -> tuple[Poly, ...]:
        """Return the multipliers as a certificate has them, if it has only these equalities."""
        zero = facts.constants.ring.constant(0)
        return *(self.multipliers.get(j, zero) for j in numbers), *self.cofactors


class Deduction:
    """Some facts, to which sums add equalities."""

    def __init__(self, facts: Facts) -> None:
        self.facts, self._given = facts, len(facts.equalities)
        self._steps: list[tuple[Sum, dict[int, Place]]] = []  # with the equalities' numbers
        self.zero: dict[int, int] = {}  # for an inequality, the equality that says it is zero

    def add(self, step: Sum, places: Sequence[Place] | None = None) -> None:
        """Add what is zero in the sum: all of it, or just at some places."""
        facts, blocks = self.facts, step.blocks
        numbered = dict(
            enumerate(every(blocks) if places is None else places, len(facts.equalities))
        )
        self._steps.append((step, numbered))
        self.facts = facts.with_zero(vanishing(facts, blocks[k], i) for k, i in numbered.values())
        for j, (k, i) in numbered.items():
            if len(weak := weak_factors(facts, blocks[k])) == 1 and blocks[k].basis[i] == 1:
                self.zero.setdefault(weak[0], j)

    def closed(self, end: Confinement) -> Confinement:
        """Return the chain before a confinement of all its facts, without what that can spare."""
        used, steps = set(range(self._given)) | _equalities_in(end, len(self.facts.equalities)), []
        for step, numbered in reversed(self._steps):
            if not used.isdisjoint(numbered):
                used |= step.multipliers.keys()
                steps.append((step, numbered))
        kept = sorted(used)
        end = _with_only(end, kept, len(self.facts.equalities))
        for step, numbered in steps:
            multipliers = step.listed(self.facts, (j for j in kept if j < min(numbered)))
            places = tuple(place for j, place in numbered.items() if j in used)
            end = ZeroSum(None if step.is_own else (step.blocks, multipliers), places, end)
        return end


def every(blocks: Sequence[Block]) -> list[Place]:
    return [(k, i) for k, block in enumerate(blocks) for i in range(len(block.basis))]


def weak_factors(facts: Facts, block: Block) -> list[int]:
    return [j for j in block.factors if j not in facts.strict]


def _equalities_in(proof: Confinement, count: int) -> set[int]:
    """Return those of the first equalities that are used."""
    match proof:
        case Steps():
            return _equalities_in(as_splits(proof), count)
        case Split():
            return _equalities_in(proof.negative, count) | _equalities_in(proof.nonnegative, count)
        case Identity():
            return {j for j, m in enumerate(proof.multipliers[:count]) if m}
        case ZeroSum():
            multipliers = proof.terms[1][:count] if proof.terms else ()
            return {j for j, m in enumerate(multipliers) if m} | _equalities_in(proof.then, count)
        case Pins():
            return {j for group in proof.groups for j in group if j < count}


def _with_only(proof: Confinement, kept: Sequence[int], count: int) -> Confinement:
    """Return the proof for facts that keep only some of their `count` equalities."""

    def chosen(multipliers: Sequence[Poly]) -> tuple[Poly, ...]:
        return *(multipliers[j] for j in kept), *multipliers[count:]

    match proof:
        case Steps():
            return _with_only(as_splits(proof), kept, count)
        case Split():
            cases = proof.negative, proof.nonnegative
            return Split(proof.polynomial, *(_with_only(case, kept, count) for case in cases))
        case Identity():
            return replace(proof, multipliers=chosen(proof.multipliers))
        case ZeroSum():
            terms = proof.terms and (proof.terms[0], chosen(proof.terms[1]))
            return ZeroSum(terms, proof.zeros, _with_only(proof.then, kept, count))
        case Pins():
            places, shift = {j: k for k, j in enumerate(kept)}, len(kept) - count
            return Pins(tuple(tuple(places.get(j, j + shift) for j in g) for g in proof.groups))
