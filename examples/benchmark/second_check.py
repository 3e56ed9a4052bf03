"""The time that Coq takes to check the proofs of the paper's examples."""

import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import paper
import tables

import exactspp as spp


def measure(examples: Sequence[str]) -> int:
    """Print the table, and return the number of files that Coq rejects."""
    tables.header("problem", "file (kB)", "coqc (s)")
    rejected = 0
    for example in examples:
        problem = spp.load(paper.FILES[example])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "Proof.v")
            spp.export(spp.solve(problem), path)
            start = time.perf_counter()
            run = subprocess.run(["coqc", path.name], cwd=folder, capture_output=True)
            seconds = "REJECTED" if run.returncode else f"{time.perf_counter() - start:.1f}"
            tables.row(problem.name, tables.kilobytes(path.stat().st_size), seconds)
        rejected += run.returncode != 0
    return rejected
