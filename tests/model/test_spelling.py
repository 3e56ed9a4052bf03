"""A problem is printed as it was written, and what is printed reads back as the same problem."""

import random
import re
import warnings

import pytest
import sympy

import exactspp as spp
from exactspp.checker.proofs import EmptyProof, Identity
from exactspp.checker.reader import read
from exactspp.prover.stating import stated_graph
from exactspp.prover.writer import write

NUMERALS = ["0", "1", "2", "3", "10", "0.5", "2.50", "1e-3", "4e2", "1/3"]
EXPONENTS = ["0", "1", "2", "3", "-1", "-2", "0.5", "(1/3)", "(3/2)", "(-1/2)"]


def random_formula(rng, names, depth):
    def part():
        return random_formula(rng, names, depth - 1)

    kind = rng.randrange(9) if depth else rng.randrange(2)
    if kind < 2:
        return rng.choice(names if kind or rng.random() < 0.3 else NUMERALS)
    if kind < 6:
        operators = [" + ", " - "] if kind < 4 else ["*", "*", "/", "*-"]
        text = rng.choice(["", "", "-"]) + part()
        text += "".join(rng.choice(operators) + part() for _ in range(rng.randint(1, 2)))
        return f"({text})" if rng.random() < 0.7 else text
    if kind == 6:
        return f"({part()})^{rng.choice(EXPONENTS)}"
    if kind == 7:
        return f"{rng.choice(['abs', 'sqrt'])}({part()})"
    return f"{rng.choice(['max', 'min'])}({', '.join(part() for _ in range(rng.randint(2, 4)))})"


def random_problem(rng):
    def domain(names):
        chains = [
            f" {rng.choice(['<=', '>=', '=='])} ".join(
                random_formula(rng, names, rng.randint(0, 2)) for _ in range(rng.randint(2, 3))
            )
            for _ in range(rng.randint(0, 2))
        ]
        return spp.Domain(names, chains)

    while True:
        try:
            objective = random_formula(rng, ["a", "b", "y"], 3)
            return spp.Problem(objective, domain(["a", "b"]), domain(["y"]))
        except spp.InputError:  # it divides by zero, or the like
            continue


def read_back(printed):
    """Return the problem in the lines that `verify` prints."""
    body, *explained = printed.split("\nwhere ")
    for line in reversed(explained):
        name, _, text = line.partition(" = ")
        body = re.sub(rf"{name}\b", f"({text})", body)
    objective, *players = body.splitlines()

    def domain(line):
        names, rules = re.fullmatch(r"\w+ over (.*?) with (.*)", line).groups()
        texts = rules.removeprefix("no constraints").split("; ")
        texts = [re.sub(r"(.*) defined", r"0*\1 == 0", text) for text in texts if text]
        return spp.Domain(names.split(", "), texts)

    return spp.Problem(objective.removeprefix("F = "), *map(domain, players))


def as_certified(problem):
    """Return the problem that the checker reads from a certificate, whose proof is left aside."""
    return read(write(problem, EmptyProof(0, Identity((), (), ()))))[0]


def test_a_printed_statement_reads_back_as_the_same_problem(tmp_path):
    rng, as_written = random.Random(26), 0
    for _ in range(200):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a^1/2
            problem = random_problem(rng)
        stated = as_certified(problem)
        assert stated == problem and stated.sides == problem.sides
        for printed in (str(problem), str(stated)):
            assert read_back(printed) == problem, printed
        problem.save(tmp_path / "a.toml")
        assert str(spp.load(tmp_path / "a.toml")) == str(problem)
        as_written += stated_graph(problem) is problem.written
    assert as_written > 150


