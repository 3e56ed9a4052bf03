import catalogue
import numpy as np
import pytest
import sympy

import exactspp as spp

WITH_SADDLE = [name for name, answer in catalogue.PAPER.items() if answer["status"] == "saddle"]


@pytest.mark.parametrize("name", WITH_SADDLE)
def test_the_printed_decimals_of_the_paper(name):
    problem, answer = catalogue.problem(name), catalogue.PAPER[name]
    printed = answer.get("printed") or answer["points"][-1]
    count = len(problem.minimize.variables)
    result = spp.certify(problem, x=printed[:count], y=printed[count:])
    catalogue.assert_agrees(result, answer | {"count": 1})
    catalogue.assert_lists(result, [printed])


def test_a_local_saddle_point_is_refuted_by_an_exact_reply():
    x, y = sympy.symbols("x y")
    objective = x**3 - 3 * x - y**2
    result = spp.certify(spp.Problem(objective, spp.space([x]), spp.space([y])), {x: 1}, {y: 0.0})
    player, (reply,) = spp.verify(result.certificate).better_reply
    assert (result.status, player) == ("refuted", "x")
    assert objective.subs({x: reply.exact(), y: 0}) < -2


def test_a_point_far_from_the_saddle_point_is_refuted():
    result = spp.certify(catalogue.problem("example-6-05"), np.zeros(3), [0.5, 0.5, 0.5])
    assert result.status == "refuted"


def test_a_point_outside_its_set_is_refuted():
    result = spp.certify(catalogue.problem("example-6-05"), [2, 0, 0], [0.6883, 0.5463, 0.4772])
    assert "outside its set" in str(result.claim)


def test_the_loser_of_a_tie_that_doubles_cannot_see_is_refuted():
    problem = spp.Problem("(x^2 - 1)^2 + 1e-30*x", spp.space(["x"]))
    assert [spp.certify(problem, [x]).status for x in (1, -1)] == ["refuted", "saddle"]


def test_a_point_on_a_cusp():
    assert spp.certify(catalogue.problem("cusp"), [0, 0], [0]).status == "saddle"


@pytest.mark.parametrize("x", [[1], [1, 2, 3], {"x1": 0}, [float("nan"), 0], ["a", 0], None])
def test_bad_coordinates_are_refused(x):
    with pytest.raises(spp.InputError):
        spp.certify(catalogue.problem("cusp"), x, [0])


def test_a_dummy_is_a_key_only_for_its_own_problem():
    x = sympy.Dummy("x")
    problem = spp.Problem((x - 1) ** 2, spp.space([x]))
    assert spp.certify(problem, {x: 1}).status == spp.certify(problem, {"x": 1}).status == "saddle"
    for wrong in ({sympy.Dummy("x"): 1}, {x: 1, "x": 2}):
        with pytest.raises(spp.InputError):
            spp.certify(problem, wrong)
