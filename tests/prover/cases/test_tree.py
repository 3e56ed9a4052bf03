from flint import fmpq
from prover.goals import ONE, A, B, above, minimising, outermost, square

from exactspp.algebra.drafts import Contradiction, Sum, Term, assumed
from exactspp.checker.proofs import Identity, Split
from exactspp.prover.cases.tree import Node

HALF = fmpq(1, 2)


def using(*facts):
    return lambda: Contradiction((), Sum.of([Term.multiple(ONE, *facts)]))


def written(*numbers):
    return Identity((), (square(ONE, factors=numbers),), ())


def tree():
    """Return the five given facts, and the unit square with its left half split again."""
    known, cell = outermost(above(0, minimising("a", "a b", "0 <= a <= 1", "0 <= b <= 1")))
    root = Node(cell)
    root.split(0, HALF, assumed(known.constants, A - HALF, is_strict=False))
    root.parts[0].split(1, HALF, assumed(known.constants, B - HALF, is_strict=False))
    return known, root, *root.parts


def test_each_leaf_uses_the_ends_of_its_own_cell():
    known, root, left, right = tree()
    low, high = left.parts
    low.leaf = using(low.cell.ends[0][1].fact, low.cell.ends[1][1].fact)
    high.leaf = using(known.inequalities[4], high.cell.ends[1][0].fact)
    right.leaf = using(right.cell.ends[0][0].fact)
    inner = Split(B - HALF, written(5, 6), written(4, 6))
    assert known.numbered(root.assembled()) == Split(A - HALF, inner, written(5))


def test_a_split_that_a_part_does_not_use_is_dropped():
    known, root, left, _ = tree()
    for part, assumption in zip(left.parts, left.assumptions, strict=True):
        part.leaf = using(assumption)
    assert known.numbered(root.assembled()) == Split(B - HALF, written(5), written(5))


def test_a_leaf_that_cannot_be_made_exact_spoils_the_tree():
    _, root, left, _ = tree()
    left.parts[0].leaf = lambda: None
    assert root.assembled() is None
