import pytest
from prover.goals import follows, lifted_above, minimising

from exactspp.prover.formulas import substitution


def opened(objective, level=2):
    """Return a case without the facts of its last copy, that copy, and the variables."""
    case = lifted_above(level, minimising(objective, "a"))
    return case.without(case.pending[-1]), case.pending[-1], case.facts.constants.ring.gens()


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


@pytest.mark.parametrize(("objective", "level", "sign"), [("a^(1/4)", 2, 1), ("-a^(1/4)", -2, -1)])
def test_a_root_that_is_compared_with_a_number_is_raised(objective, level, sign):
    case, copy, (a, *_) = opened(objective, level)
    (cut,) = follows(substitution.without_root(case, copy))
    assert cut / abs(cut.leading_coefficient()) == sign * (16 - a)


@pytest.mark.parametrize(
    ("objective", "level"), [("sqrt(a) + a", 2), ("sqrt(a)", -1), ("a^(1/3)", 2)]
)
def test_any_other_root_stays(objective, level):
    assert substitution.without_root(*opened(objective, level)[:2]) is None
