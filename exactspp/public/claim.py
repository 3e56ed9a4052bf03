"""`Claim`: what the checker accepted, with its problem, numbers and brackets as users hold them."""

from copy import copy
from dataclasses import dataclass, field
from typing import Any

from exactspp.checker import conclusions
from exactspp.checker.conclusions import Point
from exactspp.model.digits import Number, rational_text
from exactspp.model.statement import Statement
from exactspp.public.problem import Problem
from exactspp.public.real import Real


@dataclass(frozen=True, repr=False)
class Strategy(conclusions.Strategy[Real]):
    """How one player secures a level: by a mixture of points, or by the best of some replies."""

    _problem: Statement | None = field(default=None, compare=False)  # names the variables

    def __repr__(self) -> str:
        promise = f"F {'<' if self.player == 'x' else '>'} {rational_text(self.level)}"
        count = len(self.points)
        return f"<Strategy of {self.player}: {promise}, by {count} point{'s' * (count != 1)}>"

    def _repr_markdown_(self) -> str | None:
        from exactspp.reports.notebook import strategy_markdown

        return strategy_markdown(self, self._problem) if self._problem else None


@dataclass(frozen=True, repr=False)
class Bracket(conclusions.Bracket[Real]):
    """Proved bounds on a value, None where missing, and the strategies that secure them."""

    _problem: Statement | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        from exactspp.reports.brackets import shown_as

        shown = shown_as("value", self)
        return f"<Bracket: {shown.lower or '-inf'} to {shown.upper or 'inf'}>"

    def _repr_markdown_(self) -> str | None:
        from exactspp.reports.notebook import bracket_markdown

        return bracket_markdown(self, self._problem) if self._problem else None


_PUBLIC: dict[type, type] = {
    Point: Point,
    conclusions.Strategy: Strategy,
    conclusions.Bracket: Bracket,
}


@dataclass(frozen=True, repr=False)
class Claim(conclusions.Claim[Real]):
    """A statement about a problem that the checker has accepted. `str` gives it in words.

    >>> print(spp.solve(spp.Problem("t^2 - t", spp.space("t"))).claim)
    The global minimum of F is -1/4, attained at
      t = 1/2
    This is the only global minimiser.
    """

    problem: Problem

    @classmethod
    def _of(cls, claim: conclusions.Claim, labels: tuple[str, ...] = ()) -> "Claim":
        """A certificate has no labels, so those come from the caller's problem."""
        done: dict[int, Any] = {}  # points share their halves, and brackets their strategies

        def public(value: Any) -> Any:
            if id(value) not in done:
                done[id(value)] = converted(value)
            return done[id(value)]

        def converted(value: Any) -> Any:
            if isinstance(value, Statement):
                problem = Problem._of(copy(value))
                problem.labels = labels or problem.labels
                return problem
            if isinstance(value, Number):
                return Real(value.constants, value.scalar)
            if kind := _PUBLIC.get(type(value)):
                own = {} if kind is Point else {"_problem": public(claim.problem)}
                return kind(**{key: public(v) for key, v in vars(value).items()}, **own)
            return tuple(map(public, value)) if isinstance(value, tuple) else value

        return cls(**{key: public(value) for key, value in vars(claim).items()})

    def __repr__(self) -> str:
        value = "" if self.value is None else f", value {self.value}"
        return f"<Claim about {self.problem.label or 'a problem'}: {self.status}{value}>"

    def _repr_markdown_(self) -> str:
        from exactspp.reports.notebook import claim_markdown

        return claim_markdown(self)
