"""`certify`: prove or refute a point that was found elsewhere."""

from collections.abc import Sequence

from flint import fmpq

from exactspp.checker.proofs import SaddleProof
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.given_point import prove_or_refute
from exactspp.search.record import Result
from exactspp.search.state import Checked

_SAME = fmpq(1, 1000)  # relative to each coordinate; farther points are left to the search


def run_certify(problem: Statement, given: Sequence[fmpq], options: Options) -> Result:
    def search(run: Run) -> Checked:
        found = run.equilibrium()
        is_near = found and found.is_next_to(run.lowerings[0].lifting.inner_point(given, 64), _SAME)
        if found and is_near and (checked := run.judged(found, SaddleProof((found.pair(),)))):
            return checked
        return prove_or_refute(next(run.searches()), tuple(given))

    return run_search(search, problem, "certify", options)
