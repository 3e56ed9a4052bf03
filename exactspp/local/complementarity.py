"""From a rough pair (x, y) to a KKT point in double precision, and its active constraints."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import optimize

from exactspp import schedule
from exactspp.kkt.floats import independent_rows
from exactspp.kkt.matrices import (
    AnyMatrix,
    least_squares,
    plus_diagonal,
    scaled_rows,
    solved,
)
from exactspp.kkt.path import follow_path
from exactspp.kkt.refinement import ActiveSet, Refined, refine
from exactspp.kkt.smoothing import Smoothing
from exactspp.local.formulas import FormulaProblem
from exactspp.local.problem import FloatProblem, NumericProblem
from exactspp.model import deadline
from exactspp.model.statement import Side

_ACTIVE = 1e-7
_MOST_BRANCHINGS = 3


def approx_central_point(numeric: NumericProblem, start: np.ndarray) -> np.ndarray | None:
    """Follow the central path from anywhere. A convex-concave problem's ends at a saddle point."""
    if not isinstance(numeric, FloatProblem):
        return _smoothly(approx_central_point, numeric, start)
    signed = _signed(numeric)

    def solve(matrix: AnyMatrix, right: np.ndarray) -> np.ndarray:
        return solved(plus_diagonal(matrix, np.full(len(right), 1e-13)), right)

    state, slack = np.append(start, signed.astype(float)), np.ones(len(signed))
    try:
        state, _, error = follow_path(numeric.linearised, solve, state, slack, signed, 1e-11)
    except np.linalg.LinAlgError:
        return None
    return approx_kkt_point(numeric, state[: len(start)]) if error < 1e-2 else None


def approx_kkt_point(numeric: NumericProblem, start: np.ndarray) -> np.ndarray | None:
    """Return a point near `start` that satisfies (1.8) and (1.9), or None.

    Complementarity is the Fischer-Burmeister equation g + λ = √(g² + λ²), and Newton's steps are
    damped, so a singular Jacobian does no harm.
    """
    if not isinstance(numeric, FloatProblem):
        return _smoothly(approx_kkt_point, numeric, start)
    size = len(start)
    bounded = size + np.flatnonzero(_signed(numeric))

    def linearised(state: np.ndarray) -> tuple[np.ndarray, AnyMatrix]:
        residual, jacobian = numeric.linearised(state)
        values, multipliers = residual[bounded], state[bounded]
        root = np.hypot(values, multipliers) + 1e-30
        residual[bounded] += multipliers - root
        factors, diagonal = np.ones(len(state)), np.zeros(len(state))
        factors[bounded], diagonal[bounded] = 1 - values / root, 1 - multipliers / root
        return residual, plus_diagonal(scaled_rows(jacobian, factors), diagonal)

    guesses = [fitted_multipliers(numeric, s, start, 1e-4) for s in numeric.problem.sides]
    state, damping = np.concatenate([start, *guesses]), 1e-3
    residual, jacobian = linearised(state)
    norms: list[float] = []
    for _ in range(80):
        deadline.check()
        norms.append(norm := float(np.linalg.norm(residual)))
        stuck = len(norms) > 6 and norm > 0.7 * norms[-6]
        if norm < 1e-14 or stuck or not np.isfinite(norm + abs(jacobian).sum()):
            break
        try:
            step = least_squares(jacobian, -residual, damping * min(norm, 1) ** 1.5)
        except np.linalg.LinAlgError:
            break
        for length in (1, 0.3, 0.05):
            trial = linearised(state + length * step)
            if np.linalg.norm(trial[0]) < norm:
                state, (residual, jacobian) = state + length * step, trial
                damping = damping / 3 if length == 1 else damping * 2
                break
        else:
            if norm < 1e-11:
                break
            damping *= 100
    return state[:size] if np.linalg.norm(residual) < 1e-7 else None


