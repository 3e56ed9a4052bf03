"""One form of semidefinite program, for moment relaxations and sums of squares alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Sdp:
    """Minimise cost·y subject to `matrix` @ y + `offset` ∈ {0}^zeros × PSD × ... × PSD.

    After the first `zeros` rows, a block of size n takes n(n+1)/2 rows: its entries (i, j) with
    i ≤ j, in the order of `numpy.triu_indices(n)`, unscaled.

    The dual asks for a free vector u and positive semidefinite X_k with
    cost_i = u·matrix[:zeros, i] + Σ_k trace(X_k · A_ki), where A_ki is block k of column i.
    """

    cost: np.ndarray
    matrix: sparse.csr_array
    offset: np.ndarray
    zeros: int
    sizes: tuple[int, ...]


class Outcome(Enum):
    """What a solver reported. None of these proves anything."""

    SOLVED = auto()  # perhaps only roughly
    INFEASIBLE = auto()  # the solver found a certificate that no y exists
    UNBOUNDED = auto()
    FAILED = auto()  # says nothing about the program


@dataclass(frozen=True)
class Solution:
    """A solver's answer. The arrays are meaningful only if the outcome is SOLVED."""

    outcome: Outcome
    y: np.ndarray
    free: np.ndarray  # u of the dual
    blocks: tuple[np.ndarray, ...]  # X_k of the dual, as full symmetric matrices
    error: float  # an estimate of the residuals and the duality gap


@cache
def triangle(size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns of a block's entries, in the order in which they are stored."""
    rows, columns = np.triu_indices(size)
    return rows, columns


def pack(blocks: Sequence[np.ndarray]) -> np.ndarray:
    """Return the blocks' upper triangles, one after the other."""
    return np.concatenate([block[triangle(len(block))] for block in blocks])


def unpack(entries: np.ndarray, sizes: Sequence[int]) -> list[np.ndarray]:
    """Return the symmetric blocks whose upper triangles `entries` begins with."""
    blocks, position = [], 0
    for size in sizes:
        rows, columns = triangle(size)
        block = np.empty((size, size), dtype=entries.dtype)
        block[rows, columns] = block[columns, rows] = entries[position : position + len(rows)]
        blocks.append(block)
        position += len(rows)
    return blocks


def on_diagonal(sizes: Sequence[int]) -> np.ndarray:
    """Return, for each stored entry, whether it lies on its block's diagonal."""
    return np.concatenate([np.equal(*triangle(size)) for size in sizes])
