"""`solve`: a proved saddle point, or a proof that there is none."""

from exactspp.kkt.inverse import SingularConstraints
from exactspp.model.errors import InputError
from exactspp.model.problem import Problem
from exactspp.search.arena import Arena, Checked
from exactspp.search.loop import Loop
from exactspp.search.result import Result
from exactspp.search.scaling import choices_of_units
from exactspp.search.session import Undecided, conduct

_ROUNDS = (1, 3, 5)  # each choice of units gets these levels of effort in turn


def solve(
    problem: Problem,
    *,
    digits: int = 20,
    method: str = "auto",
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Find the saddle points of a problem, or show that there are none, with a checked proof.

    `digits` only sets how many digits are shown. `method` is "auto" or "reference", the paper's
    algorithm. `solver` names an SDP solver that CVXPY knows. `time_limit` is in seconds.
    """
    if method not in ("auto", "reference"):
        raise InputError(f'method must be "auto" or "reference", not {method!r}')

    def search(arenas: list[Arena]) -> Checked:
        loops = []
        try:
            for units in choices_of_units(problem):
                arenas.append(Arena(units))
                loops.append(Loop(arenas[-1], method == "reference"))
                if checked := loops[-1].run(_ROUNDS[0]):
                    return checked
            for last_level in _ROUNDS[1:]:
                for loop in loops:
                    if checked := loop.run(last_level):
                        return checked
        except SingularConstraints as error:
            raise Undecided(
                f"{error} The method auto does not need nonsingular constraints."
            ) from None
        raise Undecided(
            "no proof was found among the relaxations that fit in memory. Try bounds on unbounded "
            "variables, removing redundant constraints, or `bounds` for what can be proved."
        )

    return conduct(search, problem, method, digits, solver, time_limit)
