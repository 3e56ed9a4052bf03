"""Linear inequalities that a set implies but does not state, such as b ≥ 0 from a ≥ 0 and a·b ≥ 1.

They spare the main proof a denominator or a high degree.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from exactspp import schedule
from exactspp.algebra.cofactors import absorbing, dropped
from exactspp.algebra.drafts import Inequality
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import rewritten
from exactspp.checker.facts import membership
from exactspp.checker.proofs import Identity, Lemma
from exactspp.kkt.floats import Polys, magnitude
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.race import Search
from exactspp.prover.identities.refute import IdentitySearch
from exactspp.prover.identities.tightness import SLACK


def derive_lemmas(
    problem: Statement, side: Side, samples: np.ndarray, lemmas: list[Lemma]
) -> Search[None]:
    """Add what can be proved among the linear factors of constraints and their derivatives.

    The lemmas are steps from the facts of `membership`.
    """
    facts = membership(Constants(problem.size), [side])
    pending = _conjectures(side, samples)[: schedule.MOST_LEMMAS]
    while pending:
        failed = []
        for conjecture in pending:
            # One lemma may need another, so the failures get another turn.
            search = IdentitySearch(facts.with_positive(-conjecture), SLACK)
            if proof := (yield from search.thorough(replace(schedule.FIRST, growths=1, bits=0))):
                lemmas.append(Lemma(conjecture, False, proof))
                facts = facts.with_nonnegative([conjecture])
            else:
                failed.append(conjecture)
        pending = failed if len(failed) < len(pending) else []
    return None


def moved_lemmas(
    stated: FactList, side: Side, lemmas: Sequence[Lemma], move: Callable[[Poly], Poly]
) -> list[Inequality]:
    """Return the lemmas under `move`, given the side's constraints under that."""
    constants, facts, steps = stated.constants, stated.facts, []
    # What the facts were before the checker reduced them; the lemmas' proofs are about those.
    whole = [*map(move, side.constraints)]
    for old in lemmas:
        new = Lemma(move(old.polynomial), old.is_strict, rewritten(old.proof, move))
        if not constants.is_field and isinstance(new.proof, Identity):
            drifts = [dropped(constants, fact) for fact in (*whole, -new.polynomial)]
            new = replace(new, proof=absorbing(facts.denying(new), new.proof, drifts))
        steps.append(new)
        facts, whole = facts.with_lemma(new), [*whole, new.polynomial]
    return stated.attached_steps(steps)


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
