"""The margin problem in any precision, from a double-precision solver used again and again.

Where the margin is too thin to see, change coordinates so that the last solution becomes the
identity matrix, and solve again: each round magnifies about six more digits. Only the products
that carry the table from round to round need high precision. Nothing here is rigorous.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from flint import arb, arb_mat
from scipy import sparse

from exactspp import schedule
from exactspp.model import deadline
from exactspp.model.precision import LOCK, precision
from exactspp.moments.margin import Margin, margins
from exactspp.moments.sdp import on_diagonal, pack, triangle, unpack
from exactspp.moments.table import Table

_PASS_BITS = 40  # what one singular value decomposition resolves
_ZOOM = 1e-6  # eigenvalues below this are magnified alike
_GRID = 2.0**-25  # products of two numbers on this grid are exact in double precision


def work(shape: tuple[int, int], sizes: Sequence[int]) -> int:
    """Return about how many multiplications one round is worth."""
    rows, columns = shape
    return 100_000 + rows * (rows * columns + sum((n * (n + 1) // 2) ** 2 for n in sizes))


def working_precision(bits: int) -> int:
    """Return the precision that an accuracy of `bits` bits needs."""
    return 3 * bits + 256


def precise_margins(table: Table, sizes: tuple[int, ...], bits: int) -> Iterator[Margin]:
    """Yield ever more accurate solutions, until the margin's sign is plain or `bits` are spent."""
    with LOCK, precision(working_precision(bits)):
        view = _View(table, sizes, bits)
    while view.scale > arb(2) ** -bits:
        matrix = sparse.csc_array(np.hstack([_floats(part) for part in view.parts]))
        *_, margin = None, *margins(matrix, sizes, schedule.FIRST.solver_steps)
        if margin is None or margin.error > 1e-4:
            return
        with LOCK, precision(working_precision(bits)):
            original = view.original(margin)
        yield original
        if margin.is_negative or (margin.is_positive and margin.least > _ZOOM):
            return
        with LOCK, precision(working_precision(bits)):
            view.magnify(margin)


class _View:
    """The equations on X, where Q = S·X·Sᵀ, with orthonormal rows and no free unknowns."""

    def __init__(self, table: Table, sizes: tuple[int, ...], bits: int) -> None:
        dense = np.zeros((len(table.row_of), len(table.starts) - 1), dtype=object)
        columns = np.repeat(np.arange(dense.shape[1]), np.diff(table.starts))
        dense[table.rows, columns] = table.values
        self._sizes, self._counts = sizes, np.where(on_diagonal(sizes), 1, 2).astype(object)
        self._ends = np.cumsum([n * (n + 1) // 2 for n in sizes])
        *grams, self._free = map(_matrix, np.split(dense, self._ends, axis=1))
        self._grams, passes = grams, (3 * bits // 2 + 64) // _PASS_BITS
        self._spanning, null = _row_bases([self._free], passes)
        grams = [(null * part).mid() for part in grams]
        rows, _ = _row_bases(grams, bits // _PASS_BITS + 1)
        self.parts = [(rows * part).mid() for part in grams]
        self._frames = [_matrix(np.eye(n)) for n in sizes]  # S
        self.scale = arb(1)  # no eigenvalue of S·Sᵀ is much smaller

    def magnify(self, margin: Margin) -> None:
        spectra = [np.linalg.eigh(block) for block in unpack(margin.entries, self._sizes)]
        top = max(values[-1] for values, _ in spectra)
        floor = max(_ZOOM, 100 * margin.error)
        for k, (values, vectors) in enumerate(spectra):
            root = np.round(vectors * np.sqrt(np.maximum(values / top, floor)) / _GRID) * _GRID
            a, b = triangle(len(root))
            square = root[a][:, a] * root[b][:, b] + root[b][:, a] * root[a][:, b]
            self.parts[k] *= _matrix(square * np.where(a == b, 0.5, 1)[:, None])
            self._frames[k] = (self._frames[k] * _matrix(root)).mid()
        rows, _ = _row_bases(self.parts, 1)
        self.parts = [(rows * part).mid() for part in self.parts]
        self.scale = (self.scale * floor).mid()

    def original(self, margin: Margin) -> Margin:
        """Return a solution in terms of Q, with the equations made to hold in high precision."""
        rows = _matrix(np.hstack([_array(part) for part in self.parts]))
        counted = _matrix((margin.entries * self._counts)[:, None])
        if margin.is_positive:
            counted -= _shortest(rows, rows * counted)
        blocks = unpack(_array(counted).ravel() / self._counts, self._sizes)
        pairs = zip(self._frames, blocks, strict=True)
        entries = pack([_array(frame * _matrix(x) * frame.transpose()) for frame, x in pairs])
        largest = max(abs(entry).mid() for entry in entries)
        entries = _array(_matrix(entries[None]) / largest).ravel()
        free = np.zeros(self._free.ncols(), dtype=object)
        if margin.is_positive and self._spanning.nrows():
            pieces = zip(self._grams, np.split(entries * self._counts, self._ends), strict=False)
            first, *rest = (part * _matrix(piece[:, None]) for part, piece in pieces)
            target = -self._spanning * sum(rest, first)
            free = _array(_shortest(self._spanning * self._free, target)).ravel()
        rows_and_columns = rows.nrows(), rows.ncols()
        unit = (self.scale / largest).mid()
        return Margin(
            np.append(entries, free),
            margin.least * unit,
            margin.error * unit,
            work(rows_and_columns, self._sizes) / 5000,
        )


def _row_bases(parts: Sequence[arb_mat], passes: int) -> tuple[arb_mat, arb_mat]:
    """Return R and N such that, for the parts side by side, R·M is orthonormal and N·M is 0."""
    count = parts[0].nrows()
    change, values, stretch = _matrix(np.eye(count)), np.zeros(count), arb(1)
    for number in range(passes if count and parts[0].ncols() else 0):
        deadline.check()
        rough = np.hstack([_floats(change * part if number else part) for part in parts])
        vectors, found, _ = np.linalg.svd(rough, full_matrices=len(rough) > rough.shape[1])
        values[: len(found)] = found
        floored = np.maximum(values, 2.0**-_PASS_BITS)
        change = (_matrix(vectors.T / floored[:, None]) * change).mid()
        stretch *= 2**_PASS_BITS
        if values.min() > 1e-9:
            break
    rows, visible = _array(change), values > 1e-10
    return _matrix(rows[visible]), (_matrix(rows[~visible]) / stretch).mid()


def _shortest(rows: arb_mat, right: arb_mat) -> arb_mat:
    """Return the shortest x with rows·x = right, for independent rows."""
    if not rows.nrows():
        return arb_mat(rows.ncols(), 1)
    return rows.transpose() * (rows * rows.transpose()).mid().solve(right.mid(), True, "approx")


def _matrix(array: np.ndarray) -> arb_mat:
    return arb_mat(*array.shape, array.ravel().tolist())


def _array(matrix: arb_mat) -> np.ndarray:
    entries = np.fromiter(matrix.mid().entries(), dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def _floats(matrix: arb_mat) -> np.ndarray:
    entries = np.fromiter(map(float, matrix.entries()), dtype=float)
    return entries.reshape(matrix.nrows(), matrix.ncols())
