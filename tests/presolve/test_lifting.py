"""Which definitions become variables, and the way back for proofs about those."""

import pytest

import exactspp as spp
from exactspp.presolve.lifting import liftings
from exactspp.questions import run


def minimising(objective, variables, *constraints):
    return spp.Problem(objective, spp.Domain(variables.split(), constraints))


def shape(lifting):
    """Count the minimiser's variables, equalities and inequalities, and the definitions left."""
    inner = lifting.inner_problem
    own = inner.sides[0]
    return len(own.variables), len(own.equalities), len(own.inequalities), len(inner.definitions)


@pytest.mark.parametrize(
    ("objective", "constraint", "counts"),
    [
        ("a", "abs(a) + abs(b) <= 1", (4, 0, 4, 0)),
        ("a", "max(abs(a), abs(b), abs(c)) <= 1", (4, 0, 6, 0)),
        ("a", "abs(a) + abs(b) + abs(c) + abs(d) <= 1", (5, 0, 10, 0)),
        ("a", "abs(a) >= 1", (5, 1, 3, 0)),
        ("a", "sqrt(a) <= b/c", (6, 2, 2, 0)),
        ("max(abs(a), b, c)", "a >= 0", (5, 0, 5, 0)),
        ("b*abs(a) + 1/a", "a >= 1", (4, 0, 1, 2)),
    ],
)
def test_the_first_form(objective, constraint, counts):
    assert shape(liftings(minimising(objective, "a b c d", constraint))[0]) == counts


def test_a_constant_that_both_players_use_stays_a_constant():
    problem = spp.Problem("abs(x - sqrt(2)) - abs(y - sqrt(2))", spp.cube("x"), spp.cube("y"))
    assert [lifting.is_plain for lifting in liftings(problem)] == [True]


def test_what_both_players_move_is_never_lifted():
    problem = spp.Problem("abs(x) + abs(x - y) + sqrt(y)", spp.cube("x"), spp.box("y", 0, 1))
    assert [len(lifting.remaining) for lifting in liftings(problem)] == [1, 3]


@pytest.mark.parametrize(
    ("objective", "x", "y", "status"),
    [
        ("sqrt(3)*x^4 - x + x*y/(2 + y)", ["x^2 <= sqrt(2)"], ["0 <= y <= 1"], "saddle"),
        ("abs(x - sqrt(2)) + x^2 - abs(y - sqrt(3)) + x*y", [], ["abs(y) <= 3"], "saddle"),
        ("(x - y)^2 + abs(x)/3 + sqrt(2)*y/9", ["abs(x) <= 1"], ["0 <= sqrt(y) <= 1"], "no_saddle"),
        (
            "abs(x - y) + 1/(2 + x)",
            ["abs(x^2 - 1/2) >= 1/4", "x^2 <= 1"],
            ["y^2 <= 1"],
            "no_saddle",
        ),
    ],
)
def test_a_proof_comes_back_from_the_form_that_lifts_all(monkeypatch, objective, x, y, status):
    def most(problem):
        return [min(liftings(problem), key=lambda lifting: len(lifting.remaining))]

    monkeypatch.setattr(run, "liftings", most)
    problem = spp.Problem(objective, spp.Domain("x", x), spp.Domain("y", y))
    result = spp.solve(problem, time_limit=30)
    assert result.status == status, result.reason
