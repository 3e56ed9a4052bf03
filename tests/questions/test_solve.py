import pickle
import random
from fractions import Fraction

import catalogue
import mpmath
import pytest
import sympy
from flint import ctx

import exactspp as spp


@pytest.mark.parametrize("name", catalogue.ANSWERS)
def test_known_answers(name):
    result, answer = spp.solve(catalogue.problem(name)), catalogue.ANSWERS[name]
    catalogue.assert_agrees(result, answer)
    catalogue.assert_lists(result, answer.get("points", []))


def disguised(problem, rng):
    """Rename, reorder and shift the variables, reorder the constraints and swap the players."""
    old = [side for side in (problem.maximize, problem.minimize) if side is not None]
    shifts = (1, -3, sympy.Rational(-7, 3), sympy.Rational(123, 100), 100)
    images, domains = {}, []
    for letter, side in zip("pq", old, strict=False):
        new = sympy.symbols(f"{letter}:{len(side.variables)}")
        for variable, symbol in zip(rng.sample(side.variables, len(new)), new, strict=True):
            images[variable] = symbol + rng.choice(shifts)
        shuffled = rng.sample(side.constraints, len(side.constraints))
        domains.append(spp.Domain(new, [c.xreplace(images) for c in shuffled]))
    sign = -1 if len(old) == 2 else 1
    return spp.Problem(sign * problem.objective.xreplace(images), *domains), sign


@pytest.mark.parametrize("name", catalogue.table("difficult") | catalogue.table("published"))
def test_disguised_problems_give_matching_answers(name):
    problem, sign = disguised(catalogue.problem(name), random.Random(name))
    catalogue.assert_agrees(spp.solve(problem), catalogue.ANSWERS[name], sign)


@pytest.mark.parametrize("name", ["6-01-ii", "6-02-i", "6-03-ii", "6-04-i", "6-05", "6-07"])
def test_the_reference_method_agrees(name):
    result = spp.solve(catalogue.problem(f"example-{name}"), method="reference")
    catalogue.assert_agrees(result, catalogue.PAPER[f"example-{name}"])
    assert all(step.step == "relaxation" and step.order >= 1 for step in result.history)
    last = result.history[-1].candidates[-1]
    assert last.theta1 == pytest.approx(last.theta2, abs=1e-6)


def test_the_reference_method_cuts_off_kkt_points_until_none_is_left():
    result = spp.solve(catalogue.problem("parrilo-2-1-guessing"), method="reference")
    assert result.status == "no_saddle"
    first = result.history[0]
    assert first.candidates[0].theta1 < first.candidates[0].theta2
    assert first.cuts_x or first.cuts_y


@pytest.mark.parametrize("method", ["auto", "reference"])
def test_a_local_saddle_point_on_the_whole_space_is_not_reported(method):
    problem = spp.Problem("x1^3 - 3*x1 - y1^2", spp.space(["x1"]), spp.space(["y1"]))
    assert spp.solve(problem, method=method).status == "no_saddle"


def test_the_reference_method_says_that_it_needs_nonsingular_constraints():
    result = spp.solve(catalogue.problem("cusp"), method="reference")
    assert result.status == "undecided"
    assert "singular" in result.reason


@pytest.mark.parametrize("solver", ["scs", "CLARABEL"])
@pytest.mark.parametrize("name", ["example-6-01-iv", "example-6-05"])
def test_a_named_solver_gives_the_same_answer(solver, name):
    result = spp.solve(catalogue.problem(name), solver=solver)
    catalogue.assert_agrees(result, catalogue.PAPER[name])


def test_a_reply_that_follows_the_opponent_replaces_many_cuts():
    x, y = sympy.symbols("x:5"), sympy.symbols("y:5")
    distance = sum((a - b) ** 2 for a, b in zip(x, y, strict=True))
    result = spp.solve(spp.Problem(distance + x[0] * x[1] / 9, spp.ball(x), spp.ball(y)))
    assert result.status == "no_saddle"
    assert ("y0", "y1", "y2", "y3", "y4") in result.maxmin.upper_strategy.points


def test_an_empty_set_is_named():
    nothing = spp.Domain(["y"], ["y^2 <= -1"])
    result = spp.solve(spp.Problem("x*y", spp.cube(["x"]), nothing))
    assert "Y is empty" in str(result.claim)


def test_example_6_9_has_its_value_in_radicals():
    result = spp.solve(catalogue.problem("example-6-09"))
    assert result.value.exact() == -1 - 2 * sympy.sqrt(6)
    assert len(result.certificate.text) < 1_000_000


def test_numbers_beyond_the_range_of_floats():
    text = "1e5000*(x - 1/3)^2 - 1e5000*y^2 + 1e-4500"
    result = spp.solve(spp.Problem(text, spp.space(["x"]), spp.space(["y"])))
    assert result.value.interval()[0] == Fraction(1, 10**4500)


def test_every_run_gives_the_same_certificate_and_leaves_global_state_alone():
    before = ctx.prec, mpmath.mp.prec, random.getstate()
    first, second = (spp.solve(catalogue.problem("example-6-06")) for _ in range(2))
    assert first.certificate == second.certificate
    assert (ctx.prec, mpmath.mp.prec, random.getstate()) == before


def test_a_result_pickles():
    result = spp.solve(catalogue.problem("example-6-05"))
    copy = pickle.loads(pickle.dumps(result))
    assert copy.value.decimal(80) == result.value.decimal(80)
    assert copy.history == result.history


@pytest.mark.parametrize(
    "options",
    [{"method": "fast"}, {"digits": 0}, {"time_limit": 0}, {"time_limit": "1"}, {"solver": "none"}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(spp.InputError):
        spp.solve(catalogue.problem("flat-saddle"), **options)
