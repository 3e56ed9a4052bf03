"""All 17 examples of the paper, beside what the paper reports for them.

The paper's times are from another machine and include no proofs. Iteration counts depend on the
method. Examples 6.1(i) and 6.2(i) have segments of saddle points, and 6.3(ii) has four.
"""

from pathlib import Path

import exactspp as spp

# The number of saddle points listed, iterations and seconds, from section 6 of the paper.
REPORTED = {
    "6-01-i": (1, 1, 2),
    "6-01-ii": (1, 2, 7.5),
    "6-01-iii": (4, 2, 99),
    "6-01-iv": (0, 4, 32),
    "6-02-i": (1, 2, 3.7),
    "6-02-ii": (0, 3, 12.8),
    "6-03-i": (3, 1, 75),
    "6-03-ii": (1, 4, 6),
    "6-04-i": (9, 2, 64),
    "6-04-ii": (0, 4, 127),
    "6-05": (1, 1, 3.3),
    "6-06": (0, 3, 37.3),
    "6-07": (1, 1, 4.8),
    "6-08": (1, 1, 113),
    "6-09": (1, 9, 64),
    "6-10": (2, 2, 7),
    "6-11": (1, 1, 32),
}

folder = Path(__file__).parent / "paper"
results = spp.solve_many(spp.load(folder / f"example-{key}.toml") for key in REPORTED)

ROW = "{:<17} {:<10} {:>19} {:>14} {:>18} {:>15}"
print(ROW.format("", "status", "value", "points (paper)", "iterations (paper)", "seconds (paper)"))
for result, reported in zip(results, REPORTED.values(), strict=True):
    found = len(result.points), result.iterations, f"{result.seconds:.2f}"
    pairs = (f"{ours} ({theirs})" for ours, theirs in zip(found, reported, strict=True))
    print(ROW.format(result.problem.name, result.status, str(result.value or ""), *pairs))
