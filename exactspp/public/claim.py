"""`Claim`: what the checker accepted, with its problem and numbers as users hold them."""

from dataclasses import dataclass, is_dataclass, replace
from typing import Any

from exactspp.checker import conclusions
from exactspp.model.digits import Number
from exactspp.model.statement import Statement
from exactspp.public.problem import Problem
from exactspp.public.real import Real


@dataclass(frozen=True)
class Claim(conclusions.Claim[Real]):
    """A statement about a problem that the checker has accepted. `str` gives it in words."""

    problem: Problem

    @classmethod
    def _of(cls, claim: conclusions.Claim) -> "Claim":
        done: dict[int, Any] = {}  # points share their halves, and brackets their strategies

        def public(value: Any) -> Any:
            if id(value) not in done:
                done[id(value)] = converted(value)
            return done[id(value)]

        def converted(value: Any) -> Any:
            if isinstance(value, Statement):
                return Problem._of(value)
            if isinstance(value, Number):
                return Real(value.constants, value.scalar)
            if is_dataclass(value) and not isinstance(value, type):
                return replace(value, **{key: public(v) for key, v in vars(value).items()})
            return tuple(map(public, value)) if isinstance(value, tuple) else value

        return cls(**{key: public(value) for key, value in vars(claim).items()})
