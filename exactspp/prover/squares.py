"""A sparse positive semidefinite quadratic form as a sum of squares, without a solver."""

from collections.abc import Iterator, Mapping

import numpy as np
from flint import fmpq
from scipy import sparse

from exactspp.algebra.blocks import square
from exactspp.algebra.linear import Row, as_poly, components
from exactspp.checker.proofs import Block
from exactspp.kkt.matrices import symmetric_factors
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.prover.lagrangian import quadratic_form
from exactspp.recognition.rationals import decimal_near, exactly

Form = Mapping[int, Row]  # the rows of a symmetric matrix S, which stands for dᵀ·S·d
_Square = tuple[fmpq, Row]  # a weight, and a linear form

_SMALL = 12  # variables, whose Gram matrix is easier to read than their squares
_DENSE = 1 / 4  # the share of nonzero entries from which a Gram matrix is shorter, too


def as_blocks(constants: Constants, form: Form) -> list[Block] | None:
    """Return blocks whose sum is the form, or None if it does not seem semidefinite."""
    if any(row.get(i, 0) <= 0 for i, row in form.items()):
        return None
    blocks, variables = [], list(form)
    for numbers in components([row.keys() for row in form.values()]):
        part = {variables[k]: form[variables[k]] for k in numbers}
        is_sparse = len(part) > _SMALL and sum(map(len, part.values())) < _DENSE * len(part) ** 2
        squares = None
        if is_sparse or len(part) == 1:
            squares = _dominant(part) or _definite(part)
        if squares:
            blocks += [
                square(as_poly(constants.ring, row), weight=weight) for weight, row in squares
            ]
        elif block := _gram(constants, part):
            blocks.append(block)
        else:
            return None
    return blocks


def _gram(constants: Constants, form: Form) -> Block | None:
    entries = ((i, j, c) for i, row in form.items() for j, c in row.items() if i <= j)
    constant = constants.ring.constant
    return quadratic_form(constants, {(i, j): constant(c * (1 + (i < j))) for i, j, c in entries})


def _dominant(form: Form) -> list[_Square] | None:
    """A diagonally dominant form is a sum of squares of one or two variables."""
    squares, one = [], fmpq(1)
    for i, row in form.items():
        if (spare := 2 * row[i] - sum(map(abs, row.values()))) < 0:
            return None
        squares += [(spare, {i: one})] if spare else []
        squares += [(abs(c), {i: one, j: c / abs(c)}) for j, c in row.items() if i < j and c]
    return squares


def _definite(form: Form) -> list[_Square] | None:
    """Take off the rounded factors of S - shift·I, which leaves a dominant form."""
    variables, unit = list(form), max(row[i] for i, row in form.items())
    places = {i: k for k, i in enumerate(variables)}
    entries = [(places[i], places[j], float(c / unit)) for i in form for j, c in form[i].items()]
    rows, columns, values = zip(*entries, strict=True)
    matrix = sparse.csc_array((values, (rows, columns)))
    for shift in (1e-3, 1e-6, 1e-9):
        rest, squares = {i: dict(row) for i, row in form.items()}, []
        for weight, column in _factors(matrix, shift):
            deadline.check()
            row = {variables[k]: c for k, c in column.items()}
            squares.append((unit * weight, row))
            for i, a in row.items():
                for j, b in row.items():
                    rest[i][j] = rest[i].get(j, 0) - unit * weight * a * b
        if squares and (small := _dominant(rest)):
            return squares + small
    return None


def _factors(matrix: sparse.csc_array, shift: float) -> Iterator[_Square]:
    """Yield the rounded pivots and columns of L·D·Lᵀ; none unless all the pivots are positive."""
    if (factors := symmetric_factors(matrix - shift * sparse.eye_array(matrix.shape[0]))) is None:
        return
    pivots, lower, order = factors.U.diagonal(), factors.L.tocsc(), np.argsort(factors.perm_c)
    step = exactly(shift / 10**4)
    for k, pivot in enumerate(pivots if pivots.min() > shift / 100 else ()):
        span = slice(*lower.indptr[k : k + 2])
        column = zip(order[lower.indices[span]].tolist(), lower.data[span].tolist(), strict=True)
        rounded = {i: decimal_near(exactly(c), step) for i, c in column}
        yield decimal_near(exactly(float(pivot)), step), {i: c for i, c in rounded.items() if c}
