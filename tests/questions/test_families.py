"""Small members of the families whose large ones the benchmark times."""

import json
import random
from itertools import combinations_with_replacement, pairwise

from catalogue import presolved

import exactspp as spp


def proof_of(result):
    return json.loads(result.certificate.text)["proof"]


def test_a_chain_of_double_wells_gets_small_blocks_at_an_enclosed_point():
    x, draw = [f"x{i}" for i in range(20)], random.Random(0).randint
    wells = [f"{a}^4 - 2*{a}^2 + ({draw(-9, 9)}/10)*{a}" for a in x]
    links = [f"({draw(1, 5)}/10)*{a}*{b}" for a, b in pairwise(x)]
    (pair,) = proof_of(spp.solve(spp.Problem(" + ".join(wells + links), spp.box(x, -2, 2))))[
        "pairs"
    ]
    assert len(pair["constants"]["box"]) == 20
    assert max(len(block["basis"]) for block in pair["refutations"][0]["blocks"]) == 5


def test_indefinite_quadratics_on_cubes_have_a_gap():
    x, y = ([f"{letter}{i}" for i in range(6)] for letter in "xy")
    draw = random.Random(1).randint
    terms = [f"({draw(-9, 9)})*{a}*{b}" for a, b in combinations_with_replacement(x + y, 2)]
    assert spp.solve(spp.Problem(" + ".join(terms), spp.cube(x), spp.cube(y))).status == "no_saddle"


def test_free_coefficients_take_their_size_from_a_bounded_variable():
    fit = spp.Domain(["t", "s"], ["1/40 <= t <= 1", "-1 <= s <= 1"])
    problem = spp.Problem("s*(1 - a*t - b*t^3 - c*t^5)", spp.space(["a", "b", "c"]), fit)
    assert all(row[i] < 1000 for i, row in enumerate(presolved(problem).coordinates.outer))
    assert spp.solve(problem).status == "no_saddle"


def test_a_concave_function_on_a_box_in_many_variables():
    x = [f"x{i}" for i in range(14)]
    objective = " + ".join(f"{a}/{i + 2} - {a}^2" for i, a in enumerate(x))
    problem = spp.Problem(objective, spp.Domain(x, [f"-1 <= 2*{a} <= 3" for a in x]))
    assert [str(value) for value in spp.solve(problem).points[0].x] == ["3/2"] * 14
