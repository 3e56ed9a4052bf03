"""A polyhedron around a set: its linear constraints, and a box around each of its ellipsoids.

Linear programs in double precision tell which facets matter. That only guides the presolve.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from exactspp.algebra.linear import ONE, Row, as_row
from exactspp.algebra.monomials import completed_squares
from exactspp.kkt.floats import independent_rows, nearest_float
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, rational
from exactspp.model.statement import Side
from exactspp.moments.linear import LinearProgram
from exactspp.recognition.rationals import approx_log2, simplest_near


@dataclass(frozen=True, eq=False)
class _Facet:
    number: int  # of the constraint that it comes from
    row: Row  # whose largest slope is 1
    floats: np.ndarray  # the same, with the constant last

    @property
    def is_bound(self) -> bool:
        return len(self.row.keys() - {ONE}) == 1


class Polyhedron:
    """It finds out what is redundant only as far as it must."""

    def __init__(self, side: Side) -> None:
        self.side, self._planes, self._facets = side, list[_Facet](), list[_Facet]()
        for number, g in enumerate(side.constraints):
            is_equality = number < len(side.equalities)
            if g.total_degree() == 1:
                (self._planes if is_equality else self._facets).append(self._facet(number, g))
            elif g.total_degree() == 2:
                signed = -g if is_equality and g.leading_coefficient() > 0 else g
                self._facets += [self._facet(number, facet) for facet in _box_around(signed)]
        self._sources = {facet.number for facet in self._facets}
        self._rows = [*self._facets, *self._planes]  # of the linear program

    @property
    def equalities(self) -> list[Row]:
        return [plane.row for plane in self._planes]

    @property
    def redundant(self) -> set[int]:
        """The numbers of the constraints that `axes` has found to add nothing to the polyhedron."""
        return self._sources - {facet.number for facet in self._facets}

    def axes(self) -> list[Row]:
        """Return facets that make good coordinates, each divided by its width if that is finite."""
        if all(facet.is_bound for facet in self._facets):
            return [facet.row for facet in self._facets]
        bounds: dict[int, Row] = {}
        for facet in [facet for facet in self._facets if facet.is_bound]:
            if max(facet.row) not in bounds and self._matters(facet):
                bounds[max(facet.row)] = facet.row
        if len(bounds) == len(self.side.variables):
            return list(bounds.values())
        kept = [facet for facet in self._facets[:] if self._matters(facet)]
        widths = [-self._least(-facet.floats) for facet in kept]
        widths = [width if 1e-9 < width < np.inf else 1.0 for width in widths]
        normals = np.array([facet.floats[:-1] / w for facet, w in zip(kept, widths, strict=True)])
        # The sides of an ellipsoid's box, or of a slab, are the natural axes.
        pairs = [k for k, facet in enumerate(kept) if any(_are_opposite(facet, f) for f in kept)]
        chosen = sorted(_spanning(normals, pairs), key=lambda k: not kept[k].is_bound)
        units = [_short(widths[k]) for k in chosen]
        return [
            {i: c / unit for i, c in kept[k].row.items()}
            for k, unit in zip(chosen, units, strict=True)
        ]

    def _facet(self, number: int, linear: Poly) -> _Facet:
        row = as_row(linear)
        largest = max(abs(c) for i, c in row.items() if i != ONE)
        row = {i: c / largest for i, c in row.items()}
        floats = [nearest_float(row.get(i, fmpq(0))) for i in (*self.side.variables, ONE)]
        return _Facet(number, row, np.clip(floats, -1e18, 1e18))

    def _matters(self, facet: _Facet) -> bool:
        """Whether it cuts anything off. One that does not is dropped."""
        row = self._rows.index(facet)
        self._program.set_offset(row, np.inf)
        if self._least(facet.floats) > -1e-9:
            self._facets.remove(facet)
            return False
        self._program.set_offset(row, facet.floats[-1])
        return True

    def _least(self, function: np.ndarray) -> float:
        vertex = self._program.approx_minimum(function[:-1])
        return vertex.value + function[-1] if vertex else -np.inf

    @cached_property
    def _program(self) -> LinearProgram:
        table = np.array([facet.floats for facet in self._rows])
        is_plane = np.arange(len(table)) >= len(table) - len(self._planes)
        return LinearProgram(table[:, :-1], table[:, -1], equal=is_plane)


def _box_around(quadratic: Poly) -> Iterator[Poly]:
    """If quadratic ≥ 0 is an ellipsoid, a slab or a cylinder, yield about its box's facets."""
    squares, rest = completed_squares(quadratic)
    if rest.is_constant() and rational(rest) > 0 and all(weight < 0 for weight, _ in squares):
        for weight, form in squares:
            square = -rational(rest) / weight
            unit = fmpq(2) ** (approx_log2(square) // 2)
            radius = unit * _short(float(square / unit**2) ** 0.5)
            yield from (radius + form, radius - form)


def _short(value: float) -> fmpq:
    """Return the simple rational that a positive number seems to be, or one just above it."""
    exact = simplest_near(value, 1e-10 * value)
    return exact if exact.p * exact.q < 10**7 else simplest_near(1.05 * value, value / 20)


def _are_opposite(a: _Facet, b: _Facet) -> bool:
    return np.allclose(a.floats[:-1], -b.floats[:-1], 1e-12, 0)


def _spanning(normals: np.ndarray, favourites: list[int]) -> list[int]:
    """Return independent rows of which every row is a combination with small coefficients."""
    if not len(normals):
        return []
    chosen = independent_rows(normals).tolist()
    first = [favourites[k] for k in independent_rows(normals[favourites])]
    chosen = first if len(first) == len(chosen) else chosen
    for _ in range(3 * len(chosen)):
        shares = np.abs(np.linalg.lstsq(normals[chosen].T, normals.T)[0])
        if shares.max() < 3:
            break
        out, into = np.unravel_index(shares.argmax(), shares.shape)
        chosen[out] = int(into)
    return chosen
