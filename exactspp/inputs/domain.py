"""A player's set, and builders for the common ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any

from exactspp.inputs import sides
from exactspp.inputs.assembly import merged, statement_of, unseen
from exactspp.inputs.formulas import formulas
from exactspp.inputs.graphs import GraphBuilder
from exactspp.inputs.messages import at
from exactspp.inputs.naming import named
from exactspp.inputs.parts import Constraint, Formula, Part
from exactspp.inputs.points import in_order
from exactspp.inputs.symbolic import SymbolicReader, flattened
from exactspp.inputs.variables import as_symbol, require_same, require_unrestricted, spelling_of
from exactspp.model.definitions import Definition, spelled_out
from exactspp.model.errors import InputError
from exactspp.model.graph import Chain, Node, Terms
from exactspp.model.polynomials import Poly, renumbered, ring, text
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Domain:
    """The real points, in the given variables, that satisfy all the constraints.

    Variables are SymPy symbols or names. Constraints are SymPy relations (`<=`, `>=`, `Eq`) or
    text as in a problem file. Both may come in nested lists, matrices, arrays and series.

    >>> spp.Domain(["a", "b"], ["0 <= a <= b", "a*b == 1"])
    Domain(['a', 'b'], ['a >= 0', '-a + b >= 0', 'a*b - 1 == 0'])
    """

    _variables: tuple[Any, ...]  # names or symbols, as given
    _constraints: tuple[Constraint, ...]  # in these variables alone, and then the definitions
    _definitions: tuple[Definition, ...] = ()
    _labels: tuple[tuple[str, str], ...] = ()  # by spelling, from the problem that had this set
    _nodes: tuple[Node, ...] = ()
    _chains: tuple[Chain, ...] = ()  # the constraints as they were written, if that is known

    def __init__(self, variables: Any, constraints: Any = ()) -> None:
        declared = _declared(variables)
        reader, found = SymbolicReader(declared), []
        for number, constraint in enumerate(flattened(constraints), 1):
            with at(f"constraint {number}"):
                found += reader.constraints(constraint)
        self._fill(declared, [reader.text.part(found)])

    @property
    def variables(self) -> tuple[Any, ...]:
        """The variables, as SymPy symbols."""
        return tuple(map(as_symbol, self._variables))

    @property
    def constraints(self) -> tuple[Any, ...]:
        """The constraints, as SymPy relations with zero on the right."""
        import sympy

        lefts = formulas(self._polys, self._variables, self._definitions, self._numbered)
        return tuple(
            sympy.Rel(left, 0, relation, evaluate=False)
            for left, (relation, _) in zip(lefts, self._constraints, strict=True)
        )

    def __and__(self, other: Domain) -> Domain:
        """Return the points that satisfy both domains' constraints, in the variables of both."""
        if not isinstance(other, Domain):
            return NotImplemented
        own = dict(zip(self._spellings, self._variables, strict=True))
        for variable in other._variables:
            require_same(variable, own.get(spelling_of(variable), variable))
        variables = _declared(
            [*self._variables, *(v for v in other._variables if spelling_of(v) not in own)]
        )
        place = {spelling_of(v): i for i, v in enumerate(variables)}
        parts = (
            domain._part([place[name] for name in domain._spellings]) for domain in (self, other)
        )
        return Domain._exact(variables, *parts, labels=other._labels + self._labels)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        names, explained = spelled_out(self._spellings, self._definitions)
        lefts = [text(poly, names) for poly in self._polys]
        for i in unseen(self._polys, self._numbered):
            lefts[-1] += f" + 0*{names[i]}"
        rules = [f"{left} {r} 0" for left, (r, _) in zip(lefts, self._constraints, strict=True)]
        where = f" where {'; '.join(explained.values())}" if explained else ""
        return f"Domain({list(self._spellings)}, {rules}){where}"

    @property
    def _spellings(self) -> tuple[str, ...]:
        return tuple(map(spelling_of, self._variables))

    @property
    def _polys(self) -> list[Poly]:
        return [poly for _, poly in self._constraints]

    @property
    def _numbered(self) -> dict[int, Definition]:
        return dict(enumerate(self._definitions, len(self._variables)))

    @property
    def _key(self) -> tuple[object, ...]:
        return self._spellings, self._part(range(len(self._variables))).key

    @classmethod
    def _exact(
        cls, variables: Sequence[Any], *parts: Part, labels: Iterable[tuple[str, str]] = ()
    ) -> Domain:
        domain = cls.__new__(cls)
        domain._fill(variables, parts)
        object.__setattr__(domain, "_labels", tuple(dict(labels).items()))
        return domain

    def _fill(self, variables: Sequence[Any], parts: Sequence[Part]) -> None:
        for variable in variables:
            require_unrestricted(variable)
        whole = merged(len(variables), parts)
        object.__setattr__(self, "_variables", tuple(variables))
        object.__setattr__(self, "_constraints", tuple(whole.constraints))
        object.__setattr__(self, "_definitions", tuple(whole.definitions))
        object.__setattr__(self, "_nodes", tuple(whole.nodes))
        object.__setattr__(self, "_chains", tuple(whole.chains))

    @classmethod
    def _of_side(cls, problem: Statement, side: Side, variables: Sequence[Any]) -> Domain:
        """Return a side of the problem that has these variables as a domain of its own."""
        places = {i: k for k, i in enumerate([*side.variables, *side.definitions])}
        own = partial(renumbered, target=ring(len(places)), places=places)
        found: list[Constraint] = [("==", own(h)) for h in side.equalities]
        found += [(">=", own(g)) for g in side.inequalities]
        definitions = [d.mapped(own) for i, d in problem.numbered.items() if i in side.definitions]
        graph, chains = GraphBuilder(), []
        if written := problem.written:
            chains = graph.copied(written.nodes, written.constraints[side.index], places)
        part = Part(range(len(side.variables)), found, definitions, graph.nodes, chains)
        labelled = [i for i in side.variables if problem.labels and problem.labels[i]]
        labels = [(spelling_of(variables[i]), problem.labels[i]) for i in labelled]
        return cls._exact([variables[i] for i in side.variables], part, labels=labels)

    def _part(self, places: Sequence[int]) -> Part:
        return Part(places, self._constraints, self._definitions, self._nodes, self._chains)


