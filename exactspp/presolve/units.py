"""An exact change of units, and the way back for proofs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactspp.algebra.rewriting import replacing, rewritten
from exactspp.checker.proofs import (
    BoundsProof,
    EmptyProof,
    ExclusionProof,
    GapProof,
    Guarantee,
    KktProof,
    Proof,
    Reply,
    SaddlePair,
    SaddleProof,
)
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True)
class Units:
    """The user's variable i is centre[i] + scale[i]·(the search's variable i)."""

    problem: Statement  # the user's
    centre: tuple[fmpq, ...]
    scale: tuple[fmpq, ...]

    @classmethod
    def plain(cls, problem: Statement) -> "Units":
        return cls(problem, (fmpq(0),) * problem.size, (fmpq(1),) * problem.size)

    @property
    def is_plain(self) -> bool:
        return not any(self.centre) and all(s == 1 for s in self.scale)

    def inner_problem(self) -> Statement:
        """Return the problem in the search's variables. F keeps its values."""
        if self.is_plain:
            return self.problem
        inward = self._substitution(lambda v, centre, scale: centre + scale * v)
        x, y = (
            replace(
                side,
                equalities=tuple(map(inward, side.equalities)),
                inequalities=tuple(map(inward, side.inequalities)),
            )
            for side in self.problem.sides
        )
        name, names = self.problem.name, self.problem.names
        return Statement(name, names, inward(self.problem.polynomial), (x, y))

    def outer(self, variables: Sequence[int], values: Sequence[Poly | fmpq]) -> tuple[Poly, ...]:
        """Return coordinates in the user's units."""
        pairs = zip(variables, values, strict=True)
        return tuple(self.centre[i] + self.scale[i] * value for i, value in pairs)

    def outer_proof(self, proof: Proof) -> Proof:
        """Return the proof about the user's problem that a proof about the inner one gives."""
        if self.is_plain:
            return proof
        match proof:
            case SaddleProof():
                return SaddleProof(tuple(map(self._pair, proof.pairs)))
            case GapProof():
                x, y = map(self._guarantee, proof.guarantees)
                return GapProof((x, y))
            case BoundsProof():
                return BoundsProof(tuple(map(self._guarantee, proof.guarantees)))
            case EmptyProof():
                return replace(proof, refutation=rewritten(proof.refutation, self._outward))
            case KktProof():
                return self._kkt(proof)
            case ExclusionProof():
                lows, highs = (
                    self.outer(range(self.problem.size), ends)
                    for ends in zip(*proof.region, strict=True)
                )
                reply = proof.reply and self._reply(self.problem.sides[proof.side], proof.reply)
                return replace(proof, region=tuple(zip(lows, highs, strict=True)), reply=reply)

    def _pair(self, pair: SaddlePair) -> SaddlePair:
        displaced = self._substitution(lambda v, _, scale: v / scale)
        x, y = (rewritten(refutation, displaced) for refutation in pair.refutations)
        return SaddlePair(pair.constants, self.outer(range(self.problem.size), pair.point), (x, y))

    def _guarantee(self, guarantee: Guarantee) -> Guarantee:
        side = self.problem.sides[1 - guarantee.against]
        return replace(
            guarantee,
            replies=tuple(self._reply(side, reply) for reply in guarantee.replies),
            refutation=rewritten(guarantee.refutation, self._outward),
        )

    def _kkt(self, proof: KktProof) -> KktProof:
        """An inner derivative is `scale` times the outer one, and so is its KKT equation."""
        sides = self.problem.sides
        factors = [fmpq(1)] * sum(len(side.equalities) for side in sides)
        inverses = []
        for side, inverse in zip(sides, proof.inverses, strict=True):
            own = [self.scale[i] for i in side.variables]
            factors += own + [fmpq(1)] * len(side.inequalities)
            columns = own + [fmpq(1)] * len(side.constraints)
            inverses.append(
                tuple(
                    tuple(self._outward(p) * c for p, c in zip(row, columns, strict=True))
                    for row in inverse
                )
            )
        k1, k2 = (
            tuple(self._reply(side, cut) for cut in cuts)
            for side, cuts in zip(sides, proof.cuts, strict=True)
        )
        refutation = rewritten(
            proof.refutation, self._outward, multiplier=lambda j, p: p * factors[j]
        )
        return KktProof(proof.constants, (inverses[0], inverses[1]), (k1, k2), refutation)

    def _reply(self, side: Side, reply: Reply) -> Reply:
        return Reply(
            self.outer(side.variables, [self._outward(p) for p in reply.coordinates]),
            tuple(rewritten(refutation, self._outward) for refutation in reply.landing),
        )

    def _outward(self, poly: Poly) -> Poly:
        return self._substitution(lambda v, centre, scale: (v - centre) / scale)(poly)

    def _substitution(self, image: Callable[[Poly, fmpq, fmpq], Poly]) -> Callable[[Poly], Poly]:
        def apply(poly: Poly) -> Poly:
            if poly.is_constant():
                return poly
            used = [i for i in variables_of(poly) if i < self.problem.size]
            symbol = poly.context().gen
            return replacing({i: image(symbol(i), self.centre[i], self.scale[i]) for i in used})(
                poly
            )

        return apply
