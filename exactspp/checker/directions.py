"""That a player can leave its point in some directions, or come arbitrarily close to that."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactspp.checker.copies import Images, moving_with, put
from exactspp.checker.errors import require, within
from exactspp.checker.proofs import Directions
from exactspp.model.arithmetic import charged_terms, collect, derivative, dot
from exactspp.model.constants import Constants, Linear
from exactspp.model.polynomials import Poly, ring, variables_of
from exactspp.model.statement import Side, Statement


class Boundary(NamedTuple):
    """An active constraint, or the equality of a definition, with its slopes at the point."""

    normal: Linear
    is_equality: bool
    is_curved: bool  # a constraint that is not affine in what moves


def check_directions(
    problem: Statement, side: Side, constants: Constants, place: Sequence[Poly], given: Directions
) -> None:
    """Return only if each line, either way, and each ray is a limit of feasible curves' tangents.

    Those are w + s·inward for s > 0: a short step keeps every flat constraint, and enters every
    curved inequality. It misses a curved equality only to second order, which one variable mends.
    A definition that moves is smooth there, and the direction has its derivative.
    """
    forms = [constants.linear_form(direction) for direction in given.all]
    require(None not in forms, "a direction is not a linear form")
    named = {i for form in forms for i in form or ()}
    moving = steered(problem, side, named)
    require(named <= moving, "a direction moves what the opponent does not")
    require(
        moving.isdisjoint(moving_with(problem, problem.opponent(side).variables)),
        "a direction moves a definition that depends on both players",
    )
    images = dict(enumerate(place))
    require(
        all(is_smooth(problem, constants, images, i) for i in moving if i >= problem.size),
        "a direction moves a definition that is not proved smooth there",
    )
    active = list(boundaries(problem, side, constants, images, moving))
    require(not unsolvable(constants, active), "a curved equality has no variable of its own")
    columns, signs = defaultdict[int, list[tuple[int, Poly]]](list), dict[int, int | None]()
    for j, boundary in enumerate(active):
        for i, slope in boundary.normal.items():
            columns[i] += [(j, slope)] if slope else []
    for number, form in enumerate(forms):
        signs, may_rise = _slope_signs(constants, columns, form or {}), number >= len(given.lines)
        with within(f"direction {number}"):
            require(
                all(
                    s == 0 or (s == 1 and may_rise and not active[j].is_equality)
                    for j, s in signs.items()
                ),
                "it is not proved to keep the active constraints and the definitions",
            )
    curved = (
        j for j, boundary in enumerate(active) if boundary.is_curved and not boundary.is_equality
    )
    require(
        all(given.inward is not None and signs.get(j) == 1 for j in curved),
        "no direction is proved to lead inside the curved constraints",
    )


def steered(problem: Statement, side: Side, named: set[int]) -> set[int]:
    """Return what may move with the named variables: their curved equalities', and definitions."""
    first = moving_with(problem, named.intersection(side.variables))
    variables = named.union(
        *(variables_of(h) for h in side.equalities if _is_curved(problem, h, first))
    )
    return moving_with(problem, variables.intersection(side.variables))


def _is_curved(problem: Statement, poly: Poly, moving: set[int]) -> bool:
    factors = ([i for i in monomial if i in moving] for monomial, _ in charged_terms(poly))
    return any(len(own) > 1 or own[0] >= problem.size for own in factors if own)


def unsolvable(constants: Constants, active: Sequence[Boundary]) -> list[Boundary]:
    """Return the curved equalities that no variable of their own is proved to restore."""
    counts = Counter(i for boundary in active for i in boundary.normal)

    def is_solvable(boundary: Boundary) -> bool:
        own = (slope for i, slope in boundary.normal.items() if counts[i] == 1)
        return any(constants.sign(slope) in (-1, 1) for slope in own)

    return [b for b in active if b.is_equality and b.is_curved and not is_solvable(b)]


def is_smooth(problem: Statement, constants: Constants, images: Images, number: int) -> bool:
    """Whether a definition's equality has a slope by its value: no kink, and no root of zero."""
    slope = derivative(_equality(problem, number), number)
    return constants.sign(put(slope, constants.ring, images)) in (-1, 1)


def boundaries(
    problem: Statement, side: Side, constants: Constants, images: Images, moving: set[int]
) -> Iterator[Boundary]:
    """Yield those in which something moves."""

    def boundary(poly: Poly, is_equality: bool, may_curve: bool) -> Boundary:
        used = sorted(moving & variables_of(poly))
        normal = collect(put(derivative(poly, i), constants.ring, images) for i in used)
        is_curved = may_curve and _is_curved(problem, poly, moving)
        return Boundary(dict(zip(used, normal, strict=True)), is_equality, is_curved)

    for j, g in enumerate(side.constraints):
        if moving & variables_of(g) and constants.sign(put(g, constants.ring, images)) != 1:
            yield boundary(g, j < len(side.equalities), True)
    yield from (
        boundary(_equality(problem, i), True, False) for i in sorted(moving) if i >= problem.size
    )


def _equality(problem: Statement, number: int) -> Poly:
    return problem.definitions[number - problem.size].equality(ring(problem.width()).gen(number))


def _slope_signs(
    constants: Constants, columns: dict[int, list[tuple[int, Poly]]], direction: Linear
) -> dict[int, int | None]:
    """Return the sign of the slope of each boundary that the direction may change."""
    products = defaultdict(list)
    for i, step in direction.items():
        for j, slope in columns[i]:
            products[j].append((step, slope))
    return {
        j: constants.sign(dot(constants.ring, *zip(*pairs, strict=True)))
        for j, pairs in products.items()
    }
