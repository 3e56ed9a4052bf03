"""The facts that any half of a saddle point meets, as a displacement from a known one."""

from collections import ChainMap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from exactspp.checker.copies import Copy, at_reply, displaced, images_of, put
from exactspp.checker.facts import Coordinates, Facts, at
from exactspp.checker.proofs import Block, Directions, Isolation, Reply, SaddlePair
from exactspp.model.arithmetic import charged_terms, collect, derivative, dot, multiply, subtract
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, from_terms, ring, variables_of
from exactspp.model.statement import Side, Statement

Walls = Sequence[tuple[Poly, bool]]  # the splits of a cover above a cell; True for ≥ 0


def with_room(problem: Statement, pair: SaddlePair, replies: int) -> tuple[Constants, Coordinates]:
    """Return the pair's constants and place in the ring that has copies for so many replies."""
    old, first = pair.constants, problem.width(replies)
    if first == old.first:
        return old, pair.place
    target = ring(first + len(old.box))
    equations, place = (
        collect(embed(scalar, target, first - old.first) for scalar in scalars)
        for scalars in (old.equations, pair.place)
    )
    return Constants(first, equations, old.box), place


def cell_facts(
    better: Facts, problem: Statement, side: Side, place: Coordinates, walls: Walls, cell: Isolation
) -> Facts:
    """Return all the facts of a cell, given those of `improvement`."""
    facts = rivalry(better, problem, side, place, cell.replies)
    return in_cell(with_slopes(facts, problem, side, place, cell.directions), side, place, walls)


def rivalry(
    better: Facts, problem: Statement, side: Side, place: Coordinates, replies: Sequence[Reply]
) -> Facts:
    """The displacement concedes no more than the value, to the opponent's point or to any reply.

    `better` are the facts of `improvement`, whose last one is now only weak.
    """
    facts = replace(better, strict=frozenset())
    if not replies:
        return facts
    target, opponent = facts.constants.ring, problem.opponent(side)
    moved, answers = dict(enumerate(displaced(problem, target, side, place)[0])), []
    value = at(problem.polynomial, facts.constants, range(problem.width()), place)

    def copies() -> Iterator[Copy]:
        for number, reply in enumerate(replies):
            given = images_of(problem, opponent, reply.coordinates, reply.values)
            images, fresh = at_reply(problem, target, given, number, moved)
            answers.append(ChainMap(images, moved))
            yield from fresh

    return facts.with_copies(copies()).with_nonnegative(
        side.sign * subtract(value, put(problem.polynomial, target, images)) for images in answers
    )


def with_slopes(
    facts: Facts, problem: Statement, side: Side, place: Coordinates, directions: Directions
) -> Facts:
    """Add that the opponent gains nothing to first order in leaving its point."""
    if not (directions.lines or directions.rays):
        return facts
    constants, target, opponent = facts.constants, facts.constants.ring, problem.opponent(side)
    moved = dict(enumerate(displaced(problem, target, side, place)[0]))
    fixed = {i: image for i, image in moved.items() if constants.is_scalar(image)}
    used = sorted({i for form in directions.all for i in variables_of(form) if i < constants.first})
    slopes = collect(put(derivative(problem.polynomial, i), target, fixed) for i in used)
    gradient = dict(zip(used, slopes, strict=True))

    def along(direction: Poly) -> Poly:
        steps = constants.linear_form(direction) or {}
        return dot(
            target, [opponent.sign * w for w in steps.values()], [gradient[i] for i in steps]
        )

    def change(poly: Poly) -> Poly:
        """Return what the displacement adds. To an affine function that is its linear part."""
        poly = poly if poly.total_degree() <= 1 else put(poly, target, moved)
        scalar = ((m, c) for m, c in charged_terms(poly) if not m or m[0] >= constants.first)
        return poly - from_terms(target, scalar)

    facts = facts.with_zero(change(along(line)) for line in directions.lines)
    return facts.with_nonnegative(put(along(ray), target, moved) for ray in directions.rays)


def in_cell(facts: Facts, side: Side, place: Coordinates, walls: Walls) -> Facts:
    """Add that the displaced point lies on the given side of each wall."""
    moved = [place[i] + facts.constants.ring.gen(i) for i in side.variables if walls]
    for wall, is_nonnegative in walls:
        facts = facts.cases(at(wall, facts.constants, side.variables, moved))[is_nonnegative]
    return facts


def vanishing(facts: Facts, block: Block, element: int) -> Poly:
    """Return what is zero if the block is. Strict factors are not, and are left out."""
    weak = [facts.inequalities[i] for i in block.factors if i not in facts.strict]
    return reduce(multiply, weak, block.basis[element])
