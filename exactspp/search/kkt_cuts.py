"""Cuts that leave no KKT point standing, for the paper's proof that there is no saddle point."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.checker.proofs import KktProof, Reply
from exactspp.kkt.floats import Polys, Vector, floats
from exactspp.local.complementarity import approx_kkt_point
from exactspp.local.region import FEASIBLE, distinct
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side
from exactspp.prover.cases.cuts import cover
from exactspp.recognition.rationals import simplest_near
from exactspp.search.state import LOG, SearchState

_CLEAR = 1e-4  # by how much a cut must beat a KKT point


@dataclass(frozen=True)
class _Cut:
    side: Side
    point: Vector | None = None
    map: tuple[Poly, ...] | None = None


def kkt_points(state: SearchState) -> list[np.ndarray]:
    """Return KKT points from many starts, some far outside the search box."""
    random, found = np.random.default_rng(state.effort.level), list[np.ndarray]()
    for k in range(state.effort.kkt_starts):
        start = np.concatenate(
            [
                region.samples[random.integers(len(region.samples))]
                * (1 if region.is_in_view else (0.25, 1, 8)[k % 3])
                for region in state.regions
            ]
        )
        if (point := approx_kkt_point(state.numeric, start)) is not None:
            found.append(point)
    return [found[k] for k in distinct(found, 1e-3)]


def kkt_proof(state: SearchState, points: list[np.ndarray]) -> KktProof | None:
    """Choose few cuts that beat all these KKT points, and prove that no others remain."""
    inverses = state.inverses
    cuts = [cut for side in state.sides for cut in _constant_cuts(state, side)]
    maps = [cut for side in state.sides for cut in _polynomial_cuts(state, side)]
    beats = np.array([_beats(state, cut, points) for cut in cuts + maps], dtype=bool)
    beats = beats.reshape(len(cuts + maps), len(points)).T
    tried = []
    for options in (slice(len(cuts)), slice(len(cuts), None), slice(None)):
        chosen = [(cuts + maps)[options][k] for k in cover(beats[:, options]) or ()]
        if chosen in tried or (points and not chosen):
            continue
        tried.append(chosen)
        replies: list[tuple[Side, Reply]] = []
        for cut in (cut for cut in chosen if cut.map is not None):
            reply = state.prover.polynomial_reply(cut.side, cut.map or (), state.sides)
            replies += [(cut.side, reply)] if reply else []
        constant = [(cut.side, cut.point) for cut in chosen if cut.point is not None]
        LOG.info("proving that no KKT point passes %d cuts", len(chosen))
        if proof := state.prover.no_kkt_point(
            inverses, constant, replies, fmpq(1, 10**6), state.effort
        ):
            return proof
    return None


def _constant_cuts(state: SearchState, side: Side) -> list[_Cut]:
    """Simple points near the origin come first, since they keep the identity small."""
    region, found = state.regions[side.index], {}
    points = [*state.cut_points(side), *region.samples[:60]]
    for number, point in enumerate(points if side.variables else ()):
        for distance in (0.25, 1e-2, 1e-9):
            simple = tuple(simplest_near(float(value), distance) for value in point)
            if state.numeric.violation(side, floats(simple)) < FEASIBLE:
                found[simple] = sum(abs(value.p) + value.q for value in simple)
                if number >= len(state.cuts[side.index]):  # rounding may spoil a good reply
                    break
    return [_Cut(side, point=point) for point in sorted(found, key=found.__getitem__)]


def _polynomial_cuts(state: SearchState, side: Side) -> Iterator[_Cut]:
    """Steps along an axis whose length grows with the opponent's variables."""
    symbols, opponent = state.problem.ring.gens(), state.problem.opponent(side)
    own, everything = [symbols[i] for i in side.variables], range(state.problem.size)
    lengths = [symbols[0] ** 0, *(symbols[j] for j in opponent.variables), *own]
    lengths += [
        1 + g / abs(g.leading_coefficient()) for g in opponent.inequalities if g.total_degree() == 1
    ]
    lengths.append(1 + sum(symbols[j] ** 2 for j in opponent.variables) * symbols[0] ** 0)
    count = min(len(region.samples) for region in state.regions)
    pairs = np.hstack([region.samples[:count] for region in state.regions])
    for length in lengths if not state.regions[side.index].is_bounded else ():
        for k in range(len(own)):
            for factor in (1, -1, 4, -4):
                image = (*own[:k], own[k] + factor * length, *own[k + 1 :])
                landed = Polys.of(image, everything).values(pairs)
                if state.numeric.violation(side, landed).max() < FEASIBLE:
                    yield _Cut(side, map=image)


def _beats(state: SearchState, cut: _Cut, points: list[np.ndarray]) -> list[bool]:
    image = Polys.of(cut.map or (), range(state.problem.size))
    verdicts = []
    for point in points:
        parts = state.numeric.split(point)
        loss = state.numeric.losses(cut.side, parts[1 - cut.side.index][None])
        reply = image.values(point) if cut.point is None else floats(cut.point)
        before, after = loss.values(parts[cut.side.index])[0], loss.values(reply)[0]
        verdicts.append(after < before - _CLEAR * (1 + abs(before)))
    return verdicts
