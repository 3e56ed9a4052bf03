"""The set of a case that keeps some definitions as variables, in units of its own."""

from collections.abc import Sequence

from exactspp.algebra.monomials import degree_in
from exactspp.algebra.rewriting import Renumbering, replacing
from exactspp.local.problem import FloatProblem
from exactspp.local.region import Region
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, from_terms, ring, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.coordinates import Coordinates
from exactspp.presolve.scaling import units_of
from exactspp.prover.formulas.case import Case
from exactspp.prover.identities.scalars import approx_coefficients
from exactspp.prover.identities.tightness import Zero
from exactspp.prover.sets import KnownSet
from exactspp.recognition.rationals import simplest_near


class Chart:
    """Numbers the variables from 0, and describes their set in rationals, if only nearly."""

    def __init__(self, case: Case, variables: Sequence[int], place: Sequence[Poly] | None) -> None:
        """With a `place`, the case's variables are a displacement from there."""
        self._variables, facts, size = variables, case.facts, len(variables)
        into = self.renumbering = Renumbering(
            facts.constants, size, {i: k for k, i in enumerate(variables)}
        )
        symbols, origin = into.constants.ring.gens(), [into(place[i]) for i in variables if place]
        back = replacing({k: symbols[k] - value for k, value in enumerate(origin)})

        def absolute(poly: Poly) -> Poly:
            return into.constants.reduce(back(into(poly)))

        equalities = [absolute(h.polynomial) for h in case.equalities.values()]
        inequalities = {g: absolute(g.polynomial) for g in case.given + case.cuts}
        # A bound on one variable becomes the end of a cell, which must be exact.
        loose = [g for g in case.given if self._is_irrational_bound(inequalities[g])]
        self.given, self.cuts = [g for g in case.given if g not in loose], [*loose, *case.cuts]
        stated = [*equalities, *(inequalities[g] for g in self.given)]
        rough = list(map(self._in_rationals, stated))
        own = Side(0, range(size), (*rough[: len(equalities)],), (*rough[len(equalities) :],))
        loss = -self._in_rationals(inequalities[case.goal or self.cuts[-1]])  # any cut will do
        problem = Statement(None, ("",) * size, loss, (own, Side(1, range(size, size), (), ())))
        found, _ = units_of(problem)
        self.coordinates = Coordinates.plain(problem).in_units(found.centre, found.scale)
        units = list(enumerate(zip(found.centre, found.scale, strict=True)))
        shifts = [(k, 0 if place else centre, scale) for k, (centre, scale) in units]
        self._inward = replacing({k: c + s * symbols[k] for k, c, s in shifts})
        self._outward = replacing({k: (symbols[k] - c) / s for k, c, s in shifts})
        self.point = [(origin[k] - c) / s for k, (c, s) in units] if place else None
        inner = self.coordinates.inner_problem
        self.region = Region(FloatProblem(inner), inner.sides[0])
        is_exact = all(max(variables_of(poly), default=-1) < size for poly in stated)
        self.known = KnownSet(inner, inner.sides[0], self.region, is_exact)

    def inward(self, poly: Poly) -> Poly:
        return self._inward(self.renumbering(poly))

    def outward(self, poly: Poly) -> Poly:
        return self._back(self._outward(poly))

    def displacement(self, zero: Zero) -> Zero:
        """Return a displacement of the case's variables in those of the chart."""
        rows = zip(self._variables, self.coordinates.outer, strict=True)
        return {k: self.renumbering(zero[i]) / row[k] for k, (i, row) in enumerate(rows)}

    @cached_property
    def _back(self) -> Renumbering:
        return self.renumbering.inverse()

    def _in_rationals(self, poly: Poly) -> Poly:
        constants = self.renumbering.constants
        parts = approx_coefficients(constants, poly).items()
        if not variables_of(poly) <= {*range(constants.first)}:
            parts = {m: simplest_near(c, abs(c) / 10**18) for m, c in parts}.items()
        return from_terms(ring(constants.first), parts)

    def _is_irrational_bound(self, poly: Poly) -> bool:
        constants, used = self.renumbering.constants, variables_of(poly)
        own = {i for i in used if i < constants.first}
        return len(own) == 1 < len(used) and degree_in(poly, own) == 1
