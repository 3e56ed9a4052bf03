from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from prover.goals import ONE, A, above, minimising

from exactspp.prover.cases.cuts import Counterexample, Cuts, cover


def with_cuts(*cuts, replies=None):
    goal = above(9, minimising("a", "a b", "0 <= a <= 1", "0 <= b <= 1"))
    facts = replace(goal.facts, inequalities=(*goal.facts.inequalities[:4], *cuts))
    return Cuts(replace(goal, facts=facts, replies=replies))


def test_cover():
    table = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]], dtype=bool)
    assert (cover(table), cover(table[:, :2])) == ([1, 2], None)


def test_only_the_cuts_that_exclude_the_samples_are_chosen():
    cuts, samples = with_cuts(A - 2, ONE, 1 - 4 * A), np.array([[0.0, 0], [0.1, 1]])
    first, _, third = cuts.handles
    assert cuts.chosen(samples, np.empty((0, 2))) == [first]
    assert cuts.chosen(samples, np.array([[0.25, 0]])) == [first, third]  # which is tight there


def test_a_point_that_passes_every_cut_is_a_counterexample():
    cuts = with_cuts(2 * A - 1)
    assert not cuts.exclude(np.array([0.25, 0]))
    with pytest.raises(Counterexample):
        cuts.exclude(np.array([0.75, 0]))


def test_the_opponent_is_asked_for_a_further_cut():
    cuts = with_cuts(2 * A - 1, replies=SimpleNamespace(further_cut=lambda _: 1 - 4 * A))
    assert cuts.exclude(np.array([0.75, 0])) and cuts.facts.inequalities[5] == 1 - 4 * A
