"""Find an identity that refutes some facts: which templates to try, and how they grow."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.moments import precise
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.attempt import FaceSearch, reduced
from exactspp.prover.identities.builder import Template
from exactspp.prover.identities.products import Moments, Product
from exactspp.prover.identities.race import Search, race
from exactspp.prover.identities.templates import Templates
from exactspp.prover.identities.tightness import SLACK, Tightness
from exactspp.schedule import Effort

_OVERHEAD = 200  # what any program costs, in unknowns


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
                search = FaceSearch(effort, lagrange, effort.bits + 40 * degree)
                if identity := (yield from search.run(unsure.pop(0))):
                    return identity
            if template is not None:
                search = FaceSearch(effort, lagrange, 0)
                if identity := (yield from self._growing(template, search)):
                    return identity
                if (ansatz := search.unsure) and effort.bits:
                    length = 1 + effort.bits // 512
                    work += length * precise.work(ansatz.matrix.shape, ansatz.sizes)
                    unsure += [ansatz] if work <= effort.precise_work * 10**6 else []
        return None

    def once(
        self, most_cost: float, demanded: tuple[Product, ...] = (), bits: int = 0
    ) -> Search[Identity]:
        """Try one template only, the richest within a cost, where failing must be cheap.

        A margin that is too thin to see is resolved to so many bits.
        """
        options = list(islice(self._templates.richest(), 4))
        small = [t for t in options if program_cost(self._templates.unknowns(t)) <= most_cost]
        for template in small[::-1] + [t for t in options if t not in small]:
            search = FaceSearch(schedule.FIRST, self._tight.lagrange, 0)
            fresh = (p for p in demanded if template.grows and p not in template.products)
            identity = yield from self._growing(replace(template, demanded=tuple(fresh)), search)
            if identity is None and search.unsure and bits:
                identity = yield from FaceSearch(schedule.FIRST, None, bits).run(search.unsure)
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

    def _growing(self, template: Template, search: FaceSearch) -> Search[Identity]:
        """Solve the template, and again with the products that its dual solution asks for."""
        shortfalls = [np.inf, np.inf]
        for count in range(search.effort.growths):
            unknowns = self._templates.unknowns(template)
            yield program_cost(unknowns)
            self._spent += 0 if count else (unknowns + _OVERHEAD) // 8
            if (ansatz := reduced(self._templates.build(template), self._tight)) is None:
                return None
            if not count:
                outline = [(s.factors, len(s.basis)) for s in ansatz.shapes], len(ansatz.multiples)
                if outline in self._outlines:
                    return None
                self._outlines.append(outline)
                self._spent += _size(ansatz) + _OVERHEAD
            if identity := (yield from search.run(ansatz)):
                return identity
            self.moments, self.demanded = search.moments or self.moments, template.demanded
            moments = search.moments if template.grows else None
            if moments is None or moments.shortfall > shortfalls[-2] / 2:
                break
            if (grown := self._templates.grown(template, moments)) is None:
                break
            shortfalls.append(moments.shortfall)
            template = grown
        return None


def _size(ansatz: Ansatz) -> int:
    return len(ansatz.places) + len(ansatz.multiples)
