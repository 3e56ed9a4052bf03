"""A player's set, and builders for the common ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Any

from exactspp.inputs import sides
from exactspp.inputs.assembly import Part, Pool, statement_of
from exactspp.inputs.expressions import Constraint
from exactspp.inputs.messages import at
from exactspp.inputs.numbers import to_rational
from exactspp.inputs.symbolic import (
    SymbolicReader,
    as_symbol,
    flattened,
    name_of,
    require_same,
    require_unrestricted,
    to_sympy,
    with_definitions,
)
from exactspp.model.definitions import Definition, spelled_out
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Poly, renumbered, ring, text
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Domain:
    """The real points, in the given variables, that satisfy all the constraints.

    Variables are SymPy symbols or names. Constraints are SymPy relations (`<=`, `>=`, `Eq`) or
    text as in a problem file. Both may come in nested lists, matrices and arrays.
    """

    _variables: tuple[Any, ...]  # names or symbols, as given
    _constraints: tuple[Constraint, ...]  # in these variables alone, and then the definitions
    _definitions: tuple[Definition, ...] = ()

    def __init__(self, variables: Any, constraints: Any = ()) -> None:
        declared = _declared(variables)
        reader, found = SymbolicReader(declared), []
        for number, constraint in enumerate(flattened(constraints), 1):
            with at(f"constraint {number}"):
                found += reader.constraints(constraint)
        self._fill(declared, [Part(range(len(declared)), found, reader.operations.taken())])

    @property
    def variables(self) -> tuple[Any, ...]:
        """The variables, as SymPy symbols."""
        return tuple(map(as_symbol, self._variables))

    @property
    def constraints(self) -> tuple[Any, ...]:
        """The constraints, as SymPy relations with zero on the right."""
        import sympy

        names = with_definitions(self._variables, self._definitions)
        return tuple(
            sympy.Rel(to_sympy(poly, names), 0, relation, evaluate=False)
            for relation, poly in self._constraints
        )

    def __and__(self, other: Domain) -> Domain:
        """Return the points that satisfy both domains' constraints, in the variables of both."""
        if not isinstance(other, Domain):
            return NotImplemented
        own = dict(zip(self._names, self._variables, strict=True))
        for variable in other._variables:
            require_same(variable, own.get(name_of(variable), variable))
        variables = _declared(
            [*self._variables, *(v for v in other._variables if name_of(v) not in own)]
        )
        place = {name_of(v): i for i, v in enumerate(variables)}
        parts = (domain._part([place[name] for name in domain._names]) for domain in (self, other))
        return Domain._exact(variables, *parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        names, _ = spelled_out(self._names, self._definitions, inf)
        rules = [f"{text(poly, names)} {relation} 0" for relation, poly in self._constraints]
        return f"Domain({list(self._names)}, {rules})"

    @property
    def _names(self) -> tuple[str, ...]:
        return tuple(map(name_of, self._variables))

    @classmethod
    def _exact(cls, variables: Sequence[Any], *parts: Part) -> Domain:
        domain = cls.__new__(cls)
        domain._fill(variables, parts)
        return domain

    def _fill(self, variables: Sequence[Any], parts: Sequence[Part]) -> None:
        pool = Pool(len(variables), parts)
        constraints = [constraint for part in parts for constraint in pool.add(part)[0]]
        object.__setattr__(self, "_definitions", tuple(pool.definitions))
        for variable in variables:
            require_unrestricted(variable)
        object.__setattr__(self, "_variables", tuple(variables))
        object.__setattr__(self, "_constraints", tuple(constraints))

    @classmethod
    def _of_side(cls, problem: Statement, side: Side, variables: Sequence[Any]) -> Domain:
        """Return a side of the problem that has these variables as a domain of its own."""
        places = {i: k for k, i in enumerate([*side.variables, *side.definitions])}
        own = partial(renumbered, target=ring(len(places)), places=places)
        found: list[Constraint] = [("==", own(h)) for h in side.equalities]
        found += [(">=", own(g)) for g in side.inequalities]
        definitions = [d.mapped(own) for i, d in problem.numbered.items() if i in side.definitions]
        part = Part(range(len(side.variables)), found, definitions)
        return cls._exact([variables[i] for i in side.variables], part)

    def _part(self, places: Sequence[int]) -> Part:
        return Part(places, self._constraints, self._definitions)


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
    if not isinstance(name, str | None):
        raise InputError(f"name must be text, not {type(name).__name__}")
    x, y = (domain or Domain._exact(()) for domain in (minimize, maximize))
    names, given = sides.joined_names(x._names, y._names), x._variables + y._variables
    with at("objective"):
        reader = SymbolicReader(given)
        polynomial, squared = reader.polynomial(objective), reader.expansion.squared()
    split, everyone = len(x._variables), range(len(names))
    goal = Part(everyone, [("==", polynomial)], reader.operations.taken())
    sets = [x._part(everyone[:split]), y._part(everyone[split:])]
    return statement_of(name, names, split, sets, goal, squared), given


def space(x: Any) -> Domain:
    """Return the whole space."""
    return Domain(x)


def orthant(x: Any) -> Domain:
    """Return the set where every xᵢ ≥ 0."""
    return _build(x, sides.SETS["orthant"])


def simplex(x: Any) -> Domain:
    """Return the set where Σ xᵢ - 1 = 0 and every xᵢ ≥ 0."""
    return _build(x, sides.SETS["simplex"])


def cube(x: Any) -> Domain:
    """Return [-1, 1]ⁿ, written as 1 - xᵢ² ≥ 0."""
    return _build(x, sides.SETS["cube"])


def box(x: Any, lower: Any = 0, upper: Any = 1) -> Domain:
    """Return the set where lower ≤ x ≤ upper, with the lower bounds as its first constraints.

    Each bound is one number or one for each variable. None or an infinity leaves that end open.
    """

    def constraints(variables: Sequence[Poly]) -> list[Constraint]:
        found: list[Constraint] = []
        for name, bounds, sign in (("lower", lower, 1), ("upper", upper, -1)):
            with at(name):
                for v, bound in zip(variables, _each(bounds, len(variables)), strict=True):
                    if bound is not None and bound != -sign * inf:
                        found.append((">=", sign * (v - to_rational(bound))))
        return found

    return _build(x, constraints)


def ball(x: Any, radius: Any = 1, center: Any = None) -> Domain:
    """Return the set where radius² - |x - center|² ≥ 0. The default center is the origin."""
    return _build(x, lambda variables: [(">=", _slack(variables, radius, center))])


def sphere(x: Any, radius: Any = 1, center: Any = None) -> Domain:
    """Return the set where radius² - |x - center|² = 0. The default center is the origin."""
    return _build(x, lambda variables: [("==", _slack(variables, radius, center))])


def _slack(variables: Sequence[Poly], radius: Any, center: Any) -> Poly:
    with at("radius"):
        length = to_rational(radius)
        if length < 0:
            raise InputError("it must not be negative")
    with at("center"):
        middle = _each(0 if center is None else center, len(variables))
        offsets = [v - to_rational(c) for v, c in zip(variables, middle, strict=True)]
    return length**2 - sides.squared_norm(offsets)


def _build(x: Any, constraints: Callable[[Sequence[Poly]], list[Constraint]]) -> Domain:
    variables = _declared(x)
    return Domain._exact(
        variables, Part(range(len(variables)), constraints(ring(len(variables)).gens()))
    )


def _declared(variables: Any) -> list[Any]:
    with at("variables"):
        declared = list(flattened(variables))
        sides.require_names([name_of(variable) for variable in declared])
    return declared


def _each(values: Any, count: int) -> list[Any]:
    """Return one value for each variable, from that many or from one for all."""
    entries = list(flattened(values))
    if len(entries) not in (1, count):
        raise InputError(
            f"there are {len(entries)} values for {count} variables. Give one, or one for each."
        )
    return entries * (count // len(entries))
