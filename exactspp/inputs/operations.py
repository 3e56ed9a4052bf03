"""The readers' operations beyond polynomials. Each makes a definition, unless it is a number."""

import re
from collections.abc import Sequence

from flint import fmpq

from exactspp.inputs.expansion import Expansion, Sized
from exactspp.model import limits
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Poly, rational, terms

FUNCTIONS = ("abs", "max", "min", "sqrt")
NOT_ALGEBRAIC = (
    "is not algebraic, so nothing about it can be proved here. Formulas may have numbers, "
    "+, -, *, /, rational powers, sqrt, abs, max and min."
)
_TRANSCENDENTAL = re.compile(r"(?i)pi|π|exp|ln|log(2|10)?|(a|arc)?(sin|cos|tan|cot)h?|erf")


def is_transcendental(name: str) -> bool:
    """Return whether this is the usual name of a number or a function that is not algebraic."""
    return bool(_TRANSCENDENTAL.fullmatch(name))


class Operations:
    """Numbers the definitions of one part of a problem, after the variables."""

    def __init__(self, expansion: Expansion) -> None:
        self._expansion = expansion
        self.definitions: list[Definition] = []
        self._known: dict[object, Sized] = {}
        self._inner: dict[int, tuple[int, Sized]] = {}  # this power of a variable is that of this

    def taken(self) -> tuple[Definition, ...]:
        """Return the definitions so far, and begin another part."""
        definitions = tuple(self.definitions)
        self.definitions, self._known, self._inner = [], {}, {}
        return definitions

    def call(self, name: str, arguments: Sequence[Sized]) -> Sized:
        """Apply one of `FUNCTIONS`."""
        if name in ("max", "min"):
            return self._extremum(Operation(name), arguments)
        if len(arguments) != 1:
            raise InputError(f"{name} takes one argument. In a number, write a decimal point.")
        return self._root(arguments[0], 2) if name == "sqrt" else self._absolute(arguments[0])

    def quotient(self, dividend: Sized, divisor: Sized) -> Sized:
        expansion = self._expansion
        if not divisor.poly.is_constant():
            return self._defined(Operation.QUOTIENT, [dividend, divisor])
        if not divisor.poly:
            raise InputError("this divides by zero")
        return expansion.product(dividend, expansion.constant(1 / rational(divisor.poly)))

    def power(self, base: Sized, exponent: Sized) -> Sized:
        if not exponent.poly.is_constant():
            raise InputError(f"a power whose exponent is not a rational number {NOT_ALGEBRAIC}")
        value, expansion = rational(exponent.poly), self._expansion
        if value < 0:
            return self.quotient(
                expansion.constant(fmpq(1)), self.power(base, expansion.negative(exponent))
            )
        base, k = self._root(base, int(value.q)) if value.q > 1 else base, int(value.p)
        order, inner = self._inner.get(_lone_variable(base.poly), (0, base))
        if order and k % order == 0:
            return expansion.power(inner, k // order if inner.poly.is_constant() else k)
        return expansion.power(base, k)

    def _root(self, radicand: Sized, degree: int) -> Sized:
        if degree > limits.DEGREE:
            raise LimitError(
                f"the denominator of an exponent is above the limit of {limits.DEGREE}. "
                "Write a fraction, as in x^(1/3), and not its decimals."
            )
        if not radicand.poly.is_constant():
            return self._defined(Operation.ROOT, [radicand], degree)
        value = rational(radicand.poly)
        if value < 0 and degree % 2 == 0:
            raise InputError("this is an even root of a negative number, which is not real")
        root = fmpq(abs(value.p).root(degree), value.q.root(degree)) * (-1 if value < 0 else 1)
        if root**degree == value:
            return self._expansion.constant(root)
        made = self._defined(Operation.ROOT, [radicand], degree)
        self._inner[_lone_variable(made.poly)] = degree, radicand
        return made

    def _absolute(self, value: Sized) -> Sized:
        if value.poly.is_constant():
            return self._expansion.constant(abs(rational(value.poly)))
        made = self._defined(Operation.ABS, [value])
        self._inner[_lone_variable(made.poly)] = 2, value
        return made

    def _extremum(self, operation: Operation, arguments: Sequence[Sized]) -> Sized:
        """Many arguments are paired off, so that the nesting stays shallow."""
        if len(arguments) == 1:
            return arguments[0]
        half = (len(arguments) + 1) // 2
        pair = [self._extremum(operation, part) for part in (arguments[:half], arguments[half:])]
        if not all(value.poly.is_constant() for value in pair):
            return self._defined(operation, pair)
        pick = max if operation == Operation.MAX else min
        return pick(pair, key=lambda value: rational(value.poly))

    def _defined(
        self, operation: Operation, arguments: Sequence[Sized], degree: int | None = None
    ) -> Sized:
        definition = Definition(operation, tuple(value.poly for value in arguments), degree)
        if (key := definition.key) not in self._known:
            number = len(self._expansion.variables) + len(self.definitions)
            self._known[key] = self._expansion.variable(number)
            self.definitions.append(definition)
        return self._known[key]


def _lone_variable(poly: Poly) -> int:
    """Return the variable that the polynomial is, or -1."""
    is_variable = len(poly) == poly.total_degree() == poly.leading_coefficient() == 1
    return terms(poly)[0][0][0] if is_variable else -1
