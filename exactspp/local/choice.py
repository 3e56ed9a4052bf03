"""Whether to evaluate formulas as they were written, or multiplied out.

Both forms are tried at some points of the search's unit cube. A form that loses two digits fewer
to rounding is taken, unless it costs ten times as much. Otherwise the written one is taken just
if it costs less than the other.
"""

from collections.abc import Callable, Sequence

import numpy as np

from exactspp.kkt.floats import Polys, magnitude
from exactspp.local.columns import Columns, Value, scaled
from exactspp.local.programs import Program
from exactspp.model.caching import cached_property
from exactspp.model.errors import LimitError
from exactspp.model.graph import Graph
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement

_PROBES = 16
_DIGITS = 2
_DEARER = 10
_CALLS = 4000  # operations on numbers that take as long as NumPy's calls for one `Polys`
_LAYER_CALLS = 3 * _CALLS
_AGREEMENT = 1e-13  # many times the machine's epsilon


class Forms:
    """F and each set's constraints as values of columns, where they are better as written.

    F is divided by its `magnitude`, and so is each constraint by its own.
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
    def constraints(self) -> list[list[Value] | None]:
        return [self._constraints(side) for side in self._problem.sides]

    def _constraints(self, side: Side) -> list[Value] | None:
        def written(graph: Graph) -> list[Value]:
            return list(map(self.columns.constraint, graph.links(side.index)))

        return self._if_better(side.constraints, written, side.variables)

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
        plain = [self.columns.polynomial(p / unit) for p, unit in zip(polys, units, strict=True)]
        try:
            values = [scaled(v, 1 / unit) for v, unit in zip(written(graph), units, strict=True)]
            if values == plain:
                return None
            first, second = (self.columns.program(form, variables) for form in (values, plain))
        except (LimitError, OverflowError):  # numbers that are too long, though they cancel
            return None
        return values if is_better(first, second, len(variables)) else None


def is_better(written: Program, plain: Program, size: int) -> bool:
    """Compare two programs in so many variables, as the head of this file says."""
    price = _cost(written) / _cost(plain)
    if price > _DEARER:
        return False
    points = np.random.default_rng(0).uniform(-1, 1, (_PROBES, size))
    with np.errstate(all="ignore"):
        ours, theirs = written.roundings(points), plain.roundings(points)
        # The two may differ where a lifted variable strays from the value of its definition.
        apart = np.abs(written.values(points) - plain.values(points))
        if (apart > _AGREEMENT * (ours + theirs)).any():
            return False
        saved = np.log10(theirs / ours)
    is_seen = np.isfinite(saved)
    digits = np.where(is_seen, saved, 0).sum(axis=0) / is_seen.sum(axis=0).clip(1)  # by output
    if np.abs(digits).max() >= _DIGITS:
        return bool(digits.max() > -digits.min())
    return price < 1


def _cost(program: Program) -> int:
    """Estimate the operations for the values and the Jacobian at one point."""
    total = _CALLS + _products(program.outputs)
    for layer in program.layers:
        chain_rule = len(layer.arguments) * layer.start * (1 + len(program) // 8)
        total += _LAYER_CALLS + _products(layer.arguments) + chain_rule
    return total


def _products(polys: Polys) -> int:
    """Each monomial is padded to the degree, and so is each of its derivatives."""
    monomials = polys.monomials
    return (monomials.count + monomials.slope_count) * monomials.degree
