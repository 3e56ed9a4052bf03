"""The search at a point that was found elsewhere: a saddle point next to it, or a refutation."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import ExclusionProof, Reply, SaddleProof
from exactspp.checker.rules import check
from exactspp.kkt.floats import Vector, floats
from exactspp.local.complementarity import approx_central_point, approx_kkt_point
from exactspp.local.region import is_near
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.prover.identities.scalars import approx_floats
from exactspp.search.exact_replies import outer_reply
from exactspp.search.lower import LowerLevel
from exactspp.search.record import Step
from exactspp.search.singular import singular_variables
from exactspp.search.state import Checked, SearchState, Undecided, judged

_NEXT_TO = 1e-2  # in the search's units, where the sets have a size of about 1
_RADII = (*(fmpq(10) ** -k for k in (2, 3, 4, 6, 9)), fmpq(0))


def prove_or_refute(state: SearchState, given: Vector) -> Checked:
    """The point is given in the user's variables."""
    start = floats(state.presolved.inner_point(given, 64))
    lower = LowerLevel(state, reach=1e-4)
    nearby = (run(state.numeric, start) for run in (approx_kkt_point, approx_central_point))
    near = (p for p in nearby if p is not None and is_near(start, p, _NEXT_TO))
    point = start if singular_variables(state, start) else next(near, start)
    for _ in state.rising(schedule.CERTIFY_LEVELS):
        failures = len(lower.failures)
        pair = (None if point is start else lower.convex_proof(point)) or lower.examine(point)
        state.close_iteration(Step.GIVEN)
        if pair and is_near(start, np.array(approx_floats(pair.constants, pair.point)), _NEXT_TO):
            if checked := state.checked(SaddleProof((pair,))):
                return checked
        # Rounded digits are hardly ever a saddle point, so refute them only if nothing near is one.
        elif len(lower.failures) == failures:
            lower.replies(start, thorough=3)
            for proof in _exclusions(state, given, start):
                if checked := judged(state.presolved.outer, proof):
                    return checked
    raise Undecided("no better reply was found, and no proof either. Try more digits, or `solve`.")


def _exclusions(state: SearchState, given: Vector, start: np.ndarray) -> Iterator[ExclusionProof]:
    """Yield proofs that no saddle point lies around the point, the widest first."""
    presolved, outer, parts = state.presolved, state.presolved.outer, state.numeric.split(start)
    reasons: list[tuple[Side, Constants, Reply | None]] = []
    for side in state.sides:
        reasons.append((side, Constants(outer.width(1)), None))
        losses = state.numeric.losses(side, parts[1 - side.index][None]).values(
            state.cut_points(side)
        )
        for k in np.argsort(losses[:, 0], kind="stable")[:3]:
            for step in (fmpq(1, 10**4), fmpq(2) ** -(state.bits // 2)):
                reply = outer_reply(state, side, state.cuts[side.index][k], step)
                reasons += [(side, *reply)] if reply else []
    rows, origins = presolved.coordinates.inner, presolved.lowering.lifting.origins
    units = [1 / max(abs(row.get(origins.index(i), 0)) for row in rows) for i in range(outer.size)]
    for radius in _RADII:
        region = tuple(
            (v - radius * unit, v + radius * unit) for v, unit in zip(given, units, strict=True)
        )
        for side, constants, better in reasons:
            proof = ExclusionProof(region, side.index, constants, better)
            with suppress(InvalidCertificate):
                check(outer, proof := replace(proof, defined=presolved.lowering.defined))
                yield proof
