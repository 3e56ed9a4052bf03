import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize

import exactspp as spp
from exactspp.search.convex import equilibrium


def names(letter, count):
    return [f"{letter}{i}" for i in range(count)]


def matrix_game(table):
    text = " + ".join(f"({c})*x{i}*y{j}" for i, row in enumerate(table) for j, c in enumerate(row))
    return spp.Problem(
        text, spp.simplex(names("x", len(table))), spp.simplex(names("y", len(table[0])))
    )


def solved(problem):
    result = spp.solve(problem)
    assert (result.status, [step.step for step in result.history]) == ("saddle", ["convex_program"])
    return result


@pytest.mark.parametrize("seed", range(3))
def test_degenerate_matrix_games_with_and_without_tiny_changes(seed):
    rng = random.Random(seed)
    table = [[rng.randint(-1, 1) for _ in range(14)] for _ in range(11)]
    rows = np.column_stack([np.transpose(table), -np.ones(14)])
    bounds = [(0, None)] * 11 + [(None, None)]
    value = optimize.linprog(np.eye(12)[11], rows, np.zeros(14), [[1] * 11 + [0]], [1], bounds).fun
    assert float(solved(matrix_game(table)).value) == pytest.approx(value, abs=1e-9)
    moved = [[c + Fraction(rng.randint(-9, 9), 10**16) for c in row] for row in table]
    assert float(spp.solve(matrix_game(moved)).value) == pytest.approx(value, abs=1e-9)


def test_ties_that_double_precision_cannot_see_are_magnified():
    objective = "x0 + (1 - 1e-30)*x1 + (1 + 1e-40)*x2 + y*(x0 + x1 + x2) - y^2"
    result = solved(spp.Problem(objective, spp.simplex(names("x", 3)), spp.space(["y"])))
    assert list(map(float, result.points[0].x)) == [0, 1, 0]


@pytest.mark.parametrize("seed", range(12))
def test_random_quadratic_games_in_any_units(seed):
    rng, unit = random.Random(seed), Fraction(10) ** (0, 5, -5)[seed % 3]
    x, y = names("x", rng.randint(1, 5)), names("y", rng.randint(1, 5))

    def form(variables):
        return (
            "("
            + " + ".join(f"({rng.randint(-3, 3) / unit})*{v}" for v in variables)
            + f" + {rng.randint(0, 4)})"
        )

    def domain(own):
        box = [rng.choice([f"{-unit} <= {v} <= {2 * unit}", f"{v}^2 <= {unit**2}"]) for v in own]
        return spp.Domain(
            own, [*box, f"{form(own)} >= 0", *[f"{own[0]} == {own[-1]}"] * (seed % 2)]
        )

    objective = f"{form(x)}^2 + {form(x)}*{form(y)} + {form(x)}*{form(y)} - {form(y)}^2"
    solved(spp.Problem(objective, domain(x), domain(y)))


def test_a_signal_in_more_variables_than_dense_algebra_could_take():
    count = 560
    fit = " + ".join(f"(x{i} - {int(i >= count // 2)})^2/2" for i in range(count))
    jumps = " + ".join(f"y{i}*(x{i} - x{i + 1})" for i in range(count - 1))
    problem = spp.Problem(
        f"{fit} + {jumps}", spp.space(names("x", count)), spp.cube(names("y", count - 1))
    )
    assert solved(problem).value.interval()[0] == 1 - Fraction(2, count)


def test_bounds_and_certify_take_the_same_way():
    game = matrix_game([[3, -1], [-2, 1]])
    result = spp.bounds(game, tolerance="1e-50")
    assert result.status == "proved" and result.mixed.lower < Fraction(1, 7) < result.mixed.upper
    assert spp.certify(game, [0.42857, 0.57143], [0.28571, 0.71429]).status == "saddle"
    assert spp.certify(game, [0.5, 0.5], [0.28571, 0.71429]).status == "refuted"


@pytest.mark.parametrize(
    ("objective", "constraint"),
    [
        ("-x^2", "x^2 <= 1"),
        ("x^3", "x^2 <= 1"),
        ("x", "x^2 <= 2"),
        ("x^2", "x^2 >= 1"),
        ("x", "x <= 0"),
    ],
)
def test_other_problems_are_left_to_the_search(objective, constraint):
    assert equilibrium(spp.Problem(objective, spp.Domain(["x"], [constraint]))) is None
