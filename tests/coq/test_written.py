"""The statement shows the formulas as they were written, and Coq ties them to the polynomials."""

import json
import random
import re
import warnings

import pytest
import sympy
from checker import forgeries_written
from coq.compiling import needs_coq, without_library
from model.test_spelling import as_certified, random_problem

import exactspp as spp
from exactspp.checker.derivation import Derivation
from exactspp.checker.proofs import EmptyProof, Identity
from exactspp.checker.reader import read
from exactspp.coq.document import coq_file
from exactspp.coq.written import Written

XY = spp.space(["x", "y"])
MANY = [f"x{i}" for i in range(36)]
PAIRS = [f"{a}*{b}" for k, a in enumerate(MANY) for b in MANY[k:]]


def exported(problem):
    """Return the file for a problem, with a proof that is of no use."""
    return coq_file(as_certified(problem), EmptyProof(0, Identity((), (), ())))


def described(text):
    """Return a file up to the proof that its F, X and Y describe the library's problem."""
    return without_library(text).split("(* The tactics leave")[0]


def stated(problem):
    """Return the body of each definition, on one line."""
    top = exported(problem).split("(******")[0]
    plain = " ".join(re.sub(r"\(\*.*?\*\)", "", top, flags=re.S).split()) + " "
    return dict(re.findall(r"Definition (\w+) .*?:= (.*?)\. ", plain))


SHOWN = {
    "100*(y - x^2)^2 + (1 - x)^2": "100 * (y - x^2)^2 + (1 - x)^2",
    "3 + y*x - 0.50*x^2 + 1e-5*y": "3 + y * x - 0.50 * x^2 + 1e-5 * y",
    "-1.5e-3*x + 2.5e3*y - 4e2 - 7*x*y": "-1.5e-3 * x + 2.5e3 * y - 4e2 - 7 * x * y",
    "-x^2 - (x - y) + (x*y) - (-x)": "-x^2 - (x - y) + (x * y) - (-x)",
    "-2^2*(x + 1) + (-2)^2 + (-x)^2": "-(2^2) * (x + 1) + (-2)^2 + (-x)^2",
    "-0.5*(x + y)/3 - 10^-3": "-0.5 * (x + y) / 3 - (1 / 10^3)",
    "max(0, x)^2": "(Rmax 0 x)^2",
    "min(y, x, -1) + 1": "(Rmin y (Rmin x (-1))) + 1",
    "sqrt(x)^2 + sqrt(x + 1)*y": "(sqrt x)^2 + sqrt (x + 1) * y",
    "abs(x - y)^3 - abs(x)^2": "(Rabs (x - y))^3 - (Rabs x)^2",
    "x/y*x + x/(y*x) + x/y/(x + 1)": "(x / y) * x + x / (y * x) + (x / y) / (x + 1)",
    "x^(3/4) + y^(-1/3)": "(root 4 x)^3 + 1 / (odd_root 3 y)",
}


@pytest.mark.parametrize("text", SHOWN)
def test_the_objective_is_shown_as_written(text):
    assert stated(spp.Problem(text, XY))["F"] == SHOWN[text]


def test_comparisons_keep_both_sides():
    rules = ["(x - 1)^2 + (y - 2)^2 <= 9", "0 <= x <= 1", "x + 1 == 2*y", "3 >= y >= x"]
    assert stated(spp.Problem("x", spp.Domain(["x", "y"], rules)))["X"].split(" /\\ ") == [
        *rules[:2],
        "x + 1 = 2 * y",
        "3 >= y",
        "y >= x",
    ]


def test_each_condition_for_a_value_is_listed_once_and_no_trivial_one():
    feasible = spp.Domain(["x", "y"], ["0 <= x", "sqrt(x) + sqrt(2) <= 1/(1 - y) + x/(y - 1)/2"])
    found = stated(spp.Problem("sqrt(3)*x/2 + 1/x + y/(2*x) + sqrt((y + 1)^3)", feasible))
    assert found["X"].split(" /\\ ")[2:] == ["1 - y <> 0"]
    assert found["F_has_a_value"] == "x <> 0 /\\ (y + 1)^3 >= 0"
    assert "F_has_a_value" not in stated(spp.Problem("sqrt(2)*x/3", XY))


