"""Which identities to look for, smallest first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from heapq import merge
from itertools import chain, combinations, islice, starmap
from math import comb

from exactspp import schedule
from exactspp.algebra.monomials import monomials
from exactspp.checker.facts import Facts
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Monomial
from exactspp.moments.table import standard_monomials
from exactspp.prover.identities.ansatz import Ansatz, Factor, Relation, Shape, relations
from exactspp.prover.identities.products import Moments, Pricing, Product
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.identities.sparsity import Sparsity
from exactspp.prover.identities.tightness import Zero

_SMALL, _LARGE = 300, 2000  # unknowns
_FEW_PAIRS = 120  # that are cheaper to take all at once than on demand
_DEARER = 1.3  # a higher degree is that much less likely to help than its size suggests
_Clique = tuple[int, ...]


@dataclass(frozen=True)
class Template:
    """The strictly positive term, and the products of facts that get a sum of squares."""

    positive: Product
    products: tuple[Product, ...]
    degree: int
    grows: bool = False  # by products on demand
    demanded: tuple[Product, ...] = ()  # those so far
    by_cliques: bool = False  # each block keeps to the variables of one
    by_terms: bool = False  # monomials that no fact asks for are squared alone


class Templates:
    """Ranks, sizes up and builds the templates for some facts."""

    def __init__(self, facts: Facts, zeros: Sequence[Zero] = ()) -> None:
        self._facts, self._zeros, self._equations = facts, zeros, relations(facts)
        self._weights: dict[Product, Factor] = {
            (j,): Factor(facts.constants, g) for j, g in enumerate(facts.inequalities)
        }
        supports = [factor.values for factor in self._weights.values()]
        self._sparsity = Sparsity([r.factor.parts for r in self._equations], supports)
        self._degrees = [max(map(len, support), default=0) for support in supports]
        self._used = [{i for m in support for i in m} for support in supports]
        self._goal = tuple(sorted(facts.strict)[-1:])
        self._usable = [j for j, support in enumerate(supports) if support and j not in self._goal]
        self._singles: tuple[Product, ...] = ((), *((j,) for j in self._usable))
        self._plain = self._singles + self._opposite()
        self.unknowns, self._basis = cache(self._unknowns), cache(self._standard_basis)
        self._within = cache(self._equations_within)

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

    def grown(self, template: Template, moments: Moments) -> Template | None:
        """Return the template with the products that the moments violate, if there are any."""

        def basis(product: Product) -> list[Monomial]:
            if self._degree(product) > template.degree:
                return []
            return self._basis(self._homes(template, product)[0], self._spare(template, product))

        more = self._pricing.violated(moments, {*template.products, *template.demanded}, basis)
        kept = (p for p in template.demanded if p in moments.binding)
        return replace(template, demanded=(*kept, *more)) if more else None

    def build(self, template: Template) -> Ansatz:
        shapes, sparsity = [self._shape(template.positive, [()])], self._sparsity
        for product in template.products + template.demanded:
            groups = (
                g for basis in self._bases(template, product) for g in sparsity.by_parity(basis)
            )
            shapes += [self._shape(product, g) for g in dict.fromkeys(map(tuple, groups))]
        multiples = [
            (relation, monomial)
            for relation in self._equations
            for monomial in dict.fromkeys(
                m
                for clique in self._cliques(template, _variables(relation))
                for m in monomials(clique, template.degree - len(relation.leader))
            )
            if sparsity.parity(monomial) == sparsity.parity(relation.leader)
        ]
        return Ansatz(self._facts, tuple(shapes), tuple(multiples))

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

    def _unknowns(self, template: Template) -> int:
        """Return an estimate that needs no basis to be listed."""
        sizes, count = list[int](), 0
        for product in template.products + template.demanded:
            if template.by_terms and not product:
                sizes += map(len, self._bases(template, product))
                continue
            for clique in self._homes(template, product):
                fixed = len({r.leader for r in self._within(clique) if len(r.leader) == 1})
                sizes.append(
                    comb(len(clique) - fixed + self._spare(template, product), len(clique) - fixed)
                )
        for relation in self._equations:
            if (spare := template.degree - len(relation.leader)) >= 0:
                cliques = self._cliques(template, _variables(relation))
                count += sum(comb(len(clique) + spare, spare) for clique in cliques)
        parts = min(self._sparsity.symmetries, 8)
        return sum(n * (n // parts + 1) // 2 + n // 2 * (parts > 1) for n in sizes) + count // parts

    def _bases(self, template: Template, product: Product) -> Iterator[list[Monomial]]:
        for clique in self._homes(template, product):
            if basis := self._basis(clique, self._spare(template, product)):
                is_apart = template.by_terms and not product
                yield from self._sparsity.by_terms(basis) if is_apart else [basis]

    def _homes(self, template: Template, product: Product) -> list[_Clique]:
        """Return the variables of each of the product's blocks."""
        if not (template.by_cliques and product and self._spare(template, product)):
            return self._cliques(template, set()) if self._spare(template, product) else [()]
        return self._cliques(template, set().union(*(self._used[j] for j in product)))

    def _cliques(self, template: Template, variables: set[int]) -> list[_Clique]:
        if template.by_cliques:
            return list(self._sparsity.cover.homes(variables)) or [()]
        return [self._everything]

    def _shape(self, product: Product, basis: Sequence[Monomial]) -> Shape:
        constants = self._facts.constants
        one = constants.ring.constant(1)
        if product not in self._weights:
            self._weights[product] = Factor.product(constants, (self._weights[j,] for j in product))
        return Shape(product, self._weights[product], tuple({m: one} for m in basis))

    def _degree(self, product: Product) -> int:
        return sum(self._degrees[j] for j in product)

    def _lowest(self, positive: Product) -> int:
        return self._degree(positive) if positive else max(self._degrees, default=0)

    def _spare(self, template: Template, product: Product) -> int:
        return max(template.degree - self._degree(product), 0) // 2

    def _standard_basis(self, clique: _Clique, degree: int) -> list[Monomial]:
        return standard_monomials(clique, degree, [r.leader for r in self._within(clique)])

    def _equations_within(self, clique: _Clique) -> list[Relation]:
        members = set(clique)
        return [r for r in self._equations if set(r.leader) <= members and _variables(r) <= members]

    @cached_property
    def _every(self) -> tuple[Product, ...]:
        return self._singles + tuple(combinations(self._usable, 2))

    @cached_property
    def _everything(self) -> _Clique:
        return tuple(self._sparsity.variables)

    @cached_property
    def _pricing(self) -> Pricing:
        constants = self._facts.constants
        zeros = [
            dict(zip(z, approx_floats(constants, [*z.values()]), strict=True)) for z in self._zeros
        ]
        return Pricing({j: self._weights[j,] for j in self._usable}, zeros)


def _variables(relation: Relation) -> set[int]:
    return {i for monomial in relation.factor.parts for i in monomial}
