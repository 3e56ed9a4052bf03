from flint import fmpq

from exactspp.algebra.blocks import multiple, square
from exactspp.algebra.cofactors import unreduced_sum
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.model.constants import Constants

CONSTANTS = Constants(2)
A, B = CONSTANTS.ring.gens()


def sum_of(*blocks):
    """Where the inequalities are A and -A, without the identity's positive term."""
    return unreduced_sum(Facts(CONSTANTS, (), (A, -A)), Identity((), blocks, ())) - 1


def test_a_block_is_its_weight_times_its_square_times_its_factors():
    assert sum_of(multiple(3 * A**0, 0, 1)) == -3 * A**2
    assert sum_of(square(B + 1, 0, weight=fmpq(1, 2))) == A * (B + 1) ** 2 / 2
