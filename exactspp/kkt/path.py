"""The central path of a KKT system, which tells the active constraints from the others."""

from collections.abc import Callable
from typing import Any

import numpy as np

from exactspp.kkt.matrices import AnyMatrix, plus_diagonal
from exactspp.model import deadline


def follow_path(
    linearise: Callable[[np.ndarray], tuple[np.ndarray, AnyMatrix]],
    solve: Callable[[AnyMatrix, np.ndarray], np.ndarray],
    state: np.ndarray,
    slack: np.ndarray,
    signed: np.ndarray,
    accuracy: Any,
    steps: int = 70,
    midpoint: Callable[[Any], Any] = lambda numbers: numbers,
) -> tuple[np.ndarray, np.ndarray, Any]:
    """Return the point with its multipliers, the slacks, and the error where the path ends.

    The numbers are floats, or balls that `midpoint` rids of their radii.
    """
    size, ones = len(state) - len(signed), signed.astype(int).astype(state.dtype)
    shrink = 1 / 8
    for _ in range(steps):
        deadline.check()
        residual, jacobian = linearise(state)
        multipliers = np.where(signed, state[size:], 1)
        gap = midpoint((multipliers * slack * ones).sum() / max(int(signed.sum()), 1))
        misses = np.append(residual[:size], residual[size:] - ones * slack)
        error = max(gap, *midpoint(abs(misses)))
        # A tiny multiplier shows that its constraint is active only once the gap is tinier still.
        if not error < 1e6 or max(error, gap * 10**7) < accuracy:
            break
        residual[size:] -= ones * gap * shrink / multipliers
        diagonal = np.append(0 * state[:size], ones * slack / multipliers)
        step = solve(plus_diagonal(jacobian, diagonal), -residual)
        change = ones * (gap * shrink - slack * (multipliers + step[size:])) / multipliers
        falling = -np.append(ones * step[size:] / multipliers, change / slack).astype(float)
        length = float((1 - shrink / 3) / falling.max(initial=1 - shrink / 3))
        if not length > 1e-3:
            break
        state, slack = midpoint(state + length * step), midpoint(slack + length * change)
        shrink = max(shrink / 4, 1e-3) if length > 0.97 and error < 1e-9 else 1 / 8
    return state, slack, error
