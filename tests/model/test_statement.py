"""A printed problem says all that the problem is, and only equal problems compare equal."""

import json
import random
from fractions import Fraction

import pytest
from checker.building import certificate, define, identity, player, root, version_2
from checker.test_hostile import value_at, with_values

import exactspp as spp
from exactspp.checker.reader import read


def stated(objective, *inequalities, variables="x", **definitions):
    sides = player(variables, *inequalities), player("y")
    document = certificate(objective, *sides, "empty", player="x", refutation=identity([]))
    return read(json.dumps(version_2(document, **definitions)))[0]


def value(problem, point):
    place = with_values(problem, dict(enumerate(point)), problem.numbered)
    return None if place is None else value_at(problem.polynomial, place)


@pytest.mark.parametrize(
    ("objective", "definition", "text"),
    [
        ("@1^2", define("quotient", "x", "y"), "(x/y)^2"),
        ("@1", define("quotient", "x + 1", "2*y"), "((x + 1)/(2*y))"),
        ("@1", define("quotient", "-1/2*x", "y^2"), "(-1/2*x/(y^2))"),
        ("@1", define("quotient", "x", "1/2"), "(x/(1/2))"),
        ("@1", define("quotient", "x", "-y"), "(x/(-y))"),
        ("@1", define("quotient", "x", "x*y"), "(x/(x*y))"),
        ("-@1^2", root("x", 3), "-(x^(1/3))^2"),
        ("@1", root("-x", 4), "((-x)^(1/4))"),
        ("@1", root("x^2", 4), "((x^2)^(1/4))"),
        ("@1", root("-2", 3), "((-2)^(1/3))"),
        ("2*x*@1", root("x - y"), "2*x*sqrt(x - y)"),
        ("@1^3", define("min", "x", "-y"), "min(x, -y)^3"),
    ],
)
def test_a_definition_is_printed_with_the_brackets_that_it_needs(objective, definition, text):
    assert str(stated(objective, f=[definition])).startswith(f"F = {text}\n")


@pytest.mark.parametrize("seed", range(150))
def test_the_printed_objective_reads_back_as_the_same_function(seed):
    rng, definitions = random.Random(seed), []

    def argument():
        v = rng.choice(["x", "y", *(f"@{k + 1}" for k in range(len(definitions)))])
        shapes = [v, f"-{v}", f"{v}^2", f"2/3*{v}", f"x*{v}", f"{v} - 1/7"]
        return rng.choice(shapes)

    for _ in range(3):
        name = rng.choice(["quotient", "quotient", "root", "root", "abs", "max", "min"])
        arguments = [argument(), rng.choice([argument(), argument(), "3", "-2", "1/2"])]
        if name == "root":
            definitions.append(root(arguments[0], rng.choice([2, 3, 4, 5])))
        else:
            definitions.append(define(name, *rng.sample(arguments, 1 + (name != "abs"))))
    problem = stated("@3^2 - 2*@1*@2 + @3", f=definitions)
    first, _, _, *explained = str(problem).splitlines()
    text = first.removeprefix("F = ")
    for line in reversed(explained):
        text = text.replace(*line.removeprefix("where ").split(" = "))
    again = spp.Problem(text, spp.space(["x"]), spp.space(["y"]))
    for _ in range(10):
        point = [Fraction(rng.randint(-300, 300), 101) for _ in "xy"]
        expected, found = value(problem, point), value(again, point)
        assert found is None if expected is None else abs(found - expected) < Fraction(1, 10**4)


@pytest.mark.parametrize(
    ("inequalities", "definitions", "rules"),
    [
        ([], [root("x")], "sqrt(x) defined"),
        (["1 - @1"], [root("x")], "-sqrt(x) + 1 >= 0"),
        (["x"], [define("quotient", "0", "x")], "x >= 0, (0/x) defined"),
        ([], [root("x"), define("abs", "@1")], "abs(sqrt(x)) defined"),
        (["@2"], [root("-1"), root("x")], "sqrt(x) >= 0, sqrt(-1) defined"),
        (["@1*x - x*@1"], [root("x")], "0 >= 0, sqrt(x) defined"),
    ],
)
def test_every_definition_of_a_set_is_printed_with_that_set(inequalities, definitions, rules):
    lines = str(stated("@1", *inequalities, x=definitions)).splitlines()
    assert lines[1] == f"minimised over x with {rules}"


@pytest.mark.parametrize("name", ["abs", "sqrt"])
def test_a_function_is_never_printed_with_the_name_of_a_variable(name):
    f = [root("x - 1") if name == "sqrt" else define(name, "x - 1")]
    problem = stated("@1", variables=f"x {name}", f=f)
    text = str(problem).splitlines()[0].removeprefix("F = ")
    assert spp.Problem(text, spp.space(["x", name]), spp.space(["y"])) == problem
    crowded = stated("@1", variables=f"x {name} {name.capitalize()}", f=f)
    assert str(crowded).startswith(f"F = @{name}(x - 1)\n")


def test_a_long_definition_is_named_and_explained():
    assert str(stated("0", x=[root(f"x - {10**80}")])).splitlines()[1::2] == [
        "minimised over x with @1 defined",
        f"where @1 = sqrt(x - {10**80})",
    ]


def test_a_large_problem_does_not_repeat_its_definitions():
    constraints = ["*".join(f"@{k + 1}" for k in range(200))] * 501
    text = str(stated("0", *constraints, x=[root(f"x + {10**60}")] * 200))
    assert text.count("sqrt") == 200


def test_problems_that_differ_in_a_definition_are_not_equal():
    wide = [root("x"), *[define("abs", "x")] * 100]
    problems = [
        stated("x"),
        stated("x", f=[root("x")]),
        stated("x", x=[root("x")]),
        stated("x", y=[root("2")]),
        stated("x", x=[root("2")]),
        stated("x", f=wide),
        stated("@1", f=[root("x")]),
        stated("@1", f=[root("x", 4)]),
        stated("@1", f=[root("2*x")]),
        stated("@1", f=[define("abs", "x")]),
        stated("@1", f=[define("max", "x", "y")]),
        stated("@1", f=[define("min", "x", "y")]),
        stated("@1", f=[define("quotient", "x", "y")]),
        stated("@1", f=[define("quotient", "y", "x")]),
    ]
    for a in problems:
        assert [b for b in problems if a == b] == [a]


def test_constraints_with_definitions_are_compared_up_to_order_and_scale():
    a = stated("x", "1 - @1", "x", x=[root("x")])
    b = stated("x", "3*x", "2 - 2*@1", x=[root("x")])
    assert a == b and hash(a) == hash(b)
    assert a != stated("x", "@1 - 1", "x", x=[root("x")])
