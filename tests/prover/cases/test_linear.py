import pytest
from flint import fmpq
from prover.goals import above, enclosed, minimising, outermost, part_of, settles

from exactspp.prover.cases.linear import LinearRelaxation, linear_identity
from exactspp.recognition.rationals import exactly


def relaxed(goal, cell):
    linear = LinearRelaxation(goal.facts, goal.side.variables, len(goal.side.inequalities))
    return linear.bound(goal.facts, cell.low - goal.centre, cell.widths)


@pytest.mark.parametrize(
    ("objective", "constraints", "least"),
    [
        ("a*b", [], -6),
        ("-a^2*b", [], -12),
        ("-a^2 - b^2", ["a + 2*b == 1"], -6.25),
        ("a*b - a", ["3*b >= a + 4"], -4),
    ],
)
def test_the_dual_is_an_exact_identity(objective, constraints, least):
    problem = minimising(objective, "a b", "-6 <= 3*a <= 3", "-1 <= b <= 3", *constraints)
    true, false = (above(exactly(least + step), problem) for step in (-0.01, 0.01))
    known, cell = outermost(true)
    assert settles(linear_identity(true, known, cell, relaxed(true, cell)), known)
    assert not relaxed(false, cell).weights


def test_the_weakness_lies_with_the_curved_variable():
    goal = above(-1, minimising("a + 9*b^2", "a b", "0 <= a <= 1", "-1 <= b <= 1"))
    assert relaxed(goal, outermost(goal)[1]).errors.argmax() == 1


def test_a_cell_beside_an_enclosed_point():
    problem = minimising("a^4 + b^4 - a*b - a", "a b", "-2 <= a <= 2", "0 <= b <= 1")
    goal = enclosed(problem, 0.8, 0.6)
    known, cell = part_of(goal, 0, fmpq(3, 2), is_above=True)
    assert settles(linear_identity(goal, known, cell, relaxed(goal, cell)), known)
