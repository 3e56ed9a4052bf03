"""What a certificate holds, as plain records. docs/certificate-format.md specifies each.

Every polynomial of a record lies in the ring of the nearest `constants` around it.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from flint import fmpq

from exactspp.model.constants import Constants, Interval
from exactspp.model.polynomials import Poly

Matrix: TypeAlias = tuple[tuple[Poly, ...], ...]
Values: TypeAlias = tuple[Poly | None, ...]  # a scalar or nothing for each definition
Case = TypeVar("Case", covariant=True)


@dataclass(frozen=True)
class Block:
    """The term (product of the numbered inequalities) · basisᵀ · gram · basis."""

    factors: tuple[int, ...]
    basis: tuple[Poly, ...]
    gram: Matrix  # the lower triangle of a positive definite matrix of scalars


@dataclass(frozen=True)
class Identity:
    """(product of the numbered strict inequalities) + Σ blocks + Σ multiplier·equality = 0."""

    positive: tuple[int, ...]
    blocks: tuple[Block, ...]
    multipliers: tuple[Poly, ...]


@dataclass(frozen=True)
class Split(Generic[Case]):
    """Two cases, each with one more fact."""

    polynomial: Poly
    negative: Case  # adds -polynomial > 0
    nonnegative: Case  # adds polynomial ≥ 0


@dataclass(frozen=True)
class Lemma:
    """A step that adds polynomial ≥ 0, or polynomial > 0 if it is strict."""

    polynomial: Poly
    is_strict: bool
    proof: Refutation  # of the facts so far, and then the opposite inequality


Step: TypeAlias = Lemma


@dataclass(frozen=True)
class Steps(Generic[Case]):
    """Steps that each add one fact, and how the proof goes on with all of those."""

    steps: tuple[Step, ...]
    then: Case  # never a list of steps itself


# Shows that some facts cannot all hold.
Refutation: TypeAlias = Identity | Split["Refutation"] | Steps["Refutation"]
# For each definition of F that could lack a value: the proof that it has one on all of X × Y.
Defined: TypeAlias = tuple[Refutation | None, ...]


@dataclass(frozen=True)
class Reply:
    """A point of one player's set, or a polynomial map into it with proofs that it lands there."""

    coordinates: tuple[Poly, ...]
    landing: tuple[Refutation, ...] = ()
    values: Values = ()


@dataclass(frozen=True)
class SaddlePair:
    """A saddle point, and for each player a proof that no displacement does better."""

    constants: Constants
    point: tuple[Poly, ...]  # x*, then y*
    refutations: tuple[Refutation, Refutation]
    values: tuple[Poly, ...] = ()  # of the definitions there

    @property
    def place(self) -> tuple[Poly, ...]:
        """A scalar for each variable and each definition."""
        return self.point + self.values


@dataclass(frozen=True)
class ZeroSum:
    """Σ blocks + Σ multiplier·equality = 0, so that each block is zero. That gives equalities."""

    terms: tuple[tuple[Block, ...], tuple[Poly, ...]] | None  # None: those of the pair's identity
    zeros: tuple[tuple[int, int], ...]  # a block, and an element of its basis
    then: Confinement


@dataclass(frozen=True)
class Pins:
    """Groups of equalities. Given the earlier ones, each is a regular system of linear forms."""

    groups: tuple[tuple[int, ...], ...]


# Shows that the displacement is zero wherever some facts hold.
Confinement: TypeAlias = Identity | Split["Confinement"] | Steps["Confinement"] | ZeroSum | Pins


@dataclass(frozen=True)
class Directions:
    """Ways in which the opponent can leave its point, as linear forms in what that moves."""

    lines: tuple[Poly, ...] = ()  # both ways
    rays: tuple[Poly, ...] = ()
    inward: Poly | None = None  # a ray that leads strictly inside every curved inequality

    @property
    def all(self) -> tuple[Poly, ...]:
        return self.lines + self.rays + (() if self.inward is None else (self.inward,))


@dataclass(frozen=True)
class Isolation:
    """In one cell of a player's space, no point but this pair's is half of a saddle point.

    Its polynomials have the pair's constants, after any copies of definitions for the replies.
    """

    pair: int
    replies: tuple[Reply, ...]
    directions: Directions
    confinement: Confinement


Cover: TypeAlias = Isolation | Split["Cover"]  # of all of one player's space


@dataclass(frozen=True)
class Guarantee:
    """Whatever player `against` does, a reply (or their weighted mean) beats `level` strictly."""

    against: int
    level: fmpq
    constants: Constants
    replies: tuple[Reply, ...]
    weights: tuple[fmpq, ...] | None
    refutation: Refutation


@dataclass(frozen=True)
class SaddleProof:
    """Saddle points: every x of a pair with every y of a pair. With covers, there are no others."""

    pairs: tuple[SaddlePair, ...]
    defined: Defined = ()
    covers: tuple[Cover, Cover] | None = None


@dataclass(frozen=True)
class GapProof:
    """No saddle point: guarantees against x and against y, at the same level."""

    guarantees: tuple[Guarantee, Guarantee]
    defined: Defined = ()


@dataclass(frozen=True)
class EmptyProof:
    """No saddle point: one player's set is empty."""

    side: int
    refutation: Refutation


@dataclass(frozen=True)
class KktProof:
    """No saddle point: no KKT point survives the cuts."""

    constants: Constants
    inverses: tuple[Matrix, Matrix]  # for each player, L with L·G = I
    cuts: tuple[tuple[Reply, ...], tuple[Reply, ...]]  # replies in X, then in Y
    refutation: Refutation


@dataclass(frozen=True)
class BoundsProof:
    """Bounds on min-max, max-min and the mixed value."""

    guarantees: tuple[Guarantee, ...]
    defined: Defined = ()


@dataclass(frozen=True)
class ExclusionProof:
    """No saddle point lies in a box: `side` has a better reply there, or (None) is infeasible."""

    region: tuple[Interval, ...]
    side: int
    constants: Constants
    reply: Reply | None
    defined: Defined = ()


Proof: TypeAlias = SaddleProof | GapProof | EmptyProof | KktProof | BoundsProof | ExclusionProof
