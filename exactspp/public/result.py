"""`Result`: what `solve`, `certify` and `bounds` return."""

from dataclasses import dataclass
from typing import Any

from exactspp.checker.conclusions import Status
from exactspp.public.claim import Bracket, Claim
from exactspp.public.problem import Problem
from exactspp.public.real import Real
from exactspp.search import record


@dataclass(frozen=True, repr=False)
class Result(record.Result[Real]):
    """The answer. Every exact number in it comes from `claim`, which the checker accepted.

    An undecided result may still have a claim: the bounds that were proved on the way.

    >>> result = spp.solve(spp.Problem("x^2 + x*y - y^2 - 5*x", spp.space("x"), spp.space("y")))
    >>> result.value, result.points, result.complete
    (Real(-5), (Point(x=(Real(2),), y=(Real(1),)),), True)
    """

    _NO_BRACKET = Bracket()

    problem: Problem
    status: Status
    claim: Claim | None = None

    @classmethod
    def _of(cls, result: record.Result) -> "Result":
        problem = Problem._of(result.problem)
        public: dict[str, Any] = {
            "problem": problem,
            "claim": result.claim and Claim._of(result.claim, problem.labels),
        }
        return cls(**vars(result) | public)

    def __repr__(self) -> str:
        value = "" if self.value is None else f", value {self.value}"
        return f"<Result of {self.problem.label or 'a problem'}: {self.status}{value}>"

    def __str__(self) -> str:
        from exactspp.reports.text import result_text

        return result_text(self)

    def _repr_markdown_(self) -> str:
        from exactspp.reports.notebook import result_markdown

        return result_markdown(self)
