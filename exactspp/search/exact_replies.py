"""A reply of the search as an exact point of the user's set."""

from flint import fmpq

from exactspp.algebra.rewriting import Renumbering
from exactspp.checker.proofs import Reply
from exactspp.kkt.floats import Vector
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.prover.witnesses import exact_points
from exactspp.search.state import SearchState


def outer_reply(
    state: SearchState, side: Side, wanted: Vector, step: fmpq
) -> tuple[Constants, Reply] | None:
    """Return an exact point of the user's set. F's definitions are left to the checker."""
    problem, lowering = state.problem, state.presolved.lowering
    constants, (point,) = exact_points(problem, [(side, wanted)], step)
    if not point:
        return None
    widened = Renumbering(constants, problem.width(1))
    lifted = state.presolved.coordinates.outer_point(side.variables, list(map(widened, point)))
    outward = lowering.outward(widened.constants, 1)
    reply = Reply(lifted, (), (None,) * len(problem.definitions))
    return outward.constants, lowering.outer_reply(side.index, outward, reply)
