"""Sparse linear equations, solved exactly."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

from flint import fmpq, fmpq_mat

from exactspp.model import deadline
from exactspp.model.polynomials import Poly, Ring, from_terms, terms

ONE = -1  # the key of a row's constant term
Row = dict[int, fmpq]  # the nonzero coefficients of an affine function, by the variables' numbers

_MOST_FILL = 100  # entries that one elimination may change; denser work is left to FLINT


def value_of(row: Row, values: Mapping[int, fmpq] | Sequence[fmpq]) -> fmpq:
    return sum((c if i == ONE else c * values[i] for i, c in row.items()), fmpq(0))


def components(groups: Sequence[Iterable[Hashable]]) -> list[list[int]]:
    """Return the numbers of the groups, in classes that shared members tie together."""
    holders = defaultdict(list)
    for number, group in enumerate(groups):
        for member in group:
            holders[member].append(number)
    classes, seen = [], set[int]()
    for first in range(len(groups)):
        if first not in seen:
            seen.add(first)
            classes.append(found := [first])
            for number in found:
                fresh = {k for member in groups[number] for k in holders.pop(member, ())} - seen
                seen |= fresh
                found += sorted(fresh)
    return classes


class LinearSystem:
    """The equations row = 0, in triangular form. There may be too many of them, or too few."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rows = dict(enumerate(map(dict, rows)))
        self._columns: dict[int, set[int]] = defaultdict(set)
        for number, row in self._rows.items():
            for i in row.keys() - {ONE}:
                self._columns[i].add(number)
        self._solved: list[tuple[int, Row]] = []  # a variable, in terms of later and free ones
        self._eliminate_sparse()
        rest = [row for row in self._rows.values() if row]
        for numbers in components([row.keys() - {ONE} for row in rest]):
            self._solved += _reduced([rest[k] for k in numbers])
        self.bound = {i for i, _ in self._solved}

    @property
    def is_consistent(self) -> bool:
        return ONE not in self.bound

    def solution(self, free: Mapping[int, fmpq]) -> dict[int, fmpq]:
        """Return the values of all the variables, given those that are not `bound`."""
        values = dict(free)
        for i, row in reversed(self._solved):
            values[i] = value_of(row, values)
        return values

    def _eliminate_sparse(self) -> None:
        """Markowitz's rule: take the pivot that changes the fewest entries."""
        queue = [(0, number) for number in self._rows]
        while queue:
            deadline.check()
            promised, number = heappop(queue)
            if not (unknowns := self._rows.get(number, {}).keys() - {ONE}):
                continue
            pivot = min(unknowns, key=lambda i: (len(self._columns[i]), -i))
            fill = (len(unknowns) - 1) * (len(self._columns[pivot]) - 1)
            if fill <= promised:
                for changed in self._eliminate(number, pivot):
                    size = len(self._rows[changed])
                    if size <= _MOST_FILL:
                        heappush(queue, (max(size - 2, 0), changed))
            elif fill <= _MOST_FILL:
                heappush(queue, (fill, number))

    def _eliminate(self, number: int, pivot: int) -> set[int]:
        row = self._rows.pop(number)
        for i in row.keys() - {ONE}:
            self._columns[i].discard(number)
        lead = row.pop(pivot)
        self._solved.append((pivot, solved := {i: -c / lead for i, c in row.items()}))
        changed = self._columns.pop(pivot)
        for k in changed:
            other = self._rows[k]
            factor = other.pop(pivot)
            for i, c in solved.items():
                if entry := other.pop(i, 0) + factor * c:
                    other[i] = entry
                (self._columns[i].add if entry else self._columns[i].discard)(k)
        return changed


def _reduced(rows: Sequence[Row]) -> Iterator[tuple[int, Row]]:
    """Yield each pivot in terms of the free variables; the pivot `ONE` is a contradiction."""
    places = sorted(set().union(*rows), reverse=True)
    reduced, rank = fmpq_mat([[row.get(i, 0) for i in places] for row in rows]).rref()
    for entries in reduced.tolist()[:rank]:
        (pivot, _), *others = ((i, c) for i, c in zip(places, entries, strict=True) if c)
        yield pivot, {i: -c for i, c in others}


def as_row(linear: Poly) -> Row:
    return {monomial[0] if monomial else ONE: c for monomial, c in terms(linear)}


def as_poly(target: Ring, row: Row) -> Poly:
    return from_terms(target, ((() if i == ONE else (i,), c) for i, c in row.items()))


def composed(row: Row, images: Sequence[Row]) -> Row:
    """Return the affine function with images[i] in place of each variable i."""
    sums: Row = defaultdict(fmpq)
    for i, factor in row.items():
        for j, c in ({ONE: fmpq(1)} if i == ONE else images[i]).items():
            sums[j] += factor * c
    return {j: c for j, c in sums.items() if c}
