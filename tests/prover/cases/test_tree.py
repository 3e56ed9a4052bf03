from flint import fmpq
from prover.goals import ONE, A, B, above, minimising, outermost, square

from exactspp.checker.proofs import Identity, Split
from exactspp.prover.cases.tree import Node


def using(*factors):
    return lambda: Identity((), (square(ONE, factors=factors),), ())


def tree():
    root = Node(outermost(above(0, minimising("a", "a b", "0 <= a <= 1", "0 <= b <= 1"))))
    root.split(0, fmpq(1, 2), A)
    root.parts[0].split(1, fmpq(1, 2), B)
    return root, *root.parts[0].parts, root.parts[1]


def test_the_facts_of_splits_are_numbered_after_the_given_ones():
    root, first, second, third = tree()
    first.leaf, second.leaf, third.leaf = using(-1, -2), using(7, -2), using(-1)
    found = root.assembled().refutation([0, 7])
    assert found.negative.negative == using(2, 3)() and found.negative.nonnegative == using(1, 3)()


def test_a_split_that_a_part_does_not_use_is_dropped():
    root, first, second, third = tree()
    first.leaf, second.leaf, third.leaf = using(-2), using(0, -2), None
    assert root.assembled().refutation([0]) == Split(B - fmpq(1, 2), using(1)(), using(0, 1)())


def test_a_leaf_that_cannot_be_made_exact_spoils_the_tree():
    root, first, _, _ = tree()
    first.leaf = lambda: None
    assert root.assembled() is None
