"""The forms in which a problem is searched, each with its way back to the user's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exactspp.checker.proofs import Guarantee
from exactspp.model.polynomials import variables_of
from exactspp.model.statement import Side, Statement
from exactspp.presolve.axes import natural_axes
from exactspp.presolve.coordinates import Coordinates
from exactspp.presolve.equalities import PlainEqualities
from exactspp.presolve.scaling import DIFFERENT, units_of
from exactspp.presolve.step import Found


@dataclass(frozen=True)
class Presolved:
    """The user's problem with plain equalities, and then in other coordinates."""

    equalities: PlainEqualities
    coordinates: Coordinates
    close_up: "Presolved | None" = None  # the same in the smaller units of the objective

    @property
    def outer(self) -> Statement:
        return self.equalities.problem

    @property
    def inner(self) -> Statement:
        return self.coordinates.inner_problem

    def outer_proof(self, proof: Found) -> Found:
        return self.equalities.outer_proof(self.coordinates.outer_proof(proof))

    def outer_guarantee(self, guarantee: Guarantee) -> Guarantee:
        return self.equalities.outer_guarantee(self.coordinates.outer_guarantee(guarantee))

    def keeps_constraints(self, side: Side) -> bool:
        """Whether they match the user's one by one, as maps into the set and KKT proofs need."""
        return not self.equalities.changes(side)

    @property
    def allows_enclosures(self) -> bool:
        """At an enclosed point the checker sees that an equation holds, but not its square."""
        roots = (s.equalities[j] for s in self.inner.sides for j in self.equalities.roots(s))
        return all(h.total_degree() == 1 == len(variables_of(h)) for h in roots)


def presolve(problem: Statement) -> Presolved:
    """Return the form that is likely to be the best."""
    equalities = PlainEqualities(problem)
    return _in_units(equalities, *natural_axes(equalities.inner_problem))


def other_forms(first: Presolved) -> Iterator[Presolved]:
    """Yield forms ever closer to what the user wrote, in case the first was a bad guess."""
    problem = first.outer
    as_written, plain = PlainEqualities(problem, search=False), Coordinates.plain(problem)
    if first.coordinates.is_skew or not all(map(first.keeps_constraints, problem.sides)):
        yield (first := _in_units(as_written, plain))
    if all(_is_far_from_plain(form.coordinates) for form in (first, first.close_up) if form):
        yield Presolved(as_written, plain)


def _in_units(
    equalities: PlainEqualities, axes: Coordinates, redundant: Sequence[set[int]] = ()
) -> Presolved:
    sets, objective = units_of(axes.inner_problem, redundant)
    close_up = (
        Presolved(equalities, axes.in_units(objective.centre, objective.scale))
        if objective
        else None
    )
    return Presolved(equalities, axes.in_units(sets.centre, sets.scale), close_up)


def _is_far_from_plain(units: Coordinates) -> bool:
    return any(
        len(row) > 1 or max(row[i], 1 / row[i]) >= DIFFERENT for i, row in enumerate(units.outer)
    )
