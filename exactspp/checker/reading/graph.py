"""The formulas of a certificate's problem, from version 3 on."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from exactspp.checker.errors import require, within
from exactspp.checker.reading.polynomials import PolynomialReader
from exactspp.checker.reading.values import each, fields, has, same
from exactspp.model.graph import (
    FUNCTIONS,
    RELATIONS,
    Call,
    Chain,
    Graph,
    Node,
    Power,
    Product,
    Sum,
    Terms,
)
from exactspp.model.numerals import NUMERAL

_SIGNS = re.compile(r"[-+][*/]*+")


def graph_in(
    reader: PolynomialReader, listed: Any, objective: Any, constraints: Sequence[Any]
) -> Graph:
    """`constraints` has the list of each player."""
    nodes: list[Node] = []
    for data in each(same, listed):
        with within(f"node {len(nodes)}"):
            nodes.append(_node(reader, data, len(nodes)))
    x, y = (each(partial(_chain, len(nodes)), chains) for chains in constraints)
    return Graph(tuple(nodes), _earlier(len(nodes), objective), (x, y))


def _node(reader: PolynomialReader, data: Any, place: int) -> Node:
    if has(data, "terms"):
        (table,) = fields(data, "terms")
        require(isinstance(table, dict) and bool(table), "expected an object with some terms")
        return Terms(
            tuple(zip(map(_numeral, table.values()), reader.monomials(table), strict=True))
        )
    if has(data, "sum"):
        return Sum(_arguments(place, *fields(data, "sum")))
    if has(data, "product"):
        listed, signs = fields(data, "product signs")
        factors = _arguments(place, listed)
        require(
            isinstance(signs, str) and len(signs) == len(factors) and bool(_SIGNS.fullmatch(signs)),
            "the signs are not + or - for the first factor, and * or / for each other",
        )
        return Product(factors, signs)
    if has(data, "power"):
        base, exponent = fields(data, "power exponent")
        return Power(_earlier(place, base), _numeral(exponent))
    function, listed = fields(data, "function arguments")
    require(function in FUNCTIONS, "the function is unknown")
    arguments = _arguments(place, listed)
    require(
        (len(arguments) > 1) == (function in ("max", "min")),
        "max and min take two or more arguments, and abs and sqrt one",
    )
    return Call(function, arguments)


def _chain(count: int, data: Any) -> Chain:
    items = each(same, data)
    require(
        len(items) >= 3 and len(items) % 2 == 1 and all(r in RELATIONS for r in items[1::2]),
        "a constraint is not two or more nodes with <=, >= or = between them",
    )
    return Chain(tuple(_earlier(count, operand) for operand in items[::2]), items[1::2])


def _arguments(place: int, data: Any) -> tuple[int, ...]:
    arguments = each(partial(_earlier, place), data)
    require(bool(arguments), "it has no arguments")
    return arguments


def _earlier(place: int, data: Any) -> int:
    require(type(data) is int and 0 <= data < place, "expected the number of an earlier node")
    return int(data)


def _numeral(data: Any) -> str:
    require(
        isinstance(data, str) and bool(NUMERAL.fullmatch(data)),
        'expected a numeral in quotes, such as "-3/4", "0.25" or "1e-5"',
    )
    return str(data)
