"""The readers' operations beyond polynomials. Each makes a definition, unless it is a number."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from flint import arb, fmpq

from exactspp.inputs.expansion import Expansion, Sized
from exactspp.inputs.messages import NOT_ALGEBRAIC
from exactspp.model import limits
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Monomial, Poly, enclose, rational, terms, variables_of
from exactspp.model.precision import LOCK, precision

_BITS = 1_024  # of the enclosures that tell the sign of a number


def canonical(definition: Definition) -> Definition:
    """Return one form for max(a, b) and max(b, a), and one for abs(a) and abs(-a)."""
    first = definition.arguments[0]
    if definition.operation in (Operation.MAX, Operation.MIN):
        return replace(definition, arguments=tuple(sorted(definition.arguments, key=_rank)))
    if definition.operation == Operation.ABS and first.leading_coefficient() < 0:
        return replace(definition, arguments=(-first,))
    return definition


class Operations:
    """Numbers the definitions of one part of a problem, after the variables."""

    def __init__(self, expansion: Expansion) -> None:
        self._expansion = expansion
        self.definitions: list[Definition] = []
        self._known: dict[object, Sized] = {}  # by the definition's key
        self._balls: dict[int, arb] = {}  # around the definitions that have no variable in them
        self._signed: dict[int, Sized] = {}  # the argument of each abs, by the id of its value
        self._radicals: dict[int, tuple[Sized, int]] = {}  # roots of rationals, with their degrees

    def call(self, name: str, arguments: Sequence[Sized]) -> Sized:
        """Apply abs, max, min or sqrt."""
        arguments = list(map(self.reduced, arguments))
        if name in ("max", "min"):
            if len(arguments) < 2:
                raise InputError(f"{name} takes two or more arguments, as in {name}(x1, x2)")
            return self._extremum(Operation(name), arguments)
        if len(arguments) != 1:
            raise InputError(f"{name} takes one argument. In a number, write a decimal point.")
        (value,) = arguments
        if name == "sqrt":
            return self._root(value, 2)
        if value.poly.is_constant():
            return self._expansion.constant(abs(rational(value.poly)))
        absolute = self._defined(Operation.ABS, [value])
        self._signed[id(absolute)] = value
        return absolute

    def quotient(self, dividend: Sized, divisor: Sized) -> Sized:
        expansion, divisor = self._expansion, self.reduced(divisor)
        if not divisor.poly:
            raise InputError("this divides by zero")
        if divisor.poly.is_constant():
            return expansion.product(dividend, expansion.constant(1 / rational(divisor.poly)))
        (a, above), (b, below) = self._parted(self.reduced(dividend)), self._parted(divisor)
        value = self._defined(Operation.QUOTIENT, [above, below])
        return expansion.product(expansion.constant(a / b), value)

    def fraction(self, dividend: Sized, divisors: Sequence[Sized]) -> Sized:
        """All the divisors of a product make one quotient."""
        if not divisors:
            return dividend
        return self.quotient(dividend, reduce(self._expansion.product, divisors))

    def exponent(self, value: Sized) -> fmpq:
        """Return the rational that an exponent must be."""
        if not (poly := self.reduced(value).poly).is_constant():
            raise InputError(f"a power whose exponent is not a rational number {NOT_ALGEBRAIC}")
        return rational(poly)

    def power(self, base: Sized, exponent: fmpq) -> Sized:
        """Return the k-th power of the real n-th root, for the exponent k/n in lowest terms."""
        k, n = int(exponent.p), int(exponent.q)
        if k < 0:
            return self.quotient(self._expansion.constant(fmpq(1)), self.power(base, -exponent))
        if n > 1:
            base = self._root(self.reduced(base), n)
        elif k % 2 == 0:
            base = self._signed.get(id(base), base)  # |p|² is the polynomial p²
        return self._expansion.power(base, k)

    def reduced(self, value: Sized) -> Sized:
        """Return the same value with powers of radicals multiplied out: sqrt(2)^3 is 2·sqrt(2)."""
        if not self._radicals or self._radicals.keys().isdisjoint(variables_of(value.poly)):
            return value
        return self._expansion.sum(self._reduced_term(*term) for term in terms(value.poly))

    def enclosure(self, poly: Poly) -> arb | None:
        """Return a ball around a number, or None if a variable is in it."""
        if not variables_of(poly) <= self._balls.keys():
            return None
        with LOCK, precision(_BITS):
            return enclose(terms(poly), self._balls)

    def is_surely_negative(self, poly: Poly) -> bool:
        """Return True only for a negative number. False proves nothing."""
        return (ball := self.enclosure(poly)) is not None and bool(ball < 0)

    def is_surely_nonnegative(self, poly: Poly) -> bool:
        """Return True only for a number that is at least zero. False proves nothing."""
        return (ball := self.enclosure(poly)) is not None and bool(ball >= 0)

    def _parted(self, value: Sized) -> tuple[fmpq, Sized]:
        """Part a lone term from its coefficient, so that x/y and -2*x/y share their quotient."""
        if len(value.poly) > 1:
            return fmpq(1), value
        ((monomial, coefficient),) = terms(value.poly) or [((), fmpq(0))]
        return coefficient, self._expansion.term(monomial, fmpq(1))

    def _reduced_term(self, monomial: Monomial, coefficient: fmpq) -> Sized:
        expansion, powers, numbers = self._expansion, Counter(monomial), []
        for i in powers.keys() & self._radicals.keys():
            radicand, degree = self._radicals[i]
            whole, powers[i] = divmod(powers[i], degree)
            numbers += [expansion.power(radicand, whole)] if whole else []
        return reduce(expansion.product, numbers, expansion.term([*powers.elements()], coefficient))

    def _root(self, radicand: Sized, degree: int) -> Sized:
        expansion = self._expansion
        if degree > limits.DEGREE:
            raise LimitError(
                f"the denominator of an exponent is above the limit of {limits.DEGREE}. For a "
                "third write x^(1/3) in text and x**sympy.Rational(1, 3) in Python, not decimals."
            )
        if degree % 2 == 0 and self.is_surely_negative(radicand.poly):
            raise InputError("this is an even root of a negative number, which is not real")
        if not radicand.poly.is_constant():
            return self._defined(Operation.ROOT, [radicand], degree)
        if (value := rational(radicand.poly)) < 0:
            return expansion.negative(self._root(expansion.negative(radicand), degree))
        if (root := fmpq(value.p.root(degree), value.q.root(degree))) ** degree == value:
            return expansion.constant(root)
        radical = self._defined(Operation.ROOT, [radicand], degree)
        (number,) = variables_of(radical.poly)
        self._radicals[number] = expansion.constant(value), degree
        return radical

    def _extremum(self, operation: Operation, arguments: Sequence[Sized]) -> Sized:
        """Polynomials are sorted, repeats are dropped, and one number is kept.

        Other arguments stay in order, since their numbering depends on what was read before.
        """
        size = len(self._expansion.variables)
        for value in arguments:
            self._expansion.keep(value)
        varying = {tuple(terms(v.poly)): v for v in arguments if not v.poly.is_constant()}
        plain = {key for key, v in varying.items() if max(variables_of(v.poly)) < size}
        leaves = [varying[key] for key in sorted(plain)]
        leaves += [value for key, value in varying.items() if key not in plain]
        if numbers := [rational(value.poly) for value in arguments if value.poly.is_constant()]:
            pick = max if operation == Operation.MAX else min
            leaves.append(self._expansion.constant(pick(numbers)))
        return self._paired(operation, leaves)

    def _paired(self, operation: Operation, leaves: Sequence[Sized]) -> Sized:
        """Many arguments are paired off, so that the nesting stays shallow."""
        if len(leaves) == 1:
            return leaves[0]
        half = len(leaves) // 2
        pair = [self._paired(operation, part) for part in (leaves[:half], leaves[half:])]
        return self._defined(operation, pair)

    def _defined(
        self, operation: Operation, arguments: Sequence[Sized], degree: int | None = None
    ) -> Sized:
        for value in arguments:
            self._expansion.keep(value)
        definition = canonical(Definition(operation, tuple(v.poly for v in arguments), degree))
        if (key := definition.key) not in self._known:
            number = len(self._expansion.variables) + len(self.definitions)
            self._known[key] = self._expansion.variable(number)
            self.definitions.append(definition)
            if definition.uses <= self._balls.keys():
                with LOCK, precision(_BITS):
                    balls = [enclose(terms(a), self._balls) for a in definition.arguments]
                    self._balls[number] = definition.enclosure(balls)
        return self._known[key]


def _rank(poly: Poly) -> tuple[bool, list[tuple[Monomial, fmpq]]]:
    return poly.is_constant(), terms(poly)
