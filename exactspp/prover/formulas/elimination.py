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
from exactspp.algebra.extrema import is_opposed
from exactspp.algebra.monomials import coefficients, degree_in
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model import deadline
from exactspp.model.definitions import Operation
from exactspp.model.polynomials import Poly, power_of, variables_of
from exactspp.prover.formulas import substitution
from exactspp.prover.formulas.case import Case, NumberedCopy
from exactspp.prover.formulas.powers import without_root
from exactspp.prover.formulas.probes import Probes
from exactspp.prover.identities.scalars import at_origin


class Finisher(Protocol):
    """Refutes a case that has no pending definition."""

    def refutation(self, case: Case) -> Refutation | None: ...
    def cheaply(self, case: Case) -> Refutation | None: ...


class Elimination:
    """Eliminates the definitions of a case, and hands what is left to a finisher."""

    def __init__(self, finisher: Finisher, probes: Probes) -> None:
        self._finisher, self._probes = finisher, probes

    def refutation(self, case: Case) -> Refutation | None:
        """Return a refutation of `case.start`."""
        while case.pending:
            deadline.check()
            *earlier, copy = case.pending
            case = replace(case, pending=tuple(earlier))
            rest, known = case.without(copy), case.facts.inequalities
            users = [known[j] for j in rest.users(copy.variable)]
            users += [h.polynomial for h in rest.equations_with(copy.variable).values()]
            if not users:
                case = rest
            elif copy.definition.is_extremum:
                if (spelled := self._without_cases(rest, copy)) is None:
                    return case.closed(self._by_branches(rest, copy))
                case = spelled
            elif copy.definition.operation == Operation.QUOTIENT and _stays_small(
                case, copy, users
            ):
                denominator = case.facts.equalities[copy.equality].derivative(copy.variable)
                signs = self._probes.signs(denominator)
                return case.closed(self._by_signs(rest, copy, signs, ()))
            else:
                case = without_root(rest, copy) or _keeping(case, copy)
        case = substitution.balanced(case)
        return case.closed(self._finisher.refutation(case))

    def _without_cases(self, case: Case, copy: NumberedCopy) -> Case | None:
        """Where an extremum is only bounded, state both branches, or else keep just its bounds."""
        users = case.users(copy.variable)
        if not _only_bounds(case, copy, 1):
            return None
        if case.facts.strict.isdisjoint(users) and case.balance is None:
            if len(case.cuts) + len(users) <= schedule.MOST_SPELLED_FACTS:
                return substitution.on_both_branches(case, copy)
        elif _extrema(case) < schedule.MOST_BRANCHINGS:
            return None
        return _keeping(replace(case, given=(*case.given, *copy.inequalities)), copy)

    def _by_branches(self, case: Case, copy: NumberedCopy) -> Refutation | None:
        """One of the two slacks is zero, since their product is."""
        facts, (first, second), count = case.facts, copy.inequalities, len(case.facts.inequalities)
        a, b = facts.inequalities[first], facts.inequalities[second]
        apart, on_first = facts.cases(-a)
        _, on_second = apart.cases(-b)
        # Where the extremum helps its inequalities, each branch can be refuted everywhere.
        is_plain = _only_bounds(case, copy, -1)
        parts = []
        for known, own, other in ((on_first, first, second), (on_second, second, first)):
            branch = case.under(known)
            if at_origin(facts.constants, known.inequalities[own]):  # the origin is on the other
                branch = replace(branch, balance=None)
            branch = branch if is_plain else replace(branch, cuts=(other, *branch.cuts))
            branch = substitution.on_branch(branch, copy, own, len(known.inequalities) - 1)
            if (part := self._branch(branch)) is None:
                return None
            parts.append(part)
        neither = Identity((count, count + 1), (), _product_multipliers(facts, copy))
        return Split(-a, Split(-b, neither, parts[1]), parts[0])

    def _branch(self, case: Case) -> Refutation | None:
        """The cuts that are plain by now often suffice, which spares the further cases."""
        plain, known = case, case.facts.inequalities
        for copy in case.pending:
            plain = plain.without(copy)
        unknown = {copy.variable for copy in case.pending}
        cuts = tuple(j for j in case.cuts if unknown.isdisjoint(variables_of(known[j])))
        if cuts and _extrema(case) and not self._probes.meet([known[j] for j in cuts]):
            found = self._finisher.cheaply(replace(plain, cuts=cuts))
            return case.closed(found) or self.refutation(case)
        return self.refutation(case)

    def _by_signs(
        self, case: Case, copy: NumberedCopy, signs: Sequence[int], excluded: tuple[int, ...]
    ) -> Refutation | None:
        """Clear a denominator where it has each of the signs, and show that it has no other."""
        facts, number = case.facts, len(case.facts.inequalities)
        if not signs:
            return self.refutation(case.under(facts).only(excluded))
        signed = signs[0] * facts.equalities[copy.equality].derivative(copy.variable)
        positive, rest = facts.cases(-signed)
        other = self._by_signs(case.under(rest), copy, signs[1:], (*excluded, number))
        cleared = substitution.cleared_of(case.under(positive), copy, signs[0], number)
        if signs[1:] or excluded:
            cleared = replace(cleared, cuts=(number, *cleared.cuts))
        found = other and self.refutation(cleared)
        return other and found and Split(-signed, found, other)


def _keeping(case: Case, copy: NumberedCopy) -> Case:
    return replace(case, kept=(*case.kept, copy))


def _only_bounds(case: Case, copy: NumberedCopy, sign: int) -> bool:
    """Whether the extremum occurs only as in c - max(a, b) ≥ 0; with -1, as in its opposite."""
    users = (sign * case.facts.inequalities[j] for j in case.users(copy.variable))
    is_bound = all(is_opposed(copy.definition, copy.variable, g) for g in users)
    return is_bound and not case.equations_with(copy.variable)


def _extrema(case: Case) -> int:
    return sum(copy.definition.is_extremum for copy in case.pending)


def _stays_small(case: Case, copy: NumberedCopy, users: Sequence[Poly]) -> bool:
    """A sum of many quotients is better off with a variable for each."""
    relation = case.facts.equalities[copy.equality]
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


def _product_multipliers(facts: Facts, copy: NumberedCopy) -> tuple[Poly, ...]:
    """Return what cancels the product of an extremum's slacks, with what an enclosure dropped."""
    constants, zero = facts.constants, facts.constants.ring.constant(0)
    own = [zero - int(j == copy.equality) for j in range(len(facts.equalities))]
    if constants.is_field:
        return tuple(own)
    a, b = copy.definition.inequalities(copy.value)
    lost = [(dropped(constants, a), b), (dropped(constants, b), constants.reduce(a))]
    lost.append((dropped(constants, a * b), zero - 1))
    equations = range(len(constants.equations))
    return *own, *(sum((c.get(j, zero) * factor for c, factor in lost), zero) for j in equations)
