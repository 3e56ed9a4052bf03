"""Positive definiteness, proved in ball arithmetic."""

from flint import arb, arb_mat

from exactspp.checker.proofs import Matrix
from exactspp.model import limits
from exactspp.model.constants import Constants
from exactspp.model.precision import precision, rising


def is_positive_definite(triangle: Matrix, constants: Constants) -> bool:
    """Return True only if the symmetric matrix with this lower triangle is positive definite.

    False proves nothing: the matrix may be indefinite, or the precision too low.
    """
    size = len(triangle)
    scalars = [entry for row in triangle for entry in row]
    for bits in rising(128, max(512, limits.PRECISION * 16 // max(size, 16))):
        limits.spend_on_matrix(size, bits)
        balls = iter(constants.enclose(scalars, bits))
        lower = [[next(balls) for _ in row] for row in triangle]
        rows = [[lower[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
        with precision(bits):
            verdict = _pivots_are_positive(rows)
        if verdict is not None:
            return verdict
    return False


def _pivots_are_positive(rows: list[list[arb]]) -> bool | None:
    """[[A, Bᵀ], [B, C]] is positive definite just if A and C - B·A⁻¹·Bᵀ are. None is unsure."""
    if len(rows) == 1:
        pivot = rows[0][0]
        return True if pivot > 0 else False if pivot <= 0 else None
    half = len(rows) // 2
    a = [row[:half] for row in rows[:half]]
    if not (verdict := _pivots_are_positive(a)):
        return verdict
    b = arb_mat([row[:half] for row in rows[half:]])
    c = arb_mat([row[half:] for row in rows[half:]])
    return _pivots_are_positive((c - b * arb_mat(a).solve(b.transpose(), nonstop=True)).tolist())
