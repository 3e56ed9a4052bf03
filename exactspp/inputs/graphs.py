"""How the readers build a graph. Whatever is a plain polynomial becomes one node."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from exactspp.model.graph import Call, Chain, Node, Power, Product, Sum, Terms, below
from exactspp.model.polynomials import Monomial
from exactspp.model.spelling import Binding, binding, is_negated


def term(numeral: str, factors: Monomial = ()) -> Terms:
    return Terms(((numeral, factors),))


class GraphBuilder:
    """The nodes that were read so far, each once.

    A method returns a node that is not in the list yet, since a larger one may still absorb it.
    """

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}

    def add(self, node: Node) -> int:
        """Return the node's number."""
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def chain(self, operands: Iterable[Node], relations: Iterable[str] = ()) -> Chain:
        return Chain(tuple(map(self.add, operands)), tuple(relations))

    def copied(
        self,
        nodes: Sequence[Node],
        chains: Sequence[Chain],
        places: Sequence[int] | Mapping[int, int],
    ) -> list[Chain]:
        """Take over chains of another graph, whose variable i is variable `places[i]` here."""
        numbers: dict[int, int] = {}
        for k in below(nodes, (operand for chain in chains for operand in chain.operands)):
            numbers[k] = self.add(_renumbered(nodes[k], numbers, places))
        return [Chain(tuple(numbers[k] for k in c.operands), c.relations) for c in chains]

    def sum(self, summands: Sequence[Node]) -> Node:
        if len(summands) <= 1:
            return summands[0] if summands else term("0")
        plain = [node.terms[0] for node in summands if _is_term(node) and isinstance(node, Terms)]
        if len({factors for _, factors in plain}) == len(summands):
            return Terms(tuple(plain))
        return Sum(tuple(map(self.add, summands)))

    def negative(self, node: Node) -> Node:
        if isinstance(node, Terms) and _is_term(node) and not is_negated(node):
            ((numeral, factors),) = node.terms
            return term(f"-{numeral}", factors)
        return Product((self.add(node),), "-")

    def opposite(self, node: Node) -> Node:
        """Like `negative`, but two minus signs cancel."""
        sign, unsigned = self._unsigned(node)
        return unsigned if sign == "-" else self.negative(node)

    def product(self, factors: Sequence[Node], operators: str) -> Node:
        """`operators` has * or / for each factor after the first."""
        if len(factors) == 1:
            return factors[0]
        sign, first = self._unsigned(factors[0])
        factors = [first, *factors[1:]]
        if plain := _plain_product(factors, operators):
            return self.negative(plain) if sign == "-" else plain
        return Product(tuple(map(self.add, factors)), sign + operators)

    def power(self, base: Node, exponent: str) -> Node:
        if exponent == "1":
            return base
        match base:
            case Terms((("1", (variable,)),)) if exponent.isdigit() and exponent[0] != "0":
                return term("1", (variable,) * int(exponent))
        return Power(self.add(base), exponent)

    def call(self, function: str, arguments: Iterable[Node]) -> Node:
        return Call(function, tuple(map(self.add, arguments)))

    def bracketed(self, node: Node) -> Node:
        """A sum always has brackets inside another node, and an atom needs none."""
        if binding(node) in (Binding.SUM, Binding.ATOM):
            return node
        return Sum((self.add(node),))

    def numeral_of(self, node: Node) -> str | None:
        """Return the numeral that is all of a node, in brackets or not."""
        if isinstance(node, Sum) and len(node.arguments) == 1:
            node = self.nodes[node.arguments[0]]
        match node:
            case Terms(((numeral, ()),)):
                return numeral
        return None

    def _unsigned(self, node: Node) -> tuple[str, Node]:
        match node:
            case Terms(((numeral, factors),)) if numeral[0] == "-":
                return "-", term(numeral[1:], factors)
            case Product((only,), "-"):
                return "-", self.nodes[only]
        return "+", node


def _is_term(node: Node) -> bool:
    return isinstance(node, Terms) and len(node.terms) == 1


def _plain_product(factors: Sequence[Node], operators: str) -> Terms | None:
    """Return one term for a product such as x*y^2, 0.5*x or 3/4*x."""
    pairs = [node.terms[0] for node in factors if _is_term(node) and isinstance(node, Terms)]
    if len(pairs) < len(factors) or pairs[0][0][0] == "-":
        return None
    (numeral, monomial), *others = pairs
    if operators[0] == "/":
        divisor, beside = others.pop(0)
        is_fraction = numeral.isdigit() and divisor.isdigit() and divisor[0] != "0"
        if monomial or beside or not is_fraction:
            return None
        numeral, operators = f"{numeral}/{divisor}", operators[1:]
    if "/" in operators or not all(number == "1" and more for number, more in others):
        return None
    return term(numeral, monomial + tuple(i for _, more in others for i in more))


def _renumbered(
    node: Node, numbers: Mapping[int, int], places: Sequence[int] | Mapping[int, int]
) -> Node:
    if isinstance(node, Terms):
        if all(places[i] == i for i in node.variables):
            return node
        return Terms(tuple((c, tuple(places[i] for i in factors)) for c, factors in node.terms))
    return with_arguments(node, numbers)


def with_arguments(node: Sum | Product | Power | Call, numbers: Mapping[int, int]) -> Node:
    """Return the node with node `numbers[k]` in place of each argument k."""
    if isinstance(node, Power):
        return replace(node, base=numbers[node.base])
    return replace(node, arguments=tuple(numbers[k] for k in node.arguments))
