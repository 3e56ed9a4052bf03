from prover.goals import ONE, A, B, finished, last_margin, negation, plain_ansatz, refutes

from exactspp import schedule
from exactspp.prover.identities.attempt import FaceSearch, reduced
from exactspp.prover.identities.tightness import Tightness


def attempted(ansatz):
    search = FaceSearch(schedule.FIRST, None, 0)
    return finished(search.run(ansatz)), search


def test_a_face_is_found_on_the_way():
    facts = negation((A - 3 * B) ** 2)
    assert refutes(attempted(plain_ansatz(facts, (0,), (1,)))[0], facts)


def test_a_failure_leaves_moments_under_which_the_goal_is_positive():
    identity, search = attempted(plain_ansatz(negation(A**2 - 4 * A * B + B**2), (0,), (1,)))
    (aa, ab), (_, bb) = search.moments.matrix([(0,), (1,)], [(0, 1)])
    assert identity is None and search.unsure is None and aa - 4 * ab + bb < 0


def test_a_flat_direction_leaves_a_margin():
    facts = negation((A - 3 * B) ** 2 + B**4)
    whole, origin = plain_ansatz(facts, (), (0,), (1,), (1, 1)), {0: 0 * ONE, 1: 0 * ONE}
    assert not last_margin(reduced(whole, Tightness([origin]))).is_positive
    assert last_margin(reduced(whole, Tightness([origin], [{0: 3 * ONE, 1: ONE}]))).is_positive
