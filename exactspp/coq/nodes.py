"""The nodes of a graph as formulas of Coq, with hints at the definition behind each operation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from exactspp.coq.derivations import Derived
from exactspp.coq.formulas import (
    Formula,
    applied,
    built,
    joined,
    made_plain,
    negated,
    number,
    opens_a_bracket,
    polynomial,
    raised,
    root_function,
    summed,
)
from exactspp.coq.sheet import Sheet, is_long
from exactspp.coq.slots import Slots
from exactspp.model.graph import Call, Node, Power, Product, Sum, Terms
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.spelling import Binding, is_negated

_LONGEST_REPEATED = 120  # characters of a node that is spelled out at each of several uses


class NodeWriter:
    """The formulas of one definition in the statement, whose text uses each of `roots` once."""

    def __init__(self, derived: Derived, roots: Sequence[int], slots: Slots, sheet: Sheet) -> None:
        self._derived, self._slots, self._sheet = derived, slots, sheet
        self.formulas: dict[int, Formula] = {}
        self.names: dict[int, tuple[str, str]] = {}  # of a node in a `let`, and its text
        order = derived.below(roots)
        uses = Counter([*roots, *(j for k in order for j in derived.operands(k))])
        for k in order:
            formula = self._formula(k, derived.nodes[k])
            if uses[k] > 1 and len(formula.text) > _LONGEST_REPEATED:
                self.names[k] = f"e''{len(self.names) + 1}", formula.text
                term = sheet.named("formula", formula.term)
                formula = Formula(self.names[k][0], term, is_plain=False)
            self.formulas[k] = formula

    def _formula(self, k: int, node: Node) -> Formula:
        match node:
            case Terms() if is_long(node):
                formula = polynomial(made_plain(node), self._slots.formula)
                return formula._replace(tree=self._sheet.named("expr", formula.tree))
            case Terms():
                return polynomial(node, self._slots.formula)
            case Sum((only,)):
                return self.formulas[only].within(Binding.TERM)._replace(binding=Binding.SUM)
            case Sum():
                return summed([self._summand(*pair) for pair in enumerate(node.arguments)])
            case Product():
                return self._product(k, node)
            case Power():
                return self._power(k, node)
            case Call("sqrt", (radicand,)):
                return self._root(radicand, 2)
            case Call("abs", (argument,)):
                return self._absolute(k, argument)
            case Call():
                return self._extremum(k, node)

    def _summand(self, place: int, k: int) -> tuple[str, Formula]:
        """Return a sign and what follows it."""
        node = self._derived.nodes[k]
        if opens_a_bracket(place) or k in self.names or not is_negated(node):
            return "+", self.formulas[k]
        if isinstance(node, Terms):
            ((numeral, factors),) = node.terms
            node = Terms(((numeral[1:], factors),))
        elif isinstance(node, Product):
            node = replace(node, signs="+" + node.signs[1:])
        return "-", self._formula(k, node)

    def _product(self, k: int, node: Product) -> Formula:
        first, *others = (self.formulas[j].within(Binding.POWER) for j in node.arguments)
        first = negated(first) if node.signs[0] == "-" else first
        return self._multiplied(k, node, first, list(zip(node.signs[1:], others, strict=True)))

    def _power(self, k: int, node: Power) -> Formula:
        exponent = value_of(node.exponent)
        times, degree = abs(int(exponent.p)), int(exponent.q)
        if (argument := self._derived.absolute_argument(node)) is not None:
            inner = self.formulas[argument]
            term = built(self._sheet.of("WrittenExtrema", "Even_power_of_abs"), inner.term, times)
            power = raised(applied("Rabs", [inner], ""), times)._replace(tree=term)
        else:
            power = self._root(node.base, degree) if degree > 1 else self.formulas[node.base]
            if times != 1 or exponent == 1:
                power = raised(power, times)
        if exponent >= 0:
            return power
        return self._multiplied(k, node, number("1"), [("/", power.within(Binding.POWER))])

    def _multiplied(
        self, k: int, node: Product | Power, first: Formula, others: list[tuple[str, Formula]]
    ) -> Formula:
        """A quotient that is followed by more gets brackets: (a / b) * c."""
        product, fraction, last_sign = first, "", "*"
        for sign, factor in others:
            if fraction:
                step = "Then_times" if sign == "*" else "Then_over"
                fraction = built(step, fraction, factor.term)
            elif sign == "/":
                fraction = built("First_over", product.term, factor.term)
            left = product.within(Binding.ATOM) if last_sign == "/" else product
            product, last_sign = joined(left, sign, factor), sign
        divisor = self._derived.divisor(node)
        if divisor is None:
            return product
        if self._derived.polynomial(divisor).is_constant():  # as √2·√2 is
            rule, hints = "By_a_number", []
        else:
            rule, hints = "By_definition", [self._entry_in(self._derived.quotient(k, divisor))]
        term = built(self._sheet.of("WrittenQuotients", rule), *hints, fraction)
        return product._replace(tree=term)

    def _root(self, radicand: int, degree: int) -> Formula:
        inner, root = self.formulas[radicand], self._derived.root(radicand, degree)
        if root.is_constant():
            rule, hint = "Rational_root", self._sheet.expression(root)
        else:
            rule, hint = "Defined_root", self._entry_in(root)
        term = built(self._sheet.of("WrittenRoots", rule), degree - 2, hint, inner.term)
        return applied(root_function(degree), [inner], term)

    def _absolute(self, k: int, argument: int) -> Formula:
        inner, value = self.formulas[argument], self._derived.polynomial(k)
        if value.is_constant():
            rule, hints = "Rational_abs", []
        else:
            rule, hints = "Defined_abs", [self._entry_in(value)]
        term = built(self._sheet.of("WrittenExtrema", rule), *hints, inner.term)
        return applied("Rabs", [inner], term)

    def _extremum(self, k: int, node: Call) -> Formula:
        sheet, arguments = self._sheet, [self.formulas[j] for j in node.arguments]
        term = built(
            sheet.of("WrittenExtrema", "Picked"),
            node.function.capitalize(),
            sheet.expression(self._derived.polynomial(k)),
            sheet.listed(map(self._entry, self._derived.to_open(k, node))),
            arguments[0].term,
            sheet.listed(argument.term for argument in arguments[1:]),
        )
        nested = arguments.pop()
        for argument in reversed(arguments):
            nested = applied(f"R{node.function}", [argument, nested], term)
        return nested

    def _entry_in(self, multiple: Poly) -> str:
        """Return the library's entry for the definition of which this is a multiple."""
        return self._entry(max(variables_of(multiple)))

    def _entry(self, slot: int) -> str:
        place = self._sheet.index(slot - self._slots.size)
        return self._sheet.named("entry", built("look_up", place))
