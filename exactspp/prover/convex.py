"""The proofs about a convex quadratic game, which are its multipliers and its curvature."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactspp.algebra.blocks import multiple, square
from exactspp.algebra.layout import cut_after
from exactspp.algebra.linear import ONE, as_poly
from exactspp.algebra.rewriting import replacing
from exactspp.checker.proofs import Block, Guarantee, Identity, Reply, SaddlePair
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.presolve.quadratic import QuadraticGame
from exactspp.recognition.rationals import decimal_near


@dataclass(frozen=True)
class Equilibrium:
    """An exact KKT point of a game in which both players' losses are convex."""

    game: QuadraticGame
    curvatures: Sequence[Sequence[Block]]  # the quadratic part of each player's loss
    point: dict[int, fmpq]
    multipliers: Sequence[fmpq]  # one for each facet

    def is_next_to(self, given: Sequence[fmpq], share: fmpq) -> bool:
        """Whether each coordinate is within a share of its size, or of the least size but zero."""
        least = min(filter(None, map(abs, self.point.values())), default=0)
        return all(abs(given[i] - v) <= share * max(abs(v), least) for i, v in self.point.items())

    def pair(self) -> SaddlePair:
        problem = self.game.problem
        point = tuple(problem.ring.constant(self.point[i]) for i in range(problem.size))
        x, y = map(self._identity, problem.sides)
        return SaddlePair(Constants(problem.size), point, (x, y))

    def guarantee(self, against: Side, width: fmpq) -> Guarantee:
        """Return the opponent's guarantee of a level that is under width/2 from the value."""
        problem, value = self.game.problem, self.game.value(self.point)
        level = decimal_near(value - against.sign * width * 5 / 16, width / 16)
        ring, slack, tight = problem.ring, abs(value - level), self._identity(against)
        back = replacing({i: ring.gen(i) - self.point[i] for i in against.variables})
        # The gain over the value is the slack plus the gain over the level.
        blocks = tuple(
            replace(
                block,
                basis=tuple(map(back, block.basis)),
                gram=tuple(tuple(entry / slack for entry in row) for row in block.gram),
            )
            for block in (*tight.blocks, multiple(ring.constant(1), *tight.positive))
        )
        identity = Identity((), blocks, tuple(m / slack for m in tight.multipliers))
        theirs = tuple(ring.constant(self.point[i]) for i in problem.opponent(against).variables)
        constants = Constants(problem.size)
        return Guarantee(against.index, level, constants, (Reply(theirs),), (fmpq(1),), identity)

    def _identity(self, side: Side) -> Identity:
        """gain + Σ multiplier·facet + curvature = 0, in the displacement from the point."""
        ring, count = self.game.problem.ring, len(side.equalities)
        blocks, equalities = [], []
        for facet, multiplier in zip(self.game.facets, self.multipliers, strict=True):
            if facet.side is side and facet.is_equality:
                equalities.append(ring.constant(multiplier))
            elif facet.side is side and multiplier:
                blocks.append(multiple(ring.constant(multiplier), facet.number - count))
                if facet.bend:
                    normal = {i: c for i, c in facet.row.items() if i != ONE}
                    blocks.append(square(as_poly(ring, normal), weight=multiplier * facet.bend))
        return Identity(
            (cut_after(side),), (*blocks, *self.curvatures[side.index]), tuple(equalities)
        )
