"""From a rough pair (x, y) to a KKT point in double precision, and its active constraints."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, optimize

from exactspp.kkt.floats import Landscape
from exactspp.model import deadline
from exactspp.model.problem import Side

_ACTIVE = 1e-7


def approx_central_point(landscape: Landscape, start: np.ndarray) -> np.ndarray | None:
    """Follow the central path from anywhere. A convex-concave problem's ends at a saddle point."""
    signed = _signed(landscape)

    def solve(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.linalg.solve(matrix + 1e-13 * np.eye(len(right)), right)

    state, slack = np.append(start, signed.astype(float)), np.ones(len(signed))
    try:
        state, _, error = follow_path(
            partial(_linearise, landscape), solve, state, slack, signed, 1e-11
        )
    except np.linalg.LinAlgError:
        return None
    return approx_kkt_point(landscape, state[: len(start)]) if error < 1e-2 else None


def follow_path(
    linearise: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
    solve: Callable[[np.ndarray, np.ndarray], np.ndarray],
    state: np.ndarray,
    slack: np.ndarray,
    signed: np.ndarray,
    accuracy: Any,
    steps: int = 70,
    settle: Callable[[Any], Any] = lambda numbers: numbers,
) -> tuple[np.ndarray, np.ndarray, Any]:
    """Return the point with its multipliers, the slacks, and the error where the path ends.

    The numbers are floats, or balls that `settle` replaces by their midpoints.
    """
    size, ones = len(state) - len(signed), signed.astype(int).astype(state.dtype)
    shrink = 1 / 8
    for _ in range(steps):
        deadline.check()
        residual, jacobian = linearise(state)
        multipliers = np.where(signed, state[size:], 1)
        gap = settle((multipliers * slack * ones).sum() / max(int(signed.sum()), 1))
        misses = np.append(residual[:size], residual[size:] - ones * slack)
        error = max(gap, *settle(abs(misses)))
        # A tiny multiplier shows that its constraint is active only once the gap is tinier still.
        if not error < 1e6 or max(error, gap * 10**7) < accuracy:
            break
        residual[size:] -= ones * gap * shrink / multipliers
        jacobian[size:, size:] = np.diag(ones * slack / multipliers)
        step = solve(jacobian, -residual)
        change = ones * (gap * shrink - slack * (multipliers + step[size:])) / multipliers
        falling = -np.append(ones * step[size:] / multipliers, change / slack).astype(float)
        length = float((1 - shrink / 3) / falling.max(initial=1 - shrink / 3))
        if not length > 1e-3:
            break
        state, slack = settle(state + length * step), settle(slack + length * change)
        shrink = max(shrink / 4, 1e-3) if length > 0.97 and error < 1e-9 else 1 / 8
    return state, slack, error


def approx_kkt_point(landscape: Landscape, start: np.ndarray) -> np.ndarray | None:
    """Return a point near `start` that satisfies (1.8) and (1.9), or None.

    Complementarity is the Fischer-Burmeister equation g + λ = √(g² + λ²), and Newton's steps are
    damped, so a singular Jacobian does no harm.
    """
    size, signed = len(start), _signed(landscape)

    def linearised(state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        residual, jacobian = _linearise(landscape, state)
        values, multipliers = residual[size:].copy(), state[size:]
        root = np.hypot(values, multipliers) + 1e-30
        residual[size:] += signed * (multipliers - root)
        jacobian[size:] *= (1 - signed * values / root)[:, None]
        jacobian[size:, size:] = np.diag(signed * (1 - multipliers / root))
        return residual, jacobian

    guesses = [fitted_multipliers(landscape, s, start, 1e-4) for s in landscape.problem.sides]
    state, damping = np.concatenate([start, *guesses]), 1e-3
    residual, jacobian = linearised(state)
    norms: list[float] = []
    for _ in range(80):
        deadline.check()
        norms.append(norm := float(np.linalg.norm(residual)))
        stuck = len(norms) > 6 and norm > 0.7 * norms[-6]
        if norm < 1e-14 or stuck or not np.isfinite(norm + np.abs(jacobian).sum()):
            break
        normal = jacobian.T @ jacobian
        normal[np.diag_indices(len(state))] += damping * min(norm, 1) ** 1.5 + 1e-15 * normal.max()
        try:
            step = np.linalg.solve(normal, -jacobian.T @ residual)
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


def fitted_multipliers(
    landscape: Landscape, side: Side, point: np.ndarray, slack: float = _ACTIVE
) -> np.ndarray:
    """Return multipliers of the right signs that fit best, on independent near-active gradients."""
    parts = landscape.split(point)
    own, other = parts[side.index], parts[1 - side.index]
    constraints, count = landscape.constraints[side.index], len(side.equalities)
    multipliers = np.zeros(len(constraints))
    if not len(constraints):
        return multipliers
    gradients = constraints.jacobian(own)
    slope = landscape.losses(side, other[None]).jacobian(own)[0]
    equalities = independent_rows(gradients[:count])
    active = count + np.flatnonzero(constraints.values(own)[count:] < slack)
    basis = np.linalg.qr(gradients[equalities].T)[0]
    if len(active):
        tangent = gradients[active].T - basis @ (basis.T @ gradients[active].T)
        tangent[np.abs(tangent) < 1e-11] = 0
        multipliers[active] = optimize.nnls(tangent, slope, maxiter=100 * len(active))[0]
    rest = slope - multipliers @ gradients
    multipliers[equalities] = np.linalg.lstsq(gradients[equalities].T, rest)[0]
    return multipliers


def independent_rows(matrix: np.ndarray, tolerance: float = 1e-9) -> np.ndarray:
    """Return the numbers of well-conditioned rows that span all the rows."""
    if not matrix.size:
        return np.zeros(0, dtype=int)
    triangle, order = linalg.qr(matrix.T, mode="r", pivoting=True)
    pivots = np.abs(np.diag(triangle))
    return np.sort(order[: np.count_nonzero(pivots > tolerance * max(pivots[0], 1e-3))])


def _signed(landscape: Landscape) -> np.ndarray:
    """Return, for each constraint of both players, whether it is an inequality."""
    sides = landscape.problem.sides
    return np.concatenate([np.arange(len(s.constraints)) >= len(s.equalities) for s in sides])


def _linearise(landscape: Landscape, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the Lagrangians' gradients, then the constraints, and the Jacobian of all those."""
    parts, position = landscape.split(state), landscape.problem.size
    residual, jacobian = np.zeros(len(state)), np.zeros((len(state), len(state)))
    mixed = landscape.mixed_derivatives(*parts)
    for side in landscape.problem.sides:
        own, constraints = parts[side.index], landscape.constraints[side.index]
        others = landscape.problem.opponent(side).variables
        mine = slice(side.variables.start, side.variables.stop)
        duals = slice(position, position + len(constraints))
        position = duals.stop
        loss = landscape.losses(side, parts[1 - side.index][None])
        values, gradients = constraints.values(own), constraints.jacobian(own)
        multipliers = state[duals]
        residual[mine] = loss.jacobian(own)[0] - multipliers @ gradients
        jacobian[mine, mine] = loss.hessian(own, np.ones(1)) - constraints.hessian(own, multipliers)
        jacobian[mine, others.start : others.stop] = -mixed.T if side.index else mixed
        jacobian[mine, duals] = -gradients.T
        residual[duals], jacobian[duals, mine] = values, gradients
    return residual, jacobian
