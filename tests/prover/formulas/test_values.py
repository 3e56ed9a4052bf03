from flint import fmpq
from prover.goals import minimising

from exactspp.checker.copies import put
from exactspp.checker.points import check_value
from exactspp.model.constants import Constants
from exactspp.model.polynomials import rational
from exactspp.prover.formulas.values import with_values


def valued(objective, *points):
    problem = minimising(objective, "a")
    given = [{0: problem.ring.constant(point)} for point in points]
    constants, places = with_values(problem, Constants(1), given, problem.width())
    for place in places:
        for i, definition in problem.numbered.items() if len(place) == problem.width() else ():
            check_value(
                constants,
                definition.mapped(lambda p, place=place: put(p, constants.ring, place)),
                place[i],
            )
    return constants, places


def test_rational_values_need_no_constant():
    constants, (place,) = valued("max(sqrt(a), 1/a)", fmpq(9, 4))
    assert not constants.box
    assert sorted(map(rational, place.values())) == [fmpq(4, 9), fmpq(3, 2), fmpq(3, 2), fmpq(9, 4)]


def test_one_root_makes_a_field_and_is_shared():
    constants, places = valued("sqrt(2)*abs(a)", -1, 3)
    assert len(constants.box) == 1
    assert [len(place) for place in places] == [3, 3]


def test_several_make_an_enclosure():
    constants, _ = valued("1/(1 + sqrt(a))", 2, 3)
    assert len(constants.box) == 4


def test_a_pole_gets_no_value():
    assert [list(place) for place in valued("abs(1/a)", 0)[1]] == [[0]]
