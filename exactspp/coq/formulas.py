"""Formulas twice: as a reader sees them, and as the library's terms.

Coq compares the two, so they must agree in every bracket and sign.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from flint import fmpz

from exactspp.model.graph import Terms
from exactspp.model.numerals import NUMERAL
from exactspp.model.polynomials import Monomial, Poly
from exactspp.model.spelling import Binding

CONTEXT = "the_context"  # the name of what each `formula` of the library is built in
ZERO = Terms((("0", ()),))
_LONGEST_SUM = 500  # terms between two brackets, since Coq's stack is finite
_CONSTRUCTORS = {  # of an `expr`, and of a `formula`
    "+": ("Add", "Plus"),
    "-": ("Sub", "Minus"),
    "*": ("Mul", "Times"),
    "/": (None, "Divided"),
}


class Formula(NamedTuple):
    text: str
    tree: str
    binding: Binding = Binding.ATOM
    is_plain: bool = True  # whether the tree is an `expr`; if not, it is a `formula`

    @property
    def term(self) -> str:
        """The tree as a `formula`."""
        return built("Plain", self.tree) if self.is_plain else self.tree

    def within(self, needed: Binding) -> "Formula":
        """Return the formula with brackets, unless it holds together so tightly."""
        if self.binding >= needed:
            return self
        return self._replace(text=f"({self.text})", binding=Binding.ATOM)


def built(constructor: str, *arguments: str | int) -> str:
    """Return a term that a function of the library builds in the context."""
    return f"({constructor} {CONTEXT} {' '.join(map(str, arguments))})"


def text_of(poly: Poly, names: Sequence[str]) -> str:
    """Return the polynomial in Coq's notation for reals, given the name of each slot."""
    return polynomial(Terms.of(poly), lambda i: Formula(names[i], "")).text


def tree_of(poly: Poly, slot: Callable[[int], str]) -> str:
    """Return the same as an `expr`, given the term for each slot."""
    return polynomial(Terms.of(poly), lambda i: Formula("", slot(i))).tree


def polynomial(node: Terms, slot: Callable[[int], Formula]) -> Formula:
    """Return the terms in their order, with their numerals."""
    summands = []
    for k, (numeral, factors) in enumerate(node.terms):
        if numeral.startswith("-") and not opens_a_bracket(k):
            summands.append(("-", _term(numeral[1:], factors, slot)))
        else:
            summands.append(("+", _term(numeral, factors, slot)))
    return summed(summands)


def summed(summands: Sequence[tuple[str, Formula]]) -> Formula:
    """Return the sum of formulas with their signs. That is + wherever `opens_a_bracket`."""
    if len(summands) > _LONGEST_SUM:
        runs = (summands[i : i + _LONGEST_SUM] for i in range(0, len(summands), _LONGEST_SUM))
        return summed([("+", summed(run)) for run in runs])
    (_, total), *others = summands
    if others:
        total = total.within(Binding.TERM)
    for sign, summand in others:
        is_signed = summand.text.startswith("-")
        total = joined(total, sign, summand.within(Binding.ATOM if is_signed else Binding.TERM))
    return total


def opens_a_bracket(place: int) -> bool:
    """Return whether the summand at this place of a long sum is the first of its part."""
    return place % _LONGEST_SUM == 0


def joined(left: Formula, operator: str, right: Formula) -> Formula:
    """Return the two with an operator between them, and no further brackets."""
    text = f"{left.text} {operator} {right.text}"
    binding = Binding.SUM if operator in "+-" else Binding.TERM
    of_plain, of_any = _CONSTRUCTORS[operator]
    if of_plain and left.is_plain and right.is_plain:
        return Formula(text, f"({of_plain} {left.tree} {right.tree})", binding)
    return Formula(text, built(of_any, left.term, right.term), binding, is_plain=False)


def negated(factor: Formula) -> Formula:
    """Coq takes the sign into a numeral. Not so in -2^2, which gets brackets to show it."""
    factor = factor.within(Binding.POWER)
    if NUMERAL.fullmatch(factor.text):
        return number(f"-{factor.text}")
    text = f"-({factor.text})" if factor.text[:1].isdigit() else f"-{factor.text}"
    tree = f"(Opp {factor.tree})" if factor.is_plain else built("Negated", factor.tree)
    return Formula(text, tree, Binding.TERM, factor.is_plain)


def raised(base: Formula, exponent: int) -> Formula:
    tree = f"(Pow {base.tree} {exponent})"
    if not base.is_plain:
        tree = built("Raised", base.tree, exponent)
    text = f"{base.within(Binding.ATOM).text}^{exponent}"
    return Formula(text, tree, Binding.POWER, base.is_plain)


def applied(function: str, arguments: Sequence[Formula], term: str) -> Formula:
    """Return a call. Unless one bracket holds all that it takes, it is the loosest of formulas.

    Without brackets, Rmax 0 x^2 looks like a maximum of x^2, and sqrt x + 1 like a root of x + 1.
    """
    texts = [argument.within(Binding.ATOM).text for argument in arguments]
    is_closed = len(texts) == 1 and texts[0].startswith("(")
    binding = Binding.POWER if is_closed else Binding.SUM
    return Formula(" ".join([function, *texts]), term, binding, is_plain=False)


def root_function(degree: int) -> str:
    if degree == 2:
        return "sqrt"
    return f"{'odd_root' if degree % 2 else 'root'} {degree}"


def number(numeral: str) -> Formula:
    """Return a numeral with the tree that Coq reads it as: 1.5e-3 is 15/10 divided by 1000."""
    numerator, _, denominator = numeral.partition("/")
    mantissa, _, exponent = numerator.partition("e")
    whole, _, places = mantissa.partition(".")
    digits, shift = fmpz(whole + places), int(exponent or 0)
    text = numeral.removesuffix("/1") if digits else numeral.removesuffix("/1").lstrip("-")
    binding = Binding.TERM if text[0] == "-" or "/" in text else Binding.ATOM
    tree = f"(Num ({digits}) {denominator or '1' + '0' * len(places)})"
    if shift == 0:
        return Formula(text, tree, binding)
    scale = "1" + "0" * abs(shift)
    if shift < 0 and not places:
        return Formula(text, f"(Num ({digits}) {scale})", binding)
    parts = Formula("", tree), "*" if shift > 0 else "/", Formula("", f"(Num {scale} 1)")
    return joined(*parts)._replace(text=text, binding=binding)


def made_plain(node: Terms) -> Terms:
    """Return the same terms with 15e-4 for 1.5e-3, so that their tree is an `expr`."""

    def without_point(numeral: str) -> str:
        mantissa, _, exponent = numeral.partition("e-")
        whole, _, places = mantissa.partition(".")
        if not exponent or not places:
            return numeral
        return f"{fmpz(whole + places)}e-{int(exponent) + len(places)}"

    return Terms(tuple((without_point(numeral), factors) for numeral, factors in node.terms))


def _term(numeral: str, monomial: Monomial, slot: Callable[[int], Formula]) -> Formula:
    factors = []
    for i, run in groupby(monomial):
        exponent = len(list(run))
        factors.append(slot(i) if exponent == 1 else raised(slot(i), exponent))
    if len(factors) == 1 and numeral == "1":
        return factors[0]
    factors = [factor.within(Binding.POWER) for factor in factors]
    if not factors or numeral not in ("1", "-1"):
        factors.insert(0, number(numeral))
    elif numeral == "-1":
        factors[0] = negated(factors[0])
    product, *others = factors
    for factor in others:
        product = joined(product, "*", factor)
    return product
