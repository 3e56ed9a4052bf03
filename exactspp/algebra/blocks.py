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
