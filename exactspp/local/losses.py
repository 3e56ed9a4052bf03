"""A program as one player sees it, and polynomials whose values come from a program."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from exactspp.kkt.floats import Polys
from exactspp.local.programs import Program
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side

_WORST = 1e150  # the loss at a pole


@dataclass(frozen=True)
class Losses:
    """A program's outputs at the pairs `origins + directions·move`, for one player's moves."""

    program: Program
    origins: np.ndarray
    directions: np.ndarray
    parts: Program | None = None  # smooth functions whose largest is the one output
    weights: np.ndarray | None = None  # if only this sum of the outputs is wanted

    @classmethod
    def against(cls, program: Program, side: Side, opponents: np.ndarray) -> "Losses":
        """Return the losses against fixed points."""
        slopes = np.zeros((*opponents.shape, len(side.variables)))
        return cls._against(program, side, opponents, slopes)

    @classmethod
    def against_maps(cls, program: Program, side: Side, maps: Sequence[Sequence[Poly]]) -> "Losses":
        """Return the losses against replies that are affine in the player's own variables."""
        images, zero = [Polys.of(m, side.variables) for m in maps], np.zeros(len(side.variables))
        offsets = np.array([image.values(zero) for image in images])
        slopes = np.array([image.jacobian(zero) for image in images])
        return cls._against(program, side, offsets, slopes)

    @classmethod
    def _against(
        cls, program: Program, side: Side, offsets: np.ndarray, slopes: np.ndarray
    ) -> "Losses":
        count, size = len(offsets), len(side.variables)
        origins = [np.zeros((count, size)), offsets]
        directions = [np.tile(np.eye(size), (count, 1, 1)), slopes]
        if side.index:
            origins, directions = origins[::-1], directions[::-1]
        return cls(program, np.concatenate(origins, axis=1), np.concatenate(directions, axis=1))

    def __len__(self) -> int:
        return self._count if self.weights is None else 1

    @property
    def smooth(self) -> "Losses":
        return replace(self, program=self.parts, parts=None) if self.parts else self

    def values(self, points: np.ndarray) -> np.ndarray:
        table = self.program.values(self._pairs(points)).reshape(*points.shape[:-1], self._count)
        if not np.isfinite(table).all():
            table = np.nan_to_num(table, nan=_WORST, posinf=_WORST, neginf=_WORST)
        return table if self.weights is None else table @ self.weights[:, None]

    def jacobian(self, points: np.ndarray, /) -> np.ndarray:
        leading, (count, width, size) = points.shape[:-1], self.directions.shape
        slopes = self.program.jacobian(self._pairs(points))
        slopes = slopes.reshape(*leading, count, len(self.program), width)
        if not np.isfinite(slopes).all():
            slopes = np.nan_to_num(slopes, posinf=_WORST, neginf=-_WORST)
        table = (slopes @ self.directions).reshape(*leading, self._count, size)
        return table if self.weights is None else self.weights[None] @ table

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        shares = multipliers if self.weights is None else multipliers[0] * self.weights
        rows = shares.reshape(len(self.origins), len(self.program))
        total = np.zeros((len(point), len(point)))
        for origin, directions, own in zip(self.origins, self.directions, rows, strict=True):
            if own.any():
                hessian = self.program.hessian(origin + directions @ point, own)
                total += directions.T @ np.nan_to_num(hessian, posinf=0, neginf=0) @ directions
        return total

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array(self.hessian(point, multipliers))

    @property
    def _count(self) -> int:
        return len(self.origins) * len(self.program)

    def _pairs(self, points: np.ndarray) -> np.ndarray:
        """Return a row for each move and reply. A lone pair is a vector, which is faster."""
        if points.ndim == 1:
            pairs = self.origins + self.directions @ points
            return pairs[0] if len(pairs) == 1 else pairs
        pairs = self.origins + np.einsum("kij,pj->pki", self.directions, points)
        return pairs.reshape(-1, pairs.shape[-1])


@dataclass(frozen=True)
class WrittenPolys(Polys):
    """Polynomials that are evaluated as they were written. Their terms still show their shape."""

    written: Program | Losses

    def values(self, points: np.ndarray) -> np.ndarray:
        return self.written.values(points)

    def gradient(self, point: np.ndarray) -> np.ndarray:
        return self.written.jacobian(point)[0]

    def jacobian(self, points: np.ndarray) -> np.ndarray:
        return self.written.jacobian(points)

    def hessian(self, point: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        return self.written.hessian(point, multipliers)

    def sparse_jacobian(self, point: np.ndarray) -> sparse.csr_array:
        return sparse.csr_array(self.written.jacobian(point))

    def sparse_hessian(self, point: np.ndarray, multipliers: np.ndarray) -> sparse.csr_array:
        return self.written.sparse_hessian(point, multipliers)
