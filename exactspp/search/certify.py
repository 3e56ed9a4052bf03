"""`certify`: prove or refute a point that was found elsewhere."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from flint import fmpq

from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.proofs import ExclusionProof, Reply, SaddleProof
from exactspp.checker.rules import check
from exactspp.kkt.complementarity import approx_central_point, approx_kkt_point
from exactspp.kkt.newton import Vector, floats
from exactspp.model.constants import Constants
from exactspp.model.errors import InputError
from exactspp.model.numbers import to_rational
from exactspp.model.problem import Problem, Side
from exactspp.prover.scalars import approx_floats
from exactspp.prover.witnesses import exact_points
from exactspp.search.arena import Arena, Checked
from exactspp.search.local import is_near
from exactspp.search.lower import LowerLevel
from exactspp.search.result import Result
from exactspp.search.scaling import choices_of_units
from exactspp.search.session import Undecided, conduct
from exactspp.search.singular import singular_variables

_NEXT_TO = 1e-2  # in the search's units, where the sets have a size of about 1
_RADII = (*(fmpq(10) ** -k for k in (2, 3, 4, 6, 9)), fmpq(0))
_LAST_LEVEL = 4


def certify(
    problem: Problem,
    x: Any,
    y: Any = (),
    *,
    digits: int = 20,
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Prove the saddle point next to (x, y), or refute the point, or say `undecided`.

    x and y list the coordinates in their declared order, or map variables to values. A refuted
    result has an exact better reply, or shows that the point is outside its set.
    """

    def search(arenas: list[Arena]) -> Checked:
        given = [
            value
            for side, values in zip(problem.sides, (x, y), strict=True)
            for value in _coordinates(problem, side, values)
        ]
        units = next(choices_of_units(problem))
        arenas.append(Arena(units))
        inner = zip(given, units.centre, units.scale, strict=True)
        return _judge(arenas[0], tuple((value - centre) / scale for value, centre, scale in inner))

    return conduct(search, problem, "certify", digits, solver, time_limit)


def _coordinates(problem: Problem, side: Side, values: Any) -> list[fmpq]:
    names = [problem.names[i] for i in side.variables]
    if isinstance(values, Mapping):
        named = {str(name): value for name, value in values.items()}
        values = [named[name] for name in names] if named.keys() == set(names) else None
    flat = np.ravel(np.array(values, dtype=object)).tolist()
    if values is None or len(flat) != len(names):
        raise InputError(f"{side.letter} must give one number for each of ({', '.join(names)})")
    return [to_rational(value) for value in flat]


def _judge(arena: Arena, given: Vector) -> Checked:
    start, lower = floats(given), LowerLevel(arena, reach=1e-4)
    nearby = (run(arena.landscape, start) for run in (approx_kkt_point, approx_central_point))
    near = (p for p in nearby if p is not None and is_near(start, p, _NEXT_TO))
    point = start if singular_variables(arena, start) else next(near, start)
    while arena.level <= _LAST_LEVEL:
        failures = len(lower.failures)
        pair = (None if point is start else lower.convex_proof(point)) or lower.settle(point)
        arena.close_iteration()
        if pair and is_near(start, np.array(approx_floats(pair.constants, pair.point)), _NEXT_TO):
            if checked := arena.checked(SaddleProof((pair,))):
                return checked
        # Rounded digits are hardly ever a saddle point, so refute them only if nothing near is one.
        elif len(lower.failures) == failures:
            lower.replies(start, thorough=3)
            for proof in _exclusions(arena, given):
                if checked := arena.checked(proof):
                    return checked
        arena.escalate()
    raise Undecided("no better reply was found, and no proof either. Try more digits, or `solve`.")


def _exclusions(arena: Arena, given: Vector) -> Iterator[ExclusionProof]:
    """Yield proofs that no saddle point lies around the point, the widest first."""
    problem, parts = arena.problem, arena.landscape.split(floats(given))
    reasons: list[tuple[Side, Constants, Reply | None]] = []
    for side in arena.sides:
        reasons.append((side, Constants(problem.size), None))
        losses = arena.landscape.losses(side, parts[1 - side.index][None]).values(
            arena.cut_points(side)
        )
        for k in np.argsort(losses[:, 0], kind="stable")[:3]:
            for step in (fmpq(1, 10**4), fmpq(2) ** -(arena.bits // 2)):
                constants, (point,) = exact_points(
                    problem, [(side, arena.cuts[side.index][k])], step
                )
                reasons += [(side, constants, Reply(point))] if point else []
    for radius in _RADII:
        region = tuple((value - radius, value + radius) for value in given)
        for side, constants, reply in reasons:
            proof = ExclusionProof(region, side.index, constants, reply)
            try:
                check(problem, proof)
            except InvalidCertificate:
                continue
            yield proof
