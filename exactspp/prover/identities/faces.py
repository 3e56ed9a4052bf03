"""Facial reduction: the Gram matrices of a tight inequality are singular, so shrink their bases."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise

import numpy as np
from flint import fmpq, fmpz_mat

from exactspp import schedule
from exactspp.algebra.monomials import Coefficients
from exactspp.algebra.rewriting import replacing
from exactspp.model import deadline
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, total
from exactspp.moments.margin import Margin
from exactspp.moments.sdp import unpack
from exactspp.prover.identities.ansatz import Ansatz
from exactspp.prover.identities.scalars import approx_floats, at_origin, inverse, recognised, times
from exactspp.prover.identities.tightness import Zero
from exactspp.recognition.rationals import exactly

_Functional = Callable[[Monomial], Poly | int]  # a linear one, by its value on each monomial
_LEAST_GAP = 300  # between the pivots that are kept and those that are taken for zero


def vanishing_at(ansatz: Ansatz, zero: Zero) -> Ansatz | None:
    """Every term is 0 at a zero, so where a block's weight is not, its basis must be."""
    constants = ansatz.facts.constants
    powers: dict[Monomial, Poly] = {(): constants.ring.constant(1)}

    def power(monomial: Monomial) -> Poly:
        if monomial not in powers:
            factor = zero[monomial[-1]]
            powers[monomial] = factor and times(constants, power(monomial[:-1]), factor)
        return powers[monomial]

    return _restricted(ansatz, zero, power)


def flat_along(ansatz: Ansatz, direction: Zero) -> Ansatz | None:
    """Where the goal has no quadratic term, the squares that vanish at 0 have no linear one."""
    return _restricted(ansatz, {}, lambda m: direction[m[0]] if len(m) == 1 else 0)


def _restricted(ansatz: Ansatz, zero: Zero, functional: _Functional) -> Ansatz | None:
    """Keep the functional's kernel in each block whose weight does not vanish at the zero."""
    constants, facts = ansatz.facts.constants, ansatz.facts.inequalities

    at_zero = replacing(zero) if any(zero.values()) else partial(at_origin, constants)

    def value(parts: Coefficients) -> Poly:
        products = (
            times(constants, s, factor) for m, s in parts.items() if (factor := functional(m))
        )
        return total(constants.ring, products)

    @cache
    def is_alive(fact: int) -> bool:
        return bool(constants.reduce(at_zero(facts[fact])))

    def kernel(basis: Sequence[Coefficients]) -> Sequence[Coefficients]:
        deadline.check()
        values = [value(element) for element in basis]
        if sum(map(bool, values)) <= 1:
            return [element for element, v in zip(basis, values, strict=True) if not v]
        sizes = np.abs(approx_floats(constants, values))
        pivot = int(np.flatnonzero(sizes >= sizes.max() / 2)[0])
        scale = -inverse(constants, values[pivot])
        return [
            _combined(constants, element, [(times(constants, scale, v), basis[pivot])])
            for k, (element, v) in enumerate(zip(basis, values, strict=True))
            if k != pivot
        ]

    return ansatz.with_bases(
        [kernel(s.basis) if all(map(is_alive, s.factors)) else s.basis for s in ansatz.shapes]
    )


def guessed_faces(ansatz: Ansatz, margin: Margin) -> Iterator[Ansatz]:
    """Yield the faces that a solution without margin suggests, the plainest first.

    An interior-point solution has the largest rank possible, so its range is the face. That range
    has exact coordinates in echelon form, which are recognised from their digits.
    """
    grams = unpack(margin.entries, ansatz.sizes)
    noise = max(float(margin.error), 1e-300)
    found = sorted((p for gram in grams for p in _echelon(gram, noise)[1].values()), reverse=True)
    gaps = [
        (above / below, below)
        for above, below in pairwise([*found, noise])
        if below < 1e-3 and above > _LEAST_GAP * below
    ]
    seen = [ansatz.sizes]
    for ratio, below in sorted(gaps, reverse=True)[:4]:
        bases = [
            _range(ansatz.facts.constants, shape.basis, gram, below * ratio**0.5, below)
            for shape, gram in zip(ansatz.shapes, grams, strict=True)
        ]
        if (sizes := tuple(map(len, bases))) not in seen:
            seen.append(sizes)
            if (face := ansatz.with_bases(bases)) is not None:
                yield face


def _range(
    constants: Constants, basis: Sequence[Coefficients], gram: np.ndarray, cut: float, noise: float
) -> Sequence[Coefficients]:
    """Return a basis for the Gram matrix's range; the old one if that cannot be recognised."""
    rows, pivots = _echelon(gram, cut)
    error = min(0.02, 4 * math.sqrt(noise / min(pivots.values(), default=1)))
    others = [j for j in range(len(basis)) if j not in pivots]
    smaller = []
    for i in sorted(pivots):
        shares = []
        for j in others:
            if (share := recognised(constants, exactly(rows[i, j]), exactly(error))) is None:
                return _rational_part(constants, basis, rows, sorted(pivots), error) or basis
            shares.append((share, basis[j]))
        smaller.append(_combined(constants, basis[i], shares))
    return smaller


def _rational_part(
    constants: Constants,
    basis: Sequence[Coefficients],
    rows: np.ndarray,
    pivots: list[int],
    error: float,
) -> list[Coefficients]:
    """Return the rational vectors in an irrational range, which a rational Gram matrix must use.

    What vanishes at an irrational zero, with rational coefficients, vanishes at its conjugates too.
    """
    size, others = len(basis), [j for j in range(len(basis)) if j not in pivots]
    if constants.box or error > 1e-12 or size > schedule.MOST_LATTICE_SIZE:
        return []
    shares = [
        [exactly(rows[i, j]) if i in pivots else -int(i == j) for j in others] for i in range(size)
    ]
    misses = [[(share / exactly(error)).round() for share in row] for row in shares]
    lattice = fmpz_mat([[*(int(i == j) for j in range(size)), *misses[i]] for i in range(size)])
    by_chance = error ** (-len(others) / size)
    short = [row for row in lattice.lll().tolist() if max(map(abs, row)) < int(by_chance / 30)]
    return [
        _combined(
            constants,
            {},
            [
                (constants.ring.constant(fmpq(c, max(map(abs, row[:size])))), b)
                for c, b in zip(row, basis, strict=False)
            ],
        )
        for row in short
    ]


def _echelon(gram: np.ndarray, cut: float) -> tuple[np.ndarray, dict[int, float]]:
    """Eliminate on the largest diagonal entry until all that remain are below `cut`."""
    rows, pivots = gram.copy(), dict[int, float]()
    while len(pivots) < len(rows):
        size, k = max((float(rows[i, i]), -i) for i in range(len(rows)) if i not in pivots)
        if not size > cut:
            break
        k = -k
        pivots[k] = size
        row = rows[k] / (rows[k, k].mid() if rows.dtype == object else size)
        rows -= np.outer(rows[:, k], row)
        rows[k] = row
    return rows, pivots


def _combined(
    constants: Constants, first: Coefficients, rest: Sequence[tuple[Poly, Coefficients]]
) -> Coefficients:
    """Return first + Σ share·element."""
    parts = dict(first)
    for share, element in rest:
        for monomial, scalar in element.items() if share else ():
            parts[monomial] = parts.get(monomial, 0) + times(constants, share, scalar)
    return {monomial: scalar for monomial, scalar in parts.items() if scalar}
