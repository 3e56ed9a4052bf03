"""Whether to evaluate formulas as they were written, or multiplied out.

The cheaper form is taken, unless the other loses fewer digits to rounding in the search's unit
cube. One digit counts for nothing, and every two more are worth ten times the cost.
"""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactspp.kkt.floats import magnitude
from exactspp.local.columns import Columns, Value, scaled
from exactspp.local.programs import Program
from exactspp.model.caching import cached_property
from exactspp.model.errors import LimitError
from exactspp.model.graph import Graph
from exactspp.model.polynomials import Monomial, Poly
from exactspp.model.statement import Side, Statement

_PROBES = 16
_MOST_PRICE = 100  # times the cost of the polynomials, that any number of digits is worth
_CALLS = 4000  # operations on numbers that take as long as NumPy's calls for one `Polys`
_LAYER_CALLS = 3 * _CALLS
_FAINT = 0.01
_AGREEMENT = 1e-13  # many times the machine's epsilon


class WrittenSet(NamedTuple):
    """A set's constraints as they were written."""

    values: list[Value]
    zooms: list[fmpq]


class Forms:
    """F and each set's constraints as values of columns, where they are better as written.

    F is divided by its `magnitude`, and each constraint by its own over its zoom.
    """

    def __init__(self, problem: Statement) -> None:
        self._problem = problem

    @cached_property
    def columns(self) -> Columns:
        """They leave room for a multiplier of each constraint, after the problem's variables."""
        problem = self._problem
        size = problem.width() + sum(len(side.constraints) for side in problem.sides)
        return Columns(size, problem.numbered, problem.written.nodes if problem.written else ())

    @cached_property
    def objective(self) -> Value | None:
        def written(graph: Graph) -> list[Value]:
            return self.columns.formulas([graph.objective])

        found = self._if_better([self._problem.polynomial], written, range(self._problem.size))
        return found[0] if found else None

    @cached_property
    def constraints(self) -> list[WrittenSet | None]:
        return [self._constraints(side) for side in self._problem.sides]

    def _constraints(self, side: Side) -> WrittenSet | None:
        def written(graph: Graph) -> list[Value]:
            return list(map(self.columns.constraint, graph.links(side.index)))

        if (values := self._if_better(side.constraints, written, side.variables)) is None:
            return None
        table = self.columns.program(values, side.variables).values(_probes(len(side.variables)))
        zooms = [zoom_for(size) for size in np.abs(table).max(axis=0)]
        return WrittenSet(list(map(scaled, values, zooms)), zooms)

    def _if_better(
        self, polys: Sequence[Poly], written: Callable[[Graph], list[Value]], variables: range
    ) -> list[Value] | None:
        graph = self._problem.written
        if graph is None or not polys:
            return None
        # Nothing is cheaper than a quadratic's table, and centred variables leave it few errors.
        if not self._problem.definitions and all(poly.total_degree() <= 2 for poly in polys):
            return None
        units = [magnitude(poly) for poly in polys]
        try:
            values = [scaled(v, 1 / unit) for v, unit in zip(written(graph), units, strict=True)]
            program = self.columns.program(values, variables)
        except (LimitError, OverflowError):  # numbers that are too long, though they cancel
            return None
        pairs = zip(polys, units, strict=True)
        plain = [self.columns.polynomial(poly / unit) for poly, unit in pairs]
        if values == plain:
            return None
        other = self.columns.program(plain, variables)
        other_cost = cost(other) if self._problem.definitions else self._table_cost(plain)
        price = cost(program) / other_cost
        if price > _MOST_PRICE:
            return None
        digits = saved_digits(program, other, len(variables))
        gained, lost = max(digits.max() - 1, 0), max(-digits.min() - 1, 0)
        return values if np.log10(price) < (gained - lost) / 2 else None

    def _table_cost(self, plain: Sequence[Value]) -> int:
        """A player evaluates only its own monomials, since the opponent's are numbers by then."""
        monomials = {monomial for value in plain for monomial in value}
        own = (
            {tuple(i for i in monomial if i in side.variables) for monomial in monomials}
            for side in self._problem.sides
        )
        return _CALLS + max(map(_products, own))


def zoom_for(size: float) -> fmpq:
    """Return the factor for a polynomial with coefficients of about 1, but values of this size.

    Where terms cancel so much, the search's tolerances would otherwise hide all the values.
    """
    return fmpq(2) ** -round(np.log2(size)) if 0 < size < _FAINT else fmpq(1)


def saved_digits(written: Program, plain: Program, size: int) -> np.ndarray:
    """Return for each output how many more digits the first program gets right, on average.

    It saves none, but loses all, if the two disagree. They may where a lifted variable strays from
    the value of its definition.
    """
    points = _probes(size)
    with np.errstate(all="ignore"):
        ours, theirs = written.roundings(points), plain.roundings(points)
        apart = np.abs(written.values(points) - plain.values(points))
        if (apart > _AGREEMENT * (ours + theirs)).any():
            return np.full(len(written), -np.inf)
        saved = np.log10(theirs / ours)
    is_seen = np.isfinite(saved)
    return np.where(is_seen, saved, 0).sum(axis=0) / is_seen.sum(axis=0).clip(1)


def cost(program: Program) -> int:
    """Estimate the operations for the values and the Jacobian at one point."""
    total = _CALLS + _products(program.outputs.monomials.listed)
    for layer in program.layers:
        chain_rule = len(layer.arguments) * layer.start * (1 + len(program) // 8)
        total += _LAYER_CALLS + _products(layer.arguments.monomials.listed) + chain_rule
    return total


def _probes(size: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(-1, 1, (_PROBES, size))


def _products(monomials: Collection[Monomial]) -> int:
    """Each monomial is padded to the degree, and so is each of its derivatives."""
    degree = max(map(len, monomials), default=0)
    return degree * sum(1 + len(set(monomial)) for monomial in monomials)
