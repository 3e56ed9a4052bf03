"""The copies of a problem's definitions that stand for their values wherever F is evaluated."""

from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import tee
from typing import NamedTuple

from exactspp.checker.proofs import Values
from exactspp.model.arithmetic import collect, substitute, widen
from exactspp.model.definitions import Definition
from exactspp.model.polynomials import Poly, Ring, variables_of
from exactspp.model.statement import Side, Statement

Images = dict[int, Poly]  # what replaces some variables and definitions


class Copy(NamedTuple):
    """A definition with the arguments of one evaluation, and the variable that it pins down."""

    variable: int
    value: Poly  # that variable, or a scalar plus it
    definition: Definition


def put(poly: Poly, target: Ring, images: Mapping[int, Poly]) -> Poly:
    """Return a polynomial of the problem in another ring, with the images put in all at once."""
    used = {i: images[i] for i in variables_of(poly) if i in images}
    return substitute(widen(poly, target), used) if used else widen(poly, target)


def collected(copies: Iterable[Copy]) -> list[Copy]:
    """Return the copies as a list, which is limited as a whole."""
    measured, kept = tee(copies)
    collect(argument for copy in measured for argument in copy.definition.arguments)
    return list(kept)


def originals(problem: Statement, target: Ring, numbers: Iterable[int]) -> Iterator[Copy]:
    """Yield the definitions as they stand."""
    for i in numbers:
        definition = problem.definitions[i - problem.size]
        yield Copy(i, target.gen(i), definition.mapped(partial(widen, target=target)))


def settled_by(problem: Statement, side: Side) -> list[int]:
    """Return the definitions whose values follow from this player's move alone."""
    known = {*side.variables, *side.definitions}
    for i in problem.objective_definitions:
        if problem.definitions[i - problem.size].uses <= known:
            known.add(i)
    return sorted(known.difference(side.variables))


def images_of(problem: Statement, side: Side, point: Sequence[Poly], values: Values) -> Images:
    """Return a player's coordinates, and the values that are given, by their numbers."""
    given = {i: value for i, value in enumerate(values, problem.size) if value is not None}
    return dict(zip(side.variables, point, strict=True)) | given


def at_reply(
    problem: Statement, target: Ring, given: Images, number: int, others: Images | None = None
) -> tuple[Images, list[Copy]]:
    """Give whatever a reply changes a copy that is this reply's own, and return the reply's images.

    What it leaves alone stays as it is, unless `others` has its image.
    """
    images, variables = dict(given), {}
    for i, definition in problem.numbered.items():
        if i not in images and not images.keys().isdisjoint(definition.uses):
            variables[i] = i + (number + 1) * len(problem.definitions)
            images[i] = target.gen(variables[i])
    return images, _copied(problem, target, ChainMap(images, others or {}), variables)


def moving_with(problem: Statement, variables: Iterable[int]) -> set[int]:
    """Return the variables, and the definitions that depend on them."""
    moving = set(variables)
    for i, definition in problem.numbered.items():
        if not moving.isdisjoint(definition.uses):
            moving.add(i)
    return moving


def displaced(
    problem: Statement, target: Ring, side: Side, place: Sequence[Poly]
) -> tuple[list[Poly], list[Copy]]:
    """Add a displacement to the player's coordinates, and to each value that moves with them."""
    moving = moving_with(problem, side.variables)
    images = {i: value + target.gen(i) if i in moving else value for i, value in enumerate(place)}
    variables = {i: i for i in problem.numbered if i in moving}
    return list(images.values()), _copied(problem, target, images, variables)


def _copied(
    problem: Statement, target: Ring, images: Mapping[int, Poly], variables: Mapping[int, int]
) -> list[Copy]:
    """Return a copy at the images of each definition that `variables` gives a variable."""
    there = partial(put, target=target, images=images)
    return collected(
        Copy(variable, images[i], problem.definitions[i - problem.size].mapped(there))
        for i, variable in variables.items()
    )
