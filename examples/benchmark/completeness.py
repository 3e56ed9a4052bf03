"""What the proof that a list is complete costs, on problems with one saddle point."""

import statistics
import time
from collections.abc import Iterator
from unittest import mock

import generate
import tables

import exactspp as spp
from exactspp.search.listing import Listing

_REPEATS = 3  # of each run, of which the fastest counts


def compare(seeds: range, is_small: bool) -> None:
    """Print the times of `solve` without that proof, and with it."""
    tables.header("problems", "complete", "without (s)", "with (s)", "ratio", "median ratio")
    for title, problems in _families(seeds, is_small):
        results = [(problem, spp.solve(problem)) for problem in problems]
        single = [(p, r) for p, r in results if len(r.points) == 1 and not r.seems_continuum]
        if times := [_times(problem) for problem, _ in single]:
            without, with_it = map(sum, zip(*times, strict=True))
            median = statistics.median(b / a for a, b in times)
            count = f"{sum(result.complete for _, result in single)} of {len(single)}"
            tables.row(
                title, count, *(f"{x:.2f}" for x in (without, with_it, with_it / without, median))
            )


def _families(seeds: range, is_small: bool) -> Iterator[tuple[str, list[spp.Problem]]]:
    yield "random", list(map(generate.random_problem, seeds))
    if not is_small:
        larger = generate.with_saddle(20, 4), generate.with_saddle(3, 8), generate.chain(100)
        for problem in (*larger, *map(generate.matrix_game, (30, 160))):
            yield str(problem.name), [problem]


def _times(problem: spp.Problem) -> tuple[float, float]:
    without, with_it = [], []
    for _ in range(_REPEATS):
        with mock.patch.object(Listing, "checked", lambda listing, _: listing.first()):
            without.append(_seconds(problem))
        with_it.append(_seconds(problem))
    return min(without), min(with_it)


def _seconds(problem: spp.Problem) -> float:
    start = time.process_time()
    spp.solve(problem)
    return time.process_time() - start
