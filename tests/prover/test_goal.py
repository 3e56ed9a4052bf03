from dataclasses import replace

from prover.goals import A, B, goal_at, minimising

import exactspp as spp


def test_polynomials_move_with_the_point():
    problem = minimising("a", "a b", "a*b >= 1")
    goal = goal_at(problem, 2, 3)
    assert goal.moved(A * B - 1) == goal.facts.inequalities[0] == (A + 2) * (B + 3) - 1
    assert replace(goal, point=None).moved(A * B) == A * B


def test_cases_need_a_bounded_set():
    assert not goal_at(minimising("a", "a", "a >= 0"), 0).suits_cases
    assert goal_at(spp.Problem("0", spp.cube(list("abcdefgh"))), *[0] * 8).suits_cases


def test_many_cuts_are_left_to_cases_where_those_are_an_option():
    for constraint, expected in (("a^2 + b^2 <= 1", False), ("a >= 0", True)):
        goal = goal_at(minimising("a", "a b", constraint), 0, 0)
        crowded = replace(goal, facts=goal.facts.with_nonnegative([A] * 20))
        assert goal.suits_one_identity and crowded.suits_one_identity == expected
