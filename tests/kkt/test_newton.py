import pytest
from flint import fmpq

from exactspp.kkt.newton import System
from exactspp.model.polynomials import ring

A, B = ring(2).gens()
START = (fmpq(141, 100), fmpq(34, 100))


@pytest.mark.parametrize(
    "equations",
    [
        [A**2 - 2, 3 * B - 1],
        [(A**2 - 2) ** 3, (3 * B - 1) ** 2],  # a singular Jacobian
        [A**2 - 2, 3 * B - 1, 3 * A * B - A],  # more equations than unknowns
    ],
)
def test_a_root_to_many_bits(equations):
    a, b = System(equations, 2).approx_root(START, 256)
    assert abs(a**2 - 2) + abs(3 * b - 1) < fmpq(2) ** -240


def test_a_fixed_coordinate_stays_and_sharpening_keeps_the_root():
    system = System([A**2 + B**2 - 2], 2)
    a, b = system.sharper_root(system.approx_root(START, 256, [1]), 5000, [1])
    assert abs(b - START[1]) + abs(a**2 + b**2 - 2) < fmpq(2) ** -4900


def test_no_root_gives_none():
    assert System([A**2 + 1, B], 2).approx_root(START, 256) is None
