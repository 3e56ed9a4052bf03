"""Further sums that are zero, and plain contradictions, found without a semidefinite program."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import prod
from typing import TypeVar

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp import schedule
from exactspp.algebra.blocks import multiple
from exactspp.algebra.cofactors import dropped, unreduced_sum
from exactspp.algebra.drafts import Contradiction, Equality, Fact, Inequality, LemmaStep, Sum, Term
from exactspp.algebra.linear import ONE, LinearSystem, Row, as_row
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.moments.programs import QuadraticProgram, approx_optimum
from exactspp.prover.identities.scalars import approx_balls
from exactspp.recognition.rationals import decimal_near, exactly, simplest_near

_Fact = TypeVar("_Fact", bound=Fact)
_STEPS = (fmpq(1, 100), fmpq(1, 10**7))  # by which free weights are rounded


def of_lemmas(known: FactList, zero: Mapping[Inequality, Equality]) -> Sum:
    """Where a lemma g ≥ 0 holds with equality, the identity that refuted -g > 0 is such a sum.

    `zero` has the equality g = 0, which takes up the terms with a factor -g. A fact that is no
    such lemma adds nothing.
    """
    constants, terms, multiples, cofactors = known.constants, list[Term](), [], []
    for fact, equality in zero.items():
        step = fact.step
        if not isinstance(step, LemmaStep) or not isinstance(proof := step.proof, Contradiction):
            continue
        if step.opposite not in proof.positive or not fact.polynomial:
            continue
        refuted = known.plus(step.opposite)
        own = Sum.of(term for term in proof.rest.terms if step.opposite in term.factors)
        part = refuted.numbered_identity(Contradiction(proof.positive, own))
        multiples.append((equality, unreduced_sum(refuted.facts, part) // fact.polynomial))
        terms += [term for term in proof.rest.terms if step.opposite not in term.factors]
        multiples += proof.rest.multipliers.items()
        if not constants.is_field:  # what an enclosure drops from each, it may not from their sum
            lost = dropped(
                constants, unreduced_sum(refuted.facts, refuted.numbered_identity(proof))
            )
            cofactors += [*proof.rest.cofactors.items(), *((j, -c) for j, c in lost.items())]
    return Sum.of(terms, multiples, cofactors)


def of_powers(equalities: Sequence[Equality]) -> Sum:
    """An equality h with a repeated factor divides the square of a polynomial of lower degree."""
    terms, multiples = [], []
    for equality in equalities:
        h = equality.polynomial
        if h.total_degree() > 1 and len(h) <= schedule.MOST_ROOTED_TERMS:
            factors = h.factor_squarefree()[1]
            if any(power > 1 for _, power in factors):
                root = prod((factor ** ((power + 1) // 2) for factor, power in factors), start=h**0)
                terms.append(Term.square(root))
                multiples.append((equality, -(root * root) // h))
    return Sum.of(terms, multiples)


def of_facets(known: FactList) -> Sum:
    """Return positive weights under which as many linear forms as possible cancel."""
    constants = known.constants

    def forms(facts: Sequence[_Fact]) -> dict[_Fact, Row]:
        rows = {f: as_row(f.polynomial) for f in facts if f.polynomial.total_degree() == 1}
        return {f: r for f, r in rows.items() if ONE not in r and max(r) < constants.first}

    signed, free = forms(known.inequalities), forms(known.equalities)
    rows = [*signed.values(), *free.values()]
    weights = _cancelling(rows, len(signed)) if signed else {}
    scalars = [constants.ring.constant(weights.get(k, 0)) for k in range(len(rows))]
    terms = (Term.multiple(w, g) for g, w in zip(signed, scalars, strict=False) if w)
    return Sum.of(terms, zip(free, scalars[len(signed) :], strict=True))


def _cancelling(rows: Sequence[Row], signed: int) -> dict[int, fmpq]:
    """Return weights whose sum of the rows is zero. The first so many are positive, or left out."""
    sizes = [max(map(abs, row.values())) for row in rows]
    columns = defaultdict[int, Row](dict)
    for k, row in enumerate(rows):
        for i, c in row.items():
            columns[i][k] = c / sizes[k]
    rough = _approx_weights(list(columns.values()), len(rows), signed)
    support = {k for k, weight in enumerate(rough) if k >= signed or weight > 0.5}
    if min(support, default=signed) >= signed:
        return {}
    system = LinearSystem(
        {k: c for k, c in column.items() if k in support} for column in columns.values()
    )
    for step in _STEPS:
        found = system.solution(
            {k: decimal_near(exactly(rough[k]), step) for k in support - system.bound}
        )
        if all(weight > 0 for k, weight in found.items() if k < signed):
            return {k: weight / sizes[k] for k, weight in found.items()}
    return {}


def _approx_weights(columns: Sequence[Row], count: int, signed: int) -> list[float]:
    """Each signed weight has a further unknown below it and below 1, whose sum is maximised."""
    places = [(i, k) for i, column in enumerate(columns) for k in column]
    values = [float(c) for column in columns for c in column.values()]
    sums = sparse.coo_array((values, tuple(zip(*places, strict=True))), (len(columns), count))
    one, size = sparse.eye_array(signed), count + signed
    table = [[sums, None], [sparse.eye_array(signed, count), -one], [None, one], [None, -one]]
    height = len(columns) + 3 * signed
    program = QuadraticProgram(
        sparse.csr_array((size, size)),
        -1.0 * (np.arange(size) >= count),
        sparse.csr_array(sparse.block_array(table)),
        1.0 * (np.arange(height) >= height - signed),
        np.arange(height) < len(columns),
    )
    found = approx_optimum(program)
    return found[0][:count].tolist() if found else [0.0] * count


def absurdity(facts: Facts) -> Identity | None:
    """Return the identity for a fact that has no variable, and is false. It needs no division."""
    constants, count = facts.constants, len(facts.equalities)
    for j, fact in enumerate(facts.equalities + facts.inequalities):
        if fact and constants.is_scalar(fact):
            value = exactly(approx_balls(constants, [fact], 64)[0])
            if value < 0 or (value and j < count):
                weight = constants.ring.constant(simplest_near(-2 / value, abs(1 / value) / 2))
                blocks = [
                    multiple(-weight * fact - 1),
                    *[multiple(weight, j - count)] * (j >= count),
                ]
                return Identity(
                    (), tuple(blocks), tuple(weight * int(k == j) for k in range(count))
                )
    return None
