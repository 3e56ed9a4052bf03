"""Positivity on a box, positive definiteness and regularity, proved in ball arithmetic."""

from collections.abc import Iterable, Sequence

from flint import arb, arb_mat

from exactspp.checker.copies import Copy
from exactspp.checker.proofs import Matrix
from exactspp.model import limits
from exactspp.model.arithmetic import substitute, widen
from exactspp.model.constants import Constants, Interval, Linear
from exactspp.model.polynomials import Poly, rational
from exactspp.model.precision import LOCK, precision, rising

_BITS = 1024  # of the arithmetic on a box


def first_positive_on(
    box: Sequence[Interval],
    polys: Iterable[Poly],
    constants: Constants,
    copies: Iterable[Copy] = (),
) -> int | None:
    """Return the number of a polynomial that is positive on the box, wherever copies have values.

    None proves nothing.
    """
    shift = {i: constants.ring.gen(i) + (low + high) / 2 for i, (low, high) in enumerate(box)}

    def enclosure(poly: Poly) -> arb:
        return constants.enclose_over(substitute(widen(poly, constants.ring), shift), balls, _BITS)

    with LOCK, precision(_BITS):
        balls = {i: arb((a - b) / 2).union(arb((b - a) / 2)) for i, (a, b) in enumerate(box)}
        for variable, _, definition in copies:
            balls[variable] = definition.enclosure(list(map(enclosure, definition.arguments)))
    return next((k for k, poly in enumerate(polys) if enclosure(poly) > 0), None)


def is_positive_definite(triangle: Matrix, constants: Constants) -> bool:
    """Return True only if the symmetric matrix with this lower triangle is positive definite.

    False proves nothing: the matrix may be indefinite, or the precision too low.
    """
    if len(triangle) == 1 and triangle[0][0].is_constant():
        return rational(triangle[0][0]) > 0
    for bits in _precisions(len(triangle)):
        rows = constants.enclose_symmetric(triangle, bits)
        with LOCK, precision(bits):
            verdict = _pivots_are_positive(rows)
        if verdict is not None:
            return verdict
    return False


def is_regular(rows: Sequence[Linear], constants: Constants) -> bool:
    """Return True only if the linear forms make a square matrix with an inverse."""
    if len(set().union(*rows)) != len(rows):
        return False
    if len(rows) == 1:
        return constants.sign(*rows[0].values()) in (-1, 1)
    for bits in _precisions(len(rows)):
        matrix = constants.enclose_square(rows, bits)
        with LOCK, precision(bits):
            if abs(matrix.det()) > 0:
                return True
    return False


def _precisions(size: int) -> Iterable[int]:
    return rising(128, max(512, limits.PRECISION * 16 // max(size, 16)))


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
