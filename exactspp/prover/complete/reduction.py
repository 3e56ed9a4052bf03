"""Some facts in better coordinates and without their linear equalities, and the way back."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import compress

from exactspp.algebra.cofactors import dropped, unreduced_sum, with_cofactors
from exactspp.algebra.linear import Row, as_poly
from exactspp.algebra.monomials import coefficients_of, degree_in
from exactspp.algebra.rewriting import replacing, rewritten_identity
from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model import deadline
from exactspp.model.polynomials import Poly, variables_of
from exactspp.prover.identities.scalars import (
    approx_coefficients,
    approx_floats,
    inverse,
    is_invertible,
)


@dataclass(frozen=True)
class Axes:
    """A linear change of some variables, after which a player's set has a size of about 1."""

    old: Mapping[int, Row]  # each in terms of the new ones
    new: Mapping[int, Row]  # the inverse


@dataclass(frozen=True)
class _Solved:
    """variable - image = scale·(an equality, less its multiples of the earlier such relations)."""

    variable: int
    image: Poly
    equality: int
    scale: Poly

    def put_into(self, poly: Poly) -> Poly:
        return replacing({self.variable: self.image})(poly)


class Reduction:
    """`facts` keeps the numbers of the given ones, with zero for each equality that is solved."""

    def __init__(self, facts: Facts, axes: Axes) -> None:
        constants = self._constants = facts.constants
        self._inward, self._outward = (
            replacing({i: as_poly(constants.ring, row) for i, row in rows.items() if row != {i: 1}})
            for rows in (axes.old, axes.new)
        )
        equalities, inequalities = (
            tuple(map(self._inward, polys)) for polys in (facts.equalities, facts.inequalities)
        )
        self._whole = Facts(constants, equalities, inequalities, facts.strict)
        self._solved: list[_Solved] = []
        rest = list(equalities)
        used, is_linear = list(map(variables_of, rest)), list(map(self._is_linear, rest))
        while (found := self._pivot(dict(compress(enumerate(rest), is_linear)))) is not None:
            deadline.check()
            j, variable, scale = found
            image = constants.ring.gen(variable) - self._reduced(scale * rest[j])
            self._solved.append(relation := _Solved(variable, image, j, scale))
            for k in [k for k, own in enumerate(used) if variable in own]:
                rest[k] = self._reduced(relation.put_into(rest[k]))
                used[k], is_linear[k] = variables_of(rest[k]), self._is_linear(rest[k])
        if not constants.is_field:  # a zero that the checker cannot see would mislead a solver
            rest = [h * int(any(approx_coefficients(constants, h).values())) for h in rest]
        self.facts = Facts(
            constants, tuple(rest), tuple(map(self._remainder, inequalities)), facts.strict
        )

    def inward(self, poly: Poly) -> Poly:
        """Return a polynomial in the variables that are left."""
        return self._remainder(self._inward(poly))

    def outward(self, identity: Identity) -> Identity:
        """Return an identity of `facts` as one of the given facts."""
        whole = self._whole
        excess = unreduced_sum(whole, identity)
        quotients = self._quotients(excess, len(self._solved))
        multipliers = list(identity.multipliers)
        for k, relation in reversed(list(enumerate(self._solved))):
            if not (share := self._reduced(relation.scale * quotients.get(k, 0))):
                continue
            multipliers[relation.equality] -= share
            for earlier, quotient in self._quotients(
                whole.equalities[relation.equality], k
            ).items():
                quotients[earlier] = quotients.get(earlier, 0) - share * quotient
        identity = replace(identity, multipliers=tuple(multipliers))
        # What is left is what an enclosure drops, which other axes would hide.
        if rest := self._remainder(excess):
            lost = dropped(self._constants, rest)
            identity = with_cofactors(whole, identity, {j: -c for j, c in lost.items()})
        return rewritten_identity(identity, self._outward)

    def _is_linear(self, poly: Poly) -> bool:
        return degree_in(poly, range(self._constants.first)) == 1

    def _pivot(self, linear: Mapping[int, Poly]) -> tuple[int, int, Poly] | None:
        """Return the shortest equality, a variable of it, and one over its coefficient."""
        constants = self._constants
        for j in sorted(linear, key=lambda j: len(linear[j])):
            slopes = {m[0]: s for m, s in coefficients_of(constants, linear[j]).items() if m}
            sizes = [abs(value) for value in approx_floats(constants, [*slopes.values()])]
            for (i, slope), size in zip(slopes.items(), sizes, strict=True):
                if size > max(sizes) / 8 and is_invertible(constants, slope):
                    return j, i, inverse(constants, slope)
        return None

    def _remainder(self, poly: Poly) -> Poly:
        used = variables_of(poly)
        for relation in self._solved:
            if relation.variable in used:
                used = variables_of(poly := self._reduced(relation.put_into(poly)))
        return self._reduced(poly)

    def _quotients(self, poly: Poly, count: int) -> dict[int, Poly]:
        """Return the multiples of the first relations that `_remainder` takes off."""
        quotients = {}
        for k, relation in enumerate(self._solved[:count]):
            if relation.variable in variables_of(poly):
                deadline.check()
                rest, symbol = relation.put_into(poly), poly.context().gen(relation.variable)
                quotients[k], poly = (poly - rest) // (symbol - relation.image), self._reduced(rest)
        return quotients

    def _reduced(self, poly: Poly) -> Poly:
        return reduced_in_field(self._constants, poly)
