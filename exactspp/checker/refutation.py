"""The base rules, which show that some facts cannot all hold: steps, splits and identities."""

from collections.abc import Sequence
from itertools import chain

from exactspp.checker.errors import require, within
from exactspp.checker.facts import Facts
from exactspp.checker.positivity import is_positive_definite
from exactspp.checker.proofs import Block, Identity, Refutation, Split, Step, Steps
from exactspp.model.arithmetic import quadratic_form, sum_of_products
from exactspp.model.polynomials import Poly, Ring


def check_refutation(facts: Facts, refutation: Refutation) -> None:
    """Return only if no real point satisfies all the facts."""
    if isinstance(refutation, Steps):
        check_refutation(check_steps(facts, refutation.steps), refutation.then)
    elif isinstance(refutation, Split):
        negative, nonnegative = facts.cases(refutation.polynomial)
        with within("negative case"):
            check_refutation(negative, refutation.negative)
        with within("nonnegative case"):
            check_refutation(nonnegative, refutation.nonnegative)
    else:
        _check_identity(facts, refutation)


def check_steps(facts: Facts, steps: Sequence[Step]) -> Facts:
    """Return the facts with those of the steps, only if these hold wherever the facts do."""
    for number, step in enumerate(steps):
        with within(f"step {number}"):
            check_refutation(facts.denying(step), step.proof)
            facts = facts.with_lemma(step)
    return facts


def check_zero_sum(facts: Facts, blocks: Sequence[Block], multipliers: Sequence[Poly]) -> None:
    """Return only if each block is zero wherever the facts hold: none can be negative."""
    _check_terms(facts, blocks, multipliers)
    require(not _sum(facts, [], blocks, multipliers), "the blocks do not sum to zero")


def left_side(facts: Facts, identity: Identity) -> Poly:
    """Return the sum that the identity says is zero."""
    positive = [facts.constants.ring.constant(1), *_factors(facts, identity.positive)]
    return _sum(facts, [positive], identity.blocks, identity.multipliers)


def _sum(
    facts: Facts, first: list[list[Poly]], blocks: Sequence[Block], multipliers: Sequence[Poly]
) -> Poly:
    target, equalities = facts.constants.ring, chain(facts.equalities, facts.constants.equations)
    products = chain(
        first,
        ([*_factors(facts, block.factors), _square(target, block)] for block in blocks),
        zip(equalities, multipliers, strict=False),
    )
    return facts.constants.reduce(sum_of_products(target, products))


def _factors(facts: Facts, numbers: Sequence[int]) -> list[Poly]:
    return [facts.inequalities[i] for i in numbers]


def _check_identity(facts: Facts, identity: Identity) -> None:
    """Where the facts hold, the sum would be positive + nonnegative + zero, and so not zero."""
    require(set(identity.positive) <= facts.strict, "a positive factor is not a strict inequality")
    _check_terms(facts, identity.blocks, identity.multipliers)
    require(not left_side(facts, identity), "the identity does not sum to zero")


def _check_terms(facts: Facts, blocks: Sequence[Block], multipliers: Sequence[Poly]) -> None:
    require(
        len(multipliers) - len(facts.equalities) in (0, len(facts.constants.equations)),
        "there is not one multiplier for each equality, and then none or one for each constant",
    )
    for number, block in enumerate(blocks):
        with within(f"block {number}"):
            _check_shape(facts, block)
    for number, block in enumerate(blocks):
        with within(f"block {number}"):
            require(
                is_positive_definite(block.gram, facts.constants),
                "the Gram matrix is not proved positive definite",
            )


def _check_shape(facts: Facts, block: Block) -> None:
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


def _square(target: Ring, block: Block) -> Poly:
    """Return basisᵀ · gram · basis."""
    if block.basis == (1,):
        return block.gram[0][0]
    return quadratic_form(target, block.basis, block.gram)
