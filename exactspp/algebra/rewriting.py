"""Carry a refutation over to other variables, or to another numbering of the facts."""

from collections.abc import Callable, Mapping

from exactspp.checker.proofs import Block, Identity, Refutation, Split
from exactspp.model.arithmetic import substitute
from exactspp.model.polynomials import Poly, rational, terms
from exactspp.model.sparse import SparsePoly


def replacing(images: Mapping[int, Poly]) -> Callable[[Poly], Poly]:
    """Return the map that replaces some variables. In few variables it has no limits."""

    numbers = {i: rational(image) for i, image in images.items() if image.is_constant()}

    def replaced(poly: Poly) -> Poly:
        if poly.is_constant():
            return poly
        if len(poly) <= 2 and poly.total_degree() == 1:  # composing takes time for every variable
            parts = (
                c * images.get(m[0], poly.context().gen(m[0])) if m else c for m, c in terms(poly)
            )
            return sum(parts, 0 * poly)
        if isinstance(poly, SparsePoly):
            return substitute(poly, images)
        if len(numbers) == len(images):
            return poly.subs(numbers)
        return poly.compose(*(images.get(i, v) for i, v in enumerate(poly.context().gens())))

    return replaced


def factors_in(refutation: Refutation) -> set[int]:
    """Return the numbers of the inequalities that are used."""
    if isinstance(refutation, Split):
        return factors_in(refutation.negative) | factors_in(refutation.nonnegative)
    return set(refutation.positive).union(*(block.factors for block in refutation.blocks))


def rewritten(
    refutation: Refutation,
    poly: Callable[[Poly], Poly] = lambda p: p,
    number: Callable[[int], int] = lambda i: i,
    finish: Callable[[Identity], Identity] = lambda identity: identity,
) -> Refutation:
    """Apply `poly` to every polynomial, `number` to every fact, then `finish` to every identity."""
    if isinstance(refutation, Split):
        cases = refutation.negative, refutation.nonnegative
        return Split(
            poly(refutation.polynomial), *(rewritten(c, poly, number, finish) for c in cases)
        )
    return finish(rewritten_identity(refutation, poly, number))


def rewritten_identity(
    identity: Identity, poly: Callable[[Poly], Poly], number: Callable[[int], int]
) -> Identity:
    blocks = tuple(
        Block(
            tuple(map(number, block.factors)),
            tuple(map(poly, block.basis)),
            tuple(tuple(map(poly, row)) for row in block.gram),
        )
        for block in identity.blocks
    )
    multipliers = tuple(map(poly, identity.multipliers))
    return Identity(tuple(map(number, identity.positive)), blocks, multipliers)
