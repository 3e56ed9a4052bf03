import numpy as np
from prover.goals import A, B, given

from exactspp.prover.complete.rivals import approx_rivals


def test_the_other_solutions_are_found_once_each():
    found = approx_rivals(
        given(A * (A - 1), B * (B + 2), inequalities=[A + B + 3 * A**0 / 2]), [A, 10 * B]
    )
    assert sorted(found.round(4).tolist()) == [[1, -20], [1, 0]]


def test_a_lone_origin_has_none_although_it_is_a_multiple_root():
    assert approx_rivals(given(A**2, B**3), [A, B]).shape == (0, 2)


def test_a_continuum_gives_points_close_to_the_origin():
    found = approx_rivals(given(A**2 + B**2 - 2 * A), [A, B])
    assert (np.abs(found).max(axis=1) < 0.25).sum() >= 3
