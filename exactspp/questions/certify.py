"""`certify`: prove or refute a point that was found elsewhere."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactspp import schedule
from exactspp.checker.conclusions import Status
from exactspp.checker.proofs import SaddlePair, SaddleProof
from exactspp.inputs.messages import at
from exactspp.inputs.numbers import to_rational
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement
from exactspp.prover.convex import Equilibrium
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.running import run_search
from exactspp.search.given_point import GivenPointSearch, is_within_radius
from exactspp.search.loop import Loop
from exactspp.search.record import Given, Result
from exactspp.search.state import Checked, SearchState

_SAME = fmpq(1, 1000)  # relative to each coordinate; farther points are left to the search


def run_certify(problem: Statement, point: Sequence[fmpq], radius: Any, options: Options) -> Result:
    given = Given(tuple(point), None if radius is None else _radius(radius))

    def search(run: Run) -> Checked:
        found = run.equilibrium()
        if (
            found
            and _is_near(run, found, given)
            and (checked := run.judged(found, SaddleProof((found.pair(),))))
        ):
            return checked
        state = next(run.searches())
        local = GivenPointSearch(state, given)
        checked = local.prove_or_refute()
        if checked[1].status == Status.REFUTED and local.leaves_radius_open:
            run.settle(checked)
            return _found_afresh(state, local, given) or checked
        return checked

    return run_search(search, problem, "certify", options, given=given)


def _radius(value: Any) -> fmpq:
    with at("the radius"):
        radius = to_rational(value)
    if radius < 0:
        raise InputError(f"the radius must be zero or more, not {value}")
    return radius


def _is_near(run: Run, found: Equilibrium, given: Given) -> bool:
    place = run.lowerings[0].lifting.inner_point(given.point, 64)
    if given.radius is None:
        return found.is_next_to(place, _SAME)
    origins = enumerate(run.lowerings[0].lifting.origins)
    own = (k for k, i in origins if i < run.problem.size)
    return all(abs(found.point[k] - place[k]) <= given.radius for k in own)


def _found_afresh(state: SearchState, local: GivenPointSearch, given: Given) -> Checked | None:
    """Search as `solve` first does, and keep a saddle point that lies within the radius."""

    def alone(_: SearchState, pair: SaddlePair) -> Checked | None:
        return state.checked(SaddleProof((local.nearest(pair),)))

    checked = Loop(state, False, alone).run(schedule.ROUNDS[0])
    return checked if checked and is_within_radius(checked[1], given) else None
