"""Find an identity that refutes some facts: propose, reduce the face, round."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from exactspp import schedule
from exactspp.algebra.monomials import coefficients_of
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model.precision import precision
from exactspp.moments import precise
from exactspp.moments.margin import Margin, margins
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.faces import Zero, guessed_faces, vanishing_at
from exactspp.prover.identities.rounding import LagrangeMultipliers, rounded
from exactspp.prover.identities.templates import ansatzes
from exactspp.schedule import Effort

_OVERHEAD = 200  # what any program costs, in unknowns
_SMALL = 300  # unknowns
_GUESSING_ROUNDS = (2, 5)


def refute(
    facts: Facts,
    effort: Effort,
    zeros: Sequence[Zero] = (),
    lagrange: LagrangeMultipliers | None = None,
) -> Identity | None:
    """Return an identity for the checker, or None, which proves nothing."""
    for number in sorted(facts.strict):
        if not facts.inequalities[number]:
            return Identity((number,), (), tuple(0 * h for h in facts.equalities))
    # A face over a number field is recognised from digits, some for each degree.
    equations = facts.constants.equations
    bits = effort.bits + (
        40 * min(int(equations[0].total_degree()), 8) if len(equations) == 1 else 0
    )
    unsure, work = list[Ansatz](), 0
    for ansatz in chain(_viable(facts, effort, zeros, lagrange), [None]):
        # A small program in high precision costs less than a large one in double precision.
        while unsure and (ansatz is None or 4 * _size(unsure[0]) + 100 < _size(ansatz)):
            if identity := _FaceSearch(effort, lagrange, bits).run(unsure.pop(0)):
                return identity
        if ansatz is not None:
            search = _FaceSearch(effort, lagrange, 0)
            if identity := search.run(ansatz):
                return identity
            work += precise.work(ansatz.matrix.shape, ansatz.sizes) if search.was_unsure else 0
            if search.was_unsure and effort.bits and work <= effort.precise_work * 10**6:
                unsure.append(ansatz)
    return None


def refute_once(
    facts: Facts, zeros: Sequence[Zero], lagrange: LagrangeMultipliers | None
) -> Identity | None:
    """Try one program only, the richest of the small ones, where failing must be cheap."""
    options = ansatzes(facts)[:6]
    small = [build for unknowns, build in options if unknowns <= _SMALL]
    for build in small[::-1] + [build for _, build in options[len(small) : 3]]:
        if ansatz := _reduced(build(), zeros, lagrange):
            return _FaceSearch(schedule.FIRST, lagrange, 0).run(ansatz)
    return None


def _size(ansatz: Ansatz) -> int:
    return len(ansatz.places) + len(ansatz.multiples)


def _viable(
    facts: Facts, effort: Effort, zeros: Sequence[Zero], lagrange: LagrangeMultipliers | None
) -> Iterator[Ansatz]:
    """Yield the ansatzes that survive what can be seen without a solver."""
    seen: list[object] = []
    spent = 0
    for number, (unknowns, build) in enumerate(ansatzes(facts)):
        affordable = unknowns <= effort.unknowns or (not seen and number <= 2)
        owed = len(seen) < effort.programs and number < 2 * effort.programs + 4
        if not affordable or not (owed or spent + unknowns <= effort.unknowns / 2):
            continue
        spent += unknowns // 2 + _OVERHEAD // 8
        if ansatz := _reduced(build(), zeros, lagrange):
            outline = [(s.factors, len(s.basis)) for s in ansatz.shapes], len(ansatz.multiples)
            if outline not in seen:
                seen.append(outline)
                spent += unknowns // 2 + _OVERHEAD
                yield ansatz


def _reduced(
    whole: Ansatz, zeros: Sequence[Zero], lagrange: LagrangeMultipliers | None
) -> Ansatz | None:
    ansatz: Ansatz | None = whole
    for count, zero in enumerate(zeros):
        ansatz = ansatz and vanishing_at(ansatz, zero)
        if count == 0 and len(zeros) > 1:
            ansatz = ansatz and ansatz.pruned()  # spares most of the exact arithmetic
    if ansatz is not None and lagrange is not None:
        ansatz = _without_loose_corners(ansatz, lagrange)
    return ansatz and ansatz.pruned()


def _without_loose_corners(ansatz: Ansatz, lagrange: LagrangeMultipliers) -> Ansatz | None:
    """Only a fact with a multiplier may add linear terms, since only those can be cancelled."""
    constants = ansatz.facts.constants
    vanishing = [() not in coefficients_of(constants, g) for g in ansatz.facts.inequalities]
    bases = [ansatz.shapes[0].basis]
    for shape in ansatz.shapes[1:]:
        active = [i for i in shape.factors if vanishing[i]]
        loose = len(active) == 1 and active[0] not in lagrange.inequalities
        bases.append(tuple(b for b in shape.basis if not (loose and () in b)))
    return ansatz.with_bases(bases)


class _FaceSearch:
    """Descends through ever smaller faces, to a number of bits or (0) in double precision."""

    def __init__(self, effort: Effort, lagrange: LagrangeMultipliers | None, bits: int) -> None:
        self._effort, self._lagrange, self._bits = effort, lagrange, bits
        self._tried: list[object] = []
        self.was_unsure = False

    def run(self, ansatz: Ansatz) -> Identity | None:
        margin = None
        for count, margin in enumerate(self._margins(ansatz)):
            if margin.is_negative:
                return None
            if margin.is_positive and (identity := rounded(ansatz, margin, self._lagrange)):
                return identity
            worth_a_guess = self._bits and count in _GUESSING_ROUNDS and not margin.is_positive
            if worth_a_guess and (identity := self._descend(ansatz, margin)):
                return identity
        if margin is None or (margin.is_positive and margin.least > 1e-7):
            return None
        self.was_unsure = True
        return self._descend(ansatz, margin)

    def _descend(self, ansatz: Ansatz, margin: Margin) -> Identity | None:
        if len(self._tried) >= schedule.MOST_FACES:
            return None
        with precision(precise.working_precision(self._bits)):
            faces = list(islice(guessed_faces(ansatz, margin), 2))
        for face in faces:
            if (bases := [shape.basis for shape in face.shapes]) not in self._tried:
                self._tried.append(bases)
                if (smaller := face.pruned()) and (identity := self.run(smaller)):
                    return identity
        return None

    def _margins(self, ansatz: Ansatz) -> Iterator[Margin]:
        if not self._bits:
            yield from margins(ansatz.matrix, ansatz.sizes, self._effort.solver_steps)
        else:
            table = ansatz.precise_table(precise.working_precision(self._bits))
            yield from precise.precise_margins(table, ansatz.sizes, self._bits)
