"""A statement says what `verify` says, in the user's own names."""

import re

import pytest
from checker.building import path_of

import exactspp as spp
from exactspp.checker.reader import read

HALF_AND_HALF = (
    "exists y'1 : R, (y'1 = 0) /\\ exists y'2 : R, (y'2 = 1) /\\ (Y y'1 /\\ Y y'2)"
    " /\\ let weight'1 := 1/2 in let weight'2 := 1/2 in (weight'1 >= 0 /\\ weight'2 >= 0)"
    " /\\ weight'1 + weight'2 = 1"
    " /\\ forall x : R, X x -> weight'1 * F x y'1 + weight'2 * F x y'2"
)


def definitions(source, folder, **options):
    """Return what a reader reads, with each definition's body on one line."""
    spp.export(source, folder / "Proof.v", **options)
    top = (folder / "Proof.v").read_text(encoding="utf-8").split("(******")[0]
    plain = " ".join(re.sub(r"\(\*.*?\*\)", "", top, flags=re.S).split()) + " "
    return dict(re.findall(r"Definition (\w+) .*?:= (.*?)\. ", plain))


def test_a_saddle_point_and_that_it_is_the_only_one(tmp_path):
    problem = spp.Problem("u^2 + u*v - v^2 - u", spp.box(["u"], 0, 1), spp.space(["v"]))
    assert definitions(spp.solve(problem), tmp_path) == {
        "F": "u^2 + u * v - v^2 - u",
        "X": "u >= 0 /\\ u <= 1",
        "Y": "True",
        "saddle_point": "X u /\\ Y v /\\ (forall u' : R, X u' -> F u v <= F u' v)"
        " /\\ (forall v' : R, Y v' -> F u v' <= F u v)",
        "statement": "exists u v : R, (u = 2/5 /\\ v = 1/5) /\\ saddle_point u v"
        " /\\ F u v = -1/5 /\\ (forall u' v' : R, saddle_point u' v' -> u' = u /\\ v' = v)",
    }


def test_several_points_are_enclosed_and_listed(tmp_path):
    found = definitions(spp.solve(spp.Problem("(x^2 - 2)^2", spp.space(["x"]))), tmp_path)
    assert "(1.41421356237309504880 <= x'" in found["statement"]
    assert "(-1.41421356237309504881 <= x'" in found["statement"]
    assert found["statement"].endswith(
        "NoDup [[x'1]; [x'2]] /\\ let is_listed (x : R) := (x = x'1 \\/ x = x'2) in"
        " (forall x : R, is_listed x -> global_minimiser x /\\ F x = 0)"
        " /\\ (forall x : R, global_minimiser x -> is_listed x)"
    )


def test_an_algebraic_number_comes_with_its_equation(tmp_path):
    found = definitions(path_of("saddle-field"), tmp_path, digits=5)["statement"]
    assert found == (
        "exists x : R, ((-1.41422 <= x <= -1.41421 /\\ x^2 - 2 = 0)) /\\ global_minimiser x"
        " /\\ (let value := F x in -1.41422 <= value <= -1.41421 /\\ value^2 - 2 = 0)"
    )


def test_a_point_that_the_certificate_only_encloses_has_its_equation_too(tmp_path):
    result = spp.solve(spp.Problem("x", spp.Domain(["x"], ["(x - 1)^2 <= 2"])))
    assert len(read(result.certificate.text)[1].pairs[0].constants.box) > 1
    assert "x^2 - 2 * x - 1 = 0" in definitions(result, tmp_path)["statement"]


def test_an_enclosure_holds_one_root_of_its_equation_however_few_the_digits(tmp_path):
    result = spp.solve(spp.Problem("((x - 1)^2 - 2/10^12)^2", spp.box("x", 0, 1)))
    found = definitions(result, tmp_path, digits=1)["statement"]
    assert "0.99999858 <= x <= 0.99999859 /\\ 500000000000 * x^2 - " in found


def test_formulas_stand_in_place_with_the_conditions_for_a_value(tmp_path):
    feasible = spp.Domain(["x"], ["sqrt(x) >= 1"])
    found = definitions(spp.solve(spp.Problem("abs(x - 2) + 1/x", feasible)), tmp_path)
    assert found["F"] == "Rabs (x - 2) + 1 / x"
    assert (found["X"], found["F_has_a_value"]) == ("sqrt x >= 1 /\\ x >= 0", "x <> 0")
    assert found["statement"].startswith("(forall x : R, X x -> F_has_a_value x) /\\ exists x")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "gap",
            f"(forall x y : R, ~ saddle_point x y) /\\ ({HALF_AND_HALF} > 0.125)"
            " /\\ (forall x : R, X x -> exists y : R, Y y /\\ F x y > 0.125)"
            " /\\ (forall y : R, Y y -> exists x : R, X x /\\ F x y < 0.125)",
        ),
        ("kkt", "forall x y : R, ~ saddle_point x y"),
        ("empty", "(forall x : R, ~ X x) /\\ forall x : R, ~ global_minimiser x"),
        (
            "exclusion-reply",
            "exists x' : R, (x' = 1) /\\ X x' /\\ forall x y : R, 2 <= x <= 3 /\\ -1 <= y <= 1"
            " -> ~ saddle_point x y /\\ F x' y < F x y",
        ),
        (
            "bounds",
            f"({HALF_AND_HALF} > 0.2)"
            " /\\ (forall x : R, X x -> exists y : R, Y y /\\ F x y > 0.2)"
            " /\\ (exists x : R, (x = 1/2) /\\ X x /\\ forall y : R, Y y -> F x y < 0.3)"
            " /\\ (forall y : R, Y y -> exists x : R, X x /\\ F x y < 0.01)",
        ),
    ],
)
def test_the_other_claims(name, expected, tmp_path):
    assert definitions(path_of(name), tmp_path)["statement"] == expected


def test_an_exclusion_says_who_is_outside_its_set(tmp_path):
    found = definitions(path_of("exclusion-infeasible"), tmp_path)["statement"]
    assert re.search(r"-> ~ saddle_point x y /\\ ~ (X x|Y y)$", found)


def test_a_reply_is_compared_only_where_f_has_a_value(tmp_path):
    refuted = spp.certify(spp.Problem("sqrt(x) + x", spp.box("x", 0, 2)), [1])
    assert definitions(refuted, tmp_path)["statement"].endswith("/\\ (X x -> F x' < F x)")
