"""Which identities to look for, smallest first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations
from math import comb, prod

from exactspp import schedule
from exactspp.algebra.monomials import coefficients_of, degree_in, monomials
from exactspp.checker.facts import Facts
from exactspp.model.polynomials import Monomial, variables_of
from exactspp.moments.table import standard_monomials
from exactspp.prover.identities.ansatz import Ansatz, Factor, Shape, relations

_LARGE = 2000  # unknowns
Product = tuple[int, ...]


@dataclass(frozen=True)
class _Template:
    positive: Product
    products: tuple[Product, ...]
    degree: int
    is_sparse: bool = False  # monomials that no fact asks for are squared alone


def ansatzes(facts: Facts) -> list[tuple[int, Callable[[], Ansatz]]]:
    """Return identities of rising degree and with ever more products: their size, and a builder."""
    builder, costs = _Builder(facts), dict[_Template, float]()
    degrees = builder.degrees
    highest = max([*degrees, *map(len, builder.leaders), 1])
    for handicap, positive, products in _families(facts, degrees):
        lowest = sum(degrees[i] for i in positive) if positive else max(degrees, default=0)
        for degree in range(lowest, max(lowest, highest) + schedule.MOST_EXTRA_DEGREE + 1):
            fitting = tuple(p for p in products if sum(degrees[i] for i in p) <= degree)
            template = _Template(positive, fitting, degree)
            count = builder.unknowns(template)
            if handicap == 1 and count > _LARGE and degree <= highest + 1 and degree % 2 == 0:
                sparse = replace(template, is_sparse=True)
                if count < schedule.MOST_UNKNOWNS_IF_DENSE and 2 * builder.unknowns(sparse) < count:
                    costs[sparse] = builder.unknowns(sparse)
            if count > schedule.MOST_UNKNOWNS:
                break
            rarity = handicap * (1 + (degree - lowest) / 2) if handicap > 2 else handicap
            costs.setdefault(template, rarity * count)
    # Further products that add little to a large program may as well come at once.
    for poor, rich in combinations([t for t in costs if builder.unknowns(t) > _LARGE / 2], 2):
        alike = replace(poor, products=rich.products) == rich and {*poor.products} < {
            *rich.products
        }
        if alike and builder.unknowns(rich) < 1.3 * builder.unknowns(poor) and poor in costs:
            costs[rich] = costs.pop(poor)
    ranked = (
        t
        for t in sorted(costs, key=costs.__getitem__)
        if builder.unknowns(t) <= schedule.MOST_UNKNOWNS
    )
    return [(builder.unknowns(t), partial(builder.build, t)) for t in ranked]


class _Builder:
    """Sizes up and builds the templates for some facts."""

    def __init__(self, facts: Facts) -> None:
        self._facts, first = facts, facts.constants.first
        self._equations = relations(facts)
        self.leaders = [relation.leader for relation in self._equations]
        used = set().union(*map(variables_of, facts.equalities + facts.inequalities))
        self._variables = sorted(i for i in used if i < first)
        self.degrees = [degree_in(g, range(first)) for g in facts.inequalities]
        self._dimension = len(self._variables) - len({m for m in self.leaders if len(m) == 1})
        self._weights: dict[Product, Factor] = {}
        self.unknowns, self._basis = cache(self._unknowns), cache(self._standard_basis)

    def build(self, template: _Template) -> Ansatz:
        shapes = [self._shape(template.positive, [()])]
        for product in template.products:
            basis = self._basis(self._spare(template, product))
            groups = self._apart(basis) if template.is_sparse and not product else [basis]
            shapes += [self._shape(product, group) for group in groups if group]
        multiples = [
            (relation, monomial)
            for relation in self._equations
            for monomial in monomials(self._variables, template.degree - len(relation.leader))
        ]
        return Ansatz(self._facts, tuple(shapes), tuple(multiples))

    def _shape(self, product: Product, basis: list[Monomial]) -> Shape:
        constants = self._facts.constants
        one = constants.ring.constant(1)
        if product not in self._weights:
            poly = prod((self._facts.inequalities[i] for i in product), start=one)
            reduced = constants.reduce(poly) if constants.is_field else poly
            self._weights[product] = Factor(constants, reduced)
        return Shape(product, self._weights[product], tuple({m: one} for m in basis))

    def _unknowns(self, template: _Template) -> int:
        sizes = [
            comb(self._dimension + self._spare(template, p), self._dimension)
            for p in template.products
        ]
        if template.is_sparse:
            sizes[:1] = map(len, self._apart(self._basis(template.degree // 2)))
        spare = (template.degree - len(m) for m in self.leaders if len(m) <= template.degree)
        multiples = sum(comb(len(self._variables) + d, d) for d in spare)
        return sum(n * (n + 1) // 2 for n in sizes) + multiples

    def _spare(self, template: _Template, product: Product) -> int:
        return (template.degree - sum(self.degrees[i] for i in product)) // 2

    def _standard_basis(self, degree: int) -> list[Monomial]:
        return standard_monomials(self._variables, degree, self.leaders)

    def _apart(self, basis: list[Monomial]) -> list[list[Monomial]]:
        """Keep together the lower monomials, pure powers, and the halves of the facts' terms."""
        top, constants = len(basis[-1]), self._facts.constants
        used = [m for g in self._facts.inequalities for m in coefficients_of(constants, g)]
        halves = {m[-top:] for m in used if len(m) >= 2 * top - 1}
        halves |= {m[:top] for m in used if len(m) == 2 * top}
        together = {m for m in basis if len(m) < top or len(set(m)) == 1 or m in halves}
        return [[m for m in basis if m in together], *([m] for m in basis if m not in together)]


def _families(facts: Facts, degrees: list[int]) -> Iterator[tuple[float, Product, list[Product]]]:
    """Yield a handicap, the strictly positive term, and the products that get a sum of squares."""
    goal = tuple(sorted(facts.strict)[-1:])
    usable = [i for i, g in enumerate(facts.inequalities) if g and i not in goal]
    singles: list[Product] = [(), *((i,) for i in usable)]
    linear = [i for i in usable if degrees[i] == 1]
    supports = {
        i: {v for v in variables_of(facts.inequalities[i]) if v < facts.constants.first}
        for i in linear
    }
    # Linear facts alone never bound a polynomial of even degree. A box needs only opposite sides.
    opposite: list[Product] = [
        (i, j) for i, j in combinations(linear, 2) if supports[i] == supports[j]
    ]
    boxed = {i for pair in opposite for i in pair}
    opposite += combinations([i for i in linear if i not in boxed], 2)
    plain = singles + opposite[: schedule.MOST_PRODUCTS]
    yield 1, goal, plain
    if comb(len(usable), 2) <= schedule.MOST_PRODUCTS:
        yield 1.5, goal, singles + list(combinations(usable, 2))
    if goal:
        stated = [facts.inequalities[i] for i in usable] + list(facts.equalities)
        highest = max((degree_in(g, range(facts.constants.first)) for g in stated), default=0)
        denominators = plain + [(*p, *goal) for p in singles]
        yield 2.5, goal, denominators
        yield 2.5, tuple(sorted(facts.strict)), denominators
        for power in range(2, highest + 1):
            # At a singular point of the set, only a power of the goal may be a consequence.
            yield 5, goal * power, denominators
