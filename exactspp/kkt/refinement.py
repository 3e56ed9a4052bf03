"""A KKT point to any precision, with active constraints settled and loose coordinates pinned."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

import numpy as np
from flint import arb, arb_mat, fmpq

from exactspp import schedule
from exactspp.kkt.floats import Vector, floats, independent_rows, magnitude, vector
from exactspp.kkt.matrices import kernel
from exactspp.kkt.newton import newton
from exactspp.kkt.path import follow_path
from exactspp.kkt.smoothing import Smoothing
from exactspp.kkt.systems import System
from exactspp.kkt.term_lists import gradient, scaled_to_one, value_at
from exactspp.model.polynomials import Poly, enclose, height, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Statement
from exactspp.recognition.rationals import exactly, simplest_near

Label = tuple[int, int]  # a player, and the number of one of its constraints
ActiveSet = dict[Label, float]  # rough multipliers of the constraints that hold with equality
_PIN_DISTANCES = (0.5, 0.1, 1e-2, 1e-3, 1e-5, 1e-9)
_ROUNDING = 1e-11  # how far double precision may leave a point from a rational root
_LONGEST = 10**5  # denominator that can be told from there


def working_bits(problem: Statement) -> int:
    """Return a precision that resolves the ties that data of this length can bring about."""
    polys = [problem.polynomial, *problem.sides[0].constraints, *problem.sides[1].constraints]
    polys += [argument for definition in problem.definitions for argument in definition.arguments]
    return min(256 + 4 * max(map(height, polys)), 1 << 13)


def normalised(problem: Statement) -> tuple[Poly, fmpq, fmpq]:
    """Return (F - offset)/scale, whose largest coefficients are about 1, its offset and scale."""
    offset = problem.polynomial(*[fmpq(0)] * problem.width())
    scale = magnitude(problem.polynomial - offset)
    return (problem.polynomial - offset) / scale, offset, scale


@dataclass(frozen=True)
class Refined:
    """An approximate solution of the KKT equations for the active constraints."""

    problem: Statement
    active: tuple[Label, ...]
    system: System  # in the problem's variables, then one multiplier for each active constraint
    values: Vector
    bits: int
    pinned: frozenset[int] = field(default_factory=frozenset)  # set to exact rationals
    smoothing: Smoothing | None = None  # if `problem` stands for one with definitions

    @property
    def original(self) -> Statement:
        return self.smoothing.original if self.smoothing else self.problem

    @property
    def point(self) -> Vector:
        return self.values[: self.original.size]

    @property
    def place(self) -> Vector:
        """The point, and the values of the definitions there."""
        return self.values[: self.original.width()]

    def sharpened(self, bits: int) -> "Refined":
        """Return the same point with more bits, if Newton's method gets there."""
        if bits <= self.bits:
            return self
        values = newton(self.system, self.values, bits, self.pinned)
        return self if values is None else replace(self, values=values, bits=bits)

    def loose_directions(self) -> np.ndarray:
        """Return the kernel of the Jacobian in the unknowns that are not pinned, as columns."""
        free = [i for i in range(len(self.values)) if i not in self.pinned]
        jacobian = self.system.any_jacobian(self.values)[:, free]
        if not jacobian.size or abs(jacobian).max() < 1e-9:
            return np.eye(len(free))
        return kernel(jacobian, 1e-9)

    def misjudged(self) -> Label | None:
        """Return an inequality that is violated, or whose multiplier is negative."""
        problem, noise = self.problem, fmpq(2) ** -(self.bits - 32)
        multipliers = dict(zip(self.active, self.values[problem.size :], strict=True))
        worst, label = -noise, None
        for side in problem.sides:
            for j, g in enumerate(side.constraints):
                value = multipliers.get((side.index, j))
                if value is None:
                    value = value_at(terms(g), self.values) / magnitude(g)
                    value = -abs(value) if j < len(side.equalities) else value
                elif j < len(side.equalities):
                    continue
                if value < worst:
                    worst, label = value, (side.index, j)
        return label


def refine(
    problem: Statement,
    start: np.ndarray,
    guesses: Sequence[ActiveSet],
    bits: int,
    is_damped: bool = True,
) -> Refined | None:
    """Return the KKT point near `start`, from guesses at its active constraints, or None."""
    # Double precision cannot see a tiny violation or multiplier, so the active set may be revised.
    options = list(guesses)
    for _ in range(schedule.MOST_ACTIVE_SETS):
        multipliers = options.pop(0)
        active = tuple(multipliers)
        system = _equations(problem, active)
        rough = vector(np.append(start, list(multipliers.values())))
        values = _rational_root(system, rough) or newton(system, rough, bits, (), is_damped)
        if values is not None:
            refined = Refined(problem, active, system, values, bits)
            if (label := refined.misjudged()) is None:
                return refined
            options = _revisions(problem, multipliers, label)
        if not options:
            break
    return None


def _rational_root(system: System, rough: Vector) -> Vector | None:
    """Return the point with short coordinates next to `rough`, if that is a root exactly."""
    guesses = (simplest_near(value, _ROUNDING) for value in rough)
    short = tuple(takewhile(lambda guess: guess.q < _LONGEST, guesses))
    return short if len(short) == len(rough) and system.vanishes_at(short) else None


