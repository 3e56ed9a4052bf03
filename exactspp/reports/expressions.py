"""Polynomials in definitions, typeset with the quotients, roots and extrema in their places."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from math import gcd

from flint import fmpq

from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Monomial, Poly, terms, variables_of
from exactspp.reports.formats.formulas import (
    Atom,
    Formula,
    Quotient,
    Root,
    Script,
    absolute,
    added,
    formula,
    joined,
    width,
)
from exactspp.reports.notation import Notation

MOST_TERMS = 250
FIRST_TERMS = 30  # that stand for a longer polynomial
MOST_OPERANDS = 60  # of a maximum or a minimum
_MOST_NAMED = 40
_MOST_REPEATED = 4  # terms of a part that is written out more than once
_DEEPEST = 5
WIDEST_UNBROKEN = 64  # a fraction or a radical cannot break into lines


class Expressions:
    """Typesets a problem's polynomials with the definitions in place, or else their names."""

    def __init__(self, notation: Notation) -> None:
        problem = notation.problem
        self._notation, self._definitions = notation, problem.numbered
        self._named: list[int] = []
        self.is_abridged = False
        polys = [problem.polynomial, *(g for side in problem.sides for g in side.constraints)]
        polys += [a for definition in problem.definitions for a in definition.arguments]
        uses = Counter(i for p in polys if self._has_parts(p) for m, _ in terms(p) for i in set(m))
        sizes: dict[int, int] = {}
        self.numbers: set[int] = set()  # the definitions that depend on no variable
        for i, definition in self._definitions.items():
            self.numbers |= {i} if definition.uses <= self.numbers else set()
            inner = sum(sizes.get(k, 0) for k in definition.uses)
            sizes[i] = min(sum(map(len, definition.arguments)) + inner, _MOST_REPEATED + 1)
        self._repeated = {i for i, size in sizes.items() if size > _MOST_REPEATED and uses[i] > 1}

    def of(self, poly: Poly, depth: int = 0, is_large: bool = True) -> Formula:
        if len(poly) <= MOST_TERMS and not self._has_parts(poly):
            return self._notation.polynomial(poly)
        is_long = len(poly) > MOST_TERMS
        self.is_abridged |= is_long
        pairs = terms(poly)[: FIRST_TERMS if is_long else None]
        row = added(self._term(m, c, depth, is_large) for m, c in pairs)
        return formula("{} + ⋯", row) if is_long else row

    def of_definition(self, i: int) -> Formula:
        return self._spelled(i, 1, 0, is_large=True)

    def named(self) -> Iterator[Formula]:
        """Yield an equation for each name that was used, also in those equations."""
        for i in islice(self._named, _MOST_NAMED):  # which grows on the way
            yield formula("{} = {}", self._notation.symbols[i], self.of_definition(i))
        if len(self._named) > _MOST_NAMED:
            self.is_abridged = True
            yield formula("…")

    def _has_parts(self, poly: Poly) -> bool:
        return bool(self._definitions) and any(i in self._definitions for i in variables_of(poly))

    def _term(self, monomial: Monomial, coefficient: fmpq, depth: int, is_large: bool) -> Formula:
        powers = {i: len(list(run)) for i, run in groupby(monomial) if i in self._definitions}
        names = [i for i in powers if i in self._repeated or depth >= _DEEPEST]
        self._named += [i for i in names if i not in self._named]
        plain = tuple(i for i in monomial if i not in powers or i in names)
        parts = [(i, power) for i, power in powers.items() if i not in names]
        if not parts:
            return self._notation.term(plain, coefficient)
        row = self._notation.term(plain, abs(coefficient)) if plain or abs(coefficient) != 1 else ()
        is_product = len(parts) + bool(row) > 1
        for i, power in parts:
            factor = self._spelled(i, power, depth, is_large)
            operation = self._definitions[i].operation
            if is_product and power == 1 and operation == Operation.QUOTIENT and factor[1:]:
                factor = formula("({})", factor)
            row += formula("·") if row and needs_dot(factor) else ()
            row += factor
        return formula("-{}", row) if coefficient < 0 else row

    def _spelled(self, i: int, power: int, depth: int, is_large: bool) -> Formula:
        definition = self._definitions[i]
        # Brackets and bars do not grow, so what is in them stays small.
        is_large &= power == 1 and not definition.is_extremum and definition.degree in (None, 2)
        inner = is_large and definition.operation == Operation.ROOT
        operands = list(islice(self._operands(definition), MOST_OPERANDS + 1))
        rows = [self.of(a, depth + 1, inner) for a in operands[:MOST_OPERANDS]]
        if len(operands) > MOST_OPERANDS:
            self.is_abridged = True
            rows.append(formula("…"))
        return _applied(definition, rows, power, is_large)

    def _operands(self, definition: Definition) -> Iterator[Poly]:
        """Yield the arguments, with those of a maximum in a maximum in its place."""
        pending = list(reversed(definition.arguments))
        while pending:
            poly = pending.pop()
            is_bare = len(poly) == poly.total_degree() == poly.leading_coefficient() == 1
            inner = self._definitions.get(min(variables_of(poly))) if is_bare else None
            is_nested = inner and inner.operation == definition.operation
            if inner and is_nested and inner.operation in (Operation.MAX, Operation.MIN):
                pending += reversed(inner.arguments)
            else:
                yield poly


def short_definition(notation: Notation, definition: Definition, widest: int) -> Formula | None:
    """Return one operation on polynomials in the notation's symbols, unless it is too long."""
    rows = [notation.short(argument, widest) for argument in definition.arguments]
    shown = _applied(definition, [row for row in rows if row]) if all(rows) else None
    return shown if shown and width(shown) <= widest else None


def _applied(
    definition: Definition, rows: Sequence[Formula], power: int = 1, is_large: bool = True
) -> Formula:
    fits = max(map(width, rows)) <= WIDEST_UNBROKEN
    match definition.operation:
        case Operation.ROOT if definition.degree == 2 and power == 1 and fits:
            return (Root(rows[0]),)
        case Operation.ROOT if gcd(power, definition.degree or 1) > 1:  # (√x)² is not x^1
            row: Formula = _applied(definition, rows, 1, is_large)
        case Operation.ROOT:
            return formula("{}^[{}/{}]", bracketed(rows[0]), power, definition.degree or 1)
        case Operation.ABS:
            return absolute(rows[0]) if power == 1 else formula("{}^{}", absolute(rows[0]), power)
        case Operation.QUOTIENT if fits:
            row = (Quotient(rows[0], rows[1], is_large),)
        case Operation.QUOTIENT:
            row = joined("/", map(bracketed, rows))
        case _:
            row = formula(f"{definition.operation}({{}})", joined(",", rows))
    return row if power == 1 else formula("({})^{}", row, power)


def bracketed(row: Formula) -> Formula:
    """Return the row in brackets, unless it is one symbol or number without a power."""
    node, *rest = row
    is_atom = isinstance(node, Atom) or (isinstance(node, Script) and not node.above)
    return row if is_atom and not rest else formula("({})", row)


def needs_dot(factor: Formula) -> bool:
    """Whether it could merge with a number or a name before it."""
    node = factor[0].base if isinstance(factor[0], Script) else factor[0]
    return isinstance(node, Quotient) or (
        isinstance(node, Atom) and node.kind in ("number", "name")
    )
