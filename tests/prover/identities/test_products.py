import pytest

from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring
from exactspp.moments.table import key
from exactspp.prover.identities.ansatz import Factor
from exactspp.prover.identities.products import Moments, Pricing

X = ring(3).gens()
CUBE = [g for x in X for g in (1 + x, 1 - x)]


def violated(correlation, zeros=()):
    """Moments with means of 0 and squares of 1. A third is the least that points can have."""
    table = {(): 1} | {(i,): 0 for i in range(3)}
    table |= {(i, j): 1 if i == j else correlation for i in range(3) for j in range(i, 3)}
    moments = Moments({key(monomial): value for monomial, value in table.items()})
    pricing = Pricing({j: Factor(Constants(3), g) for j, g in enumerate(CUBE)}, zeros)
    return pricing.violated(moments, set(), lambda _: [()])


def test_the_moments_of_real_points_ask_for_nothing():
    assert violated(-1 / 3) == []


def test_a_triangle_is_violated_before_any_pair():
    assert violated(-0.5) == [(0, 2, 4), (1, 3, 5)]
    assert {(0, 2), (1, 3)} <= set(violated(-1.5))


def test_a_product_that_is_positive_at_a_zero_is_of_no_use():
    assert violated(-0.5, [{0: 1.0, 1: 1.0, 2: 1.0}]) == []
    assert violated(-0.5, [{0: 1.0, 1: 1.0, 2: -1.0}]) == [(0, 2, 4), (1, 3, 5)]


def test_variances():
    moments = Moments(
        {key(m): v for m, v in {(): 2, (0,): 2, (1,): 0, (0, 0): 2, (1, 1): 8}.items()}
    )
    assert moments.variances([0, 1]) == pytest.approx([0, 4])
