"""Find an identity that refutes some facts: propose, reduce the face, round."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model.precision import precision
from exactspp.moments import precise
from exactspp.moments.margin import Margin, margins
from exactspp.moments.sdp import unpack
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.faces import flat_along, guessed_faces, vanishing_at
from exactspp.prover.identities.products import Moments, Product
from exactspp.prover.identities.race import Search, race
from exactspp.prover.identities.rounding import rounded
from exactspp.prover.identities.scalars import at_origin
from exactspp.prover.identities.templates import Template, Templates
from exactspp.prover.identities.tightness import SLACK, LagrangeMultipliers, Tightness
from exactspp.schedule import Effort

_OVERHEAD = 200  # what any program costs, in unknowns
import logging

LOG = logging.getLogger("exactspp")
_GUESSING_ROUNDS = (2, 5)


def refute(facts: Facts, effort: Effort, tight: Tightness = SLACK) -> Identity | None:
    """Return an identity for the checker, or None, which proves nothing."""
    return race([IdentitySearch(facts, tight).thorough(effort)])


def program_cost(unknowns: int) -> float:
    """Return the cost of building a program. What its solver takes is charged afterwards."""
    return 10 + unknowns / 10


class IdentitySearch:
    """Tries templates one after another. A failure leaves `moments`, which say where it lay."""

    def __init__(self, facts: Facts, tight: Tightness) -> None:
        self._facts, self._tight, self._templates = facts, tight, Templates(facts, tight.zeros)
        self._outlines: list[object] = []
        self._spent = 0  # unknowns
        self.moments: Moments | None = None
        self.demanded: tuple[Product, ...] = ()  # the products that were added on the way

    def thorough(self, effort: Effort) -> Search[Identity]:
        """Try what the effort allows, in high precision where a margin is too thin to see."""
        facts, lagrange = self._facts, self._tight.lagrange
        for number in sorted(facts.strict):
            if not facts.inequalities[number]:
                return Identity((number,), (), tuple(0 * h for h in facts.equalities))
        # A face over a number field is recognised from digits, some for each degree.
        equations = facts.constants.equations
        degree = min(int(equations[0].total_degree()), 8) if len(equations) == 1 else 0
        unsure, work = list[Ansatz](), 0
        for template in chain(self._affordable(effort), [None]):
            size = np.inf if template is None else self._templates.unknowns(template)
            # A small program in high precision costs less than a large one in double precision.
            while unsure and 4 * _size(unsure[0]) + 100 < size:
                yield 10 * program_cost(_size(unsure[0]))
                search = _FaceSearch(effort, lagrange, effort.bits + 40 * degree)
                if identity := (yield from search.run(unsure.pop(0))):
                    return identity
            if template is not None:
                search = _FaceSearch(effort, lagrange, 0)
                if identity := (yield from self._growing(template, search)):
                    return identity
                if (ansatz := search.unsure) and effort.bits:
                    work += precise.work(ansatz.matrix.shape, ansatz.sizes) * (
                        1 + effort.bits // 512
                    )
                    unsure += [ansatz] if work <= effort.precise_work * 10**6 else []
        return None

    def once(self, most_cost: float, demanded: tuple[Product, ...] = ()) -> Search[Identity]:
        """Try one template only, the richest within a cost, where failing must be cheap."""
        options = list(islice(self._templates.ranked(denominators=False), 5))
        small = [t for t in options if program_cost(self._templates.unknowns(t)) <= most_cost]
        for template in small[::-1] + [t for t in options[:3] if t not in small]:
            search = _FaceSearch(schedule.FIRST, self._tight.lagrange, 0)
            fresh = (p for p in demanded if template.grows and p not in template.products)
            identity = yield from self._growing(replace(template, demanded=tuple(fresh)), search)
            if self._outlines:
                return identity
        return None

    def _affordable(self, effort: Effort) -> Iterator[Template]:
        for number, template in enumerate(self._templates.ranked()):
            unknowns, tried = self._templates.unknowns(template), len(self._outlines)
            owed = tried < effort.programs and (
                number < 2 * effort.programs + 4 or self._spent < effort.unknowns
            )
            if not owed and self._spent > effort.unknowns / 2:
                return
            if (unknowns <= effort.unknowns or (not tried and number <= 2)) and (
                owed or self._spent + unknowns <= effort.unknowns / 2
            ):
                yield template

    def _growing(self, template: Template, search: "_FaceSearch") -> Search[Identity]:
        """Solve the template, and again with the products that its dual solution asks for."""
        for count in range(search.effort.growths):
            unknowns = self._templates.unknowns(template)
            yield program_cost(unknowns)
            self._spent += 0 if count else (unknowns + _OVERHEAD) // 8
            if (ansatz := _reduced(self._templates.build(template), self._tight)) is None:
                return None
            if not count:
                outline = [(s.factors, len(s.basis)) for s in ansatz.shapes], len(ansatz.multiples)
                if outline in self._outlines:
                    return None
                self._outlines.append(outline)
                self._spent += _size(ansatz) + _OVERHEAD
            LOG.debug(
                "%s",
                (
                    template.positive,
                    len(template.products),
                    template.degree,
                    template.by_cliques,
                    template.by_terms,
                    unknowns,
                    _size(ansatz),
                    max(ansatz.sizes),
                    ansatz.matrix.shape,
                ),
            )
            if identity := (yield from search.run(ansatz)):
                return identity
            self.moments, self.demanded = search.moments or self.moments, template.demanded
            grown = (
                template.grows
                and search.moments
                and self._templates.grown(template, search.moments)
            )
            if not grown:
                break
            template = grown
        return None


def _size(ansatz: Ansatz) -> int:
    return len(ansatz.places) + len(ansatz.multiples)


def _reduced(whole: Ansatz, tight: Tightness) -> Ansatz | None:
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


class _FaceSearch:
    """Descends through ever smaller faces, to a number of bits or (0) in double precision."""

    def __init__(self, effort: Effort, lagrange: LagrangeMultipliers | None, bits: int) -> None:
        self.effort, self._lagrange, self._bits = effort, lagrange, bits
        self._tried: list[object] = []
        self.unsure: Ansatz | None = None  # the last one that was run, if its margin was unclear
        self.moments: Moments | None = None  # of that one, if it was solved

    def run(self, ansatz: Ansatz) -> Search[Identity]:
        self.unsure = self.moments = None
        return self._on_face(ansatz, is_whole=True)

    def _on_face(self, ansatz: Ansatz, is_whole: bool = False) -> Search[Identity]:
        margin = None
        for count, margin in enumerate(self._margins(ansatz)):
            LOG.debug("   margin %s %s", margin.least, margin.error)
            if is_whole and margin.moments is not None:
                self.moments = _moments(ansatz, margin, margin.moments)
            if margin.is_positive and (identity := rounded(ansatz, margin, self._lagrange)):
                return identity
            yield margin.work
            if margin.is_negative:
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
        with precision(precise.working_precision(self._bits)):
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
    return Moments(dict(zip(ansatz.table.row_of, values.tolist(), strict=True)), frozenset(binding))
