from exactspp.algebra.monomials import monomials
from exactspp.prover.identities.sparsity import Sparsity


def test_a_chain_has_cliques_of_two():
    chain = Sparsity([], [[(i, i + 1) for i in range(9)]])
    assert sorted(chain.graph.cliques) == [(i, i + 1) for i in range(9)]


def test_a_small_constraint_stays_in_one_clique():
    assert (0, 4, 8) in Sparsity([[(0,), (4,), (8,)]], [[(i, i) for i in range(9)]]).graph.cliques


def test_sign_changes_part_a_basis():
    pattern = Sparsity([[(2,), (0, 0, 2)]], [[(0, 1), (2, 2)]])
    assert sorted(map(sorted, pattern.sign_changes())) == [[0, 1], [2]]
    basis = [(), (0,), (1,), (2,), (0, 1)]
    assert pattern.by_parity(basis) == [[(), (0, 1)], [(0,), (1,)], [(2,)]]


def test_a_monomial_that_no_term_asks_for_is_squared_alone():
    pattern = Sparsity([], [[(0, 0, 1, 1), (0, 1, 2, 2)]])
    groups = pattern.by_terms(monomials(range(3), 2))
    assert (0, 1) in groups[0] and groups[1:] == [[(0, 2)], [(1, 2)]]
