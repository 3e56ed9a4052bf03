import random
import re
from fractions import Fraction

import pytest

from exactspp.inputs.expressions import TextReader
from exactspp.model.definitions import spelled_out
from exactspp.model.errors import InputError, LimitError
from exactspp.model.names import is_name
from exactspp.model.polynomials import fraction, text

NAMES = ["x", "y", "x1", "y1", "e1", "E", "I", "lambda", "μ"]


def read(source, names=NAMES):
    reader = TextReader(names)
    poly = reader.formula(source).value.poly
    return text(poly, spelled_out(names, reader.operations.definitions)[0])


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("-x^2", "-x^2"),
        ("-2^2", "-4"),
        ("x**2 - -y", "x^2 + y"),
        ("2 x1 y1 + 2x1", "2*x1*y1 + 2*x1"),
        ("x(y+1)", "x*y + x"),
        ("(x+1)(x-1)", "x^2 - 1"),
        ("x^2y", "x^2*y"),
        ("−3·x² × y¹⁰", "-3*x^2*y^10"),
        ("0.1 + 1e-6 + .5 + 2.", "2600001/1000000"),
        ("2e2x", "200*x"),
        ("10^-2 + 10⁻¹", "11/100"),
        ("1/2 x + y/4/2", "1/2*x + 1/8*y"),
        ("x*-y", "-x*y"),
        ("E*I + lambda", "E*I + lambda"),
        ("\N{MICRO SIGN}\u00a0+\n1", "μ + 1"),
        ("(x - x)^0", "1"),
        ("x^1/2 + 10^-1/2", "1/2*x + 1/20"),
        ("1 + x/y*x1", "(x*x1/y) + 1"),
        ("x/y/x1/2", "1/2*(x/(y*x1))"),
        ("x/y^2", "(x/(y^2))"),
        ("-x^-2", "-(1/(x^2))"),
        ("x^-1/y", "((1/x)/y)"),
        ("-x^0.5", "-sqrt(x)"),
        ("x^(3/2)", "sqrt(x)^3"),
        ("x^(4/6)", "(x^(1/3))^2"),
        ("x^(-1/2)", "(1/sqrt(x))"),
        ("2sqrt(x)y", "2*y*sqrt(x)"),
        ("1/2 abs (x)", "1/2*abs(x)"),
        ("sqrt(x)²", "sqrt(x)^2"),
        ("Max(0, Min(x, 1 - Abs(y)))", "max(min(x, -abs(y) + 1), 0)"),
    ],
)
def test_reads(source, expected):
    assert read(source) == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("2e1", "product with the variable e1"),
        ("2E+1", "product with the variable E"),
        ("1/2x", r"\(a/b\)\*c"),
        ("x1y1", r"write x1\*y1"),
        ("x^2^3", r"\(a\^b\)\^c"),
        ("x²^3", r"\(a\^b\)\^c"),
        ("9^9^9^9", r"\(a\^b\)\^c"),
        ("2 3", "operator is missing"),
        ("1.000.000", "operator is missing"),
        ("x*y\nx1", "between two lines"),
        ("f(x)", "Nor is it a function"),
        ("sqrt x", r"write sqrt\(...\)"),
        ("sqrt(0,5)", "decimal point"),
        ("max(x)", "two or more"),
        ("max(x,)", "found"),
        ("(x, y)", "found"),
        ("|x|", r"abs\(u\)"),
        ("√x", r"sqrt\(u\)"),
        ("x(1)", "index"),
        ("z", "not a declared variable"),
        ("1/x y", r"\(a/b\)\*c"),
        ("1/(x + 1) (y + 1)", r"\(a/b\)\*c"),
        ("1/2sqrt(x)", r"\(a/b\)\*c"),
        ("x^-1/2", r"a\^\(-b/c\)"),
        ("0^-1", "divides by zero"),
        ("x/(sqrt(2)^2 - 2)", "divides by zero"),
        ("sqrt(-4)", "not real"),
        ("(1 - sqrt(2))^0.25", "not real"),
        ("1/(2-2)", "divides by zero"),
        ("0,5*x", "decimal point"),
        ("(x + 1", "character 1: this bracket is never closed"),
        ("x + 1)", "character 6"),
        ("x +", "ends"),
        ("", "ends"),
        ("x <= 1", "found"),
        ("__import__('os')", "not a declared variable"),
    ],
)
def test_refuses(source, message):
    with pytest.raises(InputError, match=message):
        read(source)


@pytest.mark.parametrize(
    "source", ["pi", "2π", "PI*x", "exp(x)", "e^x", "sin(x)", "sin x", "ln(2)", "2^x", "x^sqrt(2)"]
)
def test_what_is_not_algebraic_gets_no_advice_to_change_the_problem(source):
    with pytest.raises(InputError, match="not algebraic") as caught:
        read(source)
    assert not re.search("(?i)round|list it|multiply|decimal", str(caught.value))


