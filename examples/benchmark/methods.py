"""The four methods behind one call."""

import time
from importlib import import_module
from importlib.util import find_spec

from isolation import isolated
from outcome import Outcome

import exactspp as spp

OWN = ("auto", "reference")
PEERS = {"scip": "pyscipopt", "z3": "z3"}  # and the module that each needs
HOW_TO_INSTALL = "In the clone, run pip install '.[benchmark]'"
Limits = dict[str, float]  # the chosen methods, and the seconds that each has for a problem


def is_missing(method: str) -> bool:
    return method in PEERS and find_spec(PEERS[method]) is None


def run(method: str, problem: spp.Problem, time_limit: float) -> Outcome:
    """Time one method. For exactspp that includes writing the certificate and checking it."""
    if method == "scip":
        peer = "minimum" if problem.maximize is None else "exchange"
        return import_module(peer).solve(problem, time_limit)
    if method == "z3":
        # Z3 does not notice its time limit inside long algebraic computations.
        outcome = isolated(time_limit + 10, import_module("quantified").solve, problem, time_limit)
        return outcome or Outcome("undecided", time_limit, reason="Z3 died or had to be stopped")
    return prove(method, problem, time_limit)[0]


def prove(
    method: str, problem: spp.Problem, time_limit: float
) -> tuple[Outcome, spp.Certificate | None]:
    """Time one of exactspp's own methods, and keep its certificate."""
    start = time.perf_counter()
    result = spp.solve(problem, method=method, time_limit=time_limit)
    outcome = Outcome(
        str(result.status),
        time.perf_counter() - start,
        None if result.value is None else float(result.value),
        result.certificate and len(result.certificate.text.encode()),
        result.reason,
    )
    return outcome, result.certificate


def warm_up(limits: Limits) -> None:
    """Solve a tiny problem, so that no later time includes loading the libraries."""
    problem = spp.Problem("(x - y)^2", spp.box("x"), spp.box("y"))
    for method, time_limit in limits.items():
        run(method, problem, time_limit)
