import pickle
import random

import pytest
from flint import arb, fmpq, fmpz

from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.model.precision import precision

X, A = ring(2).gens()
Y, B, C = ring(3).gens()
NEAR_ROOT_TWO = (fmpq(4, 3), fmpq(3, 2))


def field():
    return Constants(1, (A**2 - 2,), (NEAR_ROOT_TWO,))


def system():
    """B = √2 and C = 1/√2."""
    return Constants(1, (B**2 - 2, B * C - 1), (NEAR_ROOT_TWO, (fmpq(2, 3), fmpq(3, 4))))


def test_an_accepted_interval_holds_exactly_one_root():
    rng, accepted = random.Random(0), 0
    for _ in range(1500):
        roots = [fmpq(rng.randint(-8, 8), 4) for _ in range(rng.randint(1, 4))]
        equation = A**2 + 1 if rng.random() < 0.3 else A**0
        for root in roots:
            equation *= A - root
        low = rng.choice(roots) + fmpq(rng.randint(-4, 1), 2 ** rng.randint(2, 8))
        high = low + fmpq(rng.randint(-1, 8), 2 ** rng.randint(2, 8))
        if Constants(1, (equation,), ((low, high),)).is_isolated():
            accepted += 1
            assert sum(low <= root <= high for root in roots) == 1
    assert accepted > 50


def test_a_singular_system_is_not_isolated():
    box = ((fmpq(-1), fmpq(1)),) * 2
    assert not Constants(1, (B - C, B - C), box).is_isolated()
    assert not Constants(1, (B**3, C), box).is_isolated()


@pytest.mark.parametrize("bits", [64, 1000, 30_000])
def test_refined_balls_hold_the_solution(bits):
    constants = system()
    assert constants.is_isolated()
    balls = constants.enclose([B, C], bits)
    with precision(2 * bits + 500):
        for ball, value in zip(balls, (arb(2).sqrt(), arb(2).rsqrt()), strict=True):
            assert ball.contains(value) and ball.rel_accuracy_bits() >= bits - 4


def test_a_field_reduces_fully():
    assert field().reduce(X * A**5 + A**2 - 2) == 4 * X * A


def test_a_system_drops_only_rational_multiples_of_an_equation():
    reduce, first, second = system().reduce, B**2 - 2, B * C - 1
    assert reduce(first * Y / 3 - 5 * second + C * Y**2) == C * Y**2
    for kept in (first + second, B * first, B**2 + 2, B**2 - 2 * Y, first * Y + Y):
        assert reduce(kept) == kept


def test_signs():
    below = fmpq(fmpz(2 * 10**2000).isqrt(), 10**1000)
    assert [field().sign(s) for s in (A - below, below - A, A**2 - 2, A**0)] == [1, -1, 0, 1]
    assert system().sign(B - 2 * C) is None  # zero, but not seen to be


def test_pickling_leaves_the_balls_behind():
    constants = system()
    constants.enclose([B], 100)
    copy = pickle.loads(pickle.dumps(constants))
    assert copy == constants and hash(copy) == hash(constants) and copy.sign(B - C) == 1
