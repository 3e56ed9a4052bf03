"""`solve_many`: one result for each problem, in order, on any executor."""

import inspect
import pickle
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from queue import SimpleQueue
from typing import Any
from uuid import uuid4

from exactspp.checker.conclusions import Status
from exactspp.inputs.domain import read_statement, space
from exactspp.model.errors import InputError
from exactspp.model.statement import Statement
from exactspp.questions.options import Options
from exactspp.questions.progress import Progress
from exactspp.questions.solve import run_solve
from exactspp.search.record import Result

Lost = dict[int, BaseException]  # by position: why the executor gave no result


def run_batch(
    problems: Iterable[Statement],
    executor: Executor | None,
    progress: bool | None,
    options: Options,
) -> list[Result]:
    if isinstance(problems, str | bytes) or not isinstance(problems, Iterable):
        raise InputError(f"expected a list of problems, not {type(problems).__name__}")
    if not isinstance(executor, Executor | None):
        raise InputError(
            "executor must be a concurrent.futures executor, such as ProcessPoolExecutor() or, "
            f"for Dask, client.get_executor(); not {type(executor).__name__}"
        )
    if not isinstance(progress, bool | None):
        raise InputError(f"progress must be True, False or None, not {progress!r}")
    items = list(problems)
    with Progress(len(items), progress) as display:
        batch = _Batch(items, options, display)
        if executor is None:
            batch.run_here()
        else:
            batch.run_on(executor)
    return [batch.results[i] for i in range(len(items))]


class _Batch:
    """The problems and their results so far, by position."""

    def __init__(self, items: Sequence[Any], options: Options, display: Progress) -> None:
        self.results: dict[int, Result] = {}
        self._options, self._display = options, display
        self._problems = {i: item for i, item in enumerate(items) if isinstance(item, Statement)}
        for i, item in enumerate(items):
            if i not in self._problems:
                reason = f"item {i} is of type {type(item).__name__}, not a Problem; see load."
                blank, _ = read_statement("0", space("x"), None, f"item {i} (not a problem)")
                self._record(i, _undecided(blank, reason, options))

    def run_here(self) -> None:
        for i, problem in self._problems.items():
            self._record(i, _attempt(problem, self._options))

    def run_on(self, executor: Executor) -> None:
        """A dying worker takes other problems with it, so only one that fails alone has failed."""
        lost = self._run(executor, list(self._problems))
        while lost:
            broken = any(isinstance(error, BrokenProcessPool) for error in lost.values())
            # A process pool works in order: the culprit is among the first that it left undone.
            suspects = getattr(executor, "_max_workers", 1) if broken else len(lost)
            positions = sorted(lost)
            for i in positions[:suspects]:
                with _usable(executor, broken, 1) as alone:
                    error = self._run(alone, [i]).get(i)
                if error is not None:
                    self._record(i, _undecided(self._problems[i], _loss(error), self._options))
            with _usable(executor, broken, suspects) as together:
                lost = self._run(together, positions[suspects:])

    def _run(self, executor: Executor, positions: Sequence[int]) -> Lost:
        futures: dict[Future[Result], int] = {}
        # `as_completed` would wait for ever for a future that the executor's shutdown cancels.
        finished: SimpleQueue[Future[Result]] = SimpleQueue()
        lost: Lost = {}
        try:
            for i in positions:
                try:
                    pickled = pickle.dumps(self._problems[i])
                    future = executor.submit(_work, pickled, self._options, uuid4().hex)
                except Exception as error:
                    lost[i] = error
                else:
                    futures[future] = i
                    future.add_done_callback(finished.put)
            for _ in futures:
                future = finished.get()
                try:
                    result = future.result()
                except Exception as error:
                    lost[futures[future]] = error
                else:
                    self._record(futures[future], result)
        finally:
            for future in futures:
                future.cancel()
        return lost

    def _record(self, position: int, result: Result) -> None:
        self.results[position] = result
        self._display.count(result.status)


@contextmanager
def _usable(executor: Executor, broken: bool, workers: int) -> Iterator[Executor]:
    """Yield the executor, or in place of a broken process pool a new one with its settings."""
    if not broken:
        yield executor
        return
    # A pool keeps no public record of its settings.
    names = list(inspect.signature(ProcessPoolExecutor).parameters)[1:]
    settings = {n: getattr(executor, f"_{n}") for n in names if hasattr(executor, f"_{n}")}
    with ProcessPoolExecutor(workers, **settings) as pool:
        yield pool


def _work(pickled: bytes, options: Options, _ticket: str) -> Result:
    """Solve a problem that travelled as bytes, so that no scheduler on the way took it apart.

    The ticket makes each call new. Dask would answer a second try with the first one's error.
    """
    return _attempt(pickle.loads(pickled), options)


def _attempt(problem: Statement, options: Options) -> Result:
    try:
        return run_solve(problem, options)
    except InputError as error:
        return _undecided(problem, f"this is bad input: {error}", options)
    except Exception as error:
        reason = f"solve raised {_described(error)}. Solve this problem alone for the traceback."
        return _undecided(problem, reason, options)


def _undecided(problem: Statement, reason: str, options: Options) -> Result:
    return Result(
        problem, Status.UNDECIDED, reason=reason, digits=options.digits, method=options.method
    )


def _loss(error: BaseException) -> str:
    if isinstance(error, BrokenProcessPool):
        return (
            "its worker process died, also with no other problem running. Try more memory, and "
            'in a script start the pool under `if __name__ == "__main__":`.'
        )
    return f"the executor gave no result, also on a second try: {_described(error)}."


def _described(error: BaseException) -> str:
    return f"{type(error).__name__} ({error})" if str(error) else type(error).__name__
