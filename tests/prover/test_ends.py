import pytest
from prover.goals import above, finished, minimising, refutes

from exactspp.prover.ends import at_ends
from exactspp.prover.strategies import by_one_identity


def by_ends(level, objective, *constraints):
    goal = above(level, minimising(objective, "t s", "0 <= t <= 1", *constraints))
    return refutes(finished(at_ends(goal, by_one_identity)), goal.facts)


@pytest.mark.parametrize("interval", ["-1 <= s <= 2", "-3 <= 3*s <= 6", "(s + 1)*(4 - 2*s) >= 0"])
def test_both_ends_decide(interval):
    assert by_ends("-101/100", "s*(t^2 - 1/2)", interval)
    assert not by_ends("-99/100", "s*(t^2 - 1/2)", interval)


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("s^2*t^2", ["-1 <= s <= 1"]),
        ("s*t^2", ["s >= 0"]),
        ("s*t^2", ["s^2 <= 2"]),
        ("s*t^2", ["0 <= s <= t"]),
        ("s*t^2", ["s^2 >= 1", "s*t == 0"]),
    ],
)
def test_any_other_variable_stays(objective, constraints):
    assert not by_ends(-100, objective, *constraints)
