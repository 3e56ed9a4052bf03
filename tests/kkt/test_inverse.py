import random
from pathlib import Path

import pytest

from exactspp import schedule
from exactspp.inputs.domain import Domain, ball, box, orthant, simplex
from exactspp.kkt.inverse import SingularConstraints, left_inverse
from exactspp.model.polynomials import total
from exactspp.public.problem import Problem, load

EXAMPLES = sorted((Path(__file__).parents[2] / "examples" / "paper").glob("*.toml"))


def names(count):
    return [f"x{i}" for i in range(count)]


def checked_degrees(problem, index=0):
    """Check G1·G = I, and return the degree of each row's first n entries."""
    side = problem.sides[index]
    size, rows = len(side.variables), left_inverse(side, problem.ring)
    assert [len(row) for row in rows] == [size + len(side.constraints)] * len(side.constraints)
    for j, g in enumerate(side.constraints):
        slopes = [(k, s) for k, v in enumerate(side.variables) if (s := g.derivative(v))]
        for i, row in enumerate(rows):
            product = total(problem.ring, (row[k] * slope for k, slope in slopes))
            assert product + row[size + j] * g == int(i == j)
    return [max(entry.total_degree() for entry in row[:size]) for row in rows]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_papers_examples(path):
    assert max(checked_degrees(load(path), 0) + checked_degrees(load(path), 1), default=0) <= 2


@pytest.mark.parametrize(
    ("domain", "degrees"),
    [
        (simplex(names(100)), [1] * 101),
        (box(names(65)), [1] * 130),
        (ball(names(5)) & orthant(names(5)), [1] + [2] * 5),
        (Domain(names(3), ["x0 + x2 >= 0", "x0 - x2 == 1", "x1^2 <= 2"]), [0, 0, 1]),
        (Domain(names(1), ["x0 >= 0", "2 >= 1"]), [0, -1]),
        (Domain(names(2)), []),
    ],
    ids=["simplex", "box", "part of a ball", "groups", "constant", "space"],
)
def test_degrees(domain, degrees):
    assert checked_degrees(Problem(0, domain)) == degrees


def test_generic_quadrics():
    rng, basis = random.Random(0), ["1", "x0", "x1", "x0^2", "x0*x1", "x1^2"]
    quadrics = ["+".join(f"{rng.randint(-99, 99)}*{m}" for m in basis) + ">=0" for _ in range(2)]
    assert checked_degrees(Problem(0, Domain(names(2), quadrics))) == [3, 3]


@pytest.mark.parametrize(
    ("constraints", "culprits"),
    [
        (["x2 >= 0", "x0^3 >= x1^2"], "constraint 2 and"),
        (["x0 >= x0"], "constraint 1 and"),
        (["(x0^2 + 1)^2 >= 0"], "constraint 1 and"),  # only at complex points
        (["x0 >= 0", "2*x0 >= 0"], "constraints 1, 2 "),
        (["x0^2 + x1^2 <= 1", "x1 >= 1/2", "x0 <= 1"], "constraints 1, 3 "),
        (["x2 >= x0", "x2 >= -x0", "x2 >= x1", "x2 >= -x1"], "constraints 1, 2, 3, 4 "),
    ],
)
def test_singularity_is_proved(constraints, culprits):
    problem = Problem(0, Domain(names(3), constraints))
    with pytest.raises(SingularConstraints, match=f"proved singular.*{culprits}"):
        left_inverse(problem.sides[0], problem.ring)


def test_running_out_of_work_claims_nothing(monkeypatch):
    monkeypatch.setattr(schedule, "MOST_INVERSE_STEPS", 20_000)
    problem = Problem(0, Domain(names(2), "x0^9 + x0*x1^4 + x1^7 + x0 <= 1"))
    with pytest.raises(SingularConstraints, match=r"up to degree \d+\. It is not proved"):
        left_inverse(problem.sides[0], problem.ring)
