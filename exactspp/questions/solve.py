"""`solve`: a proved saddle point, or a proof that there is none."""

from exactspp import schedule
from exactspp.kkt.inverse import SingularConstraints, require_polynomial
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.loop import Loop
from exactspp.search.record import Result
from exactspp.search.state import Checked, Exhausted, Undecided


def run_solve(problem: Statement, options: Options) -> Result:
    is_reference = options.method == "reference"
    if is_reference:
        require_polynomial(problem, "The method reference")

    def search(run: Run) -> Checked:
        found = None if is_reference else run.equilibrium()
        if found and (checked := run.listed_equilibrium(found)):
            return checked
        first, *later = schedule.ROUNDS
        loops = []
        try:
            for state in run.searches():
                loops.append(Loop(state, is_reference, run.listed))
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
