"""The lemmas that take an extremum or a quotient out of the facts that use it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from exactspp.algebra.cofactors import dropped
from exactspp.algebra.drafts import Combination, Equality, Inequality, Slack, Sum, Term, derived
from exactspp.algebra.monomials import affine_part
from exactspp.model.polynomials import Poly, power_of, rational
from exactspp.prover.formulas.case import Balance, Case, KnownCopy
from exactspp.prover.identities.scalars import at_origin


def on_both_branches(case: Case, copy: KnownCopy) -> Case:
    """From c - max(a, b) ≥ 0 follow c - a ≥ 0 and c - b ≥ 0."""
    constants = case.facts.constants

    def on(fact: Inequality, slack: Inequality) -> Inequality:
        weight = constants.ring.constant(abs(rational(fact.polynomial.derivative(copy.variable))))
        terms = Term.multiple(constants.ring.constant(1), fact), Term.multiple(weight, slack)
        return derived(constants, fact.polynomial + weight * slack.polynomial, Sum.of(terms))

    users = case.users(copy.variable)
    return case.exchanged({g: [on(g, slack) for slack in copy.inequalities] for g in users})


def on_branch(case: Case, copy: KnownCopy, slack: Inequality, opposite: Inequality) -> Case:
    """Put in the branch of an extremum whose slack is zero, being at least and at most that."""
    v, one = copy.variable, case.facts.constants.ring.constant(1)
    relation = rational(slack.polynomial.derivative(v)) * slack.polynomial

    def image(poly: Poly) -> tuple[Poly, Slack]:
        new = cleared(poly, v, relation, 0)
        return new, Slack(slack, opposite, (new - poly) // slack.polynomial)

    lemmas, equalities = {}, dict[Equality, Equality]()
    for fact in case.users(v):
        new, change = image(fact.polynomial)
        lemmas[fact] = derived_from(case, new, (fact,), Sum.of(change.terms()))
    for key, old in case.equations_with(v).items():
        new, change = image(old.polynomial)
        equalities[key] = Combination(new, multipliers={old: one}, slacks=(change,))
    return with_cleared(case, copy, lemmas, equalities, relation, 1)


def cleared_of(case: Case, copy: KnownCopy, sign: int, positive: Inequality) -> Case:
    """Multiply by a power of a quotient's denominator. Fact `positive` is that times its sign."""
    v, equations = copy.variable, case.equations_with(copy.variable)
    relation, users = sign * copy.equality.polynomial, case.users(v)
    if case.balance and case.balanced_goal not in users:
        users.append(case.balanced_goal)
    polys = [fact.polynomial for fact in (*users, *equations.values())]
    # Multipliers stay in step only if all their facts get the same power.
    shared = max(power_of(poly, v) for poly in polys) if case.balance else 0

    def image(poly: Poly) -> tuple[Poly, int, Poly]:
        power = max(shared, power_of(poly, v))
        new = cleared(poly, v, relation, power)
        return new, power, sign * ((new - poly * relation.derivative(v) ** power) // relation)

    lemmas, equalities = {}, dict[Equality, Equality]()
    for fact in users:
        new, power, cofactor = image(fact.polynomial)
        rest = Sum.of(multiples=[(copy.equality, cofactor)])
        lemmas[fact] = derived_from(case, new, (fact, *[positive] * power), rest)
    for key, old in equations.items():
        new, power, cofactor = image(old.polynomial)
        multipliers = {old: relation.derivative(v) ** power, copy.equality: cofactor}
        equalities[key] = Combination(new, multipliers=multipliers)
    return with_cleared(case, copy, lemmas, equalities, relation, shared)


def balanced(case: Case) -> Case:
    """Take from the goal the multiples of equations that the checker would not see to be zero."""
    if case.balance is None or not any(case.balance.cofactors.values()):
        return case
    constants, goal = case.facts.constants, case.balanced_goal
    image, cofactors = goal.polynomial, []
    for j, cofactor in case.balance.cofactors.items():
        low = affine_part(constants, cofactor)
        image = image - low * constants.equations[j]
        cofactors.append((j, -low))
    return case.exchanged({goal: [derived_from(case, image, (goal,), Sum.of(cofactors=cofactors))]})


def cleared(poly: Poly, variable: int, relation: Poly, power: int) -> Poly:
    """Return qᵖᵒʷᵉʳ·poly at the zero of a relation q·variable - p."""
    symbol, q = poly.context().gen(variable), relation.derivative(variable)
    p, found = q * symbol - relation, 0 * poly
    for k in range(power_of(poly, variable) + 1):
        poly, coefficient = divmod(poly, symbol)
        found += coefficient * p**k * q ** max(power - k, 0)
    return found


def derived_from(case: Case, image: Poly, factors: Sequence[Inequality], rest: Sum) -> Inequality:
    """The image is the product of the factors plus the rest. It is as strict as the first one."""
    constants = case.facts.constants
    if factors[0].is_strict:
        return derived(constants, image, rest, positive=factors)
    return derived(constants, image, rest.plus(Term.multiple(constants.ring.constant(1), *factors)))


def with_cleared(
    case: Case,
    copy: KnownCopy,
    lemmas: Mapping[Inequality, Inequality],
    equalities: Mapping[Equality, Equality],
    relation: Poly,
    power: int,
) -> Case:
    """Use the facts that the relation has cleared of the copy, and keep the multipliers in step."""
    if (old := case.balance) is not None:
        constants, v = case.facts.constants, copy.variable
        scale = at_origin(constants, relation.derivative(v)) ** power
        signed = {
            g: m if g in lemmas else m * scale
            for g, m in old.inequalities.items()
            if g in case.given + case.cuts
        }
        cofactors = {j: cleared(c, v, relation, power) for j, c in old.cofactors.items()}
        for g, weight in (signed | {case.balanced_goal: 1}).items():
            if g in lemmas:
                for j, lost in dropped(constants, lemmas[g].whole).items():
                    cofactors[j] = cofactors.get(j, 0) - weight * lost
        free = {
            h: m if h in equalities else m * scale
            for h, m in old.equalities.items()
            if h in case.equalities
        }
        case = replace(case, balance=Balance(free, signed, cofactors))
    case = replace(case, equalities={**case.equalities, **equalities})
    return case.exchanged({g: [lemma] for g, lemma in lemmas.items()})
