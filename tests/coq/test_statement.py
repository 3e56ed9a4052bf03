"""A statement says what `verify` says, in the user's own names."""

import re

import pytest
from checker.building import path_of

import exactspp as spp


def definitions(source, folder):
    """Return what a reader reads, with each definition's body on one line."""
    spp.export(source, folder / "Proof.v")
    top = (folder / "Proof.v").read_text(encoding="utf-8").split("(******")[0]
    plain = " ".join(re.sub(r"\(\*.*?\*\)", "", top, flags=re.S).split()) + " "
    return dict(re.findall(r"Definition (\w+) .*?:= (.*?)\. ", plain))


def test_a_saddle_point_and_that_it_is_the_only_one(tmp_path):
    problem = spp.Problem("u^2 + u*v - v^2 - u", spp.box(["u"], 0, 1), spp.space(["v"]))
    assert definitions(spp.solve(problem), tmp_path) == {
        "F": "u^2 + u * v - v^2 - u",
        "X": "u >= 0 /\\ -u + 1 >= 0",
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
        "let is_listed (x : R) := (x = x'1 \\/ x = x'2) in"
        " (forall x : R, is_listed x -> global_minimiser x /\\ F x = 0)"
        " /\\ (forall x : R, global_minimiser x -> is_listed x)"
    )


def test_formulas_stand_in_place_with_the_conditions_for_a_value(tmp_path):
    feasible = spp.Domain(["x"], ["sqrt(x) >= 1"])
    found = definitions(spp.solve(spp.Problem("abs(x - 2) + 1/x", feasible)), tmp_path)
    assert set(found["F"].split(" + ")) == {"Rabs (x - 2)", "(1 / x)"}
    assert (found["X"], found["F_has_a_value"]) == ("sqrt x - 1 >= 0 /\\ x >= 0", "x <> 0")
    assert found["statement"].startswith("(forall x : R, X x -> F_has_a_value x) /\\ exists x")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gap", "forall x y : R, ~ saddle_point x y"),
        ("kkt", "forall x y : R, ~ saddle_point x y"),
        ("empty", "(forall x : R, ~ X x) /\\ forall x : R, ~ global_minimiser x"),
        ("exclusion-reply", "forall x y : R, 2 <= x <= 3 /\\ -1 <= y <= 1 -> ~ saddle_point x y"),
        (
            "bounds",
            "(exists y'1 : R, (y'1 = 0) /\\ exists y'2 : R, (y'2 = 1) /\\ (Y y'1 /\\ Y y'2)"
            " /\\ forall x : R, X x -> 1/2 * F x y'1 + 1/2 * F x y'2 > 1/5)"
            " /\\ (forall x : R, X x -> exists y : R, Y y /\\ F x y > 1/5)"
            " /\\ (exists x : R, (x = 1/2) /\\ X x /\\ forall y : R, Y y -> F x y < 3/10)"
            " /\\ (forall y : R, Y y -> exists x : R, X x /\\ F x y < 1/100)",
        ),
    ],
)
def test_the_other_claims(name, expected, tmp_path):
    assert definitions(path_of(name), tmp_path)["statement"] == expected
