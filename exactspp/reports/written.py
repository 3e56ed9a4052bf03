"""The formulas of a problem, typeset as they were written."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactspp.model.graph import Call, Chain, Node, Power, Product, Sum, Terms
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Monomial, from_terms
from exactspp.model.spelling import Binding, binding
from exactspp.reports.expressions import (
    FIRST_TERMS,
    MOST_OPERANDS,
    MOST_TERMS,
    WIDEST_UNBROKEN,
    Expressions,
    bracketed,
    needs_dot,
)
from exactspp.reports.formats.formulas import (
    Atom,
    Formula,
    Quotient,
    Root,
    Script,
    absolute,
    added,
    decimal,
    formula,
    joined,
    ratio,
    width,
)
from exactspp.reports.notation import Notation

_RELATIONS = {"<=": "≤", ">=": "≥", "=": "="}
_MOST_PARTS = 2_000  # nodes and terms of one formula; dots stand for the rest
_DEEPEST = 40


class WrittenFormulas:
    """`expressions` takes what is multiplied out, and notes whether anything was left out."""

    def __init__(self, notation: Notation, nodes: Sequence[Node], expressions: Expressions) -> None:
        self._notation, self._nodes, self._expressions = notation, nodes, expressions
        self._room = _MOST_PARTS

    def of(self, number: int, is_large: bool = True) -> Formula:
        """With `is_large`, fractions that are not in brackets get type of full size."""
        self._room = _MOST_PARTS
        return self._row(number, 0, is_large)

    def chain(self, chain: Chain) -> Formula:
        row = self.of(chain.operands[0], is_large=False)
        for relation, operand in zip(chain.relations, chain.operands[1:], strict=True):
            row += formula(_RELATIONS[relation]) + self.of(operand, is_large=False)
        return row

    def _row(self, number: int, depth: int, is_large: bool = False) -> Formula:
        self._room -= 1
        if self._room < 0 or depth > _DEEPEST:
            return self._dots()
        match node := self._nodes[number]:
            case Terms():
                return self._terms(node, is_large)
            case Sum(arguments):
                return added(self._summands(arguments, depth + 1, is_large))
            case Product():
                return self._product(node, depth + 1, is_large)
            case Power(base, exponent):
                row = self._row(base, depth + 1)
                is_barred = isinstance(n := self._nodes[base], Call) and n.function == "abs"
                return formula("{}^{}", row if is_barred else bracketed(row), _exponent(exponent))
            case Call():
                return self._call(node, depth + 1, is_large)

    def _operand(self, number: int, needed: Binding, depth: int, is_large: bool) -> Formula:
        if binding(self._nodes[number]) >= needed:
            return self._row(number, depth, is_large)
        return formula("({})", self._row(number, depth))

    def _summands(self, numbers: Sequence[int], depth: int, is_large: bool) -> Iterator[Formula]:
        for count, k in enumerate(numbers):
            if self._room < 0 or (count == FIRST_TERMS and len(numbers) > MOST_TERMS):
                yield self._dots()
                return
            yield self._operand(k, Binding.TERM, depth, is_large)

    def _terms(self, node: Terms, is_large: bool) -> Formula:
        problem = self._notation.problem
        if max(node.variables, default=0) >= problem.size:
            pairs = ((factors, value_of(numeral)) for numeral, factors in node.terms)
            poly = from_terms(problem.polynomial.context(), pairs)
            return self._expressions.of(poly, is_large=is_large)
        is_long = len(node.terms) > MOST_TERMS
        rows = [self._term(*term) for term in node.terms[: FIRST_TERMS if is_long else None]]
        self._room -= len(rows)
        return added([*rows, self._dots()] if is_long else rows)

    def _term(self, numeral: str, factors: Monomial) -> Formula:
        if numeral[0] == "-":
            return formula("-{}", self._term(numeral[1:], factors))
        monomial = self._notation.term(factors, fmpq(1)) if factors else ()
        return monomial if monomial and numeral == "1" else _number(numeral) + monomial

    def _product(self, node: Product, depth: int, is_large: bool) -> Formula:
        """Each run of factors, with the divisors that follow it, is one fraction."""
        fractions: list[tuple[list[int], list[int]]] = []
        for sign, k in zip(node.signs, node.arguments, strict=True):
            if sign == "/":
                fractions[-1][1].append(k)
            elif fractions and not fractions[-1][1]:
                fractions[-1][0].append(k)
            else:
                fractions.append(([k], []))
        rows = [self._fraction(*parts, depth, is_large) for parts in fractions]
        for k, (_, divisors) in enumerate(fractions[:-1]):
            if divisors and len(rows[k]) > 1:  # a slash must not seem to reach further
                rows[k] = formula("({})", rows[k])
        row = _multiplied(rows)
        return formula("-{}", row) if node.signs[0] == "-" else row

    def _fraction(self, above: list[int], below: list[int], depth: int, is_large: bool) -> Formula:
        if not below:
            return _multiplied([self._operand(k, Binding.POWER, depth, is_large) for k in above])
        top, bottom = (self._factors(numbers, depth) for numbers in (above, below))
        if max(width(top), width(bottom)) > WIDEST_UNBROKEN:
            return formula("{}/{}", bracketed(top), bracketed(bottom))
        is_number = all(isinstance(n, Terms) and not n.variables for n in self._at(above + below))
        return (Quotient(top, bottom, is_large and not is_number),)

    def _factors(self, numbers: Sequence[int], depth: int) -> Formula:
        """Above or below a fraction's bar, a lone factor needs no brackets."""
        if len(numbers) == 1:
            return self._row(numbers[0], depth)
        return _multiplied([self._operand(k, Binding.POWER, depth, False) for k in numbers])

    def _call(self, node: Call, depth: int, is_large: bool) -> Formula:
        is_root = node.function == "sqrt"
        rows = [self._row(k, depth, is_large and is_root) for k in node.arguments[:MOST_OPERANDS]]
        if node.function == "abs":
            return absolute(rows[0])
        if is_root and width(rows[0]) <= WIDEST_UNBROKEN:
            return (Root(rows[0]),)
        if is_root:
            return formula("({})^[1/2]", rows[0])
        if len(node.arguments) > MOST_OPERANDS:
            rows.append(self._dots("…"))
        return formula(f"{node.function}({{}})", joined(",", rows))

    def _at(self, numbers: Sequence[int]) -> list[Node]:
        return [self._nodes[k] for k in numbers]

    def _dots(self, kind: str = "⋯") -> Formula:
        self._expressions.is_abridged = True
        return formula(kind)


def _number(numeral: str) -> Formula:
    top, _, bottom = numeral.partition("/")
    if bottom:
        return ratio(top, bottom)
    return decimal(numeral) if value_of(numeral) else formula("0")


def _exponent(numeral: str) -> Formula:
    return joined("/", map(decimal, numeral.split("/")))


def _multiplied(factors: Sequence[Formula]) -> Formula:
    """Put factors side by side, with a dot wherever two could merge."""
    row = factors[0]
    for factor in factors[1:]:
        row += formula("·") + factor if _could_merge(row, factor) else factor
    return row


def _could_merge(left: Formula, right: Formula) -> bool:
    """Only a number or a fraction stands right before a name or a word, as in 2x and 2 max(…)."""
    first = right[0].base if isinstance(right[0], Script) else right[0]
    if isinstance(first, Atom) and first.kind in ("name", "word"):
        last = left[-1]
        return not (
            isinstance(last, Quotient) or (isinstance(last, Atom) and last.kind == "number")
        )
    return needs_dot(right)
