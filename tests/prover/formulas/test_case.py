from dataclasses import replace

from prover.goals import A, B, lifted_above, minimising, negation

from exactspp.prover.formulas.case import Case


def test_each_copy_knows_its_facts():
    case = lifted_above(1, minimising("sqrt(abs(a))", "a", "a <= 2"))
    a, t, s = case.facts.constants.ring.gens()[:3]
    inner, outer = case.pending
    assert [g.polynomial for g in inner.inequalities] == [t - a, t + a]
    assert outer.equality.polynomial == s**2 - t
    assert case.without(outer).users(2) == list(case.cuts)
    assert list(case.without(inner).equations_with(1)) == [outer.equality]


def test_other_cuts_drop_the_variables_of_the_old_ones():
    case = lifted_above(1, minimising("sqrt(a) + a", "a", "a >= 0"))
    bound, root = case.given
    alone = replace(case, pending=(), kept=case.pending).only([root])
    assert (alone.kept, alone.equalities, alone.given, alone.cuts) == ((), {}, (bound,), (root,))


def test_the_goal_is_the_strict_cut_wherever_that_stands():
    facts = negation(A, [B]).with_nonnegative([A * B]).with_positive(B + 1)
    case = Case.of(facts, [1, 2])
    assert case.goal.polynomial == -A and case.to_search().strict == {2}
    assert case.with_cuts(case.cuts[::-1]).to_search().strict == {3}
    assert case.with_cuts(case.cuts[1:]).to_search().strict == set()
