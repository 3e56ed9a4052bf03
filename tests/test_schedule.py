from itertools import pairwise

from exactspp import schedule


def test_no_level_spends_less_than_the_one_before():
    amounts = [name for name, value in vars(schedule.FIRST).items() if type(value) is int]
    for lower, higher in pairwise(schedule.LEVELS):
        assert all(getattr(lower, name) <= getattr(higher, name) for name in amounts)


def test_the_rounds_go_through_every_level_once():
    assert [effort.level for levels in schedule.ROUNDS for effort in levels] == [*range(6)]
