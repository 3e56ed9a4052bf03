"""An interior-point method that factors one row for each equation, and none for a Gram entry.

Clarabel factors a row for every entry of every block, which makes it fifty times slower on an
identity of degree 8 in three variables. This is the predictor-corrector method of Helmberg, Rendl,
Vanderbei and Wolkowicz, for programs with an interior on both sides. It detects no infeasibility.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from exactspp.model import deadline
from exactspp.moments.sdp import Sdp, unpack

_MOST_STEPS = 50
_PATIENCE = 3  # steps without a better iterate


def schur_work(sizes: Sequence[int], rows: int, free: int) -> float:
    """Return about how many milliseconds a solution takes."""
    blocks = [(n, min(rows, 4 * n * n)) for n in sizes if n > 1]
    products = (rows + free) ** 3 + sum(3 * m * n**3 + 40 * m * (m + n * n) for n, m in blocks)
    return 15 + 6 * len(blocks) + products / 7e5


def approx_solution(sdp: Sdp, share: float) -> tuple[np.ndarray, np.ndarray]:
    """Return y and the packed dual, once the value is known to a share of itself, or at best."""
    method, best, waited = _Method(sdp), (np.inf, np.zeros(0), np.zeros(0)), 0
    with suppress(np.linalg.LinAlgError):
        for _ in range(_MOST_STEPS):
            deadline.check()
            error, waited = method.error(), waited + 1
            if error < best[0]:
                best, waited = (
                    (error, method.y, method.dual()),
                    0 if error < 0.9 * best[0] else waited,
                )
            is_stuck = waited > _PATIENCE and best[0] < 1e-5
            if is_stuck or not error > max(share * abs(sdp.cost @ method.y), 1e-12):
                break
            method.step()
    return best[1:]


class _Diagonal:
    """All the blocks of size 1, as one vector. `matrix` takes y to the slack S."""

    def __init__(self, matrix: sparse.csr_array, offset: np.ndarray) -> None:
        self.matrix, self.adjoint, self.offset = matrix, sparse.csr_array(matrix.T), offset
        self.x = self.s = np.ones(len(offset))
        self.size = len(offset)

    def add_schur(self, total: np.ndarray) -> None:
        self.inverse = 1 / self.s
        part = (self.adjoint @ (self.matrix * (self.x / self.s)[:, None])).tocoo()
        total[part.row, part.col] += part.data

    def scaled(self, x: np.ndarray, s: np.ndarray) -> np.ndarray:
        """Return the symmetric part of x·s·S⁻¹."""
        return x * s * self.inverse

    def shrinking(self, point: np.ndarray, change: np.ndarray) -> float:
        """Return 1/t for the step t that reaches the boundary, or less than 0."""
        return (-change / point).max(initial=0)


class _Square(_Diagonal):
    """One larger block, with its rows one after the other."""

    def __init__(self, matrix: sparse.csr_array, offset: np.ndarray, size: int) -> None:
        super().__init__(matrix, offset)
        self.x = self.s = np.eye(size).ravel()
        self.size, self._used = size, np.flatnonzero(np.diff(self.adjoint.indptr))
        self._own = self.adjoint[self._used]
        self._stacked = sparse.csr_array(self._own.reshape((len(self._used) * size, size)))

    def add_schur(self, total: np.ndarray) -> None:
        n, count = self.size, len(self._used)
        self.inverse = np.linalg.inv(self._square(self.s)).ravel()
        halves = (self._stacked @ self._square(self.inverse)).reshape(count, n, n)
        products = (self._square(self.x) @ halves).reshape(count, n * n)
        total[np.ix_(self._used, self._used)] += self._own @ products.T

    def scaled(self, x: np.ndarray, s: np.ndarray) -> np.ndarray:
        product = self._square(x) @ self._square(s) @ self._square(self.inverse)
        return (product + product.T).ravel() / 2

    def shrinking(self, point: np.ndarray, change: np.ndarray) -> float:
        values, _, failure = lapack.dsygv(self._square(change), self._square(point), jobz="N")
        if failure:
            raise np.linalg.LinAlgError
        return -values[0]

    def _square(self, entries: np.ndarray) -> np.ndarray:
        return entries.reshape(self.size, self.size)


class _Method:
    """The iterates: y with the slacks S, and the dual's u with the blocks X."""

    def __init__(self, sdp: Sdp) -> None:
        self._sdp, self._equations = sdp, sdp.matrix[: sdp.zeros].toarray()
        self._places = unpack(np.arange(sdp.zeros, len(sdp.offset)), sdp.sizes)
        singles = np.array([p.item() for p in self._places if len(p) == 1], dtype=int)
        self._blocks = [_Diagonal(sdp.matrix[singles], sdp.offset[singles])]
        self._blocks += [
            _Square(sdp.matrix[p.ravel()], sdp.offset[p.ravel()], len(p))
            for p in self._places
            if len(p) > 1
        ]
        self._order = [singles, *(p.ravel() for p in self._places if len(p) > 1)]
        self.y, self._u = np.zeros(len(sdp.cost)), np.zeros(sdp.zeros)

    def dual(self) -> np.ndarray:
        packed = np.append(self._u, np.zeros(len(self._sdp.offset) - len(self._u)))
        packed[np.concatenate(self._order)] = np.concatenate([b.x for b in self._blocks])
        return packed

    def error(self) -> float:
        """Compute the residuals, and return the largest of them and the duality gap."""
        sdp, blocks = self._sdp, self._blocks
        self._costs = sdp.cost - self._u @ self._equations - sum(b.adjoint @ b.x for b in blocks)
        self._misses = -self._equations @ self.y - sdp.offset[: sdp.zeros]
        self._slacks = [b.matrix @ self.y + b.offset - b.s for b in blocks]
        self._gap = sum(b.x @ b.s for b in blocks)
        return max(
            float(self._gap),
            np.abs(np.concatenate([self._costs, self._misses, *self._slacks])).max(),
        )

    def step(self) -> None:
        blocks, count = self._blocks, len(self.y)
        system = np.zeros((count + len(self._u),) * 2)
        for block in blocks:
            block.add_schur(system)
        system[count:, :count], system[:count, count:] = self._equations, self._equations.T
        factors, pivots, failure = lapack.dgetrf(system)
        if failure:
            raise np.linalg.LinAlgError

        def direction(
            targets: list[np.ndarray],
        ) -> tuple[np.ndarray, list[np.ndarray], list[np.ndarray]]:
            """Newton's step for X + dX + X·dS·S⁻¹ = target, solved again for what it misses."""
            step = np.zeros(len(system))
            for is_last in (False, False, True):
                ds = [
                    b.matrix @ step[:count] + r for b, r in zip(blocks, self._slacks, strict=True)
                ]
                dx = [
                    t - b.x - b.scaled(b.x, d) for b, t, d in zip(blocks, targets, ds, strict=True)
                ]
                if not is_last:
                    left = sum(b.adjoint @ d for b, d in zip(blocks, dx, strict=True)) - self._costs
                    right = np.append(
                        left - step[count:] @ self._equations,
                        self._misses - self._equations @ step[:count],
                    )
                    step += lapack.dgetrs(factors, pivots, right)[0]
            return step, dx, ds

        _, dx, ds = direction([0 * b.x for b in blocks])
        primal, dual = self._lengths(dx, ds, 1)
        parts = list(zip(blocks, dx, ds, strict=True))
        left = sum((b.x + primal * p) @ (b.s + dual * d) for b, p, d in parts) / self._gap
        centre = min(left, 1) ** 2 * self._gap / sum(b.size for b in blocks)
        step, dx, ds = direction([centre * b.inverse - b.scaled(p, d) for b, p, d in parts])
        primal, dual = self._lengths(dx, ds, 0.9 + 0.08 * min(primal, dual))
        self.y, self._u = self.y + dual * step[:count], self._u - primal * step[count:]
        for block, p, d in zip(blocks, dx, ds, strict=True):
            block.x, block.s = block.x + primal * p, block.s + dual * d

    def _lengths(
        self, dx: list[np.ndarray], ds: list[np.ndarray], share: float
    ) -> tuple[float, float]:
        """Return how far X and S may move: a share of the way to the boundary, and at most 1."""
        primal = max(b.shrinking(b.x, d) for b, d in zip(self._blocks, dx, strict=True))
        dual = max(b.shrinking(b.s, d) for b, d in zip(self._blocks, ds, strict=True))
        return share / max(primal, share), share / max(dual, share)
