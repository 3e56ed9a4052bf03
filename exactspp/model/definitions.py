"""Quotients, roots, absolute values, maxima and minima: each is a variable that facts pin down."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from flint import arb

from exactspp.model.arithmetic import multiply, power, subtract
from exactspp.model.caching import cached_property
from exactspp.model.names import definition_names, function_name
from exactspp.model.polynomials import Poly, fingerprint, text, variables_of

_LONGEST_INLINE = 80  # characters of a definition that is spelled out where it is used


class Operation(StrEnum):
    QUOTIENT = "quotient"
    ROOT = "root"  # the real one, and of an even degree the one that is not negative
    ABS = "abs"
    MAX = "max"
    MIN = "min"

    @property
    def arity(self) -> int:
        return 1 if self in (Operation.ROOT, Operation.ABS) else 2


@dataclass(frozen=True)
class Definition:
    """An operation on polynomials in the variables and the earlier definitions."""

    operation: Operation
    arguments: tuple[Poly, ...]
    degree: int | None = None  # of a root

    @cached_property
    def uses(self) -> frozenset[int]:
        return frozenset().union(*map(variables_of, self.arguments))

    @property
    def is_extremum(self) -> bool:
        return self.operation in (Operation.ABS, Operation.MAX, Operation.MIN)

    @property
    def is_even_root(self) -> bool:
        return self.degree is not None and self.degree % 2 == 0

    @property
    def is_total(self) -> bool:
        """Whether it has a value whatever the arguments are."""
        return self.operation != Operation.QUOTIENT and not self.is_even_root

    @property
    def key(self) -> tuple[object, ...]:
        """What stands for the definition in a set."""
        return self.operation, self.degree, *map(fingerprint, self.arguments)

    def mapped(self, change: Callable[[Poly], Poly]) -> Definition:
        return replace(self, arguments=tuple(map(change, self.arguments)))

    def equality(self, value: Poly) -> Poly:
        """Return the polynomial that is zero if `value` is the definition's."""
        if self.is_extremum:
            return multiply(*self.inequalities(value))
        product = power(value, self.degree) if self.degree else multiply(value, self.arguments[1])
        return subtract(product, self.arguments[0])

    def inequalities(self, value: Poly) -> tuple[Poly, ...]:
        """Return the polynomials that are at least zero if `value` is the definition's."""
        if not self.is_extremum:
            return (value,) if self.is_even_root else ()
        first, *rest = self.arguments
        sign = -1 if self.operation == Operation.MIN else 1
        return tuple(sign * subtract(value, a) for a in (first, *(rest or [-first])))

    def enclosure(self, balls: Sequence[arb]) -> arb:
        """Return a ball around the value, for all arguments in these balls that give it one."""
        if not all(ball.is_finite() for ball in balls):
            return arb.nan()
        match self.operation:
            case Operation.QUOTIENT:
                return balls[0] / balls[1]
            case Operation.ROOT:
                return self._root(balls[0].lower()).union(self._root(balls[0].upper()))
            case Operation.ABS:
                return abs(balls[0])
            case Operation.MAX:
                return balls[0].max(balls[1])
            case Operation.MIN:
                return balls[0].min(balls[1])

    def text(self, names: Sequence[str]) -> str:
        """Return text that is safe as a factor or under a power, as a problem file spells it."""
        parts = [text(argument, names) for argument in self.arguments]
        last = self.arguments[-1]
        is_atom = len(last) == last.total_degree() == last.leading_coefficient() == 1
        atom = parts[-1] if is_atom or parts[-1].isdigit() else f"({parts[-1]})"
        if self.operation == Operation.QUOTIENT:
            return (
                f"(({parts[0]})/{atom})" if len(self.arguments[0]) > 1 else f"({parts[0]}/{atom})"
            )
        if self.degree not in (None, 2):
            return f"({atom}^(1/{self.degree}))"
        function = function_name("sqrt" if self.degree else str(self.operation), names)
        return f"{function}({', '.join(parts)})"

    def _root(self, exact: arb) -> arb:
        if exact > 0:
            return exact.root(self.degree)
        return arb(0) if self.is_even_root or exact == 0 else -(-exact).root(self.degree)


def spelled_out(
    names: Sequence[str], definitions: Sequence[Definition], longest: float = _LONGEST_INLINE
) -> tuple[list[str], dict[int, str]]:
    """Return the names with a text for each definition, and lines that explain the long ones."""
    texts, lines = list(names), {}
    for name, definition in zip(definition_names(len(definitions)), definitions, strict=True):
        spelling = definition.text(texts)
        if len(spelling) > longest:
            lines[len(texts)], spelling = f"{name} = {spelling}", name
        texts.append(spelling)
    return texts, lines
