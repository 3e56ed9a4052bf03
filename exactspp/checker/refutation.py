"""The base rule: an identity that shows some facts cannot all hold."""

from collections.abc import Sequence
from itertools import chain

from exactspp.checker.errors import require, within
from exactspp.checker.facts import Facts
from exactspp.checker.positivity import is_positive_definite
from exactspp.checker.proofs import Block, Identity, Refutation, Split
from exactspp.model.arithmetic import add, dot, multiply
from exactspp.model.polynomials import Poly


def check_refutation(facts: Facts, refutation: Refutation) -> None:
    """Return only if no real point satisfies all the facts."""
    if isinstance(refutation, Split):
        negative, nonnegative = facts.cases(refutation.polynomial)
        with within("negative case"):
            check_refutation(negative, refutation.negative)
        with within("nonnegative case"):
            check_refutation(nonnegative, refutation.nonnegative)
    else:
        _check_identity(facts, refutation)


def left_side(facts: Facts, identity: Identity) -> Poly:
    """Return the sum that the identity says is zero."""
    parts = chain(
        [product(facts, identity.positive)],
        (multiply(product(facts, b.factors), _square(facts, b)) for b in identity.blocks),
        map(multiply, identity.multipliers, facts.equalities + facts.constants.equations),
    )
    return facts.constants.reduce(add(facts.constants.ring, parts))


def product(facts: Facts, factors: Sequence[int]) -> Poly:
    """Return the product of the numbered inequalities; of none, 1."""
    result = facts.constants.ring.constant(1)
    for i in factors:
        result = multiply(result, facts.inequalities[i])
    return result


def _check_identity(facts: Facts, identity: Identity) -> None:
    """Where the facts hold, the sum would be positive + nonnegative + zero, and so not zero."""
    require(set(identity.positive) <= facts.strict, "a positive factor is not a strict inequality")
    require(
        len(identity.multipliers) - len(facts.equalities) in (0, len(facts.constants.equations)),
        "there is not one multiplier for each equality, and then none or one for each constant",
    )
    for number, block in enumerate(identity.blocks):
        with within(f"block {number}"):
            _check_block(facts, block)
    require(not left_side(facts, identity), "the identity does not sum to zero")


def _check_block(facts: Facts, block: Block) -> None:
    require(
        all(0 <= i < len(facts.inequalities) for i in block.factors),
        "a factor is not one of the facts",
    )
    require(
        bool(block.basis) and [len(row) for row in block.gram] == [*range(1, len(block.basis) + 1)],
        "the Gram matrix is not a lower triangle of the size of its basis",
    )
    require(
        all(facts.constants.is_scalar(entry) for row in block.gram for entry in row),
        "a Gram entry is not a scalar",
    )
    require(
        is_positive_definite(block.gram, facts.constants),
        "the Gram matrix is not proved positive definite",
    )


def _square(facts: Facts, block: Block) -> Poly:
    """Return basisᵀ · gram · basis."""
    target = facts.constants.ring

    def half_row(element: Poly, row: Sequence[Poly]) -> Poly:
        halved = [*row[:-1], row[-1] / 2]
        return multiply(element, dot(target, halved, block.basis))

    return 2 * add(target, map(half_row, block.basis, block.gram))
