from prover.goals import A, B, Blind, confines, given

from exactspp import schedule
from exactspp.algebra.numbering import FactList
from exactspp.model.statement import Side
from exactspp.prover.complete.remainder import Remainder


def attempt(facts):
    scout, known = Blind(), FactList.of(facts)
    found = Remainder(Side(0, range(2), (), ()), 2, scout, schedule.FIRST).confinement(known, [])
    return confines(found and known.numbered_confinement(found), facts), scout.seen


def test_a_wall_leaves_the_origin_alone_among_the_solutions():
    assert attempt(given(A * (A - 2), B - A**2, inequalities=[1 - A])) == (True, [])


def test_without_it_the_scout_is_shown_the_other_solution():
    assert attempt(given(A * (A - 2), B - A**2)) == (False, [[2, 4]])


def test_the_origin_need_not_be_a_solution():
    assert attempt(given(A**2 - 4, B, inequalities=[1 - A**2])) == (True, [])
