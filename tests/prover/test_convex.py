from fractions import Fraction

from flint import fmpq
from prover.goals import accepted

import exactspp as spp
from exactspp.checker.proofs import BoundsProof, SaddleProof
from exactspp.model.constants import Constants
from exactspp.presolve.quadratic import QuadraticGame
from exactspp.prover.convex import Equilibrium
from exactspp.prover.squares import as_blocks

# At x = 1 and y = 1 the slopes are -3 in x, against the end of 1 - x² ≥ 0, and 0 in y.
PROBLEM = spp.Problem("2*x*y - 5*x - y^2", spp.cube(["x"]), spp.space(["y"]))


def equilibrium():
    game = QuadraticGame.of(PROBLEM)
    curvatures = [as_blocks(Constants(2), game.curvature(side)) for side in PROBLEM.sides]
    multipliers = [fmpq(3, 2) if facet.row[0] < 0 else fmpq(0) for facet in game.facets]
    return Equilibrium(game, curvatures, {0: fmpq(1), 1: fmpq(1)}, multipliers)


def test_multipliers_and_curvature_prove_the_pair():
    assert accepted(PROBLEM, SaddleProof((equilibrium().pair(),))).value.rational == -4


def test_they_prove_bounds_of_any_width():
    halves = tuple(equilibrium().guarantee(side, fmpq(1, 10**40)) for side in PROBLEM.sides)
    bracket = accepted(PROBLEM, BoundsProof(halves)).minmax
    assert bracket.lower < -4 < bracket.upper < bracket.lower + Fraction(1, 10**40)
