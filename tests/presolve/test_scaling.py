from flint import fmpq

import exactspp as spp
from exactspp.presolve.scaling import Units, units_of


def units(objective, *constraints):
    return units_of(spp.Problem(objective, spp.Domain(["a", "b"], constraints)))


def test_units_that_are_good_enough_are_left_alone():
    assert units("a*b - a", "0 <= a <= 1", "-1 <= b <= 2") == (Units((0, 0), (1, 1)), None)


def test_a_box_is_centred_and_scaled():
    first = units("a*b", "1000 <= a <= 1002", "-1e-9 <= b <= 1e-9")[0]
    assert first.centre == (1001, 0)
    assert 0.5 < float(first.scale[1]) * 1e9 < 2


def test_a_shift_is_undone_even_in_terms_of_low_degree():
    assert units("(a - 1/3)^4 + (b + 2)^2")[0].centre == (fmpq(1, 3), -2)


def test_variables_that_never_occur_alone_are_sized_together():
    a, b = units("1e-12*a^4*b^2 + 1e-6*a^2*b^4 - 3e-6*a^2*b^2")[0].scale
    assert 500 < a < 2100
    assert b == 1


def test_generous_bounds_do_not_hide_a_small_objective():
    choices = units("a^4 - a + b^2 - b", "-1e9 <= a <= 1e9", "-1e9 <= b <= 1e9")
    assert choices[0].scale[0] > 10**8
    assert choices[1].scale == (1, 1)


def test_a_bound_near_zero_says_nothing_about_size():
    assert units("a*b", "a >= 1/2000", "0 <= a <= 1", "0.02 <= b <= 1")[0].scale == (1, 1)
    assert units("a^2 - a + b^2 - b", "a >= 1e-6")[0].scale == (1, 1)


def test_a_redundant_bound_says_nothing_either():
    assert units("a*b", "a^2 + b^2 <= 1", "-1e6 <= a <= 1e6", "-1e7 <= a <= 1e7")[0].scale == (1, 1)


def test_a_shared_term_outweighs_a_small_one_of_a_variables_own():
    assert 1 <= units("100*(b - a^2)^2 + 100*(1 - a)^2 + (1 - b)^2")[0].scale[1] <= 4
