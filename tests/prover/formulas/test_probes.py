import numpy as np
from prover.goals import lifted_above, minimising

from exactspp.prover.formulas.probes import Probes


def test_probes_know_the_values_of_the_copies():
    facts = lifted_above(0, minimising("1/(abs(a) - 2)", "a")).facts
    a, size, quotient = facts.constants.ring.gens()[:3]
    probes = Probes(facts, [0], np.array([[-1.0], [0.5]]))
    assert [probes.signs(p) for p in (a, size, quotient)] == [[1, -1], [1], [-1]]
    assert probes.meet([size - 1, -a])
    assert not probes.meet([size - 1, a])


def test_without_points_either_sign_may_occur():
    facts = lifted_above(0, minimising("1/a", "a")).facts
    assert Probes(facts, [0], np.zeros((0, 1))).signs(facts.constants.ring.gen(0)) == [1, -1]
