"""From a rough pair (x, y) to a KKT point in double precision, and its active constraints."""

from functools import partial

import numpy as np
from scipy import optimize

from exactspp.kkt.floats import independent_rows
from exactspp.kkt.path import follow_path
from exactspp.kkt.refinement import ActiveSet, Refined, refine
from exactspp.local.problem import FloatProblem
from exactspp.model import deadline
from exactspp.model.statement import Side

_ACTIVE = 1e-7


def approx_central_point(numeric: FloatProblem, start: np.ndarray) -> np.ndarray | None:
    """Follow the central path from anywhere. A convex-concave problem's ends at a saddle point."""
    signed = _signed(numeric)

    def solve(matrix: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.linalg.solve(matrix + 1e-13 * np.eye(len(right)), right)

    state, slack = np.append(start, signed.astype(float)), np.ones(len(signed))
    try:
        state, _, error = follow_path(
            partial(_linearise, numeric), solve, state, slack, signed, 1e-11
        )
    except np.linalg.LinAlgError:
        return None
    return approx_kkt_point(numeric, state[: len(start)]) if error < 1e-2 else None


def approx_kkt_point(numeric: FloatProblem, start: np.ndarray) -> np.ndarray | None:
    """Return a point near `start` that satisfies (1.8) and (1.9), or None.

    Complementarity is the Fischer-Burmeister equation g + λ = √(g² + λ²), and Newton's steps are
    damped, so a singular Jacobian does no harm.
    """
    size, signed = len(start), _signed(numeric)

    def linearised(state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        residual, jacobian = _linearise(numeric, state)
        values, multipliers = residual[size:].copy(), state[size:]
        root = np.hypot(values, multipliers) + 1e-30
        residual[size:] += signed * (multipliers - root)
        jacobian[size:] *= (1 - signed * values / root)[:, None]
        jacobian[size:, size:] = np.diag(signed * (1 - multipliers / root))
        return residual, jacobian

    guesses = [fitted_multipliers(numeric, s, start, 1e-4) for s in numeric.problem.sides]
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


def refine_point(numeric: FloatProblem, start: np.ndarray, bits: int) -> Refined | None:
    """Return the KKT point that `start` approximates in double precision, or None."""
    clear: ActiveSet = {}
    with_faint: ActiveSet = {}
    for side, own in zip(numeric.problem.sides, numeric.split(start), strict=True):
        gradients = numeric.constraints[side.index].jacobian(own)[: len(side.equalities)]
        fitted = fitted_multipliers(numeric, side, start)
        for guess, least in ((clear, 1e-9), (with_faint, 1e-15)):
            kept = {*independent_rows(gradients), *np.flatnonzero(np.abs(fitted) > least)}
            guess.update({(side.index, int(j)): fitted[j] for j in sorted(kept)})
    guesses = [clear, with_faint] if len(with_faint) > len(clear) else [clear]
    return refine(numeric.problem, start, guesses, bits)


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
    gradients = constraints.jacobian(own)
    slope = numeric.losses(side, other[None]).jacobian(own)[0]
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


def _signed(numeric: FloatProblem) -> np.ndarray:
    """Return, for each constraint of both players, whether it is an inequality."""
    sides = numeric.problem.sides
    return np.concatenate([np.arange(len(s.constraints)) >= len(s.equalities) for s in sides])


def _linearise(numeric: FloatProblem, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the Lagrangians' gradients, then the constraints, and the Jacobian of all those."""
    parts, position = numeric.split(state), numeric.problem.size
    residual, jacobian = np.zeros(len(state)), np.zeros((len(state), len(state)))
    mixed = numeric.mixed_derivatives(*parts)
    for side in numeric.problem.sides:
        own, constraints = parts[side.index], numeric.constraints[side.index]
        others = numeric.problem.opponent(side).variables
        mine = slice(side.variables.start, side.variables.stop)
        duals = slice(position, position + len(constraints))
        position = duals.stop
        loss = numeric.losses(side, parts[1 - side.index][None])
        values, gradients = constraints.values(own), constraints.jacobian(own)
        multipliers = state[duals]
        residual[mine] = loss.jacobian(own)[0] - multipliers @ gradients
        jacobian[mine, mine] = loss.hessian(own, np.ones(1)) - constraints.hessian(own, multipliers)
        jacobian[mine, others.start : others.stop] = -mixed.T if side.index else mixed
        jacobian[mine, duals] = -gradients.T
        residual[duals], jacobian[duals, mine] = values, gradients
    return residual, jacobian
