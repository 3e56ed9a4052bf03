"""SymPy keeps neither the order of a sum nor a fraction bar. These put both as people would."""

from collections.abc import Sequence
from math import inf

from exactspp.inputs.graphs import GraphBuilder, term
from exactspp.inputs.parts import Formula
from exactspp.model.graph import Node, Terms
from exactspp.model.polynomials import variables_of
from exactspp.model.spelling import is_negated


def in_reading_order(summands: Sequence[Formula]) -> list[Node]:
    """Return plain terms by falling degree, and any others by their first variable.

    Of two summands, one without a minus sign comes first: 1 - x.
    """
    plain = [n for _, n in summands if isinstance(n, Terms) and len(n.terms) == 1]
    nodes: list[Node]
    if len(plain) == len(summands):
        nodes = [*sorted(plain, key=lambda node: (-len(node.terms[0][1]), node.terms[0][1]))]
    else:
        nodes = [node for _, node in sorted(summands, key=_first_variable)]
    return sorted(nodes, key=is_negated) if len(nodes) == 2 else nodes


def as_fraction(graph: GraphBuilder, above: Sequence[Formula], below: Sequence[Formula]) -> Node:
    """Return the product of some factors over the product of others."""
    nodes = [node for _, node in sorted(above, key=_numbers_first)]
    if len(nodes) > 1 and nodes[0] == term("-1"):
        nodes[:2] = [graph.negative(nodes[1])]
    operators = "*" * (len(nodes) - 1)
    if isinstance(first := nodes[0], Terms) and (numeral := graph.numeral_of(first)) is not None:
        numerator, _, denominator = numeral.partition("/")
        if denominator:  # so that it needs no brackets
            nodes[:1], operators = [term(numerator), term(denominator)], f"/{operators}"
    if below:
        divisors = [node for _, node in sorted(below, key=_numbers_first)]
        nodes.append(graph.product(divisors, "*" * (len(divisors) - 1)))
        operators += "/"
    return graph.product(nodes, operators)


def _first_variable(formula: Formula) -> float:
    return min(variables_of(formula.value.poly), default=inf)


def _numbers_first(factor: Formula) -> tuple[bool, float]:
    """Numbers, then variables and their powers as they were declared, then all else as it is."""
    match factor.node:
        case Terms(((_, factors),)):
            return False, min(factors, default=-1)
    return True, 0
