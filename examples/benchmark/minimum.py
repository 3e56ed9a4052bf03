"""The floating-point peer for a problem without a maximiser: one global solve by SCIP."""

import time

import pyscipopt
import scip_model
from outcome import TOLERANCE, Outcome

import exactspp as spp


def solve(problem: spp.Problem, time_limit: float) -> Outcome:
    """Settle the minimum to the tolerance, without a proof, within the problem's own bounds."""
    variables = problem.minimize.variables
    objective = scip_model.terms(problem.objective, variables)
    rules = scip_model.rules(problem.minimize)
    start = time.perf_counter()
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams(
        {"limits/time": time_limit, "limits/gap": TOLERANCE, "limits/absgap": TOLERANCE}
    )
    point = [model.addVar(lb=None) for _ in variables]
    scip_model.constrain(model, rules, point)
    level = model.addVar(lb=None)  # SCIP takes only a linear objective
    model.addCons(scip_model.expression(objective, point) <= level)
    model.setObjective(level)
    model.optimize()
    status, seconds = model.getStatus(), time.perf_counter() - start
    if status in ("optimal", "gaplimit"):
        return Outcome("saddle", seconds, model.getObjVal())
    if status in ("infeasible", "unbounded", "inforunbd"):
        return Outcome("no_saddle", seconds)
    return Outcome("undecided", seconds, reason=f"SCIP ended with the status {status}")
