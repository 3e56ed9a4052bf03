import random

import pytest
from flint import fmpq

import exactspp as spp
from exactspp.model.constants import Constants
from exactspp.model.digits import Number
from exactspp.model.polynomials import ring
from exactspp.recognition.systems import rational_by_division, without_twins

A, B = ring(2).gens()
NEAR = (fmpq(14142, 10000), fmpq(14143, 10000))


@pytest.mark.parametrize("sign", [1, -1])
def test_twins_are_merged(sign):
    box = tuple(sorted(sign * end for end in NEAR))
    merged, scalar = without_twins(Constants(0, (A**2 - 2, 6 - 3 * B**2), (NEAR, box)), A * B + B)
    (root,) = merged.ring.gens()
    assert scalar == sign * (root**2 + root) and merged.box == (NEAR,)


def test_constants_that_only_share_their_first_digits_stay_apart():
    close = Constants(0, (A**2 - 2, B**2 - 2 - fmpq(1, 10**500)), (NEAR, NEAR))
    assert without_twins(close, A - B) == (close, A - B)


def test_division_gives_the_value_or_nothing():
    first, second = A**2 - 2, 2 * B**3 - A * B - B**2 * A - 1
    system = Constants(0, (first, second), (NEAR, (fmpq(14, 10), fmpq(15, 10))))
    assert system.is_isolated()
    rng = random.Random(0)
    for _ in range(50):
        p, q = (sum(rng.randint(-3, 3) * A**i * B**j for i in (0, 2) for j in (0, 1)) for _ in "pq")
        value = fmpq(rng.randint(-5, 5), 7)
        scalar = p * first + q * second + value
        assert rational_by_division(system, scalar) == value
        assert rational_by_division(system, scalar + A * B / 10**50) is None
        low, high = Number(system, scalar).ends(30)
        assert low <= value <= high


def test_a_symmetric_game_of_high_degree_has_the_value_zero():
    f = "({0}^22 + {0}^2 - {0})"
    game = spp.Problem(f"{f.format('x')} - {f.format('y')}", spp.space("x"), spp.space("y"))
    result = spp.solve(game)
    assert result.value == 0 and str(result.value) == "0" and "value = 0\n" in str(result)


def test_the_residual_of_a_solved_system_is_zero():
    names = [f"a{k}" for k in range(6)]
    rows = (f"({a}^3 + 3*{a} - {names[k - 1]} - {k})^2" for k, a in enumerate(names))
    result = spp.solve(spp.Problem(" + ".join(rows), spp.space(names)))
    assert result.points[0].x[0].exact() is None
    assert result.value == 0 == spp.verify(result.certificate).value
