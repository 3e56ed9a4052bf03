"""The left inverse G1 of (1.12), by exact linear algebra.

Row i of G1 is (a, b) with a·∇gⱼ + bⱼ·gⱼ = δᵢⱼ for every j. So a solves the linear equations
a·∇gⱼ ≡ δᵢⱼ modulo gⱼ, and each bⱼ is then an exact quotient. The unknown coefficients of a are
admitted degree by degree, which gives each row the lowest degree that it can have.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement, count, zip_longest
from math import comb, prod

from flint import fmpq, fmpq_mpoly

from exactspp import schedule
from exactspp.checker.proofs import Matrix
from exactspp.kkt.singularity import dependent_subset, flint_steps
from exactspp.model import dense
from exactspp.model.budget import Budget, OverBudget
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Poly, Ring, embed, height, terms, total, variables_of
from exactspp.model.sparse import SparsePoly
from exactspp.model.statement import Side, Statement

_Unknown = tuple[int, Poly]  # the coefficient in aₖ of a monomial

_TERM_WORK = 60  # of handling one term in Python
_USUAL_DEGREE = 2  # past this degree, it pays to ask whether there is an inverse at all
_FIRST_EQUATION = 1 << 30
_MONOMIAL = re.compile(r"v[v\d*^]+")  # in a printed polynomial, whose constant term comes last


class SingularConstraints(InputError):
    """No left inverse was found. The message says whether it is proved that there is none.

    >>> spp.multipliers(spp.Problem("x", spp.Domain("x", ["x^3 >= 0"])))
    Traceback (most recent call last):
    exactspp.kkt.inverse.SingularConstraints: ...
    """


def require_polynomial(problem: Statement, subject: str) -> None:
    """Raise `InputError` if the problem has definitions, which the paper's tools do not cover."""
    if problem.definitions:
        raise InputError(
            f"{subject} is only for polynomials with rational coefficients, and this problem has "
            "a quotient, a root, abs, max or min. `solve` with the method auto takes it."
        )


def left_inverse(side: Side, ring: Ring) -> Matrix:
    """Return the ℓ × (n + ℓ) matrix G1 with G1·G = I for `side.constraints`, in `ring`.

    The identity is checked exactly. The first n entries of each row have the lowest possible
    degree. Raise `SingularConstraints`, after a bounded amount of work, if none is found.
    """
    constraints, size = side.constraints, len(side.variables)
    rows = [[ring.constant(0)] * (size + len(constraints)) for _ in constraints]
    search, proof = Budget(schedule.MOST_INVERSE_STEPS), Budget(schedule.MOST_SINGULARITY_STEPS)
    for variables, places in _groups(constraints):
        group = [embed(constraints[j], ring) for j in places]
        columns = [v - side.variables.start for v in variables] + [size + j for j in places]
        found = _invert(group, variables, places, side.letter, search, proof)
        for i, row in zip(places, found, strict=True):
            for column, entry in zip(columns, row, strict=True):
                rows[i][column] = entry
    return tuple(map(tuple, rows))


def _groups(constraints: Sequence[Poly]) -> list[tuple[list[int], list[int]]]:
    """Return the variables and the places of each group of constraints that share variables."""
    groups: list[tuple[set[int], list[int]]] = []
    for j, g in enumerate(constraints):
        variables, places = variables_of(g), [j]
        for other in [group for group in groups if group[0] & variables]:
            groups.remove(other)
            variables, places = variables | other[0], other[1] + places
        groups.append((variables, places))
    return [(sorted(variables), sorted(places)) for variables, places in groups]


def _invert(
    group: list[Poly],
    variables: list[int],
    places: list[int],
    letter: str,
    search: Budget,
    proof: Budget,
) -> list[list[Poly]]:
    """Return the left inverse for one group, which stands at `places` among the side's."""
    rows: dict[int, list[Poly]] = {}
    tried = -1  # the last degree that was searched in full
    with suppress(OverBudget):
        if all(group):
            system = _System(group, variables, search)
            for degree in count():
                for unknowns in system.unknowns(degree):
                    system.admit(unknowns)
                    for i in range(len(group)):
                        if i not in rows and (row := system.row(i)) is not None:
                            rows[i] = row
                    if len(rows) == len(group):
                        return [rows[i] for i in range(len(group))]
                tried = degree
                if degree == _USUAL_DEGREE:
                    _refuse_if_singular(group, places, letter, proof)
    if tried < _USUAL_DEGREE:
        _refuse_if_singular(group, places, letter, proof)
    extent = f"none exists up to degree {tried}" if tried >= 0 else "they are too large to search"
    raise SingularConstraints(
        f"no multiplier polynomials were found for the constraints on {letter}: {extent}. "
        "It is not proved that the constraints are singular; a higher degree may be needed."
    )


def _refuse_if_singular(
    group: Sequence[Poly], places: list[int], letter: str, work: Budget
) -> None:
    if subset := dependent_subset(group, work):
        numbers = ", ".join(str(places[j] + 1) for j in subset)
        fault = (
            f"constraints {numbers} vanish and have dependent gradients"
            if len(subset) > 1
            else f"constraint {numbers} and its gradient vanish"
        )
        raise SingularConstraints(
            f"the constraints on {letter} are proved singular: at some real or complex "
            f"point, {fault} (counting equalities first). So no multiplier polynomials exist. "
            "Remove redundant constraints, or describe the set by others."
        )


