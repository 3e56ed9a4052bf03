"""The lemmas that take an extremum or a quotient out of the facts that use it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from exactspp.algebra.blocks import multiple
from exactspp.algebra.cofactors import dropped
from exactspp.algebra.derivations import Derivation
from exactspp.algebra.monomials import affine_part
from exactspp.checker.proofs import Block
from exactspp.model.polynomials import Poly, power_of, rational
from exactspp.prover.formulas.case import Balance, Case, Equality, NumberedCopy, Slack
from exactspp.prover.identities.scalars import at_origin


def on_both_branches(case: Case, copy: NumberedCopy) -> Case:
    """From c - max(a, b) ≥ 0 follow c - a ≥ 0 and c - b ≥ 0."""
    known, ring = case.facts.inequalities, case.facts.constants.ring

    def derived(j: int, slack: int) -> Derivation:
        weight = ring.constant(abs(rational(known[j].derivative(copy.variable))))
        blocks = multiple(ring.constant(1), j), multiple(weight, slack)
        return Derivation(known[j] + weight * known[slack], None, blocks)

    users = case.users(copy.variable)
    return case.exchanged({j: [derived(j, k) for k in copy.inequalities] for j in users})


def on_branch(case: Case, copy: NumberedCopy, slack: int, opposite: int) -> Case:
    """Put in the branch of an extremum whose slack is zero, being at least and at most that."""
    known, v = case.facts.inequalities, copy.variable
    relation = rational(known[slack].derivative(v)) * known[slack]

    def image(poly: Poly) -> tuple[Poly, Slack]:
        new = cleared(poly, v, relation, 0)
        return new, Slack(slack, opposite, (new - poly) // known[slack])

    lemmas, equalities = {}, {}
    for j in case.users(v):
        new, change = image(known[j])
        lemmas[j] = derived_from(case, new, (j,), change.blocks(), {})
    for j, old in case.equations_with(v).items():
        new, change = image(old.polynomial)
        equalities[j] = Equality(new, old.multipliers, (*old.slacks, change))
    return with_cleared(case, copy, lemmas, equalities, relation, 1)


def cleared_of(case: Case, copy: NumberedCopy, sign: int, positive: int) -> Case:
    """Multiply by a power of a quotient's denominator. Fact `positive` is that times its sign."""
    known, v, equations = case.facts.inequalities, copy.variable, case.equations_with(copy.variable)
    relation, users = sign * case.facts.equalities[copy.equality], case.users(v)
    users += [case.cuts[-1]] if case.balance and case.cuts[-1] not in users else []
    polys = [*(known[j] for j in users), *(h.polynomial for h in equations.values())]
    # Multipliers stay in step only if all their facts get the same power.
    shared = max(power_of(poly, v) for poly in polys) if case.balance else 0

    def image(poly: Poly) -> tuple[Poly, int, Poly]:
        power = max(shared, power_of(poly, v))
        new = cleared(poly, v, relation, power)
        return new, power, sign * ((new - poly * relation.derivative(v) ** power) // relation)

    lemmas, equalities = {}, {}
    for j in users:
        new, power, cofactor = image(known[j])
        lemmas[j] = derived_from(case, new, (j, *[positive] * power), [], {copy.equality: cofactor})
    for j, old in equations.items():
        new, power, cofactor = image(old.polynomial)
        _, multipliers, slacks = old.times(relation.derivative(v) ** power)
        equalities[j] = Equality(new, {**multipliers, copy.equality: cofactor}, slacks)
    return with_cleared(case, copy, lemmas, equalities, relation, shared)


def balanced(case: Case) -> Case:
    """Take from the goal the multiples of equations that the checker would not see to be zero."""
    if case.balance is None or not any(case.balance.cofactors.values()):
        return case
    facts, goal, equations = case.facts, case.cuts[-1], case.facts.constants.equations
    image, multipliers = facts.inequalities[goal], {}
    for j, cofactor in case.balance.cofactors.items():
        low = affine_part(facts.constants, cofactor)
        image, multipliers[len(facts.equalities) + j] = image - low * equations[j], -low
    return case.exchanged({goal: [derived_from(case, image, (goal,), [], multipliers)]})


def cleared(poly: Poly, variable: int, relation: Poly, power: int) -> Poly:
    """Return qᵖᵒʷᵉʳ·poly at the zero of a relation q·variable - p."""
    symbol, q = poly.context().gen(variable), relation.derivative(variable)
    p, found = q * symbol - relation, 0 * poly
    for k in range(power_of(poly, variable) + 1):
        poly, coefficient = divmod(poly, symbol)
        found += coefficient * p**k * q ** max(power - k, 0)
    return found


def derived_from(
    case: Case,
    image: Poly,
    factors: tuple[int, ...],
    blocks: Sequence[Block],
    multipliers: Mapping[int, Poly],
) -> Derivation:
    """The image is the product of the factors and the rest. It is as strict as the first factor."""
    if factors[0] in case.facts.strict:
        return Derivation(image, factors, tuple(blocks), multipliers)
    product = multiple(case.facts.constants.ring.constant(1), *factors)
    return Derivation(image, None, (product, *blocks), multipliers)


def with_cleared(
    case: Case,
    copy: NumberedCopy,
    lemmas: Mapping[int, Derivation],
    equalities: Mapping[int, Equality],
    relation: Poly,
    power: int,
) -> Case:
    """Use the facts that the relation has cleared of the copy, and keep the multipliers in step."""
    if (old := case.balance) is not None:
        constants, v = case.facts.constants, copy.variable
        scale = at_origin(constants, relation.derivative(v)) ** power
        signed = {
            j: m if j in lemmas else m * scale
            for j, m in old.inequalities.items()
            if j in case.given + case.cuts
        }
        cofactors = {j: cleared(c, v, relation, power) for j, c in old.cofactors.items()}
        for j, weight in (signed | {case.cuts[-1]: 1}).items():
            for k, lost in dropped(constants, lemmas[j].polynomial).items() if j in lemmas else ():
                cofactors[k] = cofactors.get(k, 0) - weight * lost
        free = {
            j: m if j in equalities else m * scale
            for j, m in old.equalities.items()
            if j in case.equalities
        }
        case = replace(case, balance=Balance(free, signed, cofactors))
    case = replace(case, equalities={**case.equalities, **equalities})
    return case.exchanged({j: [lemma] for j, lemma in lemmas.items()})