@pytest.mark.parametrize("name", ["abs", "max", "min", "sqrt", "pi", "e", "exp", "sin"])
def test_a_declared_name_is_a_variable(name):
    assert read(f"{name}(x + 1) + {name}^2", [name, "x"]) == f"{name}^2 + {name}*x + {name}"


def test_a_function_has_a_second_spelling_beside_a_variable():
    assert read("Max(max, 1)", ["max"]) == "Max(max, 1)"
    with pytest.raises(InputError, match="the function is also Max"):
        read("max(x, 1)", ["max", "x"])


@pytest.mark.parametrize(
    "source",
    [
        "x^999999999",
        "x^(999999999/2)",
        "x^-1e9999",
        "x^(1/201)",
        "x^0.3333333333333333",
        "2^(1e30/7)",
        "x" + "/y" * 1_000,
        "abs(" * 100_000,
        "+".join(f"abs(x - {i})" for i in range(5_000)),
        "x^200*x",
        "9^(9^(9^9))",
        "1e999999999",
        "1e-999999999",
        "(" * 100_000,
        "(x+y+x1+y1+e1+E+I)^200",
        "(1e400*x+y+3)^200",
        "+".join(f"x/{10**30 + i}" for i in range(20_000)),
    ],
    ids=lambda source: source[:24],
)
def test_limits(source):
    with pytest.raises(LimitError):
        read(source)


def test_reads_up_to_the_limits():
    assert read("(" * 100 + "x^200" + ")" * 100) == "x^200"
    assert read("1" + "0" * 9_999) == read("1e9999")
    assert read("+".join(["x"] * 100_000)) == "100000*x"


def test_comparisons():
    found = TextReader(NAMES).constraints("0 ≤ x <= 1 = y >= x1")
    assert [(relation, text(poly, NAMES)) for relation, poly in found] == [
        (">=", "x"),
        (">=", "-x + 1"),
        ("==", "-y + 1"),
        (">=", "y - x1"),
    ]


@pytest.mark.parametrize(
    ("source", "message"),
    [("x < 1", "Strict"), ("0 <= x != 1", "Strict"), ("x", "needs <="), ("x, y >= 0", "its own")],
)
def test_refuses_comparisons(source, message):
    with pytest.raises(InputError, match=message):
        TextReader(NAMES).constraints(source)


def test_names():
    assert all(map(is_name, [*NAMES, "_a", "x_1", "x₁"]))
    assert not any(map(is_name, ["", "1x", "x y", "x*y", "x^2", "x²", "#1", "x\n", "½", 3]))


def random_expression(rng, depth, values):
    """Return a text and its value."""
    if depth == 0:
        return rng.choice([*values.items(), ("0.25", Fraction(1, 4)), ("3", 3)])
    (a, u), (b, v) = (random_expression(rng, rng.randrange(depth), values) for _ in range(2))
    return rng.choice(
        [
            (f"{a} + {b}", u + v),
            (f"{a} − ({b})", u - v),
            (f"({a})({b})", u * v),
            (f"-({a})^2", -(u**2)),
            (f"({a})/7*({b})", Fraction(u * v, 7)),
        ]
    )


def test_random_expressions_keep_their_value():
    rng = random.Random(0)
    for _ in range(300):
        source, value = random_expression(rng, 5, {"x": 2, "y": -5})
        assert fraction(TextReader(["x", "y"]).formula(source).value.poly(2, -5)) == value, source


def test_random_tokens_are_refused_or_read_back():
    rng, accepted = random.Random(1), 0
    tokens = [*"xy+-*/^()²., \n29e=<\0", "**", "x1", "1e9", "0", "abs(", "max(x,"]
    for _ in range(4000):
        try:
            printed = read("".join(rng.choices(tokens, k=rng.randint(1, 7))))
        except InputError:
            continue
        accepted += 1
        assert read(read(printed)) == read(printed)
    assert accepted > 100


def test_plain_terms_mean_what_they_do_in_brackets():
    terms = ["x*y", "3*x*y", "0.25*y*y", "007*x*x", "2*3*x", "1e2*x*y", "0*x*y", "x*y^2", "x*y*2"]
    pairs = [(sign, term) for term in terms for sign in (" + ", "-", " - -")]
    plain, bracketed = (
        "x" + "".join(form.format(*pair) for pair in pairs) for form in ("{}{}", "{}({})")
    )
    assert read(plain) == read(bracketed)


@pytest.mark.parametrize("source", ["x^1/2", "x**1 / 2", "(2*x)^1/4", "x^1/4 + x^1/4"])
def test_a_root_without_brackets_keeps_its_meaning_and_is_warned_of_once(source):
    with pytest.warns(UserWarning, match=r"For the root, write a\^\(1/[24]\)") as caught:
        assert read(source) == read("x/2")
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
def test_other_powers_over_a_number_are_plain_terms():
    assert read("x^3/2 + x^11/3 + (x^1)/2") == read("1/3*x^11 + 1/2*x^3 + 1/2*x")
