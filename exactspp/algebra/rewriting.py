"""Carry a refutation over to other variables."""

from collections.abc import Callable, Mapping
from functools import partial

from exactspp.checker.proofs import Block, Identity, Lemma, Refutation, Reply, Split, Steps
from exactspp.model.arithmetic import substitute
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, Ring, embed, rational, renumbered, ring, terms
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
        if len(numbers) == len(images):
            return poly.subs(numbers)
        if isinstance(poly, SparsePoly):
            return substitute(poly, images)
        return poly.compose(*(images.get(i, v) for i, v in enumerate(poly.context().gens())))

    return replaced


class Renumbering:
    """Takes polynomials to the ring in which the same constants come after `first` variables."""

    def __init__(self, old: Constants, first: int, places: Mapping[int, int] | None = None) -> None:
        """Without `places`, the variables keep their numbers."""
        self._old, self._target = old, ring(first + len(old.box))
        self._variables = {i: i for i in range(min(first, old.first))} if places is None else places
        self._places = {
            **self._variables,
            **{old.first + k: first + k for k in range(len(old.box))},
        }
        self._is_plain = first == old.first and all(i == j for i, j in self._places.items())
        equations = tuple(map(self, old.equations))
        self.constants = old if first == old.first else Constants(first, equations, old.box)

    def __call__(self, poly: Poly) -> Poly:
        if self._is_plain:
            return embed(poly, self._target)
        return renumbered(poly, self._target, self._places)

    def inverse(self) -> "Renumbering":
        places = {j: i for i, j in self._variables.items()}
        return Renumbering(self.constants, self._old.first, places)


def rewritten(
    refutation: Refutation,
    poly: Callable[[Poly], Poly],
    finish: Callable[[Identity], Identity] = lambda identity: identity,
) -> Refutation:
    """Apply `poly` to every polynomial, and then `finish` to every identity."""
    if isinstance(refutation, Steps):
        steps = tuple(
            Lemma(poly(s.polynomial), s.is_strict, rewritten(s.proof, poly, finish))
            for s in refutation.steps
        )
        return Steps(steps, rewritten(refutation.then, poly, finish))
    if isinstance(refutation, Split):
        cases = refutation.negative, refutation.nonnegative
        return Split(poly(refutation.polynomial), *(rewritten(c, poly, finish) for c in cases))
    return finish(rewritten_identity(refutation, poly))


def rewritten_identity(identity: Identity, poly: Callable[[Poly], Poly]) -> Identity:
    blocks = tuple(
        Block(
            block.factors,
            tuple(map(poly, block.basis)),
            tuple(tuple(map(poly, row)) for row in block.gram),
        )
        for block in identity.blocks
    )
    return Identity(identity.positive, blocks, tuple(map(poly, identity.multipliers)))


def embedded_reply(reply: Reply, target: Ring) -> Reply:
    """Return the reply in a ring that has room for it."""
    lift = partial(embed, target=target)
    return Reply(
        tuple(map(lift, reply.coordinates)),
        tuple(rewritten(refutation, lift) for refutation in reply.landing),
        tuple(None if value is None else lift(value) for value in reply.values),
    )
