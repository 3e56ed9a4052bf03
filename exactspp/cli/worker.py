"""The search in a process of its own, which can be ended whatever it is doing.

It sends what it has as it goes, so the last result that arrived stands in for its answer.
"""

import gc
import io
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import exactspp as spp
from exactspp import schedule
from exactspp.cli.signals import STOPPING, StopRequests
from exactspp.cli.terminal import StatusLine
from exactspp.model.statement import Statement
from exactspp.questions import reasons
from exactspp.questions.supervisor import SUPERVISOR
from exactspp.questions.watchdog import Overdue, guarded, resident_bytes
from exactspp.reports.text import status_text
from exactspp.search.record import NO_PROBLEM

_POLL_SECONDS = 0.02
_Pipe = Any  # its class depends on the system


@dataclass(frozen=True)
class Job:
    """One call of a public function, whose time limit has run since `start`."""

    question: str
    problem: "spp.Problem"
    options: dict[str, Any]
    start: float

    def answer(self) -> "spp.Result":
        return getattr(spp, self.question)(self.problem, **self.options)


def loaded(path: str, labels: str | None, seconds: float) -> "spp.Problem | None":
    """Return the problem in a file, or None if reading it takes all the time."""
    with suppress(Overdue):
        return guarded(
            lambda: spp.load(path, labels=labels), max(0, seconds) + schedule.LAST_SECONDS
        )
    return None


def unread(seconds: float) -> "spp.Result":
    """Return the result about a problem that is not known."""
    reason = reasons.out_of_time(seconds, "All of it went into reading the file.")
    return spp.Result(spp.Problem._of(NO_PROBLEM), spp.Status.UNDECIDED, reason=reason)


def supervised(job: Job, line: StatusLine, requests: StopRequests) -> "spp.Result":
    """Return the job's result, finished or not. No signal cuts a message from it in two."""
    # A fork needs no copy of the problem, and NumPy's threads do not exist yet.
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_work, args=(job, theirs, ours, line.is_shown), daemon=True)
    with requests.postponed(), ours:
        with theirs:
            process.start()
        try:
            return _follow(job, process, ours, line, requests.times)
        finally:
            process.kill()
            process.join(_POLL_SECONDS)


def _follow(
    job: Job, process: Any, pipe: _Pipe, line: StatusLine, stops: list[float]
) -> "spp.Result":
    seconds, is_asked = job.options["time_limit"], False
    method = job.options.get("method", job.question)
    latest = spp.Result(
        job.problem,
        spp.Status.UNDECIDED,
        reason=reasons.out_of_time(seconds),
        method=method,
        only=job.options.get("only"),
    )
    while time.monotonic() < job.start + max(0, seconds) + schedule.LAST_SECONDS:
        line.tick()
        if resident_bytes(process.pid) > schedule.MOST_PROCESS_BYTES:
            return _ended(latest, reasons.too_large())
        if stops[1:] or (stops and time.monotonic() > stops[0] + 2 * schedule.FINISHING_SECONDS):
            return _ended(latest, reasons.INTERRUPTED)
        try:
            if stops and not is_asked:
                is_asked = True
                pipe.send_bytes(b"stop")
            if not pipe.poll(_POLL_SECONDS):
                continue
            kind, content = _Unpickler(pipe.recv_bytes(), job.problem).load()
        except (EOFError, OSError):
            process.join(0.2)
            return _ended(latest, reasons.crashed(process.exitcode))
        match kind:
            case "answer":
                return content
            case "error":
                raise content
            case "message":
                line.tick(message=content)
            case "interim":
                latest = spp.Result._of(content)
                line.tick(bounds=status_text(latest))
    return latest


def _ended(latest: "spp.Result", reason: str) -> "spp.Result":
    return replace(latest, reason=latest.reason and reason)


def _work(job: Job, pipe: _Pipe, other_end: _Pipe, is_talkative: bool) -> None:
    other_end.close()
    for number in STOPPING:  # they may reach the whole group, and the other process decides
        signal.signal(number, signal.SIG_IGN)
    sys.stdout = io.StringIO()  # what solvers print must stay out of the result
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    _load(job.question)
    link = _Link(job, pipe)
    SUPERVISOR.set(link)
    if is_talkative:
        logging.getLogger("exactspp").addHandler(link)
        logging.getLogger("exactspp").setLevel(logging.INFO)
    try:
        link.send("answer", job.answer())
    except (spp.InputError, KeyboardInterrupt) as error:
        link.send("error", error)


def _load(question: str) -> None:
    """Import the search. Modules stay for good, so the collector need never look at them."""
    gc.disable()
    getattr(spp, question)
    gc.freeze()
    gc.enable()


class _Link(logging.Handler):
    """The search's end of the pipe."""

    def __init__(self, job: Job, pipe: _Pipe) -> None:
        super().__init__()
        self._job, self._pipe = job, pipe
        self._sender = ThreadPoolExecutor(1, __name__)  # which no watchdog interrupts

    def send(self, kind: str, content: object) -> None:
        _Pickler(data := io.BytesIO()).dump((kind, content))
        with suppress(OSError):  # nobody listens any more
            self._sender.submit(self._pipe.send_bytes, data.getvalue()).result()

    def emit(self, record: logging.LogRecord) -> None:
        self.send("message", record.getMessage())

    def seconds_spent(self) -> float:
        return max(time.monotonic() - self._job.start - schedule.START_SECONDS, 0)

    def receive(self, interim: object) -> None:
        self.send("interim", interim)

    def wants_stop(self) -> bool:
        """The pipe is readable after a request, and also once the other process is gone."""
        try:
            return self._pipe.poll()
        except OSError:
            return True


class _Pickler(pickle.Pickler):
    """Leaves out the problem, which both processes have."""

    def persistent_id(self, value: object) -> str | None:
        return "problem" if isinstance(value, Statement) else None


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, problem: Statement) -> None:
        super().__init__(io.BytesIO(data))
        self._problem = problem

    def persistent_load(self, _: object) -> Statement:
        return self._problem
