import pytest
from prover.goals import ENCLOSED, THREE, TWO, A, B, U, confines, given

from exactspp.prover.complete.pins import find_pins


@pytest.mark.parametrize(
    ("equalities", "groups"),
    [
        ((A + B, A - B), ((0, 1),)),
        ((A - (B + 1) ** 9 + 1, A * B, 3 * B), ((2,), (0,))),
        ((A / 10**12 + 10**12 * B, A / 10**12 - 10**12 * B), ((0, 1),)),
    ],
)
def test_linear_equalities_pin_and_may_make_others_linear(equalities, groups):
    found = find_pins(given(*equalities), range(2))
    assert found.groups == groups and confines(found, given(*equalities))


@pytest.mark.parametrize("equalities", [(A + B, 2 * A + 2 * B), (A, B**2), (A, B - 1), ()])
def test_others_do_not(equalities):
    assert find_pins(given(*equalities), range(2)) is None


def test_a_coefficient_that_is_secretly_zero_pins_nothing():
    hidden = ((TWO * THREE) ** 2 - 6) * U
    assert find_pins(given(hidden, constants=ENCLOSED), range(1)) is None
    assert find_pins(given(hidden, TWO * U, constants=ENCLOSED), range(1)).groups == ((1,),)
