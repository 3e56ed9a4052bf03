"""Every problem file of a folder, by exactspp and beside it by SCIP."""

import re
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import methods
import ratios
import tables
from isolation import isolated
from outcome import Outcome, Row, conflict

import exactspp as spp

_WARM_UP_SECONDS = 30


def problem_files(directory: Path, only: re.Pattern[str]) -> list[Path]:
    """Return the TOML files whose name, without the ending, has a match of `only`.

    Raise `InputError` if there are none.
    """
    try:
        files = sorted(path for path in directory.iterdir() if path.suffix == ".toml")
    except OSError as error:
        raise spp.InputError(
            f"{directory}: {error.strerror}. Name a folder that holds problem files."
        ) from None
    if not files:
        raise spp.InputError(f"{directory} holds no problem files. Their names end in .toml.")
    if not (chosen := [path for path in files if only.search(path.stem)]):
        raise spp.InputError(
            f'--only "{only.pattern}" matches no problem file of {directory}. It is a regular '
            f'expression, searched for in names such as "{files[0].stem}".'
        )
    return chosen


def compare(files: Sequence[Path], limit: float) -> int:
    """Print the table. Return 1 if the methods disagree, else 2 if a file is bad, else 0."""
    chosen = ["auto", "scip"]
    if methods.is_missing("scip"):
        chosen.remove("scip")
        print(f"SCIP is not installed, so exactspp runs alone. {methods.HOW_TO_INSTALL}.\n")
    columns = [title for m in chosen for title in (m, f"{m} value", f"{m} (s)")]
    tables.header("problem", *columns, "verify (s)", "note")
    rows, unread = [], 0
    for path in files:
        try:
            problem = spp.load(path)
        except spp.InputError as error:
            unread += 1
            tables.row(path.stem, *[""] * len(columns), "", f"NOT READ: {error}")
            continue
        row = {method: _run_isolated(method, problem, limit) for method in chosen}
        rows.append(row)
        _print_row(path.stem, row)
    _print_counts(chosen, rows, unread, limit)
    ratios.print_means(chosen, rows)
    if any(map(conflict, rows)):
        return 1
    return 2 if unread else 0


def _run_isolated(method: str, problem: spp.Problem, limit: float) -> Outcome:
    outcome = isolated(2 * limit + 60, _measure, method, problem, limit)
    return outcome or Outcome("undecided", limit, reason="the process died or had to be stopped")


def _measure(method: str, problem: spp.Problem, limit: float) -> Outcome:
    """Time one method and, if it gives a proof, a separate check of that."""
    methods.warm_up({method: _WARM_UP_SECONDS})
    if method not in methods.OWN:
        return methods.run(method, problem, limit)
    outcome, certificate = methods.prove(method, problem, limit)
    if certificate is None or not outcome.settled:
        return outcome
    start = time.perf_counter()
    spp.verify(certificate, problem)
    return replace(outcome, verify_seconds=time.perf_counter() - start)


def _print_row(name: str, row: Row) -> None:
    cells, notes = [], ["DISPUTED"] if conflict(row) else []
    for method, outcome in row.items():
        value = "" if outcome.value is None else f"{outcome.value:.8g}"
        cells += [outcome.status, value, f"{outcome.seconds:.3f}"]
        if not outcome.settled and outcome.reason:
            notes.append(f"{method}: {outcome.reason.split('. ')[0]}")
    check = row["auto"].verify_seconds
    tables.row(name, *cells, "" if check is None else f"{check:.3f}", "; ".join(notes))


def _print_counts(chosen: Sequence[str], rows: Sequence[Row], unread: int, limit: float) -> None:
    print(f"\nThe limit is {limit:g} s a problem for each method. Only auto gives proofs.")
    if "scip" in chosen:
        print("In a game, SCIP confines every variable to ±10, which can change the answer.")
    print(f"\n- files: {len(rows)} run, {unread} not read")
    for method in chosen:
        print(f"- settled by {method}: {sum(row[method].settled for row in rows)} of {len(rows)}")
    if len(chosen) > 1:
        print(f"- disputed: {sum(map(conflict, rows))}")
