"""What surrounds every search: its time limit, its numerical settings, and its result."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from exactspp.checker.conclusions import Status
from exactspp.checker.proofs import BoundsProof
from exactspp.model import deadline
from exactspp.model.errors import InputError, LimitError
from exactspp.model.precision import StillLocked, precision
from exactspp.model.statement import Statement
from exactspp.moments import solvers
from exactspp.questions.options import Options
from exactspp.search.record import Result, closest
from exactspp.search.state import LOG, Checked, SearchState, Undecided


def run_search(
    search: Callable[[list[SearchState]], Checked], problem: Statement, name: str, options: Options
) -> Result:
    """Run a search, which lists the states that it opens, and turn any end of it into a result."""
    start, states = time.perf_counter(), list[SearchState]()
    checked, reason = None, None
    with ExitStack() as surroundings:
        try:
            with deadline.limit(options.seconds):
                # This may wait for another thread, so it comes inside the limit, and outlasts it.
                surroundings.enter_context(_numerics(options.solver))
                checked = search(states)
        except StillLocked:
            reason = (
                f"the time limit of {options.seconds:g} s passed while another thread was solving. "
                "Threads take turns, so use processes."
            )
        except deadline.OutOfTime:
            reason = (
                f"the time limit of {options.seconds:g} s was not enough. Try a longer one, "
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
        for state in reversed(states):
            if checked is None and state.guarantees:
                checked = state.checked(BoundsProof(tuple(state.guarantees)))
    candidates = [c for state in states if reason and (c := state.best_candidate())]
    certificate, claim = checked or (None, None)
    return Result(
        problem,
        status,
        claim,
        certificate,
        reason,
        closest(candidates),
        tuple(step for state in states for step in state.history),
        int(options.digits),
        name,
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
