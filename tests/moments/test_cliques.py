import numpy as np
import pytest

from exactspp.model.polynomials import ring
from exactspp.moments.cliques import ChordalGraph
from exactspp.moments.relaxation import Program, relax


def test_a_chain_has_pairs_and_a_cycle_has_triangles():
    chain = [{i, i + 1} for i in range(5)]
    assert sorted(ChordalGraph.of(range(7), chain).cliques) == [
        *((i, i + 1) for i in range(5)),
        (6,),
    ]
    cycle = ChordalGraph.of(range(6), [*chain, {5, 0}])
    assert [len(clique) for clique in cycle.cliques] == [3] * 4
    assert {0, 5} < set(cycle.home({0, 5})) and cycle.home({0, 1, 2, 3}) == ()


def test_samples_keep_to_the_line_between_two_minimisers():
    signs = np.array([1, -1, -1, 1])
    graph = ChordalGraph.of(range(4), [{0, 1}, {1, 2}, {2, 3}])
    samples = graph.samples(lambda m: float(signs[list(m)].prod()) * (len(m) == 2), 20)
    assert not samples[0].any() and np.abs(samples[1:, 0]).max() > 1
    assert samples == pytest.approx(np.outer(samples[:, 0], signs), abs=0.01)


def test_a_sparse_relaxation_finds_the_deep_wells_of_a_chain():
    x, signs = ring(30).gens(), np.random.default_rng(0).choice([-1, 1], 30).tolist()
    wells = sum((v**2 - 1) ** 2 + (v - s) ** 2 / 9 for v, s in zip(x, signs, strict=True))
    links = sum((signs[i] * x[i] - signs[i + 1] * x[i + 1]) ** 2 for i in range(29))
    relaxed = relax(Program(range(30), wells + links, [], [], is_sparse=True), 2, 300)
    assert relaxed.bound == pytest.approx(0, abs=1e-4)
    assert relaxed.samples[0] == pytest.approx(signs, abs=1e-2)
