"""How two methods compare in time, with the same weight for a quick problem as for a slow one."""

import statistics
from collections.abc import Iterable, Sequence

from outcome import Row


def print_means(methods: Iterable[str], rows: Sequence[Row]) -> None:
    """Print the geometric mean of the time of `auto` over that of each other method."""
    chosen = list(methods)
    if "auto" not in chosen:
        return
    for other in chosen:
        if other == "auto":
            continue
        ratios = [
            row["auto"].seconds / row[other].seconds
            for row in rows
            if row["auto"].settled and row[other].settled
        ]
        mean = f"{statistics.geometric_mean(ratios):.3g}" if ratios else "none"
        print(
            f"- time of auto / {other}, geometric mean over the {len(ratios)} that both settle: "
            f"{mean}"
        )
