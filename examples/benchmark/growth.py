"""Time, memory and certificate size as problems grow, until the method gives up."""

import resource
import sys
from collections.abc import Callable, Sequence

import methods
import tables
from generate import chain, matrix_game, with_saddle, without_saddle
from isolation import isolated
from outcome import Outcome

import exactspp as spp

VARIABLES = (2, 3, 5, 10, 15, 20, 30, 40, 60, 80, 120, 160, 240, 320, 480)
DEGREES = (2, 4, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64)
CHAIN_LENGTHS = (10, 30, 100, 300, 1000)

# Each family has a generator and its ladder of (variables a player, degree).
FAMILIES = {
    "saddle-quadratic": (with_saddle, [(n, 2) for n in VARIABLES]),
    "saddle-quartic": (with_saddle, [(n, 4) for n in VARIABLES]),
    "saddle-degree": (with_saddle, [(3, d) for d in DEGREES]),
    "gap-quadratic": (without_saddle, [(n, 2) for n in VARIABLES]),
    "gap-quartic": (without_saddle, [(n, 4) for n in VARIABLES]),
    "gap-degree": (without_saddle, [(3, d) for d in DEGREES]),
    "matrix-game": (matrix_game, [(n, 2) for n in VARIABLES]),
    "chain": (chain, [(n, 4) for n in CHAIN_LENGTHS]),
}


def climb(limits: methods.Limits, families: Sequence[str], steps: int | None) -> None:
    """Print a row for each step of each ladder, up to the first that is not proved."""
    tables.header(
        *("family", "variables", "degree", "method", "answer"),
        *("time (s)", "peak memory (MB)", "certificate (kB)"),
    )
    for family in families:
        generator, ladder = FAMILIES[family]
        for method, limit in limits.items():
            for n, degree in ladder[:steps]:
                sizes = (n,) if generator in (matrix_game, chain) else (n, degree)
                found = isolated(2 * limit + 60, _measure, generator, sizes, method, limit)
                place = family, f"{n} + {n}", degree, method
                if found is None:
                    tables.row(*place, "the process died or had to be stopped", "", "", "")
                    break
                outcome, peak = found
                tables.row(
                    *place,
                    outcome.status if outcome.settled else outcome.reason.split(". ")[0],
                    f"{outcome.seconds:.2f}",
                    f"{peak / 1e6:,.0f}",
                    tables.kilobytes(outcome.certificate_bytes if outcome.settled else None),
                )
                if not outcome.settled:
                    break


def _measure(
    generator: Callable[..., spp.Problem], sizes: tuple[int, ...], method: str, limit: float
) -> tuple[Outcome, int]:
    """Return the outcome, and the peak resident memory of this whole process in bytes."""
    methods.warm_up({method: limit})
    outcome = methods.run(method, generator(*sizes), limit)
    unit = 1 if sys.platform == "darwin" else 1024
    return outcome, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