def read_statement(
    objective: Any, minimize: Domain | None, maximize: Domain | None, name: str | None
) -> tuple[Statement, tuple[Any, ...]]:
    """Return the problem on two domains, and its variables as they were given."""
    domains = [domain for domain in (minimize, maximize) if domain is not None]
    if not domains or not all(isinstance(domain, Domain) for domain in domains):
        raise InputError(
            "minimize and maximize must be domains, such as simplex(x), space(x) or "
            "Domain(x, constraints). One of the two may be left out."
        )
    x, y = (domain or Domain._exact(()) for domain in (minimize, maximize))
    spellings, given = sides.joined_names(x._spellings, y._spellings), x._variables + y._variables
    called = dict(x._labels + y._labels)
    names, labels = named(spellings, [called.get(spelling, "") for spelling in spellings])
    with at("objective"):
        reader = SymbolicReader(given)
        goal = reader.text.objective(reader.formula(objective))
    split, everyone = len(x._variables), range(len(names))
    sets = [x._part(everyone[:split]), y._part(everyone[split:])]
    return statement_of(name, names, split, sets, goal, labels), given


def space(x: Any) -> Domain:
    """Return the whole space.

    >>> spp.space(["a", "b"])
    Domain(['a', 'b'], [])
    """
    return Domain(x)


def orthant(x: Any) -> Domain:
    """Return the set where every xᵢ ≥ 0.

    >>> spp.orthant(["a", "b"])
    Domain(['a', 'b'], ['a >= 0', 'b >= 0'])
    """
    return _named(x, "orthant")


def simplex(x: Any) -> Domain:
    """Return the set where Σ xᵢ - 1 = 0 and every xᵢ ≥ 0.

    >>> spp.simplex(["a", "b"])
    Domain(['a', 'b'], ['a + b - 1 == 0', 'a >= 0', 'b >= 0'])
    """
    return _named(x, "simplex")


def cube(x: Any) -> Domain:
    """Return [-1, 1]ⁿ, written as 1 - xᵢ² ≥ 0.

    >>> spp.cube(["a", "b"])
    Domain(['a', 'b'], ['-a^2 + 1 >= 0', '-b^2 + 1 >= 0'])
    """
    return _named(x, "cube")


