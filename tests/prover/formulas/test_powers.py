import pytest
from prover.goals import follows, half_at, minimising, opened, refutes

from exactspp import schedule
from exactspp.prover.formulas.powers import without_root


@pytest.mark.parametrize(("objective", "level", "sign"), [("a^(1/4)", 2, 1), ("-a^(1/4)", -2, -1)])
def test_a_root_that_is_compared_with_a_number_is_raised(objective, level, sign):
    case, copy, (a, *_) = opened(objective, level)
    (cut,) = follows(without_root(case, copy))
    assert cut / abs(cut.leading_coefficient()) == sign * (16 - a)


@pytest.mark.parametrize(
    ("objective", "level"), [("sqrt(a) + a", 2), ("sqrt(a)", -1), ("a^(1/3)", 2)]
)
def test_any_other_root_stays(objective, level):
    assert without_root(*opened(objective, level)[:2]) is None


def test_a_comparison_of_roots_loses_them_one_by_one():
    case, outer, (a, *_) = opened("3*sqrt(a) - 2*sqrt(a + 1)", 0)
    case, inner = without_root(case, outer), case.pending[0]
    assert follows(without_root(case.without(inner), inner)) == [4 - 5 * a]


@pytest.mark.parametrize(
    "objective", ["sqrt(a^4 + a + 1)/sqrt(a^2 + 2)", "-(a + 2)/(sqrt(a^2 + 1)*sqrt(a^4 + 3))"]
)
def test_a_ratio_of_roots_needs_no_variable_at_an_enclosed_point(objective, monkeypatch):
    monkeypatch.setattr("exactspp.prover.formulas.leaves.Chart", None)
    half = half_at(
        minimising(objective, "a", "-2 <= a <= 2"), -0.5 if "a + 1" in objective else 0.4
    )
    assert not half._constants.is_field
    assert refutes(half.refutation((), schedule.FIRST), half._facts)


def test_a_gain_with_abs_beside_its_roots_needs_no_variable(monkeypatch):
    monkeypatch.setattr("exactspp.prover.formulas.leaves.Chart", None)
    gain = "-abs(1/a)/(sqrt((a^4 - a^2 + 2)/(a^4 + a^2))*sqrt(a^2 + 1))"
    half = half_at(minimising(gain, "a", "1/2 <= a <= 2"), 0.7)
    assert refutes(half.refutation((), schedule.FIRST), half._facts)


def test_a_power_of_a_root_is_raised_too():
    case, copy, (a, *_) = opened("a^(3/4)", 8)
    (cut,) = follows(without_root(case, copy))
    assert cut / abs(cut.leading_coefficient()) == 16**3 - a**3
