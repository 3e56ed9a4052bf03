"""From one ansatz to an identity: reduce the face, find the margin, round."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from exactspp import schedule
from exactspp.checker.proofs import Identity
from exactspp.model.precision import LOCK, precision
from exactspp.moments import precise
from exactspp.moments.margin import Margin, margins
from exactspp.moments.sdp import unpack
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.faces import flat_along, guessed_faces, vanishing_at
from exactspp.prover.identities.products import Moments
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.rounding import rounded
from exactspp.prover.identities.scalars import at_origin
from exactspp.prover.identities.tightness import LagrangeMultipliers, Tightness
from exactspp.schedule import Effort

_GUESSING_ROUNDS = (2, 5)


def reduced(whole: Ansatz, tight: Tightness) -> Ansatz | None:
    """Return what survives all that can be seen without a solver."""
    ansatz: Ansatz | None = whole
    for count, zero in enumerate(tight.zeros):
        ansatz = ansatz and vanishing_at(ansatz, zero)
        if count == 0 and len(tight.zeros) + len(tight.flat) > 1:
            ansatz = ansatz and ansatz.pruned()  # spares most of the exact arithmetic
    for direction in tight.flat:
        ansatz = ansatz and flat_along(ansatz, direction)
    if ansatz is not None and tight.lagrange is not None:
        ansatz = _without_loose_corners(ansatz, tight.lagrange)
    return ansatz and ansatz.pruned()


def _without_loose_corners(ansatz: Ansatz, lagrange: LagrangeMultipliers) -> Ansatz | None:
    """Only the linear terms of the goal and of a fact with a multiplier can be cancelled."""
    constants = ansatz.facts.constants
    vanishing = [not at_origin(constants, g) for g in ansatz.facts.inequalities]
    bases, balanced = [ansatz.shapes[0].basis], {*lagrange.inequalities, *ansatz.facts.strict}
    for shape in ansatz.shapes[1:]:
        active = [i for i in shape.factors if vanishing[i]]
        loose = len(active) == 1 and active[0] not in balanced
        bases.append(tuple(b for b in shape.basis if not (loose and () in b)))
    return ansatz.with_bases(bases)


class FaceSearch:
    """Descends through ever smaller faces, to a number of bits or (0) in double precision."""

    def __init__(self, effort: Effort, lagrange: LagrangeMultipliers | None, bits: int) -> None:
        self.effort, self._lagrange, self._bits = effort, lagrange, bits
        self._tried: list[object] = []
        self.unsure: Ansatz | None = None  # the last one that was run, if its margin was unclear
        self.moments: Moments | None = None  # of its first face without a proof

    def run(self, ansatz: Ansatz) -> Search[Identity]:
        self.unsure = self.moments = None
        return self._on_face(ansatz)

    def _on_face(self, ansatz: Ansatz) -> Search[Identity]:
        margin = None
        for count, margin in enumerate(self._margins(ansatz)):
            if margin.is_positive and (identity := rounded(ansatz, margin, self._lagrange)):
                return identity
            yield margin.work
            if margin.is_negative:
                if margin.moments is not None and self.moments is None:
                    self.moments = _moments(ansatz, margin, margin.moments)
                return None
            worth_a_guess = self._bits and count in _GUESSING_ROUNDS and not margin.is_positive
            if worth_a_guess and (identity := (yield from self._descend(ansatz, margin))):
                return identity
        if margin is None or (margin.is_positive and margin.least > 1e-7):
            return None
        self.unsure = self.unsure or ansatz
        return (yield from self._descend(ansatz, margin))

    def _descend(self, ansatz: Ansatz, margin: Margin) -> Search[Identity]:
        if len(self._tried) >= schedule.MOST_FACES:
            return None
        with LOCK, precision(precise.working_precision(self._bits)):
            faces = list(islice(guessed_faces(ansatz, margin), 2))
        for face in faces:
            if (bases := [shape.basis for shape in face.shapes]) not in self._tried:
                self._tried.append(bases)
                if (smaller := face.pruned()) and (identity := (yield from self._on_face(smaller))):
                    return identity
        return None

    def _margins(self, ansatz: Ansatz) -> Iterator[Margin]:
        if not self._bits:
            yield from margins(ansatz.matrix, ansatz.sizes, self.effort.solver_steps)
        else:
            table = ansatz.precise_table(precise.working_precision(self._bits))
            yield from precise.precise_margins(table, ansatz.sizes, self._bits)


def _moments(ansatz: Ansatz, margin: Margin, dual: np.ndarray) -> Moments:
    values = dual / np.abs(dual).max(initial=1e-300)
    noise = min(max(10 * margin.error, 1e-5), 1e-2)
    grams = zip(ansatz.shapes, unpack(margin.entries, ansatz.sizes), strict=True)
    binding = (s.factors for s, gram in grams if gram.trace() > len(gram) * margin.least + noise)
    return Moments(
        dict(zip(ansatz.table.row_of, values.tolist(), strict=True)),
        frozenset(binding),
        -margin.least / sum(ansatz.sizes),
    )
