"""The paper's examples, with the methods side by side."""

from collections.abc import Sequence
from pathlib import Path

import methods
import ratios
import tables
from outcome import Row, conflict

import exactspp as spp

FILES = {
    path.stem.removeprefix("example-"): path
    for path in sorted((Path(__file__).parents[1] / "paper").glob("*.toml"))
}


def compare(limits: methods.Limits, examples: Sequence[str]) -> int:
    """Print the table, and return the number of examples on which two methods disagree."""
    methods.warm_up(limits)
    tables.header("problem", "answer", *(f"{m} (s)" for m in limits), "certificate (kB)")
    rows, disputes = [], 0
    for example in examples:
        problem = spp.load(FILES[example])
        row = {method: methods.run(method, problem, limit) for method, limit in limits.items()}
        rows.append(row)
        answer = next((o.status for o in row.values() if o.settled), "undecided")
        if conflict(row):
            disputes += 1
            answer = "DISPUTED: " + "; ".join(f"{m} {o.status} {o.value}" for m, o in row.items())
        times = (f"{o.seconds:.2f}" if o.settled else f"({o.seconds:.0f})" for o in row.values())
        size = next((row[m].certificate_bytes for m in methods.OWN if m in row), None)
        tables.row(problem.name, answer, *times, tables.kilobytes(size))
    _print_totals(limits, rows)
    return disputes


def _print_totals(limits: methods.Limits, rows: Sequence[Row]) -> None:
    settled = {m: [row[m].seconds for row in rows if row[m].settled] for m in limits}
    spent = {m: sum(row[m].seconds for row in rows) for m in limits}
    tables.row("settled", "", *(f"{len(s)} of {len(rows)}" for s in settled.values()), "")
    tables.row("total of those", "", *(f"{sum(s):.2f}" for s in settled.values()), "")
    tables.row("total of all", "", *(f"{s:.2f}" for s in spent.values()), "")
    allowed = ", ".join(f"{method} {limit:g} s" for method, limit in limits.items())
    print(f"\nA time in brackets settled nothing. Limits for each problem: {allowed}.\n")
    for other in ("scip", "reference"):
        if "auto" in limits and settled.get(other):
            print(
                f"- auto on all {len(rows)} / {other} on the {len(settled[other])} that it "
                f"settles: {spent['auto'] / sum(settled[other]):.3f}"
            )
    ratios.print_means(limits, rows)
