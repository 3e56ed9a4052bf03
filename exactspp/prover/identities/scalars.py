"""Arithmetic and linear algebra on scalars, exact and approximate."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from math import prod

import numpy as np
from flint import arb, arb_mat, fmpq, fmpq_mat

from exactspp.algebra.univariate import as_scalar, as_univariate
from exactspp.checker.positivity import is_positive_definite
from exactspp.checker.proofs import Matrix
from exactspp.kkt.floats import independent_rows
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, height, rational, terms, total, variables_of
from exactspp.model.precision import LOCK, precision
from exactspp.recognition.fields import guess_element
from exactspp.recognition.rationals import approx_log2, exactly, guess_rational, simplest_near

Rows = Sequence[Sequence[Poly]]
_LONGEST = 900  # bits of a number that is sure to fit in a float
_MOST_EXACT_DEGREE = 40  # an exact k-th power has k times the digits, all but a few of them idle


def approx_balls(constants: Constants, scalars: Sequence[Poly], bits: int) -> list[arb]:
    """Return the values to about `bits` bits, allowing for cancellation among long coefficients."""
    guard = max((height(s) + 4 * int(s.total_degree()) for s in scalars if len(s) > 1), default=0)
    balls = constants.enclose(scalars, bits + 64 + guard)
    return [arb(0) if ball.contains(0) else ball.mid() for ball in balls]


def approx_floats(constants: Constants, scalars: Sequence[Poly]) -> list[float]:
    if all(s.is_constant() for s in scalars):
        return [float(rational(s)) for s in scalars]
    return [float(ball) for ball in approx_balls(constants, scalars, 128)]


def approx_coefficients(constants: Constants, poly: Poly) -> dict[Monomial, fmpq]:
    """Return the value of the scalar in front of each monomial, or 0 where it seems to cancel."""
    if not (used := [i for i in variables_of(poly) if i >= constants.first]):
        return dict(terms(poly))
    bits = 128 + height(poly) + 4 * int(poly.total_degree())
    balls = constants.enclose([constants.ring.gen(i) for i in used], 2 * bits)
    if poly.total_degree() <= _MOST_EXACT_DEGREE:
        values = terms(poly.subs(dict(zip(used, map(exactly, balls), strict=True))))
    else:
        values = _rounded_terms(poly, dict(zip(used, balls, strict=True)), 2 * bits)
    noise = fmpq(1, 2**bits)
    return {monomial: value if abs(value) > noise else fmpq(0) for monomial, value in values}


def _rounded_terms(poly: Poly, balls: dict[int, arb], bits: int) -> list[tuple[Monomial, fmpq]]:
    """Put balls in place of the last variables, and keep the midpoints of the coefficients."""
    first, sums = min(balls), defaultdict[Monomial, arb](arb)
    pairs = terms(poly)
    deadline.check()
    with LOCK, precision(bits):
        power = cache(lambda i, k: balls[i] ** k)
        for monomial, coefficient in pairs:
            split = bisect_left(monomial, first)
            factors = (power(i, k) for i, k in Counter(monomial[split:]).items())
            sums[monomial[:split]] += prod(factors, start=arb(coefficient))
    return [(monomial, exactly(ball)) for monomial, ball in sums.items()]


def at_origin(constants: Constants, poly: Poly) -> Poly:
    """Return the scalar that has no variable."""
    zeros = {i: fmpq(0) for i in variables_of(poly) if i < constants.first}
    return poly.subs(zeros) if zeros else poly


def approx_matrix(constants: Constants, rows: Rows) -> np.ndarray:
    """Return the matrix up to a positive factor, which keeps it within the range of floats."""
    entries = [entry for row in rows for entry in row]
    if max(map(height, entries), default=0) > _LONGEST:
        largest = max(abs(exactly(ball)) for ball in approx_balls(constants, entries, 64))
        entries = [entry / largest for entry in entries]
    values = approx_floats(constants, entries)
    return np.array(values).reshape(len(rows), len(rows[0]) if rows else 0)


def seems_positive_definite(constants: Constants, triangle: Matrix) -> bool:
    """Judge in double precision where that is plain, and else as the checker will."""
    lower = np.zeros((len(triangle), len(triangle)))
    scalars = [entry for row in triangle for entry in row]
    if max(map(height, scalars)) < _LONGEST:
        lower[np.tri(len(lower), dtype=bool)] = approx_floats(constants, scalars)
        values = np.linalg.eigvalsh(lower)
        if abs(values[0]) > 1e-10 * np.abs(values).max():
            return bool(values[0] > 0)
    return is_positive_definite(triangle, constants)


def seems_singular(constants: Constants, square: Rows) -> bool:
    """Whether the determinant vanishes to many more bits than the entries have."""
    if np.linalg.cond(approx_matrix(constants, square)) < 1e12:
        return False
    entries = [entry for row in square for entry in row]
    bits = 512 + 4 * max(map(height, entries))
    with LOCK, precision(bits):
        return bool(
            arb_mat(len(square), len(square), constants.enclose(entries, bits)).det().contains(0)
        )


def recognised(constants: Constants, value: fmpq, error: fmpq) -> Poly | None:
    """Return a scalar within `error` of the value that is too short to be so by chance."""
    guess, bits = simplest_near(value, error), -approx_log2(error)
    if guess.q**2 * error < fmpq(1, 10 if bits < 40 else 10**6):
        return constants.ring.constant(guess)
    if len(constants.box) != 1 or bits < 50:
        return None
    with LOCK, precision(bits + 64):
        ball = arb(value).mid()
    return element(constants, lambda _: ball, bits)


def element(constants: Constants, number: Callable[[int], arb], most_bits: int) -> Poly | None:
    """Return the scalar of a field that a number seems to be, from at most so many of its bits."""
    if not constants.box:
        bits = min(most_bits, 384)
        guess = guess_rational(number(bits), bits)
        return None if guess is None else constants.ring.constant(guess)
    alpha, modulus = constants.ring.gen(constants.first), as_univariate(constants.equations[0])
    found = guess_element(
        number, lambda bits: approx_balls(constants, [alpha], bits)[0], modulus.numer(), most_bits
    )
    return None if found is None else as_scalar(found, constants.first)


def is_invertible(constants: Constants, scalar: Poly) -> bool:
    return bool(scalar) and (constants.is_field or scalar.is_constant())


def inverse(constants: Constants, scalar: Poly) -> Poly:
    """Return the inverse of a reduced scalar that `is_invertible`."""
    if scalar.is_constant():
        return constants.ring.constant(1 / rational(scalar))
    modulus = as_univariate(constants.equations[0])
    return as_scalar(as_univariate(scalar).xgcd(modulus)[1], constants.first)


def times(constants: Constants, a: Poly, b: Poly) -> Poly:
    """Return a·b, reduced if the constants form a field."""
    return a * b % constants.equations[0] if len(constants.box) == 1 else a * b


def pivots(matrix: np.ndarray) -> tuple[list[int], list[int]]:
    """Return the rows and columns of a well-conditioned square part that seems of full rank."""
    norms = np.abs(matrix).max(axis=1, keepdims=True, initial=1e-300)
    columns = independent_rows((matrix / norms).T)
    rows = independent_rows((matrix / norms)[:, columns], 1e-13)[: len(columns)]
    return rows.tolist(), columns.tolist()[: len(rows)]


def solve(constants: Constants, square: Rows, right: Rows) -> list[list[Poly]] | None:
    """Return X with square·X = right, or None if a pivot cannot be inverted."""
    if not square:
        return []
    if all(entry.is_constant() for row in square for entry in row):
        return _solve_rational(constants, square, right)
    rows = [[*a, *b] for a, b in zip(square, right, strict=True)]
    for k in range(len(rows)):
        deadline.check()
        usable = [i for i in range(k, len(rows)) if is_invertible(constants, rows[i][k])]
        if not usable:
            return None
        best = min(usable, key=lambda i: len(rows[i][k]))
        rows[k], rows[best] = rows[best], rows[k]
        scale = inverse(constants, rows[k][k])
        rows[k] = [times(constants, scale, entry) for entry in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [
                    a - times(constants, row[k], b) for a, b in zip(row, rows[k], strict=True)
                ]
    return [row[len(rows) :] for row in rows]


def kernel(constants: Constants, rows: Rows) -> list[list[Poly]]:
    """Return exact vectors that span the kernel, if double precision has judged the rank right."""
    kept, bound = pivots(approx_matrix(constants, rows))
    loose = [j for j in range(len(rows[0])) if j not in bound]
    if not loose:
        return []
    solution = solve(
        constants,
        [[rows[i][j] for j in bound] for i in kept],
        [[-rows[i][j] for j in loose] for i in kept],
    )
    if solution is None:
        return []
    solved, constant = dict(zip(bound, solution, strict=True)), constants.ring.constant
    return [
        [solved[j][k] if j in solved else constant(int(j == free)) for j in range(len(rows[0]))]
        for k, free in enumerate(loose)
    ]


def _solve_rational(constants: Constants, square: Rows, right: Rows) -> list[list[Poly]] | None:
    matrix, target = (
        fmpq_mat([[rational(entry) for entry in row] for row in square]),
        constants.ring,
    )
    try:
        if all(entry.is_constant() for row in right for entry in row):
            answer = matrix.solve(fmpq_mat([[rational(entry) for entry in row] for row in right]))
            return [[target.constant(entry) for entry in row] for row in answer.tolist()]
        return [
            [
                total(target, (a * b for a, b in zip(row, column, strict=True) if a))
                for column in zip(*right, strict=True)
            ]
            for row in matrix.inv().tolist()
        ]
    except ZeroDivisionError:
        return None
