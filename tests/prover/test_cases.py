import numpy as np
from flint import fmpq
from prover.goals import A

from exactspp import schedule
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Split
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.prover.cases import Cases, cover


def cases(radius):
    """No point of [0, 1] is further than `radius` from all of 0, 1/20, ..., 1."""
    side = Side(0, range(1), (), (A, 1 - A))
    cuts = [(A - fmpq(k, 20)) ** 2 - radius**2 for k in range(21)]
    facts = Facts(Constants(2)).with_nonnegative([*side.inequalities, *cuts])
    return facts, Cases(facts, side, lambda points: points.clip(0, 1), schedule.FIRST)


def test_many_cuts_are_refuted_by_cases():
    facts, search = cases(fmpq(1, 30))
    tree, used = search.refutation(np.linspace(0, 1, 9)[:, None])
    assert isinstance(tree, Split)
    assert used == list(range(21))
    check_refutation(facts, tree)


def test_cases_report_a_point_that_passes_every_cut():
    _, search = cases(fmpq(1, 50))
    assert search.refutation(np.linspace(0, 1, 9)[:, None]) is None
    assert np.abs(search.counterexamples[0] - np.arange(21) / 20).min() >= 0.02


def test_cover():
    table = np.array([[1, 1, 0], [0, 1, 0], [0, 0, 1]], dtype=bool)
    assert (cover(table), cover(table[:, :2])) == ([1, 2], None)
