"""What the checker derives from written formulas, as far as a Coq file needs to be told."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactspp.checker.derivation import Derivation
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.definitions import Operation
from exactspp.model.graph import Call, Node, Power, Product, absolute_argument
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Poly, fingerprint, variables_of
from exactspp.model.statement import Statement


class Need(NamedTuple):
    """What it takes for an operation to have a value: a node is `<>` zero, or `>=` zero."""

    relation: str
    node: int


class Derived:
    """The nodes of X, Y or F with their polynomials, and further nodes for pieces of them."""

    def __init__(self, problem: Statement, nodes: Sequence[Node], scope: Iterable[int]) -> None:
        numbered = problem.numbered
        self.nodes, self._ring = list(nodes), problem.polynomial.context()
        self._definitions = {i: numbered[i] for i in scope}
        memory = Budget(2 * limits.READ_BYTES)  # the pieces take no more than the formulas did
        self._derivation = Derivation(self.nodes, self._ring, self._definitions, memory)
        self._pieces: dict[Node, int] = {}

    def piece(self, node: Node) -> int:
        """Return the number of a further node."""
        if node not in self._pieces:
            self._pieces[node] = len(self.nodes)
            self.nodes.append(node)
        return self._pieces[node]

    def polynomial(self, k: int) -> Poly:
        return self._derivation.formula(k)

    def absolute_argument(self, node: Power) -> int | None:
        """Return a, if the node is an even power of |a|. That has no definition."""
        return absolute_argument(self.nodes[node.base], value_of(node.exponent))

    def operands(self, k: int) -> tuple[int, ...]:
        node = self.nodes[k]
        if isinstance(node, Power) and (argument := self.absolute_argument(node)) is not None:
            return (argument,)
        return node.arguments

    def below(self, roots: Iterable[int]) -> list[int]:
        """Return some nodes and all that their polynomials come from, in order."""
        found, pending = set[int](), list(roots)
        while pending:
            if (k := pending.pop()) not in found:
                found.add(k)
                pending += self.operands(k)
        return sorted(found)

    def divisor(self, node: Product | Power) -> int | None:
        """Return the node of all that this one divides by, but for rationals."""
        if isinstance(node, Power):
            exponent = value_of(node.exponent)
            divisors = [self.piece(Power(node.base, str(-exponent)))] if exponent < 0 else []
        else:
            divisors = [
                k for sign, k in zip(node.signs, node.arguments, strict=True) if sign == "/"
            ]
        divisors = [k for k in divisors if not self.polynomial(k).is_constant()]
        if len(divisors) > 1:
            return self.piece(Product(tuple(divisors), "+" + "*" * (len(divisors) - 1)))
        return divisors[0] if divisors else None

    def quotient(self, k: int, divisor: int) -> Poly:
        """Return a multiple of the definition behind a node. That of 0/b is the one of 1/b."""
        if poly := self.polynomial(k):
            return poly
        return self.polynomial(self.piece(Power(divisor, "-1")))

    def root(self, radicand: int, degree: int) -> Poly:
        return self.polynomial(self.piece(Power(radicand, str(fmpq(1, degree)))))

    def needs(self, roots: Iterable[int]) -> Iterator[Need]:
        """Yield what it takes for some nodes to have values, from the inside out."""
        for node in (self.nodes[k] for k in self.below(roots)):
            if isinstance(node, Call) and node.function == "sqrt":
                yield Need(">=", node.arguments[0])
            if isinstance(node, Power) and value_of(node.exponent).q % 2 == 0:
                yield Need(">=", node.base)
            if isinstance(node, Product | Power) and (divisor := self.divisor(node)) is not None:
                yield Need("<>", divisor)

    def to_open(self, k: int, node: Call) -> list[int]:
        """Return the definitions that stand between an extremum's arguments and its polynomial.

        With each one's arguments in its place, in this order, both are taken over the same.
        """
        operation, opened = Operation(node.function), []
        written = self._members(map(self.polynomial, node.arguments), operation)
        defined = self._members([self.polynomial(k)], operation)
        while written != defined:
            numbers = [member for member in written | defined if isinstance(member, int)]
            if not numbers:
                break
            opened.append(last := max(numbers))
            for members in (written, defined):
                if last in members:
                    members.remove(last)
                    members |= self._members(self._definitions[last].arguments, operation)
        return opened

    def _members(self, polys: Iterable[Poly], operation: Operation) -> set[object]:
        """Return the number of each that is a definition of this operation, or its fingerprint."""
        members = set[object]()
        for poly in polys:
            i = max(variables_of(poly), default=-1)
            is_one = i in self._definitions and self._definitions[i].operation == operation
            members.add(i if is_one and poly == self._ring.gen(i) else fingerprint(poly))
        return members
