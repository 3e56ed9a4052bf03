"""The questions that users ask, with their defaults."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

from exactspp.inputs.points import read_pair
from exactspp.model.errors import InputError
from exactspp.public.problem import Problem
from exactspp.public.result import Result
from exactspp.questions.batch import run_batch
from exactspp.questions.bounds import run_bounds
from exactspp.questions.certify import run_certify
from exactspp.questions.options import Options
from exactspp.questions.solve import run_solve


def solve(
    problem: Problem,
    *,
    digits: int = 20,
    method: str = "auto",
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Find the saddle points of a problem, or show that there are none, with a checked proof.

    `digits` only sets how many digits are shown. `method` is "auto" or "reference", the paper's
    algorithm. `solver` names an SDP solver that CVXPY knows. `time_limit` is in seconds.

    >>> result = spp.solve(spp.Problem("x^2 - y^2 + x + y", spp.cube("x"), spp.cube("y")))
    >>> print(result.status, result.value, result.points[0].x[0])
    saddle 0 -1/2
    """
    return Result._of(run_solve(_checked(problem), Options(digits, method, solver, time_limit)))


def bounds(
    problem: Problem,
    *,
    tolerance: Any = "1e-6",
    only: str | None = None,
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Bracket min-max, max-min and the mixed value, each to a width of `tolerance`.

    The status is `proved` if all three get there. Otherwise it is `undecided`, and the result
    holds the sides that are proved. With `only` set to "minmax", "maxmin" or "mixed", that bracket
    alone is sought, and decides the status.

    >>> guess = spp.Problem("(x - y)^2", spp.cube("x"), spp.cube("y"))
    >>> bracket = spp.bounds(guess, only="minmax", tolerance="1e-9").minmax
    >>> bracket.lower <= 1 <= bracket.upper
    True
    """
    options = Options(solver=solver, time_limit=time_limit)
    return Result._of(run_bounds(_checked(problem), tolerance, only, options))


def certify(
    problem: Problem,
    x: Any = (),
    y: Any = (),
    *,
    radius: Any = None,
    digits: int = 20,
    solver: str | None = None,
    time_limit: float | None = 300,
) -> Result:
    """Prove the saddle point next to (x, y), or refute the point, or say `undecided`.

    x and y list the coordinates in their declared order, or map variables to values. With one
    player, one point is enough. `radius` is how far each proved coordinate may be from the given
    one; by default that is about 1% of the size of the sets. A refuted result has an exact better
    reply, or names a constraint that the point breaks.

    >>> problem = spp.Problem("x^3 - 6*x", spp.box("x", 0, 2))
    >>> spp.certify(problem, [1.414]).points[0].x[0].exact()
    sqrt(2)
    >>> print(spp.certify(problem, [1]).status)
    refuted
    >>> print(spp.certify(problem, [1.414], radius=1e-6).status)
    refuted
    """
    given = read_pair(_checked(problem), problem._symbols, x, y)
    options = Options(digits, solver=solver, time_limit=time_limit)
    return Result._of(run_certify(problem, given, radius, options))


def solve_many(
    problems: Iterable[Problem],
    executor: Executor | None = None,
    *,
    progress: bool | None = None,
    **options: Any,
) -> list[Result]:
    """Return `solve(problem, **options)` for each problem, in order.

    `executor` is any `concurrent.futures` executor, and is left open; without one the problems are
    solved here, one by one. A failure makes that problem's result `undecided` and costs no other.
    `progress` goes to standard error, by default only if that is a terminal.

    >>> problems = [spp.Problem(f"x^2 - {k}*x", spp.space("x")) for k in (2, 4)]
    >>> [result.value for result in spp.solve_many(problems, progress=False)]
    [Real(-1), Real(-4)]
    """
    return list(map(Result._of, run_batch(problems, executor, progress, Options.named(options))))


def _checked(problem: Problem) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}; see exactspp.load")
    return problem
