import random

import pytest
from flint import arb, fmpq, fmpq_mat

from exactspp.model import constants as module
from exactspp.model import limits
from exactspp.model.budget import Budget, OverBudget, charged_to
from exactspp.model.constants import Constants
from exactspp.model.elimination import solve
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import ring
from exactspp.model.precision import precision
from exactspp.recognition.fields import is_portable


def test_the_balls_hold_the_solution_of_every_matrix_in_the_entries():
    rng, count, solved = random.Random(0), 40, 0
    for _ in range(60):
        radius = fmpq(1, 2 ** rng.choice([3, 8, 30]))
        places = {*enumerate(rng.sample(range(count), count))}
        places |= {(rng.randrange(count), rng.randrange(count)) for _ in range(50)}
        middle = {place: fmpq(rng.choice([-3, -2, -1, 1, 2, 3])) for place in sorted(places)}
        right = [rng.randint(-5, 5) for _ in range(count)]
        with precision(128):
            entries = {p: arb(m - radius).union(arb(m + radius)) for p, m in middle.items()}
            balls = solve(entries, list(map(arb, right)), 128)
        solved += balls is not None
        for reach in (0, 1, 1) if balls else ():
            matrix = fmpq_mat(count, count)
            for place, value in middle.items():
                matrix[place] = value + rng.choice([-reach, reach]) * radius
            exact = matrix.solve(fmpq_mat(count, 1, right)).entries()
            for ball, value in zip(balls, exact, strict=True):
                assert abs(ball.mid().fmpq() - value) <= ball.rad().fmpq()
    assert 20 < solved < 60


@pytest.mark.parametrize("entry", [arb(0), arb(1, 1), arb("nan"), arb(0, "inf")])
def test_a_pivot_must_exclude_zero(entry):
    entries = {(i, i): arb(1) for i in range(40)} | {(7, 7): entry}
    assert solve(entries, [arb(0)] * 40, 64) is None


def system(count, neighbours, bits=120):
    """Each constant is √2, and each equation has a multiple of its neighbours' equations."""
    squares = [c**2 - 2 for c in ring(count).gens()]
    equations = tuple(
        sum(weight * squares[j] for j, weight in neighbours(i) if 0 <= j < count)
        for i in range(count)
    )
    with precision(2 * bits):
        root = arb(2).sqrt().mid().fmpq()
    return Constants(0, equations, ((root - fmpq(1, 2**bits), root + fmpq(2, 2**bits)),) * count)


@pytest.mark.parametrize(
    "neighbours",
    [
        lambda i: [(i - 1, -1), (i, 2), (i + 1, -1)],
        lambda i: [(i - 2, 1), (i - 1, -4), (i, 6), (i + 1, -4), (i + 2, 1)],
        lambda i: [(i - 1, 1), (i + 1, -1)],
        lambda i: [(i - 15, -1), (i - 1, -1), (i, 4), (i + 1, -1), (i + 15, -1)],
        lambda i: [(i, 1), (0, 1)] if i else [(j, 1) for j in range(300)],
    ],
    ids=["chain", "beam", "no diagonal", "grid", "arrow"],
)
def test_sparse_systems_need_no_dense_matrix(neighbours, monkeypatch):
    monkeypatch.delattr(module, "_krawczyk")
    constants = system(300, neighbours)
    assert constants.is_isolated()
    balls = constants.enclose(constants.ring.gens(), 200)
    with precision(2000):
        assert all(b.contains(arb(2).sqrt()) and b.rel_accuracy_bits() > 190 for b in balls)


def test_a_system_that_fills_in_is_left_to_the_dense_test():
    constants = system(36, lambda i: [(j, 1 + 40 * (i == j)) for j in range(36)])
    assert constants.is_isolated() and is_portable(constants)


def test_elimination_is_paid_for():
    entries = {(i, i): arb(1) for i in range(1000)}
    with pytest.raises(OverBudget), charged_to(Budget(100_000)):
        solve(entries, [arb(1)] * 1000, 64)


def test_a_large_singular_system_is_not_portable():
    assert not is_portable(system(1200, lambda i: [(i // 2, 1)]))


def test_a_jacobian_that_is_too_large_is_never_enclosed(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 100_000)
    constants = system(40, lambda i: [(i, 3), (i + 1, 1)], bits=12_000)
    with monkeypatch.context() as patch, pytest.raises(LimitError), charged_to(Budget(10**9)):
        patch.delattr(module, "enclose")
        constants.is_isolated()
    # Without a budget, many digits are no reason to turn to a dense matrix, which is larger still.
    monkeypatch.delattr(module, "_krawczyk")
    assert constants.is_isolated()


def test_fill_counts_as_memory(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 120 * (64 // 8 + 128))
    entries = {(i, (i + k) % 40): arb(9 if k == 0 else 1) for i in range(40) for k in (0, 1, 7)}
    with pytest.raises(LimitError), charged_to(Budget(10**9)):
        solve(entries, [arb(1)] * 40, 64)


def test_the_worked_sample_of_the_format_page():
    def ball(low, high, unit=1000):
        return arb(fmpq(low, unit)).union(arb(fmpq(high, unit)))

    with precision(64):
        slopes = {(0, 0): ball(2600, 3000), (1, 0): ball(600, 800), (1, 1): ball(1300, 1500)}
        slopes |= {(i, i): arb(1) for i in range(2, 32)}  # a tiny system counts as dense
        first, second, *_ = solve(slopes, [ball(-40, -40), ball(-20, -20), *[arb(0)] * 30], 64)
        assert ball(1412, 1416).contains(fmpq(7, 5) - first)
        assert ball(702, 712).contains(fmpq(7, 10) - second)
        assert (fmpq(7, 5) - first).contains(arb(2).sqrt())
        assert (fmpq(7, 10) - second).contains(1 / arb(2).sqrt())


@pytest.mark.parametrize("seed", range(3))
def test_newtons_test_passes_only_around_one_root_and_keeps_it(seed, monkeypatch):
    """The equations are independent sums of the (cᵢ - 1)·(cᵢ - 2), so all roots are known."""
    monkeypatch.setattr(module, "_LEAST_SPARSE", 0)
    monkeypatch.setattr(module, "_krawczyk", lambda box, *_: [arb("nan")] * len(box))
    rng, gens, passed = random.Random(seed), ring(12).gens(), 0
    parts = [(c - 1) * (c - 2) for c in gens]
    for _ in range(100):
        equations = [9 * g + rng.randint(-4, 4) * rng.choice(parts) for g in parts]
        rng.shuffle(equations)
        box = [(r - fmpq(1, 50), r + fmpq(1, 40)) for r in rng.choices([1, 2], k=12)]
        low = rng.choice([1, 2]) + fmpq(rng.randint(-20, 5), unit := rng.choice([15, 200, 10**9]))
        box[rng.randrange(12)] = low, low + fmpq(rng.randint(0, 30), unit)
        constants = Constants(0, tuple(equations), tuple(box))
        if constants.is_isolated():
            passed += 1
            for (low, high), ball in zip(box, constants.enclose(gens, 300), strict=True):
                (root,) = [r for r in (1, 2) if low <= r <= high]
                assert ball.contains(root) and ball.rel_accuracy_bits() > 290
    assert 5 < passed < 90
