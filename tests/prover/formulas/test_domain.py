import pytest
from prover.goals import minimising, refutes

import exactspp as spp
from exactspp.checker import facts as rebuild
from exactspp.prover.formulas.domain import Unsettled, prove_defined

SQUARE = ["-1 <= a <= 1", "-1 <= b <= 1"]


@pytest.mark.parametrize(
    ("objective", "constraints"),
    [
        ("1/(a - b + 3)", ["abs(a) <= 1", "abs(b) <= 1"]),
        ("sqrt(a^2 + b^2) + sqrt(1 - a^2)", SQUARE),
        ("sqrt(1 - abs(a*b))", SQUARE),
        ("sqrt(a^2/(2 + b))", SQUARE),
        ("1/(sqrt(a) - 2) + b", ["0 <= a <= 3"]),
        ("b/a", ["a^2 >= 1", "a^2 <= 4"]),
        ("1/(a^2 + 1e-30) + b", SQUARE),
    ],
)
def test_a_value_is_proved(objective, constraints):
    problem = minimising(objective, "a b", *constraints)
    pairs = zip(prove_defined(problem), rebuild.without_value(problem), strict=True)
    assert all(refutes(proof, facts) if facts else proof is None for proof, facts in pairs)


@pytest.mark.parametrize(
    ("objective", "constraints", "message"),
    [
        ("1/(a^2 + b^2)", SQUARE, r"at a = 0, b = 0: there the denominator of .* is zero"),
        ("b/(2*a^2 - 1)", ["0 <= a <= 1"], r"at a = 0\.7071067811865"),
        ("1/(abs(a) - 1/2)", ["0 <= a <= 1"], r"at a = 1/2"),
        ("sqrt(a + b + 1.9999)", SQUARE, r"at a = -1, b = -1: there the radicand of sqrt"),
        ("sqrt(5000 - a)", ["a >= 0"], r"radicand of sqrt\(-a \+ 5000\) is negative"),
    ],
)
def test_a_point_without_one_is_named(objective, constraints, message):
    with pytest.raises(spp.InputError, match=message):
        prove_defined(minimising(objective, "a b", *constraints))


def test_a_distance_needs_no_solver(monkeypatch):
    monkeypatch.setattr("exactspp.prover.formulas.domain.Leaves", None)
    problem = minimising("sqrt((a - 48)^2 + (b - 4/7)^2) + sqrt((a - b)^2 + 3)", "a b")
    pairs = zip(prove_defined(problem), rebuild.without_value(problem), strict=True)
    assert [refutes(proof, facts) for proof, facts in pairs] == [True, True]


def test_a_pole_beside_an_empty_set_is_no_bad_input():
    with pytest.raises(Unsettled) as caught:
        prove_defined(minimising("1/a", "a b", "b^2 <= -1"))
    assert caught.value.seems_empty
