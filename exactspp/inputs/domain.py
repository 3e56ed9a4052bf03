"""A player's set, and builders for the common ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from exactspp.inputs import sides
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
)
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Poly, embed, ring, text
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Domain:
    """The real points, in the given variables, that satisfy all the constraints.

    Variables are SymPy symbols or names. Constraints are SymPy relations (`<=`, `>=`, `Eq`) or
    text as in a problem file. Both may come in nested lists, matrices and arrays.
    """

    _variables: tuple[Any, ...]  # names or symbols, as given
    _constraints: tuple[Constraint, ...]  # in the ring of these variables alone

    def __init__(self, variables: Any, constraints: Any = ()) -> None:
        declared = _declared(variables)
        reader, found = SymbolicReader(declared), []
        for number, constraint in enumerate(flattened(constraints), 1):
            with at(f"constraint {number}"):
                found += reader.constraints(constraint)
        self._fill(declared, found)

    @property
    def variables(self) -> tuple[Any, ...]:
        """The variables, as SymPy symbols."""
        return tuple(map(as_symbol, self._variables))

    @property
    def constraints(self) -> tuple[Any, ...]:
        """The constraints, as SymPy relations with zero on the right."""
        import sympy

        return tuple(
            sympy.Rel(to_sympy(poly, self._variables), 0, relation, evaluate=False)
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
        target, place = ring(len(variables)), {name_of(v): i for i, v in enumerate(variables)}
        found = []
        for domain in (self, other):
            # project_to_context would ignore a mere reordering of the variables.
            images = [target.gen(place[name]) for name in domain._names]
            found += [(r, p.compose(*images, ctx=target)) for r, p in domain._constraints]
        return Domain._exact(variables, found)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        names = self._names
        rules = [f"{text(poly, names)} {relation} 0" for relation, poly in self._constraints]
        return f"Domain({list(names)}, {rules})"

    @property
    def _names(self) -> tuple[str, ...]:
        return tuple(map(name_of, self._variables))

    @classmethod
    def _exact(cls, variables: Sequence[Any], constraints: Sequence[Constraint]) -> Domain:
        domain = cls.__new__(cls)
        domain._fill(variables, constraints)
        return domain

    def _fill(self, variables: Sequence[Any], constraints: Sequence[Constraint]) -> None:
        for variable in variables:
            require_unrestricted(variable)
        object.__setattr__(self, "_variables", tuple(variables))
        object.__setattr__(self, "_constraints", tuple(constraints))

    @classmethod
    def _of_side(cls, side: Side, variables: Sequence[Any]) -> Domain:
        """Return a side of the problem that has these variables as a domain of its own."""
        target, offset = ring(len(side.variables)), -side.variables.start
        found: list[Constraint] = [("==", embed(h, target, offset)) for h in side.equalities]
        found += [(">=", embed(g, target, offset)) for g in side.inequalities]
        return cls._exact([variables[i] for i in side.variables], found)

    def _as_side(self, index: int, start: int, size: int) -> Side:
        """Return this domain as a side, from variable `start` on, of a problem of this size."""
        found = [(relation, embed(p, ring(size), start)) for relation, p in self._constraints]
        return sides.side(index, range(start, start + len(self._variables)), found)


def read_statement(
    objective: Any, minimize: Domain, maximize: Domain | None, name: str | None
) -> tuple[Statement, tuple[Any, ...]]:
    """Return the problem on two domains, and its variables as they were given."""
    if not isinstance(minimize, Domain) or not isinstance(maximize, Domain | None):
        raise InputError(
            "minimize and maximize must be domains, such as simplex(x), space(x) or "
            "Domain(x, constraints). Only maximize may be left out."
        )
    if not isinstance(name, str | None):
        raise InputError(f"name must be text, not {type(name).__name__}")
    maximize = maximize or Domain._exact((), ())
    names = sides.joined_names(minimize._names, maximize._names)
    given = minimize._variables + maximize._variables
    with at("objective"):
        reader = SymbolicReader(given)
        polynomial, squared = reader.polynomial(objective), reader.expansion.squared()
    count, size = len(minimize._variables), len(names)
    both = minimize._as_side(0, 0, size), maximize._as_side(1, count, size)
    return Statement(name, names, polynomial, both, squared), given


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
    return Domain._exact(variables, constraints(ring(len(variables)).gens()))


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
