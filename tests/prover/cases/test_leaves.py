import numpy as np
from flint import fmpq
from prover.goals import A, above, finished, goal_at, minimising, outermost, refutes

from exactspp.algebra.rewriting import rewritten
from exactspp.prover.cases.leaves import Magnified, outside_identity


def test_a_bound_that_the_set_does_not_state_is_proved():
    goal = above(0, minimising("a", "a b", "a + b == 1", "a >= 0", "b >= 0"))
    for value, holds in ((fmpq(9, 8), True), (fmpq(7, 8), False)):
        identity = finished(outside_identity(goal, outermost(goal).halves(0, value)[1], 0))
        numbered = identity and rewritten(identity, number=lambda j: j % 4)
        assert refutes(numbered, goal.facts.with_nonnegative([A - value])) == holds


def test_a_small_cell_has_an_identity_where_the_set_has_none():
    goal = goal_at(minimising("a^2 - a^3", "a b", "-1 <= a <= 2", "0 <= b <= 1"), 0, 0)
    whole, inside = outermost(goal), np.array([True])
    failing = Magnified(goal, goal.facts, whole, [4], inside)
    assert finished(failing.identity(40, ())) is None and failing.moments is not None
    search = Magnified(goal, goal.facts, whole.halves(0, fmpq(1, 2))[0], [4], inside)
    identity = rewritten(finished(search.identity(40, ())), number=lambda j: j % 6)
    assert refutes(identity, goal.facts.with_positive(fmpq(1, 2) - A))
