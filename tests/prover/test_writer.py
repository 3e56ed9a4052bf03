import pytest
from checker.building import NAMES, path_of
from prover.goals import minimising, prover_of

import exactspp as spp
from exactspp import schedule
from exactspp.checker.reader import read
from exactspp.prover.writer import write


@pytest.mark.parametrize("name", NAMES)
def test_writing_what_was_read_gives_the_same_text(name):
    text = write(*read(path_of(name).read_text(encoding="utf-8")))
    assert write(*read(text)) == text


def test_short_parts_take_one_line_and_names_stay_readable():
    problem = minimising("1/2*μ", "μ", "μ^2 == -1")
    text = write(problem, prover_of(problem).emptiness(problem.sides[0], schedule.FIRST))
    assert '{"terms": {"μ": "1/2"}}' in text and text.endswith("}\n")
    assert spp.verify(spp.Certificate(text), problem).status == "no_saddle"
