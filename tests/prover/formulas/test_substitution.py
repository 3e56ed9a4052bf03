import pytest
from prover.goals import follows, opened

from exactspp.algebra.drafts import assumed
from exactspp.prover.formulas import substitution


def test_a_bounded_maximum_gives_both_branches():
    case, copy, (a, *_) = opened("3*max(a, a^2)")
    assert {str(cut) for cut in follows(substitution.on_both_branches(case, copy))} == {
        str(2 - 3 * a),
        str(2 - 3 * a**2),
    }


def test_a_branch_replaces_its_extremum():
    case, copy, (a, *_) = opened("a*abs(a)^3")
    slack = copy.inequalities[0]
    opposite = assumed(case.facts.constants, -slack.polynomial, is_strict=False)
    on_branch = substitution.on_branch(case.knowing(opposite), copy, slack, opposite)
    assert follows(on_branch) == [2 - a**4]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_denominator_is_cleared_with_its_sign(sign):
    case, copy, (a, *_) = opened("a/(a + 1)")
    positive = assumed(case.facts.constants, sign * (a + 1), is_strict=True)
    cleared = substitution.cleared_of(case.knowing(positive), copy, sign, positive)
    assert follows(cleared) == [sign * (a + 2)]
