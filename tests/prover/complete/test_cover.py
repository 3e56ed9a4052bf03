from dataclasses import replace

import pytest
from flint import fmpq
from prover.goals import accepted

import exactspp as spp
from exactspp.checker.completeness import cells
from exactspp.checker.reader import read
from exactspp.prover.complete.cover import Isolator, cover_of


def test_each_point_lies_strictly_inside_its_own_cell():
    problem = spp.Problem("0", spp.space(["a", "b"]))
    points = {0: (0, 0), 2: (0, 1), 3: (fmpq(1, 10**9), 1), 7: (-5, 1)}
    points = {k: tuple(map(fmpq, point)) for k, point in points.items()}
    found = list(cells(cover_of(problem, problem.sides[0], points, lambda k, _: k)))
    assert sorted(k for _, k in found) == sorted(points)
    for walls, k in found:
        assert all(wall(*points[k]) * (1 if above else -1) > 0 for wall, above in walls)


@pytest.mark.parametrize(
    ("objective", "x_set", "y_set", "lines", "rays"),
    [
        ("x^2 - y^2", [], [], 0, 0),
        ("x*y - y^2", [], [], 1, 0),
        ("x*y - y^2", ["0 <= x <= 1"], ["y >= 0"], 0, 1),
    ],
)
def test_directions_are_added_only_where_needed(objective, x_set, y_set, lines, rays):
    problem = spp.Problem(objective, spp.Domain(["x"], x_set), spp.Domain(["y"], y_set))
    proof = read(spp.solve(problem).certificate.text)[1]
    x, y = (Isolator(problem, side, 0, proof.pairs[0]).without_programs() for side in problem.sides)
    assert (len(x.directions.lines), len(x.directions.rays)) == (lines, rays)
    assert accepted(problem, replace(proof, covers=(x, y))).complete
