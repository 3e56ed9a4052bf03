"""Which monomials of an identity need not share a Gram matrix."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain

from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial
from exactspp.moments.cliques import ChordalGraph, Support


class Sparsity:
    """The pattern of the facts' terms."""

    def __init__(self, equalities: Sequence[Support], inequalities: Sequence[Support]) -> None:
        self._supports = [*equalities, *inequalities]
        self._terms = set(chain.from_iterable(inequalities))
        self.variables = sorted({i for support in self._supports for m in support for i in m})
        # A sign change is a symmetry if it keeps each inequality, and each equality up to sign.
        kept = set(map(_odd, self._terms))
        kept |= {_odd(m) ^ _odd(min(support)) for support in equalities for m in support}
        self._echelon: dict[int, int] = {}
        for mask in sorted(kept, key=int.bit_count):
            if len(self._echelon) < len(self.variables) and (rest := self._reduced(mask)):
                self._echelon[rest.bit_length()] = rest
        self.symmetries = 2 ** (len(self.variables) - len(self._echelon))
        self.parity, self._halves = cache(self._parity), cache(self._halves_of_terms)

    @cached_property
    def graph(self) -> ChordalGraph:
        return ChordalGraph.of_terms(self.variables, self._supports)

    def sign_changes(self) -> Iterator[set[int]]:
        """Yield sets of variables whose signs may change together, which generate all such."""
        for free in self.variables:
            if free + 1 not in self._echelon:
                yield {i for i in self.variables if self.parity((i,)) >> free & 1}

    def by_parity(self, basis: Sequence[Monomial]) -> list[list[Monomial]]:
        """Averaging over the symmetries parts a Gram matrix into these blocks, at no loss."""
        groups = defaultdict(list)
        for monomial in basis:
            groups[self.parity(monomial)].append(monomial)
        return list(groups.values())

    def by_terms(self, basis: Sequence[Monomial]) -> list[list[Monomial]]:
        """Keep together the lower monomials, pure powers, and the halves of the facts' terms.

        Any other monomial is squared alone, which may lose a proof.
        """
        top = len(basis[-1])
        halves = self._halves(top)
        together = {m for m in basis if len(m) < top or len(set(m)) <= 1 or m in halves}
        return [[m for m in basis if m in together], *([m] for m in basis if m not in together)]

    def _halves_of_terms(self, degree: int) -> set[Monomial]:
        halves = {m[-degree:] for m in self._terms if len(m) >= 2 * degree - 1}
        return halves | {m[:degree] for m in self._terms if len(m) == 2 * degree}

    def _parity(self, monomial: Monomial) -> int:
        """Return a number that monomials share if every symmetry gives them the same sign."""
        return self._reduced(_odd(monomial)) if self.symmetries > 1 else 0

    def _reduced(self, mask: int) -> int:
        rest = 0
        while mask:
            top = mask.bit_length()
            rest |= (top not in self._echelon) << (top - 1)
            mask ^= self._echelon.get(top, 1 << (top - 1))
        return rest


def _odd(monomial: Monomial) -> int:
    """Return the variables with an odd power, as bits."""
    mask = 0
    for i in monomial:
        mask ^= 1 << i
    return mask
