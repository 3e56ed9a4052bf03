"""`multipliers`, in the problem's own symbols."""

from exactspp.kkt.multiplier_polynomials import Multipliers, derive_multipliers
from exactspp.public.problem import Problem


def multipliers(problem: Problem) -> Multipliers:
    """Return the multiplier polynomials, or raise `SingularConstraints` if none are found.

    >>> spp.multipliers(spp.Problem("x*y", spp.ball("x"), spp.sphere("y"))).lam
    (-x*y/2,)
    """
    return derive_multipliers(problem, problem._symbols)
