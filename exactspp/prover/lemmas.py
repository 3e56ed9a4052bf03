"""Linear inequalities that a set implies but does not state, such as b ≥ 0 from a ≥ 0 and a·b ≥ 1.

They spare the main proof a denominator or a high degree.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exactspp import schedule
from exactspp.algebra.cofactors import absorbing, dropped
from exactspp.algebra.rewriting import rewritten_identity
from exactspp.checker.facts import Facts, membership
from exactspp.checker.proofs import Identity
from exactspp.kkt.floats import Polys, magnitude
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.tightness import SLACK


@dataclass(frozen=True)
class Lemma:
    """polynomial ≥ 0, by a refutation of the set's facts, the earlier lemmas and its negation."""

    polynomial: Poly
    identity: Identity


def derive_lemmas(
    problem: Statement, side: Side, samples: np.ndarray, lemmas: list[Lemma]
) -> Search[None]:
    """Add what can be proved among the linear factors of constraints and their derivatives."""
    facts = membership(Constants(problem.size), [side])
    pending = _conjectures(side, samples)[: schedule.MOST_LEMMAS]
    while pending:
        failed = []
        for conjecture in pending:
            # One lemma may need another, so the failures get another turn.
            search = IdentitySearch(facts.with_positive(-conjecture), SLACK)
            if proof := (yield from search.thorough(replace(schedule.FIRST, growths=1, bits=0))):
                lemmas.append(Lemma(conjecture, proof))
                facts = facts.with_nonnegative([conjecture])
            else:
                failed.append(conjecture)
        pending = failed if len(failed) < len(pending) else []
    return None


def with_lemmas(
    facts: Facts,
    side: Side,
    lemmas: Sequence[Lemma],
    move: Callable[[Poly], Poly],
) -> tuple[Facts, list[tuple[Poly, Identity]]]:
    """Add the lemmas to facts that begin with the side's constraints under `move`.

    Return those facts, and each lemma with its proof, which are the negative cases of splits.
    """
    stated, extra = len(side.inequalities), len(facts.inequalities) - len(side.inequalities)
    constants, splits = facts.constants, []
    # What the facts were before the checker reduced them; the lemmas' proofs are about those.
    whole = [*map(move, side.constraints), *facts.inequalities[stated:]]
    for lemma in lemmas:
        polynomial = move(lemma.polynomial)
        proof = rewritten_identity(lemma.identity, move, lambda i: i if i < stated else i + extra)
        if not constants.is_field:
            drifts = [dropped(constants, fact) for fact in (*whole, -polynomial)]
            proof = absorbing(facts.with_positive(-polynomial), proof, drifts)
        splits.append((polynomial, proof))
        facts, whole = facts.with_nonnegative([polynomial]), [*whole, polynomial]
    return facts, splits


def _conjectures(side: Side, samples: np.ndarray) -> list[Poly]:
    curved = [g for g in side.constraints if g.total_degree() > 1 and len(g) < 200]
    sources = curved + [g.derivative(i) for g in curved for i in sorted(variables_of(g))]
    stated = [*side.constraints, *(-h for h in side.equalities)]
    known = [g / abs(g.leading_coefficient()) for g in stated if g]
    found = []
    for factor in (f for source in sources for f, _ in source.factor()[1]):
        for sign in (1, -1) if factor.total_degree() == 1 else ():
            guess = sign * factor / abs(factor.leading_coefficient())
            values = Polys.of([guess / magnitude(guess)], side.variables).values(samples)
            if guess not in known and values.min(initial=0) > -1e-3:
                known.append(guess)
                found.append(guess)
    return found
