"""What surrounds every search: its options, its time limit, and the making of the result."""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from numbers import Real as Number

import numpy as np
from threadpoolctl import ThreadpoolController

from exactspp.checker.claims import Status
from exactspp.checker.proofs import BoundsProof
from exactspp.model import deadline
from exactspp.model.errors import InputError, LimitError
from exactspp.model.precision import precision
from exactspp.model.problem import Problem
from exactspp.model.reals import require_digits
from exactspp.moments import solvers
from exactspp.search.arena import LOG, Arena, Checked
from exactspp.search.result import Result, closest


class Undecided(Exception):
    """The search gives up. The message says why, and what to try."""


def conduct(
    search: Callable[[list[Arena]], Checked],
    problem: Problem,
    method: str,
    digits: int,
    solver: str | None,
    time_limit: float | None,
) -> Result:
    """Run a search, which lists the arenas it opens, and turn any end of it into a result."""
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}; see exactspp.load")
    require_digits(digits)
    seconds = math.inf if time_limit is None else time_limit
    if isinstance(seconds, bool) or not isinstance(seconds, Number) or not seconds > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    start, arenas = time.perf_counter(), []
    checked, reason = None, None
    with _numerics(solver):
        try:
            with deadline.limit(float(seconds)):
                checked = search(arenas)
        except deadline.OutOfTime:
            reason = (
                f"the time limit of {float(seconds):g} s was not enough. Try a longer one, "
                "fewer variables or a lower degree, or bounds on unbounded variables."
            )
        except Undecided as error:
            reason = str(error)
        except (LimitError, MemoryError) as error:
            reason = (
                f"the proof would be too large ({error or 'out of memory'}). Try a smaller problem."
            )
        except InputError:
            raise
        except Exception as error:  # a fault in the search costs an answer, not the user's run
            LOG.debug("the search broke down", exc_info=True)
            reason = f"the search broke down ({error!r}). Other units may get around this fault."
        status = Status.UNDECIDED if checked is None else checked[1].status
        for arena in reversed(arenas):
            if checked is None and arena.guarantees:
                checked = arena.checked(BoundsProof(tuple(arena.guarantees)))
    candidates = [c for arena in arenas if reason and (c := arena.best_candidate())]
    certificate, claim = checked or (None, None)
    return Result(
        problem,
        status,
        claim,
        certificate,
        reason,
        closest(candidates),
        tuple(step for arena in arenas for step in arena.history),
        int(digits),
        method,
        time.perf_counter() - start,
    )


@contextmanager
def _numerics(solver: str | None) -> Iterator[None]:
    """One BLAS thread is faster on such small matrices, and gives the same answer on every run."""
    with (
        precision(64),
        solvers.using(solver),
        _threads().limit(limits=1),
        np.errstate(all="ignore"),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore", RuntimeWarning)  # overflow far out is part of searching
        yield


@cache
def _threads() -> ThreadpoolController:
    return ThreadpoolController()
