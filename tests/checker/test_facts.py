"""The numbering of facts is part of the format, so it can never change within a version."""

import pytest
from flint import fmpq

import exactspp as spp
from exactspp.checker import facts
from exactspp.checker.proofs import Reply
from exactspp.model import limits
from exactspp.model.constants import Constants
from exactspp.model.errors import LimitError

PROBLEM = spp.Problem(
    "x^2*y",
    minimize=spp.Domain(["x"], ["x >= 1", "x^2 == 4"]),
    maximize=spp.Domain(["y"], ["y^3 == 1", "y <= 5"]),
)
X, Y = PROBLEM.ring.gens()
ONE, NONE = PROBLEM.ring.constant(1), Constants(2)
FOR_X, FOR_Y = PROBLEM.sides


def listed(found):
    return list(found.equalities), list(found.inequalities), set(found.strict)


def test_improvement():
    assert listed(facts.improvement(PROBLEM, FOR_X, NONE, [2 * ONE, ONE])) == (
        [X**2 + 4 * X],
        [X + 1, -(X**2) - 4 * X],
        {1},
    )
    assert listed(facts.improvement(PROBLEM, FOR_Y, NONE, [2 * ONE, ONE])) == (
        [(Y + 1) ** 3 - 1],
        [4 - Y, 4 * Y],
        {1},
    )


def test_resistance():
    def inequalities(side, weights):
        replies = [Reply((ONE,)), Reply((3 * ONE,))]
        return listed(facts.resistance(PROBLEM, side, fmpq(7), NONE, replies, weights))[1]

    assert inequalities(FOR_X, None) == [X - 1, 7 - X**2, 7 - 3 * X**2]
    assert inequalities(FOR_Y, None) == [5 - Y, Y - 7, 9 * Y - 7]
    assert inequalities(FOR_Y, [fmpq(1, 4), fmpq(3, 4)]) == [5 - Y, 7 * Y - 7]


def test_leaving():
    escapes = facts.leaving(facts.membership(NONE, PROBLEM.sides), FOR_X, [Y])
    assert [listed(escape) for escape in escapes] == [
        ([X**2 - 4, Y**3 - 1], [X - 1, 5 - Y, last], {2}) for last in (4 - Y**2, Y**2 - 4, 1 - Y)
    ]


def test_kkt_system():
    inverses = [[[k * ONE, X, Y] for k in rows] for rows in ((2, 3), (5, 7))]
    found = facts.kkt_system(PROBLEM, NONE, inverses, [[[Y]], [[ONE]]])
    dx, dy = 2 * X * Y, -(X**2)
    for_x = [dx - 2 * dx * 2 * X - 3 * dx, 3 * dx * (X - 1)]
    for_y = [dy - 5 * dy * 3 * Y**2 + 7 * dy, 7 * dy * (5 - Y)]
    assert listed(found) == (
        [X**2 - 4, Y**3 - 1, *for_x, *for_y],
        [X - 1, 5 - Y, 3 * dx, 7 * dy, Y**3 - X**2 * Y, X**2 * Y - X**2],
        set(),
    )
    assert facts.constraint_matrix(FOR_X) == [[2 * X, X**2 - 4, 0], [1, 0, X - 1]]


def test_nested_cases_are_limited_as_a_whole(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 10_000)
    known = facts.Facts(NONE).cases(X)[0].cases(X)[1]
    with pytest.raises(LimitError):
        for _ in range(100):
            known = known.cases(X)[0]
