"""Certificates of format versions 1 to 3, which every later release must accept."""

import json
import pickle
import re
import subprocess
import sys
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from checker.building import (
    NAMES,
    NAMES_2,
    NAMES_3,
    SAMPLES,
    block,
    certificate,
    changed,
    check,
    constants,
    define,
    empty,
    exclusion,
    guarantee,
    identity,
    pair,
    path_of,
    player,
    poly,
    reply,
    root,
    sample,
    times,
    valued,
    version_2,
)
from flint import fmpq

import exactspp as spp
from exactspp.checker.reader import read
from exactspp.model.constants import Constants
from exactspp.model.definitions import Operation
from exactspp.model.polynomials import ring
from exactspp.prover.writer import write
from exactspp.recognition import closed_forms

PAGE = Path(__file__).parents[2] / "docs" / "certificate-format.md"
STATEMENTS = {
    "bounds": "1/5 <= min-max <= 3/10\n  -inf <= max-min <= 1/100\n  1/5 <= mixed value <= 3/10",
    "empty": "F has no global minimiser: the minimiser's set X is empty.",
    "example-6-05": "F has a saddle point with value -0.766625",
    "example-6-09": "F has a saddle point with value -5.8989794855",
    "exclusion-infeasible": "y <= 1: there the minimiser is outside its set, since x - 1 >= 0",
    "exclusion-reply": "has 2 <= x <= 3, -1 <= y <= 1: there x = 1 does strictly better.",
    "gap": "F has no saddle point: the level 1/8 separates the players.",
    "kkt": "one of these does better:\n  x = x + 1",
    "saddle-enclosure": "x = -1.47299760111403..., y = 1.41421356237309...",
    "saddle-field": "The global minimum of F is -1.41421356237309...",
    "saddle-mirror": "The global minimum of F is -1.",
    "saddle-product": "F has at least 4 saddle points with value 0",
    "saddle-rational": "F has a saddle point with value 1, at\n  x = 1, y = 0",
    "saddle-split": "The global minimum of F is 0",
    "v2/bounds": "1 <= min-max <= 3\n  1 <= max-min <= 3\n  1 <= mixed value <= 3",
    "v2/bounds-maximiser": (
        "-1 <= global supremum of F <= 1\nF > -1 at y = 0.\nF < 1 at every feasible point."
    ),
    "v2/complete-cells": "x = -1\n  x = 1\nThe global minimisers are exactly these 2.",
    "v2/complete-copies": "y = 0.618033988749894...\nThis is the only saddle point.",
    "v2/complete-curved": "0.575549972047386...\nThis is the only saddle point.",
    "v2/complete-definitions": "x = 1, y = 1/4\nThis is the only saddle point.",
    "v2/complete-replies": "F has 2 saddle points with value -1, at",
    "v2/empty": "F has no global minimiser: the minimiser's set X is empty.",
    "v2/exclusion-infeasible": "x <= -1: there the minimiser is outside its set, since x >= 0",
    "v2/exclusion-reply": "has 2 <= x <= 3, 0 <= y <= 1: there x = 1/2 does strictly better.",
    "v2/gap": "F has no saddle point: the level 1/4 separates the players.",
    "v2/kkt": "F has no global maximiser: one would be a KKT point, and there is none.",
    "v2/saddle-enclosure": "is 1.18920711500272..., attained at\n  x = 1.41421356237309...",
    "v2/saddle-extrema": "F has a saddle point with value 1/2, at\n  x = 0, y = 1/2",
    "v2/saddle-maximiser": "The global maximum of F is -2, attained at\n  y = -8",
    "v2/saddle-quotient": "The global minimum of F is 2, attained at\n  x = 1",
    "v3/bounds": "21/25 <= global supremum of F <= 29/25",
    "v3/empty": "F has no global minimiser: the minimiser's set X is empty.",
    "v3/exclusion-infeasible": "outside its set, since (x - 3)^2 <= 1 fails.",
    "v3/gap": "F has no saddle point: the level 1/4 separates the players.",
    "v3/saddle-disc": "F has a saddle point with value 1, at\n  a = 1, b = 5, y = 0",
    "v3/saddle-steps": "The global minimum of F is 4, attained at\n  x = 2",
}


