"""`bounds`: proved brackets for min-max, max-min and the value in mixed strategies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import fmpq

from exactspp.checker.conclusions import Bracket
from exactspp.checker.proofs import BoundsProof
from exactspp.inputs.numbers import to_rational
from exactspp.model.errors import InputError
from exactspp.model.polynomials import fraction
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.bracketing import BRACKETS, Bracketing
from exactspp.search.record import Result
from exactspp.search.state import Checked

_NAMES = {"minmax": "min-max", "maxmin": "max-min", "mixed": "the mixed value"}


def run_bounds(problem: Statement, tolerance: Any, only: str | None, options: Options) -> Result:
    width = to_rational(tolerance)
    if width <= 0:
        raise InputError(f"the tolerance must be positive, not {tolerance}")
    if only is not None and not (isinstance(only, str) and only in BRACKETS):
        raise InputError(f'only must be "minmax", "maxmin", "mixed" or None, not {only!r}')
    wanted = [only] if only else list(BRACKETS)

    def search(run: Run) -> Checked:
        if found := run.equilibrium():
            guarantees = tuple(found.guarantee(side, width) for side in found.game.problem.sides)
            if checked := run.judged(found, BoundsProof(guarantees)):
                return checked
        return Bracketing(next(run.searches()), width, wanted).run()

    result = run_search(search, problem, "bounds", options, only)
    reason = result.reason and f"{_shortfall(result, width, wanted)}: {result.reason}"
    return replace(result, reason=reason)


def _shortfall(result: Result, width: fmpq, wanted: Sequence[str]) -> str:
    gaps = []
    brackets = {_NAMES[key]: getattr(result, key) for key in wanted}
    if alone := result.problem.lone_player:  # all three are one number
        best = Bracket(result.minmax.lower_strategy, result.maxmin.upper_strategy)
        brackets = {f"the {('infimum', 'supremum')[alone.index]}": best}
    for name, b in brackets.items():
        if b.lower is None or b.upper is None:
            missing = [end for end, v in (("lower", b.lower), ("upper", b.upper)) if v is None]
            gaps.append(f"no {' or '.join(missing)} bound for {name} was proved")
        elif b.upper - b.lower > fraction(width):
            gaps.append(f"the bracket for {name} is still {float(b.upper - b.lower):.2g} wide")
    return ", ".join(gaps) or "the brackets were not checked in time"