@pytest.mark.parametrize(
    "text",
    [
        "100*(y - x^2)^2 + (1 - x)^2",
        "3 + y*x - 0.50*x^2 + 1e-5*y + x",
        "-x^2 - (x - y) + (x*y) - (-x)",
        "1/2*x + y/3 - 2/(3*x) + x/y*x",
        "x*(-y) + (-x)^2 - 2^2",
        "x^0.67*y^(-2) + x^(1/3) + (x^2)^3",
        "max(0, x, y)^2 + abs(x)^2 + min(y, x) + 0*sqrt(2)",
    ],
)
def test_order_brackets_and_decimals_are_kept(text):
    assert str(spp.Problem(text, spp.space(["x", "y"]))).startswith(f"F = {text}\n")


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2x(y+1)", "2*x*(y + 1)"),
        ("x**2 − .5E+03·y²", "x^2 - 0.5e3*y^2"),
        ("x + -y*-x", "x - y*(-x)"),
        ("((x)) + Max(x,y)^(2*3)", "x + max(x, y)^6"),
    ],
)
def test_other_spellings_become_the_plain_ones(text, printed):
    assert str(spp.Problem(text, spp.space(["x", "y"]))).startswith(f"F = {printed}\n")


def test_sympy_keeps_its_structure():
    a, b = sympy.symbols("a b")
    objective = (1 - a) ** 2 / 2 - 3 * a / (b * (b + 1)) + 0.1 * b + sympy.sqrt(a * b)
    disc = spp.Domain([a, b], [(a - 1) ** 2 + (b - 2) ** 2 <= 9])
    assert str(spp.Problem(objective, disc)).splitlines() == [
        "F = 1/2*(1 - a)^2 + 0.1*b + sqrt(a*b) - 3*a/(b*(b + 1))",
        "minimised over a, b with (a - 1)^2 + (b - 2)^2 <= 9",
    ]


def test_the_builders_write_their_sets_as_people_do():
    for domain, printed in [
        (spp.ball(["a", "b"], 3, [1, -0.5]), "(a - 1)^2 + (b + 0.5)^2 <= 3^2"),
        (spp.sphere(["a", "b"], "sqrt(2)"), "2 = a^2 + b^2"),
        (spp.simplex(["a", "b"]), "a + b = 1; a >= 0; b >= 0"),
        (spp.cube("a") & spp.box("b", "1/3", 0.9), "a^2 <= 1; b >= 1/3; b <= 0.9"),
    ]:
        problem = spp.Problem("a", domain)
        assert str(problem).endswith(f" with {printed}")
        assert str(as_certified(problem)) == str(problem) == str(spp.Problem("a", problem.minimize))


def test_a_long_part_that_recurs_is_named_so_that_the_text_stays_short():
    value = t = sympy.Symbol("t")
    for _ in range(50):
        twice = sympy.Add(sympy.Mul(value, t, evaluate=False), value, evaluate=False)
        value = sympy.Abs(twice, evaluate=False)
    printed = str(spp.Problem(value, spp.space(t)))
    assert len(printed) < 10_000 and "\nwhere %" in printed


def test_two_constraints_do_not_read_as_bounds_on_both_variables():
    problem = spp.Problem("x", spp.Domain(["x", "y"], ["0 <= x", "y <= 1"]))
    assert str(problem).endswith("with 0 <= x; y <= 1")


def test_a_numeral_does_not_read_as_a_product_with_a_variable():
    problem = spp.Problem("e", spp.box("e", 2e-12, None) & spp.Domain("x", "x^2e0 <= 1e3"))
    assert str(problem).endswith("with e >= (2*10^(-12)); x^2 <= (1*10^(3))")
    assert read_back(str(problem)) == problem


def test_a_long_radicand_that_fails_is_explained():
    long = " + ".join(f"{k}*x^{k}" for k in range(2, 15))
    problem = spp.Problem("x", spp.Domain("x", f"sqrt(-abs({long})) >= 0"))
    stated, radicand = problem.spelled(problem.conditions(problem.sides[0]))
    assert stated == f"sqrt(-abs({long})) >= 0" and radicand.startswith(
        "-@1 >= 0 [@1 = abs(14*x^14"
    )
