"""What surrounds every search: its limits, its numerical settings, and its result."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from exactspp import schedule
from exactspp.model import deadline
from exactspp.model.errors import InputError, LimitError
from exactspp.model.statement import Statement
from exactspp.moments import solvers
from exactspp.questions import reasons
from exactspp.questions.options import Options
from exactspp.questions.run import Run
from exactspp.questions.supervisor import SUPERVISOR
from exactspp.questions.turns import StillWaiting, in_turn
from exactspp.questions.watchdog import Cancelled, OutOfMemory, Overdue, Stopped, guarded
from exactspp.search.record import Given, Result
from exactspp.search.state import LOG, Checked, Exhausted, Undecided

T = TypeVar("T")


def run_search(
    search: Callable[[Run], Checked],
    problem: Statement,
    question: str,
    options: Options,
    only: str | None = None,
    given: Given | None = None,
) -> Result:
    """Run a search within the limits, and turn any end of it into a result."""
    run, supervisor, seconds = (
        Run(problem, question, options, only, given),
        SUPERVISOR.get(),
        options.seconds,
    )
    wants_stop = supervisor.wants_stop if supervisor else lambda: False
    left = seconds - (supervisor.seconds_spent() if supervisor else 0)
    try:
        with deadline.limit(left):
            work = partial(in_turn, partial(_with_numerics, options.solver, partial(search, run)))
            last = left + schedule.OVERDUE_SECONDS
            return run.result(guarded(work, last, schedule.MOST_SEARCH_BYTES, wants_stop))
    except InputError:
        raise
    except KeyboardInterrupt:
        if supervisor is None:
            raise
        ending: BaseException = Cancelled()
    except (Exception, Stopped) as error:  # a fault costs an answer, not the user's run
        LOG.debug("the search ended early", exc_info=True)
        ending = error.with_traceback(None)  # which frees what the search had built
    if run.states and not run.settled:
        _finish(run, options)
    return run.result(None, _reason(ending, run, seconds))


def _finish(run: Run, options: Options) -> None:
    LOG.info("proving the bounds that are cheap")
    seconds = min(max(options.seconds / 4, 0.5), schedule.FINISHING_SECONDS)
    work = partial(in_turn, partial(_with_numerics, options.solver, run.finish))
    try:
        with deadline.limit(seconds):
            guarded(work, seconds, schedule.MOST_SEARCH_BYTES / 10)
    except (Exception, Stopped):
        LOG.debug("the cheap bounds ended early", exc_info=True)


def _reason(ending: BaseException, run: Run, seconds: float) -> str:
    match ending:
        case StillWaiting():
            return (
                f"the time limit of {seconds:g} s passed while another thread was solving. "
                "Threads take turns, so use processes."
            )
        case deadline.OutOfTime() | Overdue():
            return reasons.out_of_time(seconds, run.advice())
        case Cancelled():
            return reasons.INTERRUPTED
        case Exhausted():
            sentences = (
                "no proof was found among the relaxations that fit.",
                str(ending),
                run.advice(),
            )
            return " ".join(filter(None, sentences))
        case Undecided():
            return str(ending)
        case LimitError():
            return reasons.too_large(str(ending))
        case MemoryError() | OutOfMemory():
            return reasons.too_large()
    return f"the search broke down ({ending!r}). Other units may get around this fault."


def _with_numerics(solver: str | None, work: Callable[[], T]) -> T:
    """One BLAS thread is faster on such small matrices, and gives the same answer on every run."""
    with (
        solvers.using(solver),
        _threads().limit(limits=1),
        np.errstate(all="ignore"),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore", RuntimeWarning)  # overflow far out is part of searching
        return work()


@cache
def _threads() -> ThreadpoolController:
    return ThreadpoolController()
