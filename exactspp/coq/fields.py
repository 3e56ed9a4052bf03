"""A proof about enclosed constants, carried to a small number field that holds them all.

Coq knows of enclosed constants only that they solve their equations somewhere in a box. In a field
it can also check the equation of each number that the statement shows. Putting the constants'
values in the field for them keeps every identity, and every sign.
"""

from collections import defaultdict
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly

from exactspp.checker import proofs
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, embed, from_terms, ring, terms, total
from exactspp.model.sparse import SparsePoly
from exactspp.recognition.closed_forms import field_of, image_in_field

_MOST_CONSTANTS = 12
_LARGEST_DEGREE = 8
Part = TypeVar("Part")


def in_small_fields(proof: proofs.Proof) -> proofs.Proof:
    """Return the proof with a field for the constants of each point, where one is found."""
    match proof:
        case proofs.SaddleProof():
            pairs = tuple(_carried(pair, pair.constants) for pair in proof.pairs)
            covers = None
            if proof.covers:
                for_x, for_y = proof.covers
                covers = _cover(for_x, proof), _cover(for_y, proof)
            return replace(proof, pairs=pairs, covers=covers)
        case proofs.GapProof():
            above, below = (_carried(g, g.constants) for g in proof.guarantees)
            return replace(proof, guarantees=(above, below))
        case proofs.BoundsProof():
            guarantees = tuple(_carried(g, g.constants) for g in proof.guarantees)
            return replace(proof, guarantees=guarantees)
    return proof


def _cover(cover: proofs.Cover, proof: proofs.SaddleProof) -> proofs.Cover:
    """A cell has the constants of its pair, and a wall has none."""
    if isinstance(cover, proofs.Split):
        cases = _cover(cover.negative, proof), _cover(cover.nonnegative, proof)
        return proofs.Split(cover.polynomial, *cases)
    return _carried(cover, proof.pairs[cover.pair].constants)


def _carried(part: Part, constants: Constants) -> Part:
    """Return a record, in all of whose polynomials the last variables are these constants."""
    if constants.is_field or len(constants.box) > _MOST_CONSTANTS:
        return part
    found = field_of(constants, _LARGEST_DEGREE)
    if found is None:
        return part
    field, images = found

    def carry(item: Any) -> Any:
        if isinstance(item, Constants):
            return field
        if isinstance(item, fmpq_mpoly | SparsePoly):
            return _polynomial(item, constants, field, images)
        if isinstance(item, tuple):
            return tuple(map(carry, item))
        if is_dataclass(item) and not isinstance(item, type):
            return replace(item, **{f.name: carry(getattr(item, f.name)) for f in fields(item)})
        return item

    carried: Part = carry(part)
    return carried


def _polynomial(poly: Poly, constants: Constants, field: Constants, images: list[Poly]) -> Poly:
    # Copies of definitions may stand between the problem's variables and the constants.
    first = poly.context().nvars() - len(constants.box)
    copies, target = first - constants.first, ring(first + len(field.box))
    scalars = defaultdict[Monomial, list[tuple[Monomial, fmpq]]](list)
    for monomial, coefficient in terms(poly):
        variables = tuple(i for i in monomial if i < first)
        scalars[variables].append((tuple(i - copies for i in monomial if i >= first), coefficient))
    products = []
    for variables, pairs in scalars.items():
        scalar = image_in_field(from_terms(constants.ring, pairs), field, images)
        products.append(from_terms(target, [(variables, fmpq(1))]) * embed(scalar, target, copies))
    return total(target, products)
