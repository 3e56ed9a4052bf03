"""Problems with quotients, roots and extrema, each with an answer that was found by hand."""

from fractions import Fraction

import pytest
from sympy import N, Rational, sqrt

import exactspp as spp
from exactspp import schedule
from exactspp.prover.formulas import domain


def over(variables, *constraints):
    return spp.Domain(variables.split(), constraints)


def unit(variables):
    return spp.box(variables.split(), 0, 1)


def around(variables):
    return spp.box(variables.split(), -1, 1)


def solved(*arguments):
    result = spp.solve(problem := spp.Problem(*arguments), time_limit=60)
    assert result.status != "undecided", result.reason
    assert spp.verify(result.certificate, problem).status == result.status
    return result


DISTANCES = "sqrt(a^2 + b^2) + sqrt((a - 3)^2 + (b - 1)^2) + sqrt((a + 3)^2 + (b - 1)^2)"
SADDLES = {
    "a contest": (
        "y/(x + y) - y/3 + x/2",
        over("x", "0.1 <= x <= 2"),
        over("y", "0.1 <= y <= 2"),
        Rational(3, 5),
        1,
    ),
    "a ratio game": (
        "(2*a*c + b*d)/(a*c + a*d + b*c + 2*b*d)",
        spp.simplex(["a", "b"]),
        spp.simplex(["c", "d"]),
        (5 - sqrt(17)) / 2,
        1,
    ),
    "a ratio at an enclosed point": (
        "(x^4 + 1)/(x^2 + 1)",
        over("x", "x >= 0"),
        None,
        2 * sqrt(2) - 2,
        1,
    ),
    "a denominator of both signs": (
        "x + 1/x",
        over("x", "x^2 >= 1/4", "-3 <= x <= 3"),
        None,
        Rational(-10, 3),
        1,
    ),
    "a peak at two frequencies": ("1/sqrt((1 - w^2)^2 + w^2)", None, over("w"), 2 / sqrt(3), 2),
    "the largest of several": ("max(5*a + b, b - 5*a, a^2 + b^2 + 4*b)", over("a b"), None, -3, 1),
    "the least of several": (
        "min((a - 1)^2 + 1, (a + 1)^4 + 1/3)",
        over("a"),
        None,
        Rational(1, 3),
        1,
    ),
    "a tie across branches": ("abs(a) + abs(b) - a^2/4", None, around("a b"), Rational(7, 4), 4),
    "a kink that both players move": (
        "max(x^2 + y, (x - 1)^2 + y)",
        over("x"),
        unit("y"),
        Rational(5, 4),
        1,
    ),
    "a fit in the 1-norm": ("abs(a) + abs(a - 1) + abs(a - 5)", over("a"), None, 5, 1),
    "a fit in the largest error": (
        "max(abs(a), abs(a + b - 1), abs(a + 2*b))",
        over("a b"),
        None,
        Rational(1, 2),
        1,
    ),
    "a diamond": ("a*b", over("a b", "abs(a) + abs(b) <= 1"), None, Rational(-1, 4), 2),
    "the edge of a diamond": (
        "(a - 1/4)^2 + (b - 1/4)^2",
        over("a b", "abs(a) + abs(b) == 1"),
        None,
        Rational(1, 8),
        1,
    ),
    "a slack 1-norm": (
        "a^2 - a + b^4 + c^2 + d^2",
        over("a b c d", "abs(a) + abs(b) + abs(c) + abs(d) <= 3"),
        None,
        Rational(-1, 4),
        1,
    ),
    "a set that a root narrows": ("(x + 5)^2", over("x", "sqrt(x) <= 2"), None, 25, 1),
    "distances to a triangle": (
        DISTANCES.replace("- 1)", "- 4)"),
        over("a b"),
        None,
        4 + 3 * sqrt(3),
        1,
    ),
    "distances to an obtuse one": (DISTANCES, over("a b"), None, 2 * sqrt(10), 1),
    "a root at zero": ("sqrt(x) + (x - 1/4)^2", unit("x"), None, Rational(1, 16), 1),
    "an odd root": ("x^(1/3) + x^2", around("x"), None, -5 / N(6, 50) ** Rational(6, 5), 1),
    "irrational data": (
        "x^2 + sqrt(3)*x*y",
        around("x"),
        over("y", "1 <= y <= sqrt(2)"),
        Rational(-3, 4),
        1,
    ),
    "a polynomial to maximise": ("2*t - t^2", None, over("t"), 1, 1),
}