@pytest.mark.parametrize("name", NAMES + NAMES_2 + NAMES_3)
def test_sample_is_accepted(name):
    claim = spp.verify(path_of(name))
    assert STATEMENTS[name] in str(claim)
    assert claim.complete is name.startswith(("v2/complete", "v3/saddle"))
    assert ("There may be other" in str(claim)) is (bool(claim.points) and not claim.complete)
    assert str(pickle.loads(pickle.dumps(claim))) == str(claim)


def test_the_samples_of_version_2_have_every_claim_and_operation():
    texts = [path_of(name).read_text(encoding="utf-8") for name in NAMES_2]
    assert {json.loads(text)["claim"] for text in texts} == {sample(n)["claim"] for n in NAMES}
    assert {d.operation for text in texts for d in read(text)[0].definitions} == set(Operation)


@pytest.mark.parametrize("name", NAMES + NAMES_2)
def test_an_earlier_version_is_written_again_with_the_same_problem_and_claim(name):
    document = sample(name)
    written = write(*read(json.dumps(document)))
    assert json.loads(written)["version"] == 3
    new, old = check(written), check(document)
    assert str(new) == str(old) and str(new.problem).replace("; ", ", ") == str(old.problem)


@pytest.mark.parametrize("name", ["bounds", "empty", "exclusion-reply", "gap", "saddle-enclosure"])
def test_version_2_without_definitions_says_what_version_1_does(name):
    assert str(check(version_2(sample(name)))) == str(check(sample(name)))


def test_splits_may_be_nested_to_the_limit():
    proof = leaf = identity([], times("1", 0))
    for _ in range(200):
        proof = {"split": poly("x"), "negative": leaf, "nonnegative": proof}
    assert "X is empty" in str(check(version_2(empty(player("x", "-1"), proof))))


@pytest.mark.parametrize(
    ("objective", "constraints", "is_same"),
    [
        ("x + 1/x", ["2*x >= 1"], True),
        ("x + 1/x", ["x >= 1"], False),
        ("x + 2/x", ["2*x >= 1"], False),
        ("x + max(1, x)", ["2*x >= 1"], False),
        ("x + 1/x + 0*sqrt(x - 1)", ["2*x >= 1"], False),
        ("x", ["2*x >= 1"], False),
    ],
)
def test_the_definitions_are_compared_with_the_given_problem(objective, constraints, is_same):
    given = spp.Problem(objective, spp.Domain(["x"], constraints))
    with nullcontext() if is_same else pytest.raises(spp.InvalidCertificate, match="another"):
        spp.verify(path_of("v2/saddle-quotient"), given)


@pytest.mark.parametrize(
    ("change", "failure"),
    [
        (lambda m: [], "sum to zero"),
        (lambda m: m[::-1], "sum to zero"),
        (lambda m: m[:1], "one mul"),
    ],
)
def test_the_multipliers_of_the_constants_equations_count(change, failure):
    data = json.loads((SAMPLES / "saddle-mirror.json").read_text(encoding="utf-8"))
    mirrored = data["proof"]["pairs"][0]["refutations"][0]["negative"]
    mirrored["multipliers"] = change(mirrored["multipliers"])
    with pytest.raises(spp.InvalidCertificate, match=failure):
        check(json.dumps(data))


