"""Replies that follow the opponent. Where optimal points form a continuum, one such map does
the work of thousands of constant cuts."""

import numpy as np

from exactspp.checker.proofs import Reply
from exactspp.kkt.floats import Polys
from exactspp.local.region import FEASIBLE
from exactspp.model.polynomials import total
from exactspp.model.statement import Side
from exactspp.recognition.rationals import simplest_near
from exactspp.search.state import SearchState


def fitted_reply(
    state: SearchState, side: Side, move: np.ndarray, reply: np.ndarray
) -> Reply | None:
    """Return an affine map into the side's set that gives its best replies near this move."""
    theirs = state.regions[1 - side.index]
    moves = theirs.projected(move + 0.05 * (theirs.samples[: 3 * theirs.size + 4] - move))
    return _fitted(state, side, moves, reply, 1e-3, 1e-3)


def rough_reply(state: SearchState, side: Side) -> Reply | None:
    """Return a simple affine map into the side's set that is close to all its best replies."""
    own, theirs = state.regions[side.index], state.regions[1 - side.index]
    return _fitted(state, side, theirs.samples[: 3 * theirs.size + 4], own.samples[0], 0.2, 0.3)


def _fitted(
    state: SearchState, side: Side, moves: np.ndarray, start: np.ndarray, step: float, misfit: float
) -> Reply | None:
    """Round the fit's coefficients by `step`; it may miss by the share `misfit` of the spread."""
    if not side.variables or not state.presolved.keeps_constraints(side):
        return None
    opponent, ring = state.problem.opponent(side), state.problem.ring
    region, theirs = state.regions[side.index], state.regions[opponent.index]
    minima = [region.descend(state.numeric.losses(side, m[None]), start) for m in moves]
    replies = np.array([minimum.point for minimum in minima if minimum is not None])
    if len(replies) < max(len(moves), 2):
        return None
    design = np.column_stack([np.ones(len(moves)), moves])
    fit = np.linalg.lstsq(design, replies, rcond=1e-7)[0]
    spread = np.linalg.norm(replies - replies.mean(axis=0))
    if np.linalg.norm(design @ fit - replies) > misfit * spread:
        return None
    symbols = [ring.constant(1), *(ring.gen(i) for i in opponent.variables)]
    image = tuple(
        total(ring, (simplest_near(float(c), step) * v for c, v in zip(row, symbols, strict=True)))
        for row in fit.T
    )
    known = any(image == other.coordinates for other in state.maps[side.index])
    if known or all(coordinate.is_constant() for coordinate in image):
        return None
    landed = Polys.of(image, opponent.variables).values(theirs.samples)
    if state.numeric.violation(side, landed).max() > FEASIBLE:
        return None
    return state.prover.polynomial_reply(side, image, [opponent])
