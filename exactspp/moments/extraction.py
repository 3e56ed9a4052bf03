"""Flat truncation (4.7), and the points that a moment sequence describes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from exactspp.algebra.monomials import monomials
from exactspp.model.polynomials import Monomial

_RANK_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Atoms:
    """Approximate minimisers. Unless the ranks have stalled, they are only rough guesses."""

    points: tuple[np.ndarray, ...] = ()
    stalled: bool = False  # rank M_t = rank M_(t-1)
    flat: bool = False  # rank M_t = rank M_(t-d0)


def extract(
    moment: Callable[[Monomial], float], variables: Sequence[int], order: int, step: int
) -> Atoms:
    """Return the atoms at the first degree where the rank stalls, else at the last one."""
    moment = cache(moment)

    def matrix(degree: int, shift: Monomial = ()) -> np.ndarray:
        basis = monomials(variables, degree)
        return np.array([[moment(tuple(sorted(a + b + shift))) for b in basis] for a in basis])

    spectra = [np.linalg.eigh(matrix(t)) for t in range(order + 1)]
    kept = [values > _RANK_TOLERANCE * max(1, values[-1] ** 0.5) for values, _ in spectra]
    ranks = [int(mask.sum()) for mask in kept]
    stalls = [t for t in range(order) if ranks[t] == ranks[t + 1]]
    flat = any(ranks[t] == ranks[t - step] for t in range(step, order + 1))
    degree = stalls[0] if stalls else order - 1
    values, vectors = spectra[degree]
    # In an orthonormal basis, multiplying by a variable is symmetric, and all these matrices
    # share their eigenvectors: one for each atom.
    basis = vectors[:, kept[degree]] / np.sqrt(values[kept[degree]])
    operators = np.array([basis.T @ matrix(degree, (i,)) @ basis for i in variables])
    blend = np.random.default_rng(0).standard_normal(len(variables))
    _, shared = np.linalg.eigh(np.tensordot(blend, operators, 1))
    points = np.einsum("ak,iab,bk->ki", shared, operators, shared)
    return Atoms(tuple(points), bool(stalls), flat)