class _System:
    """The equations a·∇gⱼ ≡ δᵢⱼ in echelon form. Only the right side depends on the row i.

    A sparse vector is kept as a polynomial in one variable, with entry k as the coefficient of
    tᵏ, so that FLINT does the elimination. Entries from `_FIRST_EQUATION` on are the equations'
    values; those below record which combination of the unknowns gives these values.
    """

    def __init__(self, group: Sequence[Poly], variables: Sequence[int], work: Budget) -> None:
        self._group, self._size, self._work = group, len(variables), work
        self._ring, self._vectors = group[0].context(), dense.ring(1)
        self._gens = [self._ring.gen(v) for v in variables]
        work.spend(flint_steps(len(variables) * sum(len(g) + 20 for g in group)))
        # For each variable, the constraints that depend on it and their derivatives.
        self._slopes = [
            [(j, slope) for j, g in enumerate(group) if (slope := g.derivative(v))]
            for v in variables
        ]
        self._bits = [height(g) for g in group]
        self._unknowns: list[_Unknown] = []
        self._equations: dict[tuple[int, object], int] = {}  # by constraint and monomial
        self._pivots: dict[int, tuple[Poly, int]] = {}  # by leading entry: vector, its bits
        one = self._ring.constant(1)
        self._sides = [self._vector(self._entries(i, one)) for i in range(len(group))]

    def unknowns(self, degree: int) -> Iterator[Iterable[_Unknown]]:
        """Yield the unknowns of one degree in two batches.

        First come those where xₖ divides aₖ. They are few, and by Euler's identity for
        homogeneous polynomials they are often enough.
        """
        places = range(self._size)
        for divisible in (True, False):
            yield (
                (k, prod((self._gens[v] for v in factors), start=self._ring.constant(1)))
                for factors in combinations_with_replacement(places, degree)
                for k in places
                if (k in factors) == divisible
            )

    def admit(self, unknowns: Iterable[_Unknown]) -> None:
        """Add a column for each unknown, and keep the echelon form."""
        for k, monomial in unknowns:
            self._work.spend(
                flint_steps(self._size + _TERM_WORK * (1 + int(monomial.total_degree())))
            )
            entries = [(len(self._unknowns), fmpq(1))]
            self._unknowns.append((k, monomial))
            for j, slope in self._slopes[k]:
                entries += self._entries(j, monomial * slope)
            vector = self._eliminated(self._vector(entries))
            if (lead := int(vector.total_degree())) >= _FIRST_EQUATION:
                vector /= vector.leading_coefficient()
                self._work.spend(flint_steps(10 * len(vector)))
                self._pivots[lead] = vector, height(vector)

    def row(self, i: int) -> list[Poly] | None:
        """Return row i of the inverse, or None if the unknowns so far cannot make it."""
        rest = self._sides[i] = self._eliminated(self._sides[i])
        if rest.total_degree() >= _FIRST_EQUATION:
            return None
        parts: list[list[Poly]] = [[] for _ in range(self._size)]
        for (place,), coefficient in rest.terms():
            k, monomial = self._unknowns[place]
            parts[k].append(-coefficient * monomial)
        a = [total(self._ring, part) for part in parts]
        products: list[list[Poly]] = [[] for _ in self._group]
        for entry, slopes in zip(a, self._slopes, strict=True):
            for j, slope in slopes if entry else ():
                products[j].append(entry * slope)
        # FLINT's / raises unless the quotient is exact, which checks this row of G1·G = I.
        return a + [
            (int(i == j) - total(self._ring, products[j])) / g for j, g in enumerate(self._group)
        ]

    def _entries(self, j: int, poly: Poly) -> Iterator[tuple[int, fmpq]]:
        """Yield the remainder of `poly` modulo gⱼ as entries of a vector."""
        rest = self._remainder(poly, j)
        # Printing names the monomials many times faster than listing their exponents does.
        is_sparse = isinstance(rest, SparsePoly)
        names = [m for m, _ in terms(rest)] if is_sparse else _MONOMIAL.findall(str(rest))
        for name, coefficient in zip_longest(names, rest.coeffs(), fillvalue="1"):
            place = self._equations.setdefault((j, name), _FIRST_EQUATION + len(self._equations))
            yield place, coefficient

    def _remainder(self, poly: Poly, j: int) -> Poly:
        g, size = self._group[j], self._size
        # Each degree to be shed can multiply the terms by those of g: look before dividing.
        shed = max(int(poly.total_degree() - g.total_degree()) + 1, 0)
        most = min(len(poly) * len(g) ** shed, comb(size + max(int(poly.total_degree()), 0), size))
        self._work.require(most * _TERM_WORK)
        rest = poly % g
        self._work.spend(flint_steps((len(rest) + 2) * _TERM_WORK, shed * self._bits[j] // 8))
        return rest

    def _vector(self, entries: Iterable[tuple[int, fmpq]]) -> fmpq_mpoly:
        return self._vectors.from_dict({(place,): value for place, value in entries})

    def _eliminated(self, vector: fmpq_mpoly) -> fmpq_mpoly:
        """Return `vector` less multiples of pivots, until its leading entry has no pivot."""
        while found := self._pivots.get(int(vector.total_degree())):
            (pivot, bits), factor = found, vector.leading_coefficient()
            self._work.spend(flint_steps(len(vector) + len(pivot), max(bits, factor.height_bits())))
            vector = vector - factor * pivot
        return vector
