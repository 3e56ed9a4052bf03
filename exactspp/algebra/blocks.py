"""The blocks of an identity whose Gram matrix has one entry."""

from flint import fmpq

from exactspp.checker.proofs import Block
from exactspp.model.polynomials import Poly


def multiple(weight: Poly, *factors: int) -> Block:
    """Return a positive scalar times a product of inequalities."""
    return Block(factors, (weight.context().constant(fmpq(1)),), ((weight,),))


def square(root: Poly, *factors: int, weight: Poly | fmpq | int = 1) -> Block:
    """Return weight·root² times a product of inequalities. The weight is a positive scalar."""
    return Block(factors, (root,), ((weight * root.context().constant(fmpq(1)),),))


def signed_multiple(m: Poly, above: int, below: int) -> list[Block]:
    """Return m·h, for the inequalities h ≥ 0 and -h ≥ 0: ((m + 1)/2)²·h + ((m - 1)/2)²·(-h)."""
    return [square((m + 1) / 2, above), square((m - 1) / 2, below)]
