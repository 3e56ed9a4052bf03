"""From the formulas that a certificate states to the polynomials that the rules work with.

A node's polynomial has the node's value wherever the definitions in its scope have values, and the
node has a value there too. A quotient, root or extremum is looked up among those definitions.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from flint import fmpq

from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.model import limits
from exactspp.model.arithmetic import add, charged_terms, multiply, power, subtract
from exactspp.model.budget import Budget, charged_to, spend
from exactspp.model.costs import (
    OBJECT_BITS,
    PYTHON_STEPS,
    admit,
    measure,
    product_steps,
    size_of,
    width,
)
from exactspp.model.definitions import Definition, Operation
from exactspp.model.graph import (
    Call,
    Chain,
    Graph,
    Node,
    Power,
    Product,
    Sum,
    Terms,
    absolute_argument,
)
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import (
    Poly,
    Ring,
    fingerprint,
    from_terms,
    rational,
    terms,
    variables_of,
)
from exactspp.model.statement import Statement

_Set = tuple[tuple[Poly, ...], tuple[Poly, ...]]  # equalities and inequalities


class _Polynomials(NamedTuple):
    objective: Poly
    sets: tuple[_Set, _Set]


# A search has one problem checked many times. The key has all that the polynomials depend on.
_LATEST: dict[object, _Polynomials] = {}


def derived(frame: Statement, graph: Graph) -> Statement:
    """Return the problem with these formulas, and the variables and definitions of `frame`."""
    scopes = tuple(side.definitions for side in frame.sides)
    keys = tuple(definition.key for definition in frame.definitions)
    question = graph.nodes, graph.objective, graph.constraints, frame.size, scopes, keys
    if (answer := _LATEST.get(question)) is None:
        answer = _polynomials(frame, graph)
        _LATEST.clear()
        if not all(isinstance(node, Terms) for node in graph.nodes):  # else little work is saved
            _LATEST[question] = answer
    x, y = (
        replace(side, equalities=equalities, inequalities=inequalities)
        for side, (equalities, inequalities) in zip(frame.sides, answer.sets, strict=True)
    )
    return Statement(
        frame.name,
        frame.names,
        answer.objective,
        (x, y),
        definitions=frame.definitions,
        written=graph,
    )


def _polynomials(frame: Statement, graph: Graph) -> _Polynomials:
    parts = sum(len(n.terms if isinstance(n, Terms) else n.arguments) for n in graph.nodes)
    steps = Budget(
        limits.CHECK_STEPS + limits.CHECK_STEPS_PER_BYTE * (parts + len(graph.roots)),
        "multiplying the formulas out would take more steps than their length allows",
    )
    with charged_to(steps):
        x, y, whole = derivations(frame, graph.nodes)
        sets = x.constraints(graph.constraints[0]), y.constraints(graph.constraints[1])
        return _Polynomials(whole.formula(graph.objective), sets)


def derivations(problem: Statement, nodes: Sequence[Node]) -> list["Derivation"]:
    """Return one each for X, Y and F. A set has its own definitions, and F has all."""
    memory = Budget(limits.READ_BYTES, "multiplying the formulas out could take too much memory")
    target, numbered = problem.polynomial.context(), problem.numbered
    scopes = [*(side.definitions for side in problem.sides), numbered.keys()]
    return [Derivation(nodes, target, {i: numbered[i] for i in scope}, memory) for scope in scopes]


class _Leaves(NamedTuple):
    """What a maximum or a minimum is taken over, through all those of its kind inside it."""

    polys: int  # bit k is set for the k-th polynomial that was met, of those that are no numbers
    number: fmpq | None  # the greatest, or the least


class Derivation:
    """The polynomials of the nodes of one part of a problem: X, Y or F.

    `definitions` has those that the part may use, by their numbers as variables.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        target: Ring,
        definitions: dict[int, Definition],
        memory: Budget,
    ) -> None:
        self._nodes, self._ring, self._memory = nodes, target, memory
        self.polynomials: dict[int, Poly] = {}  # of the nodes that were needed so far
        self._listed: dict[object, int] = {}  # of two equal definitions, the later is taken
        self._radicals: dict[int, tuple[int, fmpq]] = {}  # roots of positive rationals
        self._leaves: dict[tuple[Operation, object], _Leaves] = {}  # by `fingerprint`
        for i, definition in definitions.items():
            self._list(i, definition)

    def formula(self, root: int) -> Poly:
        """Return the polynomial of a node."""
        self._derive([root])
        return self.polynomials[root]

    def constraints(self, chains: Sequence[Chain]) -> _Set:
        """Return the equalities and the inequalities that the comparisons come to."""
        self._derive([k for chain in chains for k in chain.operands])
        equalities, inequalities = list[Poly](), list[Poly]()
        for operands, (relation,) in (link for chain in chains for link in chain.links()):
            left, right = (self.polynomials[k] for k in operands)
            if relation == "<=":
                left, right = right, left
            difference = self._kept(subtract(left, right) if right else left)
            (equalities if relation == "=" else inequalities).append(difference)
        return tuple(equalities), tuple(inequalities)

    def _derive(self, roots: Sequence[int]) -> None:
        needed, pending = set[int](), list(roots)
        while pending:
            if (k := pending.pop()) not in needed and k not in self.polynomials:
                needed.add(k)
                pending += self._operands(self._nodes[k])
        for k in sorted(needed):
            with within(f"node {k}"):
                self.polynomials[k] = self._polynomial(self._nodes[k])

    def _operands(self, node: Node) -> tuple[int, ...]:
        """An even power of |a| is that power of a, and needs no definition."""
        if isinstance(node, Power):
            argument = absolute_argument(self._nodes[node.base], _number(node.exponent))
            if argument is not None:
                return (argument,)
        return node.arguments

    def _polynomial(self, node: Node) -> Poly:
        operands = [self.polynomials[k] for k in self._operands(node)]
        match node:
            case Terms():
                return self._plain(node)
            case Sum():
                return self._kept(add(self._ring, operands))
            case Product():
                return self._kept(self._product(operands, node.signs))
            case Power():
                return self._kept(self._power(operands[0], _number(node.exponent)))
            case Call("sqrt"):
                return self._kept(self._root(operands[0], 2))
            case Call("abs"):
                return self._kept(self._absolute(operands[0]))
            case Call():
                return self._kept(self._extremum(Operation(node.function), operands))

    def _plain(self, node: Terms) -> Poly:
        values = [_number(numeral) for numeral, _ in node.terms]
        monomials = [factors for _, factors in node.terms]
        size = measure(values, max(map(len, monomials)), limits.NUMBER_BITS)
        self._memory.spend(admit(self._ring, size.length, size.degree, size.bits))
        return from_terms(self._ring, zip(monomials, values, strict=True))

    def _product(self, factors: Sequence[Poly], signs: str) -> Poly:
        """A rational divisor is a factor. All other divisors make one quotient."""
        above, below = [-factors[0] if signs[0] == "-" else factors[0]], []
        for sign, factor in zip(signs[1:], factors[1:], strict=True):
            if sign == "*":
                above.append(factor)
            elif factor.is_constant():
                above.append(self._reciprocal(factor))
            else:
                below.append(factor)
        dividend = self._reduced(reduce(multiply, above))
        if not below:
            return dividend
        return self._quotient(dividend, self._reduced(reduce(multiply, below)))

    def _power(self, base: Poly, exponent: fmpq) -> Poly:
        require(
            exponent.q <= limits.DEGREE and abs(exponent.p) <= limits.EXPONENT,
            f"an exponent has a numerator above {limits.EXPONENT:,}, "
            f"or a denominator above {limits.DEGREE}",
        )
        if exponent.q > 1:
            base = self._root(base, int(exponent.q))
        raised = self._reduced(power(base, abs(int(exponent.p))))
        return raised if exponent >= 0 else self._quotient(self._ring.constant(1), raised)

    def _reciprocal(self, number: Poly) -> Poly:
        if not number:
            raise InvalidCertificate("it divides by zero")
        return self._ring.constant(1 / rational(number))

    def _quotient(self, dividend: Poly, divisor: Poly) -> Poly:
        if divisor.is_constant():
            return multiply(dividend, self._reciprocal(divisor))
        (a, above), (b, below) = _parted(dividend), _parted(divisor)
        quotient = self._look_up(Definition(Operation.QUOTIENT, (above, below)))
        return multiply(self._ring.constant(a / b), quotient)

    def _root(self, radicand: Poly, degree: int) -> Poly:
        if radicand.is_constant():
            value = rational(radicand)
            if value < 0 and degree % 2 == 1:
                return -self._root(-radicand, degree)
            spend(20 * product_steps(value.height_bits(), value.height_bits()))
            if value >= 0:
                root = fmpq(value.p.root(degree), value.q.root(degree))
                if root**degree == value:
                    return self._ring.constant(root)
        return self._look_up(Definition(Operation.ROOT, (radicand,), degree))

    def _absolute(self, argument: Poly) -> Poly:
        if argument.is_constant():
            return self._ring.constant(abs(rational(argument)))
        return self._look_up(Definition(Operation.ABS, (_upright(argument),)))

    def _extremum(self, operation: Operation, arguments: Sequence[Poly]) -> Poly:
        leaves = self._leaves_of(operation, arguments)
        for argument in arguments:
            if self._leaves_of(operation, [argument]) == leaves:
                return argument  # as in max(1, 2) and max(x, x)
        return self._find((operation, leaves))

    def _leaves_of(self, operation: Operation, arguments: Iterable[Poly]) -> _Leaves:
        polys, numbers = 0, []
        for argument in arguments:
            spend(len(self._leaves) // 64)
            _pay_for_fingerprint(argument)
            if argument.is_constant():
                numbers.append(rational(argument))
                continue
            if (key := (operation, fingerprint(argument))) not in self._leaves:
                self._leaves[key] = _Leaves(1 << len(self._leaves), None)
                self._memory.spend(len(self._leaves) // 8)
            polys |= self._leaves[key].polys
            if (number := self._leaves[key].number) is not None:
                numbers.append(number)
        pick = max if operation == Operation.MAX else min
        return _Leaves(polys, pick(numbers) if numbers else None)

    def _list(self, number: int, definition: Definition) -> None:
        operation, first = definition.operation, definition.arguments[0]
        if operation in (Operation.MAX, Operation.MIN):
            leaves = self._leaves_of(operation, definition.arguments)
            self._leaves[operation, fingerprint(self._ring.gen(number))] = leaves
            self._listed[operation, leaves] = number
        elif operation == Operation.ABS:
            self._listed[definition.mapped(_upright).key] = number
        else:
            self._listed[definition.key] = number
        if definition.degree and first.is_constant() and rational(first) > 0:
            self._radicals[number] = definition.degree, rational(first)

    def _look_up(self, definition: Definition) -> Poly:
        for argument in definition.arguments:
            _pay_for_fingerprint(argument)
        return self._find(definition.key)

    def _find(self, key: object) -> Poly:
        if key not in self._listed:
            raise InvalidCertificate("no definition that it may use is this operation")
        return self._ring.gen(self._listed[key])

    def _reduced(self, poly: Poly) -> Poly:
        """Return the same value with powers of radicals multiplied out: √2³ is 2·√2."""
        if not self._radicals or self._radicals.keys().isdisjoint(variables_of(poly)):
            return poly
        summands = []
        for monomial, coefficient in charged_terms(poly):
            rest, numbers = list(monomial), []
            for i in self._radicals.keys() & set(monomial):
                degree, radicand = self._radicals[i]
                whole, left = divmod(monomial.count(i), degree)
                rest = [j for j in rest if j != i] + [i] * left
                numbers += [power(self._ring.constant(radicand), whole)] if whole else []
            term = from_terms(self._ring, [(tuple(rest), coefficient)])
            summands.append(self._kept(reduce(multiply, numbers, term)))
        return add(self._ring, summands)

    def _kept(self, poly: Poly) -> Poly:
        """What is derived is limited like what is read."""
        size = size_of(poly)
        require(size.degree <= limits.DEGREE, f"a formula has a degree above {limits.DEGREE}")
        require(
            max(size.magnitude, size.denominator.bit_length()) <= limits.NUMBER_BITS,
            f"a formula has a number of over {limits.NUMBER_BITS:,} bits",
        )
        self._memory.spend(admit(self._ring, size.length, size.degree, size.bits))
        return poly


def _number(numeral: str) -> fmpq:
    value = value_of(numeral)
    if (bits := value.height_bits()) > OBJECT_BITS:  # as in 1e99999, which is short to write
        spend(bits + product_steps(bits, bits))
    return value


def _pay_for_fingerprint(poly: Poly) -> None:
    """It takes each term apart, and writes its coefficient in decimals."""
    bits = size_of(poly).magnitude
    each = 5 * PYTHON_STEPS + 20 * width(poly.context()) + 5 * product_steps(bits, bits)
    spend(PYTHON_STEPS + len(poly) * each)


def _parted(poly: Poly) -> tuple[fmpq, Poly]:
    """Part a lone term from its coefficient, so that x/y and -2*x/y have one definition."""
    if len(poly) > 1:
        return fmpq(1), poly
    ((monomial, coefficient),) = terms(poly) or [((), fmpq(0))]
    return coefficient, from_terms(poly.context(), [(monomial, fmpq(1))])


def _upright(poly: Poly) -> Poly:
    """Return the one of ±poly that stands for both."""
    return -poly if poly and poly.leading_coefficient() < 0 else poly