def test_a_condition_stays_when_its_formula_is_not_shown():
    feasible = spp.Domain(["x"], ["x + 0*sqrt(x + 3) <= 1"])
    assert stated(spp.Problem("x", feasible))["X"].endswith(" /\\ x + 3 >= 0")


def recurring(depth):
    value = t = sympy.Symbol("t")
    for _ in range(depth):
        twice = sympy.Add(sympy.Mul(value, t, evaluate=False), value, evaluate=False)
        value = sympy.Abs(twice, evaluate=False)
    return spp.Problem(value, spp.space(t))


def test_a_long_part_that_recurs_is_named():
    objective = stated(recurring(50))["F"]
    assert objective.startswith("let e''1 := ") and len(objective) < 10_000


def test_a_certificate_of_version_2_has_its_calls_in_brackets():
    problem = spp.Problem("max(0, x)^2 + y*sqrt(x)", XY)
    problem, proof = as_certified(problem), EmptyProof(0, Identity((), (), ()))
    problem.written = None
    top = coq_file(problem, proof).split("(******")[0]
    assert "(Rmax x 0)^2" in top and "y * (sqrt x)" in top


@needs_coq
def test_every_way_to_a_polynomial_is_accepted(batch):
    objectives = [
        *SHOWN,
        "(sqrt(2)*x + 2^(1/3))^4 + x/sqrt(2)/sqrt(2) + sqrt(2)^-2 + 1/(sqrt(2)*x*sqrt(2) + 1)",
        "sqrt(9/4) + (-8)^(1/3) + (-2)^(1/3)*x + 2^(1/3) + abs(-3) + abs(2)",
        "abs(1 - x) + abs(x - 1) + abs(y)^-2 + 0/x + 1/x - 2*y/(3*x) + y/x",
        "max(1, x, 2, max(y, x)) + min(x, x) + max(1, 2) + min(max(x, y), 3, y)",
        f"max({', '.join(f'{k}*x - {k * k}*y' for k in range(40))})",
    ]
    problems = {text[:40]: spp.Problem(text, XY) for text in objectives}
    problems["a part that recurs"] = recurring(8)
    long_sum = " - ".join(f"1.{k}e-2*{pair}" for k, pair in enumerate(PAIRS))
    problems["long sums"] = spp.Problem(long_sum, spp.Domain(MANY, [f"{long_sum} <= 1.5e-1"]))
    products = " - ".join(f"2*({pair} - 1)/3" for pair in PAIRS)
    problems["a long sum of products"] = spp.Problem(products, spp.space(MANY))
    for title, problem in problems.items():
        assert str(as_certified(problem)) == str(problem), title  # nothing was multiplied out
    batch.assert_passes({title: described(exported(p)) for title, p in problems.items()})


@needs_coq
def test_random_formulas_are_accepted(batch):
    rng = random.Random(26)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a^1/2
        texts = [described(exported(random_problem(rng))) for _ in range(100)]
    rules = "By_definition Defined_root Rational_root with_radical Defined_abs Rational_abs Picked"
    assert all(rule in "".join(texts) for rule in rules.split())
    batch.assert_passes({f"problem {k}": text for k, text in enumerate(texts)})


def assert_only_the_first_loads(batch, texts):
    scripts = {}
    for number, (title, text) in enumerate(texts.items()):
        batch.saved(f"Altered{number}.v", text)
        scripts[title] = f'{"Fail " if number else ""}Load "Altered{number}.v".'
    batch.assert_passes(scripts)


