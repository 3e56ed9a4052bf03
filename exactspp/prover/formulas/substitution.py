"""The lemmas that take one copy of a definition out of the facts that use it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from exactspp.algebra.cofactors import dropped
from exactspp.algebra.derivations import Derivation, multiple
from exactspp.algebra.monomials import coefficients_of, from_coefficients
from exactspp.checker.proofs import Block
from exactspp.model.polynomials import Poly, power_of, rational, total
from exactspp.prover.formulas.case import Balance, Case, Equality, Pinned, Slack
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
    known, v = case.facts.inequalities, copy.variable
    relation = rational(known[slack].derivative(v)) * known[slack]

    def image(poly: Poly) -> tuple[Poly, Slack]:
        new = _cleared(poly, v, relation, 0)
        return new, Slack(slack, opposite, (new - poly) // known[slack])

    lemmas, equalities = {}, {}
    for j in case.users(v):
        new, change = image(known[j])
        lemmas[j] = _lemma(case, new, (j,), change.blocks(), {})
    for j, old in case.equations_with(v).items():
        new, change = image(old.polynomial)
        equalities[j] = Equality(new, old.multipliers, (*old.slacks, change))
    return _exchanged(case, copy, lemmas, equalities, relation, 1)


def cleared_of(case: Case, copy: Pinned, sign: int, positive: int) -> Case:
    """Multiply by a power of a quotient's denominator. Fact `positive` is that times its sign."""
    known, v, equations = case.facts.inequalities, copy.variable, case.equations_with(copy.variable)
    relation, users = sign * case.facts.equalities[copy.equality], case.users(v)
    users += [case.cuts[-1]] if case.balance and case.cuts[-1] not in users else []
    polys = [*(known[j] for j in users), *(h.polynomial for h in equations.values())]
    # Multipliers stay in step only if all their facts get the same power.
    shared = max(power_of(poly, v) for poly in polys) if case.balance else 0

    def image(poly: Poly) -> tuple[Poly, int, Poly]:
        power = max(shared, power_of(poly, v))
        new = _cleared(poly, v, relation, power)
        return new, power, sign * ((new - poly * relation.derivative(v) ** power) // relation)

    lemmas, equalities = {}, {}
    for j in users:
        new, power, cofactor = image(known[j])
        lemmas[j] = _lemma(case, new, (j, *[positive] * power), [], {copy.equality: cofactor})
    for j, old in equations.items():
        new, power, cofactor = image(old.polynomial)
        _, multipliers, slacks = old.times(relation.derivative(v) ** power)
        equalities[j] = Equality(new, {**multipliers, copy.equality: cofactor}, slacks)
    return _exchanged(case, copy, lemmas, equalities, relation, shared)


def without_root(case: Case, copy: Pinned) -> Case | None:
    """Where an even root t is only compared with numbers, compare their powers instead.

    For u = b·t with b, c > 0 that is uᵏ - cᵏ = (u - c)·Σ uⁱ·cᵏ⁻¹⁻ⁱ. None means another use of t.
    """
    facts, constants, v = case.facts, case.facts.constants, copy.variable
    users, degree, lemmas = case.users(v), copy.definition.degree or 0, {}
    equation, symbol = facts.equalities[copy.equality], constants.ring.gen(v)
    if not copy.definition.is_even_root or case.equations_with(v):
        return None
    if case.balance and users != [case.cuts[-1]]:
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
    return _exchanged(case, copy, lemmas, {}, unit * b ** (degree - 1) * tangent, 1)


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
    case: Case,
    copy: Pinned,
    lemmas: Mapping[int, Derivation],
    equalities: Mapping[int, Equality],
    relation: Poly,
    power: int,
) -> Case:
    """Use the facts that the relation has cleared of the copy, and keep the multipliers in step."""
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
        pushes = {
            j: m if j in equalities else m * scale
            for j, m in old.equalities.items()
            if j in case.equalities
        }
        case = replace(case, balance=Balance(pushes, pulls, cofactors))
    case = replace(case, equalities={**case.equalities, **equalities})
    return case.exchanged({j: [lemma] for j, lemma in lemmas.items()})
