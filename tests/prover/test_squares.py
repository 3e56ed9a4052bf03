import pytest
from flint import fmpq

from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import ring, terms
from exactspp.prover.squares import as_blocks

SIZE = 40
X = ring(SIZE).gens()
STEPS = sum((X[i] - X[i + 1]) ** 2 for i in range(SIZE - 1))
BENDS = sum((X[i] - 2 * X[i + 1] + X[i + 2]) ** 2 for i in range(SIZE - 2))
NORM = sum(v**2 for v in X)


def blocks_of(poly):
    form = {}
    for (i, j), c in terms(poly):
        form.setdefault(i, {})[j] = form.setdefault(j, {})[i] = c / (1 + (i != j))
    return as_blocks(Constants(SIZE), form)


@pytest.mark.parametrize(
    ("poly", "largest"),
    [
        (NORM, 1),
        (STEPS, 1),
        (BENDS + NORM / 100, 1),
        (BENDS, SIZE - 2),
        ((X[0] + 2 * X[1]) ** 2 + X[2] ** 2, 1),
    ],
    ids=["diagonal", "dominant", "definite", "singular", "small"],
)
def test_the_blocks_sum_to_the_form(poly, largest):
    blocks, facts = blocks_of(poly), Facts(Constants(SIZE)).with_positive(-poly)
    check_refutation(facts, Identity((0,), tuple(blocks), ()))
    assert max(len(block.basis) for block in blocks) == largest


@pytest.mark.parametrize("poly", [X[0] * X[1], STEPS - NORM * fmpq(1, 10**30), -NORM])
def test_an_indefinite_form_has_none(poly):
    assert blocks_of(poly) is None
