from itertools import product

import numpy as np
import pytest

from exactspp.kkt.floats import Polys
from exactspp.local.trees import approx_tree_minimiser
from exactspp.model.polynomials import ring

V = ring(5).gens()
GRID = np.linspace(np.full(5, -2.0), np.full(5, 2.0), 257)


@pytest.mark.parametrize("edges", [[(0, 1), (1, 2), (2, 3), (3, 4)], [(0, 3), (1, 3), (2, 3)], []])
@pytest.mark.parametrize("seed", range(4))
def test_no_well_is_deeper_than_the_one_that_is_found(edges, seed):
    numbers = iter(np.random.default_rng(seed).integers(-9, 10, 20).tolist())
    wells = sum(20 * (v**2 - 1) ** 2 + next(numbers) * v for v in V)
    links = sum(next(numbers) * V[i] * V[j] + V[i] ** 2 * V[j] for i, j in edges)
    loss = Polys.of([wells + links], range(5))
    others = np.array(list(product([-1.125, -1, -0.875, 0.875, 1, 1.125], repeat=5)))
    assert loss.values(approx_tree_minimiser(loss, GRID)) <= loss.values(others).min() + 0.01


@pytest.mark.parametrize("poly", [V[0] * V[1] * V[2], V[0] * V[1] + V[1] * V[2] + V[2] * V[0]])
def test_a_cycle_is_no_tree(poly):
    assert approx_tree_minimiser(Polys.of([poly], range(5)), GRID) is None
