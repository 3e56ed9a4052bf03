"""`bounds`: proved brackets for min-max, max-min and the value in mixed strategies."""

from dataclasses import replace
from typing import Any

from flint import fmpq

from exactspp.checker.proofs import BoundsProof
from exactspp.inputs.numbers import to_rational
from exactspp.model.errors import InputError
from exactspp.model.polynomials import fraction
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.bracketing import Bracketing
from exactspp.search.convex import as_iteration, equilibrium
from exactspp.search.forms import searches
from exactspp.search.record import Result
from exactspp.search.state import Checked, judged


def run_bounds(problem: Statement, tolerance: Any, options: Options) -> Result:
    width = to_rational(tolerance)
    if width <= 0:
        raise InputError(f"the tolerance must be positive, not {tolerance}")

    def search(run: Run) -> Checked:
        if found := equilibrium(problem):
            run.record(as_iteration(found))
            guarantees = tuple(found.guarantee(side, width) for side in problem.sides)
            if checked := judged(problem, BoundsProof(guarantees)):
                return checked
        return Bracketing(next(searches(problem, run.opened)), width).run()

    result = run_search(search, problem, "bounds", options)
    return replace(result, reason=result.reason and f"{_shortfall(result, width)}: {result.reason}")


def _shortfall(result: Result, width: fmpq) -> str:
    gaps = []
    for name, b in (
        ("min-max", result.minmax),
        ("max-min", result.maxmin),
        ("the mixed value", result.mixed),
    ):
        if b.lower is None or b.upper is None:
            missing = [end for end, v in (("lower", b.lower), ("upper", b.upper)) if v is None]
            gaps.append(f"{name} has no {' or '.join(missing)} bound")
        elif b.upper - b.lower > fraction(width):
            gaps.append(f"{name} has width {float(b.upper - b.lower):.2g}")
    return ", ".join(gaps) or "the brackets were not checked in time"