def _revisions(problem: Statement, multipliers: ActiveSet, label: Label) -> list[ActiveSet]:
    """Drop a constraint that is wrongly active; add a violated one, if need be for another."""

    def without(dropped: Label) -> ActiveSet:
        return {other: value for other, value in multipliers.items() if other != dropped}

    if label in multipliers:
        return [without(label)]
    player, count = label[0], len(problem.sides[label[0]].equalities)
    rivals = [other for other in reversed(multipliers) if other[0] == player and other[1] >= count]
    return [multipliers | {label: 0.0}] + [without(r) | {label: multipliers[r]} for r in rivals]


def refine_by_path(problem: Statement, start: np.ndarray, bits: int) -> Refined | None:
    """Follow the central path in high precision, where near ties hide the active constraints."""
    labels = [(s.index, j) for s in problem.sides for j in range(len(s.constraints))]
    if problem.size + len(labels) > schedule.MOST_PATH_UNKNOWNS:
        return None
    signed = np.array([j >= len(problem.sides[k].equalities) for k, j in labels], dtype=bool)
    middle = np.frompyfunc(lambda value: arb(value).mid(), 1, 1)

    def solve(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
        matrix[np.diag_indices(len(right))] += arb(2) ** -bits
        answer = arb_mat(matrix.tolist()).solve(arb_mat(right[:, None].tolist()), True, "approx")
        return middle(np.array(answer.entries()))

    with LOCK, precision(2 * bits):
        state, slack = middle(np.append(start, signed * 1.0)), middle(np.ones(len(labels)))
        linearise, accuracy = (
            _linearisation(_equations(problem, tuple(labels))),
            arb(2) ** -(bits * 2 // 3),
        )
        state, slack, error = follow_path(
            linearise, solve, state, slack, signed, accuracy, bits, middle
        )
        if not error <= accuracy:
            return None
        kept = [k for k, s in enumerate(slack) if not signed[k] or state[problem.size + k] > s]
    active = tuple(labels[k] for k in kept)
    system, rough = (
        _equations(problem, active),
        [*state[: problem.size], *state[problem.size :][kept]],
    )
    values = newton(system, tuple(map(exactly, rough)), bits)
    refined = values and Refined(problem, active, system, values, bits)
    return refined if refined and refined.misjudged() is None else None


def _linearisation(system: System) -> Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]:
    """Return what gives the residuals and the Jacobian at an array of balls."""
    values = system.terms
    slopes = {(k, i): d for k, row in enumerate(system.derivatives) for i, d in row.items()}

    def linearise(point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        balls, jacobian = list(point), np.full((len(values), system.size), arb(0))
        for place, slope in slopes.items():
            jacobian[place] = enclose(slope, balls).mid()
        return np.array([enclose(value, balls).mid() for value in values]), jacobian

    return linearise


def pin(refined: Refined, reach: float, admits: Callable[[np.ndarray], bool]) -> Refined:
    """Where the equations leave coordinates loose, move them at most `reach` to simple rationals.

    A point of a continuum becomes algebraic, and a rational multiple root becomes exact.
    """
    size = refined.problem.size
    while True:
        free = [i for i in range(len(refined.values)) if i not in refined.pinned]
        loose = refined.loose_directions()
        chosen = [free[k] for k in independent_rows(loose[: size - len(refined.pinned)], 1e-6)]
        groups = [chosen] + [[i] for i in chosen[:4] if len(chosen) > 1]
        trials = (
            _pinned(refined, group, distance)
            for group in groups
            for distance in _PIN_DISTANCES
            if group and distance <= reach
        )
        moved = next((t for t in trials if t is not None and admits(floats(t.point))), None)
        if moved is None:
            return refined
        refined = moved


def _pinned(refined: Refined, group: list[int], distance: float) -> Refined | None:
    start = [simplest_near(v, distance) if i in group else v for i, v in enumerate(refined.values)]
    pinned = refined.pinned.union(group)
    values = newton(refined.system, tuple(start), refined.bits, pinned)
    if values is None:
        return None
    moved = replace(refined, values=values, pinned=pinned)
    near = np.abs(floats(moved.point) - floats(refined.point)).max() <= 10 * distance
    return moved if near and moved.misjudged() is None else None


def _equations(problem: Statement, active: tuple[Label, ...]) -> System:
    constraints = [scaled_to_one(terms(problem.sides[k].constraints[j])) for k, j in active]
    slopes, scale = gradient(terms(problem.polynomial)), normalised(problem)[2]
    stationary = [
        [(monomial, side.sign * c / scale) for monomial, c in slopes.get(i, ())]
        for side in problem.sides
        for i in side.variables
    ]
    for multiplier, pairs in enumerate(constraints, problem.size):
        for i, slope in gradient(pairs).items():
            stationary[i] += [((*monomial, multiplier), -c) for monomial, c in slope]
    # A variable that hardly matters to F still has an equation of full weight.
    return System([*map(scaled_to_one, stationary), *constraints], problem.size + len(active))
