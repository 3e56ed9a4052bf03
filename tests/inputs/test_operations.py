"""Quotients, roots and extrema: what is folded, what is shared, and what they evaluate to."""

import math
import operator
import random

import pytest
import sympy
from flint import arb

from exactspp.inputs.domain import Domain, space
from exactspp.model.errors import InputError
from exactspp.model.polynomials import enclose, terms
from exactspp.public.problem import Problem

SYMBOLS = sympy.symbols("x y")


def read(objective):
    return Problem(objective, space(SYMBOLS[0]), space(SYMBOLS[1]))


def value_at(problem, point):
    balls = list(map(arb, point))
    for definition in problem.definitions:
        balls.append(definition.enclosure([enclose(terms(a), balls) for a in definition.arguments]))
    return float(enclose(terms(problem.polynomial), balls))


@pytest.mark.parametrize(
    ("source", "polynomial"),
    [
        ("sqrt(9/4) + 8^(-2/3) + (-27)^(1/3) + 0^0.5", "-5/4"),
        ("abs(-2) + max(1, 3, 2)*min(-1, 0)", "-1"),
        ("x^max(1, 2) / sqrt(4)", "x^2/2"),
        ("sqrt(2)^2 + sqrt(3)*sqrt(3) + (2*5^(1/3))^3", "45"),
        ("(x - sqrt(2))(x + sqrt(2))", "x^2 - 2"),
        ("x^(sqrt(2)*sqrt(2))/sqrt(2)^2", "x^2/2"),
        ("abs(x - y)^4", "(x - y)^4"),
        ("abs(x - y) - abs(y - x) + max(x, y, 1) - max(1, y, x, 0)", "0"),
        ("max(x, x) + 0*x^(1/3)", "x"),
    ],
)
def test_what_folds_is_a_plain_polynomial(source, polynomial):
    assert read(source).definitions == ()
    assert read(source) == read(polynomial)


@pytest.mark.parametrize("source", ["x/x", "0*sqrt(x)", "(1/x)^0", "sqrt(x)^2", "1/x - 1/x"])
def test_what_may_have_no_value_is_kept(source):
    assert len(read(source).definitions) == 1


def test_quotients_of_the_same_terms_are_shared():
    assert read("x/y - 3*x/y + x/(2*y)") == read("-1.5*(x/y)")


def test_the_objective_shares_the_definitions_of_the_sets():
    problem = Problem("sqrt(x) + abs(y)/x", Domain("x", "sqrt(x) >= 1"), Domain("y", "abs(y) <= 1"))
    assert [list(side.definitions) for side in problem.sides] == [[2], [3]]
    assert list(problem.objective_definitions) == [4]


def test_each_player_has_constants_of_its_own():
    problem = Problem("x*y", Domain("x", "x <= sqrt(2)"), Domain("y", "y <= sqrt(2)"))
    assert [list(side.definitions) for side in problem.sides] == [[2], [3]]


@pytest.mark.parametrize("opening", ["abs(1 - ", "max(0, 1 + ", "1/(2 + ", "1 + x/sqrt("])
def test_the_deepest_nesting_fits_on_the_stack(opening):
    problem = read(opening * 100 + "y" + ")" * 100)
    assert len(problem.definitions) >= 100
    assert len(str(problem)) < 20_000
    assert problem.objective is not None


def test_thousands_of_definitions():
    problem = read("+".join(f"abs(x - {i}*y)" for i in range(3_000)))
    assert value_at(problem, (1, 1)) == 1 + 2_998 * 2_999 / 2


def test_a_long_maximum_is_shallow():
    lines = [f"{i}*x - {i * i}*y" for i in range(2_000)]
    problem = read(f"max({', '.join(lines)})")
    assert len(problem.definitions) == 1_999
    assert value_at(problem, (1_000, 1)) == 250_000
    assert problem == read(f"max({', '.join(reversed(lines))})")


def unevaluated(function):
    return lambda *arguments: function(*arguments, evaluate=False)


def real_cube_root(u):
    sign, size = unevaluated(sympy.sign)(u), unevaluated(sympy.Abs)(u)
    return unevaluated(sympy.Mul)(sign, sympy.Pow(size, sympy.Rational(1, 3), evaluate=False))


# Each form as text, in SymPy and in floats.
FORMS = [
    ("({} + {})", operator.add, operator.add),
    ("({} - {})", operator.sub, operator.sub),
    ("({}*{})", operator.mul, operator.mul),
    ("({}/{})", operator.truediv, operator.truediv),
    ("(-{}^2)", lambda u: -(u**2), lambda u: -(u**2)),
    ("({}^-3)", lambda u: u**-3, lambda u: u**-3),
    ("sqrt({})", sympy.sqrt, math.sqrt),
    ("({}^1.5)", lambda u: u ** sympy.Rational(3, 2), lambda u: math.sqrt(u) ** 3),
    ("({}^(1/3))", real_cube_root, math.cbrt),
    ("abs({})", unevaluated(sympy.Abs), abs),
    ("min({}, {})", unevaluated(sympy.Min), min),
    ("max({}, {}, {})", unevaluated(sympy.Max), max),
]


def random_formula(rng, depth, point):
    """Return a text, a SymPy expression and the value at the point."""
    if depth == 0:
        numbers = [("2", sympy.Integer(2), 2), ("0.75", sympy.Rational(3, 4), 0.75)]
        return rng.choice([*zip("xy", SYMBOLS, point, strict=True)] * 2 + numbers)
    form, symbolic, numerical = rng.choice(FORMS)
    parts = [random_formula(rng, rng.randrange(depth), point) for _ in range(form.count("{"))]
    texts, expressions, values = zip(*parts, strict=True)
    value = numerical(*values)
    if not 1e-3 < abs(value) < 1e6:
        raise ValueError("floats are not accurate here")
    return form.format(*texts), symbolic(*expressions), value


def random_cases(seed, count):
    rng = random.Random(seed)
    while count:
        point = [rng.uniform(-2, 2) for _ in SYMBOLS]
        try:
            case = random_formula(rng, 6, point)
        except ValueError:
            continue
        count -= 1
        yield point, *case


def test_random_formulas_keep_their_value():
    for point, source, expression, value in random_cases(0, 400):
        assert value_at(read(source), point) == pytest.approx(value, rel=1e-6), source
        try:
            symbolic = read(expression)
        except InputError as error:  # SymPy may part a sign from its Abs
            assert "sign" in str(error), source
            continue
        assert value_at(symbolic, point) == pytest.approx(value, rel=1e-6), source


def test_random_formulas_are_written_back():
    for point, source, _, value in random_cases(1, 150):
        problem = read(source)
        assert read(problem.objective) == problem, source
        evaluate = sympy.lambdify(SYMBOLS, problem.objective, "math")
        assert evaluate(*point) == pytest.approx(value, rel=1e-6), source
