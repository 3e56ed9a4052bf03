"""Which identities to look for, smallest first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import merge
from itertools import chain, combinations, islice, starmap
from math import comb

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.model.caching import cached_property
from exactspp.prover.identities.builder import Builder, Template
from exactspp.prover.identities.products import Product
from exactspp.prover.identities.tightness import Zero

_SMALL, _LARGE = 300, 2000  # unknowns
_FEW_PAIRS = 120  # that are cheaper to take all at once than on demand
_DEARER = 1.3  # a higher degree is that much less likely to help than its size suggests


class Templates(Builder):
    """Ranks the templates for some facts."""

    def __init__(self, facts: Facts, zeros: Sequence[Zero] = ()) -> None:
        super().__init__(facts, zeros)
        self._singles: tuple[Product, ...] = ((), *((j,) for j in self._usable))
        self._plain = self._singles + self._opposite()

    def ranked(self) -> Iterator[Template]:
        """Yield identities of rising degree and with ever more products."""
        seen = set()
        for template in self._merged(chain(self._families(), self._with_denominators())):
            if (shape := replace(template, grows=False)) not in seen:
                seen.add(shape)
                yield template

    def richest(self) -> Iterator[Template]:
        """Yield one family by rising degree: with all pairs, unless they are very many."""
        most = schedule.MOST_PRODUCTS if self._zeros else 4 * _FEW_PAIRS
        products = self._every if comb(len(self._usable), 2) <= most else self._plain
        return self._merged([(1, Template(self._goal, products, 0, grows=True))])

    def _merged(self, families: Iterable[tuple[float, Template]]) -> Iterator[Template]:
        rising = chain.from_iterable(starmap(self._variants, families))
        return (template for _, template in merge(*rising, key=lambda pair: pair[0]))

    def _families(self) -> Iterator[tuple[float, Template]]:
        """Yield handicaps, and templates whose degree is still to be chosen."""
        goal, plain, pairs = self._goal, self._plain, comb(len(self._usable), 2)
        if self._zeros and self.unknowns(Template(goal, plain, self._lowest(goal))) > _SMALL:
            # A constraint with slack at the origin may not be needed. A later fact has its reason.
            needed = {
                j
                for j in self._usable
                if j > max(goal, default=j) or () not in self._weights[j,].values
            }
            active = (p for p in plain if not p or any(j in needed for j in p))
            if 2 * len(lean := tuple(active)) < len(plain):
                yield 1, Template(goal, lean, 0, grows=True)
        yield 1, Template(goal, plain, 0, grows=pairs > _FEW_PAIRS)
        if pairs <= schedule.MOST_PRODUCTS:
            yield 1.5 if pairs <= _FEW_PAIRS else 2, Template(goal, self._every, 0, grows=True)

    def _with_denominators(self) -> Iterator[tuple[float, Template]]:
        if goal := self._goal:
            products = self._plain + tuple((*p, *goal) for p in self._singles)
            yield 2.5, Template(goal, products, 0)
            yield 2.5, Template(tuple(sorted(self._facts.strict)), products, 0)
            stated = [self._degrees[j] for j in self._usable]
            stated += [len(relation.leader) for relation in self._equations]
            for power in range(2, max(stated, default=0) + 1):
                # At a singular point of the set, only a power of the goal may be a consequence.
                yield 5, Template(goal * power, products, 0)

    def _opposite(self) -> tuple[Product, ...]:
        """Linear facts alone never bound a polynomial of even degree. A box needs few products."""
        parallel = defaultdict(list)
        for j in self._usable:
            if self._degrees[j] == 1:
                parallel[frozenset(self._used[j])].append(j)
        boxes = [combinations(group, 2) for group in parallel.values()]
        others = combinations([group[0] for group in parallel.values() if len(group) == 1], 2)
        return tuple(islice(chain(*boxes, others), schedule.MOST_PRODUCTS))

    def _variants(
        self, handicap: float, family: Template
    ) -> Iterator[Iterator[tuple[float, Template]]]:
        """Yield the family by rising degree: dense, and in each sparse form that saves much."""
        lowest = self._lowest(family.positive)
        highest = max([lowest, *self._degrees, *(len(r.leader) for r in self._equations), 1])

        def of(degree: int) -> Template:
            fitting = tuple(p for p in family.products if self._degree(p) <= degree)
            return replace(family, products=fitting, degree=degree)

        def dense() -> Iterator[tuple[float, Template]]:
            for degree in range(lowest, highest + schedule.MOST_EXTRA_DEGREE + 1):
                if (count := self.unknowns(template := of(degree))) > schedule.MOST_UNKNOWNS:
                    return
                yield count * handicap * _DEARER ** max(degree - highest, 0), template

        def by_cliques() -> Iterator[tuple[float, Template]]:
            for degree in range(lowest, highest + 4):
                if (whole := self.unknowns(template := of(degree))) > _SMALL:
                    count = self.unknowns(sparse := replace(template, by_cliques=True))
                    if 1.25 * count < whole and count <= schedule.MOST_UNKNOWNS:
                        yield count * _DEARER ** max(2 * (degree - highest), 0), sparse

        def by_terms() -> Iterator[tuple[float, Template]]:
            found, template = [], of(highest + highest % 2)
            for form in (replace(template, by_cliques=True), template):
                if _LARGE < (whole := self.unknowns(form)) < schedule.MOST_UNKNOWNS_IF_DENSE:
                    count = self.unknowns(sparse := replace(form, by_terms=True))
                    if 2 * count < whole and count <= schedule.MOST_UNKNOWNS:
                        found.append((count, sparse))
            yield from sorted(found, key=lambda pair: pair[0])

        yield dense()
        if handicap == 1:
            yield from (by_cliques(), by_terms())

    def _lowest(self, positive: Product) -> int:
        return self._degree(positive) if positive else max(self._degrees, default=0)

    @cached_property
    def _every(self) -> tuple[Product, ...]:
        return self._singles + tuple(combinations(self._usable, 2))
