import numpy as np
from flint import fmpq
from prover.goals import A, above, finished, goal_at, minimising, outermost, part_of, settles

from exactspp.prover.cases.cells import End
from exactspp.prover.cases.leaves import Magnified, proved_end


def test_a_bound_that_the_set_does_not_state_is_proved():
    goal = above(0, minimising("a", "a b", "a + b == 1", "a >= 0", "b >= 0"))
    known, cell = outermost(goal)
    true, false = (
        finished(proved_end(goal, known, cell.with_end(0, True, End(value)), 0, True))
        for value in (fmpq(9, 8), fmpq(7, 8))
    )
    assert true.fact.polynomial == fmpq(9, 8) - A and false is None
    assert settles(true.fact.step.proof, known.plus(true.fact.step.opposite))


def test_a_small_cell_has_an_identity_where_the_set_has_none():
    goal = goal_at(minimising("a^2 - a^3", "a b", "-1 <= a <= 2", "0 <= b <= 1"), 0, 0)
    (known, whole), inside = outermost(goal), np.array([True])
    failing = Magnified(goal, known, whole, [known.inequalities[4]], inside)
    assert finished(failing.identity(40, ())) is None and failing.moments is not None
    known, left = part_of(goal, 0, fmpq(1, 2), is_above=False)
    search = Magnified(goal, known, left, [known.inequalities[4]], inside)
    assert settles(finished(search.identity(40, ())), known)
