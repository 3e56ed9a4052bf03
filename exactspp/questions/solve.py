"""`solve`: a proved saddle point, or a proof that there is none."""

from exactspp import schedule
from exactspp.checker.proofs import SaddleProof
from exactspp.kkt.inverse import SingularConstraints
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.convex import as_iteration, equilibrium
from exactspp.search.forms import searches
from exactspp.search.loop import Loop
from exactspp.search.record import Result
from exactspp.search.state import Checked, Exhausted, Undecided, judged


def run_solve(problem: Statement, options: Options) -> Result:
    is_reference = options.method == "reference"

    def search(run: Run) -> Checked:
        if not is_reference and (found := equilibrium(problem)):
            run.record(as_iteration(found))
            if checked := judged(problem, SaddleProof((found.pair(),))):
                return checked
        first, *later = schedule.ROUNDS
        loops = []
        try:
            for state in searches(problem, run.opened):
                loops.append(Loop(state, is_reference))
                if checked := loops[-1].run(first):
                    return checked
            for efforts in later:
                for loop in loops:
                    if checked := loop.run(efforts):
                        return checked
        except SingularConstraints as error:
            raise Undecided(
                f"{error} The method auto does not need nonsingular constraints."
            ) from None
        raise Exhausted

    return run_search(search, problem, options.method, options)
