import pytest
from flint import fmpq
from prover.goals import lifted_above, minimising, prover_of, refutes

import exactspp as spp
from exactspp import schedule
from exactspp.prover.formulas.leaves import Leaves, eliminated


class Counting(Leaves):
    """Notes how many variables each case has kept."""

    def refutation(self, case):
        self.memory.setdefault("kept", []).append(len(case.kept))
        return super().refutation(case)


def kept_in_each_case(level, problem, *replies):
    case, known = lifted_above(level, problem, *replies), prover_of(problem).sets[0]
    leaves = Counting(known.side.variables, schedule.FIRST, known)
    found = eliminated(case, known, leaves)
    return leaves.memory["kept"] if refutes(found, case.facts.facts) else None


@pytest.mark.parametrize(
    ("objective", "kept"),
    [
        ("max(a, -a/2, a^2 - 1)", [0]),
        ("2 - abs(a)", [0, 0]),
        ("1/(2 + a)", [0, 0]),  # the sign of the denominator, and then the level
        ("sqrt(2 + a) + a", [1]),
        ("sqrt(1 + abs(a)) + a/2", [1, 1]),
    ],
)
def test_the_cases_of_a_bound(objective, kept):
    assert kept_in_each_case(fmpq(-1, 10), minimising(objective, "a", "-1 <= a <= 1")) == kept


def test_a_false_bound_gets_no_proof():
    assert kept_in_each_case(fmpq(1, 2), minimising("1/(2 + a)", "a", "-1 <= a <= 1")) is None


def test_branches_that_no_point_reaches_end_early():
    problem = spp.Problem("-abs(a - b)", spp.box("a", 0, 1), spp.box("b", 0, 1))
    replies = [(fmpq(k, 9),) for k in range(10)]
    assert len(kept_in_each_case(fmpq(-1, 10), problem, *replies)) < 20  # of 1,024
