"""The floating-point peer: an exchange method for min-max and max-min, on the global solver SCIP.

In turn, each player optimises against the replies known so far, and the opponent's best reply to
that point joins them. A saddle point exists if the two values meet, and none if they part.
"""

import math
import time
from collections.abc import Sequence

import pyscipopt
import scip_model
import sympy
from outcome import TOLERANCE, Outcome

import exactspp as spp

RADIUS = 10  # spatial branching needs bounds, so every variable is confined to ±RADIUS


class Stalled(Exception):
    """SCIP ran out of time or found no point."""


class Player:
    """One player, who minimises its loss: F for x, and -F for y."""

    def __init__(
        self, loss: sympy.Expr, own: spp.Domain, other: spp.Domain, tolerance: float
    ) -> None:
        self.size, self.tolerance = len(own.variables), tolerance
        self.loss = scip_model.terms(loss, own.variables + other.variables)
        self.rules = scip_model.rules(own)
        self.replies: list[list[float]] = []
        self.lower, self.upper = -math.inf, math.inf  # on the least worst-case loss

    def advance(self, opponent: "Player", end: float) -> None:
        """Make one exchange. Both bounds come from SCIP's dual bounds."""
        # Closing the last digits is most of SCIP's work, and is wasted while the bracket is wide.
        width = self.upper - self.lower
        gap = max(self.tolerance / 8, width / 20) if math.isfinite(width) else 0.01
        point, lower = self.minimise(self.replies, gap, end)
        reply, least = opponent.minimise([point], gap, end)
        self.lower, self.upper = max(self.lower, lower), min(self.upper, -least)
        self.replies.append(reply)

    def minimise(
        self, against: Sequence[Sequence[float]], gap: float, end: float
    ) -> tuple[list[float], float]:
        """Return a point within `gap` of the least worst loss against these, and a lower bound."""
        model = pyscipopt.Model()
        model.hideOutput()
        model.setParams({"limits/time": max(end - time.perf_counter(), 0), "limits/absgap": gap})
        model.setParam("numerics/feastol", min(1e-6, self.tolerance / 100))
        own = [model.addVar(lb=-RADIUS, ub=RADIUS) for _ in range(self.size)]
        scip_model.constrain(model, self.rules, own)
        worst = model.addVar(lb=None if against else 0)
        for other in against:
            model.addCons(scip_model.expression(self.loss, [*own, *other]) <= worst)
        model.setObjective(worst)
        model.optimize()
        if model.getStatus() not in ("optimal", "gaplimit"):
            raise Stalled(f"SCIP ended with the status {model.getStatus()}")
        return [model.getVal(v) for v in own], model.getDualbound() if against else -math.inf

    @property
    def finished(self) -> bool:
        return self.upper - self.lower <= self.tolerance / 2


def solve(problem: spp.Problem, time_limit: float, tolerance: float = TOLERANCE) -> Outcome:
    """Settle the problem to the tolerance, without a proof."""
    objective, first, second = problem.objective, problem.minimize, problem.maximize
    x, y = Player(objective, first, second, tolerance), Player(-objective, second, first, tolerance)
    start = time.perf_counter()
    try:
        while True:
            for player, opponent in ((x, y), (y, x)):
                if not player.finished:
                    player.advance(opponent, start + time_limit)
                # min-max lies in [x.lower, x.upper], and max-min in [-y.upper, -y.lower].
                slack = tolerance * max(1, min(abs(x.upper), abs(y.upper)))
                seconds = time.perf_counter() - start
                if x.upper + y.upper <= slack:
                    return Outcome("saddle", seconds, (x.upper - y.upper) / 2)
                if x.lower + y.lower > slack:
                    return Outcome("no_saddle", seconds)
                if x.finished and y.finished:
                    raise Stalled("the gap is about as wide as the tolerance")
    except Stalled as error:
        return Outcome("undecided", time.perf_counter() - start, reason=str(error))
