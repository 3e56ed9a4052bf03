"""A problem's formulas as they were written: one list of nodes, each made of earlier ones.

A node names its arguments by their places in the list, so a part that recurs is stored once, and
no function on a graph needs recursion. Numbers are kept as text: see `numerals.py`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeAlias

from flint import fmpq

from exactspp.model.polynomials import Monomial, Poly, terms

FUNCTIONS = ("abs", "max", "min", "sqrt")
RELATIONS = ("<=", ">=", "=")


@dataclass(frozen=True)
class Terms:
    """A plain polynomial, such as 3, x or 0.5*y*x^2 - 1: each term's numeral and factors, in order.

    A factor is the number of a variable or, in a formula that is multiplied out, of a definition.
    """

    terms: tuple[tuple[str, Monomial], ...]
    arguments: ClassVar[tuple[int, ...]] = ()

    @classmethod
    def of(cls, poly: Poly) -> "Terms":
        return cls(tuple((str(c), monomial) for monomial, c in terms(poly)) or (("0", ()),))

    @property
    def variables(self) -> set[int]:
        return {i for _, factors in self.terms for i in factors}


@dataclass(frozen=True)
class Sum:
    """Summands with their own signs. A sum of one stands for a pair of brackets."""

    arguments: tuple[int, ...]


@dataclass(frozen=True)
class Product:
    """Factors with a sign before each: + or - for the first, and * or / for the others."""

    arguments: tuple[int, ...]
    signs: str


@dataclass(frozen=True)
class Power:
    """For the exponent k/n in lowest terms, the k-th power of the base's real n-th root."""

    base: int
    exponent: str

    @property
    def arguments(self) -> tuple[int, ...]:
        return (self.base,)


@dataclass(frozen=True)
class Call:
    """One of `FUNCTIONS`. max and min have two or more arguments, and the others one."""

    function: str
    arguments: tuple[int, ...]


Node: TypeAlias = Terms | Sum | Product | Power | Call


class Chain(NamedTuple):
    """A constraint such as 0 <= x <= 1: nodes, with one of `RELATIONS` between each two."""

    operands: tuple[int, ...]
    relations: tuple[str, ...]

    def links(self) -> Iterator["Chain"]:
        """Yield each comparison of two neighbours."""
        for k, relation in enumerate(self.relations):
            yield Chain(self.operands[k : k + 2], (relation,))


@dataclass(frozen=True, eq=False)
class Graph:
    """The formulas of one problem."""

    nodes: tuple[Node, ...]
    objective: int
    constraints: tuple[tuple[Chain, ...], tuple[Chain, ...]]  # of X, and of Y

    @classmethod
    def multiplied_out(
        cls, objective: Poly, sets: Sequence[tuple[Sequence[Poly], Sequence[Poly]]]
    ) -> "Graph":
        """Return one node for F, and one for each equality and inequality of the two sets."""
        nodes: list[Node] = [Terms.of(objective), Terms((("0", ()),))]
        chains: tuple[list[Chain], list[Chain]] = [], []
        for own, (equalities, inequalities) in zip(chains, sets, strict=True):
            for relation, polys in (("=", equalities), (">=", inequalities)):
                for poly in polys:
                    own.append(Chain((len(nodes), 1), (relation,)))
                    nodes.append(Terms.of(poly))
        return cls(tuple(nodes), 0, (tuple(chains[0]), tuple(chains[1])))

    @property
    def roots(self) -> list[int]:
        """The nodes of F and of all that is compared."""
        return [self.objective, *self.operands(0), *self.operands(1)]

    def links(self, player: int) -> list[Chain]:
        """Return the comparisons behind a player's equalities, and then its inequalities."""
        links = [link for chain in self.constraints[player] for link in chain.links()]
        return sorted(links, key=lambda link: link.relations != ("=",))

    def operands(self, player: int) -> list[int]:
        """Return the nodes that a player's constraints compare."""
        return [k for chain in self.constraints[player] for k in chain.operands]


def absolute_argument(base: Node, exponent: fmpq) -> int | None:
    """Return the node a, if this is an even power of |a|, and so the same power of a."""
    if isinstance(base, Call) and base.function == "abs" and (exponent / 2).q == 1:
        return base.arguments[0]
    return None


def below(nodes: Sequence[Node], roots: Iterable[int]) -> list[int]:
    """Return the numbers of some nodes and of all that they are made of, in order."""
    found = set(roots)
    pending = list(found)
    while pending:
        fresh = set(nodes[pending.pop()].arguments) - found
        found |= fresh
        pending += fresh
    return sorted(found)


def variables_below(nodes: Sequence[Node], roots: Iterable[int]) -> set[int]:
    """Return the variables and definitions that are written in some nodes, even if they cancel."""
    parts = (nodes[k] for k in below(nodes, roots))
    return set[int]().union(*(node.variables for node in parts if isinstance(node, Terms)))
