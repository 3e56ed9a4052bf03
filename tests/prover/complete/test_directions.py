import pytest
from flint import fmpq

import exactspp as spp
from exactspp.checker.directions import check_directions, steered
from exactspp.checker.proofs import Directions
from exactspp.checker.reader import read
from exactspp.model.constants import Constants
from exactspp.prover.complete.directions import FeasibleDirections


def directions_at(objective, constraints, *place):
    """Those of the maximiser, who has u, v and w. The checker must accept them."""
    problem = spp.Problem(objective, spp.space(["x"]), spp.Domain(["u", "v", "w"], constraints))
    constants, side = Constants(problem.width()), problem.sides[1]
    place = [constants.ring.constant(fmpq(value)) for value in ("0", *place)]
    exits = FeasibleDirections(problem, side, constants, place)
    found = exits.directions(with_rays=True)
    check_directions(problem, side, constants, place, found)
    return len(found.lines), len(found.rays), found.inward is not None, exits.span_all


@pytest.mark.parametrize(
    ("constraints", "point", "expected"),
    [
        ([], "0 0 0", (3, 0, False, True)),
        (["u + v + w == 1", "u >= 0", "v >= 0", "w >= 0"], "1/2 1/2 0", (1, 1, False, True)),
        (["u^2 + v^2 + w^2 <= 1"], "3/5 4/5 0", (2, 1, True, True)),
        (["u^2 + v^2 + w^2 == 1"], "1 0 0", (2, 0, False, True)),
        (["u^2 + v^2 == 1", "u + v == 1"], "1 0 0", (1, 0, False, False)),
        (["u^3 >= v^2"], "0 0 0", (0, 0, False, False)),
    ],
)
def test_directions_keep_to_the_set(constraints, point, expected):
    assert directions_at("x*u", constraints, *point.split()) == expected


@pytest.mark.parametrize(
    ("objective", "u", "value", "lines"),
    [("abs(u)", "1", "1", 3), ("abs(u)", "0", "0", 2), ("abs(u - x)", "1", "1", 2)],
)
def test_they_pass_only_through_smooth_definitions_of_the_player_alone(objective, u, value, lines):
    assert directions_at(objective, [], u, "0", "0", value)[0] == lines


@pytest.mark.parametrize(
    ("constraints", "values"), [(["u*w == 0", "w == 0"], []), (["v + 1 == sqrt(1 + u^2)"], [1])]
)
def test_an_equality_steers_its_other_variables_just_if_it_is_curved(constraints, values):
    problem = spp.Problem("x*u", spp.space(["x"]), spp.Domain(["u", "v", "w"], constraints))
    constants, side = Constants(problem.width()), problem.sides[1]
    place = list(map(constants.ring.constant, [0, 0, 0, 0, *values]))
    check_directions(problem, side, constants, place, Directions((constants.ring.gen(1),)))
    assert steered(problem, side, {1}) == ({1, 2, 4} if values else {1})


def test_at_an_enclosed_point_they_need_no_division():
    problem = spp.Problem("u + 2*v + 3*w + u*v + x^2", spp.space(["x"]), spp.ball(["u", "v", "w"]))
    (pair,), side = read(spp.solve(problem).certificate.text)[1].pairs, problem.sides[1]
    found = FeasibleDirections(problem, side, pair.constants, pair.place).directions(
        with_rays=False
    )
    check_directions(problem, side, pair.constants, pair.place, found)
    assert len(found.lines) == 2 and not pair.constants.is_field
