"""Random formulas in one variable a player, against their values on a fine grid."""

import random

import numpy as np
import pytest

import exactspp as spp

GRID = np.linspace(-1, 1, 1201)
NUMPY = {"abs": np.abs, "max": np.maximum, "min": np.minimum, "sqrt": np.sqrt}


def polynomial(rng):
    monomials = rng.sample(["1", "x", "y", "x*y", "x**2", "y**2"], rng.randint(2, 3))
    return "(" + " + ".join(f"({rng.choice([-3, -2, -1, 1, 2, 3])}/2)*{m}" for m in monomials) + ")"


def formula(rng, depth):
    """Each has a value everywhere."""
    if depth == 0:
        return polynomial(rng)
    a, b = formula(rng, depth - 1), polynomial(rng)
    return rng.choice(
        [
            f"abs({a})",
            f"max({a}, {b})",
            f"min({a}, {b})",
            f"({a}/({rng.randint(3, 5)} + x - y))",
            f"({a}/(1 + {b}**2))",
            f"sqrt({rng.randint(1, 3)} + abs({a}))",
            f"sqrt(2)*{a}",
        ]
    )


def game(seed):
    """Return the problem, and F on the grid with a row for each x."""
    rng = random.Random(seed)
    text = f"{formula(rng, rng.choice([1, 1, 2]))} + {polynomial(rng)}"
    table = eval(text, NUMPY | {"x": GRID[:, None], "y": GRID[None]}) + np.zeros((len(GRID),) * 2)
    sets = (spp.Domain(v, rng.choice([f"-1 <= {v} <= 1", f"abs({v}) <= 1"])) for v in "xy")
    return spp.Problem(text, *sets), table


def grid_error(table):
    """No value between the grid's points differs by more than this from a neighbour."""
    return max(np.abs(np.diff(table, axis=axis)).max() for axis in (0, 1)) + 1e-9


@pytest.mark.parametrize("seed", range(16))
def test_answers_agree_with_the_grid(seed):
    problem, table = game(seed)
    minmax, maxmin, error = table.max(axis=1).min(), table.min(axis=0).max(), grid_error(table)
    result = spp.solve(problem)
    assert spp.verify(result.certificate, problem).status == result.status
    if result.status == "no_saddle":
        assert maxmin - error <= result.minmax.lower == result.maxmin.upper <= minmax + error
        return
    assert [minmax, maxmin] == pytest.approx([float(result.value)] * 2, abs=error)
    for point in result.points:
        row, column = (np.abs(GRID - float(own[0])).argmin() for own in (point.x, point.y))
        assert table[row].max() - error <= float(result.value) <= table[:, column].min() + error


@pytest.mark.parametrize("seed", range(100, 106))
def test_min_max_agrees_with_the_grid(seed):
    problem, table = game(seed)
    result = spp.bounds(problem, tolerance="1e-4", only="minmax")
    assert result.status == "proved"
    lower, upper = float(result.minmax.lower), float(result.minmax.upper)
    assert upper - lower <= 1e-4
    assert lower == pytest.approx(table.max(axis=1).min(), abs=grid_error(table) + 1e-4)
