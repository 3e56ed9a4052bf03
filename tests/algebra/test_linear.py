import random

import pytest
from flint import fmpq, fmpq_mat

from exactspp.algebra.linear import ONE, LinearSystem, components, composed, value_of


@pytest.mark.parametrize(
    ("count", "unknowns", "entries"), [(30, 30, 3), (20, 40, 4), (50, 30, 2), (25, 30, 25)]
)
def test_a_planted_system_is_solved_with_the_right_rank(count, unknowns, entries):
    rng = random.Random(count + entries)
    planted = [fmpq(rng.randint(-9, 9), rng.randint(1, 5)) for _ in range(unknowns)]
    rows = [
        {i: fmpq(rng.choice([-2, -1, 1, 3])) for i in rng.sample(range(unknowns), entries)}
        for _ in range(count)
    ]
    rank = fmpq_mat([[row.get(i, 0) for i in range(unknowns)] for row in rows]).rank()
    rows = [row | ({ONE: -v} if (v := value_of(row, planted)) else {}) for row in rows]
    system = LinearSystem(rows)
    assert system.is_consistent and len(system.bound) == rank
    values = system.solution({i: fmpq(i) for i in range(unknowns) if i not in system.bound})
    assert not any(value_of(row, values) for row in rows)


def test_a_contradiction_is_seen():
    one = fmpq(1)
    assert not LinearSystem([{0: one, 1: one}, {0: 2 * one, 1: 2 * one, ONE: one}]).is_consistent


def test_groups_are_tied_by_shared_members():
    assert components([{1, 2}, {5}, {3}, {2, 3}, set()]) == [[0, 3, 2], [1], [4]]


def test_composing_drops_what_cancels():
    images = [{0: fmpq(1), ONE: fmpq(2)}, {0: fmpq(-1), 1: fmpq(3)}]
    assert composed({0: fmpq(1), 1: fmpq(1), ONE: fmpq(-2)}, images) == {1: 3}
