import pytest
from prover.goals import follows, opened

from exactspp.prover.formulas import substitution


def test_a_bounded_maximum_gives_both_branches():
    case, copy, (a, *_) = opened("3*max(a, a^2)")
    assert {str(cut) for cut in follows(substitution.on_both_branches(case, copy))} == {
        str(2 - 3 * a),
        str(2 - 3 * a**2),
    }


def test_a_branch_replaces_its_extremum():
    case, copy, (a, *_) = opened("a*abs(a)^3")
    first, number = copy.inequalities[0], len(case.facts.inequalities)
    case = case.under(case.facts.with_nonnegative([-case.facts.inequalities[first]]))
    assert follows(substitution.on_branch(case, copy, first, number)) == [2 - a**4]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_denominator_is_cleared_with_its_sign(sign):
    case, copy, (a, *_) = opened("a/(a + 1)")
    number = len(case.facts.inequalities)
    case = case.under(case.facts.with_positive(sign * (a + 1)))
    assert follows(substitution.cleared_of(case, copy, sign, number)) == [sign * (a + 2)]
