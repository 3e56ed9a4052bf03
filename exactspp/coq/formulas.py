"""The problem's polynomials twice: as a reader sees them, and as the library's expressions.

Coq compares the two, so they must agree in every bracket and sign.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from exactspp.model.polynomials import Monomial, Poly, terms

_LONGEST_SUM = 500  # terms between two brackets, since Coq's stack is finite


class Formula(NamedTuple):
    text: str
    tree: str


def text_of(poly: Poly, spelled: Sequence[str]) -> str:
    """Return the polynomial in Coq's notation for reals, given the text of each slot."""
    return _sum(poly, lambda i: Formula(spelled[i], "")).text


def tree_of(poly: Poly, slot: Callable[[int], str]) -> str:
    """Return the same as an `expr`, given the term for each slot."""
    return _sum(poly, lambda i: Formula("", slot(i))).tree


def _sum(poly: Poly, slot: Callable[[int], Formula]) -> Formula:
    pairs = terms(poly) or [((), fmpq(0))]
    runs = [pairs[i : i + _LONGEST_SUM] for i in range(0, len(pairs), _LONGEST_SUM)]
    sums = [_run(run, slot) for run in runs]
    if len(sums) == 1:
        return sums[0]
    return _chain([("+", Formula(f"({part.text})", part.tree)) for part in sums])


def _run(pairs: Sequence[tuple[Monomial, fmpq]], slot: Callable[[int], Formula]) -> Formula:
    return _chain(
        [
            (
                "-" if coefficient < 0 else "+",
                _term(m, abs(coefficient) if k else coefficient, slot),
            )
            for k, (m, coefficient) in enumerate(pairs)
        ]
    )


def _term(monomial: Monomial, coefficient: fmpq, slot: Callable[[int], Formula]) -> Formula:
    factors = [_power(slot(i), len(list(run))) for i, run in groupby(monomial)]
    if not factors or abs(coefficient) != 1:
        factors.insert(0, Formula(str(coefficient), f"(Num ({coefficient.p}) {coefficient.q})"))
    elif coefficient < 0:
        factors[0] = Formula(f"-{factors[0].text}", f"(Opp {factors[0].tree})")
    return _chain([("*", factor) for factor in factors])


def _power(base: Formula, exponent: int) -> Formula:
    if exponent == 1:
        return base
    return Formula(f"{base.text}^{exponent}", f"(Pow {base.tree} {exponent})")


def _chain(parts: Sequence[tuple[str, Formula]]) -> Formula:
    """Join the parts from the left, each by the operator in front of it. The first has none."""

    def joined(left: Formula, part: tuple[str, Formula]) -> Formula:
        operator, right = part
        constructor = {"+": "Add", "-": "Sub", "*": "Mul"}[operator]
        return Formula(
            f"{left.text} {operator} {right.text}", f"({constructor} {left.tree} {right.tree})"
        )

    return reduce(joined, parts[1:], parts[0][1])
