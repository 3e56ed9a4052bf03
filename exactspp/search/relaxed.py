"""The paper's relaxations: Algorithm 4.1 for the upper level, 4.5 and 4.8 for the lower."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.algebra.rewriting import replacing
from exactspp.checker import facts as rebuild
from exactspp.checker.facts import Facts
from exactspp.kkt.floats import magnitude
from exactspp.local.complementarity import approx_kkt_point
from exactspp.local.problem import FloatProblem
from exactspp.local.region import LocalMinimum, Region, distinct, is_near
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, total, variables_of
from exactspp.model.statement import Side
from exactspp.moments.relaxation import Program, Relaxed, hierarchy, relax
from exactspp.moments.sdp import Outcome
from exactspp.recognition.rationals import exactly, simplest_near
from exactspp.search.record import Aid
from exactspp.search.state import LOG, SearchState

_TILT = 0.03  # relative to the objective; well above what the solver resolves
_ATTAINED = 1e-4  # how near a point's value must come to a relaxation's bound


@dataclass(frozen=True)
class JointSolution:
    """What relaxation (4.6) suggests. With no points it is infeasible, too large or failed."""

    points: Sequence[np.ndarray] = ()
    order: int | None = None
    flat: bool | None = None  # whether (4.7) held; None if it is infeasible
    aids: tuple[Aid, ...] = ()


def joint_minimisers(state: SearchState, most_moments: int) -> JointSolution:
    """Algorithm 4.1: KKT points of least value among those that pass every cut."""
    problem, numeric = state.problem, state.numeric
    cuts = [[_rationals(state, p) for p in state.cut_points(side)] for side in state.sides]
    facts = rebuild.kkt_system(problem, Constants(problem.size), state.inverses, cuts)
    program, stretch = _program(state, state.sides, numeric.objective, facts)

    def kkt_points(relaxed: Relaxed) -> list[np.ndarray]:
        ends = (approx_kkt_point(numeric, stretch * atom) for atom in relaxed.atoms.points)
        passing = [point for point in ends if point is not None and passes_cuts(state, point)]
        return sorted((passing[k] for k in distinct(passing)), key=numeric.value)

    def attains(points: list[np.ndarray], relaxed: Relaxed) -> bool:
        return bool(points) and _attains(numeric.value(points[0]), relaxed)

    joint = JointSolution()
    aids = () if all(region.is_in_view for region in state.regions) else (Aid.BALL,)
    LOG.info("solving relaxations in x and y")
    for relaxed in hierarchy(program, most_moments, schedule.RELAXATION_STEPS):
        order, outcome = relaxed.order, relaxed.outcome
        LOG.info("relaxation of order %d in x and y: %s", order, outcome.name.lower())
        if outcome is Outcome.INFEASIBLE:
            return JointSolution((), order, None, aids)
        points = kkt_points(relaxed)
        if points and (relaxed.atoms.stalled or attains(points, relaxed)):
            return JointSolution(points, order, relaxed.atoms.flat, aids)
        # A solver mixes all the minimisers, and many of them need a high order to be told apart.
        if outcome is Outcome.SOLVED:
            single = kkt_points(relax(_tilted(program), order, schedule.RELAXATION_STEPS))
            if attains(single, relaxed):
                return JointSolution(single, order, relaxed.atoms.flat, (*aids, Aid.TILT))
        joint = JointSolution(points or joint.points, order, relaxed.atoms.flat, aids)
    return joint


def relaxed_minima(
    state: SearchState, side: Side, opponent: np.ndarray, stationary: bool, most_moments: int
) -> tuple[list[LocalMinimum], int | None]:
    """Algorithms 4.5 and 4.8: a player's best replies, and the order that found them."""
    constants, problem = Constants(state.problem.size), state.problem
    others, fixed = problem.opponent(side).variables, _rationals(state, opponent)
    loss = side.sign * rebuild.at(state.numeric.objective, constants, others, fixed)
    facts = rebuild.membership(constants, [side])
    if stationary:
        facts = rebuild.stationarity(facts, loss, side, state.inverses[side.index])
    pieces = cast(FloatProblem, state.numeric).losses(side, opponent[None])
    minima: list[LocalMinimum] = []
    order = None
    steps = schedule.RELAXATION_STEPS if stationary else schedule.ROUGH_RELAXATION_STEPS
    region = state.regions[side.index]
    for relaxed in _relaxations(state, side, loss, facts, most_moments, steps, not stationary):
        starts, order = (
            [*(minimum.point for minimum in minima), *relaxed.atoms.points],
            relaxed.order,
        )
        minima = region.minima(pieces, 0, [*starts, *relaxed.samples[:2]])
        if relaxed.samples and not (minima and _attains(minima[0].value, relaxed)):
            drawn = region.promising(pieces, np.array(relaxed.samples), state.starts)
            minima = region.minima(pieces, 0, [*(minimum.point for minimum in minima), *drawn])
        settled = minima and (relaxed.atoms.flat or _attains(minima[0].value, relaxed))
        if (
            settled
            or relaxed.outcome is Outcome.INFEASIBLE
            or not (stationary or state.effort.doubts)
        ):
            break
    return minima, order


