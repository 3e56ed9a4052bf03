from flint import fmpq
from prover.goals import A, B

from exactspp.kkt.newton import newton
from exactspp.kkt.systems import System
from exactspp.prover.roots import describe
from exactspp.recognition.fields import is_portable


def described(*equations):
    values = newton(System(equations, 2), (fmpq(7, 5), fmpq(7, 4)), 256)
    return describe(0, equations, values, 256, ())


def test_a_rational_root():
    constants, point = described(7 * A - 10, A * B - fmpq(5, 2))
    assert not constants.box and point == [fmpq(10, 7), fmpq(7, 4)]


def test_one_irrational_coordinate_gives_a_field():
    constants, (a, b) = described(A**2 - 2, A**2 * B - 3)
    assert constants.is_field and constants.is_isolated()
    assert (constants.reduce(a**2), b, constants.sign(a)) == (2, fmpq(3, 2), 1)


def test_several_give_an_enclosure_with_room_to_spare():
    constants, point = described(A**2 - 2, B**2 - 3)
    assert constants.is_isolated() and is_portable(constants) and point == [A, B]


def test_a_root_that_is_not_isolated():
    assert described(A**2 + B**2 - 5 + 0 * A, (A**2 + B**2 - 5) * A) is None
