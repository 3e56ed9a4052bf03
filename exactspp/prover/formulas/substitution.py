"""The lemmas that take one copy of a definition out of the inequalities that use it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from exactspp.algebra.cofactors import dropped
from exactspp.algebra.derivations import Derivation, multiple
from exactspp.algebra.monomials import coefficients_of, from_coefficients
from exactspp.checker.proofs import Block
from exactspp.model.polynomials import Poly, power_of, rational, total
from exactspp.prover.formulas.case import Balance, Case, Pinned
from exactspp.prover.identities.scalars import approx_balls, at_origin
from exactspp.recognition.rationals import approx_log2, exactly


def on_both_branches(case: Case, copy: Pinned) -> Case:
    """From c - max(a, b) ≥ 0 follow c - a ≥ 0 and c - b ≥ 0."""
    known, ring = case.facts.inequalities, case.facts.constants.ring

    def derived(j: int, slack: int) -> Derivation:
        weight = ring.constant(abs(rational(known[j].derivative(copy.variable))))
        blocks = multiple(ring.constant(1), j), multiple(weight, slack)
        return Derivation(known[j] + weight * known[slack], None, blocks)

    users = case.users(copy.variable)
    return case.exchanged({j: [derived(j, k) for k in copy.inequalities] for j in users})


def on_branch(case: Case, copy: Pinned, slack: int, opposite: int) -> Case:
    """Put in the branch of an extremum whose slack is zero, being at least and at most that."""
    facts, one = case.facts, case.facts.constants.ring.constant(1)
    relation = facts.inequalities[slack]
    slope = rational(relation.derivative(copy.variable))

    def derived(j: int) -> Derivation:
        fact = facts.inequalities[j]
        image = _cleared(fact, copy.variable, slope * relation, power_of(fact, copy.variable))
        factor = (image - fact) // relation
        if factor.is_constant():
            blocks = [
                multiple(one * abs(rational(factor)), slack if rational(factor) > 0 else opposite)
            ]
        else:  # m·s = ((m + 1)/2)²·s + ((m - 1)/2)²·(-s)
            halves = (slack, (factor + 1) / 2), (opposite, (factor - 1) / 2)
            blocks = [Block((k,), (half,), ((one,),)) for k, half in halves]
        return _lemma(case, image, (j,), blocks, {})

    lemmas = {j: derived(j) for j in case.users(copy.variable)}
    return _exchanged(case, copy, lemmas, slope * relation, 1)


def cleared_of(case: Case, copy: Pinned, sign: int, positive: int) -> Case:
    """Multiply by a power of a quotient's denominator. Fact `positive` is that times its sign."""
    facts, users = case.facts, case.users(copy.variable)
    relation = sign * facts.equalities[copy.equality]
    users += [case.cuts[-1]] if case.balance and case.cuts[-1] not in users else []
    powers = {j: power_of(facts.inequalities[j], copy.variable) for j in users}
    highest = max(powers.values())

    def derived(j: int) -> Derivation:
        fact, power = facts.inequalities[j], highest if case.balance else powers[j]
        image = _cleared(fact, copy.variable, relation, power)
        factor = (image - fact * relation.derivative(copy.variable) ** power) // relation
        return _lemma(case, image, (j, *[positive] * power), [], {copy.equality: sign * factor})

    return _exchanged(case, copy, {j: derived(j) for j in users}, relation, highest)


def without_root(case: Case, copy: Pinned) -> Case | None:
    """Where an even root t is only compared with numbers, compare their powers instead.

    For u = b·t with b, c > 0 that is uᵏ - cᵏ = (u - c)·Σ uⁱ·cᵏ⁻¹⁻ⁱ. None means another use of t.
    """
    facts, constants, v = case.facts, case.facts.constants, copy.variable
    users, degree, lemmas = case.users(v), copy.definition.degree or 0, {}
    equation, symbol = facts.equalities[copy.equality], constants.ring.gen(v)
    if not copy.definition.is_even_root or (case.balance and users != [case.cuts[-1]]):
        return None
    for j in users:
        fact, slope = facts.inequalities[j], facts.inequalities[j].derivative(v)
        is_comparison = j in case.cuts and constants.is_scalar(rest := fact - slope * copy.value)
        sign = (constants.sign(slope) or 0) if is_comparison else 0
        if not sign or constants.sign(rest) != -sign:
            return None
        # A strict fact must have the weight 1, so the lemma is scaled to leave some of it over.
        b, c = sign * slope, -sign * rest
        unit = fmpq(2) ** (
            3 - approx_log2(exactly(approx_balls(constants, [c], 64)[0]) ** (degree - 1))
        )
        weights = [unit * b**i * c ** (degree - 1 - i) for i in range(degree)]
        blocks = [
            multiple(w - int(i == 0), j, *copy.inequalities * i) for i, w in enumerate(weights)
        ]
        series = total(constants.ring, (w * copy.value**i for i, w in enumerate(weights)))
        cofactor = -sign * unit * b**degree
        image = fact * series + cofactor * equation
        lemmas[j] = _lemma(case, image, (j,), blocks, {copy.equality: cofactor})
    tangent = equation.subs({v: 0}) + symbol * at_origin(constants, equation.derivative(v))
    return _exchanged(case, copy, lemmas, unit * b ** (degree - 1) * tangent, 1)


def balanced(case: Case) -> Case:
    """Take from the goal the multiples of equations that the checker would not see to be zero."""
    if case.balance is None or not any(case.balance.cofactors.values()):
        return case
    facts, goal, equations = case.facts, case.cuts[-1], case.facts.constants.equations
    image, multipliers = facts.inequalities[goal], {}
    for j, cofactor in case.balance.cofactors.items():
        parts = coefficients_of(facts.constants, cofactor)
        low = from_coefficients(facts.constants, {m: s for m, s in parts.items() if len(m) < 2})
        image, multipliers[len(facts.equalities) + j] = image - low * equations[j], -low
    return case.exchanged({goal: [_lemma(case, image, (goal,), [], multipliers)]})


def _cleared(poly: Poly, variable: int, relation: Poly, power: int) -> Poly:
    """Return qᵖᵒʷᵉʳ·poly at the zero of a relation q·variable - p."""
    symbol, q = poly.context().gen(variable), relation.derivative(variable)
    p, found = q * symbol - relation, 0 * poly
    for k in range(power_of(poly, variable) + 1):
        poly, coefficient = divmod(poly, symbol)
        found += coefficient * p**k * q ** max(power - k, 0)
    return found


def _lemma(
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


def _exchanged(
    case: Case, copy: Pinned, lemmas: Mapping[int, Derivation], relation: Poly, power: int
) -> Case:
    """Use the lemmas, which clear the copy by the relation, and keep the multipliers in step."""
    if (old := case.balance) is not None:
        constants, v = case.facts.constants, copy.variable
        scale = at_origin(constants, relation.derivative(v)) ** power
        pulls = {
            j: m if j in lemmas else m * scale
            for j, m in old.inequalities.items()
            if j in case.given + case.cuts
        }
        cofactors = {j: _cleared(c, v, relation, power) for j, c in old.cofactors.items()}
        for j, weight in (pulls | {case.cuts[-1]: 1}).items():
            for k, lost in dropped(constants, lemmas[j].polynomial).items() if j in lemmas else ():
                cofactors[k] = cofactors.get(k, 0) - weight * lost
        pushes = {j: m * scale for j, m in old.equalities.items() if j in case.equalities}
        case = replace(case, balance=Balance(pushes, pulls, cofactors))
    return case.exchanged({j: [lemma] for j, lemma in lemmas.items()})
