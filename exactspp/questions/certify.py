"""`certify`: prove or refute a point that was found elsewhere."""

from collections.abc import Sequence

from flint import fmpq

from exactspp.model.statement import Statement
from exactspp.presolve.scaling import choices_of_units
from exactspp.questions.options import Options
from exactspp.questions.running import run_search
from exactspp.search.given_point import prove_or_refute
from exactspp.search.record import Result
from exactspp.search.state import Checked, SearchState


def run_certify(problem: Statement, given: Sequence[fmpq], options: Options) -> Result:
    def search(states: list[SearchState]) -> Checked:
        units = next(choices_of_units(problem))
        states.append(SearchState(units))
        inner = zip(given, units.centre, units.scale, strict=True)
        return prove_or_refute(states[0], tuple((v - centre) / scale for v, centre, scale in inner))

    return run_search(search, problem, "certify", options)
