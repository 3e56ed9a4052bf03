"""Polynomials in many variables, whose terms list only the variables that they have.

They answer to the same methods as FLINT's, with the same results, and never change.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from math import comb, prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz

from exactspp.model import dense
from exactspp.model.caching import cached_property
from exactspp.model.dense import Monomial, Term

_Table = dict[Monomial, fmpq]
_RATIONAL = (int, fmpz, fmpq)
_MANY_PAIRS = 1_000  # of terms in a product, which may repay the way to FLINT and back


class SparseRing:
    def __init__(self, count: int) -> None:
        self._count = count

    def nvars(self) -> int:
        return self._count

    def constant(self, value: fmpq | int) -> SparsePoly:
        return SparsePoly(self, {(): number} if (number := fmpq(value)) else {})

    def gen(self, i: int) -> SparsePoly:
        return SparsePoly(self, {(range(self._count).index(i),): fmpq(1)})

    def gens(self) -> tuple[SparsePoly, ...]:
        return self._gens

    def of(self, value: Any) -> SparsePoly:
        """Return a rational, or a polynomial of this very ring, as such a polynomial."""
        if isinstance(value, SparsePoly) and value.context() is self:
            return value
        if not isinstance(value, _RATIONAL):
            raise TypeError("this is neither a rational nor a polynomial of the same ring")
        return self.constant(value)

    def from_terms(self, pairs: Iterable[Term]) -> SparsePoly:
        table, repeats = _Table(), defaultdict(list)
        for monomial, value in pairs:
            if monomial in table:
                repeats[monomial].append(value)
            else:
                table[monomial] = value
        for monomial, values in repeats.items():
            table[monomial] += dense.in_pairs(values)
        return SparsePoly(self, {monomial: value for monomial, value in table.items() if value})

    @cached_property
    def _gens(self) -> tuple[SparsePoly, ...]:
        return tuple(map(self.gen, range(self._count)))


class SparsePoly:
    def __init__(self, ring: SparseRing, table: _Table) -> None:
        self._ring, self.table = ring, table  # no coefficient is zero

    def context(self) -> SparseRing:
        return self._ring

    def ordered_terms(self) -> list[Term]:
        """Return the terms by falling degree, and those of one degree in lexicographic order."""
        return [(m, self.table[m]) for m in sorted(sorted(self.table), key=len, reverse=True)]

    def variables(self) -> set[int]:
        return set(chain.from_iterable(self.table))

    def coeffs(self) -> list[fmpq]:
        return [value for _, value in self.ordered_terms()]

    def leading_coefficient(self) -> fmpq:
        return self.table[min(self.table, key=lambda m: (-len(m), m))] if self else fmpq(0)

    def total_degree(self) -> int:
        return max(map(len, self.table), default=-1)

    def is_constant(self) -> bool:
        return not any(self.table)

    def __len__(self) -> int:
        return len(self.table)

    def __repr__(self) -> str:
        return f"SparsePoly({self.ordered_terms()})"

    def __eq__(self, other: object) -> bool:
        other = self._ring.constant(other) if isinstance(other, _RATIONAL) else other
        is_alike = isinstance(other, SparsePoly) and other._ring is self._ring
        return is_alike and self.table == self._ring.of(other).table

    def __add__(self, other: Any) -> SparsePoly:
        short, long = sorted((self.table, self._ring.of(other).table), key=len)
        table = dict(long)
        for monomial, value in short.items():
            if value := table.pop(monomial) + value if monomial in table else value:
                table[monomial] = value
        return SparsePoly(self._ring, table)

    def __mul__(self, other: Any) -> SparsePoly:
        if isinstance(other, _RATIONAL) and other:
            return (
                self
                if other == 1
                else SparsePoly(self._ring, {m: c * other for m, c in self.table.items()})
            )
        other = self._ring.of(other)
        if self.table.keys() == {()}:
            return other * self.table[()]
        a, b = sorted((self.table.items(), other.table.items()), key=len)  # times 0 takes no steps
        if len(a) * len(b) > _MANY_PAIRS:
            used = self.variables() | other.variables()
            monomials = comb(len(used) + self.total_degree() + other.total_degree(), len(used))
            if len(a) * len(b) > 3 * monomials:  # most products fall together
                narrow = _Narrow(self._ring, used)
                return narrow.back(narrow.of(a) * narrow.of(b))
        pairs = ((tuple(sorted(m + n)), c * d) for m, c in a for n, d in b)
        if len(a) <= 1:  # no two products have the same monomial
            return SparsePoly(self._ring, dict(pairs))
        return self._ring.from_terms(pairs)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> SparsePoly:
        return SparsePoly(self._ring, {monomial: -value for monomial, value in self.table.items()})

    def __sub__(self, other: Any) -> SparsePoly:
        return self + -other

    def __rsub__(self, other: Any) -> SparsePoly:
        return -self + other

    def __pow__(self, exponent: int) -> SparsePoly:
        if 0 <= exponent <= 4 or (exponent > 0 and len(self.variables()) > dense.WIDEST):
            return prod([self] * int(exponent), start=self._ring.constant(1))
        narrow = _Narrow(self._ring, self.variables())
        return narrow.back(narrow.of(self.table.items()) ** exponent)

    def __divmod__(self, other: Any) -> tuple[SparsePoly, SparsePoly]:
        """Divide what multiplies each monomial in the variables that the divisor lacks."""
        other = self._ring.of(other)
        if other.is_constant():
            return self * (1 / other.table.get((), fmpq(0))), self._ring.constant(0)
        leading = set(other.ordered_terms()[0][0])
        if not any(map(leading.issubset, self.table)):
            return self._ring.constant(0), self
        narrow, groups = _Narrow(self._ring, used := other.variables()), defaultdict(list)
        for monomial, value in self.table.items():
            own = tuple(i for i in monomial if i in used)
            groups[tuple(i for i in monomial if i not in used)].append((own, value))
        divisor, quotient, rest = narrow.of(other.table.items()), _Table(), _Table()
        for factor, group in groups.items():
            q, r = divmod(narrow.of(group), divisor)
            quotient |= narrow.back(q, factor).table
            rest |= narrow.back(r, factor).table
        return SparsePoly(self._ring, quotient), SparsePoly(self._ring, rest)

    def __floordiv__(self, other: Any) -> SparsePoly:
        return divmod(self, other)[0]

    def __mod__(self, other: Any) -> SparsePoly:
        return divmod(self, other)[1]

    def __truediv__(self, other: Any) -> SparsePoly:
        quotient, rest = divmod(self, other)
        if rest:
            raise ArithmeticError("the division leaves a remainder")
        return quotient

    def __call__(self, *point: fmpq) -> fmpq:
        return sum((prod((point[i] for i in m), start=c) for m, c in self.table.items()), fmpq(0))

    def subs(self, values: Mapping[int, fmpq]) -> SparsePoly:
        return self._ring.from_terms(
            (tuple(i for i in m if i not in values), c * prod(values[i] for i in m if i in values))
            for m, c in self.table.items()
        )

    def derivative(self, variable: int) -> SparsePoly:
        places = ((m, m.index(variable)) for m in self._monomials_with.get(variable, ()))
        table = {m[:k] + m[k + 1 :]: self.table[m] * m.count(variable) for m, k in places}
        return SparsePoly(self._ring, table)

    def factor(self, method: str = "factor") -> tuple[fmpq, list[tuple[SparsePoly, int]]]:
        narrow = _Narrow(self._ring, self.variables())
        content, factors = getattr(narrow.of(self.table.items()), method)()
        return content, [(narrow.back(factor), power) for factor, power in factors]

    def factor_squarefree(self) -> tuple[fmpq, list[tuple[SparsePoly, int]]]:
        return self.factor("factor_squarefree")

    @cached_property
    def _monomials_with(self) -> dict[int, list[Monomial]]:
        found = defaultdict(list)
        for monomial in self.table:
            for i in set(monomial):
                found[i].append(monomial)
        return found


class _Narrow:
    """FLINT's ring in some of the variables. They keep their order, and so do the terms."""

    def __init__(self, wide: SparseRing, variables: set[int]) -> None:
        self._wide, self._variables = wide, sorted(variables)
        self._places = {i: place for place, i in enumerate(self._variables)}
        self.ring = dense.ring(len(variables))

    def of(self, pairs: Iterable[Term]) -> fmpq_mpoly:
        moved = ((tuple(self._places[i] for i in m), c) for m, c in pairs)
        return dense.from_terms(self.ring, moved)

    def back(self, poly: fmpq_mpoly, factor: Monomial = ()) -> SparsePoly:
        """Return the polynomial times a monomial, in the wide ring."""
        moved = (([*factor, *(self._variables[k] for k in m)], c) for m, c in dense.terms(poly))
        return SparsePoly(self._wide, {tuple(sorted(m)): c for m, c in moved})