def refine_point(
    numeric: NumericProblem, start: np.ndarray, bits: int, is_damped: bool = True
) -> Refined | None:
    """Return the KKT point that `start` approximates in double precision, or None."""
    if not isinstance(numeric, FloatProblem):
        found = _smoothed(numeric, start)
        refined = found and refine_point(found[1], found[2], bits, is_damped)
        return found and refined and replace(refined, smoothing=found[0])
    clear: ActiveSet = {}
    with_faint: ActiveSet = {}
    for side, own in zip(numeric.problem.sides, numeric.split(start), strict=True):
        gradients = numeric.constraints[side.index].jacobian_rows(own, range(len(side.equalities)))
        equalities, fitted = independent_rows(gradients), fitted_multipliers(numeric, side, start)
        units = numeric.multiplier_units(side)
        for guess, least in ((clear, 1e-9), (with_faint, 1e-15)):
            kept = {*equalities, *np.flatnonzero(np.abs(fitted) > least)}
            guess.update({(side.index, int(j)): fitted[j] * units[j] for j in sorted(kept)})
    guesses = [clear, with_faint] if len(with_faint) > len(clear) else [clear]
    return refine(numeric.problem, start, guesses, bits, is_damped)


def fitted_multipliers(
    numeric: FloatProblem, side: Side, point: np.ndarray, slack: float = _ACTIVE
) -> np.ndarray:
    """Return multipliers of the right signs that fit best, on independent near-active gradients."""
    parts = numeric.split(point)
    own, other = parts[side.index], parts[1 - side.index]
    constraints, count = numeric.constraints[side.index], len(side.equalities)
    multipliers = np.zeros(len(constraints))
    if not len(constraints):
        return multipliers
    slope = numeric.losses(side, other[None]).gradient(own)
    active = count + np.flatnonzero(constraints.values(own)[count:] < slack)
    if len(own) > schedule.MOST_FITTED_VARIABLES:  # the signs and independence are left to Newton
        tight = np.append(np.arange(count), active)
        if len(tight):
            multipliers[tight] = least_squares(constraints.sparse_jacobian(own)[tight].T, slope, 0)
        multipliers[active] = multipliers[active].clip(0)
        return multipliers
    gradients = constraints.jacobian(own)
    equalities, tangent = independent_rows(gradients[:count]), gradients[active].T
    if len(active):
        if len(equalities):
            basis = np.linalg.qr(gradients[equalities].T)[0]
            tangent -= basis @ (basis.T @ tangent)
        tangent[np.abs(tangent) < 1e-11] = 0
        multipliers[active] = optimize.nnls(tangent, slope, maxiter=100 * len(active))[0]
    if len(equalities):
        rest = slope - multipliers @ gradients
        multipliers[equalities] = np.linalg.lstsq(gradients[equalities].T, rest)[0]
    return multipliers


def _smoothed(
    numeric: NumericProblem, start: np.ndarray
) -> tuple[Smoothing, FloatProblem, np.ndarray] | None:
    """Return the polynomial problem at a pair. At a kink its multipliers are yet to be fitted."""
    found = numeric.smoothed(start) if isinstance(numeric, FormulaProblem) else None
    if found and len(found[0].equations) > len(numeric.problem.definitions):
        fitted = approx_kkt_point(*found[1:])
        return found if fitted is None else (*found[:2], fitted)
    return found


def _smoothly(
    method: Callable[[NumericProblem, np.ndarray], np.ndarray | None],
    numeric: NumericProblem,
    start: np.ndarray,
) -> np.ndarray | None:
    """Run a method on the branches that hold at the start, and again if it leaves those."""
    for _ in range(_MOST_BRANCHINGS):
        if (found := _smoothed(numeric, start)) is None or (end := method(*found[1:])) is None:
            return None
        start, values = end[: len(start)], end[: numeric.problem.width()]
        there = Smoothing.at(numeric.problem, start)
        if there and np.allclose(there[1], values, 1e-6, 1e-6):
            return start
    return None


def _signed(numeric: FloatProblem) -> np.ndarray:
    """Return, for each constraint of both players, whether it is an inequality."""
    sides = numeric.problem.sides
    return np.concatenate([np.arange(len(s.constraints)) >= len(s.equalities) for s in sides])
