"""Take the definitions out of some facts, from the outermost in, until polynomials are left.

A denominator is cleared once its sign is proved, an extremum gives a case for each branch unless
both can be stated at once, and a root that is compared with a number is raised to its power. What
resists stays a variable.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from exactspp import schedule
from exactspp.algebra.cofactors import dropped
from exactspp.algebra.drafts import Contradiction, Draft, Inequality, Sum, assumed, either, lemma
from exactspp.algebra.extrema import is_opposed
from exactspp.algebra.monomials import coefficients, degree_in
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.definitions import Operation
from exactspp.model.polynomials import Poly, power_of, variables_of
from exactspp.prover.formulas import substitution
from exactspp.prover.formulas.case import Case, KnownCopy
from exactspp.prover.formulas.powers import without_root
from exactspp.prover.formulas.probes import Probes
from exactspp.prover.identities.scalars import at_origin


class Finisher(Protocol):
    """Refutes a case that has no pending definition."""

    def refutation(self, case: Case) -> Draft | None: ...
    def cheaply(self, case: Case) -> Draft | None: ...


class Elimination:
    """Eliminates the definitions of a case, and hands what is left to a finisher."""

    def __init__(self, finisher: Finisher, probes: Probes) -> None:
        self._finisher, self._probes = finisher, probes

    def refutation(self, case: Case) -> Draft | None:
        while case.pending:
            deadline.check()
            *earlier, copy = case.pending
            case = replace(case, pending=tuple(earlier))
            rest = case.without(copy)
            users = [g.polynomial for g in rest.users(copy.variable)]
            users += [h.polynomial for h in rest.equations_with(copy.variable).values()]
            if not users:
                case = rest
            elif copy.definition.is_extremum:
                if (spelled := self._without_cases(rest, copy)) is None:
                    return self._by_branches(rest, copy)
                case = spelled
            elif copy.definition.operation == Operation.QUOTIENT and _stays_small(
                case, copy, users
            ):
                denominator = copy.equality.polynomial.derivative(copy.variable)
                signs = self._probes.signs(denominator)
                return self._by_signs(rest, copy, signs, ())
            else:
                case = without_root(rest, copy) or _keeping(case, copy)
        return self._finisher.refutation(substitution.balanced(case))

    def _without_cases(self, case: Case, copy: KnownCopy) -> Case | None:
        """Where an extremum is only bounded, state both branches, or else keep just its bounds."""
        users = case.users(copy.variable)
        if not _only_bounds(case, copy, 1):
            return None
        if not any(g.is_strict for g in users) and case.balance is None:
            if len(case.cuts) + len(users) <= schedule.MOST_SPELLED_FACTS:
                return substitution.on_both_branches(case, copy)
        elif _extrema(case) < schedule.MOST_BRANCHINGS:
            return None
        return _keeping(replace(case, given=(*case.given, *copy.inequalities)), copy)

    def _by_branches(self, case: Case, copy: KnownCopy) -> Draft | None:
        """One of the two slacks is zero, since their product is."""
        constants, (a, b) = case.facts.constants, copy.inequalities
        on_first = assumed(constants, -a.polynomial, is_strict=False)
        apart, neither = on_first.opposite(), assumed(constants, b.polynomial, is_strict=True)
        on_second = lemma(neither, Contradiction((apart, neither), _less_product(constants, copy)))
        # Where the extremum helps its inequalities, each branch can be refuted everywhere.
        is_plain = _only_bounds(case, copy, -1)

        def refuted(
            branch: Case, own: Inequality, opposite: Inequality, other: Inequality
        ) -> Draft | None:
            if at_origin(constants, own.polynomial):  # the origin is on the other
                branch = replace(branch, balance=None)
            if not is_plain:
                branch = branch.with_cuts((other, *branch.cuts))
            return self._branch(substitution.on_branch(branch, copy, own, opposite))

        if (first := refuted(case.knowing(on_first), a, on_first, b)) is None:
            return None
        if (second := refuted(case.knowing(apart, on_second), b, on_second, a)) is None:
            return None
        return either((on_first, first), (apart, second))

    def _branch(self, case: Case) -> Draft | None:
        """The cuts that are plain by now often suffice, which spares the further cases."""
        plain = case
        for copy in case.pending:
            plain = plain.without(copy)
        unknown = {copy.variable for copy in case.pending}
        cuts = [g for g in case.cuts if unknown.isdisjoint(variables_of(g.polynomial))]
        if cuts and _extrema(case) and not self._probes.meet([g.polynomial for g in cuts]):
            return self._finisher.cheaply(plain.with_cuts(cuts)) or self.refutation(case)
        return self.refutation(case)

    def _by_signs(
        self, case: Case, copy: KnownCopy, signs: Sequence[int], excluded: tuple[Inequality, ...]
    ) -> Draft | None:
        """Clear a denominator where it has each of the signs, and show that it has no other."""
        if not signs:
            return self.refutation(case.only(excluded))
        sign, *later = signs
        signed = sign * copy.equality.polynomial.derivative(copy.variable)
        rest = assumed(case.facts.constants, -signed, is_strict=False)
        if (other := self._by_signs(case.knowing(rest), copy, later, (*excluded, rest))) is None:
            return None
        positive = rest.opposite() if later else lemma(rest, other)
        cleared = substitution.cleared_of(case.knowing(positive), copy, sign, positive)
        if later or excluded:
            cleared = cleared.with_cuts((positive, *cleared.cuts))
        found = self.refutation(cleared)
        if found is None or not later:
            return found
        return either((positive, found), (rest, other))


def _keeping(case: Case, copy: KnownCopy) -> Case:
    return replace(case, kept=(*case.kept, copy))


def _only_bounds(case: Case, copy: KnownCopy, sign: int) -> bool:
    """Whether the extremum occurs only as in c - max(a, b) ≥ 0; with -1, as in its opposite."""
    users = (sign * g.polynomial for g in case.users(copy.variable))
    is_bound = all(is_opposed(copy.definition, copy.variable, g) for g in users)
    return is_bound and not case.equations_with(copy.variable)


def _extrema(case: Case) -> int:
    return sum(copy.definition.is_extremum for copy in case.pending)


def _stays_small(case: Case, copy: KnownCopy, users: Sequence[Poly]) -> bool:
    """A sum of many quotients is better off with a variable for each."""
    relation = copy.equality.polynomial
    first = range(case.facts.constants.first)
    count, degree = len(coefficients(relation, len(first))), degree_in(relation, first) - 1
    for fact in users:
        power, length = power_of(fact, copy.variable), len(coefficients(fact, len(first)))
        cleared = degree_in(fact, first) + power * degree
        is_alone = variables_of(fact).isdisjoint(c.variable for c in case.pending) and length < 3
        if not is_alone and (
            cleared > schedule.MOST_CLEARED_DEGREE
            or length * count**power > schedule.MOST_CLEARED_TERMS
        ):
            return False
    return True


def _less_product(constants: Constants, copy: KnownCopy) -> Sum:
    """Return what cancels the product of an extremum's slacks, with what an enclosure dropped."""
    one, lost = constants.ring.constant(1), []
    if not constants.is_field:
        a, b = copy.definition.inequalities(copy.value)
        for poly, factor in ((a, b), (b, constants.reduce(a)), (a * b, -one)):
            lost += [(j, c * factor) for j, c in dropped(constants, poly).items()]
    return Sum.of((), [(copy.equality, -one)], lost)
