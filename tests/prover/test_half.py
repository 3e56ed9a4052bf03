import pytest
from flint import fmpq
from prover.goals import half_at, minimising, refutes

from exactspp import schedule
from exactspp.prover.half import Tie


@pytest.mark.parametrize(
    ("objective", "start"),
    [
        ("(a^4 + a + 1)/(a^2 + 2)", -0.6),
        ("sqrt((a^4 + a + 1)/(a^2 + 2))", -0.6),
        ("sqrt(a^4 + a + 1) + a/3", -0.7),
        ("abs(a^4 + a + 1) + a^3/3", -0.9),
        ("sqrt(3 + abs(a^4 + a + 1)) + a/9", -0.7),
    ],
)
def test_definitions_are_taken_out_at_an_enclosed_point(objective, start):
    half = half_at(minimising(objective, "a", "-2 <= a <= 2"), start)
    assert not half._constants.is_field
    assert refutes(half.refutation((), schedule.FIRST), half._facts)


def test_a_tie_on_another_branch_is_heeded():
    half = half_at(minimising("-abs(a)", "a", "-1 <= a <= 1"), 1)
    assert half._zeros([Tie((fmpq(-1),))]) == [{0: -2, 1: 0}]
    assert refutes(half.refutation([Tie((fmpq(-1),))], schedule.FIRST), half._facts)


def test_a_local_minimum_gets_no_proof():
    half = half_at(minimising("(a^4 - 2*a^2 + a/2)/(3 + a)", "a", "-2 <= a <= 2"), 0.9)
    assert half.refutation((), schedule.FIRST) is None


def test_without_an_effort_only_convex_quadratics_are_proved():
    assert half_at(minimising("a^2 - a", "a"), 0.5).refutation((), None)
    assert half_at(minimising("a^4 - 4*a", "a"), 1).refutation((), None) is None
