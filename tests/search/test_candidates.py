"""The search finds the right point, whether or not it can prove it."""

import numpy as np
import pytest
from catalogue import presolved
from prover.goals import minimising

import exactspp as spp
from exactspp.local.problem import FloatProblem
from exactspp.local.region import LocalMinimum, Region
from exactspp.model import deadline
from exactspp.presolve.lifting import Lifting
from exactspp.presolve.lowering import Lowering
from exactspp.prover.prover import Prover
from exactspp.prover.saddle import SaddleAttempt
from exactspp.search.forms import searches
from exactspp.search.seen import Seen
from exactspp.search.simple import simplest_first
from exactspp.search.state import SearchState


def out_of_time(*_):
    raise deadline.OutOfTime


@pytest.mark.parametrize("size", [20, 90])
def test_the_first_point_to_be_proved_on_a_chain_of_wells_is_the_minimiser(monkeypatch, size):
    signs = np.random.default_rng(size).choice([-1, 1], size)
    wells = [f"(x{i}^2 - 1)^2 + (x{i} - ({s}))^2/20" for i, s in enumerate(signs)]
    links = [f"(x{i}^2 - x{i + 1}^2)^2" for i in range(size - 1)]
    monkeypatch.setattr(SaddleAttempt, "proof", out_of_time)
    monkeypatch.setattr(Prover, "guarantee", out_of_time)
    result = spp.solve(
        spp.Problem(" + ".join(wells + links), spp.space([f"x{i}" for i in range(size)]))
    )
    assert result.candidate.x == pytest.approx(signs, abs=1e-9)


def test_a_minimiser_far_outside_the_first_box_needs_no_proof_of_absence(monkeypatch):
    monkeypatch.setattr(Prover, "no_kkt_point", lambda *_: pytest.fail("tried too early"))
    result = spp.solve(minimising("-g", "v g", "v >= 0", "g*((1 - v)^2 + 1/50) == 1"))
    assert float(result.value) == -50


@pytest.mark.parametrize(
    ("objective", "scale"), [("a^4 - a + b^2*a^2 + b^2 - b", 1), ("a - a^4 - b^2 + b", 1000)]
)
def test_the_objective_gives_the_units_if_the_bounds_are_far_from_the_answer(objective, scale):
    problem = minimising(objective, "a b", "-1000 <= a <= 1000", "-1000 <= b <= 1000")
    with np.errstate(all="ignore"):
        assert presolved(problem).close_up
        assert (
            next(searches([Lowering(Lifting(problem))], SearchState)).presolved.coordinates.outer[
                0
            ][0]
            == scale
        )


def test_simple_points_come_first_among_ties():
    problem = minimising("(a^2 - 2)^2*(2*a - 1)^4*a^2", "a")
    numeric, side = FloatProblem(problem), problem.sides[0]
    ties = [LocalMinimum(0, np.array([a])) for a in (2**0.5, 0.5001, 0.0)]
    points = simplest_first(Region(numeric, side), numeric.losses(side, np.zeros((1, 0))), ties)
    assert [a for (a,) in points] == [0, 0.5, 2**0.5]


def test_a_later_reply_corrects_an_early_estimate():
    problem = spp.Problem("x*y", spp.cube(["x"]), spp.cube(["y"]))
    seen, (x, y) = Seen(FloatProblem(problem)), problem.sides
    seen.add(x, LocalMinimum(-1, np.array([1.0])))
    seen.add(x, LocalMinimum(0.25, np.array([0.25])))
    seen.add(x, LocalMinimum(-9, np.array([9.0])))  # outside the set
    assert seen.best(x).point == 1
    seen.add_reply(y, np.array([1.0]))
    assert seen.best(x).point == 0.25
