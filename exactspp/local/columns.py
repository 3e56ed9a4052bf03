"""From formulas, as written or multiplied out, to a program.

Only two things get a column: a power, and a maximum of two. A quotient is a product with a power
of -1, a minimum is a negated maximum, and a sum in a product is a first power, so that nothing is
multiplied out. Numbers stay exact until the program is made, and so like terms cancel exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactspp import schedule
from exactspp.kkt.floats import Polys
from exactspp.local.programs import Exponent, Layer, Program
from exactspp.model import deadline
from exactspp.model.definitions import Definition, Operation
from exactspp.model.graph import Call, Chain, Node, Power, Product, Sum, Terms, below
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Monomial, Poly, ring, terms
from exactspp.recognition.rationals import approx_log2

Value = dict[Monomial, fmpq]  # a polynomial in variables and columns, without terms that are zero
_ONE = fmpq(1)
_ABSOLUTE = Exponent(_ONE, is_absolute=True)
_MOST_REPEATS = 4  # factors of a term's power that is cheaper to spell out


class _Column(NamedTuple):
    """A power of its one argument, or else the larger of its two."""

    arguments: tuple[Value, ...]
    exponent: Exponent | None
    depth: int  # 1 if its arguments have only variables


class Columns:
    """Those that were needed so far, each once. Their numbers follow those of `size` variables."""

    def __init__(
        self, size: int, definitions: Mapping[int, Definition], nodes: Sequence[Node] = ()
    ) -> None:
        self._size, self._nodes = size, nodes
        self._columns: dict[int, _Column] = {}
        self._numbers: dict[object, int] = {}
        self._of_nodes: dict[int, Value] = {}
        self._of_definitions: dict[int, Value] = {}
        for i, definition in definitions.items():
            self._of_definitions[i] = self._definition(definition)

    def polynomial(self, poly: Poly) -> Value:
        """Return the value of a polynomial in the variables and definitions."""
        return self._plain(terms(poly))

    def formulas(self, roots: Sequence[int]) -> list[Value]:
        """Return the values of some nodes."""
        for k in below(self._nodes, roots):
            if k not in self._of_nodes:
                deadline.check()
                self._of_nodes[k] = self._node(self._nodes[k])
        return [self._of_nodes[k] for k in roots]

    def constraint(self, link: Chain) -> Value:
        """Return what one comparison asks to be zero, or at least zero."""
        left, right = self.formulas(link.operands)
        if link.relations == ("<=",):
            left, right = right, left
        return added([left, scaled(right, -_ONE)])

    def smooth_parts(self, loss: Value) -> list[Value]:
        """Return values whose largest is the loss, without the kinks where it may be least."""
        parts = [loss]
        for i, column in reversed(self._columns.items()):
            if column.exponent is None:
                branches = column.arguments
            elif column.exponent == _ABSOLUTE:
                branches = column.arguments[0], scaled(column.arguments[0], -_ONE)
            else:
                continue
            users = [part for part in parts if any(i in monomial for monomial in part)]
            if len(parts) + len(users) > schedule.MOST_SMOOTH_PARTS:
                continue
            for part in users:
                rest = {monomial: c for monomial, c in part.items() if i not in monomial}
                if len(rest) == len(part) - 1 and part.get((i,), 0) > 0:
                    parts.remove(part)
                    parts += [added([rest, scaled(branch, part[i,])]) for branch in branches]
        return parts

    def program(self, outputs: Sequence[Value], variables: range) -> Program:
        """Return the program for values that rest on these variables alone."""
        by_depth = defaultdict(list)
        for i in self._needed(outputs):
            by_depth[self._columns[i].depth].append(i)
        places, layers = {i: k for k, i in enumerate(variables)}, []

        def polys(values: Iterable[Value]) -> Polys:
            rows = [[(tuple(places[i] for i in m), c) for m, c in v.items()] for v in values]
            return Polys.of_terms(rows, range(len(places)))

        for depth in sorted(by_depth):
            numbers = sorted(by_depth[depth], key=lambda i: len(self._columns[i].arguments))
            own = [self._columns[i] for i in numbers]  # the powers first
            firsts = [column.arguments[0] for column in own]
            seconds = [column.arguments[1] for column in own if column.exponent is None]
            exponents = [column.exponent for column in own if column.exponent is not None]
            layers.append(Layer(polys(firsts + seconds), exponents))
            places |= {i: k for k, i in enumerate(numbers, len(places))}
        return Program(layers, polys(outputs))

    def _needed(self, outputs: Sequence[Value]) -> list[int]:
        used = _factors_in(outputs)
        for i, column in reversed(self._columns.items()):
            if i in used:
                used |= _factors_in(column.arguments)
        return sorted(used & self._columns.keys())

    def _node(self, node: Node) -> Value:
        operands = [self._of_nodes[k] for k in node.arguments]
        match node:
            case Terms():
                return self._plain((factors, value_of(c)) for c, factors in node.terms)
            case Sum():
                return added(operands)
            case Product():
                factors = [
                    self._power(operand, -_ONE) if sign == "/" else operand
                    for sign, operand in zip(node.signs, operands, strict=True)
                ]
                return scaled(self._product(factors), -_ONE if node.signs[0] == "-" else _ONE)
            case Power():
                return self._power(operands[0], value_of(node.exponent))
            case Call("sqrt"):
                return self._power(operands[0], fmpq(1, 2))
            case Call():
                return self._extremum(Operation(node.function), operands)

    def _definition(self, definition: Definition) -> Value:
        operands = list(map(self.polynomial, definition.arguments))
        if definition.operation == Operation.QUOTIENT:
            return self._product([operands[0], self._power(operands[1], -_ONE)])
        if definition.degree:
            return self._power(operands[0], fmpq(1, definition.degree))
        return self._extremum(definition.operation, operands)

    def _plain(self, pairs: Iterable[tuple[Monomial, fmpq]]) -> Value:
        summands = []
        for monomial, c in pairs:
            term = {tuple(sorted(i for i in monomial if i not in self._of_definitions)): c}
            defined = [self._of_definitions[i] for i in monomial if i in self._of_definitions]
            summands.append(self._product([term, *defined]) if defined else term)
        return added(summands)

    def _product(self, factors: Sequence[Value]) -> Value:
        if not all(factors):
            return {}
        number = prod((factor[()] for factor in factors if _is_number(factor)), start=_ONE)
        varying = [factor for factor in factors if not _is_number(factor)]
        if len(varying) == 1:
            return scaled(varying[0], number)
        lone = [f if len(f) == 1 else self._whole_power(f, 1) for f in varying]
        pairs = [pair for factor in lone for pair in factor.items()]
        monomial = tuple(sorted(chain.from_iterable(m for m, _ in pairs)))
        return {monomial: prod((c for _, c in pairs), start=number)}

    def _power(self, base: Value, exponent: fmpq) -> Value:
        if exponent.q > 1:
            return self._column([base], Exponent(exponent))
        k = int(exponent.p)
        if base and _is_number(base):
            return {(): base[()] ** k}
        if 0 <= k <= _MOST_REPEATS and (len(base) <= 1 or k <= 1):
            return self._product([base] * k)
        return self._whole_power(base, k)

    def _whole_power(self, base: Value, k: int) -> Value:
        """The column's base has coefficients of about 1, since long ones may overflow."""
        unit = fmpq(2) ** approx_log2(max(map(abs, base.values()), default=_ONE))
        return scaled(self._column([scaled(base, 1 / unit)], Exponent(fmpq(k))), unit**k)

    def _extremum(self, operation: Operation, operands: Sequence[Value]) -> Value:
        if operation == Operation.ABS:
            return self._column(operands, _ABSOLUTE)
        if len(operands) == 1:
            return operands[0]
        sign, half = -_ONE if operation == Operation.MIN else _ONE, len(operands) // 2
        pair = (self._extremum(operation, part) for part in (operands[:half], operands[half:]))
        return scaled(self._column([scaled(branch, sign) for branch in pair], None), sign)

    def _column(self, arguments: Sequence[Value], exponent: Exponent | None) -> Value:
        key = exponent, *(frozenset((m, str(c)) for m, c in a.items()) for a in arguments)
        if key not in self._numbers:
            inner = (self._columns[i] for i in _factors_in(arguments) if i in self._columns)
            depth = 1 + max((column.depth for column in inner), default=0)
            self._numbers[key] = self._size + len(self._columns)
            self._columns[self._numbers[key]] = _Column(tuple(arguments), exponent, depth)
        return {(self._numbers[key],): _ONE}


def added(values: Iterable[Value]) -> Value:
    total: Value = defaultdict(fmpq)
    for value in values:
        for monomial, c in value.items():
            total[monomial] += c
    return {monomial: c for monomial, c in total.items() if c}


def scaled(value: Value, factor: fmpq) -> Value:
    return {monomial: factor * c for monomial, c in value.items()}


def applied(definition: Definition, table: np.ndarray) -> np.ndarray:
    """Return the values of a definition's operation, for rows of arguments."""
    return _lone_operation(definition.operation, definition.degree).values(table)[:, 0]


@cache
def _lone_operation(operation: Operation, degree: int | None) -> Program:
    count = operation.arity
    *arguments, result = ring(count + 1).gens()
    columns = Columns(count, {count: Definition(operation, tuple(arguments), degree)})
    return columns.program([columns.polynomial(result)], range(count))


def _is_number(value: Value) -> bool:
    return value.keys() <= {()}


def _factors_in(values: Iterable[Value]) -> set[int]:
    return {i for value in values for monomial in value for i in monomial}