def proposed_replies(
    state: SearchState, side: Side, opponent: np.ndarray
) -> tuple[list[LocalMinimum], int | None]:
    """Return the replies that a grid or a relaxation leads to, unless local search may be enough.

    They join the set's samples, so a move next to an earlier one needs no relaxation of its own.
    """
    effort, asked = state.effort, state.relaxed_moves[side.index]
    if not isinstance(numeric := state.numeric, FloatProblem):
        return [], None
    if (len(side.variables) <= schedule.FEW_VARIABLES and not effort.doubts) or any(
        level == effort.level and is_near(move, opponent, 1e-2) for level, move in asked
    ):
        return [], None
    asked.append((effort.level, opponent))
    region = state.regions[side.index]
    parts = [np.zeros(region.size), opponent][:: side.sign]
    if state.numeric.is_convex_quadratic(side, np.concatenate(parts)):
        return [], None
    loss = numeric.losses(side, opponent[None])
    if not effort.doubts and (start := region.best_on_grid(loss)) is not None:
        minima, order = region.minima(loss, 0, [start]), None
    else:
        minima, order = relaxed_minima(state, side, opponent, False, effort.reply_moments)
    if not minima and order is None:  # it is too large
        guesses = np.random.default_rng(effort.level).uniform(-2, 2, (100, region.size))
        minima = region.minima(loss, 0, region.promising(loss, guesses, state.starts))
    region.remember([minimum.point for minimum in minima[: schedule.MOST_NEW_CUTS]])
    return minima, order


def relaxed_points(
    state: SearchState, side: Side, facts: Facts, most_moments: int
) -> list[np.ndarray]:
    """Return guesses at points that satisfy facts about one player."""
    symbols = state.problem.ring.gens()
    tilted = total(state.problem.ring, ((symbols[i] - fmpq(1, i + 2)) ** 2 for i in side.variables))
    relaxations = _relaxations(
        state, side, tilted, facts, most_moments, schedule.ROUGH_RELAXATION_STEPS
    )
    return [
        p for _, relaxed in zip(range(2), relaxations, strict=False) for p in relaxed.atoms.points
    ]


def passes_cuts(state: SearchState, point: np.ndarray, slack: float = 1e-7) -> bool:
    """Whether no cut does clearly better than the pair, as (3.2) asks."""
    value = state.numeric.value(point)
    return all(
        state.envelope(side).values(own).max(initial=-np.inf)
        <= side.sign * value + slack * (1 + abs(value))
        for side, own in zip(state.sides, state.numeric.split(point), strict=True)
    )


def _attains(value: float, relaxed: Relaxed) -> bool:
    return value <= relaxed.bound + _ATTAINED * (1 + abs(value))


def _tilted(program: Program) -> Program:
    """Add a small generic linear term to the objective, which singles out one minimiser."""
    target, size = program.objective.context(), magnitude(program.objective)
    slopes = np.random.default_rng(0).uniform(-_TILT, _TILT, len(program.variables)).tolist()
    tilt = (
        exactly(s) * size * target.gen(i) for s, i in zip(slopes, program.variables, strict=True)
    )
    return replace(program, objective=program.objective + total(target, tilt))


def _program(
    state: SearchState,
    sides: Sequence[Side],
    objective: Poly,
    facts: Facts,
    is_sparse: bool = False,
) -> tuple[Program, np.ndarray]:
    """Return the program, and the factors that take its points to the search's units.

    An unbounded set gets a search ball, scaled to radius 2 so that high moments stay small. A
    sparse program gets a cube instead, and both ends of each interval as one product.
    """
    symbols = state.problem.ring.gens()
    variables = [i for side in sides for i in side.variables]
    regions = [state.regions[side.index] for side in sides]
    wide = [region for region in regions if not region.is_in_view]
    stretch = {i: int(region.radius) // 2 for region in wide for i in region.side.variables}
    balls = [4 - sum(symbols[i] ** 2 for i in region.side.variables) for region in wide]

    images = {i: k * symbols[i] for i, k in stretch.items()}

    def scaled(poly: Poly) -> Poly:
        used = variables_of(poly) & images.keys()
        return replacing({i: images[i] for i in used})(poly) if used else poly

    if is_sparse:
        balls = [scaled(g) for region in regions for g in _intervals(region, symbols)]

    program = Program(
        variables,
        scaled(objective),
        [scaled(h) for h in facts.equalities],
        [*map(scaled, facts.inequalities), *balls],
        is_sparse,
    )
    return program, np.array([stretch.get(i, 1) for i in variables])


def _intervals(region: Region, symbols: Sequence[Poly]) -> Iterator[Poly]:
    box = region.box.within(min(region.radius, 100))
    for i, low, high in zip(region.side.variables, box.low, box.high, strict=True):
        yield (symbols[i] - simplest_near(low, 1e-9)) * (simplest_near(high, 1e-9) - symbols[i])


def _relaxations(
    state: SearchState,
    side: Side,
    objective: Poly,
    facts: Facts,
    most_moments: int,
    steps: int,
    is_sparse: bool = False,
) -> Iterator[Relaxed]:
    """Yield one player's relaxations of rising order, with their atoms in the search's units."""
    program, stretch = _program(state, [side], objective, facts, is_sparse)
    for relaxed in hierarchy(program, most_moments, steps) if side.variables else ():
        atoms = replace(relaxed.atoms, points=tuple(stretch * p for p in relaxed.atoms.points))
        yield replace(relaxed, atoms=atoms, samples=[stretch * p for p in relaxed.samples])


def _rationals(state: SearchState, point: np.ndarray) -> list[Poly]:
    return [state.problem.ring.constant(simplest_near(float(value), 1e-10)) for value in point]