def test_the_format_page_has_a_true_sample_of_every_claim():
    texts = re.findall(r"```json\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    for text in texts:
        check(text)
    kinds = {json.loads(text)["claim"] for text in texts}
    assert kinds == {"saddle", "gap", "empty", "kkt", "bounds", "exclusion"}
    assert {json.loads(text)["version"] for text in texts} == {1, 2, 3}


def test_verifying_needs_no_numerical_library():
    code = (
        "import sys, exactspp\nfor path in sys.argv[1:]: exactspp.verify(path)\nprint(*sys.modules)"
    )
    paths = [str(path_of(name)) for name in NAMES + NAMES_2 + NAMES_3]
    run = subprocess.run([sys.executable, "-O", "-c", code, *paths], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    modules = run.stdout.split()
    assert not {"numpy", "scipy", "sympy", "mpmath"} & set(modules)
    rooms = {name.split(".")[1] for name in modules if name.startswith("exactspp.")}
    assert rooms == {"version", "storage", "model", "checker", "public"}


def problem(objective="x^2 - y^2", x=("x >= 1",), y=()):
    return spp.Problem(objective, spp.Domain(["x"], x), spp.Domain(["y"], y), name="any")


def test_the_same_problem_may_be_spelled_otherwise():
    assert spp.verify(SAMPLES / "saddle-rational.json", problem(x=["3*x >= 3", "1 <= x"]))


@pytest.mark.parametrize(
    "other",
    [
        problem("x^2 - 2*y^2"),
        problem("2*x^2 - 2*y^2"),
        problem(x=["x <= 1"]),
        problem(x=["x == 1"]),
        problem(x=[]),
        problem(y=["y >= 1"]),
        problem(y=["0*y >= 1"]),
        spp.Problem("x^2 - y^2", spp.space(["y"]), spp.Domain(["x"], ["x >= 1"])),
        spp.Problem("x^2 - y^2", spp.Domain(["x", "y"], ["x >= 1"])),
    ],
)
def test_a_proof_of_another_problem_is_refused(other):
    with pytest.raises(spp.InvalidCertificate, match="about another problem"):
        spp.verify(SAMPLES / "saddle-rational.json", other)


def test_a_point_is_listed_once_however_it_is_written():
    (first,) = sample("saddle-field")["proof"]["pairs"]
    second = changed(first, {"constants.box": [["-10/7", "-7/5"]]})
    assert len(check(changed("saddle-field", {"proof.pairs": [first, second]})).points) == 1


def test_a_long_list_of_points_is_cut_short():
    pairs = [pair([str(k), str(k)], identity([0]), identity([0])) for k in range(5)]
    claim = check(certificate("0", player("x"), player("y"), "saddle", pairs=pairs))
    assert len(claim.points) == 25 and "\n  and 13 more\n" in str(claim)


@pytest.mark.parametrize(
    ("weights", "replies", "bounded"),
    [
        (["1"], 1, {"minmax", "mixed", "maxmin"}),
        (["1/2", "1/2"], 2, {"minmax", "mixed"}),
        (None, 1, {"minmax"}),
    ],
)
@pytest.mark.parametrize("against", "xy")
def test_a_guarantee_bounds_only_what_follows_from_it(against, weights, replies, bounded):
    level = "-1" if against == "x" else "1"
    proof = guarantee(against, level, [reply("0")] * replies, weights, identity([], times("1", 0)))
    claim = check(certificate("0", player("x"), player("y"), "bounds", guarantees=[proof]))
    order = ["minmax", "mixed", "maxmin"]
    for name, mirror in zip(order, order if against == "x" else order[::-1], strict=True):
        end = Fraction(level) if mirror in bounded else None
        bracket = getattr(claim, name)
        assert (bracket.lower, bracket.upper) == ((end, None) if against == "x" else (None, end))


@pytest.mark.parametrize(
    ("points", "weights", "witness"),
    [
        (["0"], ["1"], "at x = 0."),
        (["0"], None, "at x = 0."),
        (["0", "2"], None, "at one of these points:\n  x = 0\n  x = 2"),
        (["0", "2"], ["1", "0"], "at one of these points:\n  x = 0\n  x = 2"),
    ],
)
def test_bounds_without_a_maximiser_are_about_the_infimum(points, weights, witness):
    square = identity([], times("1", 0), block([], ["x"], ["1"]))
    lower = guarantee("x", "-1", [reply()], None, square)
    upper = guarantee("y", "1", list(map(reply, points)), weights, identity([], times("1", 0)))
    claim = check(certificate("x^2", player("x"), player(), "bounds", guarantees=[lower, upper]))
    assert str(claim) == (
        "These bounds hold:\n  -1 <= global infimum of F <= 1\n"
        f"F > -1 at every feasible point.\nF < 1 {witness}"
    )


def test_a_promise_is_about_feasible_moves_only():
    promise = "For every feasible move of the maximiser, x = 1/2 makes F < 3/10."
    assert promise in str(check(sample("bounds")))


def test_a_reply_is_not_said_to_do_better_where_there_is_no_value():
    proof = exclusion("@1 - x", player("x"), player(), [["-3", "-2"]], valued(reply("0"), "0"))
    claim = check(version_2(proof, x=[root("x")]))
    assert str(claim).endswith("-2: at feasible points there, x = 0 does strictly better.")


def test_a_part_of_the_objective_that_is_not_printed_changes_no_claim():
    plain = exclusion("x", player("x"), player("y", "y"), [["1", "2"], ["0", "1"]], reply("0"))
    claim = check(version_2(plain, f=[root("y")], defined=[identity([1], times("1", 0))]))
    assert str(claim.problem) == str(check(plain).problem) and claim.problem != check(plain).problem


def test_a_reply_may_give_a_value_to_a_definition_of_the_other_set():
    """With @1 = 2 the reply changes @2 = |@1·x|, and F is the copy."""
    definitions = [root("4"), define("abs", "@1*x")]
    blocks = times("1/2", 3), times("1/2", 4), times("1", 5)
    refutation = identity([], *blocks, multipliers=["0"] * 3)
    proof = guarantee("x", "-1", [valued(reply("0"), "2", None)], None, refutation)
    document = certificate("@2", player("x"), player("y"), "bounds", guarantees=[proof])
    assert check(version_2(document, x=definitions)).minmax.lower == -1


def test_a_variable_that_cancels_does_not_occur():
    spelled = {"1": "1", "x*y": "1", "y*x": "-1"}
    check(changed("exclusion-reply", {"proof.reply.coordinates": [spelled]}))


@pytest.mark.parametrize(("high", "confirmed"), [(fmpq(142, 100), True), (fmpq(141, 100), False)])
def test_a_guessed_field_must_hold_its_root(high, confirmed, monkeypatch):
    first, second = ring(2).gens()
    near = (fmpq(7, 5), fmpq(10, 7))
    enclosed = Constants(0, (first**2 - 2, second - first), (near, near))
    field = Constants(0, (ring(1).gen(0) ** 2 - 2,), ((fmpq(1401, 1000), high),))
    guess = SimpleNamespace(confirmed=lambda _: (field, [field.ring.gen(0)] * 2))
    monkeypatch.setattr(closed_forms, "guess_field", lambda *_: guess)
    assert (closed_forms.field_of.__wrapped__(enclosed) is not None) == confirmed


def test_a_polynomial_reply_says_what_its_constants_are():
    proof = guarantee("x", "-1", [reply("x*#1")], None, identity([], times("1", 0)))
    proof["constants"] = constants(["#1^2 - 2"], [("4/3", "3/2")])
    claim = check(certificate("0", player("x"), player("y"), "bounds", guarantees=[proof]))
    assert "y = x*#1 [#1 = 1.41421356237309...]" in str(claim)


@pytest.mark.parametrize("name", ["a\nF = 0", "\x1b[2J", "\ud800", "\u202e", "a" * 10_000])
def test_a_name_is_one_short_printable_line(name):
    document = changed("empty", {"problem.name": name})
    shown = check(document).problem.name
    assert shown.isprintable() and len(shown) <= 200
    stated, proof = read(json.dumps(document))
    stated.name = name
    assert json.loads(write(stated, proof).encode())["problem"]["name"] == shown


def test_like_terms_are_added():
    spelled = {"x*x": "1/2", "x^2": "01/2", "y^1*y": "-1", "x": "-0"}
    claim = check(changed("saddle-rational", {"problem.objective": spelled}))
    plain = check(changed("saddle-rational", {"problem.objective": poly("x^2 - y^2")}))
    assert claim.problem == plain.problem


@pytest.mark.parametrize("wrong", [None, 3, b"{}", SAMPLES / "missing.json"])
def test_what_is_no_certificate_is_bad_input(wrong):
    with pytest.raises(spp.InputError):
        spp.verify(wrong)
    with pytest.raises(spp.InputError):
        spp.Certificate(wrong)


def test_saving_and_loading(tmp_path):
    original = spp.Certificate.load(SAMPLES / "gap.json")
    original.save(tmp_path / "copy.json")
    assert spp.Certificate.load(tmp_path / "copy.json").sha256 == original.sha256
