"""The nodes of a graph as text, which a problem file reads as the same formulas."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import IntEnum

from exactspp.model.graph import Call, Chain, Node, Power, Product, Sum, Terms, below
from exactspp.model.names import function_name
from exactspp.model.polynomials import monomial_text

_ONE = re.compile(r"0*+1(?:\.0++)?")
_LIKE_EXPONENT = re.compile(r"e[0-9]*+")
_LONGEST_REPEATED = 400  # characters of a node that is spelled out at each of several uses,
_MOST_REPEATS = 10_000  # unless there are more such uses than this in all
_SHORT = 12  # characters that a name would hardly shorten


class Binding(IntEnum):
    """How tightly a node's text holds together. Where more is asked for, it gets brackets."""

    SUM = 0
    TERM = 1  # a product, or anything with a minus sign in front
    POWER = 2
    ATOM = 3


def binding(node: Node) -> Binding:
    match node:
        case Terms(((numeral, factors),)):
            if numeral == "1" and len(set(factors)) == 1:
                return Binding.ATOM if len(factors) == 1 else Binding.POWER
            is_plain = not factors and numeral[0] != "-" and "/" not in numeral
            return Binding.ATOM if is_plain else Binding.TERM
        case Terms() | Sum():
            return Binding.SUM
        case Product():
            return Binding.TERM
        case Power():
            return Binding.POWER
        case Call():
            return Binding.ATOM


def is_negated(node: Node) -> bool:
    """Return whether the node is a single term with a minus sign in front."""
    if isinstance(node, Terms):
        return len(node.terms) == 1 and node.terms[0][0].startswith("-")
    return isinstance(node, Product) and node.signs[0] == "-"


def is_plain_exponent(numeral: str) -> bool:
    """Return whether an exponent needs no brackets. 1 does, since x^1/2 looks like a root."""
    return numeral.replace(".", "").isdigit() and not _ONE.fullmatch(numeral)


class Spelling:
    """Writes the formulas at some roots, with `names[i]` for variable or definition i.

    Spelled out, a graph can be exponentially longer than its list. So a long node that is used
    several times is written as `%7`, which `explanations` explains, unless `abbreviates` is off.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        roots: Sequence[int],
        names: Sequence[str],
        abbreviates: bool = True,
    ) -> None:
        self._nodes, self._names, self._taken = nodes, names, set(names)
        self._pieces: dict[int, list[str | int]] = {}  # without the minus sign of a negated node
        self._named: set[int] = set()
        self._has_e = any(map(_LIKE_EXPONENT.fullmatch, names))
        self.lengths: dict[int, int] = {}  # of each node's text, about
        order = below(nodes, roots)
        uses = Counter([*roots, *(j for k in order for j in nodes[k].arguments)])
        longest = _LONGEST_REPEATED if uses.total() - len(uses) <= _MOST_REPEATS else _SHORT
        for k in order:
            self._pieces[k] = pieces = list(self._pieces_of(nodes[k]))
            self.lengths[k] = sum(len(p) if isinstance(p, str) else self.lengths[p] for p in pieces)
            if abbreviates and uses[k] > 1 and self.lengths[k] > longest:
                self._named.add(k)
                self.lengths[k] = len(f"%{k}")

    def formula(self, number: int) -> str:
        return self._joined(self._signed(number))

    def chain(self, chain: Chain, equals: str = "=") -> str:
        words = [self.formula(chain.operands[0])]
        for relation, operand in zip(chain.relations, chain.operands[1:], strict=True):
            words += [equals if relation == "=" else relation, self.formula(operand)]
        return " ".join(words)

    def explanations(self) -> list[str]:
        """Return a line for each node that is written by its number."""
        return [
            f"%{k} = {'-' if is_negated(self._nodes[k]) else ''}{self._joined(self._pieces[k])}"
            for k in sorted(self._named)
        ]

    def _joined(self, pieces: Sequence[str | int]) -> str:
        words, pending = [], list(reversed(pieces))
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                words.append(piece)
            elif piece in self._named:
                words.append(f"%{piece}")
            else:
                pending += reversed(self._pieces[piece])
        return "".join(words)

    def _pieces_of(self, node: Node) -> Iterator[str | int]:
        match node:
            case Terms():
                text = self._polynomial(node)
                yield text[1:] if is_negated(node) else text
            case Sum((first, *others)):
                yield from self._operand(first, Binding.TERM)
                for k in others:
                    if self._has_minus(k):
                        yield from (" - ", k)
                    else:
                        yield from (" + ", *self._operand(k, Binding.TERM))
            case Product((first, *others), signs):
                yield from self._operand(first, Binding.POWER)
                for sign, k in zip(signs[1:], others, strict=True):
                    yield from (sign, *self._operand(k, Binding.POWER))
            case Power(base, exponent):
                yield from self._operand(base, Binding.ATOM)
                text = self._numeral(exponent)
                yield f"^{text}" if is_plain_exponent(exponent) else f"^({text})"
            case Call(function, (first, *others)):
                yield from (f"{function_name(function, self._taken)}(", *self._signed(first))
                for k in others:
                    yield from (", ", *self._signed(k))
                yield ")"

    def _operand(self, number: int, needed: Binding) -> list[str | int]:
        if number in self._named or binding(self._nodes[number]) >= needed:
            return self._signed(number)
        return ["(", *self._signed(number), ")"]

    def _signed(self, number: int) -> list[str | int]:
        return ["-", number] if self._has_minus(number) else [number]

    def _has_minus(self, number: int) -> bool:
        return number not in self._named and is_negated(self._nodes[number])

    def _polynomial(self, node: Terms) -> str:
        words = []
        for numeral, factors in node.terms:
            size = self._numeral(numeral.removeprefix("-"))
            if factors:
                monomial = monomial_text(factors, self._names)
                size = monomial if size == "1" else f"{size}*{monomial}"
            words += ["-" if numeral[0] == "-" else "+", size]
        return ("-" if words[0] == "-" else "") + " ".join(words[1:])

    def _numeral(self, numeral: str) -> str:
        """Beside a variable e or e1, 2e-1 and 2e1 would look like products."""
        if not self._has_e or "e" not in numeral:
            return numeral
        mantissa, _, exponent = numeral.partition("e")
        return f"({mantissa}*10^({exponent}))"