def box(x: Any, lower: Any = 0, upper: Any = 1) -> Domain:
    """Return the set where lower ≤ x ≤ upper, with the lower bounds as its first constraints.

    Each bound is one number or one for each variable. None or an infinity leaves that end open.

    >>> spp.box(["a", "b"], 0, [0.5, None])
    Domain(['a', 'b'], ['a >= 0', 'b >= 0', '-a + 1/2 >= 0'])
    """

    def constraints(reader: SymbolicReader) -> list[Constraint]:
        found: list[Constraint] = []
        for name, bounds, relation, open_end in (
            ("lower", lower, ">=", -inf),
            ("upper", upper, "<=", inf),
        ):
            with at(name):
                ends = _each(bounds, reader.variables)
                for variable, end in zip(reader.text.variables.values(), ends, strict=True):
                    if end is not None and end != open_end:
                        found += reader.text.compare([variable, reader.number(end)], [relation])
        return found

    return _build(x, constraints)


def ball(x: Any, radius: Any = 1, center: Any = None) -> Domain:
    """Return the set where radius² - |x - center|² ≥ 0. The default center is the origin.

    >>> spp.ball(["a", "b"], radius=2)
    Domain(['a', 'b'], ['-a^2 - b^2 + 4 >= 0'])
    """

    def constraints(reader: SymbolicReader) -> list[Constraint]:
        most = _squared_radius(reader, radius)
        return reader.text.compare([_squared_distance(reader, center), most], ["<="])

    return _build(x, constraints)


def sphere(x: Any, radius: Any = 1, center: Any = None) -> Domain:
    """Return the set where radius² - |x - center|² = 0. The default center is the origin.

    >>> spp.sphere(["a", "b"], center=[1, 0])
    Domain(['a', 'b'], ['-a^2 - b^2 + 2*a == 0'])
    """

    def constraints(reader: SymbolicReader) -> list[Constraint]:
        square = _squared_radius(reader, radius)
        return reader.text.compare([square, _squared_distance(reader, center)], ["=="])

    return _build(x, constraints)


def _squared_radius(reader: SymbolicReader, radius: Any) -> Formula:
    with at("radius"):
        length, node = reader.number(radius)
        if reader.operations.is_surely_negative(length.poly):
            raise InputError("it must not be negative")
        if not reader.operations.is_surely_nonnegative(length.poly):
            raise InputError("its sign cannot be told. Simplify it, or write a constraint.")
        square = reader.operations.reduced(reader.expansion.power(length, 2))
    if square.poly == 1 or (square.poly.is_constant() and not length.poly.is_constant()):
        return Formula(square, Terms.of(square.poly))  # 1 for 1², and 2 for √2²
    return Formula(square, reader.graph.power(node, "2"))


def _squared_distance(reader: SymbolicReader, center: Any) -> Formula:
    expansion, graph, values, nodes = reader.expansion, reader.graph, [], []
    with at("center"):
        middle = _each(0 if center is None else center, reader.variables)
        for (value, node), entry in zip(reader.text.variables.values(), middle, strict=True):
            if (shift := reader.number(entry)).value.poly:
                value = expansion.sum((value, expansion.negative(shift.value)))
                node = graph.sum([node, graph.opposite(shift.node)])
            values.append(expansion.power(value, 2))
            nodes.append(graph.power(node, "2"))
    return Formula(expansion.sum(values), graph.sum(nodes))


def _named(x: Any, name: str) -> Domain:
    def constraints(reader: SymbolicReader) -> list[Constraint]:
        variables = reader.expansion.variables
        reader.text.chains += sides.written_set(name, range(len(variables)), reader.graph)
        return sides.SETS[name]([variable.poly for variable in variables])

    return _build(x, constraints)


def _build(x: Any, constraints: Callable[[SymbolicReader], list[Constraint]]) -> Domain:
    reader = SymbolicReader(variables := _declared(x))
    return Domain._exact(variables, reader.text.part(constraints(reader)))


def _declared(variables: Any) -> list[Any]:
    with at("variables"):
        declared = list(flattened(variables))
        sides.require_variables(declared)
    return declared


def _each(values: Any, variables: Sequence[Any]) -> list[Any]:
    """Return one value for each variable, from that many or from one for all."""
    entries, count = in_order(values, variables), len(variables)
    if len(entries) not in (1, count):
        raise InputError(
            f"there are {len(entries)} values for {count} variables. Give one, or one for each."
        )
    return entries * (count // len(entries))
