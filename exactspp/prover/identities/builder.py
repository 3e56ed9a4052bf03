"""From a template, which only names products and a degree, to the blocks of an ansatz."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import comb

from exactspp.algebra.layout import goal_of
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


class Builder:
    """Sizes up, builds and grows the templates for some facts."""

    def __init__(self, facts: Facts, zeros: Sequence[Zero] = ()) -> None:
        self._facts, self._zeros, self._equations = facts, zeros, relations(facts)
        self._weights: dict[Product, Factor] = {
            (j,): Factor(facts.constants, g) for j, g in enumerate(facts.inequalities)
        }
        supports = [factor.values for factor in self._weights.values()]
        self._sparsity = Sparsity([r.factor.parts for r in self._equations], supports)
        self._degrees = [max(map(len, support), default=0) for support in supports]
        self._used = [{i for m in support for i in m} for support in supports]
        self._goal = (goal_of(facts),) if facts.strict else ()
        self._usable = [j for j, support in enumerate(supports) if support and j not in self._goal]
        self.unknowns, self._basis = cache(self._unknowns), cache(self._standard_basis)
        self._within = cache(self._equations_within)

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

    def grown(self, template: Template, moments: Moments) -> Template | None:
        """Return the template with the products that the moments violate, if there are any."""

        def basis(product: Product) -> list[Monomial]:
            if self._degree(product) > template.degree:
                return []
            return self._basis(self._homes(template, product)[0], self._spare(template, product))

        more = self._pricing.violated(moments, {*template.products, *template.demanded}, basis)
        kept = (p for p in template.demanded if p in moments.binding)
        return replace(template, demanded=(*kept, *more)) if more else None

    def _unknowns(self, template: Template) -> int:
        """Return an estimate that needs no basis to be listed."""
        sizes, count = list[int](), 0
        for product in template.products + template.demanded:
            if template.by_terms and not product:
                sizes += map(len, self._bases(template, product))
                continue
            for clique in self._homes(template, product):
                free = len(clique) - len(
                    {r.leader for r in self._within(clique) if len(r.leader) == 1}
                )
                sizes.append(comb(free + self._spare(template, product), free))
        for relation in self._equations:
            if (spare := template.degree - len(relation.leader)) >= 0:
                cliques = self._cliques(template, _variables(relation))
                count += sum(comb(len(clique) + spare, spare) for clique in cliques)
        parts = min(self._sparsity.symmetries, 8)  # about as many blocks take the place of each
        return sum(n * (n // parts + 1) // 2 + n // 2 * (parts > 1) for n in sizes) + count // parts

    def _bases(self, template: Template, product: Product) -> Iterator[list[Monomial]]:
        for clique in self._homes(template, product):
            if basis := self._basis(clique, self._spare(template, product)):
                is_apart = template.by_terms and not product
                yield from self._sparsity.by_terms(basis) if is_apart else [basis]

    def _homes(self, template: Template, product: Product) -> list[_Clique]:
        """Return the variables of each of the product's blocks."""
        if not self._spare(template, product):
            return [()]
        return self._cliques(template, set().union(*(self._used[j] for j in product)))

    def _cliques(self, template: Template, variables: set[int]) -> list[_Clique]:
        if template.by_cliques:
            return list(self._sparsity.graph.homes(variables)) or [()]
        return [self._everything]

    def _shape(self, product: Product, basis: Sequence[Monomial]) -> Shape:
        constants = self._facts.constants
        one = constants.ring.constant(1)
        if product not in self._weights:
            self._weights[product] = Factor.product(constants, (self._weights[j,] for j in product))
        return Shape(product, self._weights[product], tuple({m: one} for m in basis))

    def _degree(self, product: Product) -> int:
        return sum(self._degrees[j] for j in product)

    def _spare(self, template: Template, product: Product) -> int:
        return max(template.degree - self._degree(product), 0) // 2

    def _standard_basis(self, clique: _Clique, degree: int) -> list[Monomial]:
        return standard_monomials(clique, degree, [r.leader for r in self._within(clique)])

    def _equations_within(self, clique: _Clique) -> list[Relation]:
        members = set(clique)
        return [r for r in self._equations if set(r.leader) <= members and _variables(r) <= members]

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