@pytest.mark.parametrize("name", SADDLES)
def test_saddle_points(name):
    *arguments, value, count = SADDLES[name]
    result = solved(*arguments)
    assert abs(Rational(result.value.decimal(40)) - N(value, 50)) < 1e-35
    assert len(result.points) == count


@pytest.mark.parametrize(
    ("arguments", "maxmin", "minmax"),
    [
        (("abs(x - y)", unit("x"), unit("y")), 0, 0.5),
        (("1/(1 + (x - y)^2)", unit("x"), unit("y")), 0.8, 1),
        (("sqrt(1 + abs(x - y)) + x/10", unit("x"), unit("y")), 1.1, 1.5**0.5 + 0.05),
        (("abs(t^2 - a - b*t)", over("a b"), unit("t")), 0, 0.125),
        (("(x - sqrt(2)*y)^2", unit("x"), unit("y")), (2**0.5 - 1) ** 2, 0.5),
        (("(a - c)^2 + b^2", over("a b", "abs(a) + abs(b) <= 1"), over("c", "abs(c) <= 1")), 0, 1),
    ],
)
def test_gaps(arguments, maxmin, minmax):
    result = solved(*arguments)
    assert result.status == "no_saddle"
    assert maxmin < result.minmax.lower < minmax


@pytest.mark.parametrize("objective", ["x", "1/x"])
def test_an_empty_set_needs_no_value(objective):
    assert "is empty" in str(solved(objective, over("x", "x >= 1", "abs(x) <= 1/2")).claim)


@pytest.mark.parametrize(
    ("objective", "count"), [("0*x", 0), ("abs(x)^2 - x^2", 0), ("x^2", 0), ("abs(x)", 1)]
)
def test_a_definition_is_listed_only_where_it_is_needed(objective, count):
    claim = solved(objective, around("x")).claim
    assert len(claim.problem.definitions) == count
    assert str(claim.problem).startswith(f"F = {objective}\n")


@pytest.mark.parametrize("question", [spp.solve, spp.bounds, lambda p: spp.certify(p, [1])])
def test_an_objective_without_a_value_is_bad_input(question):
    with pytest.raises(spp.InputError, match=r"no value at x = 1/2: there the denominator of"):
        question(spp.Problem("1/(2*x - 1)", unit("x")))


def test_a_pole_that_cannot_be_placed_or_ruled_out_is_undecided(monkeypatch):
    monkeypatch.setattr(domain._NoValue, "_likely_failures", lambda *_: [])
    monkeypatch.setattr(schedule, "DOMAIN_LEVELS", schedule.LEVELS[:1])
    result = spp.solve(spp.Problem("1/(2*x - 1)", unit("x")))
    assert (result.status, result.claim) == ("undecided", None)
    assert "neither proved nor refuted that the denominator of (1/(2*x - 1))" in result.reason


@pytest.mark.parametrize(
    "question", [spp.multipliers, spp.iteration_bound, lambda p: spp.solve(p, method="reference")]
)
def test_the_papers_tools_refuse_them(question):
    with pytest.raises(spp.InputError, match="only for polynomials"):
        question(spp.Problem("abs(x)", around("x")))


@pytest.mark.parametrize(
    ("x", "y", "status", "words"),
    [
        ([0.3333, 0], [0.1667], "saddle", "1/36"),
        ([0, 0], [0], "refuted", "does strictly better"),
        ([1, 1], [0], "refuted", "outside its set"),
    ],
)
def test_certify(x, y, status, words):
    sets = over("a b", "abs(a) + abs(b) <= 1"), over("c", "sqrt(c + 1) <= 2")
    result = spp.certify(spp.Problem("abs(a - 1/3) + b^2/(2 + c) + a*c - c^2", *sets), x, y)
    assert result.status == status
    assert words in str(result.claim)


def test_all_three_brackets():
    result = spp.bounds(spp.Problem("1/(1 + (x - y)^2)", unit("x"), unit("y")))
    assert result.status == "proved"
    for bracket, value in ((result.minmax, 1), (result.maxmin, 0.8), (result.mixed, 0.8)):
        assert bracket.lower < value < bracket.upper <= bracket.lower + Fraction(1, 10**6)
