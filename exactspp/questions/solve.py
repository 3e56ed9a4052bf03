"""`solve`: a proved saddle point, or a proof that there is none."""

from exactspp import schedule
from exactspp.kkt.inverse import SingularConstraints
from exactspp.model.statement import Statement
from exactspp.presolve.scaling import choices_of_units
from exactspp.questions.options import Options
from exactspp.questions.running import run_search
from exactspp.search.loop import Loop
from exactspp.search.record import Result
from exactspp.search.state import Checked, SearchState, Undecided


def run_solve(problem: Statement, options: Options) -> Result:
    def search(states: list[SearchState]) -> Checked:
        first, *later = schedule.ROUNDS
        loops = []
        try:
            for units in choices_of_units(problem):
                states.append(SearchState(units))
                loops.append(Loop(states[-1], options.method == "reference"))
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
        raise Undecided(
            "no proof was found among the relaxations that fit in memory. Try bounds on unbounded "
            "variables, removing redundant constraints, or `bounds` for what can be proved."
        )

    return run_search(search, problem, options.method, options)
