"""The proof that one candidate is a saddle point: in rationals, by an enclosure, or in a field."""

from collections.abc import Iterator, Sequence
from functools import partial
from operator import mul

from flint import arb

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place, has_true_values
from exactspp.checker.proofs import SaddlePair
from exactspp.kkt.floats import Vector, floats, magnitude
from exactspp.kkt.refinement import Refined, normalised
from exactspp.local.region import is_near
from exactspp.model.caching import cached_property
from exactspp.model.constants import Constants
from exactspp.model.polynomials import enclose, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Side
from exactspp.prover import written
from exactspp.prover.formulas.values import with_values
from exactspp.prover.half import Description, Half, Tie
from exactspp.prover.prover import Prover
from exactspp.prover.roots import describe
from exactspp.recognition.fields import guess_field
from exactspp.recognition.rationals import as_balls
from exactspp.schedule import Effort

_FEW = 6  # variables, among which a field is quickly guessed
_SMALL_DEGREE = 4  # of a field whose arithmetic costs less than a proof by symmetry


Ties = Sequence[Sequence[Tie]]  # for each player


class SaddleAttempt:
    """Tries to prove one candidate, and keeps what it has learnt for a harder try."""

    def __init__(self, prover: Prover, candidate: Refined | Vector) -> None:
        self._prover, self._problem, self._candidate = prover, prover.problem, candidate
        self.level = -1  # of the greatest effort so far

    def convex_proof(self) -> SaddlePair | None:
        """Return a proof only if both Lagrangians are convex quadratics, which needs no solver."""
        return self._pair(self._direct, ((), ()), None) if self._direct else None

    def proof(self, ties: Ties, effort: Effort) -> SaddlePair | None:
        self.level = effort.level
        ties = list(map(self._with_images, self._problem.sides, ties))
        for description, known in self._routes(effort, ties):
            if description is not None and (pair := self._pair(description, known, effort)):
                return pair
        return None

    def _with_images(self, side: Side, ties: Sequence[Tie]) -> list[Tie]:
        """Add the ties by a change of signs, which a local search may well have missed."""
        point, found = self._sharpened(0), list(ties)

        def image(flipped: set[int], pair: Vector, _: int = 0) -> Vector:
            return tuple(-pair[i] if i in flipped else pair[i] for i in side.variables)

        for flipped in self._prover.sets[side.index].sign_changes:
            if not is_near(
                rough := floats(image(flipped, point)), floats(image(set(), point)), 1e-6
            ):
                others = [tie for tie in found if not is_near(rough, floats(tie.point), 1e-6)]
                found = [Tie(image(flipped, point), partial(image, flipped), True), *others]
        return found

    def _routes(self, effort: Effort, ties: Ties) -> Iterator[tuple[Description | None, Ties]]:
        """Yield descriptions, with the ties to heed. A small field reads better than a box."""
        residuals, is_small = self._by_residuals, self._problem.size <= _FEW
        if residuals is not None:
            if is_small and not residuals.constants.is_field:
                yield self._in_small_field, ties
            yield residuals, ((), ())
        if self._direct is not None and self._direct.constants.is_field:
            yield self._direct, ties
            return
        small = self._in_small_field if any(ties) and is_small else None
        yield small, ties
        yield self._direct, ties
        # Without a tie, an enclosure mostly fails because the point is wrong: look for that first.
        if small is None and (any(ties) or effort.doubts or self._direct is None):
            yield self._in_any_field, ties
        if any(ties) and not any(tie.is_sure for own in ties for tie in own):
            yield self._direct, ((), ())

    @cached_property
    def _direct(self) -> Description | None:
        """The description that the KKT equations give at once."""
        refined, problem, width = self._candidate, self._problem, self._problem.width()
        if not isinstance(refined, Refined):
            given = dict(enumerate(map(problem.ring.constant, refined)))
            constants, (place,) = with_values(problem, Constants(problem.size), [given], width)
            plain = Description(constants, (*place.values(),)) if len(place) == width else None
            # Without the KKT equations, only a field has multipliers.
            return plain if constants.is_field else self._in_any_field or plain
        if refined.original is not problem:  # its multipliers are not ours
            return None
        size, found = (
            refined.problem.size,
            describe(width, refined.system.equations, refined.values, refined.bits, refined.pinned),
        )
        if found is None or not (found[0].is_field or self._prover.encloses):
            return None
        (constants, values), (_, _, scale) = found, normalised(refined.problem)
        multipliers = {
            (player, j): value * (scale / magnitude(self._problem.sides[player].constraints[j]))
            for (player, j), value in zip(refined.active, values[size:], strict=True)
        }
        links = {}
        if smoothing := refined.smoothing:
            scaled = map(mul, values[width:size], smoothing.units)
            links = dict(zip(smoothing.equations, scaled, strict=True))
        return Description(constants, tuple(values[:width]), multipliers, links)

    @cached_property
    def _by_residuals(self) -> Description | None:
        """Where all the squares of a sum vanish, they are the simplest equations of the point."""
        refined, problem = self._candidate, self._problem
        if not isinstance(refined, Refined) or not (equations := written.residuals(problem)):
            return None
        balls, small = as_balls(refined.point, refined.bits), arb(2) ** -(refined.bits // 2)
        with LOCK, precision(refined.bits):
            if not all(abs(enclose(terms(q / magnitude(q)), balls)) < small for q in equations):
                return None
        pinned = {i for i in refined.pinned if i < problem.size}
        equations += problem.sides[0].equalities + problem.sides[1].equalities
        found = describe(problem.size, equations, refined.point, refined.bits, pinned)
        if found is None or not (found[0].is_field or self._prover.encloses):
            return None
        return Description(found[0], tuple(found[1]))

    @cached_property
    def _in_small_field(self) -> Description | None:
        return self._in_field(_SMALL_DEGREE)

    @cached_property
    def _in_any_field(self) -> Description | None:
        return self._in_field(schedule.MOST_FIELD_DEGREE)

    def _in_field(self, most_degree: int) -> Description | None:
        if not isinstance(self._candidate, Refined) and not self._problem.definitions:
            return None
        guess = guess_field(lambda bits: as_balls(self._place(bits), bits), most_degree)
        found = guess.confirmed(self._problem.width()) if guess else None
        return (
            Description(found[0], tuple(found[1]))
            if found and len(found[1]) == self._problem.width()
            else None
        )

    def _sharpened(self, bits: int) -> Vector:
        return self._place(bits)[: self._problem.size]

    def _place(self, bits: int) -> Vector:
        if not isinstance(self._candidate, Refined):
            return tuple(approx_place(self._problem, self._candidate, bits) or self._candidate)
        self._candidate = self._candidate.sharpened(bits + 32)
        return self._candidate.place

    def _pair(
        self, description: Description, ties: Ties, effort: Effort | None
    ) -> SaddlePair | None:
        halves, size, place = description.halves, self._problem.size, description.place
        if not halves and not has_true_values(self._problem, description.constants, place):
            return None
        for side in self._problem.sides:
            if side.index not in halves:
                half = Half(self._prover.sets[side.index], description, self._sharpened)
                if (refutation := half.refutation(ties[side.index], effort)) is None:
                    return None
                halves[side.index] = refutation
        return SaddlePair(description.constants, place[:size], (halves[0], halves[1]), place[size:])
