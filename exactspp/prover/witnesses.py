"""Points that lie exactly in a set, next to points that lie in it approximately."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.algebra.univariate import as_univariate
from exactspp.kkt.floats import Vector, independent_rows, magnitude
from exactspp.kkt.newton import newton
from exactspp.kkt.systems import System
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, embed, ring, terms
from exactspp.model.statement import Side, Statement
from exactspp.prover.roots import describe
from exactspp.recognition.rationals import approx_log2, decimal_near, guess_rational, simplest_near


@dataclass(frozen=True)
class _Witness:
    """The coordinates in `solved` are the root of `equations`; the others are exact."""

    values: Vector
    equations: tuple[Poly, ...] = ()
    solved: frozenset[int] = frozenset()


def exact_points(
    problem: Statement, wanted: Sequence[tuple[Side, Vector]], tolerance: fmpq
) -> tuple[Constants, list[tuple[Poly, ...] | None]]:
    """Return feasible points about `tolerance` from the wanted ones, and None where none is found.

    They are rational where the set allows it, and else known by one enclosure.
    """
    bits = 256 + 8 * tolerance.q.bit_length()
    witnesses = [_Set(side, bits).near(point, tolerance) for side, point in wanted]
    curved = [w for w in witnesses if w is not None and w.solved]
    values = [value for witness in curved for value in witness.values]
    target, equations, exact, offset = ring(len(values)), [], [], 0
    for witness in curved:
        equations += [embed(equation, target, offset) for equation in witness.equations]
        exact += [offset + i for i in range(len(witness.values)) if i not in witness.solved]
        offset += len(witness.values)
    constants, found = describe(problem.size, equations, values, bits, exact) or (
        Constants(problem.size),
        [],
    )
    points: list[tuple[Poly, ...] | None] = []
    for w in witnesses:
        if w is None or not w.solved:
            points.append(tuple(map(constants.ring.constant, w.values)) if w else None)
        else:
            points.append(tuple(found[: len(w.values)]) or None)
            found = found[len(w.values) :]
    return constants, points


class _Set:
    """One player's constraints, in a ring of that player's variables alone."""

    def __init__(self, side: Side, bits: int) -> None:
        self.size, self.bits, start = len(side.variables), bits, side.variables.start
        self.equalities, self.inequalities = (
            [embed(g, ring(self.size), -start) / magnitude(g) for g in group if g]
            for group in (side.equalities, side.inequalities)
        )

    @cached_property
    def _factors(self) -> list[Poly]:
        """The inequalities that divide an equality, as the slacks of a maximum do."""
        curved = [h for h in self.equalities if h.total_degree() > 1]
        return [
            g
            for g in self.inequalities
            if any(0 < g.total_degree() < h.total_degree() and not h % g for h in curved)
        ]

    def near(self, point: Vector, tolerance: fmpq) -> _Witness | None:
        for step in (tolerance, tolerance / 100, tolerance / 10**6):
            rough = tuple(_short(value, step) for value in point)
            if self._holds(rough):
                return _Witness(rough)
            if witness := self._projected(point, step):
                return witness
        return None

    def _holds(self, point: Vector, noise: fmpq | int = 0, on: Sequence[Poly] = ()) -> bool:
        """The equalities, and the inequalities that the point is `on`, may miss by the noise."""
        return all(abs(h(*point)) <= noise for h in self.equalities) and all(
            g(*point) >= -noise * (g in on) for g in self.inequalities
        )

    def _projected(self, point: Vector, step: fmpq) -> _Witness | None:
        """Stay on equalities and flat faces, step inside curved ones, round what is left free."""
        close = [g for g in self.inequalities if g(*point) < 2 * step]
        on = [g for g in close if g.total_degree() == 1 or g in self._factors]
        branches = [g for g in on if g in self._factors]
        exact = [h for h in self.equalities if all(h % g for g in branches)] + on
        inside = [g - 2 * step for g in close if g not in on]
        bits = 32 + max(-approx_log2(step), 0)  # this point is rounded, or refined again
        moved = newton(System(exact + inside, self.size), point, bits)
        if moved is None:
            return None
        if not exact:
            rough = tuple(_short(value, step / (4 * self.size)) for value in moved)
            return _Witness(rough) if self._holds(rough) else None
        curved = [h for h in exact if h.total_degree() > 1]
        step /= 4 * self.size
        witness = self._solved([h for h in exact if h.total_degree() == 1], moved, step)
        if witness and len(curved) == 1 and curved[0].total_degree() == 2:
            for base in _rational_points(curved[0], moved):
                on_face = not any(h(*base) for h in exact)
                secant = _second_point(curved[0], base, witness.values) if on_face else None
                near = secant and max(abs(a - b) for a, b in zip(secant, moved, strict=True))
                if (
                    secant
                    and near is not None
                    and near <= 16 * self.size * step
                    and self._holds(secant)
                ):
                    return _Witness(secant)
        witness = self._solved(exact, moved, step) if curved else witness
        noise = fmpq(2) ** -(self.bits // 2) if witness and witness.solved else 0
        return witness if witness and self._holds(witness.values, noise, on) else None

    def _solved(self, equations: list[Poly], point: Vector, step: fmpq) -> _Witness | None:
        """Round the coordinates that the equations leave free, and solve for the others."""
        jacobian = System(equations, self.size).jacobian(point)
        rows = independent_rows(jacobian)
        bound = set(independent_rows(jacobian[rows].T).tolist())
        system = System([equations[i] for i in rows], self.size)
        start = tuple(v if i in bound else _short(v, step) for i, v in enumerate(point))
        values = newton(system, start, self.bits, set(range(self.size)) - bound)
        if values is None:
            return None
        guesses = {i: guess_rational(values[i], self.bits - 16) for i in bound}
        values = tuple(v if (g := guesses.get(i)) is None else g for i, v in enumerate(values))
        solved = frozenset(i for i, guess in guesses.items() if guess is None)
        return _Witness(values, tuple(system.equations), solved)


def _short(value: fmpq, step: fmpq) -> fmpq:
    """Return a very simple rational within `step`, or else a decimal, to share denominators."""
    simple = simplest_near(value, step)
    return simple if simple.q**2 * step < fmpq(1, 30) else decimal_near(value, step)


def _rational_points(quadric: Poly, near: Vector) -> Iterator[Vector]:
    """Yield rational points of a quadric, on lines along the axes through a few simple points."""
    size, table = len(near), dict(terms(quadric))
    centre = [
        -table.get((i,), 0) / (2 * table[i, i]) if (i, i) in table else fmpq(0) for i in range(size)
    ]
    anchors = [centre, [c + 1 for c in centre]]
    anchors += [[simplest_near(value, width) for value in near] for width in (0.5, 0.2)]
    for anchor in anchors:
        for i in np.argsort(
            [abs(float(v - c)) for v, c in zip(near, centre, strict=True)]
        ).tolist():
            line = quadric.subs({j: value for j, value in enumerate(anchor) if j != i})
            for root, _ in as_univariate(line).roots() if line else ():
                yield (*anchor[:i], root, *anchor[i + 1 :])


def _second_point(quadric: Poly, base: Vector, towards: Vector) -> Vector | None:
    """Return the other point where the line from `base` meets the quadric."""
    ahead = quadric(*towards)
    behind = quadric(*(2 * b - t for b, t in zip(base, towards, strict=True)))
    if ahead + behind == 0:
        return None
    length = (behind - ahead) / (ahead + behind)
    return tuple(b + length * (t - b) for b, t in zip(base, towards, strict=True))
