"""The forms in which a problem is searched, each with its way back to the user's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactspp.checker.proofs import Guarantee, SaddlePair
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.axes import natural_axes
from exactspp.presolve.coordinates import Coordinates
from exactspp.presolve.equalities import PlainEqualities
from exactspp.presolve.graphs import inner_graph
from exactspp.presolve.lowering import Lowering
from exactspp.presolve.scaling import DIFFERENT, Units, units_of
from exactspp.presolve.step import Found


@dataclass(frozen=True)
class Presolved:
    """The user's problem lifted, with plain equalities, and then in other coordinates."""

    lowering: Lowering
    equalities: PlainEqualities
    coordinates: Coordinates
    close_up: "Presolved | None" = None  # the same in the smaller units of the objective

    @property
    def outer(self) -> Statement:
        return self.lowering.problem

    @cached_property
    def inner(self) -> Statement:
        written = inner_graph(self.lowering.lifting, self.coordinates)
        return replace(self.coordinates.inner_problem, written=written)

    def outer_proof(self, proof: Found) -> Found:
        lifted = self.equalities.outer_proof(self.coordinates.outer_proof(proof))
        return self.lowering.outer_proof(lifted)

    def outer_pair(self, pair: SaddlePair) -> SaddlePair:
        for step in (self.coordinates, self.equalities, self.lowering):
            pair = step.outer_pair(pair)
        return pair

    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee:
        lifted = self.equalities.outer_guarantee(self.coordinates.outer_guarantee(guarantee))
        return self.lowering.outer_guarantee(lifted)

    def inner_point(self, pair: Sequence[fmpq], bits: int) -> tuple[fmpq, ...]:
        return self.coordinates.inner_point(self.lowering.lifting.inner_point(pair, bits))

    def outer_point(self, side: Side, point: Sequence[fmpq]) -> tuple[fmpq, ...]:
        """Return one player's point in the user's variables."""
        count = len(self.outer.sides[side.index].variables)
        return self.coordinates.outer_point(side.variables, point)[:count]

    def keeps_constraints(self, side: Side) -> bool:
        """Whether they match the user's one by one, as maps into the set and KKT proofs need."""
        return self.lowering.is_plain and not self.equalities.changes(side)

    @property
    def allows_enclosures(self) -> bool:
        """At an enclosed point the checker sees that an equation holds, but not its square."""
        roots = (s.equalities[j] for s in self.inner.sides for j in self.equalities.roots(s))
        return all(h.total_degree() == 1 == len(variables_of(h)) for h in roots)


def presolve(lowering: Lowering) -> Presolved:
    """Return the form that is likely to be the best. With definitions, only the units change."""
    problem = lowering.inner_problem
    equalities = PlainEqualities(problem, search=not problem.definitions)
    if problem.definitions:
        return _in_units(lowering, equalities, Coordinates.plain(problem))
    return _in_units(lowering, equalities, *natural_axes(equalities.inner_problem))


def other_forms(first: Presolved) -> Iterator[Presolved]:
    """Yield forms ever closer to what the user wrote, in case the first was a bad guess."""
    lowering, problem = first.lowering, first.lowering.inner_problem
    as_written, plain = PlainEqualities(problem, search=False), Coordinates.plain(problem)
    if first.coordinates.is_skew or not first.equalities.is_plain:
        yield (first := _in_units(lowering, as_written, plain))
    if all(_is_far_from_plain(form.coordinates) for form in (first, first.close_up) if form):
        yield Presolved(lowering, as_written, plain)


def _in_units(
    lowering: Lowering,
    equalities: PlainEqualities,
    axes: Coordinates,
    redundant: Sequence[set[int]] = (),
) -> Presolved:
    def form(units: Units) -> Presolved:
        return Presolved(lowering, equalities, axes.in_units(units.centre, units.scale))

    sets, objective = units_of(axes.inner_problem, redundant)
    return replace(form(sets), close_up=form(objective) if objective else None)


def _is_far_from_plain(units: Coordinates) -> bool:
    return any(
        len(row) > 1 or max(row[i], 1 / row[i]) >= DIFFERENT for i, row in enumerate(units.outer)
    )
