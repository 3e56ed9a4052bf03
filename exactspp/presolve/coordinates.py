"""An exact affine change of each player's variables, and the way back for proofs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import prod

from flint import fmpq

from exactspp.algebra.cofactors import transported
from exactspp.algebra.linear import ONE, Row, as_poly, composed, value_of
from exactspp.algebra.rewriting import replacing, rewritten
from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    EmptyProof,
    Guarantee,
    Identity,
    KktProof,
    Refutation,
    Reply,
    SaddlePair,
)
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, from_terms, terms, total, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.step import PresolveStep


@dataclass(frozen=True)
class Coordinates(PresolveStep):
    """The *outer* variables are those of `problem`, and the *inner* ones those of the search."""

    problem: Statement
    outer: tuple[Row, ...]  # each outer variable in terms of the inner ones
    inner: tuple[Row, ...]  # the inverse

    @classmethod
    def plain(cls, problem: Statement) -> "Coordinates":
        same = tuple({i: fmpq(1)} for i in range(problem.size))
        return cls(problem, same, same)

    def in_units(self, centre: Sequence[fmpq], scale: Sequence[fmpq]) -> "Coordinates":
        """Go on to new inner variables, in which the present ones are centre + scale·new."""
        units = list(enumerate(zip(centre, scale, strict=True)))
        old, new = (
            [{i: s, ONE: c} for i, (c, s) in units],
            [{i: 1 / s, ONE: -c / s} for i, (c, s) in units],
        )
        outer = tuple(composed(row, old) for row in self.outer)
        return Coordinates(self.problem, outer, tuple(composed(row, self.inner) for row in new))

    @cached_property
    def is_plain(self) -> bool:
        return all(row == {i: 1} for i, row in enumerate(self.outer))

    @cached_property
    def is_skew(self) -> bool:
        return any(row.keys() - {i, ONE} for i, row in enumerate(self.outer))

    @cached_property
    def inner_problem(self) -> Statement:
        """The problem in the inner variables. F keeps its values."""
        if self.is_plain:
            return self.problem
        inward = partial(_substituted, self.outer)
        x, y = (
            replace(
                side,
                equalities=tuple(map(inward, side.equalities)),
                inequalities=tuple(map(inward, side.inequalities)),
            )
            for side in self.problem.sides
        )
        name, names = self.problem.name, self.problem.names
        definitions = tuple(definition.mapped(inward) for definition in self.problem.definitions)
        return Statement(name, names, inward(self.problem.polynomial), (x, y), definitions)

    def inner_point(self, point: Sequence[fmpq]) -> tuple[fmpq, ...]:
        return tuple(value_of(row, point) for row in self.inner)

    def outer_point(self, variables: range, values: Sequence[Poly | fmpq]) -> tuple[Poly, ...]:
        """Return one player's point, or a pair, in the outer variables."""
        known = dict(zip(variables, values, strict=True))
        return tuple(value_of(self.outer[i], known) for i in variables)

    def _empty(self, proof: EmptyProof) -> EmptyProof:
        return replace(proof, refutation=rewritten(proof.refutation, self._outward))

    def _pair(self, pair: SaddlePair) -> SaddlePair:
        point = self.outer_point(range(self.problem.size), pair.point)
        steps = partial(
            _substituted, [{i: c for i, c in row.items() if i != ONE} for row in self.inner]
        )

        def half(index: int) -> Refutation:
            def facts(problem: Statement, constants: Constants, is_outer: bool) -> Facts:
                origin = point if is_outer else pair.point
                return rebuild.improvement(problem, problem.sides[index], constants, origin)

            return self._refutation(pair.refutations[index], pair.constants, steps, facts)

        return SaddlePair(pair.constants, point, (half(0), half(1)), pair.values)

    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee:
        theirs = self.problem.sides[1 - guarantee.against]
        replies = tuple(self._reply(theirs, reply) for reply in guarantee.replies)

        def facts(problem: Statement, constants: Constants, is_outer: bool) -> Facts:
            chosen = replies if is_outer else guarantee.replies
            side, level = problem.sides[guarantee.against], guarantee.level
            return rebuild.resistance(problem, side, level, constants, chosen, guarantee.weights)

        refutation = self._refutation(
            guarantee.refutation, guarantee.constants, self._outward, facts
        )
        return replace(guarantee, replies=replies, refutation=refutation)

    def _refutation(
        self,
        refutation: Refutation,
        constants: Constants,
        move: Callable[[Poly], Poly],
        facts: Callable[[Statement, Constants, bool], Facts],
    ) -> Refutation:
        """Mixing the variables mixes the coefficients, of which an enclosure drops only some."""
        if constants.is_field or not self.is_skew:
            return rewritten(refutation, move)
        unknown = replace(constants, equations=())
        before, after = (
            facts(self.inner_problem, unknown, False),
            facts(self.problem, unknown, True),
        )
        return transported(constants, before, after, refutation, move)

    def _kkt(self, proof: KktProof) -> KktProof:
        sides = self.problem.sides

        def with_outer_equations(identity: Identity) -> Identity:
            multipliers = list(identity.multipliers)
            start = sum(len(side.equalities) for side in sides)
            for side in sides:
                multipliers[start:] = self._on_outer_slopes(side, multipliers[start:])
                start += len(side.variables) + len(side.inequalities)
            return replace(identity, multipliers=tuple(multipliers))

        g1, h1 = (
            tuple(self._on_outer_slopes(side, list(map(self._outward, row))) for row in inverse)
            for side, inverse in zip(sides, proof.inverses, strict=True)
        )
        k1, k2 = (
            tuple(self._reply(side, cut) for cut in cuts)
            for side, cuts in zip(sides, proof.cuts, strict=True)
        )
        refutation = rewritten(proof.refutation, self._outward, finish=with_outer_equations)
        return KktProof(proof.constants, (g1, h1), (k1, k2), refutation)

    def _on_outer_slopes(self, side: Side, factors: Sequence[Poly]) -> tuple[Poly, ...]:
        """The chain rule, where the first factors multiply the side's inner derivatives."""
        first = side.variables.start
        rows = (
            [c * factors[k - first] for k, c in self.outer[i].items() if k != ONE]
            for i in side.variables
        )
        return *(total(row[0].context(), row) for row in rows), *factors[len(side.variables) :]

    def _reply(self, side: Side, reply: Reply) -> Reply:
        return Reply(
            self.outer_point(side.variables, [self._outward(p) for p in reply.coordinates]),
            tuple(rewritten(refutation, self._outward) for refutation in reply.landing),
            reply.values,
        )

    def _outward(self, poly: Poly) -> Poly:
        return _substituted(self.inner, poly)


def _substituted(images: Sequence[Row], poly: Poly) -> Poly:
    used = {i for i in variables_of(poly) if i < len(images) and images[i] != {i: 1}}
    if not used:
        return poly
    if all(images[i].keys() == {i} for i in used):  # other units keep the monomials
        pairs = ((m, prod((images[i][i] for i in m if i in used), start=c)) for m, c in terms(poly))
        return from_terms(poly.context(), pairs)
    return replacing({i: as_poly(poly.context(), images[i]) for i in used})(poly)
