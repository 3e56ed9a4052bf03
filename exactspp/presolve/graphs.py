"""The written formulas, carried to the variables of the search.

They have the values of the inner problem's polynomials, at least wherever each lifted variable has
the value of its definition. They steer the search, and no proof rests on them.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby

from exactspp.algebra.linear import ONE, Row, composed
from exactspp.checker.derivation import Derivation
from exactspp.checker.errors import InvalidCertificate
from exactspp.inputs.graphs import GraphBuilder, term, with_arguments
from exactspp.model import deadline, limits
from exactspp.model.budget import Budget
from exactspp.model.errors import LimitError
from exactspp.model.graph import (
    Chain,
    Graph,
    Node,
    Power,
    Product,
    Sum,
    Terms,
    absolute_argument,
    below,
)
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Monomial, Poly, fingerprint, renumbered, variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.coordinates import Coordinates
from exactspp.presolve.lifting import Lifting


def inner_graph(lifting: Lifting, coordinates: Coordinates) -> Graph | None:
    """Return the graph of `coordinates.inner_problem`, or None if it would tell nothing more.

    `coordinates.problem` has the variables and definitions of `lifting.inner_problem`.
    """
    outer, lifted = lifting.problem, coordinates.problem
    written = outer.written or _with_recorded_squares(outer)
    if written is None or all(isinstance(node, Terms) for node in written.nodes):
        polys = [lifted.polynomial, *lifted.sides[0].constraints, *lifted.sides[1].constraints]
        is_quadratic = all(poly.total_degree() <= 2 for poly in polys)
        if is_quadratic or all(len(row) == 1 for row in coordinates.outer):
            return None
    try:
        return _Carrier(lifting, coordinates, written or outer.graph).graph()
    except (InvalidCertificate, LimitError):  # as for 0*abs(x), whose definition was dropped
        return None


def _with_recorded_squares(problem: Statement) -> Graph | None:
    """A pickle of release 0.2.0 or before lists the q whose squares F was written with.

    F + 0*q^2 says the same.
    """
    squared = vars(problem).get("squared")
    if not squared:
        return None
    plain, builder = problem.graph, GraphBuilder()
    chains = [builder.copied(plain.nodes, own, range(problem.width())) for own in plain.constraints]
    summands = [builder.add(plain.nodes[plain.objective])]
    for q in squared:
        square = builder.add(Power(builder.add(Terms.of(q)), "2"))
        summands.append(builder.add(Product((builder.add(term("0")), square), "+*")))
    objective = builder.add(Sum(tuple(summands)))
    return Graph(tuple(builder.nodes), objective, (tuple(chains[0]), tuple(chains[1])))


class _Carrier:
    """Copies formulas node by node. *Lifted* numbers are those of `coordinates.problem`."""

    def __init__(self, lifting: Lifting, coordinates: Coordinates, written: Graph) -> None:
        self._outer, self._lifted, self._written = lifting.problem, coordinates.problem, written
        self._places = {i: k for k, i in enumerate(lifting.origins)}
        self._rows = coordinates.outer
        self._builder = GraphBuilder()

    def graph(self) -> Graph:
        root = self._written.objective
        objective = self._copied([root], list(self._outer.numbered))[root]
        x, y = map(self._constraints, self._outer.sides)
        return Graph(tuple(self._builder.nodes), objective, (x, y))

    def _constraints(self, side: Side) -> tuple[Chain, ...]:
        """Return one comparison for each. What the presolve has added is a plain polynomial."""
        lifted, found = self._lifted.sides[side.index], self._links(side)
        roots = [k for link in found if link for k in link.operands]
        copies, chains = self._copied(roots, side.definitions), []
        for j, (g, link) in enumerate(zip(lifted.constraints, found, strict=True)):
            if link is None:
                left, right = self._plain(Terms.of(g).terms), self._builder.add(term("0"))
            else:
                left, right = (copies[k] for k in link.operands)
                if link.relations == ("<=",):
                    left, right = right, left
            chains.append(Chain((left, right), ("=" if j < len(lifted.equalities) else ">=",)))
        return tuple(chains)

    def _links(self, side: Side) -> Sequence[Chain | None]:
        """Return the written comparison behind each lifted constraint that has one."""
        lifted, links = self._lifted.sides[side.index], self._written.links(side.index)
        if lifted is side:
            return links
        known = {
            fingerprint(renumbered(g, self._lifted.ring, self._places)): link
            for g, link in zip(side.constraints, links, strict=True)
            if variables_of(g) <= self._places.keys()
        }
        return [known.get(fingerprint(g)) for g in lifted.constraints]

    def _copied(self, roots: Sequence[int], definitions: Sequence[int]) -> dict[int, int]:
        """Return the new number of each node of formulas that may use these definitions."""
        nodes, copies = self._written.nodes, dict[int, int]()
        lifted = self._lifted_nodes(roots, definitions)
        for k in below(nodes, roots):
            deadline.check()
            node = Terms.of(lifted[k]) if k in lifted else _without_idle_abs(nodes, nodes[k])
            if isinstance(node, Terms):
                pairs = [(c, tuple(self._places[i] for i in m)) for c, m in node.terms]
                copies[k] = self._plain(pairs)
            else:
                copies[k] = self._builder.add(with_arguments(node, copies))
        return copies

    def _lifted_nodes(self, roots: Sequence[int], definitions: Sequence[int]) -> Mapping[int, Poly]:
        """Return the nodes that come to one term with a lifted definition in it, such as v^67."""
        outer, numbered = self._outer, self._outer.numbered
        gone = {i for i in definitions if self._places.get(i, outer.width()) < self._lifted.size}
        if not gone:
            return {}
        own, memory = {i: numbered[i] for i in definitions}, Budget(limits.READ_BYTES)
        derivation = Derivation(self._written.nodes, outer.polynomial.context(), own, memory)
        for root in roots:
            derivation.formula(root)
        lone = {k: poly for k, poly in derivation.polynomials.items() if len(poly) == 1}
        return {
            k: poly
            for k, poly in lone.items()
            if variables_of(poly) & gone and variables_of(poly) <= self._places.keys()
        }

    def _plain(self, pairs: Sequence[tuple[str, Monomial]]) -> int:
        """Return the node of terms in lifted numbers. Only their affine part is multiplied out."""
        affine: Row = {}
        kept, others = [], []
        for numeral, monomial in pairs:
            moved = [i for i in monomial if i < len(self._rows) and self._rows[i] != {i: 1}]
            if not moved and monomial:
                kept.append((numeral, monomial))
            elif len(monomial) <= 1:
                key = monomial[0] if monomial else ONE
                affine[key] = affine.get(key, 0) + value_of(numeral)
            elif all(self._rows[i].keys() == {i} for i in moved):
                coefficient = value_of(numeral)
                for i in moved:
                    coefficient *= self._rows[i][i]
                kept.append((str(coefficient), monomial))
            else:
                others.append(self._product(numeral, monomial))
        kept += _terms_of(composed(affine, self._rows))
        if kept or not others:
            others.append(self._builder.add(Terms(tuple(kept)) if kept else term("0")))
        return self._builder.add(Sum(tuple(others))) if len(others) > 1 else others[0]

    def _product(self, numeral: str, monomial: Monomial) -> int:
        factors = [self._builder.add(term(numeral))]
        for i, run in groupby(sorted(monomial)):
            base, count = self._plain([("1", (i,))]), len(list(run))
            factors.append(self._builder.add(Power(base, str(count))) if count > 1 else base)
        return self._builder.add(Product(tuple(factors), "+" + "*" * (len(factors) - 1)))


def _terms_of(row: Row) -> list[tuple[str, Monomial]]:
    return [(str(c), () if i == ONE else (i,)) for i, c in row.items()]


def _without_idle_abs(nodes: Sequence[Node], node: Node) -> Node:
    """An even power of |a| is that power of a, whatever has become of |a|."""
    if isinstance(node, Power):
        argument = absolute_argument(nodes[node.base], value_of(node.exponent))
        if argument is not None:
            return Power(argument, node.exponent)
    return node
