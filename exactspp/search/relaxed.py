"""The paper's relaxations: Algorithm 4.1 for the upper level, 4.5 and 4.8 for the lower."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq

from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.kkt.complementarity import approx_kkt_point
from exactspp.model.constants import Constants
from exactspp.model.limits import substitute
from exactspp.model.polynomials import Poly, total
from exactspp.model.problem import Side
from exactspp.model.recognition import simplest_near
from exactspp.moments.relaxation import Program, Relaxed, hierarchy
from exactspp.moments.sdp import Outcome
from exactspp.search.arena import LOG, Arena
from exactspp.search.local import Low, distinct

_ATTAINED = 1e-4  # how near a point's value must come to a relaxation's bound
_STEPS = 2500  # of SCS
_QUICK_STEPS = 300  # where rough starts for a local search are enough


@dataclass(frozen=True)
class Joint:
    """What relaxation (4.6) suggests. With no points it is infeasible, too large or failed."""

    points: Sequence[np.ndarray] = ()
    order: int | None = None


def joint_minimisers(arena: Arena, most_moments: int) -> Joint:
    """Algorithm 4.1: KKT points of least value among those that pass every cut."""
    problem, landscape = arena.problem, arena.landscape
    cuts = [[_rationals(arena, p) for p in arena.cut_points(side)] for side in arena.sides]
    facts = rebuild.kkt_system(problem, Constants(problem.size), arena.inverses, cuts)
    joint = Joint()
    LOG.info("solving relaxations in x and y")
    for relaxed in _relaxations(
        arena, arena.sides, landscape.objective, facts, most_moments, _STEPS
    ):
        LOG.info(
            "relaxation of order %d in x and y: %s", relaxed.order, relaxed.outcome.name.lower()
        )
        if relaxed.outcome is Outcome.INFEASIBLE:
            return Joint((), relaxed.order)
        ends = (approx_kkt_point(landscape, atom) for atom in relaxed.atoms.points)
        passing = [point for point in ends if point is not None and passes_cuts(arena, point)]
        points = sorted((passing[k] for k in distinct(passing)), key=landscape.value)
        joint = Joint(points or joint.points, relaxed.order)
        if points and (relaxed.atoms.stalled or _attains(landscape.value(points[0]), relaxed)):
            break
    return joint


def relaxed_lows(
    arena: Arena, side: Side, opponent: np.ndarray, stationary: bool, most_moments: int
) -> tuple[list[Low], int | None]:
    """Algorithms 4.5 and 4.8: a player's best replies, and the order that found them."""
    constants, problem = Constants(arena.problem.size), arena.problem
    others, fixed = problem.opponent(side).variables, _rationals(arena, opponent)
    loss = side.sign * rebuild.at(arena.landscape.objective, constants, others, fixed)
    facts = rebuild.membership(constants, [side])
    if stationary:
        facts = rebuild.stationarity(facts, loss, side, arena.inverses[side.index])
    pieces = arena.landscape.losses(side, opponent[None])
    lows: list[Low] = []
    order = None
    steps = _STEPS if stationary else _QUICK_STEPS
    for relaxed in _relaxations(arena, [side], loss, facts, most_moments, steps):
        starts, order = [*(low.point for low in lows), *relaxed.atoms.points], relaxed.order
        lows = arena.regions[side.index].lows(pieces, 0, starts)
        settled = lows and (relaxed.atoms.flat or _attains(lows[0].value, relaxed))
        if settled or relaxed.outcome is Outcome.INFEASIBLE:
            break
    return lows, order


def relaxed_points(arena: Arena, side: Side, facts: Facts, most_moments: int) -> list[np.ndarray]:
    """Return guesses at points that satisfy facts about one player."""
    symbols = arena.problem.ring.gens()
    tilted = total(arena.problem.ring, ((symbols[i] - fmpq(1, i + 2)) ** 2 for i in side.variables))
    relaxations = _relaxations(arena, [side], tilted, facts, most_moments, _QUICK_STEPS)
    return [
        p for _, relaxed in zip(range(2), relaxations, strict=False) for p in relaxed.atoms.points
    ]


def passes_cuts(arena: Arena, point: np.ndarray, slack: float = 1e-7) -> bool:
    """Whether no cut does clearly better than the pair, as (3.2) asks."""
    value = arena.landscape.value(point)
    return all(
        arena.envelope(side).values(own).max(initial=-np.inf)
        <= side.sign * value + slack * (1 + abs(value))
        for side, own in zip(arena.sides, arena.landscape.split(point), strict=True)
    )


def _attains(value: float, relaxed: Relaxed) -> bool:
    return value <= relaxed.bound + _ATTAINED * (1 + abs(value))


def _relaxations(
    arena: Arena,
    sides: Sequence[Side],
    objective: Poly,
    facts: Facts,
    most_moments: int,
    steps: int,
) -> Iterator[Relaxed]:
    """An unbounded set gets a search ball, scaled to radius 2 so that high moments stay small."""
    symbols = arena.problem.ring.gens()
    variables = [i for side in sides for i in side.variables]
    regions = [arena.regions[side.index] for side in sides]
    wide = [region for region in regions if not region.is_bounded]
    stretch = {i: int(region.radius) // 2 for region in wide for i in region.side.variables}
    balls = [4 - sum(symbols[i] ** 2 for i in region.side.variables) for region in wide]

    def scaled(poly: Poly) -> Poly:
        return substitute(poly, {i: k * symbols[i] for i, k in stretch.items()})

    program = Program(
        variables,
        scaled(objective),
        [scaled(h) for h in facts.equalities],
        [*map(scaled, facts.inequalities), *balls],
    )
    back = np.array([stretch.get(i, 1) for i in variables])
    for relaxed in hierarchy(program, most_moments, steps) if variables else ():
        atoms = replace(relaxed.atoms, points=tuple(back * p for p in relaxed.atoms.points))
        yield replace(relaxed, atoms=atoms)


def _rationals(arena: Arena, point: np.ndarray) -> list[Poly]:
    return [arena.problem.ring.constant(simplest_near(float(value), 1e-10)) for value in point]