@needs_coq
def test_altered_statements_and_wrong_hints_are_rejected(batch):
    feasible = spp.Domain(["x", "y"], ["0 <= x <= 7", "sqrt(y) >= x"])
    objective = "x/(y + 5) + y/(x + 6) + max(x, y, 3) + sqrt(16) + abs(x)^4 + abs(x - 8)"
    text = described(exported(spp.Problem(objective, feasible)))
    entries = re.findall(r"By_definition the_context (entry_\d+)", text)
    (absolute,) = re.findall(r"Defined_abs the_context (entry_\d+)", text)
    # Where the library's term is altered with the text, only the computation can tell.
    changes = {
        "nothing": [],
        "the text alone": [("x / (y + 5)", "x / (5 + y)")],
        "a bound": [("x <= 7", "x <= 9"), ("the_context (Num (7) 1)", "the_context (Num (9) 1)")],
        "a comparison": [("sqrt y >= x", "sqrt y <= x"), ("AtLeast (Def", "AtMost (Def")],
        "a maximum": [("Rmax y 3", "Rmax y 4"), ("context (Num (3) 1)", "context (Num (4) 1)")],
        "a minimum": [("Rmax", "Rmin"), ("the_context Max", "the_context Min")],
        "a rational root": [("sqrt 16", "sqrt 15"), ("(Num (16) 1)", "(Num (15) 1)")],
        "an odd power": [("(Rabs x)^4", "(Rabs x)^3"), (") 4)", ") 3)")],
        "a condition of X": [("y >= 0", "y <> 0"), ("AtLeast (Plain", "OtherThan (Plain")],
        "a condition of F": [(" <> 0", " >= 0"), ("OtherThan", "AtLeast")],
        "another quotient": [(f"the_context {entries[0]} ", f"the_context {entries[1]} ")],
        "another operation": [(f"the_context {entries[0]} ", f"the_context {absolute} ")],
        "no quotient": [(f"By_definition the_context {entries[0]}", "By_a_number the_context")],
    }
    texts = dict.fromkeys(changes, text)
    for title, replacements in changes.items():
        for old, new in replacements:
            assert old in text, title
            texts[title] = texts[title].replace(old, new)
    assert_only_the_first_loads(batch, texts)


@needs_coq
@pytest.mark.parametrize(("objective", "rules"), [("1/x", []), ("x", ["1/x >= 1"])])
def test_a_condition_for_a_value_cannot_be_left_out(batch, monkeypatch, objective, rules):
    problem = spp.Problem(objective, spp.Domain(["x"], rules))
    texts = {"with it": described(exported(problem))}
    monkeypatch.setattr(Written, "_needs", lambda *_: {})
    texts["without it"] = described(exported(problem))
    assert "x <> 0" in texts["with it"] and "<>" not in texts["without it"]
    assert_only_the_first_loads(batch, texts)


@needs_coq
def test_true_formulas_are_accepted(batch):
    documents = forgeries_written.TRUE
    batch.assert_accepted({t: coq_file(*read(json.dumps(d))) for t, d in documents.items()})


@needs_coq
def test_without_our_derivation_coq_rejects_formulas_that_are_misread_or_have_no_value(
    batch, monkeypatch
):
    def any_definition(derivation, _):
        target = derivation._ring
        return target.gen(target.nvars() - 1)

    def any_reciprocal(derivation, number):
        return 1 / number if number else number

    monkeypatch.setattr(Derivation, "_find", any_definition)
    monkeypatch.setattr(Derivation, "_reciprocal", any_reciprocal)
    documents = {"a true one": forgeries_written.TRUE["a quotient"]}
    for title, refusal, document in forgeries_written.SHAPELESS:
        if refusal == forgeries_written.NOT_LISTED or "divides by zero" in refusal:
            documents[title] = document
    assert len(documents) > 10
    texts = {t: described(coq_file(*read(json.dumps(d)))) for t, d in documents.items()}
    assert_only_the_first_loads(batch, texts)
