"""Random problems: how many are proved, how fast, and whether the methods agree."""

import statistics
import sys
from collections import Counter
from importlib import import_module

import methods
import ratios
import tables
from generate import random_problem
from outcome import Outcome, Row, conflict

_CLOSER = 1e-7


def survey(limits: methods.Limits, seeds: range) -> int:
    """Print the summary, and return the number of contradictions."""
    methods.warm_up(limits)
    rows: list[Row] = []
    contradictions, unproved, reruns = [], [], []
    for seed in seeds:
        problem = random_problem(seed)
        row = {method: methods.run(method, problem, limit) for method, limit in limits.items()}
        line = "; ".join([problem.name, *(_described(m, o) for m, o in row.items())])
        print(line, file=sys.stderr)
        verdicts = dict(row)
        if conflict(row) and "scip" in row and row["scip"].status == "saddle":
            # A gap may be narrower than SCIP's tolerance, so it gets a second, closer look.
            verdicts["scip"] = import_module("exchange").solve(problem, 4 * limits["scip"], _CLOSER)
            reruns.append(f"{line}; then {_described('scip', verdicts['scip'])}")
        if conflict(verdicts):
            contradictions.append(line)
        rows.append(row)
        for method, outcome in row.items():
            if method in methods.OWN and not outcome.settled:
                unproved.append(f"{problem.name}; {method}: {outcome.reason}")
    print(f"Seeds {seeds[0]} to {seeds[-1]}. Only auto and reference give proofs.\n")
    counts = ("saddle", "no_saddle", "undecided")
    tables.header("method", "settled", *counts, "median (s)", "slowest (s)", "total (s)")
    for method in limits:
        found = [row[method] for row in rows]
        statuses, times = Counter(o.status for o in found), [o.seconds for o in found]
        tables.row(
            method,
            f"{sum(o.settled for o in found) / len(found):.1%}",
            *(statuses[status] for status in counts),
            *(f"{summary(times):.2f}" for summary in (statistics.median, max, sum)),
        )
    if "auto" in limits and len(limits) > 1:
        print()
        ratios.print_means(limits, rows)
    _print_list("Not proved", unproved)
    if len(limits) > 1:
        compared = sum(sum(o.settled for o in row.values()) > 1 for row in rows)
        _print_list(f"Given to SCIP again with a tolerance of {_CLOSER:g}", reruns)
        _print_list(f"Contradictions among the {compared} settled more than once", contradictions)
    return len(contradictions)


def _described(method: str, outcome: Outcome) -> str:
    value = "" if outcome.value is None else f" {outcome.value:.6g}"
    return f"{method} {outcome.status}{value} in {outcome.seconds:.2f} s"


def _print_list(title: str, lines: list[str]) -> None:
    print(f"\n{title}: {len(lines)}", *(f"- {line}" for line in lines), sep="\n")
