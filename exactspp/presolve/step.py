"""What every step of the presolve shares: a proof goes back part by part."""

from abc import ABC, abstractmethod

from exactspp.checker.proofs import (
    BoundsProof,
    EmptyProof,
    GapProof,
    Guarantee,
    KktProof,
    SaddlePair,
    SaddleProof,
)

Found = SaddleProof | GapProof | BoundsProof | EmptyProof | KktProof  # what a search proves


class PresolveStep(ABC):
    """Turns an *outer* problem into an *inner* one, and carries the inner one's proofs back."""

    @property
    @abstractmethod
    def is_plain(self) -> bool:
        """Whether the two problems are the same."""

    def outer_proof(self, proof: Found) -> Found:
        if self.is_plain:
            return proof
        match proof:
            case SaddleProof():
                return SaddleProof(tuple(map(self._pair, proof.pairs)))
            case GapProof():
                x, y = map(self.outer_guarantee, proof.guarantees)
                return GapProof((x, y))
            case BoundsProof():
                return BoundsProof(tuple(map(self.outer_guarantee, proof.guarantees)))
            case EmptyProof():
                return self._empty(proof)
            case KktProof():
                return self._kkt(proof)

    def outer_pair(self, pair: SaddlePair) -> SaddlePair:
        return pair if self.is_plain else self._pair(pair)

    @abstractmethod
    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee: ...
    @abstractmethod
    def _pair(self, pair: SaddlePair) -> SaddlePair: ...
    @abstractmethod
    def _empty(self, proof: EmptyProof) -> EmptyProof: ...
    @abstractmethod
    def _kkt(self, proof: KktProof) -> KktProof: ...
